"""Distances that weigh a match or a mismatch by how common its categories are."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..queries._coder import Coder
from ..queries._formula import Formula, total, where
from ..queries._formula import ratio as formula_ratio
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, ratio
from ._measure import compared_weight, weighted
from ._scores import FORMULAS, LEAST_SIMILARITY, Score, Shares, odds_against

#: Up to this many categories, every pair is scored once and then looked up.
_TABULATED = 128
_EXAMPLE_PATTERNS = 1000


@dataclass(frozen=True, eq=False)
class Nominal:
    """One of nomclust's measures, with each column's score weighted by its priority."""

    name: str
    shares: tuple[Shares, ...]
    #: Patterns from which to find the largest finite distance, should it be needed.
    examples: Table
    _pairs: dict[tuple[int, bool], Any] = field(default_factory=dict)

    @classmethod
    def of(cls, name: str, table: Table) -> Self:
        shares = []
        for position, column in enumerate(table.columns):
            counts = np.append(table.frequencies(position), 0.0)
            if table.ignores_missing:
                counts[column.missing_code] = 0
            shares.append(Shares(counts))
        return cls(name, tuple(shares), table.sample(_EXAMPLE_PATTERNS))

    def __call__(self, rows: Table, others: Table) -> Floats:
        distances = self._unbounded(rows, others)
        endless = np.isinf(distances)
        if endless.any():
            distances[endless] = self.farthest
        return distances

    def formula(self, pattern: Table, coder: Coder) -> Formula:
        formula = FORMULAS[self.name]

        def summed(score: Score) -> Formula:
            terms = []
            for position, column in enumerate(pattern.columns):
                scores = self.scored(score, position, np.arange(column.size + 1), pattern.codes[position])
                terms.append(weighted(pattern, position, np.ravel(scores), coder))
            return total(terms)

        similarity: Any = formula_ratio(summed(formula.score), summed(formula.scale), 1)
        if pattern.ignores_missing:
            similarity = where(compared_weight(pattern, coder), similarity, 0)
        if formula.distance is odds_against:
            distance: Any = where(
                similarity > LEAST_SIMILARITY, (1 - similarity) / similarity.clip(1e-300, 1), self.farthest
            )
        else:
            distance = formula.distance(similarity)
        return where(distance > 0, distance, 0)

    @cached_property
    def farthest(self) -> float:
        """nomclust's stand-in for an infinite distance: the largest finite one, plus 1."""
        distances = self._unbounded(self.examples, self.examples)
        alone = np.flatnonzero(self.examples.counts <= 1)
        distances[alone, alone] = 0
        return float(distances[np.isfinite(distances)].max(initial=0)) + 1

    def _unbounded(self, rows: Table, others: Table) -> Floats:
        formula = FORMULAS[self.name]
        scores = np.zeros((len(rows), len(others)))
        scales: Any = 0.0
        shared: Any = False
        for position, priority in enumerate(rows.priorities):
            pair = (position, rows.codes[position], others.codes[position])
            mine, theirs = rows.present(position), others.present(position)
            both = True if mine.all() and theirs.all() else mine[:, None] & theirs
            weight = priority * both
            scores += weight * self.scored(formula.score, *pair)
            scales = scales + weight * self.scored(formula.scale, *pair)
            shared = shared | both
        # Lin's scale is 0 where only constant columns are compared, and such patterns are alike.
        similarity = ratio(scores, scales, otherwise=1.0) * shared
        return np.maximum(formula.distance(similarity), 0)

    def scored(self, score: Score, position: int, mine: Ints, theirs: Ints) -> Any:
        shares = self.shares[position]
        if len(shares.counts) > _TABULATED:
            return score(shares, mine[:, None], theirs[None, :])
        key = (position, score is FORMULAS[self.name].score)
        if key not in self._pairs:
            codes = np.arange(len(shares.counts))
            self._pairs[key] = score(shares, codes[:, None], codes[None, :])
        pairs = self._pairs[key]
        return pairs[mine].take(theirs, axis=1) if np.ndim(pairs) else pairs
