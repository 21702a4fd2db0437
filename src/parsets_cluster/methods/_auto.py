"""The method for a user who names none: a mixture, with columns that would outvote the rest toned down."""

from dataclasses import replace

import numpy as np

from ..table._table import Table
from ..utilities._arrays import Floats
from ..utilities._memo import Memo
from ..utilities._messages import counted, listing
from ..utilities._progress import stage
from . import _count
from ._method import Fit, Job, Method
from ._mixture import MIXTURE, sweep_of
from ._prototypes import KMODES, KPROTOTYPES

#: A column is faint if the clusters tell less about it than this share of what they tell about the best.
_FAINT = 0.2
#: Faint columns outvote the rest if there are this many, and they hold this share of all that is told.
_CROWD, _LOUD = 10, 0.3
_TWIN_PATTERNS = 5_000


def _faint_columns(job: Job) -> list[int]:
    """Many columns that each say little, if together they say much.

    A mixture counts every column as independent evidence. A slight trend shared by dozens of columns, such
    as a respondent's habit of agreeing, then outweighs a sharp division in a few.
    """
    if len(job.table.columns) - len(job.table.exact) <= _CROWD:
        return []
    sweep = sweep_of(job, stage(job.progress, 0.2, 0.4))
    told = sweep.information
    bar = _FAINT * max(told.values(), default=0)
    # What numbers have in common is already taken up by their covariances.
    faint = [position for position, nats in told.items() if nats < bar and position not in job.table.exact]
    loud = sum(told[position] for position in faint) > _LOUD * sum(told.values())
    return faint if sweep.is_clear and loud and len(faint) >= _CROWD else []


def _twin_columns(table: Table) -> list[list[int]]:
    """Groups of columns that are one column under other names, as a code and its label are."""
    sample = table.sample(_TWIN_PATTERNS)
    groups: dict[bytes, list[int]] = {}
    for position, codes in enumerate(sample.codes):
        _, firsts, found = np.unique(
            sample.exact.get(position, codes), return_index=True, return_inverse=True
        )
        # Two-valued columns, or columns of few rows a value, often agree without being the same thing.
        if 2 < len(firsts) <= len(sample) / 2:
            groups.setdefault(firsts[found].tobytes(), []).append(position)
    return [group for group in groups.values() if len(group) > 1]


def _with_priorities(job: Job, priorities: Floats) -> Job:
    memo = job.memo.get(("priorities", priorities.tobytes()), lambda: Memo(16))
    return replace(job, table=replace(job.table, priorities=priorities), memo=memo)


def _balanced(job: Job) -> tuple[Job, list[str]]:
    """The job with priorities chosen for it, and a notice for each choice."""
    notices = []
    names, priorities = job.table.names, job.table.priorities.copy()
    twins = job.memo.get("twins", lambda: _twin_columns(job.table))
    if 0 < sum(map(len, twins)) < len(names) / 2:
        for group in twins:
            priorities[group] /= len(group)
        shared = _with_priorities(job, priorities)
        # If nothing else has clusters, the twins' agreement is all the structure there is.
        if sweep_of(shared, stage(job.progress, 0, 0.2)).is_clear:
            job = shared
            pairs = listing((" = ".join(str(names[position]) for position in group) for group in twins), 2)
            notices.append(f"Shared one priority among columns that say the same: {pairs}.")
    if faint := _faint_columns(job):
        priorities = job.table.priorities.copy()
        priorities[faint] /= 2
        job = _with_priorities(job, priorities)
        notices.append(f"Halved the priority of {counted(len(faint), 'column')} that each say little.")
    return job, notices


def _fit(job: Job) -> Fit:
    table = job.table
    job, notices = (job, []) if job.parameters.priorities else _balanced(job)
    fit = MIXTURE.fit(replace(job, progress=stage(job.progress, 0.4, 1)))
    wanted = job.parameters.n_clusters
    if wanted is not None and len(fit.centers) < min(wanted, len(table)):
        # A mixture may leave a cluster empty, which these never do.
        plain = replace(job.parameters, own={})
        fit = (KPROTOTYPES if table.exact else KMODES).fit(replace(job, parameters=plain))
    if job.table is table:
        return fit
    fit = replace(fit, job=job)
    changed = np.flatnonzero(job.table.priorities != table.priorities)
    chosen = {table.names[position]: float(job.table.priorities[position]) for position in changed}
    return replace(fit, used={**fit.used, "priorities": chosen}, notices=(*fit.notices, *notices))


AUTO = Method(
    "Automatic",
    "Chooses the method and its settings from the table.",
    (_count.N_CLUSTERS,),
    _fit,
    needs_numbers=lambda parameters: True,
)
