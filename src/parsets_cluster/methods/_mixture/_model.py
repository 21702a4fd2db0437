"""A fitted mixture as plain tables of numbers, and the scoring of any patterns against it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ...queries._coder import Coder
from ...queries._formula import Formula, cheapest, constant, least, total, where
from ...table._table import Table
from ...utilities._arrays import Floats, Ints
from ._design import Design
from ._em import Estimate
from ._terms import Scale

_BLOCK_CELLS = 1 << 16
#: Neighbouring columns are looked up together, in tables of up to this many combinations.
_JOINT_CODES = 512
#: A table of more patterns is scored in single precision, which is twice as quick. A pattern whose best two
#: scores are within so many nats, plus this share of their size, is then scored again in double.
_LONG, _CLOSE, _CLOSE_SHARE = 50_000, 0.05, 1e-4
_Precision = type[np.floating[Any]]
_Reals = NDArray[np.floating[Any]]


@dataclass(frozen=True, eq=False)
class Mixture:
    """A pattern's score in a component is the sum of the parts below, and the highest score wins.

    Every array has a first axis of components, in the order that settles ties.
    """

    #: The label of each component.
    labels: Ints
    log_weights: Floats
    #: By column position: the log probability of each code and of an unseen one, times the priority.
    log_probabilities: dict[int, Floats]
    #: The Gaussian columns. Each adds its log density times its priority, or nothing for a missing value.
    scales: tuple[Scale, ...]
    means: Floats
    variances: Floats
    #: If given, one joint density replaces those of the first few scales in any pattern that has them all.
    joint_means: Floats | None
    covariances: Floats | None

    @classmethod
    def of(cls, design: Design, estimate: Estimate) -> Self:
        """From the first start."""
        count = estimate.log_weights.shape[1]
        tables = {}
        for term, start in zip(design.terms.categories, design.level_starts, strict=False):
            by_code = estimate.log_levels[0][:, start + term.levels]
            tables[term.position] = np.where(term.levels < 0, 0.0, term.priority * by_code)
        joint_means = covariances = None
        if estimate.joint_means is not None and estimate.covariances is not None:
            joint_means = estimate.joint_means[0]
            covariances = np.broadcast_to(estimate.covariances[0], (count, *estimate.covariances.shape[2:]))
        gaussians = (design.terms.scales, estimate.means[0], estimate.variances[0], joint_means, covariances)
        return cls(np.arange(count), estimate.log_weights[0], tables, *gaussians)

    def keeping(self, components: Ints, labels: Ints) -> Self:
        return replace(
            self,
            labels=labels,
            log_weights=self.log_weights[components],
            log_probabilities={position: t[components] for position, t in self.log_probabilities.items()},
            means=self.means[components],
            variances=self.variances[components],
            joint_means=None if self.joint_means is None else self.joint_means[components],
            covariances=None if self.covariances is None else self.covariances[components],
        )

    @property
    def whiteners(self) -> Floats:
        """For each component, the lower triangle that makes its correlated numbers standard."""
        assert self.covariances is not None
        return np.asarray(np.linalg.inv(np.linalg.cholesky(self.covariances)))

    def assign(self, table: Table) -> Ints:
        return self.classify(table)[0]

    def formula(self, table: Table, coder: Coder) -> Formula:
        return cheapest([0 - score for score in _score_formulas(self, table, coder)]).pick(self.labels)

    def certainty_formula(self, table: Table, coder: Coder) -> Formula:
        """The engine form of the highest of a row's `memberships`."""
        scores = _score_formulas(self, table, coder)
        cost = Formula("cost of", least([0 - score for score in scores], range(len(scores))))
        return constant(1) / total(Formula("exp", (score + cost).clip(-40, 0)) for score in scores)

    def classify(
        self, table: Table, report: Callable[[float], None] = lambda share: None
    ) -> tuple[Ints, float, float]:
        """Each pattern's label, the table's log-likelihood, and the summed entropy of its memberships."""
        labels, likelihood, doubt = np.empty(len(table), dtype=np.int16), 0.0, 0.0
        is_long, close = len(table) > _LONG, np.zeros(len(table), dtype=bool)
        for block, scores in self._scores(table, np.float32 if is_long else np.float64):
            report(block.start / len(table))
            tops = scores.max(axis=0)
            scores -= tops
            labels[block] = self._winners(scores)
            if is_long:
                margins = _CLOSE + _CLOSE_SHARE * np.abs(tops)
                close[block] = (scores > -margins).sum(axis=0, dtype=np.uint8) != 1
            logs = np.maximum(scores, -40, out=scores).astype(np.float32, copy=False)
            odds = np.exp(logs)
            totals = odds.sum(axis=0)
            log_totals = np.log(totals)
            likelihood += float((tops + log_totals) @ table.counts[block])
            doubt += float((log_totals - np.einsum("ij,ij->j", odds, logs) / totals) @ table.counts[block])
        rivals = np.flatnonzero(close)
        for block, scores in self._scores(table.take(rivals)) if is_long else ():
            labels[rivals[block]] = self._winners(scores - scores.max(axis=0))
        return labels, likelihood, doubt

    def _winners(self, below_top: _Reals) -> Ints:
        """Scores that differ only by rounding are tied, so a pattern's label never depends on its batch."""
        countdown = np.arange(len(self.labels), 0, -1, dtype=np.uint8)[:, None]
        return np.asarray(self.labels.take(len(countdown) - (countdown * (below_top > -1e-9)).max(axis=0)))

    def memberships(self, table: Table) -> Floats:
        """Shape (patterns, clusters); each pattern's probabilities add up to 1."""
        found = np.empty((len(table), len(self.labels)))
        for block, scores in self._scores(table):
            odds = np.exp(scores - scores.max(axis=0))
            found[block, self.labels] = (odds / odds.sum(axis=0)).T
        return found

    def _scores(self, table: Table, precision: _Precision = np.float64) -> Iterator[tuple[slice, _Reals]]:
        lookups = [(positions, by_code.astype(precision)) for positions, by_code in self._lookups()]
        whiteners = None if self.covariances is None else self.whiteners
        step = max(_BLOCK_CELLS // len(self.labels), 2048)
        for start in range(0, len(table), step):
            block = slice(start, start + step)
            patterns = table.take(block)
            scores = np.repeat(self.log_weights.astype(precision)[:, None], len(patterns), axis=1)
            for positions, by_code in lookups:
                joint = patterns.codes[positions[0]].astype(np.intp)
                for position in positions[1:]:
                    joint *= self.log_probabilities[position].shape[1]
                    joint += patterns.codes[position]
                scores += by_code.take(joint, axis=1, mode="clip")
            if self.scales:
                scores += self._gaussians(patterns, whiteners, precision)
            yield block, scores

    def _lookups(self) -> list[tuple[list[int], Floats]]:
        found: list[tuple[list[int], Floats]] = []
        for position, by_code in self.log_probabilities.items():
            if found and found[-1][1].shape[1] * by_code.shape[1] <= _JOINT_CODES:
                positions, joint = found.pop()
                found.append(
                    ([*positions, position], (joint[..., None] + by_code[:, None]).reshape(len(joint), -1))
                )
            else:
                found.append(([position], by_code))
        return found

    def _gaussians(self, patterns: Table, whiteners: Floats | None, precision: _Precision) -> _Reals:
        """What the numbers add to each score."""
        numbers = np.empty((len(self.scales), len(patterns)), dtype=precision)
        for row, scale in zip(numbers, self.scales, strict=True):
            row[:] = scale.standard(patterns.numbers(scale.position))
        if whiteners is None or self.joint_means is None:
            return self._independent(numbers, slice(None))
        size = self.joint_means.shape[1]
        scores = _joint_costs(numbers[:size], self.joint_means, whiteners)
        scores *= -self.scales[0].priority / 2
        incomplete = np.flatnonzero(np.isnan(scores[0]))
        scores[:, incomplete] = self._independent(numbers[:size, incomplete], slice(size))
        if size < len(self.scales):
            scores += self._independent(numbers[size:], slice(size, None))
        return scores

    def _independent(self, numbers: _Reals, scales: slice) -> Floats:
        """The summed log densities of some scales, each on its own. A missing number adds nothing."""
        priorities = np.array([scale.priority for scale in self.scales[scales]])
        means, variances, known = self.means[:, scales], self.variances[:, scales], ~np.isnan(numbers)
        numbers, precisions = np.where(known, numbers.astype(np.float64), 0), priorities / variances
        constants = precisions * means**2 + priorities * np.log(2 * np.pi * variances)
        return np.asarray((precisions * means) @ numbers - (precisions @ numbers**2 + constants @ known) / 2)


def _joint_costs(numbers: _Reals, means: Floats, whiteners: Floats) -> _Reals:
    """Twice the negative log density of each pattern in each component; NaN if it lacks a number."""
    (count, size), n_patterns = means.shape, numbers.shape[1]
    affine = np.concatenate([whiteners, -whiteners @ means[..., None]], axis=2).reshape(count * size, -1)
    affine, points = affine.astype(numbers.dtype), np.vstack([numbers, np.ones_like(numbers[0])])
    costs = np.empty((count, n_patterns), dtype=numbers.dtype)
    # One product serves every component, on so few patterns that its result stays in the cache.
    step = max(_BLOCK_CELLS // len(affine), 64)
    for start in range(0, n_patterns, step):
        white = (affine @ points[:, start : start + step]).reshape(count, size, -1)
        np.einsum("kij,kij->kj", white, white, out=costs[:, start : start + step])
    volumes = size * np.log(2 * np.pi) - 2 * np.log(whiteners.diagonal(axis1=1, axis2=2)).sum(axis=1)
    costs += volumes.astype(costs.dtype)[:, None]
    return costs


def _score_formulas(model: Mixture, table: Table, coder: Coder) -> list[Formula]:
    """The engine form of `Mixture._scores`."""
    found = [coder.numbers_in(table, scale.position) for scale in model.scales]
    numbers = [scale.standard_formula(number) for scale, (number, _) in zip(model.scales, found, strict=True)]
    alone = [known for _, known in found]
    scores = [
        [
            coder.by_code(table.columns[position], logs[one])
            for position, logs in model.log_probabilities.items()
        ]
        for one in range(len(model.labels))
    ]
    if model.covariances is not None and model.joint_means is not None:
        size = model.joint_means.shape[1]
        complete = total(alone[:size]) >= size
        alone[:size] = [known * (1 - complete) for known in alone[:size]]
        for terms, whitener, mean in zip(scores, model.whiteners, model.joint_means, strict=True):
            apart = [number - middle for number, middle in zip(numbers, mean, strict=False)]
            terms.append(
                where(complete, _joint_cost_formula(apart, whitener) * (-model.scales[0].priority / 2), 0)
            )
    for terms, means, variances in zip(scores, model.means, model.variances, strict=True):
        for scale, number, known, mean, variance in zip(
            model.scales, numbers, alone, means, variances, strict=True
        ):
            off = number - mean
            cost = off * off / variance + np.log(2 * np.pi * variance)
            terms.append(where(known, cost * (-scale.priority / 2), 0))
    return [total(terms, float(weight)) for terms, weight in zip(scores, model.log_weights, strict=True)]


def _joint_cost_formula(apart: list[Formula], whitener: Floats) -> Formula:
    """The engine form of `_joint_costs`, for one component."""
    whites = [
        total(one * factor for one, factor in zip(apart[: row + 1], factors, strict=False))
        for row, factors in enumerate(whitener)
    ]
    volume = len(apart) * np.log(2 * np.pi) - 2 * np.log(whitener.diagonal()).sum()
    return total((white * white for white in whites), float(volume))
