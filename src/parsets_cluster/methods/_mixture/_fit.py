"""The mixture method: latent classes for categories and Gaussians for numbers, fitted by EM."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count as counter

import numpy as np

from ...measures import default_measure
from ...table._table import Table
from ...utilities._arrays import Ints
from ...utilities._notices import Notice
from ...utilities._progress import Progress, stage
from .. import _count
from .._centers import centers_of
from .._method import Control, Fit, Job, Method
from .._verdict import Verdict
from ._canonical import MOST_PATTERNS
from ._converge import LAST_SMOOTHING, converged
from ._design import Design
from ._em import Runs, expect, iterate, maximize
from ._evidence import n_parameters
from ._judge import verdict_of
from ._model import Mixture
from ._search import Candidate, Search, leaders
from ._sweep import MOST_CLUSTERS, canonical_design, curve_of, search_of, small_design, sweep_of
from ._terms import Scale, Terms

#: The start that grows the mixture one cluster at a time, as the choice of their number does.
STEPWISE = "stepwise"
_DEFAULT_STARTS = 10
_SEARCH_PATTERNS = 3_000
_CATCH_UP_STEPS, _QUICK_STEPS = 10, 5
#: A random start replaces the grown mixture only if its log evidence is higher by this much a row.
_CLEARLY_BETTER = 0.01
#: On a sample, EM ends when a step gains less than this for each row, or this share of what sampling loses.
_ROUGHLY, _SHARE_OF_MISSED = 1e-3, 0.5
Tick = Callable[[], None]


@dataclass(frozen=True, eq=False)
class _Fitted:
    model: Mixture
    labels: Ints
    centers: Table
    scores: dict[str, float]
    n_patterns: int


def _searched(search: Search, count: int, n_init: int, tick: Tick) -> tuple[Search, Candidate]:
    best = search.thorough(count, n_init, tick)
    if best.n_used < count:
        # On a handful of rows, smoothing outweighs the data and melts clusters together.
        search = replace(search, smoothing=LAST_SMOOTHING)
        best = search.thorough(count, n_init, tick)
    return search, best


def _carried(search: Search, runs: Runs, design: Design) -> Runs:
    """The mixture of a search's sample, on another design."""
    if design.table is search.design.table:
        return runs
    return expect(design, maximize(search.design, runs.memberships, runs.shape, search.smoothing), runs.shape)


def _from_seeds(job: Job, count: int, n_init: int, tick: Tick) -> tuple[Design, Runs]:
    """The best mixture that starts made by k-means lead to, and the design to finish it on."""
    table, seed = job.table, job.parameters.random_state
    terms = job.memo.get("terms", lambda: Terms.of(table.sample(MOST_PATTERNS)))
    small = Design.sampled(table, terms, _SEARCH_PATTERNS, seed)
    count = min(count, len(small.table))
    search, best = _searched(Search.of(small, count, seed), count, n_init, tick)
    design = small if small.table is table else Design.sampled(table, terms, MOST_PATTERNS, seed)
    return design, _carried(search, best.runs, design)


def _stepwise(job: Job, count: int, n_init: int, tick: Tick) -> tuple[Design, Runs]:
    """The sweep's mixture, unless seeded starts find a clearly better one; and the design to finish it on."""
    design, small = canonical_design(job), small_design(job)
    count = min(count, len(small.table))
    search = search_of(small, count, job.parameters.random_state)
    sweep = None if job.model else sweep_of(job, lambda share, text: tick())
    if sweep is None or count > len(sweep.steps) or not (step := sweep.steps[count - 1]).is_full:
        search, best = _searched(search, count, n_init, tick)
        if job.model is not None:
            start = (job.model.assign(small.table) == np.arange(count)[:, None]).astype(np.float32)[None]
            known = [search.candidates(start, shape, _CATCH_UP_STEPS, tick)[0] for shape in search.shapes]
            best = leaders([*known, best])[0]
        return design, _carried(search, best.runs, design)
    if len(design.table) < len(job.table):
        # The winner goes on to a larger sample, so a few steps to pick it are enough.
        search = replace(search, trial_steps=_QUICK_STEPS, final_steps=2 * _QUICK_STEPS)
    # The two are compared on the sweep's sample, which may hold a cluster that the small one misses.
    seeded = _carried(search, search.thorough(count, n_init, tick, step.shape).runs, sweep.search.design)
    rival = sweep.search.candidates(seeded.memberships, step.shape, 1, tick)[0]
    if rival.rank > (count, step.evidence + _CLEARLY_BETTER * sweep.search.design.table.total):
        return design, _carried(sweep.search, rival.runs, design)
    return design, step.on(design)


def _roughly_converged(sample: Design, runs: Runs, tick: Tick) -> Runs:
    """Near the maximum of a sample, which itself misses the table's by half a nat for each parameter."""
    missed = n_parameters(sample.terms, runs.memberships.shape[1], runs.shape) / 2 / sample.table.total
    tolerance = max(_ROUGHLY, _SHARE_OF_MISSED * missed)
    return iterate(sample, runs.memberships, runs.shape, _CATCH_UP_STEPS, tick, tolerance, LAST_SMOOTHING)


def _estimate(job: Job, init: str, count: int, n_init: int, progress: Progress) -> _Fitted:
    table, steps = job.table, counter()

    def tick() -> None:
        # How many steps EM needs is not known ahead.
        done = next(steps)
        progress(0.8 * done / (done + 100), "Fitting the mixture")

    design, runs = (_stepwise if init == STEPWISE else _from_seeds)(job, count, n_init, tick)
    if init == STEPWISE and len(design.table) < len(table):
        runs = _roughly_converged(design, runs, tick)
    else:
        runs = converged(design, runs, n_init, job.parameters.random_state, tick)
    model = Mixture.of(design, maximize(design, runs.memberships, runs.shape, LAST_SMOOTHING))
    labels, likelihood, doubt = model.classify(
        table, lambda share: progress(0.8 + share / 5, "Assigning rows")
    )
    count = len(model.labels)
    order = _count.by_size(labels, count, table.counts)
    places, kept = _count.places(order, count), np.sort(order)
    labels = places.take(labels)
    centers = centers_of(table, labels, len(order))
    scores = _scores(likelihood, doubt, n_parameters(design.terms, count, runs.shape), count, table.total)
    return _Fitted(model.keeping(kept, places[kept]), labels, centers, scores, len(design.table))


def _scores(likelihood: float, doubt: float, size: int, count: int, n_rows: float) -> dict[str, float]:
    """The figures that papers print, as poLCA and StepMix define them."""
    return {
        "log_likelihood": likelihood,
        "n_parameters": size,
        "aic": 2 * size - 2 * likelihood,
        "bic": float(size * np.log(n_rows) - 2 * likelihood),
        "entropy": float(1 - doubt / n_rows / np.log(count)) if count > 1 else 1.0,
    }


def _fit(job: Job) -> Fit:
    table, parameters, progress = job.table, job.parameters, job.progress
    wanted, seed = parameters.n_clusters, parameters.random_state
    n_init, init = parameters.n_init or _DEFAULT_STARTS, parameters.get("init")
    if init not in _INIT.choices:
        init = STEPWISE if wanted is None else "k-means++"
    notices, sweep = [], None
    if job.model is None and (wanted is None or init == STEPWISE):
        sweep, progress = sweep_of(job, stage(progress, 0, 0.5)), stage(progress, 0.5, 1)
    if wanted is None:
        wanted = sweep_of(job, progress).n_clusters
        notices += _count.chosen_notices(wanted, "evidence")
        if wanted == MOST_CLUSTERS:
            notices.append(Notice(_AT_THE_LIMIT, "warning"))
    count = min(wanted, len(table))
    key = ("mixture", init, count, n_init, seed)
    found = job.memo.get(key, lambda: _estimate(job, init, count, n_init, progress))
    notices += _count.shortfall(len(found.centers), wanted, len(table))
    if found.n_patterns < len(table):
        notices.append(
            f"Fitted the mixture on a sample of {found.n_patterns:,} of the {len(table):,} distinct rows, "
            "then assigned them all."
        )
    verdict: Verdict | None = None
    if sweep is not None and len(found.centers) > 1:
        verdict = verdict_of(sweep, lambda: found.scores["entropy"])
    return Fit(
        found.labels,
        found.centers,
        found.model,
        "mixture",
        {"n_clusters": wanted, "init": init, "n_init": n_init, "random_state": seed},
        tuple(notices),
        default_measure(table),
        found.scores,
        k_curve=lambda progress: curve_of(job, count, progress),
        memberships=found.model.memberships,
        verdict=verdict,
    )


_AT_THE_LIMIT = (
    f"Stopped at {MOST_CLUSTERS} clusters, the most that are chosen unasked. The table may have more; "
    "n_clusters= sets any number."
)
_INIT = Control("init", "Start", "choice", "How the first centres are picked.", ("k-means++", STEPWISE))
MIXTURE = Method(
    "Mixture",
    "Latent classes for categories and Gaussians for numbers. Each row has a probability of each cluster.",
    (_count.N_CLUSTERS, _INIT, _count.N_INIT, _count.SEED),
    _fit,
    needs_numbers=lambda parameters: True,
    resampled_patterns=3_000,
    stores={"mixture": Mixture, "mixture scale": Scale},
)
