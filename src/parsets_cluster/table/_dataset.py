"""The user's table, coded a column at a time as columns are asked for."""

from collections.abc import Hashable, Mapping, Sequence
from copy import copy
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from ..utilities._arrays import Bools, Floats, Ints, tally
from ..utilities._memo import Memo
from ..utilities._messages import not_among, quoted
from ._coding import BinsSetting, code_column
from ._column import Coded, Kind, column_at
from ._identifiers import names_rows
from ._inputs import Source, open_source
from ._summary import ColumnSummary, summarize
from ._table import Table, build_table
from ._units import Unit

_MOST_CLASSES = 1000
#: The summary of a column with more distinct values than this can outweigh the column, so it is not kept.
_MOST_KEPT = 50_000


class Facts(NamedTuple):
    distinct: int
    is_identifier: bool


class Dataset:
    """Everything here follows from the arguments, so each result is computed once and kept."""

    def __init__(
        self,
        data: object,
        weights: Hashable | None = None,
        kinds: Mapping[Hashable, Kind] | None = None,
        bins: Mapping[Hashable, BinsSetting] | None = None,
        merge_spellings: bool = True,
        previous: "Dataset | None" = None,
        source: Source | None = None,
    ) -> None:
        """`previous` is a dataset of the same data, whose unchanged columns need no second coding."""
        self.data = data
        self._source: Source = previous._source if previous else source or open_source(data)
        self.frame: pd.DataFrame = self._source.frame
        if not len(self.frame.columns):
            raise ValueError("The table has no columns. Pass one with at least one column and one row.")
        if not len(self.frame):
            raise ValueError("The table has no rows. Pass one with at least one row.")
        #: Every column of the input. `frame` lacks those that stay in an engine.
        self.columns = self._source.columns
        self._positions = {name: position for position, name in enumerate(self.columns)}
        self.weights_name = weights
        self.kinds, self.bins, self.merge_spellings = dict(kinds or {}), dict(bins or {}), merge_spellings
        for setting, names in (("kinds", self.kinds), ("bins", self.bins)):
            for name in names:
                self.check_name(name, setting)
        #: Each row's weight as the user gave it, or None when every row counts once.
        self.weights = self._read_weights(weights)
        self._summaries: dict[Hashable, ColumnSummary] = {}
        self._facts: dict[Hashable, Facts] = {}
        self._coded: dict[Hashable, Coded] = {}
        self._saved: Mapping[Hashable, Coded] = {}
        if previous and previous.weights_name == weights:
            self._summaries, self._facts = previous._summaries, previous._facts
            self._coded = {n: c for n, c in previous._coded.items() if previous._recipe(n) == self._recipe(n)}
        #: For results that depend on nothing but this dataset and their key.
        self.memo = Memo(8)
        self._tables = Memo(2)

    def recoded(
        self,
        weights: Hashable | None,
        kinds: Mapping[Hashable, Kind],
        bins: Mapping[Hashable, BinsSetting],
        merge_spellings: bool,
    ) -> Self:
        wanted = (weights, kinds, bins, merge_spellings)
        if wanted == (self.weights_name, self.kinds, self.bins, self.merge_spellings):
            return self
        if weights is not None:
            self.check_name(weights, "weights")
        return type(self)(self.data, *wanted, self)

    def coded_as(self, saved: Mapping[Hashable, Coded]) -> Self:
        """A copy in which some columns are coded as a saved state has them, and not as inferred."""
        other = copy(self)
        other._saved, other.memo, other._tables = saved, Memo(8), Memo(2)
        return other

    def __len__(self) -> int:
        return len(self.frame)

    @cached_property
    def names(self) -> list[Hashable]:
        """The columns that can be drawn or clustered on: all but the weights."""
        return [name for name in self._positions if self.weights is None or name != self.weights_name]

    @cached_property
    def loaded_names(self) -> list[Hashable]:
        """Those of `names` whose values are in memory."""
        return self.names

    @property
    def index(self) -> "pd.Index[Any] | None":
        """None where the input's rows have no order, and those here only stand for them."""
        return self.frame.index

    @cached_property
    def total(self) -> float:
        return float(len(self) if self.weights is None else self.weights.sum())

    @cached_property
    def row_counts(self) -> Floats | None:
        """Weights as numbers of rows. Survey weights have no such scale, so they are given a mean of one."""
        weights = self.weights
        if weights is None or np.all(weights == np.round(weights)):
            return weights
        return np.asarray(weights * (np.count_nonzero(weights) / weights.sum()))

    @cached_property
    def notices(self) -> tuple[str, ...]:
        """What was guessed in reading the file, and any sign that the table was misread."""
        return self._source.notices

    def fit_notices(self, table: Table) -> list[str]:
        """What to say about clustering one of this dataset's tables."""
        return []

    def view_notices(self, view: str) -> list[str]:
        """What to say while a linked view shows these rows."""
        return []

    @property
    def items(self) -> frozenset[Hashable]:
        """The columns that were made from the items of baskets."""
        return self._source.baskets.items if self._source.baskets else frozenset()

    def rows(self, mask: Bools | None = None) -> Any:
        """Those rows, or all: as Polars or Arrow if that is what came, and otherwise as pandas."""
        return self._source.rows(mask)

    def with_column(self, name: str, values: Any) -> Any:
        """A copy of the input with one more column, matched by position. A taken name becomes "name_2"."""
        return self._source.with_column(name, values)

    def check_name(self, name: object, setting: str) -> None:
        if not isinstance(name, Hashable) or name not in self._positions:
            raise ValueError(f"{setting}: {not_among('column', name, self._positions)}")

    def series(self, name: Hashable) -> "pd.Series[Any]":
        return column_at(self.frame, self._positions[name])

    def is_identifier(self, name: Hashable) -> bool:
        return self._facts_of(name).is_identifier

    def is_empty(self, name: Hashable) -> bool:
        return not self._facts_of(name).distinct

    def coded(self, name: Hashable) -> Coded:
        if name in self._saved:
            return self._saved[name]
        if name not in self._coded:
            self._coded[name] = self._code(name, *self._recipe(name))
        return self._coded[name]

    def numbers(self, name: Hashable) -> Floats:
        """Each row's own number, even in a binned column that is not treated as numeric."""
        coded = self.coded(name)
        if coded.exact is None and coded.column.bins and coded.column.unit:
            return coded.column.unit.numbers(self.series(name))
        return coded.numbers

    def classes(self, name: Hashable) -> Coded:
        """A column of known classes. Numbers name classes here, so they are binned only on request."""
        coded = self.coded(name)
        if coded.column.bins is None or name in self.bins or self._facts_of(name).distinct > _MOST_CLASSES:
            return coded
        return self._code(name, "nominal", None, self.merge_spellings)

    def frequencies(self, name: Hashable) -> Floats:
        """The weight of each category of a column."""
        coded = self.coded(name)
        return tally(coded.codes, coded.column.size, self.weights)

    def table(self, names: Sequence[Hashable], exact: bool = False) -> tuple[Table, Ints]:
        """The distinct rows over some columns, and each row's pattern; see `build_table`."""
        coded = [self.coded(name) for name in names]
        exact = exact and any(one.column.kind == "numeric" for one in coded)
        return self._tables.get((tuple(names), exact), lambda: self._build(coded, exact))

    def _build(self, coded: Sequence[Coded], exact: bool) -> tuple[Table, Ints]:
        return build_table(coded, self.row_counts, exact)

    def _code(self, name: Hashable, kind: Kind | None, bins: BinsSetting, merges: bool) -> Coded:
        return code_column(self._summary(name), kind, bins, merges)

    def _recipe(self, name: Hashable) -> tuple[Kind | None, BinsSetting, bool]:
        return self.kinds.get(name), self.bins.get(name), self.merge_spellings

    def _summary(self, name: Hashable) -> ColumnSummary:
        if name in self._summaries:
            return self._summaries[name]
        found = summarize(name, self.series(name), self.row_counts)
        self._facts[name] = Facts(len(found.values), names_rows(found))
        if len(found.values) <= _MOST_KEPT:
            self._summaries[name] = found
        return found

    def _facts_of(self, name: Hashable) -> Facts:
        if name not in self._facts:
            found = self._summary(name)
            if name not in self._summaries and found.unit and not self._facts[name].is_identifier:
                # The codes are about to be asked for, and would need the summary again.
                self._coded[name] = code_column(found, *self._recipe(name))
        return self._facts[name]

    def _read_weights(self, name: Hashable | None) -> Floats | None:
        if name is None:
            return None
        self.check_name(name, "weights")
        series = self.series(name)
        weights = Unit().numbers(series) if series.dtype.kind not in "Mm" else np.full(len(series), np.nan)
        bad = np.flatnonzero(~(weights >= 0))
        if len(bad):
            row, value = series.index[bad[:1]].tolist()[0], series.iloc[bad[:1]].tolist()[0]
            raise ValueError(
                f"weights: column {quoted(name)} must hold numbers of 0 or more, but row "
                f"{quoted(row)} has {quoted(value)}. "
                "Fill in or drop such rows."
            )
        if not weights.any():
            raise ValueError(f"weights: column {quoted(name)} is 0 in every row, so no rows are left.")
        return weights.copy()
