"""The hard inputs, as each view and each export meets them."""

import json
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from parsets_cluster import ParSetsCluster, datasets
from parsets_cluster.methods import METHODS
from parsets_cluster.scenes.views import VIEWS
from tests.support import letters
from tests.wire import ask, categories, payload_bytes, ribbons, synced, unpacked, view

MARKUP = ["<img src=x onerror=alert(1)>", "</script><!--", 'it\'s "quoted" \\ \x00\n', "__proto__"]
RANDOM = np.random.default_rng(0)
TABLES = {
    "gaps": pd.DataFrame(
        {"a": ["x", "x", None, "y", "y"], "b": list("pppqq"), "c": [1.5, np.nan, np.inf, 2, 3]}
    ),
    "constant": pd.DataFrame({"a": list("ccc"), "b": [5.0] * 3}),
    "one row": pd.DataFrame({"a": ["x"], "b": [1]}),
    "one column": pd.DataFrame({"a": list("xxy")}),
    "one empty column": pd.DataFrame({"a": list("xxy"), "b": [None] * 3}),
    "markup": pd.DataFrame({name: np.roll(MARKUP, i).tolist() * 2 for i, name in enumerate(MARKUP)}),
    "odd labels": pd.DataFrame(
        {0: list("xxyy"), ("a", 1): list("pqpq"), "0": [1, 2, 1, 2], "cluster": list("mmnn")}
    ).set_axis(pd.MultiIndex.from_tuples([("i", 1)] * 4)),
    "dtypes": pd.DataFrame(
        {
            "flag": pd.array([True, None, False] * 10, dtype="boolean"),
            "count": pd.array([1, None, 300] * 10, dtype="Int64"),
            "mixed": [1, "one", 2, "two", 2] * 6,
            "level": pd.Categorical(list("ab") * 15, categories=list("abz")),
            "day": pd.date_range("2024-01-01", periods=30, tz="UTC"),
            "wait": pd.to_timedelta(np.arange(30), unit="h"),
            "size": np.where(np.arange(30) % 7, RANDOM.normal(size=30), np.nan),
        }
    ),
}


def value_for_selection(frame, name):
    return frame.iloc[0, list(frame.columns).index(name)]


@pytest.mark.parametrize("method", [*METHODS, None])
@pytest.mark.parametrize("table", TABLES)
def test_every_method_and_view_takes_the_table(table, method):
    frame = TABLES[table]
    untouched = frame.copy()
    w = ParSetsCluster(frame, method=method)
    w.keep(sweep=method is not None and len(frame) > 4)
    w.keep()
    for axis in synced(w, "_scene")["axes"]:
        assert sum(category["count"] for category in axis["categories"]) == len(frame)
    w.selection = {w.axes[0]: [value_for_selection(frame, w.axes[0])]}
    assert len(w.selected) >= 1
    for name in VIEWS:
        content = view(w, name, lines=True)
        if isinstance(content, str):
            assert content.startswith(("There are no clusters yet", "Only hierarchical"))
        assert payload_bytes(w) < 100_000
    pd.testing.assert_frame_equal(frame, untouched)


@pytest.mark.parametrize("table", TABLES)
def test_every_export_takes_the_table(table, tmp_path):
    frame = TABLES[table]
    w = ParSetsCluster(frame, ribbons="tree", color_by=frame.columns[0])
    w.selection = {name: [value_for_selection(frame, name)] for name in w.axes}
    w.category_order = w.category_order
    for ending in ("svg", "png", "html", "json"):
        w.save(tmp_path / f"x.{ending}")
    assert ElementTree.parse(tmp_path / "x.svg").getroot().tag.endswith("svg")
    assert (tmp_path / "x.html").read_text().count("</script>") == 2
    for again in (
        ParSetsCluster(frame, state=tmp_path / "x.json"),
        eval(w.to_code(), globals() | {"df": frame}),
    ):
        assert (again.axes, again.category_order, again.color_by) == (w.axes, w.category_order, w.color_by)
        assert again.labels.equals(w.labels)
        assert again.selected.equals(w.selected)


def test_a_gap_is_a_category_of_its_own():
    assert categories(ParSetsCluster(TABLES["gaps"], n_clusters=2), "a") == {"x": 2, "y": 2, "(missing)": 1}


def test_an_identifier_named_back_in_is_folded_for_drawing():
    frame = pd.DataFrame({"name": [f"p{i}" for i in range(200_000)], "side": ["a", "b"] * 100_000})
    w = ParSetsCluster(frame, columns=["name", "side"], primary="side")
    assert categories(w, "name")["other (199,989)"] == 199_989
    assert payload_bytes(w) < 50_000


def test_with_too_many_paths_pairs_are_sent_and_python_answers_brushes():
    frame = datasets.planted(120_000, 8, noise=0.9)
    w = ParSetsCluster(frame, clusters="planted", axes=list(frame)[:8], selection={"q1": ["answer 2"]})
    assert synced(w, "_scene")["paths"] is None
    w.axes = w.axes[::-1]
    for left, right in pairwise(w.axes):
        assert ribbons(w, left, right) == frame[[left, right]].value_counts().to_dict()
    assert {int(gap["counts"].sum()) for gap in synced(w, "_highlight")["pairs"]} == {
        (frame["q1"] == "answer 2").sum()
    }
    assert len(json.loads(json.dumps(ask(w, "highlight", selection={"q2": ["answer 1"]})))["result"]) == 8


rows = st.tuples(
    st.sampled_from(["a", "b", "c", None]), st.sampled_from("xyz"), st.integers(0, 30), st.integers(1, 3)
)


def drawn(w):
    scene = unpacked(w.get_state("_scene")["_scene"])
    return w.axes, w.category_order, scene["axes"], scene["paths"]["counts"].tolist()


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    st.lists(rows, min_size=1, max_size=30),
    st.sampled_from([*METHODS, None]),
    st.randoms(use_true_random=False),
)
def test_counts_are_conserved_whatever_the_order_or_the_weights(records, method, random):
    short = pd.DataFrame(records, columns=["a", "b", "size", "n"])
    full = short.loc[short.index.repeat(short["n"])].drop(columns="n")
    w = ParSetsCluster(full, method=method)
    keys = [axis["key"] for axis in synced(w, "_scene")["axes"]]
    for left, right in pairwise(keys):
        between = pd.Series(ribbons(w, left, right))
        for level, key in enumerate((left, right)):
            assert between.groupby(level=level).sum().to_dict() == categories(w, key)
        assert between.sum() == len(full)
    shuffled = full.iloc[random.sample(range(len(full)), len(full))]
    assert drawn(ParSetsCluster(shuffled, method=method)) == drawn(w)
    assert drawn(ParSetsCluster(short, method=method, weights="n")) == drawn(w)


def test_rows_of_weight_zero_are_not_drawn():
    w = ParSetsCluster(letters("ax ay bz").assign(n=[1.5, 2, 0]), weights="n", primary="c0")
    assert (categories(w, "c0"), ribbons(w, "c0", "c1")) == ({"a": 3.5}, {("a", "x"): 1.5, ("a", "y"): 2})
    for name in VIEWS:
        assert isinstance(view(w, name), dict) or name == "dendrogram"
