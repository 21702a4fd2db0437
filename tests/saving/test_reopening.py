import io
import json
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, cluster, datasets
from parsets_cluster.methods import METHODS
from parsets_cluster.scenes.views import VIEWS
from tests.released.tables import stored
from tests.wire import categories, view

BIRDS = stored("mixed").drop(columns="w")


@pytest.fixture
def reopen(tmp_path):
    def on(w, data, **overrides):
        w.save(tmp_path / "state.json")
        return ParSetsCluster(data, state=tmp_path / "state.json", **overrides)

    return on


def forbid_fitting(monkeypatch):
    for name, method in METHODS.items():
        monkeypatch.setitem(METHODS, name, replace(method, fit=lambda job: pytest.fail("It fitted again.")))


def says(w, words):
    return any(words in notice for notice in w.notices)


def names(w):
    return w.labels.map(w.result.profile()["name"])


def through_csv(frame):
    return pd.read_csv(io.StringIO(frame.to_csv(index=False)))


def as_singles(frame):
    return frame.astype(dict.fromkeys(frame.select_dtypes("float64"), "float32"))


SAME_ROWS = {
    "shuffled": lambda frame: frame.sample(frac=1, random_state=0),
    "text": lambda frame: frame.astype(str),
    "objects": lambda frame: frame.astype(object),
    "categories": lambda frame: frame.astype("category"),
    "nullable": lambda frame: frame.convert_dtypes(),
    "singles": as_singles,
    "csv": through_csv,
    "more columns": lambda frame: frame.iloc[:, ::-1].assign(extra=np.arange(len(frame)) % 2),
}


@pytest.mark.parametrize(
    ("table", "method"),
    [
        *(("mixed", method) for method in METHODS),
        *((one, "auto") for one in ("titanic", "survey", "skipped", "ticks", "dates")),
    ],
)
def test_the_same_rows_reopen_without_fitting_in_any_form(table, method, reopen, monkeypatch):
    frame = stored(table)
    w = ParSetsCluster(frame, method=method, n_clusters=3)
    w.rename(0, "First")
    forbid_fitting(monkeypatch)
    for form, change in SAME_ROWS.items():
        again = reopen(w, change(frame), n_clusters=3)
        assert names(again).sort_index().equals(names(w)), form
        assert list(again.category_order.values()) == list(w.category_order.values()), form
        assert not says(again, "not the rows"), form
        assert says(again, "do not use extra") == (form == "more columns")


def test_a_branch_stays_selected_through_a_sort(reopen):
    w = ParSetsCluster(BIRDS, method="hierarchical", selection={"branch": [340]})
    assert 1 < len(w.selected) < len(BIRDS)
    assert set(reopen(w, BIRDS.iloc[::-1]).selected["id"]) == set(w.selected["id"])


@pytest.mark.parametrize("table", ["survey", "skipped", "ticks", "dates"])
@pytest.mark.parametrize("rows", [slice(3), slice(40, 60), slice(100, None)])
def test_a_few_untidy_rows_are_read_as_the_saved_ones_were(table, rows, reopen):
    frame = stored(table)
    w = ParSetsCluster(frame, n_clusters=3, view="profiles")
    assert reopen(w, frame[rows]).labels.equals(w.labels[rows])


@pytest.mark.parametrize("method", METHODS)
def test_other_rows_are_assigned_by_the_saved_model_under_the_same_names(method, reopen, monkeypatch):
    w = ParSetsCluster(BIRDS[:120], method=method, n_clusters=3, truth="species", selection={"cluster": [1]})
    w.rename(1, "Mine", color="#123456")
    others = BIRDS[100:].drop(columns="species").replace("Far", "Further")
    forbid_fitting(monkeypatch)
    wanted = w.result.predict(others)
    once = reopen(w, others)
    for again in (once, reopen(once, others)):
        assert again.labels.equals(wanted)
        assert names(again).equals(wanted.map(w.result.profile()["name"]))
        assert again.selected.index.equals(others.index[wanted == 1])
        assert again.result.predict(BIRDS).equals(w.result.predict(BIRDS))
        assert says(again, "refit()") and says(again, "never seen")
    assert says(once, "lacks from truth")
    assert categories(once, "cluster", "color")["Mine"] == "#123456"
    assert not says(reopen(once, BIRDS[:120]), "refit() clusters")


def test_refit_clusters_afresh_and_carries_names_by_shared_rows(reopen):
    def table(*sizes):
        return pd.DataFrame(np.repeat([list("xpu"), list("yqv"), list("zrw")], sizes, axis=0)).add_prefix("c")

    w = ParSetsCluster(table(30, 20, 10), n_clusters=3)
    for label, name in enumerate("XYZ"):
        w.rename(label, name)
    w.selection = {"cluster": ["X"]}
    again = reopen(w, table(30, 40, 0))
    assert says(again, "No row here is in 'Z'")
    assert names(reopen(again, table(1, 1, 1))).tolist() == list("XYZ")
    again.refit()
    assert again.labels.equals(cluster(again.data, n_clusters=3).labels)
    assert names(again).equals(again.data["c0"].str.upper().rename("cluster").astype(names(again).dtype))
    assert set(again.selected["c0"]) == {"x"}
    assert not says(again, "saved model")
    assert says(again, "No cluster now matches 'Z'")


def test_a_setting_that_no_longer_applies_is_dropped_and_the_rest_opens(reopen):
    w = ParSetsCluster(BIRDS, columns=["mass", "eggs"], axes=["mass", "eggs", "island"], color_by="wary")
    w.pinned, w.selection = ["mass"], {"island": ["Far"], "eggs": [1]}
    again = reopen(w, BIRDS[["mass", "eggs"]][:90])
    assert (again.axes, again.color_by, again.selection) == (["mass", "eggs"], None, {"eggs": [1]})
    assert says(again, "axes and color_by") and says(again, "Cleared the selection on island")
    with pytest.raises(ValueError, match="lacks 'mass'"):
        reopen(w, BIRDS[["eggs"]])


def test_baskets_reopen_without_some_of_their_items(reopen):
    orders = stored("orders")
    w = ParSetsCluster(orders, method="ecclat", min_support=0.15)
    some = orders[orders["order"] % 3 == 1]
    assert reopen(w, some).labels.equals(w.labels[some["order"].unique()])


@pytest.mark.parametrize("labels", [BIRDS["species"].to_numpy(), BIRDS["eggs"].to_numpy() * 2 - 1, "species"])
def test_given_labels_follow_their_rows(labels, reopen):
    w = ParSetsCluster(BIRDS, clusters=labels)
    w.rename(int(w.labels[0]), "Mine")
    before, some = names(w).set_axis(BIRDS["id"]), BIRDS.iloc[:100].sort_values("mass", ignore_index=True)
    again = reopen(w, some)
    w.data = some
    for one in (again, w):
        is_named = isinstance(labels, str) or labels.dtype == object
        assert (names(one) == "Mine").tolist() == (before[some["id"]] == "Mine").tolist()
        assert not is_named or names(one).tolist() == before[some["id"]].tolist()


def test_kept_clusterings_follow_a_sort_and_an_append(reopen):
    w = ParSetsCluster(BIRDS[:150], method="kmodes", n_clusters=2, selection={"eggs": [0]})
    w.assign("Mine")
    w.keep()
    w.undo()
    more = BIRDS.sort_values("mass")
    again = reopen(w, more)
    w.data = more
    for one in (again, w):
        one.selection = {"kept 1": ["Mine"]}
        assert set(one.selected["id"]) == set(BIRDS[:150].query("eggs == 0")["id"])


def test_a_hand_edit_overrides_only_its_own_rows():
    w = ParSetsCluster(BIRDS, method="mixture", n_clusters=3, selection={"eggs": [0]})
    before, moved = w.result, BIRDS["eggs"] == 0
    w.assign("Mine")
    assert w.result.predict(BIRDS).equals(before.labels)
    assert w.result.memberships[~moved][[0, 1, 2]].equals(before.memberships[~moved])
    assert (w.result.memberships[moved] == [0, 0, 0, 1]).all(axis=None)
    w.selection = {"cluster": [2]}
    w.assign(0)
    assert w.result.predict(BIRDS).equals(before.labels)
    assert w.result.memberships.sum(axis=1).to_numpy() == pytest.approx(1)


def test_over_100_given_labels_are_refused():
    frame = pd.DataFrame({"a": list("xy") * 101})
    assert cluster(frame, clusters=np.arange(202) % 101 - 1).n_clusters == 100
    with pytest.raises(ValueError, match="101 different labels"):
        cluster(frame, clusters=np.arange(202) % 101)


@pytest.mark.parametrize(
    "name",
    [date(2024, 1, 1), pd.Period("2024-01"), pd.Interval(0, 1), frozenset("a"), pd.Timedelta("1h"), "$x"],
)
def test_any_name_of_a_column_survives_code_and_a_state(name, reopen):
    frame = pd.DataFrame({name: list("xxyy"), "b": list("ppqq")})
    w = ParSetsCluster(frame, primary=name, priorities={name: 2}, color_by=name, selection={name: ["x"]})
    for again in (eval(w.to_code(), globals() | {"df": frame}), reopen(w, frame)):
        assert (again.primary, again.priorities, again.color_by, again.selection) == (
            (name, {name: 2}, name, {name: ["x"]})
        )


def test_a_switch_to_ecclat_reads_a_long_table_as_a_new_widget_does():
    orders = stored("orders")
    w = ParSetsCluster(orders)
    w.method = "ecclat"
    assert w.labels.equals(cluster(orders, method="ecclat").labels)
    assert eval(w.to_code(), globals() | {"df": orders}).labels.equals(w.labels)


def test_a_state_with_any_part_damaged_opens_or_raises_a_value_error(tmp_path):
    w = ParSetsCluster(datasets.titanic(), primary="Class", selection={"Age": ["Child"]})
    w.assign("Children")
    w.keep()
    w.save(path := tmp_path / "state.json")
    saved, refused = json.loads(path.read_text()), 0
    places = [saved, saved["clustering"], saved["clustering"]["moves"][0], saved["clustering"]["styles"][0]]
    for place in [*places, saved["shown"], saved["pins"][0]]:
        for key, original in list(place.items()):
            for wrong in (None, 10**30, [[]]):
                place[key] = wrong
                path.write_text(json.dumps(saved))
                try:
                    ParSetsCluster(w.data, state=path)
                except ValueError as error:
                    refused += str(path) in str(error)
            place[key] = original
    assert refused > 80


def test_every_setting_of_a_survey_is_saved(reopen):
    frame = stored("survey")
    settings = {
        "kinds": {"likes": "multiple"},
        "na_values": {"score": [99], "tasty": ["Don't know"]},
        "missing": "ignore",
        "titles": {"q0": "Colour", "likes: fig": "Figs"},
        "axes": ["q0", "likes: fig", "age", "tasty"],
        "detail": "full",
        "height": 333,
        "numbers": "percent",
        "selection": {"likes: pear": [True]},
    }
    w = ParSetsCluster(frame, **settings)
    for data in (frame.iloc[::-1], frame[:50]):
        again = reopen(w, data)
        assert {name: getattr(again, name) for name in settings} == {
            name: getattr(w, name) for name in settings
        }
        assert again.labels.equals(w.labels[data.index])
        assert again.result.profile()["name"].equals(w.result.profile()["name"])
    again = reopen(w, frame)
    assert (again.result.verdict, again.result.rules) == (w.result.verdict, w.result.rules)
    assert (again.result.scores, again.notices) == (w.result.scores, w.notices)
    pd.testing.assert_frame_equal(again.result.describe(), w.result.describe())
    pd.testing.assert_frame_equal(again.result.fit_table([2, 3]), w.result.fit_table([2, 3]))


@pytest.mark.parametrize("method", ["auto", "hierarchical", "ecclat", "parallelogram"])
def test_other_rows_are_drawn_in_order_and_in_every_view(method, reopen):
    w = ParSetsCluster(BIRDS[:170], method=method, axes=["mass", "length"])
    w.keep()
    again = reopen(w, BIRDS)
    assert again.category_order == ParSetsCluster(BIRDS, method=None, axes=w.axes).category_order
    for name in VIEWS:
        assert view(again, name)


@pytest.mark.parametrize("method", ["auto", "kmodes"])
def test_the_quality_view_reopens_as_it_was(method, reopen):
    w = ParSetsCluster(BIRDS[["island", "eggs", "mass"]], method=method)
    np.testing.assert_equal(view(reopen(w, w.data), "quality"), view(w, "quality"))
