"""What a clustering method declares, receives and returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

from ..queries._coder import Coder
from ..queries._formula import Formula
from ..queries._groups import Groups
from ..queries._rows import count_patterns
from ..table._table import Table
from ..utilities._arrays import Floats, Ints
from ..utilities._checks import amount, column_names, share, text, whole_number
from ..utilities._memo import Memo
from ..utilities._progress import Progress, no_progress
from ._parameters import Keyword, SharedParameters
from ._tree import Tree
from ._verdict import Verdict


@dataclass(frozen=True)
class Control:
    """A parameter of a method. It becomes a keyword, a trait and a control in the settings panel."""

    parameter: str
    label: str
    kind: Literal["choice", "columns", "integer", "amount", "threshold"]
    hint: str
    choices: tuple[str, ...] = ()
    least: int = 0
    most: int = 1

    def keyword(self) -> Keyword:
        """The check and the type that follow from the kind of control."""
        check, annotation = {
            "choice": (text, "str"),
            "columns": (column_names, "Iterable[Hashable]"),
            "integer": (whole_number(self.least, self.most), "int"),
            "amount": (amount, "float"),
            "threshold": (share, "float"),
        }[self.kind]
        return Keyword(check, annotation, help=self.hint)


class NoFormula(ValueError):
    """The model is too large to be written as an expression."""


class Model(Protocol):
    """Labels rows that the method has not seen. Its two forms must agree on every row."""

    def assign(self, table: Table) -> Ints:
        """The label of each pattern, or -1."""

    def formula(self, table: Table, coder: Coder) -> Formula:
        """The label of a row in an engine, or -1. `table` has the columns that the model was fitted on."""


@dataclass(frozen=True)
class Curve:
    """A figure at each value of one parameter, such as a score against the number of clusters."""

    parameter: str
    figure: str
    values: tuple[float, ...]
    figures: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Fit:
    #: Each pattern's cluster, from 0 up with none empty, or -1 for unassigned.
    labels: Ints
    #: One pattern for each cluster.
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
    #: Gives each pattern's membership of each cluster, where a pattern can belong to several.
    memberships: Callable[[Table], Floats] | None = None
    #: The items that define each cluster, where the method works with such.
    itemsets: tuple[frozenset[str], ...] | None = None
    #: Given where the method has judged its clusters already. Otherwise they are judged when someone asks.
    verdict: Verdict | None = None
    #: What was run, with its caches, for fitting again. It is never saved.
    job: "Job | None" = None


@dataclass(frozen=True)
class Job:
    table: Table
    parameters: SharedParameters
    #: Lasts as long as the table, its priorities and its treatment of missing values stay the same.
    memo: Memo
    progress: Progress = no_progress
    #: Counts the rows in groups of the table's patterns. Where the table is a sample, it counts all the rows.
    count_rows: Callable[[Table, Groups], Floats] = count_patterns
    #: Whether the model must have a formula, because an engine is to label the rows.
    needs_formula: bool = False
    #: Where the table is a bootstrap sample: the model of the whole, which a method may try as one start.
    model: Model | None = None


@dataclass(frozen=True)
class ParameterRange:
    """The values of one parameter that are worth comparing with a fit."""

    parameter: str
    values: list[float] | list[int]


SWEEP_STEPS = 5


def sweep_of_counts(fit: Fit, table: Table) -> ParameterRange:
    """The numbers of clusters around the present one."""
    first = max(len(fit.centers) - SWEEP_STEPS // 2, 2)
    return ParameterRange("n_clusters", list(range(first, min(first + SWEEP_STEPS, len(table) + 1))))


@dataclass(frozen=True)
class Method:
    title: str
    summary: str
    controls: tuple[Control, ...]
    fit: Callable[[Job], Fit]
    #: Whether, given the parameters, it needs exact numbers in place of bins.
    needs_numbers: Callable[[SharedParameters], bool] = lambda parameters: False
    sweep: Callable[[Fit, Table], ParameterRange] = sweep_of_counts
    #: A table with more patterns than this is bootstrapped this many rows at a time. None for no limit.
    resampled_patterns: int | None = 10_000
    #: The dataclasses that its model is made of, under the names that saved files give them for good.
    stores: Mapping[str, type] = field(default_factory=dict)
