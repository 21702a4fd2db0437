"""Building the widget on large tables, beside `pandas.factorize` on each column."""

import tracemalloc
from itertools import cycle

import pandas as pd
import pyarrow

from benchmarks._harness import print_table, seconds
from parsets_cluster import ParSetsCluster, datasets
from tests.wire import payload_bytes

#: Arrow crashes if a pool goes before the buffers that came from it, and those wait for the collector.
_POOLS = []


def table(n_rows, n_columns=10):
    return datasets.planted(n_rows, n_columns).drop(columns="planted")


def floor(frame):
    return seconds(lambda: [pd.factorize(frame[name]) for name in frame], repeats=5)


def build(frame, repeats=5, **settings):
    return seconds(lambda: ParSetsCluster(frame, **settings).close(), repeats)


def extra_memory(frame, **settings):
    """The peak of numpy's and Python's allocations, plus that of Arrow's."""
    usual = pyarrow.default_memory_pool()
    counting = pyarrow.proxy_memory_pool(usual)
    _POOLS.append(counting)
    pyarrow.set_memory_pool(counting)
    tracemalloc.start()
    ParSetsCluster(frame, **settings).close()
    peak = tracemalloc.get_traced_memory()[1] + counting.max_memory()
    tracemalloc.stop()
    pyarrow.set_memory_pool(usual)
    return peak


def main():
    steered = {"primary": "q1", "threshold": 0.3}
    frame = table(1_000_000)
    least, built, unattended = floor(frame), build(frame, **steered), build(frame)
    w, thresholds = ParSetsCluster(frame, **steered), cycle([0.2, 0.4])
    changed = seconds(lambda: setattr(w, "threshold", next(thresholds)), repeats=9)
    rows = [
        ["1,000,000 rows: factorize", least, ""],
        ["with a primary and a threshold", built, f"{built / least:.1f} times factorize"],
        ["with no arguments", unattended, f"{unattended / least:.1f} times factorize"],
        ["a change of threshold", changed, f"1/{built / changed:.0f} of a build"],
    ]
    sent = payload_bytes(w) + len(w._repr_mimebundle_()[0]["image/svg+xml"])
    frame = table(10_000_000)
    for name, settings, smaller in (
        ("with a primary and a threshold", steered, built),
        ("with no arguments", {}, unattended),
    ):
        taken = build(frame, 3, **settings)
        rows.append([f"10,000,000 rows {name}", taken, f"{taken / smaller:.1f} times 1,000,000 rows"])
    memory = extra_memory(frame) / 1e6, frame.memory_usage(deep=True).sum() / 1e6
    frame = table(10_000, 500)
    wide = build(frame, 3)
    rows.append(["10,000 rows by 500, no arguments", wide, f"{wide / floor(frame):.0f} times factorize"])
    print_table(["Build", "s", "Ratio"], rows)
    print(f"\nSent at 1,000,000 rows: {sent / 1e6:.2f} MB")
    print("Extra memory at 10,000,000 rows: {:,.0f} MB, on an input of {:,.0f} MB".format(*memory))


if __name__ == "__main__":
    main()
