"""k-modes with 10 starts on six planted clusters, beside kluster-fudge, FasterKModes and kmodes.

Every tool gets the same small integers, and its time includes whatever coding it does. The cost is the
number of cells that differ from their cluster's mode, counted here from the labels in the same way for all.
"""

import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from parsets_cluster import cluster, datasets

from ._harness import print_table, seconds

K, STARTS = 6, 10


def ours(codes: np.ndarray) -> np.ndarray:
    return cluster(pd.DataFrame(codes), method="kmodes", n_clusters=K, n_init=STARTS).labels.to_numpy()


def fudge(start: str) -> Callable[[np.ndarray], np.ndarray]:
    def fit(codes: np.ndarray) -> np.ndarray:
        from kluster_fudge import KModes

        return KModes(K, n_init=STARTS, init_method=start, random_state=0).fit_predict(codes)

    return fit


def faster_kmodes(codes: np.ndarray) -> np.ndarray:
    from FasterKModes import FasterKModes

    model = FasterKModes(K, n_init=STARTS, random_state=0, print_log=False)
    model.fit(codes)
    return model.predict(codes)


def kmodes(codes: np.ndarray) -> np.ndarray:
    from kmodes.kmodes import KModes

    return KModes(K, init="Huang", n_init=STARTS, random_state=0, n_jobs=-1).fit_predict(codes)


def cost(codes: np.ndarray, labels: np.ndarray) -> int:
    return codes.size - sum(int(pd.crosstab(labels, column).max(axis=1).sum()) for column in codes.T)


def race(
    n_rows: int, n_columns: int, peers: dict[str, Callable[[np.ndarray], np.ndarray]]
) -> list[list[object]]:
    frame = datasets.planted(n_rows, n_columns).drop(columns="planted")
    codes = np.column_stack([pd.factorize(values, sort=True)[0] for _, values in frame.items()])
    codes = np.ascontiguousarray(codes, dtype=np.uint8)
    size, our_time = f"{n_rows:,} × {n_columns}", seconds(lambda: ours(codes))
    rows: list[list[object]] = [[size, "parsets-cluster", our_time, f"{cost(codes, ours(codes)):,}", ""]]
    for name, fit in peers.items():
        # A small run first, so that compiling is not timed.
        fit(codes[:500])
        start = time.perf_counter()
        labels = fit(codes)
        taken = time.perf_counter() - start
        rows.append([size, name, taken, f"{cost(codes, labels):,}", taken / our_time])
    return rows


if __name__ == "__main__":
    compiled = {
        "kluster-fudge, random": fudge("random"),
        "kluster-fudge, Cao": fudge("cao"),
        "FasterKModes": faster_kmodes,
    }
    print_table(
        ["table", "tool", "seconds", "cost", "times ours"],
        [
            *race(1_000_000, 10, compiled),
            *race(1_000_000, 20, compiled),
            *race(100_000, 10, {"kmodes": kmodes}),
        ],
    )
