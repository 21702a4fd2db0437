"""Types, time zones and settings that engines have and pandas lacks, or has in another form."""

import datetime
import uuid

import dateutil.tz
import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, cluster
from parsets_cluster.engines.backends._zones import zone_named
from tests import wire
from tests.engines.frames import on_two, people

on_dask = pytest.mark.parametrize("engine", ["dask"], indirect=True)
TIMES = [datetime.time(9, 0, 0, 250_000), datetime.time(9), datetime.time(17, 0, 0, 1), None]


@on_dask
@pytest.mark.parametrize("kept", ["id >= 500", "id < 1 or id >= 800"])
def test_empty_partitions(engine, kept, request):
    import dask.dataframe as dd

    frame = people(1200)[["id", "town", "height"]].assign(note=lambda f: "note " + f["id"].astype(str))
    if "or" in kept:
        request.getfixturevalue("low_cap")
        frame = pd.concat([frame, frame.assign(id=frame["id"] + 1200, height=frame["height"] + 1)[:400]])
    lazy = dd.from_pandas(frame.reset_index(drop=True), npartitions=4).query(kept)
    result = cluster(lazy, method="kprototypes", n_clusters=2, columns=["town", "height"])
    expected = result.predict(frame.query(kept))
    assert result.sizes.to_dict() == expected.value_counts().to_dict()
    assert engine.labels(result.predict(lazy)) == expected.tolist()


@on_dask
def test_categoricals_of_every_type_and_zones_without_a_name(engine):
    days = pd.to_datetime(["2020-01-01", "2021-06-01", None])
    columns = {
        "whole": pd.Categorical([10, 20, None]),
        "ordered": pd.Categorical([10, 20, None], [20, 10], ordered=True),
        "real": pd.Categorical([1.0, 2.5, None]),
        "flag": pd.Categorical([True, False, None]),
        "day": pd.Categorical(days),
        "span": pd.Categorical(pd.to_timedelta([1, 2, None], unit="D")),
        "band": pd.cut([1, 5, np.nan], [0, 2, 9]),
        "offset": days.tz_localize(datetime.timezone(datetime.timedelta(hours=5.5))),
        "dateutil": days.tz_localize(dateutil.tz.tzoffset(None, -3600)),
    }
    frame = pd.DataFrame(columns).iloc[[0] * 20 + [1] * 10 + [2] * 5].reset_index(drop=True)
    settings = {"method": "kmodes", "n_clusters": 3, "axes": list(columns)}
    ours, theirs = ParSetsCluster(engine.lazy(frame), **settings), ParSetsCluster(frame, **settings)
    for name in columns:
        assert wire.categories(ours, name) == wire.categories(theirs, name)
    assert ours.category_order == theirs.category_order


@on_dask
def test_objects_and_unknown_categories_are_predicted_alike(engine):
    frame = pd.DataFrame({"id": range(40), "t": TIMES * 10, "n": pd.array([7, 8, 9, None] * 10, "Int64")})
    frame["flag"] = [True, False, None, None] * 10
    lazy = engine.lazy(frame).astype({"n": "category"})
    for name in ("t", "n", "flag"):
        result = cluster(frame, columns=[name], kinds={name: "nominal"}, method="kmodes", n_clusters=3)
        assert engine.labels(result.predict(lazy)) == result.labels.tolist()


@on_two
def test_times_of_day(engine):
    frame = pd.DataFrame({"id": range(40), "t": TIMES * 10})
    ours, theirs = (cluster(one, method="kmodes", n_clusters=4) for one in (engine.lazy(frame), frame))
    assert engine.labels(theirs.predict(engine.lazy(frame))) == theirs.labels.tolist()
    assert ours.predict(frame).tolist() == theirs.labels.tolist()
    assert theirs.labels.nunique() == 4


@pytest.mark.parametrize(
    ("name", "hours"),
    [("PST", -8), ("IST", 5.5), ("GMT+08:00", 8), ("UTC-3", -3), ("+0530", 5.5), ("Z", 0), ("Etc/GMT+8", -8)],
)
def test_the_names_of_zones(name, hours):
    assert pd.Timestamp("2024-01-15", tz=zone_named(name)).utcoffset() == pd.Timedelta(hours=hours)


@pytest.mark.parametrize(
    ("zone", "shown"), [("PST", "1969-12-31"), ("JST", "1970-01-01"), ("SystemV/PST8", "1970-01-01")]
)
def test_a_duckdb_zone_that_pandas_lacks(zone, shown):
    import duckdb

    with duckdb.connect() as connection:
        connection.sql(f"SET TimeZone = '{zone}'")
        table = connection.sql("SELECT to_timestamp(i % 2 * 86400) AS t FROM range(50) r(i)")
        widget = ParSetsCluster(table, method=None)
    assert min(wire.categories(widget, "t")) == shown
    assert any("shown in UTC" in notice for notice in widget.notices) == zone.startswith("SystemV")


@pytest.mark.parametrize("engine", ["spark"], indirect=True)
def test_a_zone_that_pandas_lacks(engine):
    session = engine.lazy(pd.DataFrame({"a": [1]})).sparkSession
    before = session.conf.get("spark.sql.session.timeZone")
    session.conf.set("spark.sql.session.timeZone", "GMT-08:00")
    try:
        table = session.range(50).selectExpr("timestamp_seconds(id % 2 * 86400) AS t")
        assert min(wire.categories(ParSetsCluster(table, method=None), "t")) == "1969-12-31"
    finally:
        session.conf.set("spark.sql.session.timeZone", before)


@pytest.mark.parametrize("setting", ["enable_external_access", "python_enable_replacements"])
def test_duckdb_without_replacement_scans(setting):
    import duckdb

    query = """
        SELECT i AS id, i % 89 AS a, nullif(i % 97, 3) / 7 AS b, i % 2 = 0 AS c,
            ['it''s', '', NULL, 'a,b' || chr(0), '?'][i % 5 + 1] AS d
        FROM range(6000) r(i)"""
    with duckdb.connect(config={setting: False}) as connection:
        table = connection.sql(query)
        widget = ParSetsCluster(table, method="kmodes", n_clusters=3, selection={"d": ["?", None]})
        found = widget.to_frame().df()
        assert len(found) == 6000
        assert found["cluster"].tolist() == widget.result.predict(found).tolist()
        assert len(widget.selected) == 2400
        widget.selection = {"d": []}
        assert len(widget.selected) == 0


def test_duckdb_collations_and_uuids_are_read_as_pandas_reads_them():
    import duckdb

    keys = [uuid.UUID(int=i) for i in (1, 2)]
    frame = pd.DataFrame({"gene": ["AA", "Aa", "aa", "aa"] * 10, "key": keys * 20})
    with duckdb.connect() as connection:
        connection.sql("CREATE TABLE t (gene VARCHAR COLLATE NOCASE, key UUID)")
        connection.executemany("INSERT INTO t VALUES (?, ?)", frame.to_numpy().tolist())
        result = cluster(frame, method="kmodes", n_clusters=4)
        assert result.predict(connection.table("t")).df()["cluster"].tolist() == result.labels.tolist()
        assert cluster(connection.table("t"), method="kmodes", n_clusters=4).sizes.tolist() == [10] * 4


@pytest.mark.usefixtures("low_cap")
def test_a_wide_table_is_labelled_in_duckdb_without_joins():
    import duckdb

    from parsets_cluster import datasets

    frame = datasets.planted(700, 20).astype(object)
    result = cluster(frame, method="mixture", n_clusters=3)
    with duckdb.connect() as connection:
        labelled = result.predict(connection.from_df(frame))
        assert "JOIN" not in labelled.sql_query().upper()
        assert labelled.df()["cluster"].tolist() == result.labels.tolist()
