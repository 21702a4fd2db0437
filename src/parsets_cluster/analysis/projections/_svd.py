"""The co-occurrence SVD (Varghese, Unnikrishnan and Poulose Jacob).

Categories become numbers by how they occur with those of a base column. Every column is then scaled from 0
to 1, and decomposed without centring.
"""

from collections.abc import Sequence

import numpy as np

from ...table._table import Table
from ...utilities._arrays import Floats, cross_tally, ratio, tally
from ...utilities._messages import listing
from ._features import (
    CannotProject,
    Features,
    Levels,
    Number,
    Scored,
    level_features,
    number_features,
    split_by_kind,
)

_ROUNDING = 1e-9


def svd(table: Table, positions: list[int]) -> Features:
    numeric, categorical = split_by_kind(table, positions)
    numbers, filled = number_features(table, numeric, standardize=False)
    levels, pooled = level_features(table, categorical)
    scored, flat = [], []
    for feature, scores in zip(levels, category_scores(table, numbers, levels), strict=True):
        if np.ptp(scores) <= _ROUNDING * scores.max():
            flat.append(table.columns[feature.position].name)
            continue
        scaled = (scores - scores.min()) / np.ptp(scores) * np.sqrt(table.priorities[feature.position])
        scored.append(Scored(feature.position, np.append(scaled, scaled @ feature.shares)[feature.level_of]))
    if not numbers and not scored:
        raise CannotProject(
            "The categories occur together so evenly that the co-occurrence SVD cannot tell them apart. "
            "Use 'mca'."
        )
    alike = [f"Left {listing(flat)} out of the SVD (all categories score alike)."] if flat else []
    return Features([*numbers, *scored], (), (*filled, *pooled, *alike))


def category_scores(table: Table, numbers: Sequence[Number], levels: Sequence[Levels]) -> list[Floats]:
    """The number that stands for each level of each column, before the last scaling (equations 3 to 5)."""
    if not levels:
        return []
    base = max(levels, key=lambda feature: np.count_nonzero(table.frequencies(feature.position)))
    base_levels, values = base.levels(table), _base_values(table, numbers, base)
    scores = []
    for feature in levels:
        # The extra row and column hold the patterns whose gap is ignored.
        joint = cross_tally(
            feature.levels(table), base_levels, (feature.size + 1, base.size + 1), table.counts
        )
        jaccard = ratio(joint, joint.sum(axis=1, keepdims=True) + joint.sum(axis=0) - joint)
        scores.append(jaccard[:-1, :-1] @ values)
    return scores


def _base_values(table: Table, numbers: Sequence[Number], base: Levels) -> Floats:
    """Each base category's mean in the column that varies least within them; failing that, its frequency."""
    groups = base.levels(table).astype(np.intp)
    counts = table.counts * (groups < base.size)
    sizes = tally(groups, base.size, counts)
    values, least = sizes, np.inf
    for feature in numbers:
        scaled = feature.values(table) / np.sqrt(table.priorities[feature.position])
        weighted = scaled * counts
        means = tally(groups, base.size, weighted) / sizes
        within = weighted @ scaled - sizes @ np.square(means)
        if within < least - _ROUNDING * table.total:
            values, least = means, within
    return values
