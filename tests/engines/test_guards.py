"""What leaves an engine, what is refused, and what happens when the engine fails."""

import gc
import os
import subprocess
import sys
import weakref

import pytest

from parsets_cluster import ParSetsCluster, cluster, distances, project
from parsets_cluster.engines import _limits
from parsets_cluster.engines.backends import backend_of
from tests import wire
from tests.engines.frames import on_one, people, rows_where
from tests.support import ROOT

FRAME = people(2000)


@pytest.mark.usefixtures("low_cap")
@pytest.mark.parametrize("columns", [["town", "owner"], ["town", "height"]], ids=["within", "above"])
def test_rows_are_never_collected_whole(engine, columns, monkeypatch):
    frame = FRAME[["id", *columns]].assign(note=[f"note {i}" for i in range(len(FRAME))])
    lazy = engine.lazy(frame)
    kind, fetched = type(backend_of(lazy)), []
    fetch = kind.fetched

    def spy(*arguments):
        fetched.append(len(found := fetch(*arguments)))
        return found

    monkeypatch.setattr(kind, "fetched", spy)
    widget = ParSetsCluster(lazy, n_clusters=2, selection={"town": ["Ayr"]})
    assert "Left out id and note (identifier or free text); columns= brings a column back." in widget.notices
    assert 0 < max(fetched) <= _limits.MOST_GROUPS + 1
    assert len(widget._state.dataset.frame) <= _limits.MOST_GROUPS
    queries = len(fetched)
    assert type(widget.selected) is type(widget.to_frame()) is type(lazy)
    assert len(fetched) == queries


@on_one
def test_what_needs_rows_in_order_says_what_to_use(engine):
    lazy = engine.lazy(FRAME[["pet", "town"]])
    widget = ParSetsCluster(lazy, n_clusters=2)
    for read in (lambda: widget.labels, lambda: widget.result.memberships):
        with pytest.raises(ValueError, match=r"to_frame\(\) or result.predict"):
            read()
    with pytest.raises(ValueError, match="pass its name"):
        widget.clusters = [0] * len(FRAME)
    with pytest.raises(ValueError, match="Pivot them"):
        cluster(lazy, baskets=True)
    for function in (distances, project):
        with pytest.raises(TypeError, match="Collect a sample"):
            function(lazy)


@on_one
def test_bad_tables_and_weights(engine):
    frame = FRAME[["town", "height", "rooms"]].assign(less=FRAME["rooms"] - 2, none=0)
    for settings, message in [
        ({"weights": "height"}, "negative or missing in"),
        ({"weights": "less"}, "negative or missing in"),
        ({"weights": "none"}, "is 0 in every row"),
        ({"weights": "room"}, "Did you mean 'rooms'"),
        ({"columns": ["towm"]}, "Did you mean 'town'"),
    ]:
        with pytest.raises(ValueError, match=message):
            cluster(engine.lazy(frame), **settings)
    with pytest.raises(ValueError, match="no rows"):
        cluster(engine.lazy(frame.head(0)))
    nested = engine.lazy(frame[["town"]].assign(tags=[["a"]] * len(frame)))
    assert any("Left out tags" in notice for notice in cluster(nested).notices)
    with pytest.raises(ValueError, match="Cast it to text"):
        cluster(nested, columns=["tags"])


@on_one
@pytest.mark.usefixtures("low_cap")
def test_too_many_categories_are_refused(engine):
    with pytest.raises(ValueError, match="'height' has over 500 different values"):
        cluster(engine.lazy(FRAME), kinds={"height": "nominal"})
    with pytest.raises(ValueError, match="too many leaves"):
        cluster(FRAME.head(300), method="hierarchical", n_clusters=2).predict(engine.lazy(FRAME))


@pytest.mark.usefixtures("low_cap")
def test_an_engines_error_is_shown_over_the_last_picture(tmp_path):
    import duckdb

    path = tmp_path / "people.parquet"
    FRAME.to_parquet(path)
    with duckdb.connect() as connection:
        widget = ParSetsCluster(connection.read_parquet(str(path)), method="kmodes", n_clusters=2)
        assert not connection.sql("FROM duckdb_views() WHERE NOT internal").fetchall()
        scene, sent = widget._scene, wire.listen(widget)
        FRAME.head(1500).to_parquet(path)
        widget.set_state({"n_clusters": 3})
        assert "has changed since it was read" in widget._error
        path.unlink()
        widget.set_state({"n_clusters": 4})
    assert widget._error.startswith("EngineError: DuckDB could not read the table")
    assert widget._scene is scene and widget.n_clusters == 2
    reports = [message["state"]["_progress"] for message in sent if "_progress" in message["state"]]
    assert "Assigning rows in DuckDB" in [report["text"] for report in reports if report]
    assert reports[-1] is None


@on_one
@pytest.mark.usefixtures("low_cap")
def test_other_data_and_closing(engine):
    few = people(900, numbers=False, seed=1)
    widget = ParSetsCluster(FRAME, n_clusters=2, clusters=FRAME["rooms"].to_numpy(), detail="full")
    for frame, data in [
        (FRAME, engine.lazy(FRAME)),
        (few, engine.lazy(few)),
        (few, few),
        (few, engine.lazy(few)),
    ]:
        widget.data = data
        assert wire.categories(widget, "town") == frame["town"].value_counts().to_dict()
        widget.selection = {"town": ["Ayr"]}
        widget.assign("mine")
        assert widget.result.sizes.iloc[-1] == len(rows_where(frame, frame["town"] == "Ayr"))
    scan = weakref.ref(widget._state.dataset._source.scan)
    widget.close()
    gc.collect()
    assert scan() is None
    assert len(engine.collect(data)) == len(few)


def test_pandas_imports_no_engine():
    script = (
        "import sys; from parsets_cluster import ParSetsCluster, datasets;"
        "ParSetsCluster(datasets.titanic()).to_frame();"
        "assert not {'duckdb', 'polars', 'dask', 'pyspark'} & set(sys.modules)"
    )
    subprocess.run(
        [sys.executable, "-c", script], check=True, env=os.environ | {"PYTHONPATH": str(ROOT / "src")}
    )
