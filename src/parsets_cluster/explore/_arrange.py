"""Choosing which columns to show, and the order of axes and categories."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from ..analysis._choosing import telling_columns
from ..analysis._crossings import chain_crossings
from ..analysis._untangle import Stack, order_axes, order_categories
from ..analysis._waves import waves_among
from ..fitting._record import FitRecord
from ..queries._counts import Paths
from ..utilities._arrays import Floats, Ints, cross_tally
from ..utilities._threads import one_thread
from ._axis import Axis

#: As many as fit beside the cluster axis at 700 px.
OPENING_AXES = 8
#: A table of up to this many columns shows them all.
FEW_COLUMNS = 6
#: Where titles are typically longer than this, there is room for only as many axes as that.
_WORDY = 20
#: The order of axes is chosen on at most this many paths.
_ORDERING_PATHS = 50_000


def opening_columns(result: FitRecord, truth: Hashable | None) -> list[Hashable]:
    """All the columns clustered on, or if they are many, those that best separate the clusters."""
    names, primaries = result.table.names, primaries_of(result)
    known = [] if truth is None else [truth]
    is_wordy = np.median([len(result.titles.get(name, str(name))) for name in names]) > _WORDY
    room = max((FEW_COLUMNS if is_wordy else OPENING_AXES) - len(known), len(primaries))
    if len(names) > FEW_COLUMNS and result.n_clusters > 1:
        taken = [names.index(name) for name in primaries if name in names]
        named = {clause.position for rule in result.explanation.rules for clause in rule}
        in_waves = {name for wave in waves_among({name: str(name) for name in names}) for name in wave}
        whole = {place for place, name in enumerate(names) if name in in_waves or place in taken}
        best = telling_columns(result.table, result.fit.labels, result.n_clusters, room, taken, named, whole)
        names = [names[position] for position in sorted(best)]
    elif len(names) > max(room, FEW_COLUMNS):
        varied = [column.name for column in result.table.columns if column.size > 1]
        names = list(dict.fromkeys([*primaries, *(varied or names)]))[:room]
    return list(dict.fromkeys([*primaries, *names, *known]))


def primaries_of(result: FitRecord) -> list[Hashable]:
    """The columns that seeded the clusters. They open next to the cluster axis, which they explain."""
    primary = result.fit.used.get("primary")
    return [] if primary is None else primary if isinstance(primary, list) else [primary]


@one_thread()
def untangled(
    route: Sequence[Axis],
    paths: Paths,
    orders: Mapping[str, Ints],
    free: Collection[str],
    movable: Collection[str],
    reversible: Collection[str] = (),
    waves: Sequence[Sequence[str]] = (),
) -> tuple[list[Axis], dict[str, Ints]]:
    """Reorder the categories of the `free` axes, and the `movable` axes, so that fewer ribbons cross.

    An ordered axis can only be reversed, and only if it is `reversible`. Each of the `waves` keeps its order.
    """

    def stack(axis: Axis) -> Stack:
        order, head = orders[axis.key], axis.size - axis.tail
        if axis.key not in free or (axis.ordered and axis.key not in reversible):
            return Stack(order, 0)
        return Stack(_tail_last(axis, order), head, axis.ordered)

    stacks = list(map(stack, route))
    place_of = {axis.key: place for place, axis in enumerate(route)}

    def count(a: int, b: int, some: Ints | slice, counts: Floats) -> Floats:
        left, right = route[a], route[b]
        return cross_tally(
            paths.codes[left.key][some], paths.codes[right.key][some], (left.size, right.size), counts
        )

    @cache
    def exact(a: int, b: int) -> Floats:
        return count(a, b, slice(None), paths.counts) if a < b else exact(b, a).T

    def solve(places: Sequence[int]) -> tuple[float, Sequence[int], list[Ints]]:
        pair_counts = [exact(a, b) for a, b in pairwise(places)]
        found = order_categories(pair_counts, [stacks[place] for place in places])
        return chain_crossings(pair_counts, found), places, found

    some, hits = _spread_sample(paths.counts)
    estimate = exact if len(paths.counts) <= _ORDERING_PATHS else lambda a, b: count(a, b, some, hits)
    chains = [[place_of[key] for key in keys if key in movable] for keys in waves]
    reordered = order_axes(estimate, stacks, sorted(place_of[key] for key in movable), chains)
    in_time = all(chain == sorted(chain) for chain in chains)
    tries = dict.fromkeys([tuple(range(len(route)) if in_time else reordered), tuple(reordered)])
    _, places, found = min(map(solve, tries), key=lambda solution: solution[0])
    return [route[place] for place in places], {route[p].key: o for p, o in zip(places, found, strict=True)}


def _tail_last(axis: Axis, order: Ints) -> Ints:
    head = axis.size - axis.tail
    return np.concatenate([order[order < head], np.arange(head, axis.size)])


def _spread_sample(counts: Floats) -> tuple[Ints, Floats]:
    running = np.cumsum(counts)
    marks = np.linspace(0, running[-1], _ORDERING_PATHS, endpoint=False)
    return np.searchsorted(running, marks, side="right"), np.ones(len(marks))
