"""A table in an engine with too many distinct rows to bring out. The rows here are a sample of it."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..queries._rows import Rows, rows_of
from ..table._coding import Recipe, code_by_recipe
from ..table._column import Coded, Column
from ..table._dataset import Facts
from ..table._identifiers import names_rows
from ..table._table import Table, build_table
from ..utilities._arrays import Floats, Ints, code_type, tally
from ..utilities._messages import counted, listing
from . import _limits
from ._columns import code_by_slices, engine_summary, is_identifier, may_fit
from ._grouped import EngineDataset
from ._rows import EngineRows


class Sampled(EngineDataset):
    """Columns are coded from the engine's counts. The sample's weights add up to those of all the rows."""

    @cached_property
    def all_rows(self) -> EngineRows:
        return EngineRows(self._source.scan, self.total)

    @cached_property
    def row_counts(self) -> Floats:
        weights, totals = self._source.local.weights, self._source.totals
        return np.asarray(weights * (totals.weight * totals.scale / weights.sum()))

    @property
    def observed_counts(self) -> Floats:
        assert self.weights is not None
        return self.weights * (np.count_nonzero(self.weights) / float(self.weights.sum()))

    def view_notices(self, view: str) -> list[str]:
        sample = f"a sample of {counted(len(self), 'row')}"
        worded = {
            "rows": f"The rows listed are of {sample}.",
            "report": "Rules, means and stability come from the sample; counts and shares are of every row.",
        }
        return [worded.get(view, f"This view is estimated from {sample}.")]

    def fit_notices(self, table: Table, primaries: Sequence[Hashable] = ()) -> list[str]:
        if any(table.counts is counts for counts in self._whole_counts):
            return []
        return [
            f"Took the clusters' centres and scores from a seeded sample of {len(self):,} of the "
            f"{self._source.scan.n_rows:,} rows, as over {_limits.cap(len(self.loaded_names)):,} are "
            f"distinct. Sizes and ribbons are counted in {self._source.scan.backend.title}, and are exact.",
            *_unseeded(table, primaries),
        ]

    def coded_by(self, name: Hashable, code: Callable[[], Coded | None]) -> Coded | None:
        """Only the engine knows every value, so the column is coded from its counts instead."""
        return self.coded(name) if name in self.columns else None

    def _frequencies_of(self, coded: Coded) -> Floats:
        return self._source.frequencies[coded.column]

    @cached_property
    def _whole_counts(self) -> list[Floats]:
        """Those of the latest tables that hold every row."""
        return []

    def _read_weights(self, name: Hashable | None) -> Floats:
        weights, totals = self._source.local.weights, self._source.totals
        if not weights.any():
            raise ValueError("weights: every row of the sample weighs 0. Filter out the rows of weight 0.")
        scaled = weights * (totals.weight / weights.sum())
        # Estimates of whole counts are kept whole.
        return np.diff(np.round(np.cumsum(scaled)), prepend=0) if totals.whole else np.asarray(scaled)

    def _facts_of(self, name: Hashable) -> Facts:
        if name not in self._facts:
            self.series(name)
            scan, scale = self._source.scan, self._source.totals.scale
            if (found := engine_summary(scan, name, scale)) is None:
                self._facts[name] = Facts(scan.n_rows, is_identifier(scan, name, scale))
            else:
                self._facts[name] = Facts(len(found.values), names_rows(found))
        return self._facts[name]

    def _code(self, name: Hashable, recipe: Recipe) -> Coded:
        scan, series = self._source.scan, self.series(name)
        found = engine_summary(scan, name, self._source.totals.scale)
        if found is not None and (values := scan.values(name)) is not None:
            coded, weights = code_by_recipe(found, recipe), values.weights
        else:
            coded, weights = code_by_slices(scan, name, recipe)
        self._source.frequencies[coded.column] = tally(coded.codes, coded.column.size, weights)
        return replace(coded.column.encode(series), guesses=coded.guesses)

    def _build(self, coded: Sequence[Coded], exact: bool) -> tuple[Table, Ints]:
        """Of every row if the distinct ones over these columns fit the cap, and otherwise of the sample."""
        sampled = super()._build(coded, exact)
        found = self._counted([one.column for one in coded], exact, sampled[1])
        if found is None:
            return sampled
        groups, weights = found
        both = [
            Coded(
                own.column,
                np.append(one.codes, own.codes),
                np.append(one.numbers, own.numbers) if exact else None,
            )
            for one, own in zip(groups, coded, strict=True)
        ]
        # With no weight, the sample's rows only find their patterns.
        table, patterns = build_table(
            both, np.append(weights * self._source.totals.scale, np.zeros(len(self))), exact
        )
        self._whole_counts[:] = [*self._whole_counts[-1:], table.counts]
        return table, patterns[len(weights) :]

    def _counted(
        self, columns: list[Column], exact: bool, patterns: Ints
    ) -> tuple[list[Coded], Floats] | None:
        scan, most = self._source.scan, _limits.cap(len(columns))
        names = list(dict.fromkeys(column.source for column in columns))
        if exact or not any(column.bins for column in columns):
            groups = scan.groups(names) if may_fit(scan, names) else None
            return (
                None
                if groups is None
                else (
                    [column.encode(groups.series(column.source)) for column in columns],
                    groups.weights,
                )
            )
        cells = (
            self.all_rows.patterns(columns)
            if _limits.may_fit(patterns[patterns >= 0], scan.n_rows, most)
            else None
        )
        if cells is None:
            return None
        coded = [
            Coded(c, codes.astype(code_type(c.size))) for c, codes in zip(columns, cells.keys, strict=True)
        ]
        return coded, cells.weights


def _unseeded(table: Table, primaries: Sequence[Hashable]) -> Iterator[str]:
    """A notice for each primary column with categories that the sample missed."""
    for position, column in enumerate(table.columns):
        if column.name in primaries:
            lacking = [column.labels[code] for code in np.flatnonzero(table.frequencies(position) == 0)]
            if lacking:
                rare = f"{listing(lacking, 3)} in {column.name}"
                yield f"No cluster starts from {rare}: too rare to be sampled."


@rows_of.register
def _rows_in_engine(dataset: Sampled) -> Rows:
    return dataset.all_rows
