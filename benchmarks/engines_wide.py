"""DuckDB above the cap, as a table gets wider. The cap is lowered, so that planning is what is timed."""

import time
from unittest.mock import patch

import duckdb
import numpy as np
import pandas as pd

from parsets_cluster import cluster, datasets
from parsets_cluster.engines import _limits

from ._harness import print_table

ROWS, WIDTHS, MOST_TIMES = 1500, (30, 60, 120), 2.5


def words(width: int) -> pd.DataFrame:
    return datasets.planted(ROWS, width).astype(object)


def mixed(width: int) -> pd.DataFrame:
    """A third of the columns are numbers, a third have 90 values, and 5% of the cells are missing."""
    frame, random = words(width), np.random.default_rng(0)
    for place, name in enumerate(frame.columns):
        if place % 3 == 1:
            frame[name] = pd.factorize(frame[name])[0] + random.normal(size=ROWS)
        elif place % 3 == 2:
            frame[name] += pd.Series(random.integers(15, size=ROWS)).map(" of kind {}".format)
    return frame.mask(random.random(frame.shape) < 0.05)


def cpu_seconds(frame: pd.DataFrame) -> float:
    with duckdb.connect(config={"threads": 1}) as connection:
        connection.from_df(frame).create("wide")
        start = time.process_time()
        result = cluster(connection.table("wide"), method="mixture", n_clusters=6)
        seconds = time.process_time() - start
    assert any("seeded sample" in notice for notice in result.notices)
    assert result.sizes.to_dict() == result.predict(frame).value_counts().to_dict()
    return seconds


def main() -> None:
    rows = []
    with patch.multiple(_limits, MOST_GROUPS=1000, SAMPLE_ROWS=400, PROBE_ROWS=300):
        cpu_seconds(words(10))
        for make in (words, mixed):
            times = np.array([cpu_seconds(make(width)) for width in WIDTHS])
            rows.append([make.__name__.capitalize(), *times.tolist(), float((times[1:] / times[:-1]).max())])
    print_table(["Table", *(f"{width} columns, s" for width in WIDTHS), "Worst doubling"], rows)
    print(f"\nTarget: at most {MOST_TIMES} times for twice the columns.")


if __name__ == "__main__":
    main()
