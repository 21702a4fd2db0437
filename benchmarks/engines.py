"""Clustering and drawing 100,000,000 rows from Parquet through DuckDB, against the bare GROUP BY.

Each figure is taken in a fresh process. `python -m benchmarks.engines ROWS` tries another size.
"""

import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import duckdb

from ._harness import print_table

ROWS, COLUMNS, VALUES, CLUSTERS, NOISE = 100_000_000, 8, 6, 6, 0.3
MOST_TIMES, MOST_GB = 3, 2
REPEATS = 3


def write_table(path: Path, n_rows: int) -> None:
    """Each cluster has its own value in each column, which noise replaces with any."""
    words = [f"value {value}" for value in range(VALUES)]
    draws = [f"hash(hash(range * {COLUMNS + 1} + {draw}))" for draw in range(COLUMNS + 1)]
    columns = (
        f"{words}[1 + (if({draw} % 1000 < {NOISE * 1000}, {draw} // 1000, {draws[-1]} % {CLUSTERS} + "
        f"{column}) % {VALUES})::INTEGER] AS c{column}"
        for column, draw in enumerate(draws[:-1])
    )
    duckdb.sql(f"SELECT {', '.join(columns)} FROM range({n_rows})").write_parquet(str(path))


def bare(path: str) -> str:
    relation = duckdb.read_parquet(path)
    names = ", ".join(relation.columns)
    return f"{len(relation.aggregate(f'{names}, count(*)', names).to_arrow_table()):,} distinct rows"


def widget(path: str) -> str:
    from parsets_cluster import ParSetsCluster

    made = ParSetsCluster(duckdb.read_parquet(path))
    made._repr_mimebundle_()
    return f"{made.result.n_clusters} clusters of {made.result.sizes.sum():,} rows"


def measure(work: str, path: str) -> None:
    import parsets_cluster  # noqa: F401  Imports are not timed.

    duckdb.sql("SET enable_progress_bar = false")
    start = time.perf_counter()
    found = {"bare": bare, "widget": widget}[work](path)
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(json.dumps([seconds, peak / 1e9, found]))


def fresh(*arguments: object) -> str:
    command = [sys.executable, "-m", "benchmarks.engines", *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def main(n_rows: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.parquet"
        # Not here, since a child starts with its parent's peak of memory.
        fresh("write", path, n_rows)
        runs = [[json.loads(fresh(work, path)) for work in ("bare", "widget")] for _ in range(REPEATS)]
    rows = [
        [title, statistics.median(run[0] for run in own), max(run[1] for run in own), own[0][2]]
        for title, own in zip(("Bare GROUP BY", "Cluster and draw"), zip(*runs, strict=True), strict=True)
    ]
    print_table([f"{n_rows:,} rows by {COLUMNS} columns", "Seconds", "Peak GB", "Result"], rows)
    print(
        f"\n{rows[1][1] / rows[0][1]:.2f} times the bare GROUP BY (target: at most {MOST_TIMES}), in "
        f"{rows[1][2]:.2f} GB (target: under {MOST_GB})."
    )


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["write", path, n_rows]:
            write_table(Path(path), int(n_rows))
        case [work, path]:
            measure(work, path)
        case sizes:
            main(int(sizes[0]) if sizes else ROWS)
