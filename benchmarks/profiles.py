"""What names, `describe` and the Profiles view cost, in CPU time beside `pandas.factorize` on each column."""

import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from parsets_cluster import ParSetsCluster, cluster, datasets

from ._harness import print_table
from .rules import from_r

N_CLUSTERS = 6
REPEATS = 3


def wide_table(n_rows: int = 10_000) -> pd.DataFrame:
    """100 columns: 40 of categories, 30 of scores from 1 to 5, and 30 of measurements."""
    frame = datasets.planted(n_rows, 40, n_clusters=N_CLUSTERS)
    kind, random = pd.factorize(frame.pop("planted"))[0], np.random.default_rng(0)
    numbers = random.normal(size=(N_CLUSTERS, 60))[kind] + random.normal(size=(n_rows, 60))
    numbers[:, :30] = (numbers[:, :30] + 3).round().clip(1, 5)
    return frame.join(pd.DataFrame(numbers).add_prefix("x"))


def milliseconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return 1000 * (time.process_time() - start)


def costs(frame: pd.DataFrame) -> list[float]:
    """Each on a result that has worked nothing out yet."""
    w, result = ParSetsCluster(frame, n_clusters=N_CLUSTERS), cluster(frame, n_clusters=N_CLUSTERS)
    brush = {w.axes[0]: w.category_order[w.axes[0]][:1]}
    steps: list[Callable[[], object]] = [
        lambda: [pd.factorize(frame[name]) for name in frame],
        lambda: result.rules,
        result.describe,
        lambda: setattr(w, "view", "profiles"),
        lambda: setattr(w, "selection", brush),
    ]
    return list(map(milliseconds, steps))


if __name__ == "__main__":
    rows = []
    for name, frame in {
        "100 columns by 10,000 rows": wide_table(),
        "flights": from_r("nycflights13/flights"),
    }.items():
        floor, *times = np.median([costs(frame) for _ in range(REPEATS)], axis=0)
        rows.append([name, f"{floor:.0f} ms", *(f"{one:.0f} ms ({one / floor:.1f}×)" for one in times)])
    print_table(["table", "factorize", "rules", "describe()", "open Profiles", "brush, with it open"], rows)
