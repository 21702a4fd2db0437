"""Real databases for the tests of SQL. Each stores a pandas table under a name, and runs a query."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

on_sqlite = pytest.mark.parametrize("database", ["sqlite"], indirect=True)
#: For variants that would take Spark too long.
on_three = pytest.mark.parametrize("database", ["sqlite", "duckdb", "postgresql"], indirect=True)


@dataclass(frozen=True)
class Database:
    dialect: str
    #: Takes a name and an Arrow table.
    store: Callable
    #: Gives the names of a query's columns, and its rows.
    run: Callable

    def labels(self, result, frame, name="new rows"):
        """What the result's query gives for each row of the frame."""
        table = arrow_with_nan(frame.assign(row=np.arange(len(frame))))
        self.store(name, table)
        names, rows = self.run(result.to_sql(name, dialect=self.dialect))
        assert names[:-1] == table.column_names
        return [row[-1] for row in sorted(rows, key=lambda row: row[-2])]


def arrow_with_nan(frame):
    """Every other missing float is NaN, and the rest are null."""
    columns = {}
    for name, series in frame.items():
        if isinstance(series.dtype, np.dtype) and series.dtype.kind == "f":
            numbers = series.to_numpy()
            column = pa.array(numbers, mask=np.isnan(numbers) & (np.arange(len(numbers)) % 2 == 0))
        else:
            column = pa.array(series, from_pandas=True)
        if pa.types.is_dictionary(column.type):
            column = column.dictionary_decode()
        if pa.types.is_timestamp(column.type):
            column = column.cast(pa.timestamp("us", column.type.tz))
        if pa.types.is_duration(column.type):
            column = column.cast(pa.duration("us"))
        columns[str(name)] = (
            column.cast(pa.string()) if column.type in (pa.large_string(), pa.null()) else column
        )
    return pa.table(columns)


def identifier(name):
    return '"' + name.replace('"', '""') + '"'


def rows_of(table):
    return list(zip(*(column.to_pylist() for column in table.columns), strict=True))


def in_sqlite(connection):
    def cell(value):
        if hasattr(value, "total_seconds"):
            return pd.Timedelta(value).value
        return value if isinstance(value, str | int | float | None) else str(value)

    def store(name, table):
        connection.execute(f"DROP TABLE IF EXISTS {identifier(name)}")
        columns = (f"{identifier(column)} COLLATE NOCASE" for column in table.column_names)
        connection.execute(f"CREATE TABLE {identifier(name)} ({', '.join(columns)})")
        insert = f"INSERT INTO {identifier(name)} VALUES ({', '.join('?' * table.num_columns)})"
        connection.executemany(insert, [list(map(cell, row)) for row in rows_of(table)])

    return Database("sqlite", store, lambda sql: _fetched(connection.execute(sql)))


def in_duckdb(connection):
    def store(name, table):
        connection.register("staged", table)
        connection.execute(f"CREATE OR REPLACE TABLE {identifier(name)} AS FROM staged")

    def run(sql):
        found = pa.table(connection.sql(sql))
        return found.column_names, rows_of(found)

    return Database("duckdb", store, run)


def in_spark(session):
    from pyspark.sql.pandas.types import from_arrow_schema

    def store(name, table):
        frame = session.createDataFrame(table, from_arrow_schema(table.schema, prefer_timestamp_ntz=True))
        frame.createOrReplaceTempView("`" + name.replace("`", "``") + "`")

    def run(sql):
        found = session.sql(sql).toArrow()
        return found.column_names, rows_of(found)

    return Database("spark", store, run)


def in_postgresql(connection):
    types = {"string": "text", "double": "float8", "float": "float4", "bool": "bool", "date32": "date"}
    types |= {"time64": "time", "duration": "interval", "decimal128": "numeric", "timestamp": "timestamp"}

    def type_of(field):
        is_zoned = getattr(field.type, "tz", None)
        return "timestamptz" if is_zoned else types.get(str(field.type).split("[")[0].split("(")[0], "bigint")

    def store(name, table):
        connection.execute(f"DROP TABLE IF EXISTS {identifier(name)}")
        columns = (f"{identifier(field.name)} {type_of(field)}" for field in table.schema)
        connection.execute(f"CREATE TABLE {identifier(name)} ({', '.join(columns)})")
        with connection.cursor().copy(f"COPY {identifier(name)} FROM STDIN") as copy:
            for row in rows_of(table):
                copy.write_row(row)

    return Database("postgresql", store, lambda sql: _fetched(connection.execute(sql)))


def _fetched(cursor):
    return [column[0] for column in cursor.description], cursor.fetchall()


def find_postgresql():
    """The folder of the server's programs, or None. Debian keeps them off the path."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return found and Path(found).resolve().parent


@contextmanager
def temporary_postgresql():
    """A new cluster that listens on loopback alone. It gives the settings to connect with."""
    programs = find_postgresql()
    assert programs, "PostgreSQL's server is not installed. `make test-postgresql` installs Debian's."
    # The server refuses to run as root.
    user = "postgres" if os.geteuid() == 0 else None
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        password = secrets.token_hex()
        Path(folder, "password").write_text(password)
        if user:
            shutil.chown(folder, user)
            shutil.chown(Path(folder, "password"), user)

        def run(program, *arguments):
            command = [programs / program, "-D", "data", *arguments]
            subprocess.run(command, cwd=folder, user=user, check=True, stdout=subprocess.DEVNULL)

        run(
            "initdb",
            "-N",
            "-E",
            "UTF8",
            "--no-locale",
            "-U",
            "tests",
            "-A",
            "scram-sha-256",
            "--pwfile=password",
        )
        options = f"-F -h 127.0.0.1 -p {port} -c unix_socket_directories=''"
        run("pg_ctl", "-w", "-l", "log", "-o", options, "start")
        try:
            yield {
                "host": "127.0.0.1",
                "port": port,
                "user": "tests",
                "password": password,
                "dbname": "postgres",
            }
        finally:
            run("pg_ctl", "-w", "-m", "immediate", "stop")
