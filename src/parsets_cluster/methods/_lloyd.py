"""Lloyd's iteration over modes and means, which k-modes (Huang 1998) and k-prototypes share."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..table._table import Table
from ..utilities._arrays import Bools, Floats, Ints, mean_and_spread, ratio, tally

_MOST_STEPS = 300
#: Means creep for many steps on a large table, so they count as settled when few of its patterns still move.
_PATTERNS_A_STRAGGLER = 20_000
_BLOCK_CELLS = 1 << 20


@dataclass(frozen=True, eq=False)
class ColumnScaling:
    """Which columns are compared by matching and which by squared difference, and on what scale."""

    matched: tuple[int, ...]
    scaled: tuple[int, ...]
    #: The scaled columns in which having a missing value is a category, matched like any other.
    flagged: tuple[int, ...]
    origins: Floats
    #: A difference times its factor, squared, is its cost: the root of the priority over the spread.
    factors: Floats

    @classmethod
    def of(cls, table: Table, with_numbers: bool) -> Self:
        scales = {
            position: mean_and_spread(table.numbers(position), table.counts)
            for position, column in enumerate(table.columns)
            if with_numbers and column.kind != "nominal"
        }
        scaled = tuple(position for position, (_, spread) in scales.items() if spread > 0)
        return cls(
            tuple(position for position in range(len(table.columns)) if position not in scaled),
            scaled,
            tuple(
                p
                for p in scaled
                if table.columns[p].scale_size < table.columns[p].size and not table.ignores_missing
            ),
            np.array([scales[p][0] for p in scaled]),
            np.array([table.priorities[p] ** 0.5 / scales[p][1] for p in scaled]),
        )

    def points(self, table: Table) -> "Points":
        codes = table.codes[list(self.matched)] if self.scaled else table.codes
        columns = [table.columns[position] for position in self.matched]
        numbers = np.empty((len(self.scaled), len(table)))
        for row, position in enumerate(self.scaled):
            numbers[row] = (table.numbers(position) - self.origins[row]) * self.factors[row]
        missing = np.isnan(numbers)
        numbers[missing] = 0
        if self.flagged:
            codes = np.concatenate([codes, missing[[self.scaled.index(p) for p in self.flagged]]])
        counted = None
        if table.ignores_missing and columns:
            counted = (
                codes != np.array([column.missing_code for column in columns], dtype=codes.dtype)[:, None]
            )
        sizes = np.array([column.size for column in columns] + [2] * len(self.flagged), dtype=np.intp)
        priorities = table.priorities[[*self.matched, *self.flagged]]
        return Points(
            codes, counted, sizes, priorities, numbers, ~missing if missing.any() else None, table.counts
        )


@dataclass(frozen=True, eq=False)
class Centers:
    #: Shape (clusters, matched and flagged columns).
    modes: Ints
    #: Shape (clusters, scaled columns), in the scaled units.
    means: Floats

    def __len__(self) -> int:
        return len(self.modes)

    def take(self, clusters: Ints) -> "Centers":
        return Centers(self.modes[clusters], self.means[clusters])


@dataclass(frozen=True, eq=False)
class Points:
    """Patterns laid out for comparing with centres, a column to each row.

    A mask of None is true throughout.
    """

    codes: Ints
    counted: Bools | None
    sizes: Ints
    priorities: Floats
    numbers: Floats
    known: Bools | None
    counts: Floats

    def __len__(self) -> int:
        return len(self.counts)

    def centers_at(self, patterns: Ints) -> Centers:
        return Centers(self.codes[:, patterns].T, self.numbers[:, patterns].T)

    def costs(self, centers: Centers, block: slice = slice(None)) -> Floats:
        """The cost of each pattern at each centre, as (clusters, patterns).

        An ignored value costs nothing.
        """
        costs = np.zeros((len(centers), len(self.counts[block])))
        for priority, rows in self._by_priority:
            differs = self.codes[rows, block] != centers.modes[:, rows, None]
            if self.counted is not None:
                differs &= self.counted[rows, block]
            # Counting in bytes is much quicker than adding floats.
            costs += priority * differs.view(np.uint8).sum(axis=1, dtype=np.min_scalar_type(len(self.codes)))
        if len(self.numbers):
            squares = centers.means**2
            costs += self._squares[block] - 2 * centers.means @ self.numbers[:, block]
            costs += squares.sum(axis=1)[:, None] if self.known is None else squares @ self.known[:, block]
            np.maximum(costs, 0, out=costs)
        return costs

    def nearest(self, centers: Centers) -> tuple[Ints, Floats]:
        """Each pattern's nearest centre and its cost there. A tie goes to the earlier centre."""
        labels, least = np.zeros(len(self), dtype=np.int16), np.empty(len(self))
        step = max(_BLOCK_CELLS // (len(centers) * max(len(self.codes), 8)), 256)
        countdown = np.arange(len(centers), 0, -1, dtype=np.uint8)[:, None]
        for start in range(0, len(self), step):
            block = slice(start, start + step)
            costs = self.costs(centers, block)
            least[block] = costs.min(axis=0)
            labels[block] = len(centers) - (countdown * (costs <= least[block] * (1 + 1e-12))).max(axis=0)
        return labels, least

    def frequencies(self, labels: Ints, n_clusters: int, patterns: Ints | slice = slice(None)) -> Floats:
        """The weight of some patterns by cluster and level, with the columns' levels laid end to end."""
        levels, starts, codes = self._levels
        found = np.zeros((n_clusters, len(levels)))
        counts = self.counts[patterns]
        step = max(_BLOCK_CELLS // 8 // max(len(counts), 1), 1)
        for first in range(0, len(codes), step):
            rows = slice(first, first + step)
            low, high = starts[first], starts[min(first + step, len(codes))]
            cells = codes[rows, patterns] + labels[patterns].astype(np.intp) * (high - low)
            cells += starts[:-1][rows, None] - low
            weights = np.broadcast_to(counts, cells.shape)
            if self.counted is not None:
                weights = weights * self.counted[rows, patterns]
            part = tally(cells.ravel(), n_clusters * (high - low), weights.ravel())
            found[:, low:high] = part.reshape(n_clusters, -1)
        return found

    def centers(self, labels: Ints, frequencies: Floats) -> Centers:
        """The modes and means of the clusters. A tie goes to the category that comes first."""
        n_clusters = len(frequencies)
        modes = np.zeros((n_clusters, len(self.codes)), dtype=self.codes.dtype)
        if len(self.codes):
            levels, starts, _ = self._levels
            rounded = frequencies.round(6)
            most = np.maximum.reduceat(rounded, starts[:-1], axis=1)
            tops = np.where(rounded == most.repeat(np.diff(starts), axis=1), levels, self.sizes.max())
            # Where a cluster has only ignored missing values, its mode is the last code, which is the missing
            # value.
            modes[:] = np.where(most > 0, np.minimum.reduceat(tops, starts[:-1], axis=1), self.sizes - 1)
        sums, sizes = np.zeros((2, n_clusters, len(self.numbers)))
        step = _BLOCK_CELLS // n_clusters
        for start in range(0, len(self) if len(self.numbers) else 0, step):
            block = slice(start, start + step)
            members = (labels[block] == np.arange(n_clusters)[:, None]) * self.counts[block]
            sums += members @ self.numbers[:, block].T
            sizes += members.sum(axis=1)[:, None] if self.known is None else members @ self.known[:, block].T
        return Centers(modes, ratio(sums, sizes))

    @cached_property
    def _squares(self) -> Floats:
        return np.asarray(np.einsum("ij,ij->j", self.numbers, self.numbers))

    @cached_property
    def _by_priority(self) -> list[tuple[float, Ints | slice]]:
        distinct = np.unique(self.priorities).tolist()
        if len(distinct) == 1:
            return [(distinct[0], slice(None))]
        return [(priority, np.flatnonzero(self.priorities == priority)) for priority in distinct]

    @cached_property
    def _levels(self) -> tuple[Ints, Ints, Ints]:
        """The code of each level, where each column's levels start, and each pattern's level
        in its column.
        """
        levels: list[Ints] = [np.arange(size) for size in self.sizes]
        codes = self.codes
        if (self.sizes > len(self)).any():
            # A sample holds few of an identifier's levels, and the rest are not worth counting.
            codes = codes.copy()
            for row in np.flatnonzero(self.sizes > len(self)):
                levels[row], codes[row] = np.unique(codes[row], return_inverse=True)
        starts = np.cumsum([0, *map(len, levels)])
        return np.concatenate([np.zeros(0, dtype=np.intp), *levels]), starts, codes


@dataclass(frozen=True, eq=False)
class Solution:
    centers: Centers
    labels: Ints
    cost: float


def lloyd(points: Points, centers: Centers, tick: Callable[[int], None] = lambda step: None) -> Solution:
    """Alternate between nearest centres and new centres until no pattern moves."""
    n_clusters = len(centers)
    stragglers = len(points) // _PATTERNS_A_STRAGGLER if len(points.numbers) else 0
    centers, labels, costs = _assign(points, centers)
    frequencies = points.frequencies(labels, n_clusters)
    for step in range(_MOST_STEPS):
        tick(step)
        updated = points.centers(labels, frequencies)
        if np.array_equal(updated.modes, centers.modes) and np.array_equal(updated.means, centers.means):
            break
        before = labels
        centers, labels, costs = _assign(points, updated)
        moved = np.flatnonzero(labels != before)
        if len(moved) <= stragglers:
            break
        if len(points.codes):
            frequencies += points.frequencies(labels, n_clusters, moved)
            frequencies -= points.frequencies(before, n_clusters, moved)
    return Solution(centers, labels, float(costs @ points.counts))


def _assign(points: Points, centers: Centers) -> tuple[Centers, Ints, Floats]:
    """Label the patterns, first moving the centre of any empty cluster to the pattern that is
    served worst.
    """
    labels, costs = points.nearest(centers)
    for _ in range(2 * len(centers)):
        empty = np.flatnonzero(np.bincount(labels, minlength=len(centers)) == 0)
        if not len(empty) or costs.max() <= 0:
            break
        worst = points.centers_at(np.argmax(costs * points.counts, keepdims=True))
        centers = replace(centers, modes=centers.modes.copy(), means=centers.means.copy())
        centers.modes[empty[0]], centers.means[empty[0]] = worst.modes[0], worst.means[0]
        labels, costs = points.nearest(centers)
    return centers, labels, costs
