"""A sample as a matrix of sufficient statistics, so that each half of an EM step is one matrix product."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...measures._silhouette import resample
from ...table._table import Table
from ...utilities._arrays import Floats, Ints
from ._terms import Terms

Singles = NDArray[np.float32]

_MOST_CELLS = 6e6
_FEWEST_PATTERNS = 500


@dataclass(frozen=True, eq=False)
class Design:
    """The features are, in order: 1; each level; each number's presence, value and square; and for the
    patterns that have all the correlated numbers, 1, those numbers and their products.
    """

    table: Table
    terms: Terms
    #: Single precision is twice as quick, and fine enough until the last steps.
    precision: type[np.float32 | np.float64] = np.float32

    @classmethod
    def sampled(cls, table: Table, terms: Terms, most_patterns: int, seed: int) -> "Design":
        """Of at most so many patterns, and fewer if there are very many features."""
        width = int(cls(table, terms).ends[-1])
        size = min(most_patterns, max(int(round(_MOST_CELLS / width, -2)), _FEWEST_PATTERNS))
        return cls(resample(table, size, seed)[1], terms)

    @cached_property
    def counts(self) -> Singles:
        return self.table.counts.astype(self.precision)

    @cached_property
    def level_starts(self) -> Ints:
        """Where each column's levels start among all the levels, and where the last end."""
        return np.cumsum([0, *(len(term.shares) for term in self.terms.categories)])

    @cached_property
    def level_shares(self) -> Floats:
        return np.concatenate([np.zeros(0), *(term.shares for term in self.terms.categories)])

    @cached_property
    def level_priorities(self) -> Floats:
        return np.repeat([term.priority for term in self.terms.categories], np.diff(self.level_starts))

    @cached_property
    def scale_priorities(self) -> Floats:
        return np.array([scale.priority for scale in self.terms.scales])

    @cached_property
    def grains(self) -> Floats:
        return np.array([scale.grain for scale in self.terms.scales])

    @cached_property
    def pairs(self) -> tuple[Ints, ...]:
        return np.triu_indices(self.terms.n_correlated)

    @cached_property
    def ends(self) -> Ints:
        """Where each run of features ends."""
        scales, correlated = len(self.terms.scales), self.terms.n_correlated
        return np.cumsum(
            [1, self.level_starts[-1], scales, scales, scales, 1, correlated, len(self.pairs[0])]
        )

    @cached_property
    def independent(self) -> Singles:
        """Shape (features, patterns), without those that only covariances need."""
        features = np.zeros((self.ends[4], len(self.table)), dtype=self.precision)
        features[0] = 1
        for term, start in zip(self.terms.categories, 1 + self.level_starts, strict=False):
            levels = term.levels.astype(np.int8).take(self.table.codes[term.position])
            size = len(term.shares)
            features[start : start + size] = levels == np.arange(size, dtype=np.int8)[:, None]
        numbers = self.terms.numbers(self.table)
        known = ~np.isnan(numbers)
        numbers[~known] = 0
        features[self.ends[1] :] = np.concatenate([known, numbers, numbers**2])
        return features

    @cached_property
    def correlated(self) -> Singles:
        """Shape (features, patterns)."""
        size, features = self.terms.n_correlated, np.empty((self.ends[-1], len(self.table)), self.precision)
        independent, complete, numbers, products = np.split(features, self.ends[4:7])
        independent[:] = self.independent
        complete[0] = independent[self.ends[1] :][:size].min(axis=0)
        np.multiply(independent[self.ends[2] :][:size], complete, out=numbers)
        for product, first, second in zip(products, *self.pairs, strict=True):
            np.multiply(numbers[first], numbers[second], out=product)
        return features

    def by_column(self, levels: Floats) -> Floats:
        """Sums along the last axis over each column's levels."""
        return np.add.reduceat(levels, self.level_starts[:-1], axis=-1) if levels.shape[-1] else levels
