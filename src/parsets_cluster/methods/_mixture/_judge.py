"""The verdict on any labelling of a table, whichever method made it."""

from collections.abc import Callable

import numpy as np

from ...measures._silhouette import resample
from ...table._table import Table
from ...utilities._arrays import Floats, Ints
from ...utilities._progress import Progress, no_progress
from ...utilities._threads import one_thread
from .._method import Job
from .._verdict import Verdict
from ._balance import balanced
from ._design import Design, Singles
from ._em import Shape, iterate, log_densities
from ._evidence import entropy, evidence
from ._sweep import MISFIT, Sweep, sweep_of

#: The relative entropy from which papers on latent classes call them well separated.
DISTINCT_ENTROPY = 0.8
#: A row is near a boundary if its margin is under a third of its cluster's median. Where the rows are spread
#: evenly that is a sixth of them. Clusters are slices from the first share if they lie in a line, and from
#: the second if they leave much unexplained.
_NEAR, _CROWDED_IN_LINE, _CROWDED = 1 / 3, 0.1, 0.15
#: Clusters lie in a line, plane or space if so many dimensions hold this share of their differences.
_MOST_DIMENSIONS, _HELD = 3, 0.85
_JUDGED_PATTERNS = 2_000
_STEPS = 5


@one_thread()
def judge(job: Job, table: Table, labels: Ints, progress: Progress = no_progress) -> Verdict:
    """The verdict on the labels of `table`, which has the rows of the job's table."""
    assigned = labels >= 0
    if not assigned.any() or labels.max() == labels[assigned].min():
        return "none"
    sweep = sweep_of(job if job.parameters.priorities else balanced(job, progress)[0], progress)
    patterns, sample = resample(table if assigned.all() else table.take(assigned), _JUDGED_PATTERNS)
    return verdict_of(
        sweep, lambda: _certainty(Design(sample, sweep.search.design.terms), labels[assigned][patterns])
    )


def verdict_of(sweep: Sweep, certainty: Callable[[], float]) -> Verdict:
    """The verdict on two or more clusters, from the table's sweep and their relative entropy."""
    if not sweep.has_pattern:
        return "none"
    if _is_continuum(sweep):
        return "continuum"
    return "distinct" if certainty() >= DISTINCT_ENTROPY else "overlapping"


def _is_continuum(sweep: Sweep) -> bool:
    """Whether the rows do not thin out between the clusters, and classes are not what explains them."""
    if sweep.peak == 1:
        # One cloud of correlated numbers has the most evidence.
        return True
    design, count = sweep.search.design, sweep.n_clusters
    step = sweep.steps[count - 1]
    scores = log_densities(design, step.estimate, step.shape)[0]
    crowding = _share_near_boundaries(scores, design.table.counts)
    if crowding < _CROWDED_IN_LINE:
        return False
    is_flat = _dimensions(scores, step.on(design).memberships[0] * design.counts) <= min(
        (count - 1) / 2, _MOST_DIMENSIONS
    )
    return is_flat or (crowding >= _CROWDED and sweep.dispersion >= MISFIT)


def _share_near_boundaries(scores: Singles, counts: Floats) -> float:
    labels, ranked = scores.argmax(axis=0), np.sort(scores, axis=0)
    margins, near = ranked[-1] - ranked[-2], 0.0
    for label in np.unique(labels):
        own = np.flatnonzero(labels == label)
        own = own[np.argsort(margins[own])]
        running = np.cumsum(counts[own])
        median = margins[own[np.searchsorted(running, running[-1] / 2)]]
        near += counts[own][margins[own] < _NEAR * median].sum()
    return float(near / counts.sum())


def _dimensions(scores: Singles, weights: Singles) -> int:
    """How many dimensions the clusters lie in, by classical scaling of the divergences between them."""
    likeness = (weights / weights.sum(axis=1, keepdims=True)).astype(np.float64) @ scores.T
    likeness += likeness.T
    likeness -= likeness.mean(axis=0)
    likeness -= likeness.mean(axis=1, keepdims=True)
    held = np.cumsum(np.linalg.eigvalsh(likeness)[::-1].clip(min=0))
    return int(np.searchsorted(held, _HELD * held[-1])) + 1


def _certainty(design: Design, labels: Ints) -> float:
    """The relative entropy of a mixture that starts from the labels, or the share of them that it keeps."""
    start = (labels == np.unique(labels)[:, None]).astype(np.float32)[None]
    shapes: tuple[Shape, ...] = ("diagonal", "tied", "full") if design.terms.n_correlated else ("diagonal",)
    found = [iterate(design, start, shape, _STEPS, lambda: None) for shape in shapes]
    runs = max(found, key=lambda one: float(evidence(design, one)[0]))
    total = design.table.total
    kept = float((runs.memberships * start).sum(axis=(0, 1)) @ design.table.counts) / total
    return min(kept, 1 - entropy(design, runs) / total / float(np.log(max(start.shape[1], 2))))
