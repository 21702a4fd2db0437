"""Running a method so that a question of several choices weighs as one question."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np

from ..methods._answered import fit_answered
from ..methods._method import Fit, Job
from ..table._dataset import Dataset
from ..table._guesses import some_columns
from ..utilities._arrays import Floats
from ..utilities._memo import Memo
from ._parameters import Parameters

#: Latent classes can be told apart only by this many questions (Kruskal, 1977).
_FEWEST_QUESTIONS = 3


def with_options(dataset: Dataset, parameters: Parameters, names: Sequence[Hashable]) -> list[Hashable]:
    """The columns, with a tick box for each option in place of a question of several choices.

    A primary column stays whole, since each of its cells seeds a cluster.
    """
    found: list[Hashable] = []
    for name in names:
        options = [] if name in parameters.primaries else dataset.options_of(name)
        found += [option.name for option in options] if options else [name]
    return list(dict.fromkeys(found))


def priorities_of(dataset: Dataset, parameters: Parameters, names: Sequence[Hashable]) -> Floats:
    """The options of a question share its priority, unless they are given their own."""
    given = parameters.priorities or {}

    def default(name: Hashable) -> float:
        option = dataset.coded(name).column.option
        return given.get(option.question, 1.0) / option.n_options if option else 1.0

    return np.array([given.get(name) or default(name) for name in names])


def fit_questions(fit_rows: Callable[[Job], Fit], job: Job, is_mixture: bool) -> Fit:
    """Run a method on the rows that have enough answers.

    A mixture finds its clusters in how questions go together, which a question cannot do with itself. So if
    the other questions are too few, or show no clusters, each option counts as a question.
    """
    table, given = job.table, dict(job.parameters.priorities or {})
    options = {
        position: column.option
        for position, column in enumerate(table.columns)
        if column.option and column.name not in given and column.source not in given
    }
    if not options or not is_mixture:
        return fit_answered(fit_rows, job)
    chosen = {option.question: 1.0 for option in options.values()}
    others = sum(column.option is None and column.missing_code > 1 for column in table.columns)
    fit = fit_answered(fit_rows, job) if others >= _FEWEST_QUESTIONS else None
    if fit is None or (job.parameters.n_clusters != 1 and (len(fit.centers) == 1 or fit.verdict == "none")):
        priorities = table.priorities.copy()
        priorities[list(options)] = 1
        memo = job.memo.get("whole options", lambda: Memo(48))
        fit = fit_answered(fit_rows, replace(job, table=replace(table, priorities=priorities), memo=memo))
        chosen = {option.question: float(option.n_options) for option in options.values()}
        notice = (
            f"Each option of {some_columns(chosen)} weighs as much as a question, since the other columns "
            "make no clusters by themselves; priorities= changes that."
        )
        fit = replace(fit, notices=(*fit.notices, notice))
    return replace(fit, used={**fit.used, "priorities": given | chosen | fit.used.get("priorities", {})})
