"""While the distinct rows fit the cap, an engine gives what pandas gives."""

import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, cluster, compare
from parsets_cluster.scenes.views import VIEWS
from tests import wire
from tests.engines.frames import on_one, on_two, people, rows_where

METHODS = ["auto", "parallelogram", "kmodes", "kprototypes", "hierarchical", "mixture", "ecclat", None]


def assert_same(engine, frame, lazy=None, **settings):
    ours, theirs = (
        ParSetsCluster(engine.lazy(frame) if lazy is None else lazy, **settings),
        ParSetsCluster(frame, **settings),
    )
    pd.testing.assert_series_equal(ours.result.sizes, theirs.result.sizes)
    assert ours.notices == theirs.notices
    assert ours.result.scores == pytest.approx(theirs.result.scores)
    assert ours.category_order == theirs.category_order
    for name in theirs.axes:
        assert wire.categories(ours, name) == pytest.approx(wire.categories(theirs, name))
    assert engine.labels(ours.to_frame()) == theirs.labels.tolist()
    return ours, theirs


def test_a_widget_equals_that_of_pandas(engine):
    frame = people(600)
    ours, theirs = assert_same(engine, frame, n_clusters=3, truth="town")
    assert type(ours.selected) is type(ours.data)
    for widget in (ours, theirs):
        widget.selection = {"pet": ["cat", None], "height": {"min": 155.5, "max": 170}, "cluster": [0, 1]}
        widget.assign("mine")
        widget.selection = {"cluster": ["mine"]}
    chosen = engine.rows(ours.selected)
    assert list(chosen.columns) == list(frame.columns)
    assert chosen["id"].tolist() == theirs.selected["id"].tolist() != []
    ours.selection = {"pet": []}
    assert engine.ids(ours.selected) == []


@on_one
@pytest.mark.parametrize("method", METHODS)
def test_every_method_equals_pandas(engine, method):
    ours, theirs = assert_same(engine, people(400), method=method, n_clusters=3)
    pd.testing.assert_frame_equal(ours.result.profile(), theirs.result.profile())


def test_types_gaps_and_odd_text(engine):
    names = ['a"b', "c.d", "e`f", "^.*$", "x'); DROP TABLE t; --", "r0", "Cluster", "with space"]
    day = pd.Timestamp("2024-03-10 02:30:00.000001")
    columns = [
        ["it's", 'say "x"', "'; DROP TABLE t; --", None, "", "a\\b"],
        [0.5, np.nan, 1.5, np.inf, -0.0, 0.0],
        pd.array([True, None, False, True, True, False], dtype="boolean"),
        pd.array([1, 2, None, 2**40, 2, 1], dtype="Int64"),
        [day, None, day + pd.Timedelta(days=1), day, day, pd.Timestamp("1960-01-01")],
        pd.to_timedelta([1, 2, None, 90, 2, 1], unit="s"),
        pd.to_datetime(["2024-01-01", "2024-06-01", None] * 2).tz_localize("America/New_York"),
        ["1.5", "2.5", "#DIV/0!", "1.5", None, "3"],
    ]
    frame = (
        pd.DataFrame(dict(zip(names, columns, strict=True))).iloc[np.arange(40) % 6].reset_index(drop=True)
    )
    frame.insert(0, "id", np.arange(40))
    lazy = engine.lazy(frame)
    ours, theirs = (ParSetsCluster(one, n_clusters=3, axes=names) for one in (lazy, frame))
    for name in names:
        if (name, engine.title) != ("Cluster", "DuckDB"):  # It shows instants in the connection's zone.
            assert wire.categories(ours, name) == wire.categories(theirs, name)
    labelled = engine.rows(ours.to_frame())
    assert list(labelled.columns) == ["id", *names, "cluster_2"]
    assert labelled["cluster_2"].tolist() == theirs.labels.tolist()
    ours.selection = {names[0]: ["'; DROP TABLE t; --", None], names[4]: {"min": day}}
    assert engine.ids(ours.selected) == rows_where(frame, frame["id"].mod(6).isin([2, 3]))
    assert engine.rows(theirs.result.predict(lazy))["cluster_2"].tolist() == theirs.labels.tolist()


@pytest.mark.parametrize("engine", ["duckdb", "polars", "spark"], indirect=True)
def test_nan_and_null_are_one_gap_and_dates_and_decimals_are_quantities(engine):
    import pyarrow as pa

    reals = pa.array([1.5, float("nan"), None, 2.5] * 10)
    frame = pd.DataFrame({"id": range(40), "x": pd.arrays.ArrowExtensionArray(reals)})
    frame["price"] = [Decimal("0.10"), Decimal("2.50"), None, Decimal("0.10")] * 10
    frame["day"] = [datetime.date(2024, 1, 1), datetime.date(1969, 5, 1), None, None] * 10
    widget = ParSetsCluster(engine.lazy(frame), method=None, selection={"x": [None], "price": {"min": 0.1}})
    assert wire.categories(widget, "x") == {"1.5": 10, "2.5": 10, "(missing)": 20}
    assert wire.categories(widget, "price") == {"0.1": 20, "2.5": 10, "(missing)": 10}
    assert wire.categories(widget, "day") == {"1969-05-01": 10, "2024-01-01": 10, "(missing)": 20}
    assert engine.ids(widget.selected) == list(range(1, 40, 4))


@pytest.mark.parametrize("engine", ["duckdb", "polars", "dask"], indirect=True)
def test_declared_categories_keep_their_order(engine):
    frame = people(200, numbers=False)
    order = ["Derry", "Ayr", "Cork", "Bath"]
    frame["town"] = pd.Categorical(frame["town"], order, ordered=True)
    lazy = engine.lazy(frame)
    if engine.title == "DuckDB":
        lazy = lazy.project(f"* REPLACE (town::ENUM{tuple(order)} AS town)")
    elif engine.title == "Polars":
        import polars as pl

        lazy = lazy.cast({"town": pl.String}).cast({"town": pl.Enum(order), "pet": pl.Categorical})
    assert assert_same(engine, frame, lazy, n_clusters=2)[0].category_order["town"] == order


@on_two
@pytest.mark.parametrize("whole", [True, False])
def test_weights(engine, whole):
    frame = people(300, numbers=False)
    frame["n"] = np.random.default_rng(0).integers(4, size=300) * (1 if whole else 0.25)
    frame["id"] = [f"p{i:04}" for i in range(300)]
    assert_same(engine, frame, weights="n", columns=["pet", "town", "rooms"], method="mixture", n_clusters=3)


@on_one
def test_every_view_and_export_works_and_hand_edits_reopen(engine, tmp_path):
    frame = people(300, numbers=False)
    ours, theirs = assert_same(engine, frame, method="hierarchical", n_clusters=3)
    for widget in (ours, theirs):
        widget.keep()
        widget.selection = {"lasso": {"dimensions": [1, 2], "polygon": [[0, -9], [9, -9], [9, 9], [0, 9]]}}
        widget.assign("right")
    for name in VIEWS:
        assert isinstance(wire.view(ours, name), dict) or name == "dendrogram"
    assert any("distinct rows are listed once each" in notice for notice in ours.notices)
    assert sum(map(int, wire.view(ours, "rows")["cells"][-1])) > 0
    for ending in ("html", "svg", "json"):
        ours.save(tmp_path / f"w.{ending}")
    reopened = ParSetsCluster(engine.lazy(frame.iloc[::-1]), state=tmp_path / "w.json")
    assert engine.labels(reopened.to_frame()) == theirs.labels.tolist()


@on_one
def test_an_identifier_is_left_in_the_engine_until_it_is_named(engine):
    frame = people(300, numbers=False)
    widget = ParSetsCluster(engine.lazy(frame), n_clusters=2, selection={"town": ["Ayr"]})
    with pytest.raises(ValueError, match=r"'id' is an identifier.*columns="):
        widget.axes = ["id"]
    widget.assign("mine")
    widget.columns = ["id", "town"]
    assert "id" in widget.axes
    assert widget.result.sizes.iloc[-1] == (frame["town"] == "Ayr").sum()
    assert engine.ids(widget.selected) == rows_where(frame, frame["town"] == "Ayr")


@on_two
def test_predicting_and_comparing(engine):
    frame, new = people(300), people(200, seed=1).replace({"dog": "DOG", "Cork": "Ennis"})
    results = [cluster(engine.lazy(frame), method=m, n_clusters=3) for m in ("hierarchical", "kprototypes")]
    for result in results:
        assert engine.labels(result.predict(engine.lazy(new))) == result.predict(new).tolist()
    plain = compare([cluster(frame, method=result.method, n_clusters=3) for result in results])
    pd.testing.assert_frame_equal(compare(results).ari, plain.ari)
