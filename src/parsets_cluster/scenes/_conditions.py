"""A selection as the browser holds it: a condition for each of some columns, by key."""

from typing import TypedDict


class Range(TypedDict):
    min: float
    max: float


class Lasso(TypedDict):
    #: Columns by key, or components by number.
    dimensions: list[str | int]
    projection: str
    plane: list[list[float]] | None
    polygon: list[tuple[float, float]]


class InWords(TypedDict):
    """A condition that only Python can test. The browser shows its text, and sends it back as it came."""

    text: str


#: A list holds the ids of drawn categories.
Condition = list[str] | InWords | Range | Lasso
Selection = dict[str, Condition]
