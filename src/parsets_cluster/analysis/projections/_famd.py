"""Factor analysis of mixed data: numbers as in PCA and categories as in MCA, so that each weighs alike."""

from ...table._table import Table
from ._features import Features, level_features, number_features, split_by_kind


def famd(table: Table, positions: list[int]) -> Features:
    numeric, categorical = split_by_kind(table, positions)
    numbers, filled = number_features(table, numeric, standardize=True)
    levels, pooled = level_features(table, categorical)
    return Features(numbers, levels, (*filled, *pooled))
