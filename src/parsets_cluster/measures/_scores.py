"""How alike two categories of one column are, under each of the 16 measures of R's nomclust package.

Every score takes the column's `Shares` and two arrays of codes that broadcast against each other.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..utilities._arrays import Floats, Ints, ratio

#: A similarity no greater than this is none, but for rounding.
LEAST_SIMILARITY = 1e-12


@dataclass(frozen=True, eq=False)
class Shares:
    """The frequencies of one column's categories, with a last entry of 0 for an unseen value."""

    counts: Floats

    @cached_property
    def total(self) -> float:
        return max(float(self.counts.sum()), 1.0)

    @cached_property
    def size(self) -> int:
        return max(int(np.count_nonzero(self.counts)), 1)

    @cached_property
    def f(self) -> Floats:
        """The count of each category. A value that was never seen scores as one seen once."""
        return np.where(self.counts > 0, self.counts, 1.0)

    @cached_property
    def p(self) -> Floats:
        return self.f / self.total

    @cached_property
    def seen(self) -> Floats:
        """The shares of the categories that occur."""
        return self.p[self.counts > 0]

    @cached_property
    def q(self) -> Floats:
        """The chance that two rows drawn without replacement both hold the category."""
        return ratio(self.counts * np.maximum(self.counts - 1, 0), self.total * (self.total - 1))

    @cached_property
    def odds(self) -> Floats:
        return ratio(self.p, 1 - self.p)

    def _up_to(self, values: Floats) -> tuple[Floats, Floats]:
        """For each category, the sum of `values` over the rarer ones, and over those that are no commoner."""
        order = np.argsort(self.counts)
        ranked, running = self.counts[order].round(9), np.append(0.0, np.cumsum(values[order]))
        own = self.f.round(9)
        return running[np.searchsorted(ranked, own, "left")], running[np.searchsorted(ranked, own, "right")]

    @cached_property
    def q_up_to(self) -> tuple[Floats, Floats]:
        return self._up_to(self.q)

    @cached_property
    def counts_up_to(self) -> tuple[Floats, Floats]:
        return self._up_to(self.counts)


Score = Callable[[Shares, Ints, Ints], Any]


def _eskin(s: Shares, a: Ints, b: Ints) -> Any:
    return np.where(a == b, 1.0, s.size**2 / (s.size**2 + 2))


def _iof(s: Shares, a: Ints, b: Ints) -> Any:
    # Survey weights can make a count less than one, whose logarithm would be negative.
    logs = np.log(np.maximum(s.f[a], 1)) * np.log(np.maximum(s.f[b], 1))
    return np.where(a == b, 1.0, 1 / (1 + logs))


def _of(s: Shares, a: Ints, b: Ints) -> Any:
    return np.where(a == b, 1.0, 1 / (1 + np.log(s.p[a]) * np.log(s.p[b])))


def _lin(s: Shares, a: Ints, b: Ints) -> Any:
    return 2 * np.log(np.minimum(s.p[a] + (a != b) * s.p[b], 1))


def _lin1(s: Shares, a: Ints, b: Ints) -> Any:
    below, through = s.counts_up_to
    between = np.maximum(through[a], through[b]) - np.minimum(below[a], below[b])
    return (1 + (a != b)) * np.log(np.maximum(between, s.f[a]) / s.total)


def _burnaby(s: Shares, a: Ints, b: Ints) -> Any:
    if s.size == 1:
        return 1.0 * (a == b)
    spread = 2 * np.log1p(-s.seen).sum()
    return np.where(a == b, 1.0, ratio(spread, spread + np.log(s.odds[a] * s.odds[b])))


def _gambaryan(s: Shares, a: Ints, b: Ints) -> Any:
    p = s.p[a]
    return (a == b) * -(p * np.log2(p) + (1 - p) * np.log2(np.where(p < 1, 1 - p, 1)))


def _smirnov(s: Shares, a: Ints, b: Ints) -> Any:
    odds = s.odds * (s.counts > 0)
    rest = odds.sum() - odds[a]
    return np.where(a == b, 2 + ratio(1, s.odds[a]) + rest, rest - odds[b])


def _anderberg_matches(s: Shares, a: Ints, b: Ints) -> Any:
    return (a == b) * 2 / (s.size * (s.size + 1) * s.p[a] ** 2)


def _anderberg_all(s: Shares, a: Ints, b: Ints) -> Any:
    return (1 + (a == b)) / (s.size * (s.size + 1) * s.p[a] * s.p[b])


def _entropy(s: Shares, a: Ints, b: Ints) -> Any:
    return (a == b) * ratio(-(s.seen * np.log(s.seen)).sum(), np.log(s.size))


def _mutability(s: Shares, a: Ints, b: Ints) -> Any:
    return (a == b) * ratio((1 - (s.seen**2).sum()) * s.size, s.size - 1)


def _information(s: Shares, a: Ints, b: Ints) -> Any:
    return np.log(s.p[a]) + np.log(s.p[b])


def _categories(s: Shares, a: Ints, b: Ints) -> Any:
    return float(s.size)


def _one(s: Shares, a: Ints, b: Ints) -> Any:
    return 1.0


@dataclass(frozen=True)
class NominalFormula:
    """How one of the measures is put together.

    The similarity is the sum of `score` over the columns, divided by the sum of `scale`.
    """

    score: Score
    scale: Score = _one
    distance: Callable[[Floats], Floats] = lambda similarity: 1 - similarity


def odds_against(similarity: Floats) -> Floats:
    return ratio(1, np.where(similarity > LEAST_SIMILARITY, similarity, 0), np.inf) - 1


FORMULAS: dict[str, NominalFormula] = {
    "anderberg": NominalFormula(_anderberg_matches, _anderberg_all),
    "burnaby": NominalFormula(_burnaby),
    "eskin": NominalFormula(_eskin, distance=odds_against),
    "gambaryan": NominalFormula(_gambaryan, _categories),
    "goodall1": NominalFormula(lambda s, a, b: (a == b) * (1 - s.q_up_to[1][a])),
    "goodall2": NominalFormula(lambda s, a, b: (a == b) * (1 - s.q.sum() + s.q_up_to[0][a])),
    "goodall3": NominalFormula(lambda s, a, b: (a == b) * (1 - s.q[a])),
    "goodall4": NominalFormula(lambda s, a, b: (a == b) * s.q[a]),
    "iof": NominalFormula(_iof, distance=odds_against),
    "lin": NominalFormula(_lin, _information, odds_against),
    "lin1": NominalFormula(_lin1, _information, odds_against),
    "of": NominalFormula(_of, distance=odds_against),
    "sm": NominalFormula(lambda s, a, b: 1.0 * (a == b)),
    "smirnov": NominalFormula(_smirnov, _categories, lambda similarity: 1 / (1 + similarity)),
    "ve": NominalFormula(_entropy),
    "vm": NominalFormula(_mutability),
}
