"""Principal component analysis of the standardised numbers (Kwak 2023, section 5.4)."""

from ...table._table import Table
from ...utilities._messages import listing
from ._features import CannotProject, Features, number_features, split_by_kind


def pca(table: Table, positions: list[int]) -> Features:
    numeric, categorical = split_by_kind(table, positions)
    if not numeric:
        raise CannotProject(
            "PCA needs a column of numbers that varies, and there is none. Use 'mca' or 'svd'."
        )
    numbers, notices = number_features(table, numeric, standardize=True)
    if categorical:
        names = listing(table.columns[position].name for position in categorical)
        notices.append(f"Left {names} out of the PCA (not numbers); 'famd' takes both kinds.")
    return Features(numbers, (), tuple(notices))
