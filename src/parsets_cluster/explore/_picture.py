"""The parallel sets as they stand: the axes in order, their categories in order, and the colouring."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..queries._counts import Paths, combinations_of, count_paths, pair_counts_from
from ..queries._rows import rows_of
from ..table._dataset import Dataset
from ..table._distinct import Distinct
from ..table.titles import Title
from ..utilities._arrays import Floats, Ints
from ..utilities._memo import Memo
from ..utilities._messages import listing
from ._arrange import untangled
from ._axis import Axis
from ._display import DisplaySettings
from ._selection import Term, conditions_of

#: Up to here the browser gets every path, and answers hovers and brushes itself.
MOST_PATHS = 50_000
_MOST_PATH_BYTES = 850_000
MOST_TREE_RIBBONS = 12_000


@dataclass(frozen=True, eq=False)
class Picture:
    dataset: Dataset
    cluster: Axis | None
    columns: tuple[Axis, ...]
    color: Axis | None
    orders: Mapping[str, Ints]
    #: Handed from each picture to the next, for the counts that they have in common.
    memo: Memo
    #: Of every column, shown or not.
    titles: Mapping[Hashable, Title]
    #: The keys of the axes that are left to us, to simplify and to reverse.
    simplifiable: Collection[str] = ()
    #: The keys of the axes that are one question at several times, earliest first.
    waves: Sequence[Sequence[str]] = ()

    @property
    def route(self) -> list[Axis]:
        return [*([self.cluster] if self.cluster else []), *self.columns]

    @property
    def counted(self) -> dict[str, Axis]:
        """The axes that paths run over: those shown, and the colouring even if it is not."""
        return {axis.key: axis for axis in (*self.route, self.color) if axis}

    def ids_in_order(self, axis: Axis) -> list[str]:
        return [axis.ids[place] for place in self.orders[axis.key]]

    def is_reversed(self, axis: Axis) -> bool:
        """Whether an ordered axis runs from its highest level down."""
        head = axis.size - axis.tail
        return axis.ordered and head > 1 and self.orders[axis.key][:head].tolist() == [*range(head)][::-1]

    def all_paths(self) -> Paths:
        if (paths := self._exact_paths()) is None:
            raise ValueError("There are too many paths to bring out of the engine. Show fewer axes.")
        return paths

    def few_paths(self) -> Paths | None:
        """The paths, unless they are too many to send."""
        most = min(MOST_PATHS, _MOST_PATH_BYTES // (len(self.counted) + 8))
        if len(self.route) < 2:
            return self.all_paths()
        if len(self._combinations().examples) > most:
            return None
        paths = self._exact_paths()
        return paths if paths and len(paths.counts) <= most else None

    @cached_property
    def pair_counts(self) -> list[Floats]:
        return self._count_pairs(())

    def selected_pair_counts(self, terms: Sequence[Term]) -> list[Floats]:
        return self._count_pairs(terms) if terms else self.pair_counts

    def selected_paths(self, terms: Sequence[Term]) -> Floats:
        """How much of each of `all_paths` is selected."""
        paths, axes = self.all_paths(), {axis.name: axis for axis in self.counted.values()}
        counts = paths.counts
        for term in terms:
            axis = axes.get(term.name)
            ids = None if axis is None else term.ids_on(axis)
            if axis is None or ids is None:
                return rows_of(self.dataset).path_counts(list(axes.values()), paths, conditions_of(terms))
            # A brush on drawn categories takes whole paths, so the rows need not be read.
            counts = counts * np.isin(axis.ids, ids)[paths.codes[axis.key]]
        return counts

    def selected_counts(self, terms: Sequence[Term]) -> list[Floats]:
        """For each axis of the route, how much of each category is selected."""
        if not terms:
            return [axis.counts for axis in self.route]
        if len(self.route) == 1:
            return [self._counter(terms)(self.route)]
        pair_counts = self.selected_pair_counts(terms)
        return [*(pair.sum(axis=(0, 2)) for pair in pair_counts), pair_counts[-1].sum(axis=(0, 1))]

    def allows_tree(self) -> bool:
        paths = self.few_paths()
        return paths is not None and len(paths.counts) * (len(self.route) - 1) <= MOST_TREE_RIBBONS

    def untangled(self, free: Collection[str], movable: Collection[str]) -> Self:
        if not free and not movable:
            return self
        reversible = set(self.simplifiable).difference(*self.waves)
        route, orders = untangled(
            self.route, self._own_paths(), self.orders, free, movable, reversible, self.waves
        )
        return replace(self, columns=tuple(axis for axis in route if axis is not self.cluster), orders=orders)

    def notices(self, display: DisplaySettings) -> list[str]:
        notices = []
        if simplified := [axis.title.short for axis in self.columns if axis.simplified]:
            notices.append(
                f"Simplified {listing(simplified, 3)} to the bars that tell the clusters apart, for drawing "
                'only. Open an axis up in the picture, or all of them with detail="full".'
            )
        if folded := [axis.title.short for axis in self.counted.values() if axis.folded]:
            notices.append(f"Folded categories of {listing(folded, 3)} together, for drawing only.")
        if merged := [axis.title.short for axis in self.counted.values() if axis.merges]:
            notices.append(f"Merged categories of {listing(merged, 3)}, for drawing only.")
        if display.ribbons == "tree" and not self.allows_tree():
            notices.insert(
                0,
                f"Drew bundles, as the tree could need over {MOST_TREE_RIBBONS:,} ribbons. Remove some axes.",
            )
        return notices

    @property
    def _column_axes(self) -> tuple[Axis, ...]:
        return tuple(axis for _, axis in sorted(self.counted.items()) if axis is not self.cluster)

    def _own_paths(self) -> Paths:
        """Those of the rows in memory, which may be a sample."""
        columns, weights = self._column_axes, self.dataset.weights
        key = ("paths", columns, self.cluster)
        return self.memo.get(key, lambda: count_paths(self._combinations(), columns, self.cluster, weights))

    def _exact_paths(self) -> Paths | None:
        rows, axes = rows_of(self.dataset), [*self._column_axes, *filter(None, [self.cluster])]
        return self.memo.get(("exact paths", *axes), lambda: rows.paths(axes, self._own_paths()))

    def _count_pairs(self, terms: Sequence[Term]) -> list[Floats]:
        return pair_counts_from(self._counter(terms), self.route, self.color)

    def _counter(self, terms: Sequence[Term]) -> Callable[[Sequence[Axis]], Floats]:
        """Gives the joint counts of the selected rows over some axes, from the nearest exact source."""

        def selected_paths() -> Paths | None:
            paths = self._exact_paths()
            return paths and replace(paths, counts=self.selected_paths(terms))

        return rows_of(self.dataset).counter(conditions_of(terms), selected_paths)

    def _combinations(self) -> Distinct:
        columns = self._column_axes
        return self.memo.get(("combinations", columns), lambda: combinations_of(columns, len(self.dataset)))
