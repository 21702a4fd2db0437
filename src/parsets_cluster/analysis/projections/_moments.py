"""The mean products of a table's features, without ever holding the features of all its patterns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...table._table import Table
from ...utilities._arrays import Floats, Ints, cross_tally, tally
from ._features import CannotProject, Levels, Single

#: The matrix takes 200 MB at this size.
MOST_FEATURES = 5000
_BLOCK_CELLS = 1 << 19
_LEAST_BLOCK = 2048
_MOST_COMBINATIONS = 256


@dataclass(frozen=True, eq=False)
class _Pack:
    """Several columns counted as one, by their combination of levels, which saves passes over
    the patterns.
    """

    codes: Ints
    #: Shape (combinations, levels of these columns): the features of each combination.
    features: Floats


def blocks(table: Table, width: int) -> Iterator[tuple[slice, Table]]:
    """The patterns in runs short enough that `width` numbers a pattern take a few megabytes."""
    step = max(_BLOCK_CELLS // max(width, 1), _LEAST_BLOCK)
    for start in range(0, len(table), step):
        yield slice(start, start + step), table.take(slice(start, start + step))


def single_values(table: Table, singles: Sequence[Single]) -> Floats:
    """The values of the single features, with shape (features, patterns)."""
    values = np.empty((len(singles), len(table)))
    for row, feature in zip(values, singles, strict=True):
        row[:] = feature.values(table)
    return values


def count_features(singles: Sequence[Single], levels: Sequence[Levels]) -> int:
    """The number of features. Raises ValueError if they are more than a projection takes."""
    size = len(singles) + sum(feature.size for feature in levels)
    if size > MOST_FEATURES:
        raise CannotProject(
            f"These columns come to {size:,} numbers and categories, and a projection takes at most "
            f"{MOST_FEATURES:,}. Choose fewer columns."
        )
    return size


def mean_products(table: Table, singles: Sequence[Single], levels: Sequence[Levels]) -> Floats:
    """The mean product of every two features.

    Features by features, the singles first. For levels this is the Burt matrix, centred and scaled.
    """
    count, size = len(singles), count_features(singles, levels)
    products = np.zeros((size, size))
    packs = list(_packs(table, levels))
    spans = [slice(*ends) for ends in pairwise(np.cumsum([count, *(p.features.shape[1] for p in packs)]))]
    for first, (pack, rows) in enumerate(zip(packs, spans, strict=True)):
        alone = tally(pack.codes, len(pack.features), table.counts)
        products[rows, rows] = (pack.features.T * alone) @ pack.features
        for other, columns in zip(packs[:first], spans, strict=False):
            shape = (len(pack.features), len(other.features))
            together = cross_tally(pack.codes, other.codes, shape, table.counts)
            products[rows, columns] = pack.features.T @ together @ other.features
            products[columns, rows] = products[rows, columns].T
    if singles:
        sums = [np.zeros((len(pack.features), count)) for pack in packs]
        for patterns, block in blocks(table, count):
            roots = np.sqrt(block.counts)
            values = single_values(block, singles)
            values *= roots
            products[:count, :count] += values @ values.T
            if packs:
                _add_sums(sums, [pack.codes[patterns] for pack in packs], roots, values)
        for pack, rows, total in zip(packs, spans, sums, strict=True):
            products[rows, :count] = pack.features.T @ total
            products[:count, rows] = products[rows, :count].T
    products /= table.total
    return products


def _add_sums(sums: list[Floats], codes: list[Ints], weights: Floats, values: Floats) -> None:
    """Add each pattern's weighted values to the row of its combination, for every pack."""
    from scipy.sparse import csc_array

    by_pattern, starts = np.ascontiguousarray(values.T), np.arange(len(weights) + 1, dtype=np.int32)
    for total, own in zip(sums, codes, strict=True):
        indicators = csc_array((weights, own.astype(np.int32), starts), shape=(len(total), len(own)))
        total += np.asarray(indicators @ by_pattern)


def _packs(table: Table, levels: Sequence[Levels]) -> Iterator[_Pack]:
    # A pair of packs has a cell for each pair of combinations, which pays only if the patterns outnumber
    # them.
    most = min(np.sqrt(len(table)), _MOST_COMBINATIONS)
    pack = None
    for feature in levels:
        codes = feature.levels(table)
        size = max(feature.size, int(codes.max()) + 1)
        features = np.zeros((size, feature.size))
        features[: feature.size] = (np.eye(feature.size) - feature.shares) * feature.scales
        if pack and len(pack.features) * size <= most:
            tiled = np.tile(features, (len(pack.features), 1))
            pack = _Pack(pack.codes * size + codes, np.hstack([pack.features.repeat(size, axis=0), tiled]))
            continue
        if pack:
            yield pack
        pack = _Pack(codes, features)
    if pack:
        yield pack
