"""A beam search for each cluster's rule: the highest F1, less a cost for what makes a rule hard to read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...table._table import Table
from ...utilities._arrays import Bools, Floats, Ints, tally
from ._clause import Clause, Rule, clause_of, round_bound
from ._extend import Extender
from ._levels import Levels, levels_of

MOST_CLAUSES = 3
#: In F1: what a second or third condition must gain. One that repeats another gains less than this.
_COST_OF_CLAUSE = 0.018
_BEAM = 3
#: With more clusters than this, only the best rule of each length is extended.
_MANY_CLUSTERS = 16
_EXCHANGES = 2
_RULES_AT_ONCE = 64
#: For a broad first condition, recall weighs this many times as much as precision.
_BREADTH = 9
#: A round threshold may add this share to a rule's errors.
_SLACK = 0.02


class _Step(NamedTuple):
    """A condition during the search."""

    place: int
    taken: tuple[int, ...]
    cost: float


_Draft = tuple[_Step, ...]


@dataclass
class _Search:
    """The drafts tried for one cluster."""

    inside: Bools
    size: float
    merits: dict[_Draft, float] = field(default_factory=dict)
    extended: set[_Draft] = field(default_factory=set)
    #: A first condition that keeps most of the cluster, for others to narrow. F1 alone may pass it over.
    broad: _Draft = ()

    def add(self, draft: _Draft, f1: float) -> None:
        cost = sum(step.cost for step in draft) + _COST_OF_CLAUSE * max(len(draft) - 1, 0)
        self.merits[tuple(sorted(draft))] = round(f1 - cost - 1e-5 * len(draft), 9)

    def best(self, count: int, length: int | None = None) -> list[_Draft]:
        """The best drafts, of one length if it is given, each on other columns."""
        found: dict[tuple[int, ...], _Draft] = {}
        for draft in sorted(self.merits, key=self.merits.__getitem__, reverse=True):
            if length in (None, len(draft)):
                found.setdefault(tuple(step.place for step in draft), draft)
        return list(found.values())[:count]

    def to_extend(self, turn: int, beam: int) -> list[_Draft]:
        """First ever longer drafts; then the best ones, each with a condition taken out to be exchanged."""
        if turn < MOST_CLAUSES:
            drafts = [*self.best(beam, turn), *[self.broad] * (turn == 1)]
        else:
            leaders = [draft for length in range(2, MOST_CLAUSES + 1) for draft in self.best(1, length)]
            drafts = [part for draft in leaders for part in combinations(draft, len(draft) - 1)]
        drafts = [draft for draft in dict.fromkeys(drafts) if draft not in self.extended]
        self.extended.update(drafts)
        return drafts


def find_rules(table: Table, labels: Ints, n_clusters: int) -> list[Rule]:
    """The rule of each cluster, given each pattern's label. It is empty where no condition helps."""
    levels = list(levels_of(table, labels)) if n_clusters else []
    if not levels:
        return [()] * n_clusters
    sizes = tally(labels + 1, n_clusters + 1, table.counts)[1:]
    searches = [_Search(labels == label, float(size)) for label, size in enumerate(sizes)]
    for search in searches:
        search.add((), 2 * search.size / (search.size + table.total))
    extender, beam = Extender(table, levels), _BEAM if n_clusters <= _MANY_CLUSTERS else 1
    _start_broadly(extender, searches)
    for turn in range(MOST_CLAUSES + _EXCHANGES):
        work = [(one, draft) for one in searches if one.size for draft in one.to_extend(turn, beam)]
        for start in range(0, len(work), _RULES_AT_ONCE):
            _extend(table, levels, extender, work[start : start + _RULES_AT_ONCE])
    return [_finished(table, levels, search) for search in searches]


def _start_broadly(extender: Extender, searches: Sequence[_Search]) -> None:
    for start in range(0, len(searches), _RULES_AT_ONCE):
        some = [one for one in searches[start : start + _RULES_AT_ONCE] if one.size]
        if not some:
            continue
        inside, sizes = np.array([one.inside for one in some]), np.array([one.size for one in some])
        scores, costs, taken = extender.best(np.ones_like(inside), inside, sizes, _BREADTH)
        for row, place in enumerate(np.round(scores - costs, 9).argmax(axis=1).tolist()):
            some[row].broad = (_Step(place, taken(row, place), round(float(costs[row, place]), 9)),)


def _extend(
    table: Table, levels: Sequence[Levels], extender: Extender, work: Sequence[tuple[_Search, _Draft]]
) -> None:
    positions = np.array([one.position for one in levels])
    meeting = np.ones((len(work), len(table)), dtype=bool)
    is_used = np.zeros((len(work), len(levels)), dtype=bool)
    for row, (_, draft) in enumerate(work):
        for step in draft:
            meeting[row] &= levels[step.place].holds(step.taken)
            is_used[row] |= positions == positions[step.place]
    inside, sizes = np.array([one.inside for one, _ in work]), np.array([one.size for one, _ in work])
    scores, costs, taken = extender.best(meeting, inside, sizes)
    ranked = np.argsort(np.where(is_used, np.inf, np.round(costs - scores, 9)), axis=1, kind="stable")
    for row, (search, draft) in enumerate(work):
        search.add(draft, _f1(meeting[row], search, table.counts))
        for place in ranked[row, :_BEAM].tolist():
            if not is_used[row, place]:
                step = _Step(place, taken(row, place), round(float(costs[row, place]), 9))
                search.add((*draft, step), float(scores[row, place]))


def _f1(meeting: Bools, search: _Search, counts: Floats) -> float:
    return float(2 * (counts @ (meeting & search.inside)) / (counts @ meeting + search.size))


def _finished(table: Table, levels: Sequence[Levels], search: _Search) -> Rule:
    """The best draft in the table's own terms, with its thresholds set on the exact numbers."""
    (draft,) = search.best(1)
    meets = [levels[step.place].holds(step.taken) for step in draft]
    clauses = []
    for at, step in enumerate(draft):
        own = levels[step.place]
        if own.of_category is None:
            others = np.logical_and.reduce([np.ones(len(table), dtype=bool), *meets[:at], *meets[at + 1 :]])
            clauses.append(_exact_range(table, own, step.taken, others, search))
            meets[at] = clauses[-1].holds(table)
        else:
            codes = np.flatnonzero(np.isin(own.of_category, step.taken)).tolist()
            clauses.append(clause_of(own.position, table.columns[own.position], codes))
    alone = [round(_f1(one, search, table.counts), 9) for one in meets]
    return tuple(clauses[at] for at in sorted(range(len(clauses)), key=lambda at: -alone[at]))


def _exact_range(
    table: Table, levels: Levels, taken: tuple[int, ...], others: Bools, search: _Search
) -> Clause:
    numbers, unit = table.exact[levels.position], table.columns[levels.position].unit
    assert unit is not None
    held = numbers[levels.holds(taken)]
    ends = {
        1: float(held.min()) if taken[0] else None,
        -1: float(held.max()) if taken[-1] < levels.size - 1 else None,
    }
    for sign in (1, -1):
        far = ends[-sign]
        rows = others & (sign * numbers <= (np.inf if far is None else sign * far))
        if ends[sign] is not None and rows.any():
            span = _best_threshold(sign * numbers[rows], table.counts[rows], search.inside[rows], search.size)
            ends[sign] = span and round_bound(sign * span[0], sign * span[1], unit)
    return Clause(levels.position, (), ends[1], ends[-1])


def _best_threshold(
    numbers: Floats, counts: Floats, inside: Bools, size: float
) -> tuple[float, float] | None:
    """Between which numbers a lower bound is nearly at its best; None if no bound is better than none."""
    values, places = np.unique(-numbers, return_inverse=True)
    hits, totals = (np.cumsum(tally(places, len(values), one)) for one in (counts * inside, counts))
    f1 = np.round(2 * hits / (totals + size), 9)
    best = int(f1.argmax())
    if best == len(values) - 1:
        return None
    worse = np.flatnonzero(f1 < f1[best] - _SLACK * (1 - f1[best]))
    first, beyond = worse[worse < best].max(initial=-1) + 1, worse[worse > best].min(initial=len(values) - 1)
    return -float(values[first]), -float(values[beyond])
