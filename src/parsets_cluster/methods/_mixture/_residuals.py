"""What a mixture leaves unexplained: columns that still depend on each other within its clusters."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from ...utilities._arrays import Bools, Floats, Ints
from ._design import Design, Singles
from ._em import Runs, statistics

#: The cost is quadratic in the features, so a wider table is judged on this many.
_MOST_FEATURES = 600
#: A pattern is left out of the clusters that it is less likely than this to be in.
_LEAST_MEMBERSHIP = 0.01
#: Enough rows show up any trifle, so the dispersion of a longer table is what it would be in this many.
_MOST_ROWS = 2_000


@dataclass(frozen=True, eq=False)
class Residuals:
    """Pearson's statistic for each pair of terms within the clusters, and Jarque and Bera's for each number.

    Where the model is right, each is about as large as its degrees of freedom.
    """

    #: The column of each term, its priority, and how many dimensions it has.
    positions: Ints
    priorities: Floats
    ranks: Floats
    #: Shape (terms, terms). Both are 0 for a pair whose dependence is part of the model.
    chi_squared: Floats
    freedom: Floats
    #: For each of the last terms, which are numbers: the statistic summed over the clusters.
    non_normality: Floats
    n_clusters: int
    n_rows: float

    @classmethod
    def of(cls, design: Design, runs: Runs) -> Self:
        """The residuals of the first start."""
        terms, memberships = design.terms, runs.memberships[0]
        owners, values, present, means = _features(design, runs)
        numbers = owners >= len(terms.categories)
        scatter, non_normality = np.zeros((len(owners), len(owners))), np.zeros(numbers.sum())
        for cluster, mean in zip(memberships, means, strict=True):
            rows = np.flatnonzero(cluster > _LEAST_MEMBERSHIP)
            weights, known = (cluster * design.counts)[rows, None], present[rows]
            apart = (values[rows] - mean) * known
            non_normality += _jarque_bera(apart[:, numbers], weights * known[:, numbers])
            apart *= np.sqrt(weights)
            scatter += apart.T @ apart
        # One imaginary row keeps a category that never varies within a cluster from counting.
        own = scatter * (owners[:, None] == owners) + np.eye(len(owners))
        whitener = np.linalg.inv(np.linalg.cholesky(own))
        correlations = whitener @ scatter @ whitener.T
        used, starts = np.unique(owners, return_index=True)
        ranks = np.add.reduceat(correlations.diagonal(), starts)
        squares = np.add.reduceat(np.add.reduceat(correlations**2, starts, axis=0), starts, axis=1)
        place = used - len(terms.categories)
        joint = (place >= 0) & (place < terms.n_correlated) & (runs.shape != "diagonal")
        free = ~np.eye(len(used), dtype=bool) & ~np.outer(joint, joint)
        positions = np.array(
            [term.position for term in terms.categories] + [s.position for s in terms.scales]
        )
        priorities = np.array(
            [term.priority for term in terms.categories] + [s.priority for s in terms.scales]
        )
        pairs = (design.table.total * squares * free, np.outer(ranks, ranks) * free)
        return cls(
            positions[used],
            priorities[used],
            ranks,
            *pairs,
            non_normality,
            len(memberships),
            design.table.total,
        )

    def apart_from(self, blocks: list[list[int]]) -> Self:
        """The residuals of the columns that are in none of the blocks."""
        inside = np.isin(self.positions, [position for block in blocks for position in block])
        return replace(self, priorities=self.priorities * ~inside)

    @property
    def dispersion(self) -> float:
        """How many times larger than chance the residuals surely are. Up to 1, the model fits.

        A column of low priority is not expected to be explained, so it does not count.
        """
        counted: Bools = self.priorities >= 1
        pairs = np.triu(np.outer(counted, counted))
        numbers = counted[len(counted) - len(self.non_normality) :]
        ratio = max(
            _least_ratio(self.chi_squared[pairs].sum(), self.freedom[pairs].sum()),
            _least_ratio(self.non_normality[numbers].sum(), 2 * self.n_clusters * int(numbers.sum())),
        )
        return min(ratio, 1 + (ratio - 1) * _MOST_ROWS / max(self.n_rows, _MOST_ROWS))


def _least_ratio(chi_squared: float, freedom: float) -> float:
    """The statistic over its degrees of freedom, less two standard errors."""
    return float((chi_squared - 2 * np.sqrt(2 * freedom)) / max(freedom, 1))


def _features(design: Design, runs: Runs) -> tuple[Ints, Singles, Singles, Singles]:
    """Each feature's term; by pattern its value and whether that is known; and by cluster its mean."""
    features, ends, starts = design.independent, design.ends, design.level_starts
    _, levels, known, sums, *_ = (part[0] for part in statistics(design, runs.memberships, "diagonal"))
    widths = np.diff(starts)
    shares = levels / (design.by_column(levels).repeat(widths, axis=-1) + 1e-9)
    owners = np.repeat(np.arange(len(widths) + known.shape[1]), [*widths, *[1] * known.shape[1]])
    # The last level of a column follows from the others.
    kept = np.setdiff1d(np.arange(len(owners)), starts[1:] - 1)[-_MOST_FEATURES:]
    answered = [features[1 + start : 1 + end].sum(axis=0) for start, end in pairwise(starts)]
    present = np.array([*answered, *features[ends[1] : ends[2]]])[owners[kept]]
    values = features[np.r_[1 : ends[1], ends[2] : ends[3]][kept]]
    means = np.concatenate([shares, sums / (known + 1e-9)], axis=1)[:, kept]
    return owners[kept], values.T.copy(), present.T.copy(), means.astype(np.float32)


def _jarque_bera(apart: Singles, weights: Singles) -> Floats:
    sizes, squares = weights.sum(axis=0, dtype=np.float64) + 1e-9, apart * apart
    spread = (squares * weights).sum(axis=0) / sizes + 1e-6
    skew = (squares * apart * weights).sum(axis=0) / sizes / spread**1.5
    excess = (squares * squares * weights).sum(axis=0) / sizes / spread**2 - 3
    return np.asarray(sizes / 6 * (skew**2 + excess**2 / 4))
