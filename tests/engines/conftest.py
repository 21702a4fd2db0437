"""Real engines, all on this machine. Each fixture turns a pandas table into that engine's lazy frame."""

import logging
import os
import sys

import pytest

from parsets_cluster.engines import _limits
from parsets_cluster.methods import _branches
from tests.engines.frames import Engine, arrow_of


@pytest.fixture(scope="session")
def _duckdb():
    import duckdb

    with duckdb.connect() as connection:
        yield Engine("DuckDB", lambda frame: connection.from_arrow(arrow_of(frame)), lambda lazy: lazy.df())


@pytest.fixture(scope="session")
def _polars():
    import polars as pl

    return Engine(
        "Polars", lambda frame: pl.from_arrow(arrow_of(frame)).lazy(), lambda z: z.collect().to_pandas()
    )


@pytest.fixture(scope="session")
def _dask():
    import dask.dataframe as dd
    from distributed import Client, LocalCluster

    settings = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    settings |= {"scheduler_kwargs": {"dashboard": False}, "silence_logs": logging.ERROR}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **settings) as workers,
        Client(workers),
    ):
        yield Engine("Dask", lambda frame: dd.from_pandas(frame, npartitions=2), lambda lazy: lazy.compute())


@pytest.fixture(scope="session")
def _spark(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(os.environ, "SPARK_LOCAL_IP", "127.0.0.1")
        patch.setitem(os.environ, "PYSPARK_PYTHON", sys.executable)
        from pyspark.sql import SparkSession

        settings = {
            "spark.ui.enabled": "false",
            "spark.ui.showConsoleProgress": "false",
            "spark.driver.host": "127.0.0.1",
            "spark.driver.bindAddress": "127.0.0.1",
            "spark.sql.shuffle.partitions": "2",
            "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
            # On tables this small, compiling and replanning take longer than they save.
            "spark.sql.adaptive.enabled": "false",
            "spark.sql.codegen.wholeStage": "false",
            "spark.python.sql.dataFrameDebugging.enabled": "false",
            "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            # Not UTC, to show up any time that passes through the session's zone.
            "spark.sql.session.timeZone": "America/New_York",
        }
        session = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
        yield Engine(
            "Spark",
            lambda f: session.createDataFrame(arrow_of(f), _schema_of(f)),
            lambda z: z.toArrow().to_pandas(),
        )
        session.stop()


def _schema_of(frame):
    """So that times with no zone stay without one."""
    from pyspark.sql.pandas.types import from_arrow_schema

    return from_arrow_schema(arrow_of(frame).schema, prefer_timestamp_ntz=True)


@pytest.fixture(params=["duckdb", "polars", "dask", "spark"])
def engine(request):
    return request.getfixturevalue(f"_{request.param}")


@pytest.fixture
def low_cap(monkeypatch):
    """So that a table of a few thousand rows is over the cap."""
    monkeypatch.setattr(_limits, "MOST_GROUPS", 500)
    monkeypatch.setattr(_limits, "SAMPLE_ROWS", 400)
    monkeypatch.setattr(_limits, "PROBE_ROWS", 300)
    monkeypatch.setattr(_branches, "MOST_BRANCHES", 8)
