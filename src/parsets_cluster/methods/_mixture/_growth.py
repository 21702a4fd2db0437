"""From the best mixture of k clusters to a good one of k + 1, or of k - 1."""

from collections.abc import Callable

import numpy as np

from ._design import Singles
from ._em import Runs, log_densities, maximize
from ._search import Candidate, Search, leaders
from ._seeding import halves, seeds

_SPLIT_STEPS = 3
_TRIAL_STEPS, _FINAL_STEPS = 5, 15
#: The splits that gain most are tried, and so many fresh starts, which undo the mistakes of earlier steps.
_SPLITS, _FRESH = 2, 2
#: Up to this many clusters, every shape has a search of its own. Beyond, another shape is followed up only if
#: it comes this close, in nats a row.
_ALL_SHAPES_UP_TO, _CLOSE = 3, 0.2
#: A small, distinct group hides among the rows that are explained worst: this share, or this many.
_WORST_SHARE, _FEWEST_WORST = 0.01, 10


def single(search: Search, tick: Callable[[], None]) -> list[Candidate]:
    """One cluster of each shape, the first with independent columns."""
    start = np.ones((1, 1, len(search.design.table)), dtype=np.float32)
    return [search.candidates(start, shape, 1, tick)[0] for shape in search.shapes]


def grown(search: Search, fewer: Runs, tick: Callable[[], None], is_quick: bool = False) -> Candidate:
    """The best mixture found with one cluster more. A quick search keeps the shape and tries fewer starts."""
    design, random = search.design, np.random.default_rng(search.seed)
    memberships = fewer.memberships[0]
    scores = log_densities(design, maximize(design, fewer.memberships, fewer.shape), fewer.shape)[0]
    splits = _splits(search, fewer, scores, 1 if is_quick else _SPLITS, random)
    starts = np.array([*splits, _with_worst_apart(memberships, scores.max(axis=0), design.counts)])
    if not is_quick:
        fresh = seeds(search.points, design.counts, len(memberships) + 1, _FRESH, random)
        starts = np.concatenate([starts, fresh])
    is_small = len(memberships) < _ALL_SHAPES_UP_TO and not is_quick
    found = []
    for shape in search.shapes if is_small else (fewer.shape,):
        leader = leaders(search.candidates(starts, shape, _TRIAL_STEPS, tick))[0]
        found += search.candidates(
            leader.runs.memberships, shape, _TRIAL_STEPS if is_quick else _FINAL_STEPS, tick
        )
    best = leaders(found)[0]
    return best if is_small or is_quick else _in_best_shape(search, best, tick)


def shrunk(search: Search, more: Runs, tick: Callable[[], None]) -> Candidate:
    """The mixture without the cluster that the others replace best."""
    memberships = more.memberships[0]
    spare = (-np.log1p(-memberships.clip(max=1 - 1e-6)) @ search.design.counts).argmin()
    start = np.delete(memberships, spare, axis=0)
    return search.candidates((start / start.sum(axis=0))[None], more.shape, _FINAL_STEPS, tick)[0]


def _in_best_shape(search: Search, found: Candidate, tick: Callable[[], None]) -> Candidate:
    """The same clusters in whichever shape has the most evidence."""
    rivals = [found]
    for shape in search.shapes:
        if shape != found.runs.shape:
            trial = search.candidates(found.runs.memberships, shape, 1, tick)[0]
            if trial.evidence > found.evidence - _CLOSE * search.design.table.total:
                rivals += search.candidates(trial.runs.memberships, shape, _FINAL_STEPS, tick)
    return leaders(rivals)[0]


def _splits(
    search: Search, fewer: Runs, scores: Singles, size: int, random: np.random.Generator
) -> list[Singles]:
    """Split every cluster on its own, and return the memberships with each of the best splits made."""
    design, whole, shape = search.design, fewer.memberships[0], fewer.shape
    part = halves(search.points, design.counts, whole, random)
    for _ in range(_SPLIT_STEPS):
        both = np.concatenate([whole * part, whole * (1 - part)])[None]
        first, second = np.split(log_densities(design, maximize(design, both, shape), shape)[0], 2)
        part = 1 / (1 + np.exp((second - first).clip(-20, 20)))
    split_scores = np.maximum(first, second) - np.log(np.maximum(part, 1 - part))
    copies = []
    for cluster in np.argsort(-(whole * (split_scores - scores)) @ design.counts, kind="stable")[:size]:
        copy = np.concatenate([whole, [whole[cluster] * part[cluster]]])
        copy[cluster] -= copy[-1]
        copies.append(copy)
    return copies


def _with_worst_apart(memberships: Singles, scores: Singles, counts: Singles) -> Singles:
    order = np.argsort(scores)
    running = np.cumsum(counts[order])
    worst = np.zeros_like(scores)
    worst[order[: np.searchsorted(running, max(_WORST_SHARE * running[-1], _FEWEST_WORST)) + 1]] = 1
    return np.concatenate([memberships * (1 - worst), [worst]])
