"""Real engines, all on this machine. Each fixture turns a pandas table into that engine's lazy frame."""

import logging
import os
import sqlite3
import sys
from contextlib import closing

import pytest

from parsets_cluster.engines import _limits
from parsets_cluster.methods import _branches
from tests.engines import databases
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
def spark_session(tmp_path_factory):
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
        yield session
        session.stop()


@pytest.fixture(scope="session")
def _spark(spark_session):
    return Engine(
        "Spark",
        lambda frame: spark_session.createDataFrame(arrow_of(frame), _schema_of(frame)),
        lambda lazy: lazy.toArrow().to_pandas(),
    )


def _schema_of(frame):
    """So that times with no zone stay without one."""
    from pyspark.sql.pandas.types import from_arrow_schema

    return from_arrow_schema(arrow_of(frame).schema, prefer_timestamp_ntz=True)


@pytest.fixture(params=["duckdb", "polars", "dask", "spark"])
def engine(request):
    return request.getfixturevalue(f"_{request.param}")


@pytest.fixture(scope="session")
def _in_sqlite():
    with closing(sqlite3.connect(":memory:")) as connection:
        yield databases.in_sqlite(connection)


@pytest.fixture(scope="session")
def _in_duckdb():
    import duckdb

    with duckdb.connect() as connection:
        connection.execute("SET TimeZone = 'America/New_York'")
        yield databases.in_duckdb(connection)


@pytest.fixture(scope="session")
def _in_postgresql():
    import psycopg

    with (
        databases.temporary_postgresql() as settings,
        psycopg.connect(**settings, autocommit=True) as connection,
    ):
        connection.execute("SET TimeZone = 'America/New_York'")
        yield databases.in_postgresql(connection)


@pytest.fixture(scope="session")
def _in_spark(spark_session):
    return databases.in_spark(spark_session)


@pytest.fixture(params=["sqlite", "duckdb", "postgresql", "spark"])
def database(request):
    return request.getfixturevalue(f"_in_{request.param}")


@pytest.fixture
def low_cap(monkeypatch):
    """So that a table of a few thousand rows is over the cap."""
    monkeypatch.setattr(_limits, "MOST_GROUPS", 500)
    monkeypatch.setattr(_limits, "SAMPLE_ROWS", 400)
    monkeypatch.setattr(_limits, "PROBE_ROWS", 300)
    monkeypatch.setattr(_branches, "MOST_BRANCHES", 8)
