"""The method for a user who names none: a mixture, with columns that would outvote the rest toned down."""

from dataclasses import replace

import numpy as np

from .._arrays import Floats
from .._memo import Memo
from .._messages import counted
from . import _count
from ._method import Fit, Job, Method
from ._mixture import MIXTURE, sweep_of
from ._prototypes import KMODES, KPROTOTYPES

#: A column is faint if the clusters tell less about it than this share of what they tell about the best.
_FAINT = 0.2
#: Fewer columns than this cannot outvote the rest.
_CROWD = 10


def _faint_columns(job: Job) -> list[int]:
    """Many columns that each say little, if together they say much.

    A mixture counts every column as independent evidence. A slight trend shared by dozens of columns, such
    as a respondent's habit of agreeing, then outweighs a sharp division in a few.
    """
    if len(job.table.columns) - len(job.table.exact) <= _CROWD:
        return []
    sweep = sweep_of(job, _count.stage(job.progress, 0, 0.3))
    told = sweep.information
    faint = [position for position, nats in told.items() if nats < _FAINT * max(told.values())]
    loud = sum(told[position] for position in faint) > _FAINT * sum(told.values())
    return faint if sweep.is_clear and loud and len(faint) >= _CROWD else []


def _with_priorities(job: Job, priorities: Floats) -> Job:
    memo = job.memo.get(("priorities", priorities.tobytes()), lambda: Memo(16))
    return replace(job, table=replace(job.table, priorities=priorities), memo=memo)


def _fit(job: Job) -> Fit:
    table, given = job.table, dict(job.parameters.priorities or {})
    notices = []
    if not given and (faint := _faint_columns(job)):
        job = _with_priorities(job, np.where(np.isin(np.arange(len(table.columns)), faint), 0.5, 1.0))
        notices.append(f"Halved the priority of {counted(len(faint), 'column')} that each say little.")
    fit = MIXTURE.fit(replace(job, progress=_count.stage(job.progress, 0.3, 1)))
    wanted = job.parameters.n_clusters
    if wanted is not None and len(fit.centers) < min(wanted, len(table)):
        # A mixture may leave a cluster empty, which these never do.
        plain = replace(job.parameters, init=None)
        fit = (KPROTOTYPES if table.exact else KMODES).fit(replace(job, parameters=plain))
    if job.table is table:
        return fit
    chosen = {name: p for name, p in zip(table.names, job.table.priorities.tolist(), strict=True) if p != 1}
    return replace(fit, used={**fit.used, "priorities": chosen}, notices=(*fit.notices, *notices))


AUTO = Method(
    "Automatic",
    "Chooses the method and its settings from the table.",
    (_count.N_CLUSTERS,),
    _fit,
    needs_numbers=lambda parameters: True,
)
