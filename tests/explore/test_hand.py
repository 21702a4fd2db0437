import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, datasets
from tests.wire import categories, command, titanic, view

CHILDREN = datasets.titanic()["Age"] == "Child"


def test_assign_undo_and_redo():
    w = titanic(selection={"Age": ["Child"]})
    found = w.labels
    w.assign("Children")
    edited = found.mask(CHILDREN, 4)
    assert w.labels.equals(edited)
    assert w.result.profile().loc[4, ["name", "size"]].tolist() == ["Children", 109]
    w.undo()
    w.undo()
    assert w.labels.equals(found)
    w.redo()
    assert w.labels.equals(edited)
    w.assign(0)
    assert w.labels.equals(found.mask(CHILDREN, 0))
    w.assign(None)
    assert w.labels.equals(found.mask(CHILDREN, -1))


def test_clustering_from_nothing_is_scored_live():
    w = ParSetsCluster(datasets.titanic(), method=None, truth="Survived", selection={"Sex": ["Female"]})
    w.assign("women")
    w.selection = {"Sex": ["Male"]}
    w.assign("men")
    assert w.result.scores["accuracy"] == pytest.approx((344 + 1364) / 2201)


def test_an_emptied_cluster_stays_in_the_picture_and_other_labels_keep_their_numbers():
    w = titanic(selection={"cluster": [1]})
    name = w.result.profile()["name"][1]
    w.assign(2)
    assert (w.result.n_clusters, w.result.sizes.to_dict()) == (3, {-1: 345, 0: 207, 2: 784, 3: 865})
    assert categories(w, "cluster")[name] == 0


@pytest.mark.parametrize(
    "changes", [{"threshold": 0.5}, {"primary": "Sex"}, {"method": "kmodes"}, {"method": None}]
)
@pytest.mark.parametrize("target", ["Children", 0])
def test_hand_edits_outlast_any_setting(changes, target):
    w = titanic(selection={"Age": ["Child"]})
    w.assign(target)
    name = w.result.profile()["name"][w.labels[CHILDREN].iloc[0]]
    w.set_state(changes)
    assert set(w.result.profile()["name"][w.labels[CHILDREN]]) == {name}
    assert any("109 rows by hand" in notice for notice in w.notices)


def test_hand_edits_follow_the_same_rows_and_their_loss_is_told():
    w = titanic(selection={"Age": ["Child"]})
    w.assign("Children")
    w.data = datasets.titanic().assign(extra="x")
    assert categories(w, "cluster")["Children"] == 109
    w.data = datasets.titanic().sample(frac=1, random_state=0)
    assert (w.labels == 4).sort_index().equals(CHILDREN)
    w.data = datasets.titanic()[~CHILDREN]
    assert "Children" not in categories(w, "cluster")
    assert any("Hand edits of 109 rows were not applied" in notice for notice in w.notices)


def test_nothing_selected_cannot_be_assigned():
    with pytest.raises(ValueError, match="no rows"):
        titanic(selection={"Class": ["Crew"], "Age": ["Child"]}).assign("x")


def test_a_name_and_colour_follow_their_cluster_and_come_back_with_it():
    w = titanic()
    w.rename(3, "Crew", color="#123456")
    w.threshold = 0.4
    assert (categories(w, "cluster")["Crew"], categories(w, "cluster", "color")["Crew"]) == (885, "#123456")
    w.primary = ["Age", "Sex"]
    w.method = None
    assert "Crew" not in w.result.profile()["name"].tolist()
    with w.hold_trait_notifications():
        w.method, w.primary = "auto", "Class"
    assert categories(w, "cluster", "color")["Crew"] == "#123456"
    with pytest.raises(ValueError, match="already called"):
        w.rename(0, "Crew")
    with pytest.raises(ValueError, match="#1f77b4"):
        w.rename(0, color="url(x)")


def test_renaming_a_cluster_keeps_the_rows_that_were_moved_to_it():
    w = titanic(selection={"Age": ["Child"]})
    w.assign("Children")
    w.rename("Children", "Kids")
    w.undo()
    w.redo()
    assert categories(w, "cluster")["Kids"] == 109


def test_colours_follow_rows_not_labels():
    frame = datasets.planted(300, n_clusters=3)
    labels = pd.factorize(frame.pop("planted"))[0]
    w = ParSetsCluster(frame, clusters=labels)
    before = categories(w, "cluster", "color")
    w.clusters = 2 - labels
    assert categories(w, "cluster", "color") == before


def test_restoring_a_pin_keeps_the_hand_edits_that_it_replaces():
    w = titanic()
    w.keep()
    w.threshold, w.selection = 0.4, {"Age": ["Child"]}
    w.assign("Children")
    command(w, "restore", number=1)
    assert (w.threshold, w.result.sizes[-1], w.notices[0][-9:]) == (0.2, 345, "number 2.")
    command(w, "restore", number=2)
    assert categories(w, "cluster")["Children"] == 109


@pytest.mark.parametrize(
    ("change", "kept"),
    [
        (lambda frame: frame.rename(columns=str.upper), True),
        (lambda frame: frame.astype({"x": "float32", "side": "category"}), True),
        (lambda frame: frame.assign(x=frame.x * 2), True),
        (lambda frame: frame.sort_values("x"), True),
        (lambda frame: frame.sort_values(["side", "half", "x"]), True),
        (lambda frame: frame.assign(x=frame.x + 1, side="c", half=0), False),
    ],
)
def test_hand_edits_stay_only_on_their_own_rows(change, kept):
    sides = np.repeat(["a", "b"], 20)
    frame = pd.DataFrame({"side": sides, "half": sides == "a", "x": np.random.default_rng(0).normal(size=40)})
    w = ParSetsCluster(frame, method=None, selection={"x": {"min": 1}})
    w.assign("high")
    w.data = change(frame)
    assert (w.labels == 0).sort_index().tolist() == ((frame.x >= 1) & kept).tolist()


def test_a_pin_moves_to_new_data_unless_its_columns_changed():
    w = titanic(columns=["Class", "Sex"])
    w.keep()
    w.columns = None
    w.keep()
    w.keep()
    w.data = edited = datasets.titanic().assign(Age="any", extra=1)
    assert "Dropped the kept clusterings whose columns have changed." in w.notices
    assert [pin["number"] for pin in view(w, "compare")["kept"]] == [1]
    command(w, "restore", number=1)
    assert (w.data is edited, w.columns) == (True, ["Class", "Sex"])


def test_the_compare_view_wears_the_pictures_colours():
    w = ParSetsCluster(datasets.planted(400, noise=0.6), method="hierarchical", n_clusters=7)
    w.keep(sweep=True)
    (same,) = (pin for pin in view(w, "compare")["kept"] if pin["current"])
    assert [one["color"] for one in same["clusters"]] == list(categories(w, "cluster", "color").values())
