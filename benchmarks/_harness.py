"""Timing and reporting for the benchmarks. Run each as `python -m benchmarks.NAME`, alone on the machine."""

import os
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import pandas as pd

DATA = Path(os.environ.get("PARSETS_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


def real_table(name: str) -> pd.DataFrame:
    path = DATA / f"{name}.csv"
    if not path.exists():
        print(f"Skipped: {path.name} is not in {DATA}. Set PARSETS_DATA to a folder that holds it.")
        raise SystemExit(0)
    return pd.read_csv(path, keep_default_na=False, na_values=[""])


def seconds(work: Callable[[], object], repeats: int = 3, warm: bool = True) -> float:
    """The median wall time."""
    if warm:
        work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, ready for docs/benchmarks.md."""
    print()
    for row in (header, ["---"] * len(header), *rows):
        print(
            "| " + " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in row) + " |", flush=True
        )
