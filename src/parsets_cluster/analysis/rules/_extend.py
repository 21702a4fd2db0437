"""The best condition on every column to add to each of many rules, all found at once."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from ...table._table import Table
from ...utilities._arrays import Bools, Floats, Ints, tally
from ._levels import Levels

#: In F1: what each further value in a list, or the second end of a range, must gain.
_COST_OF_VALUE = 0.007
#: Past this many values a name only counts them, so more cost no more.
_MOST_CHARGED = 10
#: A range over a whole scale says only that there is an answer.
_COST_OF_WHOLE = 0.03

#: A condition on a long question must gain more. The cost sets in past this many characters.
_COST_OF_LONG_TITLE, _SHORT_TITLE = 0.008, 30

#: Up to so many cells, a dense matrix costs less than importing SciPy's sparse ones.
_MOST_DENSE = 500_000

#: Gives the levels that the best condition takes, for a rule and one of the `Levels`.
Taken = Callable[[int, int], tuple[int, ...]]


class Extender:
    def __init__(self, table: Table, levels: Sequence[Levels]) -> None:
        self._levels = levels
        self._starts = np.cumsum([0, *(one.size + 1 for one in levels)])
        cells = (np.array([one.codes for one in levels]) + self._starts[:-1, None]).T
        self._counts = _counts_by_level(cells, table.counts, int(self._starts[-1]))
        self._alike: dict[tuple[bool, int], list[int]] = defaultdict(list)
        for place, one in enumerate(levels):
            self._alike[one.is_scale, one.size].append(place)
        lengths = np.array([len(str(table.columns[one.position].name)) for one in levels])
        self._title_costs = _COST_OF_LONG_TITLE * ((lengths - _SHORT_TITLE) / _SHORT_TITLE).clip(0, 1)
        self._categories = [table.columns[one.position].missing_code for one in levels]

    def best(
        self, meeting: Bools, inside: Bools, sizes: Floats, breadth: float = 1
    ) -> tuple[Floats, Floats, Taken]:
        """By rule and `Levels`: the F1 with the best condition added, and what that condition costs.

        `meeting` and `inside` say which patterns meet each rule, and which are in its cluster of `sizes`.
        `breadth` is how many times as much recall weighs as precision.
        """
        both = np.concatenate([meeting & inside, meeting]).T.astype(np.float64, order="C")
        hits, totals = np.split(np.asarray(self._counts @ both).T, 2)
        scores, costs = np.zeros((2, len(meeting), len(self._levels)))
        choices = np.zeros(scores.shape, dtype=np.intp)
        orders = {}
        for (is_scale, size), places in self._alike.items():
            cells = self._starts[places, None] + np.arange(size)
            own = np.array([self._levels[place].costs for place in places])
            found, among = hits[:, cells], totals[:, cells]
            if is_scale:
                runs, cost = _runs(size)
                found, among, cost = found @ runs, among @ runs, cost + own @ (runs * (runs.sum(axis=0) == 1))
            else:
                # The best set for F1 is always the first few in order of precision.
                precision = np.round((found + 1e-12) / (among + 2e-12), 9)
                order = np.argsort(-precision, axis=2, kind="stable")
                orders.update({place: order[:, at] for at, place in enumerate(places)})
                widths = np.array([self._widths(place) for place in places])
                found, among, cost, listed = (
                    np.take_along_axis(np.broadcast_to(one, order.shape), order, 2).cumsum(axis=2)
                    for one in (found, among, own, widths)
                )
                unlisted = np.array([self._categories[place] for place in places])[:, None] - listed
                named = np.minimum(listed, np.where(unlisted > 0, unlisted + 0.5, np.inf))
                cost = cost + _COST_OF_VALUE * (named.clip(max=_MOST_CHARGED) - 1)
            f1 = (1 + breadth) * found / (among + breadth * sizes[:, None, None])
            choice = np.round(f1 - cost, 9).argmax(axis=2)[..., None]
            choices[:, places] = choice[..., 0]
            scores[:, places] = np.take_along_axis(f1, choice, 2)[..., 0]
            costs[:, places] = np.take_along_axis(np.broadcast_to(cost, f1.shape), choice, 2)[..., 0]

        costs += self._title_costs

        def taken(rule: int, place: int) -> tuple[int, ...]:
            choice = choices[rule, place]
            if place in orders:
                return tuple(sorted(orders[place][rule, : choice + 1].tolist()))
            return tuple(np.flatnonzero(_runs(self._levels[place].size)[0][:, choice]).tolist())

        return scores, costs, taken

    def _widths(self, place: int) -> Floats:
        """How many categories each level holds."""
        levels = self._levels[place]
        assert levels.of_category is not None
        return tally(levels.of_category, levels.size)


def _counts_by_level(cells: Ints, counts: Floats, n_levels: int) -> Any:
    """A matrix of levels by patterns, with each pattern's count at each of its `cells`."""
    n_patterns, width = cells.shape
    if n_levels * n_patterns <= _MOST_DENSE:
        matrix = np.zeros((n_levels, n_patterns))
        matrix[cells.T, np.arange(n_patterns)] = counts
        return matrix
    from scipy.sparse import csc_array

    ends = np.arange(n_patterns + 1, dtype=np.int32) * width
    return csc_array((np.repeat(counts, width), cells.astype(np.int32).ravel(), ends), (n_levels, n_patterns))


@cache
def _runs(size: int) -> tuple[Floats, Floats]:
    """Which steps each run of a scale holds (steps by runs), and what it costs."""
    firsts, lasts = np.triu_indices(size)
    steps = np.arange(size)[:, None]
    ends = (firsts > 0).astype(int) + (lasts < size - 1)
    costs = np.where(ends == 0, _COST_OF_WHOLE, _COST_OF_VALUE * (ends == 2) * (firsts < lasts))
    # Of two runs that take the same rows, the narrower says more.
    return ((steps >= firsts) & (steps <= lasts)).astype(np.float64), costs + 1e-7 * (lasts - firsts)
