"""The patterns that rules are sought on, and each column as a few levels that a condition can take."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...table._table import Table
from ...utilities._arrays import Bools, Floats, Ints, ratio, tally
from ._clause import on_scale
from ._words import is_denial

#: Rules are sought on a sample of about this many cells, within these numbers of patterns.
_SAMPLE_CELLS, _FEWEST_PATTERNS, _MOST_PATTERNS = 60_000, 3_000, 12_000
_MOST_STEPS = 16
_MOST_CATEGORIES = 32
#: In F1. A name that says what a cluster's rows are reads better than one that says what they lack.
_COST_OF_DENIAL, _COST_OF_MISSING = 0.004, 0.025


@dataclass(frozen=True, eq=False)
class Levels:
    """A column's scale cut into steps, of which a condition takes a run; or its other categories."""

    position: int
    is_scale: bool
    #: Each pattern's level, or `size` where no condition may take it.
    codes: Ints
    #: What it costs to name each level.
    costs: Floats
    #: The level of each of the column's categories. None where the steps are cut from exact numbers.
    of_category: Ints | None

    @property
    def size(self) -> int:
        return len(self.costs)

    def holds(self, taken: tuple[int, ...]) -> Bools:
        allowed = np.zeros(self.size + 1, dtype=bool)
        allowed[list(taken)] = True
        return allowed.take(self.codes)


def sample_by_cluster(labels: Ints, counts: Floats, n_columns: int) -> tuple[Ints, Floats]:
    """A seeded sample of patterns, and the rows that each stands for. Small clusters get extra draws."""
    size = min(max(_SAMPLE_CELLS // max(n_columns, 1), _FEWEST_PATTERNS), _MOST_PATTERNS)
    if len(labels) <= size:
        return np.flatnonzero(counts), counts[counts > 0]
    groups = labels.astype(np.intp) + 1
    boosts = _boosts(groups, counts)
    running = np.cumsum(counts * boosts.take(groups))
    step = running[-1] / size
    draws = (np.arange(size) + np.random.default_rng(0).random(size)) * step
    patterns, hits = np.unique(np.searchsorted(running, draws).clip(max=len(labels) - 1), return_counts=True)
    return patterns, hits * step / boosts[groups[patterns]]


def _boosts(groups: Ints, counts: Floats) -> Floats:
    """A factor for each group, by which half of all weight is shared evenly among the groups."""
    sizes = np.bincount(groups, counts)
    return 1 + ratio(sizes.sum() / np.count_nonzero(sizes), sizes)


def levels_of(table: Table, labels: Ints) -> Iterator[Levels]:
    groups = labels.astype(np.intp) + 1
    weights = table.counts * _boosts(groups, table.counts)[groups]
    for position, column in enumerate(table.columns):
        codes, scale = table.codes[position], on_scale(column)
        sizes = tally(codes, column.size, weights)
        if position in table.exact and column.bins and scale.any():
            yield _steps_of_numbers(position, table.exact[position], weights)
        elif scale.any():
            steps = np.full(column.size, -1)
            steps[scale] = _steps(sizes[scale])
            yield _of_categories(table, position, steps, is_scale=True)
        others = ~scale
        if column.skips_non_answers:
            others[column.non_answer_codes] = False
        if others.any():
            # The rarest categories share the last level.
            ranked = np.flatnonzero(others)[np.argsort(-sizes[others], kind="stable")]
            places = np.full(column.size, -1)
            places[ranked] = np.arange(len(ranked)).clip(max=_MOST_CATEGORIES - 1)
            yield _of_categories(table, position, places, is_scale=False)


def _steps(weights: Floats) -> Ints:
    """The step of each of some sorted values: its own if they are few, and else steps of like weight."""
    if len(weights) <= _MOST_STEPS:
        return np.arange(len(weights))
    middles = ratio(np.cumsum(weights) - weights / 2, weights.sum())
    steps = (middles * _MOST_STEPS).astype(np.intp).clip(max=_MOST_STEPS - 1)
    return np.asarray(np.cumsum(np.diff(steps, prepend=steps[0]) > 0))


def _steps_of_numbers(position: int, numbers: Floats, weights: Floats) -> Levels:
    known = ~np.isnan(numbers)
    values, places = np.unique(numbers[known], return_inverse=True)
    steps = _steps(tally(places, len(values), weights[known]))
    size = int(steps.max(initial=0)) + 1
    codes = np.full(len(numbers), size)
    codes[known] = steps[places]
    return Levels(position, True, codes, np.zeros(size), None)


def _of_categories(table: Table, position: int, of_category: Ints, is_scale: bool) -> Levels:
    column, size = table.columns[position], int(of_category.max()) + 1
    of_category = np.where(of_category < 0, size, of_category)
    costs = np.zeros(size + 1)
    if column.missing_code == 2:
        costs[of_category[:2]] = [_COST_OF_DENIAL * is_denial(column, code) for code in (0, 1)]
    if column.has_missing:
        costs[of_category[column.missing_code]] = _COST_OF_MISSING
    return Levels(position, is_scale, of_category.take(table.codes[position]), costs[:size], of_category)
