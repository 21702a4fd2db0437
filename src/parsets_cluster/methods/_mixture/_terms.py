"""How each column enters a mixture: as categories, or as a number that is Gaussian within a cluster."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...queries._formula import Formula
from ...table._table import Table
from ...utilities._arrays import Floats, Ints, mean_and_spread, tally

#: A column's rarer categories share one probability, which keeps an identifier from widening every array.
MOST_LEVELS = 64
#: A priority must be positive, so this stands for none.
NO_PRIORITY = 1e-9
#: A Gaussian would collapse onto a value that holds this share of the rows, so such a column keeps its bins.
_SPIKE = 0.3
_FEWEST_VALUES = 3
#: Scores and counts are categories, unless the table is too small for their values to recur this often.
_ROWS_A_CATEGORY = 5
#: A column more skewed than this is taken on the mildest log scale that brings it within bounds.
_SKEWED = 1.0
#: Covariances are fitted among at most this many columns, each with at most this share of missing values.
_MOST_CORRELATED = 40
_FEW_MISSING = 0.1


@dataclass(frozen=True, eq=False)
class Categories:
    position: int
    priority: float
    #: The level of each code, with a last entry for an unseen value. -1 tells nothing about the cluster.
    levels: Ints
    #: The share of the rows at each level.
    shares: Floats


@dataclass(frozen=True, eq=False)
class Scale:
    """A number is clipped, put as the log of its distance from `origin` if any, and standardised."""

    position: int
    priority: float
    low: float
    high: float
    origin: float | None = None
    mean: float = 0.0
    spread: float = 1.0
    #: The variance that rounding alone gives, in standard units. No cluster is narrower.
    grain: float = 0.0

    def standard(self, numbers: Floats) -> Floats:
        found: Floats = numbers.clip(self.low, self.high)
        if self.origin is not None:
            found -= self.origin
            np.log(np.abs(found, out=found), out=found)
        found -= self.mean
        found /= self.spread
        return found

    def standard_formula(self, number: Formula) -> Formula:
        number = number.clip(self.low, self.high)
        if self.origin is not None:
            number = Formula("log", abs(number - self.origin))
        return (number - self.mean) / self.spread


@dataclass(frozen=True, eq=False)
class Terms:
    categories: tuple[Categories, ...]
    #: The first `n_correlated` may have covariances; the rest are independent within a cluster.
    scales: tuple[Scale, ...]
    n_correlated: int

    @classmethod
    def of(cls, table: Table, ranks: Mapping[int, Ints] | None = None) -> Self:
        """Priorities become powers of each column's likelihood, with a median of one.

        `ranks` gives the columns to use, in order, and the order of each one's equally common categories.
        """
        categories, scales = [], []
        positions = list(range(len(table.columns)))
        if ranks is not None:
            least = NO_PRIORITY * min(2 * table.priorities.max(), 1)
            positions = [position for position in ranks if table.priorities[position] > least]
        used = tuple(table.columns[position] for position in positions)
        typical = (
            replace(table, columns=used, priorities=table.priorities[positions]).typical_priority
            if used
            else 1.0
        )
        for position in positions:
            column, priority = table.columns[position], float(table.priorities[position] / typical)
            levels = np.append(np.arange(column.size), -1)
            if ranks is not None:
                levels[:-1] = ranks[position]
            if column.unit and column.kind != "nominal" and (scale := _scale(table, position, priority)):
                scales.append(scale)
                # All that the codes still have to tell is whether the number is missing.
                levels[: column.size] = np.arange(column.size) == column.missing_code
            if table.ignores_missing:
                levels[column.missing_code] = -1
            found = _categories(table, position, priority, levels)
            if len(found.shares) > 1:
                categories.append(found)
        correlated = _correlated(table, scales)
        others = [scale for scale in scales if scale not in correlated]
        return cls(tuple(categories), (*correlated, *others), len(correlated))

    def numbers(self, table: Table) -> Floats:
        """Shape (scales, patterns), in standard units; NaN for a missing value."""
        numbers = [scale.standard(table.numbers(scale.position)) for scale in self.scales]
        return np.array(numbers).reshape(len(self.scales), len(table))


def _categories(table: Table, position: int, priority: float, levels: Ints) -> Categories:
    counts = tally(levels[:-1] + 1, len(levels), table.frequencies(position))[1:]
    order = np.argsort(-counts.round(6), kind="stable")[: np.count_nonzero(counts)]
    places = np.full(len(levels), -1)
    places[order] = np.minimum(np.arange(len(order)), MOST_LEVELS - 1)
    shares = tally(places[order], min(len(order), MOST_LEVELS), counts[order] / max(counts.sum(), 1e-300))
    return Categories(position, priority, places[levels], shares)


def _scale(table: Table, position: int, priority: float) -> Scale | None:
    numbers = table.numbers(position)
    known = ~np.isnan(numbers)
    values, found = np.unique(numbers[known], return_inverse=True)
    counts = tally(found, len(values), table.counts[known])
    if len(values) < _FEWEST_VALUES:
        return None
    repeats = counts.sum() >= _ROWS_A_CATEGORY * len(values)
    if repeats and (position not in table.exact or counts.max() > _SPIKE * counts.sum()):
        return None
    # A stray value would otherwise set the scale, or claim a cluster for itself.
    low, high = values[np.searchsorted(np.cumsum(counts), np.array([0.01, 0.99]) * counts.sum())].tolist()
    span = high - low or float(np.ptp(values))
    scale = Scale(position, priority, low - span / 2, high + span / 2)
    skew = _skew(scale.standard(values), counts)
    if abs(skew) > _SKEWED:
        ends = values[[0, -1]].clip(scale.low, scale.high).tolist()
        # The origin lies beyond the short tail, and the nearer it is, the more it pulls in the long one.
        bounded, end = (
            (replace(scale, low=ends[0]), ends[0]) if skew > 0 else (replace(scale, high=ends[1]), ends[1])
        )
        origins = end - np.sign(skew) * span * np.logspace(0.5, -4, 19)
        logged = [replace(bounded, origin=origin) for origin in origins.tolist() if origin != end]
        scale = min([scale, *logged], key=lambda one: max(abs(_skew(one.standard(values), counts)), _SKEWED))
    mean, spread = mean_and_spread(scale.standard(values), counts)
    scale = replace(scale, mean=mean, spread=spread)
    return replace(scale, grain=float(np.median(np.diff(scale.standard(values)))) ** 2 / 12)


def _skew(values: Floats, counts: Floats) -> float:
    mean, spread = mean_and_spread(values, counts)
    return float(((values - mean) / spread) ** 3 @ counts / counts.sum()) if spread else np.inf


def _correlated(table: Table, scales: list[Scale]) -> list[Scale]:
    """A joint density has one power, so its columns are those of the commonest priority."""
    full = [
        s for s in scales if table.counts @ np.isnan(table.numbers(s.position)) <= _FEW_MISSING * table.total
    ]
    if not full:
        return []
    priority = Counter(scale.priority for scale in full).most_common(1)[0][0]
    chosen = [scale for scale in full if scale.priority == priority]
    incomplete = np.isnan([table.numbers(scale.position) for scale in chosen]).any(axis=0)
    usable = 2 <= len(chosen) <= _MOST_CORRELATED and table.counts @ incomplete <= table.total / 2
    return chosen if usable else []
