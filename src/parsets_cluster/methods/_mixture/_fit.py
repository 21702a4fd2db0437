"""The mixture method: latent classes for categories and Gaussians for numbers, fitted by EM."""

from dataclasses import dataclass, replace
from itertools import count as counter

import numpy as np

from ...measures import default_measure
from ...table._table import Table
from ...utilities._arrays import Ints
from ...utilities._progress import Progress, stage
from .. import _count
from .._centers import centers_of
from .._method import Fit, Job, Method
from ._design import Design
from ._em import expect, iterate, maximize
from ._evidence import n_parameters
from ._model import Mixture
from ._search import Search
from ._sweep import FITTED_PATTERNS, curve_of, sweep_of, terms_of
from ._terms import Scale, Terms

_DEFAULT_STARTS = 10
_SEARCH_PATTERNS = 3_000
_POLISH_STEPS = 20
#: Smoothing steers the search away from poor optima. The last steps drop nearly all of it, to end on a
#: maximum of the likelihood itself.
_LAST_SMOOTHING = 1e-5


@dataclass(frozen=True, eq=False)
class _Fitted:
    model: Mixture
    labels: Ints
    centers: Table
    scores: dict[str, float]
    n_patterns: int


def _estimate(table: Table, terms: Terms, count: int, n_init: int, seed: int, progress: Progress) -> _Fitted:
    steps = counter()

    def tick() -> None:
        # How many steps EM needs is not known ahead.
        done = next(steps)
        progress(0.8 * done / (done + 100), "Fitting the mixture")

    small = Design.sampled(table, terms, _SEARCH_PATTERNS, seed)
    count = min(count, len(small.table))
    search = Search.of(small, count, seed)
    best = search.thorough(count, n_init, tick)
    if best.n_used < count:
        # On a handful of rows, smoothing outweighs the data and melts clusters together.
        search = replace(search, smoothing=_LAST_SMOOTHING)
        best = search.thorough(count, n_init, tick)
    design, runs, shape = small, best.runs, best.runs.shape
    if small.table is not table:
        design = Design.sampled(table, terms, FITTED_PATTERNS, seed)
        runs = expect(design, maximize(small, runs.memberships, shape, search.smoothing), shape)
    runs = iterate(design, runs.memberships, shape, _POLISH_STEPS, tick, 1e-6, _LAST_SMOOTHING)
    model = Mixture.of(design, maximize(design, runs.memberships, shape, _LAST_SMOOTHING))
    labels, likelihood, doubt = model.classify(
        table, lambda share: progress(0.8 + share / 5, "Assigning rows")
    )
    order = _count.by_size(labels, count, table.counts)
    places, kept = _count.places(order, count), np.sort(order)
    labels = places.take(labels)
    centers = centers_of(table, labels, len(order))
    scores = _scores(likelihood, doubt, n_parameters(terms, len(order), shape), len(order), table.total)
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
    n_init = parameters.n_init or _DEFAULT_STARTS
    notices = []
    if wanted is None:
        sweep = sweep_of(job, stage(progress, 0, 0.5))
        wanted, progress = sweep.n_clusters if sweep.has_pattern else 1, stage(progress, 0.5, 1)
        notices += _count.chosen_notices(wanted, "evidence")
    count = min(wanted, len(table))
    found = job.memo.get(
        ("mixture", count, n_init, seed),
        lambda: _estimate(table, terms_of(job), count, n_init, seed, progress),
    )
    notices += _count.shortfall(len(found.centers), wanted, len(table))
    if found.n_patterns < len(table):
        notices.append(
            f"Fitted the mixture on a sample of {found.n_patterns:,} of the {len(table):,} distinct rows, "
            "then assigned them all."
        )
    return Fit(
        found.labels,
        found.centers,
        found.model,
        "mixture",
        {"n_clusters": wanted, "n_init": n_init, "random_state": seed},
        tuple(notices),
        default_measure(table),
        found.scores,
        k_curve=lambda progress: curve_of(job, count, progress),
        memberships=found.model.memberships,
    )


MIXTURE = Method(
    "Mixture",
    "Latent classes for categories and Gaussians for numbers. Each row has a probability of each cluster.",
    (_count.N_CLUSTERS, _count.N_INIT, _count.SEED),
    _fit,
    needs_numbers=lambda parameters: True,
    resampled_patterns=3_000,
    stores={"mixture": Mixture, "mixture scale": Scale},
)
