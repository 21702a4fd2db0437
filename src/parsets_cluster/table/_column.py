"""What is known about one column once it is coded: its kind, categories and scale."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, cast, get_args

import numpy as np
import pandas as pd

from ..utilities._arrays import Floats, Ints, code_type
from ._bins import Bins
from ._spellings import plain_spelling
from ._units import Unit

Kind = Literal["nominal", "ordinal", "numeric"]
KINDS: tuple[Kind, ...] = get_args(Kind)
MISSING_LABEL = "(missing)"


@dataclass(frozen=True, eq=False)
class Column:
    """Categories are numbered in their natural order, with the missing value last.

    Code `size` is an unseen value.
    """

    name: Hashable
    kind: Kind
    labels: tuple[str, ...]
    #: The user's own value for each category: None for the missing value, and the label for a bin.
    values: tuple[object, ...]
    #: Where each category lies on the column's scale (a bin's mean); NaN for the missing value.
    positions: Floats
    has_missing: bool
    #: How values turn into numbers and back. None where the column holds no quantities.
    unit: Unit | None = None
    bins: Bins | None = None
    #: The code of every value seen, other spellings included. Empty for a binned column.
    codes_by_value: Mapping[object, int] = field(default_factory=dict)
    merges_spellings: bool = False

    @property
    def size(self) -> int:
        return len(self.labels)

    @property
    def missing_code(self) -> int:
        """The code of a missing value: the unseen code, if the column had none."""
        return self.size - self.has_missing

    def code_of(self, value: object) -> int:
        """The category of one of the user's values."""
        if is_missing(value):
            return self.missing_code
        code = self.codes_by_value.get(value)
        if code is None and self.merges_spellings and isinstance(value, str):
            code = self.codes_by_value.get(plain_spelling(value))
        return self.size if code is None else code

    def encode(self, series: "pd.Series[Any]") -> "Coded":
        """Code new rows with the categories and bins that this column already has."""
        numbers = self.unit.numbers(series) if self.unit else None
        if self.bins and numbers is not None:
            codes = self.bins.codes(numbers, self.missing_code, code_type(self.size))
        else:
            found, values = factorize(series)
            lookup = np.array([*map(self.code_of, values), self.missing_code], dtype=code_type(self.size))
            codes = lookup[found]
            if numbers is not None:
                # The same quantity may come in another form, as "2" does for 2.
                for code, position in enumerate(self.positions if (codes == self.size).any() else ()):
                    codes[numbers == position] = code
        return Coded(self, codes, numbers if self.kind == "numeric" else None)


@dataclass(frozen=True, eq=False)
class Coded:
    """A column with the code of each row, and its exact numbers where the codes do not hold them."""

    column: Column
    codes: Ints
    exact: Floats | None = None
    notices: tuple[str, ...] = ()
    #: Whether some values were taken for spellings of one another.
    has_spellings: bool = False

    @property
    def numbers(self) -> Floats:
        """Each row's place on the column's scale; NaN for missing values."""
        if self.exact is not None:
            return self.exact
        return np.append(self.column.positions, np.nan)[self.codes]


def column_at(frame: pd.DataFrame, position: int) -> "pd.Series[Any]":
    """By position, since a name may be a tuple or an integer that pandas would read another way."""
    return cast("pd.Series[Any]", cast(Any, frame).iloc[:, position])


def is_missing(value: Any) -> bool:
    return value is None or (pd.api.types.is_scalar(value) and bool(pd.isna(value)))


def factorize(series: "pd.Series[Any]") -> "tuple[Ints, pd.Index[Any]]":
    """Number the distinct values as they come, with -1 for a missing value."""
    try:
        return pd.factorize(series)
    except (TypeError, NotImplementedError):
        # Lists, sets and dicts cannot be hashed; their text stands for them.
        return pd.factorize(series.astype(object).map(_hashable))


def _hashable(value: object) -> object:
    if isinstance(value, set | frozenset):
        return "{" + ", ".join(sorted(map(repr, value))) + "}"
    if isinstance(value, np.ndarray):
        return str(value.tolist())
    try:
        hash(value)
    except TypeError:
        return str(value)
    return value


def distinct_labels(texts: Iterable[str], reserved: Iterable[str] = ()) -> list[str]:
    """The texts, with any that repeats or is reserved put in quotes until it stands alone."""
    taken = set(reserved)
    labels = []
    for text in texts:
        label = text if text.strip() else f'"{text}"'
        while label in taken:
            label = f'"{label}"'
        taken.add(label)
        labels.append(label)
    return labels
