"""Expectation-maximisation for many starts at once. Arrays have the shape (starts, clusters, ...)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...utilities._arrays import Floats
from ._design import Design, Singles

#: Within a cluster, numbers are independent, share one covariance with the other clusters, or have their own.
Shape = Literal["diagonal", "tied", "full"]

#: Each cluster gets this many imaginary rows of the whole table, so that no category is impossible in it.
SMOOTHING = 1.0
#: And this many of the average cluster, so that its variances cannot collapse.
_POOLING = 3.0
#: In standard units. It keeps columns that are computed from each other from outweighing the rest.
_LEAST_VARIANCE = 3e-3
_LOG_TAU = float(np.log(2 * np.pi))


@dataclass(frozen=True, eq=False)
class Estimate:
    log_weights: Floats
    log_levels: Floats
    means: Floats
    variances: Floats
    #: Of the correlated numbers, unless the shape is diagonal.
    joint_means: Floats | None = None
    covariances: Floats | None = None


@dataclass(frozen=True, eq=False)
class Runs:
    shape: Shape
    #: Shape (starts, clusters, patterns).
    memberships: Singles
    log_likelihoods: Floats

    def take(self, starts: slice) -> "Runs":
        return Runs(self.shape, self.memberships[starts], self.log_likelihoods[starts])


def statistics(design: Design, memberships: Singles, shape: Shape) -> list[Floats]:
    """Each cluster's weighted sums, split into the design's runs of features."""
    features = design.independent if shape == "diagonal" else design.correlated
    # With the large matrix on the left, BLAS takes a third less time.
    sums = (features @ (memberships * design.counts).reshape(-1, features.shape[1]).T).T
    return np.split(
        sums.astype(np.float64, order="C").reshape(*memberships.shape[:2], -1), design.ends[:-1], axis=-1
    )


def maximize(design: Design, memberships: Singles, shape: Shape, smoothing: float = SMOOTHING) -> Estimate:
    sizes, levels, known, sums, squares, *joint = statistics(design, memberships, shape)
    sizes = sizes[..., 0] + 1e-6
    totals = design.by_column(levels).repeat(np.diff(design.level_starts), axis=-1)
    log_levels = np.log((levels + smoothing * design.level_shares) / (totals + smoothing))
    means = sums / (known + 1e-6)
    scatter = np.maximum(squares - sums * means, 0)
    pooled = (scatter.sum(axis=1, keepdims=True) + 0.1) / (known.sum(axis=1, keepdims=True) + 0.1)
    floor = np.maximum(design.grains, _LEAST_VARIANCE)
    variances = pooled if shape == "tied" else (scatter + _POOLING * pooled) / (known + _POOLING)
    variances = np.broadcast_to(variances + floor, means.shape)
    log_weights = np.log(sizes / sizes.sum(axis=1, keepdims=True))
    if shape == "diagonal":
        return Estimate(log_weights, log_levels, means, variances)

    size = design.terms.n_correlated
    complete, sums, products = joint
    joint_means = (sums + 1e-3 * means[..., :size]) / (complete + 1e-3)
    scatter = np.empty((*sizes.shape, size, size))
    first, second = design.pairs
    scatter[..., first, second] = scatter[..., second, first] = products
    scatter -= sums[..., None] * (sums / (complete + 1e-6))[..., None, :]
    complete, unit = complete[..., None], np.eye(size)
    shared = scatter.sum(axis=1, keepdims=True) + size * unit * pooled[..., :size, None]
    shared /= complete.sum(axis=1, keepdims=True) + size
    pooling = size + _POOLING
    covariances = shared if shape == "tied" else (scatter + pooling * shared) / (complete + pooling)
    return Estimate(log_weights, log_levels, means, variances, joint_means, covariances + unit * floor[:size])


def coefficients(design: Design, estimate: Estimate) -> Floats:
    """The log density of each cluster is linear in the features."""
    precisions = design.scale_priorities / estimate.variances
    linear, square = precisions * estimate.means, -precisions / 2
    constant = (
        -(linear * estimate.means + design.scale_priorities * (np.log(estimate.variances) + _LOG_TAU)) / 2
    )
    levels = estimate.log_levels * design.level_priorities
    parts = [estimate.log_weights[..., None], levels, constant, linear, square]
    if estimate.covariances is not None and estimate.joint_means is not None:
        size, priority = design.terms.n_correlated, design.scale_priorities[0]
        first, second = design.pairs
        inverses = priority * np.linalg.inv(estimate.covariances)
        pulls = (inverses @ estimate.joint_means[..., None])[..., 0]
        volumes = priority * (np.linalg.slogdet(estimate.covariances)[1] + size * _LOG_TAU)
        offsets = -((pulls * estimate.joint_means).sum(axis=-1) + volumes) / 2
        products = inverses[..., first, second] * np.where(first == second, -0.5, -1.0)
        products = np.broadcast_to(products, (*offsets.shape, len(first))).copy()
        # For a pattern with all of these numbers, their joint density replaces the independent ones.
        products[..., first == second] -= square[..., :size]
        parts += [
            (offsets - constant[..., :size].sum(axis=-1))[..., None],
            pulls - linear[..., :size],
            products,
        ]
    return np.concatenate(parts, axis=-1)


def log_densities(design: Design, estimate: Estimate, shape: Shape) -> Singles:
    """Each pattern's log density in each cluster, with the cluster's weight."""
    return _linear(design, coefficients(design, estimate), shape)


def _linear(design: Design, factors: Floats, shape: Shape) -> Singles:
    features = design.independent if shape == "diagonal" else design.correlated
    return (factors.astype(features.dtype).reshape(-1, len(features)) @ features).reshape(
        *factors.shape[:2], -1
    )


def expect(design: Design, estimate: Estimate, shape: Shape) -> Runs:
    return expect_linear(design, coefficients(design, estimate), shape)


def expect_linear(design: Design, factors: Floats, shape: Shape) -> Runs:
    """The E step, from the coefficients of the log densities."""
    scores = _linear(design, factors, shape)
    tops = scores.max(axis=1, keepdims=True)
    scores -= tops
    # Denormal numbers would slow every later product many times over.
    np.exp(np.maximum(scores, -40, out=scores), out=scores)
    totals = scores.sum(axis=1, keepdims=True)
    scores *= 1 / totals
    return Runs(shape, scores, (np.log(totals) + tops)[:, 0].astype(np.float64) @ design.table.counts)


def iterate(
    design: Design,
    memberships: Singles,
    shape: Shape,
    steps: int,
    tick: Callable[[], None],
    tolerance: float = 1e-4,
    smoothing: float = SMOOTHING,
) -> Runs:
    """Take EM steps until no start's log-likelihood moves by `tolerance` a row."""
    before = np.full(len(memberships), np.inf)
    for _ in range(steps):
        tick()
        runs = expect(design, maximize(design, memberships, shape, smoothing), shape)
        if np.abs(runs.log_likelihoods - before).max() < tolerance * design.table.total:
            break
        memberships, before = runs.memberships, runs.log_likelihoods
    return runs
