"""Recognising the lazy frames of engines, without importing any."""

import sys

_FRAMES = (
    ("DuckDB", "duckdb", "DuckDBPyRelation"),
    ("Polars", "polars", "LazyFrame"),
    ("Dask", "dask.dataframe", "DataFrame"),
    ("Spark", "pyspark.sql", "DataFrame"),
)


def engine_of(data: object) -> str | None:
    """The name of the engine that holds the table, or None if it is in memory."""
    for engine, module, kind in _FRAMES:
        if isinstance(data, getattr(sys.modules.get(module), kind, ())):
            return engine
    return None
