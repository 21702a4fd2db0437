"""The one interface that counts, filters and labels a table's rows, and its form for rows in memory."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from ..table._column import Coded
from ..table._dataset import Dataset
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, tally
from ._coder import Coder
from ._conditions import Condition, rows_meeting
from ._counts import Paths, joint_counts
from ._formula import Formula
from ._groups import FormulaMaker, Grouping, Groups, KeyedGrouping, Labels

Counter = Callable[[Sequence[KeyedGrouping]], Floats]
MOST_CELLS = 1 << 15


@dataclass(frozen=True, eq=False)
class ColumnValues:
    """The values of a column, with a way to turn a label for each into a label for every row."""

    series: "pd.Series[Any]"
    weights: Floats | None
    label_rows: Callable[[Ints], Labels]


class Rows(ABC):
    """Every row of a dataset, wherever it is. All counts are exact, and weighted."""

    #: Whether the dataset holds only a sample, so that each count is a scan of an engine.
    is_sample: ClassVar[bool]

    @property
    @abstractmethod
    def cells_a_pass(self) -> int:
        """How large a table of joint counts may be before two passes over the rows are quicker than one."""

    @abstractmethod
    def counts(
        self, groupings: Sequence[Grouping], conditions: Sequence[Condition] = (), purpose: str = ""
    ) -> Floats:
        """The rows that meet every condition, with one dimension for each grouping.

        `purpose` is what the user is told, should they have to wait.
        """

    def counter(self, conditions: Sequence[Condition], selected_paths: Callable[[], Paths | None]) -> Counter:
        """A function for several `counts` under the same conditions.

        `selected_paths` gives, if it is asked, paths over all the groupings with their selected counts.
        """
        return lambda groupings: self.counts(groupings, conditions)

    @abstractmethod
    def pattern_counts(self, table: Table, groups: Groups) -> Floats:
        """The rows in each group, where the codes are those of the table's patterns."""

    @abstractmethod
    def paths(self, groupings: Sequence[KeyedGrouping], loaded: Paths) -> Paths | None:
        """The paths of all the rows, given those of the rows in memory; None if they are too many."""

    @abstractmethod
    def path_counts(
        self, groupings: Sequence[KeyedGrouping], paths: Paths, conditions: Sequence[Condition]
    ) -> Floats:
        """How much of each path meets every condition."""

    @abstractmethod
    def filtered(self, conditions: Sequence[Condition]) -> Any:
        """The rows that meet every condition, in the kind of frame that the user gave."""

    @abstractmethod
    def labelled(self, name: str, labels: Labels, texts: Sequence[str] | None = None) -> Any:
        """The user's frame with one more column: the labels, or their `texts`, of which -1 has the last."""

    @abstractmethod
    def values(self, name: Hashable) -> ColumnValues: ...

    @abstractmethod
    def compiled(self, formula: FormulaMaker) -> Formula | None:
        """The formula as plain data that can be kept; None where the rows in memory make it needless."""

    @abstractmethod
    def kept_counts(self, labels: Labels, n_clusters: int, classes: Coded | None) -> Floats | None:
        """The rows by label and known class, to be kept; None where the rows in memory make it needless."""


def count_patterns(table: Table, groups: Groups) -> Floats:
    """The rows in each group of the table's own patterns."""
    return tally(groups.codes, groups.size, table.counts)


def formula_or_error(formula: Formula | None) -> FormulaMaker:
    """The engine form of a query whose formula was kept by `Rows.compiled`."""

    def kept(coder: Coder) -> Formula:
        if formula is None:
            raise ValueError("Its labels or hand edits are of rows in memory. Open it with that table.")
        return formula

    return kept


@dataclass(frozen=True, eq=False)
class MemoryRows(Rows):
    """Also serves a table in an engine whose distinct rows have all been brought out with their counts."""

    dataset: Dataset
    is_sample = False

    @property
    def cells_a_pass(self) -> int:
        return min(MOST_CELLS, len(self.dataset) // 8)

    def counts(
        self, groupings: Sequence[Grouping], conditions: Sequence[Condition] = (), purpose: str = ""
    ) -> Floats:
        return joint_counts(groupings, self.dataset.weights, rows_meeting(conditions))

    def pattern_counts(self, table: Table, groups: Groups) -> Floats:
        return count_patterns(table, groups)

    def paths(self, groupings: Sequence[KeyedGrouping], loaded: Paths) -> Paths:
        return loaded

    def path_counts(
        self, groupings: Sequence[KeyedGrouping], paths: Paths, conditions: Sequence[Condition]
    ) -> Floats:
        rows = rows_meeting(conditions)
        return paths.counts if rows is None else paths.weigh(rows, self.dataset.weights)

    def filtered(self, conditions: Sequence[Condition]) -> Any:
        return self.dataset.rows(rows_meeting(conditions))

    def labelled(self, name: str, labels: Labels, texts: Sequence[str] | None = None) -> Any:
        values = labels.codes if texts is None else np.array(texts, dtype=object)[labels.codes]
        return self.dataset.with_column(name, values)

    def values(self, name: Hashable) -> ColumnValues:
        return self.of_series(self.dataset.series(name))

    def of_series(self, series: "pd.Series[Any]") -> ColumnValues:
        """Values that are not a column of the table, but have one entry for each of its rows."""
        return ColumnValues(series, self.dataset.weights, lambda codes: Labels(codes, formula_or_error(None)))

    def compiled(self, formula: FormulaMaker) -> None:
        return None

    def kept_counts(self, labels: Labels, n_clusters: int, classes: Coded | None) -> None:
        return None


@singledispatch
def rows_of(dataset: Dataset) -> Rows:
    """The interface to a dataset's rows. The engines register their own for the datasets that they sample."""
    return MemoryRows(dataset)
