"""`read_table` on clean CSV files of 1,000,000 rows by 10, beside `pandas.read_csv`."""

import csv
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks._harness import print_table
from parsets_cluster import datasets, read_table

N_ROWS = 1_000_000


def tables():
    rng = np.random.default_rng(0)
    words = datasets.planted(N_ROWS, 10).drop(columns="planted")
    yield "Categories", words, {}
    yield "Categories, quoted, with CRLF", words, {"quoting": csv.QUOTE_ALL, "lineterminator": "\r\n"}
    yield "Codes from 1 to 5", pd.DataFrame(rng.integers(1, 6, (N_ROWS, 10))).add_prefix("q"), {}
    yield "Measurements", pd.DataFrame(rng.normal(50, 20, (N_ROWS, 10)).round(4)).add_prefix("x"), {}
    mixed = words.iloc[:, :4].assign(
        row=np.arange(N_ROWS),
        user=pd.Series(rng.permutation(N_ROWS)).map("user{}".format),
        time=np.datetime64("2024-01-01T00:00:00") + rng.integers(0, 30_000_000, N_ROWS),
        age=rng.integers(18, 90, N_ROWS),
        price=rng.lognormal(3, 1, N_ROWS).round(2),
        score=np.where(rng.random(N_ROWS) < 0.1, np.nan, rng.normal(size=N_ROWS)),
    )
    yield "Categories, identifiers, times and numbers", mixed, {}


def processor_seconds(read, path, repeats=3):
    """The least of a few runs. Processor time gives no credit for using several cores."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        assert read(path).shape == (N_ROWS, 10)
        times.append(time.process_time() - start)
    return min(times)


def main():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        for name, table, form in tables():
            table.to_csv(path, index=False, **form)
            peer, ours = processor_seconds(pd.read_csv, path), processor_seconds(read_table, path)
            rows.append([name, peer, ours, ours / peer])
    print_table(["Columns", "`pandas.read_csv`, s", "`read_table`, s", "Ratio"], rows)


if __name__ == "__main__":
    main()
