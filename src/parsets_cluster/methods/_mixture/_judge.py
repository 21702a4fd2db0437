"""The verdict on any labelling of a table, whichever method made it."""

import numpy as np

from ...measures._silhouette import resample
from ...table._table import Table
from ...utilities._arrays import Ints
from ...utilities._progress import Progress, no_progress
from ...utilities._threads import one_thread
from .._method import Job
from .._verdict import Verdict
from ._design import Design
from ._em import iterate
from ._evidence import entropy, evidence
from ._sweep import sweep_of, terms_of

#: The relative entropy from which papers on latent classes call them well separated.
DISTINCT_ENTROPY = 0.8
_JUDGED_PATTERNS = 2_000
_STEPS = 5


@one_thread()
def judge(job: Job, table: Table, labels: Ints, progress: Progress = no_progress) -> Verdict:
    """The verdict on the labels of `table`, which has the rows of the job's table."""
    assigned = labels >= 0
    if not assigned.any() or labels.max() == labels[assigned].min():
        return "none"
    sweep = sweep_of(job, progress)
    if not sweep.has_pattern:
        return "none"
    if not sweep.is_clear:
        return "continuum"
    patterns, sample = resample(table if assigned.all() else table.take(assigned), _JUDGED_PATTERNS)
    return (
        "distinct"
        if _are_separated(Design(sample, terms_of(job)), labels[assigned][patterns])
        else "overlapping"
    )


def _are_separated(design: Design, labels: Ints) -> bool:
    """Whether a mixture that starts from the labels keeps them, and is sure of them."""
    start = (labels == np.unique(labels)[:, None]).astype(np.float32)[None]
    shapes = ("diagonal", "tied", "full") if design.terms.n_correlated else ("diagonal",)
    found = [iterate(design, start, shape, _STEPS, lambda: None) for shape in shapes]
    runs = max(found, key=lambda one: float(evidence(design, one)[0]))
    total = design.table.total
    kept = float((runs.memberships * start).sum(axis=(0, 1)) @ design.table.counts) / total
    doubt = entropy(design, runs) / total / np.log(max(start.shape[1], 2))
    return bool(min(kept, 1 - doubt) >= DISTINCT_ENTROPY)
