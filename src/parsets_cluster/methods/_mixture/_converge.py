"""Taking a mixture all the way to the maximum of its likelihood."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ._design import Design
from ._em import Runs, coefficients, expect_linear, maximize

#: Smoothing steers the search away from poor optima. The last steps drop nearly all of it, to end on a
#: maximum of the likelihood itself.
LAST_SMOOTHING = 1e-5
#: A table is small if one EM step takes at most this many products. It is then fitted in double precision.
_SMALL = 300_000
#: Rounds end when the log-likelihood moves by less than this: in all for a small table, else for each row.
_TOLERANCE, _TOLERANCE_A_ROW = 1e-4, 1e-6
_MOST_ROUNDS, _MOST_LARGE_ROUNDS = 300, 7
#: Smoothing also moves the optima, so a small latent class model tries random starts without it.
_STARTS_FOR_EACH, _TRIAL_ROUNDS, _FINALISTS = 3, 8, 4
#: A maximum replaces the one in hand only if it is higher by this much.
_HIGHER = 0.005


def converged(design: Design, runs: Runs, n_starts: int, seed: int, tick: Callable[[], None]) -> Runs:
    """The maximum that the first of `runs` leads to, or a higher one."""
    count = runs.memberships.shape[1]
    width = int(design.ends[4 if runs.shape == "diagonal" else -1])
    if count * width * len(design.table) > _SMALL:
        return _accelerated(design, runs, _MOST_LARGE_ROUNDS, _TOLERANCE_A_ROW * design.table.total, tick)
    design = replace(design, precision=np.float64)
    best = _accelerated(design, runs, _MOST_ROUNDS, _TOLERANCE, tick)
    if design.terms.scales or count == 1 or n_starts == 1:
        return best
    size = (min(n_starts * _STARTS_FOR_EACH, 100), len(design.table))
    starts = np.random.default_rng(seed).dirichlet(np.full(count, 0.5), size).transpose(0, 2, 1)
    trials = _accelerated(
        design,
        replace(runs, memberships=starts.astype(np.float32, order="C")),
        _TRIAL_ROUNDS,
        _TOLERANCE,
        tick,
    )
    finalists = trials.memberships[np.argsort(-trials.log_likelihoods)[:_FINALISTS]]
    found = _accelerated(design, replace(runs, memberships=finalists), _MOST_ROUNDS, _TOLERANCE, tick)
    for start in range(len(finalists)):
        other = found.take(slice(start, start + 1))
        if other.log_likelihoods[0] > best.log_likelihoods[0] + _HIGHER and _n_used(other) >= _n_used(best):
            best = other
    return best


def _n_used(runs: Runs) -> int:
    return len(np.unique(runs.memberships[0].argmax(axis=0)))


def _accelerated(design: Design, runs: Runs, rounds: int, tolerance: float, tick: Callable[[], None]) -> Runs:
    """EM with squared extrapolation (Varadhan and Roland 2008), on the coefficients of the log densities."""
    shape = runs.shape

    def step(before: Runs) -> tuple[np.ndarray, Runs]:
        tick()
        found = coefficients(design, maximize(design, before.memberships, shape, LAST_SMOOTHING))
        return found, expect_linear(design, found, shape)

    start, runs = step(runs)
    longest = np.full(len(start), 4.0)
    for _ in range(rounds):
        first, once = step(runs)
        if np.abs(once.log_likelihoods - runs.log_likelihoods).max() < tolerance / 10:
            return once
        second, twice = step(once)
        change, bend = first - start, second - 2 * first + start
        # A category that is dying out in a cluster falls for ever, and must not set the length of the step.
        weights = np.ones_like(second)
        weights[..., : design.ends[1]] = np.exp(second[..., : design.ends[1]])
        lengths = np.sqrt(
            (weights * change**2).sum(axis=(1, 2)) / ((weights * bend**2).sum(axis=(1, 2)) + 1e-300)
        )
        lengths = lengths.clip(1, longest)
        reach = lengths[:, None, None]
        start, leapt = step(expect_linear(design, start + 2 * reach * change + reach**2 * bend, shape))
        worse = ~(leapt.log_likelihoods >= twice.log_likelihoods - tolerance)
        start[worse], leapt.memberships[worse] = second[worse], twice.memberships[worse]
        leapt.log_likelihoods[worse] = twice.log_likelihoods[worse]
        longest = np.where(
            worse, np.maximum(lengths / 4, 1), np.where(lengths == longest, 4 * longest, longest)
        )
        moved, runs = np.abs(leapt.log_likelihoods - runs.log_likelihoods).max(), leapt
        if moved < tolerance:
            break
    return runs
