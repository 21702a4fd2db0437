"""What a clustering method declares, receives and returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

from .._arrays import Floats, Ints
from .._memo import Memo
from .._parameters import Parameters
from ..table._table import Table

#: Told the share done, from 0 to 1, and what is being done. Call it often; it throttles itself.
Progress = Callable[[float, str], None]


def no_progress(share: float, text: str) -> None:
    """For callers with nowhere to show progress."""


@dataclass(frozen=True)
class Control:
    """A parameter that the settings panel offers for a method."""

    parameter: str
    label: str
    kind: Literal["choice", "columns", "integer", "amount", "threshold"]
    hint: str
    choices: tuple[str, ...] = ()
    least: int = 0
    most: int = 1


class Model(Protocol):
    """Labels rows that the method has not seen. It must pickle."""

    def assign(self, table: Table) -> Ints: ...


@dataclass(frozen=True)
class Curve:
    """A figure at each value of one parameter, such as a score against the number of clusters."""

    parameter: str
    figure: str
    values: tuple[float, ...]
    figures: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Tree:
    """A hierarchy over n leaves. Merge i makes node n + i, and undoing the last k - 1 leaves k clusters."""

    #: Shape (n - 1, 2).
    merges: Ints
    heights: Floats
    #: The leaf of each line of the table. A line outside the fitted sample has its nearest.
    leaves: Ints


@dataclass(frozen=True, eq=False)
class Fit:
    #: Each line's cluster, from 0 up with none empty, or -1 for unassigned.
    labels: Ints
    #: One line for each cluster.
    centers: Table
    model: Model | None
    #: The method that ran, and every parameter that it used, whether given or chosen.
    method: str | None
    used: Mapping[str, Any] = field(default_factory=dict)
    notices: tuple[str, ...] = ()
    #: The measure that silhouettes are taken in.
    measure: str = "dice"
    scores: Mapping[str, float] = field(default_factory=dict)
    curve: Curve | None = None
    #: Scores each number of clusters. It may be slow, so it runs only when the quality view is open.
    k_curve: Callable[[Progress], Curve] | None = None
    tree: Tree | None = None
    #: Gives each line's membership of each cluster, where a line can belong to several.
    memberships: Callable[[Table], Floats] | None = None
    #: The items that define each cluster, where the method works with such.
    itemsets: tuple[frozenset[str], ...] | None = None


@dataclass(frozen=True)
class Job:
    table: Table
    parameters: Parameters
    #: Lasts as long as the table, its priorities and its treatment of gaps stay the same.
    memo: Memo
    progress: Progress = no_progress
    #: Where the table stands for rows in an engine: given seeds, the rows that each threshold first assigns.
    rows_by_step: Callable[[Any], Floats] | None = None


@dataclass(frozen=True)
class Method:
    title: str
    summary: str
    controls: tuple[Control, ...]
    fit: Callable[[Job], Fit]
    #: Whether, given the parameters, it needs exact numbers in place of bins.
    needs_numbers: Callable[[Parameters], bool] = lambda parameters: False
