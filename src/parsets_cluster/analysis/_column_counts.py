"""Each column's categories counted, and its numbers averaged, within each group of rows."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..queries._groups import Groups, category_groups
from ..queries._rows import MemoryRows, Rows, rows_of
from ..table._column import Column
from ..table._dataset import Dataset
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, cross_tally, ratio, tally


class Moments(NamedTuple):
    """By group: the rows that have a number, their mean, and their standard deviation."""

    sizes: Floats
    means: Floats
    spreads: Floats

    def pooled(self, groups: Ints | slice) -> tuple[float, float, float]:
        """The same three figures for several groups together."""
        sizes, means, spreads = (one[groups] for one in self)
        if not sizes.any():
            return 0.0, np.nan, np.nan
        shares, means, spreads = sizes[sizes > 0] / sizes.sum(), means[sizes > 0], spreads[sizes > 0]
        mean = float(means[0] + shares @ (means - means[0]))
        return float(sizes.sum()), mean, float(np.hypot.reduce(np.hypot(spreads, means - mean) * shares**0.5))


@dataclass(frozen=True, eq=False)
class ColumnCounts:
    """Group 0 is the rows that are in no cluster, or not selected."""

    column: Column
    is_clustered: bool
    #: Groups by categories, in the user's weights.
    counts: Floats
    #: How many rows a unit of weight is worth in a test. Survey weights are scaled to a mean of one.
    rows_per_weight: float
    moments: Moments | None

    def without_last_group(self) -> "ColumnCounts":
        moments = self.moments and Moments(*(one[:-1] for one in self.moments))
        return replace(self, counts=self.counts[:-1], moments=moments)


def count_columns(
    dataset: Dataset,
    names: Sequence[Hashable],
    groups: Groups,
    clustered: Collection[Hashable],
    exactly: bool = True,
) -> list[ColumnCounts]:
    """Where the dataset is a sample, the means of binned columns are the sample's.

    The counts are of every row, unless `exactly` is False, which spares the engine.
    """
    rows = rows_of(dataset) if exactly else MemoryRows(dataset)
    weights, row_counts = dataset.weights, dataset.observed_counts
    counted = dataset.row_counts if exactly else row_counts
    scale = 1.0 if weights is None or counted is None else float(counted.sum() / weights.sum())
    members = groups.codes.astype(np.intp)
    categories = [category_groups(dataset.coded(name), len(dataset)) for name in names]
    found = []
    for name, counts in zip(names, count_each(rows, groups, categories), strict=True):
        column = dataset.coded(name).column
        moments = _moments_of_counts(column, counts * scale)
        if column.bins and column.kind != "nominal":
            moments = _moments(dataset.numbers(name), members, groups.size, row_counts)
        found.append(ColumnCounts(column, name in clustered, counts, scale, moments))
    return found


def count_each(rows: Rows, groups: Groups, others: Sequence[Groups]) -> Iterator[Floats]:
    """Rows by `groups` and each of `others` in turn, with as few passes over the rows as will do."""
    start = 0
    most = rows.cells_a_pass
    while start < len(others):
        end, cells = start + 1, groups.size * others[start].size
        while end < len(others) and (cells := cells * max(others[end].size, 2)) <= most:
            end += 1
        joint = rows.counts([groups, *others[start:end]], purpose="Describing the rows")
        for kept in range(1, joint.ndim):
            yield joint.sum(axis=tuple(axis for axis in range(1, joint.ndim) if axis != kept))
        start = end


def count_table(table: Table, labels: Ints, n_clusters: int, total: float) -> list[ColumnCounts]:
    """As `count_columns`, from the patterns alone. `total` is their weight in the user's terms."""
    found, scale, groups = [], table.total / total, labels.astype(np.intp) + 1
    for position, column in enumerate(table.columns):
        counts = cross_tally(groups, table.codes[position], (n_clusters + 1, column.size), table.counts)
        moments = _moments_of_counts(column, counts)
        if position in table.exact:
            moments = _moments(table.exact[position], groups, n_clusters + 1, table.counts)
        found.append(ColumnCounts(column, True, counts / scale, scale, moments))
    return found


def _moments_of_counts(column: Column, counts: Floats) -> Moments | None:
    """None unless the column holds quantities, and its categories are those very quantities."""
    if column.unit is None or column.kind == "nominal" or column.bins:
        return None
    groups, codes = np.indices(counts.shape).reshape(2, -1)
    return _moments(column.positions[codes], groups, len(counts), counts.ravel())


def _moments(numbers: Floats, groups: Ints, n_groups: int, weights: Floats | None) -> Moments | None:
    if (unknown := np.isnan(numbers)).all():
        return None
    if unknown.any():
        numbers, groups = numbers[~unknown], groups[~unknown]
        weights = None if weights is None else weights[~unknown]
    # On a scale of -1 to 1 about the middle, squares neither overflow nor swamp the differences.
    low, high = numbers.min(), numbers.max()
    middle, reach = low / 2 + high / 2, high / 2 - low / 2
    scaled = (numbers - middle) / (reach or 1)
    weighed, sizes = scaled if weights is None else scaled * weights, tally(groups, n_groups, weights)
    means, squares = (
        ratio(tally(groups, n_groups, one), sizes, np.nan) for one in (weighed, weighed * scaled)
    )
    return Moments(sizes, middle + means * reach, np.sqrt((squares - means**2).clip(min=0)) * reach)
