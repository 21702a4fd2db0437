"""Untangling 12 axes of 12 categories, beside barycentre sweeps alone."""

from itertools import pairwise

import numpy as np
import pandas as pd

from benchmarks._harness import print_table, seconds
from parsets_cluster import ParSetsCluster, datasets
from parsets_cluster.analysis._crossings import chain_crossings
from parsets_cluster.analysis._untangle import Stack, _sweeps
from parsets_cluster.explore._actions import untangle


def gaps_of(frame, picture):
    tables = (
        pd.crosstab(frame[a.name], frame[b.name]).loc[picture.ids_in_order(a), picture.ids_in_order(b)]
        for a, b in pairwise(picture.route)
    )
    return [table.to_numpy(float) for table in tables]


def measure(n_clusters, noise):
    frame = datasets.planted(10_000, 12, n_clusters=n_clusters, n_values=12, noise=noise).drop(
        columns="planted"
    )
    alphabetical = {name: sorted(frame[name].unique()) for name in frame}
    state = ParSetsCluster(frame, method=None, axes=list(frame), category_order=alphabetical)._state
    gaps, as_is = gaps_of(frame, state.picture), [np.arange(12)] * 12
    start = chain_crossings(gaps, as_is)
    swept = min(
        chain_crossings(gaps, orders) for orders in _sweeps(gaps, [Stack(order, 12) for order in as_is])
    )
    ours = [chain_crossings(gaps_of(frame, untangle(state, axes).picture), as_is) for axes in (False, True)]
    taken = seconds(lambda: untangle(state), repeats=5)
    return [
        f"{n_clusters} clusters, {noise:.0%} noise",
        taken * 1000,
        *(f"{cost / start:.0%}" for cost in (swept, *ours)),
    ]


def main():
    header = ["10,000 rows", "ms", "Crossings left by sweeps", "by untangling categories", "and axes too"]
    print_table(header, [measure(*case) for case in ((6, 0.3), (12, 0.1), (12, 0.8))])


if __name__ == "__main__":
    main()
