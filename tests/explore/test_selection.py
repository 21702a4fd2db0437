import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, datasets, project
from tests.wire import synced, titanic


@pytest.fixture
def people():
    frame = pd.DataFrame(
        {
            "age": [*range(20, 68, 2), np.nan],
            "pet": ["cat", "dog", None, "fish", "cat"] * 5,
            "born": pd.date_range("2000-01-01", periods=25, freq="MS"),
            "size": pd.Categorical(["s", "m", "l", "m", "s"] * 5, ["s", "m", "l"], ordered=True),
        }
    )
    return frame.set_axis([f"r{i // 2}" for i in range(25)])


@pytest.mark.parametrize(
    ("selection", "query"),
    [
        ({}, "age == age or age != age"),
        ({"pet": ["cat", "fish"]}, "pet in ['cat', 'fish']"),
        ({"pet": "dog"}, "pet == 'dog'"),
        ({"pet": [None]}, "pet.isna()"),
        ({"pet": []}, "age < 0"),
        ({"age": {"min": 24, "max": 35}}, "24 <= age <= 35"),
        ({"age": {"min": 60}}, "age >= 60"),
        ({"age": [22, None]}, "age == 22 or age.isna()"),
        ({"born": {"max": "2000-03-01"}}, "born <= '2000-03-01'"),
        ({"size": {"min": "m"}}, "size >= 'm'"),
        ({"pet": ["cat"], "age": {"max": 40}}, "pet == 'cat' and age <= 40"),
    ],
)
def test_selected_rows_are_those_of_pandas(people, selection, query):
    w = ParSetsCluster(people, primary="pet", selection=selection)
    pd.testing.assert_frame_equal(w.selected, people.query(query, engine="python"))


def test_clusters_are_selected_by_label_or_name():
    w = titanic(selection={"cluster": [0, -1]})
    assert len(w.selected) == 207 + 345
    w.selection = {"cluster": [w.result.profile()["name"][3]]}
    assert (w.selection, len(w.selected)) == ({"cluster": [3]}, 865)
    w.threshold = 0.4
    assert len(w.selected) == 885


def test_a_brush_comes_back_in_the_users_own_values(people):
    w = ParSetsCluster(people.assign(legs=[4, 4, 2, 0, 4] * 5), primary="pet", detail="full")
    bins = w.category_order["age"]
    w.set_state({"selection": {"pet": ["(missing)"], "legs": ["2", "4"], "age": bins[:2]}})
    assert w.selection == {"pet": [None], "legs": [2, 4], "age": {"min": 20, "max": int(bins[1][-2:])}}
    w.set_state({"selection": {"age": [bins[0], bins[2]]}})
    assert w.selection == {"age": [bins[0], bins[2]]}


def test_what_cuts_through_a_bin_is_counted_in_python_and_survives_a_brush(people):
    w = ParSetsCluster(people, primary="pet", selection={"age": {"min": 21, "max": 25}})
    held = synced(w, "selection")
    assert (held, synced(w, "_highlight")["path_counts"].sum()) == ({"age": {"text": "age: 21 to 25"}}, 2)
    w.set_state({"selection": held | {"pet": ["dog"]}})
    assert w.selected["age"].tolist() == [22]


def test_the_folded_category_selects_its_members():
    frame = pd.DataFrame({"a": [f"v{i}" for i in range(15) for _ in range(20 - i)]})
    w = ParSetsCluster(frame, method=None)
    assert w.category_order["a"][-1] == "other (4)"
    w.set_state({"selection": {"a": ["other (4)"]}})
    assert w.selection == {"a": ["v11", "v12", "v13", "v14"]}


def test_a_lasso_takes_exactly_the_rows_inside_it():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(500, 3)), columns=list("xyz"))
    w = ParSetsCluster(frame, method=None)
    ell = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]

    def in_ell(x, y):
        return (x > 0) & (y > 0) & (((x < 2) & (y < 1)) | ((x < 1) & (y < 2)))

    w.selection = {"lasso": {"dimensions": ["x", "y"], "polygon": ell}}
    assert w.selected.equals(frame[in_ell(frame.x, frame.y)])
    w.selection = {"lasso": {"dimensions": list("xyz"), "plane": [[1, 0, 1], [0, -1, 0]], "polygon": ell}}
    assert w.selected.equals(frame[in_ell(frame.x + frame.z, -frame.y)])
    w.selection = {"lasso": {"dimensions": [1, 2], "polygon": ell}}
    places = project(frame).coordinates
    assert w.selected.equals(frame[in_ell(places.PC1, places.PC2)])
    w.columns = ["x", "y"]
    assert (w.selection, w.notices[0]) == ({}, "Cleared the selection on lasso, which no longer applies.")


def test_a_column_called_cluster_is_not_overwritten():
    frame = datasets.titanic().rename(columns={"Sex": "cluster"})
    w = ParSetsCluster(
        frame, primary="Class", threshold=1, selection={"cluster": ["Female"], "cluster_2": [3]}
    )
    assert w.to_frame().drop(columns="cluster_2").equals(frame)
    assert w.selected.equals(frame[(frame["cluster"] == "Female") & (w.labels == 3)])


@pytest.mark.parametrize("count", [5, 50])
def test_single_precision_values_are_selected_as_pandas_does(count):
    frame = pd.DataFrame({"x": (np.arange(1, count + 1) / 10).astype("float32")})
    w = ParSetsCluster(frame, method=None, selection={"x": {"min": 0.1, "max": 0.3}})
    assert len(w.selected) == 3
    w.selection = {"x": [0.2]}
    assert w.selected.index.tolist() == [1]
