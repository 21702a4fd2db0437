"""Above the cap the fit is on a sample, and every count is still that of all the rows."""

import pickle
from itertools import product

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, cluster
from parsets_cluster.explore import _picture
from parsets_cluster.measures import MEASURES
from parsets_cluster.queries._conditions import _inside as inside
from parsets_cluster.scenes.views import VIEWS
from tests import wire
from tests.engines.frames import on_one, on_two, people, rows_where

pytestmark = pytest.mark.usefixtures("low_cap")
FRAME = people()
#: With few values in each column, only their combinations are over the cap.
BINNED = FRAME.assign(
    height=FRAME["height"].round(), mass=FRAME["mass"].round(), income=FRAME["income"] // 1e4
)
METHODS = {
    "parallelogram": {"primary": ["town", "owner"], "threshold": 0.4, "priorities": {"pet": 0.3}},
    "kmodes": {"n_clusters": 3},
    "kprototypes": {"n_clusters": 3},
    "hierarchical": {"n_clusters": 3, "columns": ["pet", "town", "height"]},
    "mixture": {"n_clusters": 3},
    "ecclat": {"n_clusters": 4},
}


def assert_labels_are_the_models(engine, frame, **settings):
    lazy = engine.lazy(frame)
    widget = ParSetsCluster(lazy, **settings)
    expected = widget.result.predict(frame)
    assert any("seeded sample" in notice for notice in widget.notices)
    assert expected.nunique() > 1
    assert engine.labels(widget.to_frame()) == expected.tolist()
    weights = frame[settings["weights"]] if "weights" in settings else pd.Series(1, frame.index)
    assert widget.result.sizes.to_dict() == pytest.approx(weights.groupby(expected).sum().to_dict())
    return widget, expected


def named(widget, labels):
    return labels.map({**widget.result.profile()["name"], -1: "Unassigned"})


def lit_by_category(widget, key):
    """What the browser is told is selected, by the categories of the last axis."""
    lit, labels = wire.synced(widget, "_highlight"), list(wire.categories(widget, key))
    assert widget.axes[-1] == key
    counts = lit["pairs"][-1]["counts"].reshape(-1, len(labels)).sum(axis=0)
    return {label: count for label, count in zip(labels, counts.tolist(), strict=True) if count}


@pytest.mark.parametrize(
    ("engine", "method"),
    # The slow engines get the two methods that have the most varied formulas.
    [*product(["duckdb", "polars"], METHODS), *product(["dask", "spark"], ["parallelogram", "mixture"])],
    indirect=["engine"],
)
def test_the_engine_labels_rows_as_the_model_does(engine, method):
    frame, settings = FRAME, {"method": method, "axes": ["town"], **METHODS[method]}
    if engine.title in ("Dask", "Spark"):
        # Each column costs these a job or two.
        frame = FRAME[["id", "pet", "town", "owner", "height"]].assign(mass=BINNED["mass"])
    widget, labels = assert_labels_are_the_models(engine, frame, **settings)
    expected = pd.DataFrame({"a": named(widget, labels), "b": FRAME["town"]}).value_counts().to_dict()
    assert wire.ribbons(widget, "cluster", "town") == expected


@on_one
@pytest.mark.parametrize("method", METHODS)
def test_ignored_gaps_and_weights(engine, method):
    frame = FRAME.assign(n=np.random.default_rng(0).integers(4, size=len(FRAME)) / 3, id=FRAME["id"] + 0.0)
    frame.loc[::50, ["pet", "town", "height", "mass"]] = None
    settings = {"columns": list(FRAME.columns[1:]), **METHODS[method]}
    assert_labels_are_the_models(engine, frame, method=method, missing="ignore", weights="n", **settings)


@on_one
@pytest.mark.parametrize("measure", MEASURES)
def test_a_hierarchy_under_every_measure(engine, measure):
    missing = ("ignore", "category")[len(measure) % 2]
    settings = {"measure": measure, "n_clusters": 4, "missing": missing, "axes": ["town"]}
    assert_labels_are_the_models(engine, BINNED, method="hierarchical", **settings)


@on_one
def test_correlated_numbers_are_among_what_is_tested(engine):
    frame = FRAME.assign(mass=FRAME["height"] + np.random.default_rng(0).normal(size=len(FRAME)))
    widget, _ = assert_labels_are_the_models(engine, frame, method="mixture", n_clusters=2)
    model = widget.result._record.fit.model
    assert model.covariances is not None and any(scale.origin is not None for scale in model.scales)


@on_one
def test_the_unassigned_at_each_threshold_are_exact(engine):
    widget = ParSetsCluster(engine.lazy(FRAME), primary="town")
    unassigned = wire.synced(widget, "_panel")["unassigned"]
    chosen = round(widget.result.params["threshold"] * 100)
    assert unassigned[chosen] <= 300 < unassigned[chosen - 1]
    for step in (0, 25, 40, chosen):
        widget.threshold = step / 100
        assert (
            unassigned[step] == (widget.result.predict(FRAME) == -1).sum() == widget.result.sizes.get(-1, 0)
        )


@on_one
@pytest.mark.parametrize("method", ["kmodes", "parallelogram", "ecclat"])
def test_binning_in_the_engine_spares_the_sample(engine, method):
    bins = {"height": [150, 165, 180], "income": [0, 30_000, 1e9]}
    settings = {"method": method, "n_clusters": 3, "columns": ["town", "height", "income"], "bins": bins}
    ours, theirs = ParSetsCluster(engine.lazy(FRAME), **settings), ParSetsCluster(FRAME, **settings)
    assert ours.notices == theirs.notices
    assert engine.labels(ours.to_frame()) == theirs.labels.tolist()
    assert wire.categories(ours, "height") == wire.categories(theirs, "height")


@on_two
def test_bins_are_of_all_the_rows(engine):
    frame = FRAME.assign(at=pd.Timestamp("2020-01-01") + pd.to_timedelta(FRAME["income"].round(), unit="min"))
    widget = ParSetsCluster(engine.lazy(frame), method=None, axes=["height", "at"])
    for name in widget.axes:
        counts = wire.categories(widget, name)
        assert counts.pop("(missing)", 0) == frame[name].isna().sum()
        assert list(counts.values()) == pytest.approx([frame[name].count() / 5] * 5, rel=0.1)
        for label, count in counts.items():
            widget.set_state({"selection": {name: [label]}})
            ends = widget.selection[name]
            assert frame[name].between(ends["min"], ends["max"]).sum() == count
        assert ends["max"] == frame[name].max()


def test_a_brush_is_exact_and_a_hand_edit_reaches_every_row(engine, monkeypatch):
    monkeypatch.setattr(_picture, "MOST_PATHS", 10)
    columns = ["pet", "town", "height"]
    widget = ParSetsCluster(engine.lazy(FRAME[["id", *columns]]), n_clusters=2, axes=["pet", "town"])
    labels = widget.result.predict(FRAME)
    widget.selection = {"pet": ["CAT", None], "height": {"min": 158.5}, "cluster": [0, 1]}
    mask = (FRAME["pet"].isin(["cat", "Cat "]) | FRAME["pet"].isna()) & (FRAME["height"] >= 158.5)
    assert lit_by_category(widget, "town") == FRAME["town"][mask].value_counts().to_dict()
    assert engine.ids(widget.selected) == rows_where(FRAME, mask)
    widget.selection = {"height": {"min": 170}, "cluster": [0]}
    widget.assign("tall")
    expected = labels.mask((FRAME["height"] >= 170) & (labels == 0), 2)
    assert engine.labels(widget.to_frame()) == expected.tolist()
    assert widget.result.sizes.to_dict() == expected.value_counts().to_dict()


@on_one
def test_paths_over_the_cap_are_counted_by_neighbours(engine, tmp_path):
    axes = ["pet", "height", "mass", "income", "rooms", "owner", "town"]
    widget = ParSetsCluster(engine.lazy(FRAME), method="kmodes", n_clusters=3, axes=axes)
    expected = FRAME[["rooms", "owner"]].astype(str).value_counts().to_dict()
    assert wire.synced(widget, "_scene")["paths"] is None
    assert wire.ribbons(widget, "rooms", "owner") == expected
    widget.selection = {"rooms": [1, 5]}
    chosen = FRAME["town"][FRAME["rooms"].isin([1, 5])].value_counts().to_dict()
    assert lit_by_category(widget, "town") == chosen
    state = widget._state
    assert state.picture.selected_counts(state.terms)[-1].tolist() == [chosen[t] for t in sorted(chosen)]
    with pytest.raises(ValueError, match="Show fewer axes"):
        widget.save(tmp_path / "w.html")


@on_two
def test_lassos_branches_and_kept_clusterings_select_in_the_engine(engine):
    widget = ParSetsCluster(
        engine.lazy(FRAME),
        method="hierarchical",
        n_clusters=2,
        axes=["town"],
        columns=["pet", "height", "mass"],
    )
    first = widget.result.predict(FRAME)

    def assert_selects(selection, mask):
        widget.selection = selection
        assert 0 < mask.sum() < len(FRAME)
        assert wire.synced(widget, "_highlight")["path_counts"].sum() == mask.sum()
        assert engine.ids(widget.selected) == rows_where(FRAME, mask)

    corners = np.array([[150.0, 70], [185, 72], [168, 79], [170, 95]])
    mask = inside(FRAME["height"].to_numpy(), FRAME["mass"].to_numpy(), corners)
    assert_selects({"lasso": {"dimensions": ["height", "mass"], "polygon": corners.tolist()}}, mask)

    corners = np.array([[-1.0, -1], [2, -0.5], [0, 3]])
    widget.selection = {"lasso": {"dimensions": [1, 2], "polygon": corners.tolist()}}
    along = widget._state.terms[0].condition.dimensions[0]
    table, lines = along.projected.table.encode(FRAME)
    assert_selects(
        widget.selection, inside(*along.projected.components.projector(table)[lines, :2].T, corners)
    )

    nodes = wire.view(widget, "dendrogram")["tree"]
    widget.selection = {"branch": [nodes["nodes"][nodes["merges"][-1][0]]]}
    one = first[engine.ids(widget.selected)[0]]
    assert_selects(widget.selection, first == one)

    widget.keep()
    widget.method = "kmodes"
    assert_selects({"kept 1": [1]}, first == 1)


@on_one
def test_truth_and_given_labels_count_every_row(engine):
    frame = FRAME.assign(given=FRAME["rooms"].map({1: "a", 3: "b", 5: None, 2: "a"}))
    frame.loc[7:9, "given"] = ["rare 1", "rare 2", "rare 3"]
    settings = {"clusters": "given", "truth": "town"}
    ours, theirs = ParSetsCluster(engine.lazy(frame), **settings), ParSetsCluster(frame, **settings)
    pd.testing.assert_series_equal(ours.result.sizes, theirs.result.sizes)
    assert ours.result.scores == pytest.approx(theirs.result.scores)
    assert engine.labels(ours.to_frame()) == theirs.labels.tolist()
    assert any("The sample has no row of cluster" in notice for notice in ours.notices)


@on_one
def test_views_say_that_they_are_of_the_sample(engine):
    widget = ParSetsCluster(engine.lazy(FRAME), n_clusters=3, truth="town", selection={"owner": [True]})
    widget.keep(sweep=True)
    for name in VIEWS:
        assert isinstance(wire.view(widget, name), dict) or name == "dendrogram"
        assert any("a sample of" in notice for notice in widget.notices) or name == "dendrogram"


@on_one
def test_hand_edits_outlast_a_change_and_reopen(engine, tmp_path):
    lazy = engine.lazy(FRAME)
    widget = ParSetsCluster(lazy, method="kmodes", n_clusters=2, axes=["town"])
    expected = widget.result.predict(FRAME)
    for name, town in enumerate(["Ayr", "Bath", "Cork"], start=2):
        widget.selection = {"cluster": [0], "town": [town]}
        widget.assign(town)
        expected = expected.mask((expected == 0) & (FRAME["town"] == town), name)
    widget.undo()
    widget.redo()
    assert engine.labels(widget.to_frame()) == expected.tolist()
    widget.bins = {"height": 3}
    for ending in ("json", "html", "svg"):
        widget.save(tmp_path / f"w.{ending}")
    reopened = ParSetsCluster(lazy, state=tmp_path / "w.json")
    reopened.selection = {"cluster": ["Bath"]}
    assert engine.ids(reopened.selected) == rows_where(FRAME, expected == 3) != []
    assert engine.labels(reopened.to_frame()) == engine.labels(widget.to_frame())
    assert engine.labels(widget.result.predict(lazy)) == widget.result.predict(FRAME).tolist()


@on_two
def test_the_sample_is_seeded_and_the_result_pickles(engine):
    one, other = (cluster(engine.lazy(FRAME), method="kprototypes", n_clusters=3) for _ in range(2))
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(one)).profile(), other.profile())


@on_one
@pytest.mark.parametrize("method", ["parallelogram", "kmodes", "mixture"])
def test_categories_that_the_sample_lacks_are_still_drawn(engine, method):
    frame = FRAME.assign(empty=np.nan, same="x", price=FRAME["mass"].round().astype(str))
    frame.loc[:9, "town"] = [f"rare {i}" for i in range(10)]
    settings = {"method": method, "primary": "town", "bins": 3, "axes": ["town", "price"]}
    widget, _ = assert_labels_are_the_models(engine, frame, **settings)
    assert sum(wire.categories(widget, "town").values()) == len(frame)
    assert wire.categories(widget, "price") == wire.categories(ParSetsCluster(frame, **settings), "price")
    assert any("too rare to be sampled" in notice for notice in widget.notices) == (method == "parallelogram")


@on_one
def test_clustering_by_hand_alone_on_one_axis(engine):
    tallest = FRAME["height"].max()
    widget = ParSetsCluster(engine.lazy(FRAME), method=None, axes=["town"], selection={"height": [tallest]})
    assert widget._state.picture.selected_counts(widget._state.terms)[0].sum() == 1
    widget.assign("tallest")
    assert widget.result.sizes.to_dict() == {-1: len(FRAME) - 1, 0: 1}
    widget.selection = {}
    widget.assign("all")
    assert set(engine.labels(widget.to_frame())) == {1}
