"""Simplifying a column's axis to the bars that tell the clusters apart."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from ..analysis._joining import FINE_BINS, joined_levels
from ..fitting._record import FitRecord
from ..table._bins import bins_between
from ..table._column import Coded, distinct_labels
from ..table._dataset import Dataset
from ..table._distinct import distinct_rows
from ..table._quantities import with_open_ends
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, cross_tally, tally
from ._arrange import FEW_COLUMNS, primaries_of
from ._axis import MOST_CATEGORIES, Axis, Bars, axis_over
from ._clusters import Clusters

#: In a table of few columns there is room for this many categories on every axis.
_FEW_CATEGORIES = 4
_SMALL_SHARE = 0.1
#: By the centres of a fit, so that bars hold still while its threshold moves or its rows are moved by hand.
_BARS: WeakKeyDictionary[Table, dict[Hashable, Bars | None]] = WeakKeyDictionary()


def bars_of(clusters: Clusters, name: Hashable) -> Bars | None:
    """How a column is simplified for these clusters; None if it is simple enough as it is."""
    known = _BARS.setdefault(clusters.fitted.fit.centers, {})
    if name not in known:
        known[name] = _find_bars(clusters.dataset, clusters.fitted, name)
    return known[name]


def restore_bars(clusters: Clusters, bars: Mapping[Hashable, Bars | None]) -> None:
    """Take the bars of a saved state in place of those that would be found, as far as the table has them."""
    for name, own in bars.items():
        column = clusters.dataset.coded(name).column
        labels = set(column.labels)
        if own is None or (column.bins if own.cuts else all(map(labels.issuperset, own.groups))):
            _BARS.setdefault(clusters.fitted.fit.centers, {})[name] = own


def simplified_axis(clusters: Clusters, name: Hashable, key: str) -> Axis | None:
    dataset, bars = clusters.dataset, bars_of(clusters, name)
    if bars is None:
        return None
    if bars.cuts:
        return axis_over(*_recut(dataset, name, bars.cuts), key, (), bars)
    return axis_over(dataset.coded(name), dataset.frequencies(name), key, (), bars)


def _find_bars(dataset: Dataset, fitted: FitRecord, name: Hashable) -> Bars | None:
    coded, table = dataset.coded(name), fitted.table
    is_small = len(table.columns) <= FEW_COLUMNS and coded.column.scale_size <= _FEW_CATEGORIES
    if fitted.n_clusters < 2 or (is_small and not coded.column.bins) or coded.column.scale_size < 2:
        return None
    # Where the method saw only bins, the clusters can change only between those.
    saw_bins = (
        fitted.method is not None and name in table.names and table.names.index(name) not in table.exact
    )
    if recuts := coded.column.bins is not None and not saw_bins:
        coded = dataset.rebinned(name, FINE_BINS)[0]
    column = coded.column
    labels, n_groups = _row_groups(dataset, fitted)
    counts = cross_tally(labels + 1, coded.codes, (n_groups + 1, column.size), dataset.row_counts)[1:]
    if (
        column.kind == "nominal"
        and np.sort(counts.sum(axis=0))[-MOST_CATEGORIES:].sum() < _SMALL_SHARE * counts.sum()
    ):
        # Nearly all rows are of rare categories, and no list of those could be read.
        return None
    groups = joined_levels(counts, column.scale_size, column.kind != "nominal")
    if np.all(np.diff(groups) > 0):
        return None
    if recuts and column.bins:
        starts = np.flatnonzero(np.diff(groups[: column.missing_code])) + 1
        return Bars(cuts=tuple(column.bins.lows[starts].tolist()))
    members = (np.flatnonzero(groups == group) for group in np.flatnonzero(np.bincount(groups) > 1))
    joined = tuple(tuple(column.labels[code] for code in codes) for codes in members)
    return Bars(groups=joined) if joined else None


def _row_groups(dataset: Dataset, fitted: FitRecord) -> tuple[Ints, int]:
    """Each row's cluster; or, where primary columns seed the clusters, its seed, which no threshold moves."""
    primaries = [dataset.coded(name) for name in primaries_of(fitted)]
    if not primaries:
        return fitted.row_labels, fitted.n_clusters
    seeds = distinct_rows(((one.codes, one.column.size) for one in primaries), len(dataset))
    return seeds.inverse.astype(np.intp), len(seeds.examples)


def _recut(dataset: Dataset, name: Hashable, cuts: tuple[float, ...]) -> tuple[Coded, Floats]:
    """The column with a bin for each run of its fine bins, and their counts.

    The fine bins are those of all the rows, in an engine too, so the ends of each bin are exact.
    """
    fine, counts = dataset.rebinned(name, FINE_BINS)
    column = fine.column
    assert column.bins is not None and column.unit is not None
    runs = np.searchsorted(cuts, column.bins.lows, side="right")
    _, starts, runs = np.unique(runs, return_index=True, return_inverse=True)
    lows, highs = column.bins.lows[starts], np.maximum.reduceat(column.bins.highs, starts)
    bins, texts = bins_between(lows, highs, column.unit)
    labels, tail = distinct_labels(with_open_ends(texts, bins, column.unit)), slice(column.missing_code, None)
    coarse = replace(
        column,
        labels=(*labels, *column.labels[tail]),
        values=(*labels, *column.values[tail]),
        positions=np.append(lows / 2 + highs / 2, column.positions[tail]),
        bins=replace(bins, cuts=column.bins.cuts[starts[1:] - 1]),
    )
    lookup = np.append(runs, [len(starts)] * column.has_missing).astype(np.uint8)
    return Coded(coarse, lookup.take(fine.codes)), tally(lookup, coarse.size, counts)
