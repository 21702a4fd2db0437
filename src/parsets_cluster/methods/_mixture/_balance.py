"""Priorities under which columns that repeat each other count once.

A mixture takes its columns for independent evidence, so it would make clusters out of any repetition.
"""

from dataclasses import replace

import numpy as np

from ...utilities._arrays import Bools, Floats
from ...utilities._memo import Memo
from ...utilities._messages import listing
from ...utilities._progress import Progress, stage
from ...utilities._threads import one_thread
from .._method import Job
from ._derived import derived_columns
from ._residuals import Residuals
from ._sweep import Sweep, canonical_of, first_sweep
from ._terms import NO_PRIORITY

_DERIVED_PATTERNS = 1_500
#: Two columns are linked if their residual is this many standard errors above chance, and at least this
#: share of the largest.
_SIGNIFICANT, _STRONG = 5.0, 0.3
#: Blocks are tried if they hold the first share of all the residual dependence, and kept if, once the
#: clusters no longer follow them, they hold the second.
_SUSPECTED, _CONFIRMED = 0.55, 0.7
#: Blocks cannot mend a table whose other columns have more dispersion than this.
_NEARLY_FITS = 3.5
#: The share of the rows that may be in clusters where the blocks are weak.
_EXCEPTED = 0.2
#: A block weighs as the independent columns that it is worth, if each repeats this much of the others.
_REPEATED = 0.5
#: So many columns must be left outside the blocks to tell the clusters from them.
_FEWEST_OTHERS = 6
_MOST_COUNTS, _ROUNDS = 4, 3


@one_thread()
def balanced(job: Job, progress: Progress) -> tuple[Job, list[str]]:
    """The job with priorities chosen for it, and a notice for each choice."""
    names, notices = job.table.names, []
    if derived := job.memo.get("derived", lambda: _derived(job)):
        job = without_say(job, list(derived))
        pairs = listing(
            (f"{names[one]} (from {names[source]})" for one, source in sorted(derived.items())), 4
        )
        notices.append(f"Gave no say to columns that follow from another: {pairs}; priorities= changes that.")
    if blocks := job.memo.get("blocks", lambda: _blocks(job, progress)):
        job = _with_priorities(job, _shared(job.table.priorities, blocks))
        groups = "; ".join(listing((names[position] for position in block), 4) for block in blocks[:3])
        more = f"; and {len(blocks) - 3} more" if len(blocks) > 3 else ""
        notices.append(
            f"Lowered the priority of columns that go together within the clusters: {groups}{more}."
        )
    return job, notices


def without_say(job: Job, positions: list[int]) -> Job:
    """The job in which some columns take no part in the clusters."""
    priorities = job.table.priorities.copy()
    priorities[positions] = NO_PRIORITY
    return _with_priorities(job, priorities)


def _derived(job: Job) -> dict[int, int]:
    canonical = canonical_of(job)
    # The options of one question exclude each other or go together by design, and share a priority already.
    whole = [position for position in canonical.ranks if job.table.columns[position].option is None]
    return derived_columns(canonical.table.take(slice(_DERIVED_PATTERNS)), whole)


def _with_priorities(job: Job, priorities: Floats) -> Job:
    canonical = canonical_of(job)
    memo = job.memo.get(("priorities", priorities.tobytes()), lambda: Memo(48))
    memo.get("canonical", lambda: replace(canonical, table=replace(canonical.table, priorities=priorities)))
    return replace(job, table=replace(job.table, priorities=priorities), memo=memo)


def _shared(priorities: Floats, blocks: list[list[int]]) -> Floats:
    priorities = priorities.copy()
    for block in blocks:
        priorities[block] /= 1 + _REPEATED * (len(block) - 1)
    return priorities


def _blocks(job: Job, progress: Progress) -> list[list[int]]:
    """Groups of columns that depend on each other within the clusters, where the other columns do not."""
    plain = first_sweep(job, stage(progress, 0, 0.5))
    terms = plain.search.design.terms
    if plain.peak < 2 or len(terms.categories) + len(terms.scales) < _FEWEST_OTHERS + 2:
        return []
    options = [position for position, column in enumerate(job.table.columns) if column.option]
    _, blocks = _linked(plain.residuals(plain.peak), options)
    if plain.residuals(plain.peak).apart_from(blocks).dispersion > _NEARLY_FITS:
        return []
    share, blocks = _clearest(plain, options)
    for done in range(_ROUNDS):
        if share < _SUSPECTED:
            return []
        shared = _with_priorities(job, _shared(job.table.priorities, blocks))
        sweep = first_sweep(shared, stage(progress, 1 - 0.5 / (done + 1), 1 - 0.5 / (done + 2)))
        share, found = _clearest(sweep, options)
        if found == blocks or share < _CONFIRMED or done == _ROUNDS - 1:
            break
        blocks = found
    is_confirmed = sweep.peak < plain.peak and _linked(sweep.residuals(sweep.peak), options)[0] >= _CONFIRMED
    return blocks if is_confirmed and _are_everywhere(sweep, blocks) else []


def _are_everywhere(sweep: Sweep, blocks: list[list[int]]) -> bool:
    """Whether the blocks hold in nearly every cluster.

    Columns that part two merged clusters do in one only.
    """
    design = sweep.search.design
    runs = sweep.steps[sweep.n_clusters - 1].on(design)
    sizes, strengths = runs.memberships[0] @ design.table.counts, []
    for cluster, size in enumerate(sizes):
        own = Residuals.of(design, replace(runs, memberships=runs.memberships[:, [cluster]]))
        members = np.array([np.isin(own.positions, block) for block in blocks])
        inside = members.T @ members
        strengths.append(
            own.chi_squared[inside].sum() / design.table.total - own.freedom[inside].sum() / size
        )
    is_weak = np.array(strengths) < _STRONG * np.average(strengths, weights=sizes)
    return bool(sizes[is_weak].sum() <= _EXCEPTED * sizes.sum())


def _clearest(sweep: Sweep, options: list[int]) -> tuple[float, list[list[int]]]:
    """`_linked` at the number of clusters where the blocks stand out most.

    Too few clusters leave residuals everywhere, and too many take up those of a block.
    """
    counts = np.linspace(min(sweep.coarse_count, sweep.peak), sweep.peak, _MOST_COUNTS).round().astype(int)
    found = [_linked(sweep.residuals(count), options) for count in counts.tolist()]
    return max(found, key=lambda one: round(one[0], 1))


def _linked(residuals: Residuals, options: list[int]) -> tuple[float, list[list[int]]]:
    """The groups of columns that strong residuals link, and their share of all the residual dependence."""
    counted = ~np.isin(residuals.positions, options)
    excess = (residuals.chi_squared - residuals.freedom) * np.outer(counted, counted)
    strength = excess / np.sqrt(np.minimum.outer(residuals.ranks, residuals.ranks).clip(min=1))
    links: Bools = excess > _SIGNIFICANT * np.sqrt(2 * residuals.freedom + 1)
    links &= strength >= _STRONG * strength.max()
    linked = links.any(axis=1)
    if not linked.any() or linked.mean() > 0.5 or (~linked).sum() < _FEWEST_OTHERS:
        return 0.0, []
    groups = np.arange(len(links))
    while (groups != (lowest := np.where(links, groups, groups[:, None]).min(axis=1))).any():
        groups = lowest
    inside = groups[:, None] == groups
    held = excess[inside].sum()
    blocks = [
        sorted(set(residuals.positions[groups == group].tolist())) for group in np.unique(groups[linked])
    ]
    return float(held / (held + max(excess[~inside].sum(), 0))), blocks
