"""Exact counts for a table of which only a sample is in memory. Every row is labelled in the engine."""

from collections.abc import Callable, Hashable, Sequence
from math import isclose, prod
from typing import Any

import numpy as np

from ..queries._conditions import Condition
from ..queries._counts import Codes, Paths, joint_counts
from ..queries._formula import Formula, every
from ..queries._groups import FormulaMaker, Grouping, Groups, KeyedGrouping, Labels, category_groups
from ..queries._rows import MOST_CELLS, ColumnValues, Counter, Rows
from ..table._column import Coded, Column
from ..table._distinct import distinct_rows
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, tally
from . import _limits
from ._coder import ScanCoder
from ._scan import CHANGED, Cells, EngineError, Scan


class EngineRows(Rows):
    is_sample = True

    def __init__(self, scan: Scan, weight: float) -> None:
        self._scan, self._weight = scan, weight
        self._coder = ScanCoder(scan)

    @property
    def cells_a_pass(self) -> int:
        return MOST_CELLS

    def counter(self, conditions: Sequence[Condition], selected_paths: Callable[[], Paths | None]) -> Counter:
        # Counting the paths once spares the engine a scan for each call.
        if (paths := selected_paths()) is None:
            return super().counter(conditions, selected_paths)
        return lambda axes: joint_counts(
            [Codes(paths.codes[axis.key], axis.size) for axis in axes], paths.counts
        )

    def counts(
        self, groupings: Sequence[Grouping], conditions: Sequence[Condition] = (), purpose: str = ""
    ) -> Floats:
        # The other rows are counted too, since the total shows whether the table has changed.
        formulas = [*self._formulas(groupings), self._test(conditions)]
        shape = [*(grouping.size for grouping in groupings), 2]
        purpose = purpose or ("Counting the selection" if conditions else "Counting the ribbons")
        cells = self._all_cells(formulas, prod(shape), purpose)
        counts = tally(np.ravel_multi_index(tuple(cells.keys), shape), prod(shape), cells.weights)
        return counts.reshape(shape)[..., 1]

    def pattern_counts(self, table: Table, groups: Groups) -> Floats:
        return self.counts([groups], purpose="Measuring distances")

    def paths(self, groupings: Sequence[KeyedGrouping], loaded: Paths) -> Paths | None:
        most = _limits.cap(len(groupings))
        if not _limits.may_fit(loaded.inverse, self._scan.n_rows, most):
            return None
        cells = self._cells(self._formulas(groupings), most, "Counting the ribbons")
        if cells is None:
            return None
        codes, places, own = _matched(groupings, cells.keys, loaded)
        return Paths(codes, tally(places, len(codes[groupings[0].key]), cells.weights), own[loaded.inverse])

    def path_counts(
        self, groupings: Sequence[KeyedGrouping], paths: Paths, conditions: Sequence[Condition]
    ) -> Floats:
        formulas = [*self._formulas(groupings), self._test(conditions)]
        cells = self._all_cells(formulas, 2 * len(paths.counts), "Counting the selection")
        codes, places, own = _matched(groupings, cells.keys[:-1], paths)
        return tally(places, len(codes[groupings[0].key]), cells.weights * cells.keys[-1])[own]

    def filtered(self, conditions: Sequence[Condition]) -> Any:
        return self._scan.rows_where(self._test(conditions)) if conditions else self._scan.data

    def labelled(self, name: str, labels: Labels, texts: Sequence[str] | None = None) -> Any:
        return self._scan.with_labels(name, labels.formula(self._coder), texts)

    def values(self, name: Hashable) -> ColumnValues:
        scan = self._scan
        series, values = scan.distinct(name), scan.values(name)
        assert values is not None
        places = values.places_of(scan.sample, name)
        return ColumnValues(
            series,
            values.weights,
            lambda codes: Labels(codes[places], lambda coder: self._coder.by_value(name, codes)),
        )

    def compiled(self, formula: FormulaMaker) -> Formula:
        return formula(self._coder)

    def kept_counts(self, labels: Labels, n_clusters: int, classes: Coded | None) -> Floats:
        groupings = [labels.groups(n_clusters), category_groups(classes, len(labels.codes))]
        return self.counts(groupings, purpose="Assigning rows")

    def patterns(self, columns: Sequence[Column]) -> Cells | None:
        """The distinct rows of codes, unless they are over the cap."""
        formulas = [self._coder.by_code(column, np.arange(column.size + 1)) for column in columns]
        return self._cells(formulas, _limits.cap(len(columns)), "Counting distinct rows")

    def _formulas(self, groupings: Sequence[Grouping]) -> list[Formula]:
        return [grouping.formula(self._coder) for grouping in groupings]

    def _test(self, conditions: Sequence[Condition]) -> Formula:
        return every([condition.formula(self._coder) for condition in conditions])

    def _all_cells(self, formulas: Sequence[Formula], most: int, purpose: str) -> Cells:
        """The cells, which can be more than `most` only if the table has changed."""
        cells = self._cells(formulas, most, purpose)
        if cells is None:
            raise EngineError(CHANGED)
        return cells

    def _cells(self, formulas: Sequence[Formula], most: int, purpose: str) -> Cells | None:
        cells = self._scan.cells(formulas, most, purpose)
        if cells is not None and not isclose(cells.weights.sum(), self._weight, rel_tol=1e-10):
            raise EngineError(CHANGED)
        return cells


def _matched(axes: Sequence[KeyedGrouping], keys: Ints, paths: Paths) -> tuple[dict[str, Ints], Ints, Ints]:
    """The paths that are in either, and the place among them of each of `keys` and each of `paths`."""
    both = [
        np.concatenate([own.astype(np.uint8), paths.codes[a.key]]) for a, own in zip(axes, keys, strict=True)
    ]
    found = distinct_rows(((codes, axis.size) for codes, axis in zip(both, axes, strict=True)), len(both[0]))
    codes = {axis.key: own[found.examples] for axis, own in zip(axes, both, strict=True)}
    return codes, found.inverse[: keys.shape[1]], found.inverse[keys.shape[1] :]
