"""Filter questions, whose answers decide who is asked other questions.

A gap is no evidence, but "Not employed", an income of 0 and an age under 16 all say who was led past the
questions on work. Together they can make clusters that only part those who were asked from the rest.
"""

import numpy as np
import pandas as pd

from ...table._gaps import MUCH_EXPLAINED, Gaps
from ...table._table import Table
from ...utilities._arrays import Floats, Ints, ratio, tally
from ...utilities._messages import listing
from ...utilities._progress import Progress, stage
from .._method import Job
from ._balance import without_say
from ._sweep import Sweep, sweep_of

#: A filter question's answers explain this share of the variance in whether another question is blank.
#: Where only one column has gaps, there is no block of questions to bear that out, so it must explain more.
_DECIDES, _DECIDES_ALONE = 0.75, 0.95
#: Beside such a question, a column that explains this share echoes it.
_ECHOES = 0.5
#: It leads past, and lets through, at least this share of the rows.
_FEWEST_ROUTED = 0.05
#: Only so many questions are tried as follow-ups: those whose gaps go most with the number of gaps.
_MOST_FOLLOW_UPS = 30
#: With fewer rows than this for each category, a column would explain anything.
_ROWS_A_CATEGORY = 10
_JUDGED_PATTERNS = 2_000
#: So many columns must be left beside the filter questions, and at least twice as many as those.
_FEWEST_OTHERS = 3


def without_filter_questions(job: Job, progress: Progress) -> tuple[Job, list[str]]:
    """The job in which filter questions have no say if they would make the clusters, and a notice of that."""
    if not job.table.ignores_missing:
        return job, []
    if not (filters := job.memo.get("filter questions", lambda: _leading_filters(job, progress))):
        return job, []
    names = listing((job.table.names[position] for position in filters), 4)
    notice = (
        f"Gave no say to columns that decide which others are blank: {names}. With them, the clusters part "
        "those who were asked from the rest; priorities= changes that."
    )
    return without_say(job, filters), [notice]


def _leading_filters(job: Job, progress: Progress) -> list[int]:
    """The filter questions, and if need be their echoes, if the clusters follow the gaps only with them."""
    sweep = sweep_of(job, stage(progress, 0, 0.4))
    if not _follows_gaps(sweep):
        return []
    terms, table = sweep.search.design.terms, sweep.search.design.table.sample(_JUDGED_PATTERNS)
    with_say = sorted({one.position for one in terms.categories} | {one.position for one in terms.scales})
    follow_ups = _follow_ups(Gaps.of(table))
    shares = {position: _decided(table, position, follow_ups).max(initial=0) for position in with_say}
    for least, start in ((_DECIDES if len(follow_ups) > 1 else _DECIDES_ALONE, 0.4), (_ECHOES, 0.7)):
        filters = [position for position, share in shares.items() if share >= least]
        if not filters or len(with_say) - len(filters) < max(_FEWEST_OTHERS, 2 * len(filters)):
            break
        if not _follows_gaps(sweep_of(without_say(job, filters), stage(progress, start, start + 0.3))):
            return filters
    return []


def _follows_gaps(sweep: Sweep) -> bool:
    """Whether the clusters that the sweep chooses explain much of a row's number of gaps."""
    design = sweep.search.design
    labels = sweep.steps[sweep.n_clusters - 1].on(design).memberships[0].argmax(axis=0)
    return Gaps.of(design.table).explained_in_number(labels) > MUCH_EXPLAINED


def _follow_ups(gaps: Gaps) -> Floats:
    """Shape (follow-ups, patterns): 1 where it is blank. A question with the gaps of another comes last."""
    blank = gaps.blank[gaps.blank @ gaps.counts >= _FEWEST_ROUTED * gaps.counts.sum()]
    numbers = gaps.worth @ gaps.blank
    covariances = blank @ (gaps.counts * (numbers - np.average(numbers, weights=gaps.counts)))
    repeats = pd.Index([row.tobytes() for row in blank]).duplicated()
    return np.asarray(blank[np.lexsort((-covariances, repeats))[:_MOST_FOLLOW_UPS]], dtype=np.float64)


def _decided(table: Table, position: int, follow_ups: Floats) -> Floats:
    """For each follow-up, the share of its gaps' variance that a column explains in the rows that have it."""
    answered = table.present(position)
    counts, blank = table.counts[answered], follow_ups[:, answered]
    n_blank = blank @ counts
    blank = blank[np.minimum(n_blank, counts.sum() - n_blank) >= _FEWEST_ROUTED * table.total]
    if not len(blank):
        return np.zeros(0)
    off = blank - np.average(blank, axis=1, weights=counts)[:, None]
    if table.columns[position].bins is None:
        between = _between_categories(table.codes[position, answered], off, counts)
    else:
        between = _between_sides(table.numbers(position)[answered], off, counts)
    return np.asarray(between / (np.square(off) @ counts))


def _between_categories(codes: Ints, off: Floats, counts: Floats) -> Floats:
    """The sum of squares of each row of `off` that lies between the categories."""
    sizes = tally(codes, int(codes.max()) + 1, counts)
    if np.count_nonzero(sizes) * _ROWS_A_CATEGORY > counts.sum():
        return np.zeros(len(off))
    sums = np.array([tally(codes, len(sizes), row * counts) for row in off])
    return np.asarray(np.square(sums) @ ratio(np.ones(len(sizes)), sizes))


def _between_sides(numbers: Floats, off: Floats, counts: Floats) -> Floats:
    """The sum of squares of each row of `off` that lies between the two sides of its best threshold."""
    order = np.argsort(numbers, kind="stable")
    cuts = np.flatnonzero(np.diff(numbers[order]) > 0)
    below, sums = np.cumsum(counts[order])[cuts], np.cumsum((off * counts)[:, order], axis=1)[:, cuts]
    return np.asarray((np.square(sums) * (1 / below + 1 / (counts.sum() - below))).max(axis=1, initial=0))
