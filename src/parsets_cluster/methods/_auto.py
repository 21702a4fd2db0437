"""The method for a user who names none: a mixture, in which columns that repeat each other count once."""

from dataclasses import replace

import numpy as np

from ..utilities._progress import Progress, stage
from . import _count
from ._method import Fit, Job, Method
from ._mixture import MIXTURE, STEPWISE, balanced, without_filter_questions
from ._prototypes import KMODES, KPROTOTYPES


def _weighed(job: Job, progress: Progress) -> tuple[Job, list[str]]:
    """The job with the priorities that are chosen for it, and a notice for each choice."""
    job, repeats = balanced(job, stage(progress, 0, 0.6))
    job, filters = without_filter_questions(job, stage(progress, 0.6, 1))
    return job, [*filters, *repeats]


def _fit(job: Job) -> Fit:
    table, progress, wanted = job.table, job.progress, job.parameters.n_clusters
    job, notices = (job, []) if job.parameters.priorities else _weighed(job, stage(progress, 0, 0.6))
    stepwise = replace(job.parameters, own={"init": STEPWISE})
    fit = MIXTURE.fit(replace(job, parameters=stepwise, progress=stage(progress, 0.6, 1)))
    if wanted is not None and len(fit.centers) < min(wanted, len(table)):
        # A mixture may leave a cluster empty, which these never do.
        plain = replace(job.parameters, own={})
        fit = (KPROTOTYPES if table.exact else KMODES).fit(replace(job, parameters=plain))
    if job.table is table:
        return fit
    changed = np.flatnonzero(job.table.priorities != table.priorities)
    chosen = {table.names[position]: float(job.table.priorities[position]) for position in changed}
    job = replace(job, parameters=replace(job.parameters, priorities=chosen))
    return replace(fit, job=job, used={**fit.used, "priorities": chosen}, notices=(*fit.notices, *notices))


AUTO = Method(
    "Automatic",
    "Chooses the method and its settings from the table.",
    (_count.N_CLUSTERS,),
    _fit,
    needs_numbers=lambda parameters: True,
)
