"""Ordering categories and axes so that few ribbons cross.

For a fixed order of axes the cost is a chain, so dynamic programming finds the best choice among any
candidate orders for each axis. A small axis offers every order, which is exact. A large one offers those
one move away from its present order, and the search repeats until nothing improves.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise, permutations

import numpy as np

from ..utilities._arrays import Floats, Ints
from ._crossings import alignment_gains, barycenters, chain_crossings, crossings, precedences

EXACT_CATEGORIES = 6
_MOST_ROUNDS = 30
_LONGEST_MOVE = 8
_MOST_ORDERED_AXES = 24
#: A scale is turned upside down only to uncross this share of all pairs of rows.
_LEAST_FLIP_GAIN = 0.04


@dataclass(frozen=True, eq=False)
class Stack:
    """An axis's categories from the top down. The first `free` may be reordered; the rest stay put."""

    order: Ints
    free: int
    #: Whether the free ones are a scale, which can only be reversed.
    is_scale: bool = False

    @property
    def moves(self) -> Ints:
        """Rearrangements to try, the one that changes nothing first."""
        if not self.is_scale:
            return _moves(len(self.order), self.free)
        places = np.arange(len(self.order))
        return np.array([places, np.append(places[: self.free][::-1], places[self.free :])])

    def sorted_by(self, keys: Floats) -> Ints:
        head = self.order[: self.free]
        if self.is_scale:
            is_falling = self.free > 1 and keys[head[0]] > keys[head[-1]]
            return self.order[self.moves[1]] if is_falling else self.order
        return np.concatenate([head[np.argsort(keys[head], kind="stable")], self.order[self.free :]])


def order_categories(pair_counts: list[Floats], stacks: Sequence[Stack]) -> list[Ints]:
    """`pair_counts[i]` counts rows by the categories of axes i and i + 1.

    It is never worse than the start.
    """
    start = [stack.order for stack in stacks]
    if not pair_counts or all(stack.free < 2 for stack in stacks):
        return start
    exact = all(stack.free <= EXACT_CATEGORIES or stack.is_scale for stack in stacks)
    unflipped = [Stack(stack.order, 0) if stack.is_scale else stack for stack in stacks]
    orders = (
        start
        if exact
        else min(_sweeps(pair_counts, unflipped), key=lambda found: chain_crossings(pair_counts, found))
    )
    gains = [alignment_gains(counts) for counts in pair_counts]
    flip_price = _LEAST_FLIP_GAIN * pair_counts[0].sum() ** 2
    prices = [np.array([0, flip_price]) if stack.is_scale else np.zeros(1) for stack in stacks]
    cost = chain_crossings(pair_counts, orders)
    for _ in range(1 if exact else _MOST_ROUNDS):
        candidates = [
            (stack.order if stack.is_scale else order)[stack.moves]
            for order, stack in zip(orders, stacks, strict=True)
        ]
        found = _best_chain(gains, candidates, prices)
        found_cost = chain_crossings(pair_counts, found)
        if found_cost >= cost * (1 - 1e-12):
            break
        orders, cost = found, found_cost
    return orders


@cache
def _moves(size: int, free: int) -> Ints:
    """Rearrangements to try, the one that changes nothing first."""
    places = list(range(free))
    if free <= EXACT_CATEGORIES:
        heads = list(permutations(places))
    else:
        heads = [tuple(places), tuple(reversed(places))]
        for old, new in permutations(places, 2):
            if abs(old - new) <= _LONGEST_MOVE:
                others = places[:old] + places[old + 1 :]
                heads.append((*others[:new], old, *others[new:]))
    return np.array([(*head, *range(free, size)) for head in dict.fromkeys(heads)], dtype=np.intp)


def _best_chain(gains: list[Floats], candidates: list[Ints], prices: list[Floats]) -> list[Ints]:
    signs = [precedences(orders) for orders in candidates]
    best = np.zeros(len(candidates[0])) - prices[0]
    came_from = []
    for gain, (left, right), price in zip(gains, pairwise(signs), prices[1:], strict=True):
        totals = right @ (left @ gain).T
        totals += best
        came_from.append(totals.argmax(axis=1))
        best = totals[np.arange(len(totals)), came_from[-1]] - price
    chosen = [int(best.argmax())]
    for previous in reversed(came_from):
        chosen.append(int(previous[chosen[-1]]))
    return [orders[choice] for orders, choice in zip(candidates, reversed(chosen), strict=True)]


def _sweeps(pair_counts: list[Floats], stacks: Sequence[Stack]) -> list[list[Ints]]:
    """The starting orders, and those after each barycentre sweep."""
    orders = [stack.order for stack in stacks]
    found = [list(orders)]
    for _ in range(3):
        for i, counts in enumerate(pair_counts):
            orders[i + 1] = stacks[i + 1].sorted_by(barycenters(counts.T, orders[i]))
        found.append(list(orders))
        for i, counts in reversed(list(enumerate(pair_counts))):
            orders[i] = stacks[i].sorted_by(barycenters(counts, orders[i + 1]))
        found.append(list(orders))
    return found


def order_axes(
    counts: Callable[[int, int], Floats],
    stacks: Sequence[Stack],
    movable: Sequence[int],
    chains: Sequence[Sequence[int]] = (),
) -> list[int]:
    """An order of the axes in which neighbours can be drawn with few crossings. Only `movable` ones move.

    The axes of each of the `chains` come in its order, side by side unless a fixed one is between them.
    """
    size = len(stacks)
    route = list(range(size))
    chains = [own for chain in chains if len(own := [axis for axis in chain if axis in movable]) > 1]
    chain_of = {axis: chain for chain in chains for axis in chain}
    gathered = dict.fromkeys(one for axis in movable for one in chain_of.get(axis, [axis]))
    for slot, axis in zip(movable, gathered, strict=True):
        route[slot] = axis
    if len(movable) < 2 or size > _MOST_ORDERED_AXES:
        return route
    costs = np.zeros((size, size))
    for a, b in combinations(range(size), 2):
        costs[a, b] = costs[b, a] = _fewest_crossings(counts(a, b), stacks[a], stacks[b])
    routes = np.array([route])
    slots = np.array(movable)
    moves = np.concatenate([_moves(len(slots), len(slots)), _reversals(len(slots))])
    while True:
        tried = routes.repeat(len(moves), axis=0)
        tried[:, slots] = routes[0, slots][moves]
        places = tried[:, slots].argsort(axis=1)
        for chain in chains:
            is_whole = (np.diff(places[:, np.searchsorted(slots, chain)]) == 1).all(axis=1)
            tried, places = tried[is_whole], places[is_whole]
        lengths = costs[tried[:, :-1], tried[:, 1:]].sum(axis=1)
        if lengths.min() >= lengths[0] * (1 - 1e-12):
            return [int(axis) for axis in routes[0]]
        routes = tried[[lengths.argmin()]]


def _reversals(size: int) -> Ints:
    places = list(range(size))
    return np.array(
        [places[:i] + places[i : j + 1][::-1] + places[j + 1 :] for i, j in combinations(places, 2)]
    )


def _fewest_crossings(counts: Floats, left: Stack, right: Stack) -> float:
    """An estimate for two axes on their own."""
    rows, columns = left.order, right.order
    for _ in range(2):
        columns = right.sorted_by(barycenters(counts.T, rows))
        rows = left.sorted_by(barycenters(counts, columns))
    return crossings(counts[rows][:, columns])
