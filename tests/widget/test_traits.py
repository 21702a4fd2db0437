import gc
import inspect
import weakref

import ipywidgets
import pandas as pd
import pytest
import traitlets

from parsets_cluster import ParSetsCluster, cluster, datasets
from parsets_cluster.fitting._keywords import Keywords
from parsets_cluster.fitting._parameters import PARAMETER_NAMES
from parsets_cluster.methods import METHODS, _parallelogram
from parsets_cluster.widget._wire import PUBLIC
from tests.wire import ask, categories, command, listen, payload_bytes, synced, tell, titanic


def test_every_keyword_is_in_the_signature_and_is_a_trait():
    keywords = inspect.signature(ParSetsCluster).parameters
    assert set(PUBLIC) <= set(keywords) & set(ParSetsCluster.class_trait_names())
    assert set(PARAMETER_NAMES) == set(Keywords.__annotations__) <= set(inspect.signature(cluster).parameters)


def test_a_trait_reclusters_and_tells_observers_once_all_is_in_place():
    w, seen = titanic(), []
    w.observe(lambda change: seen.append((change.old, change.new, w.result.sizes.get(-1))), "threshold")
    w.threshold = 0.3
    assert seen == [(0.2, 0.3, 27)]
    assert categories(w, "cluster")["Unassigned"] == 27


def test_a_change_is_one_message_with_only_what_it_outdated():
    w = titanic()
    sent, result = listen(w), w.result
    w.axes = w.axes[::-1]
    w.selection = {"Sex": ["Female"]}
    assert [set(message["state"]) for message in sent] == [{"axes"}, {"selection"}]
    assert w.result is result


def test_the_threshold_does_not_choose_seeds_again(monkeypatch):
    w = titanic()
    monkeypatch.delattr(_parallelogram, "_seeds")
    w.threshold = 0.4
    assert -1 not in w.result.sizes


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("threshold", 7, "from 0 to 1"),
        ("primary", "Klass", "Did you mean 'Class'"),
        ("axes", ["Sex", "sex"], "axes: Unknown column 'sex'"),
        ("axes", ["Sex", "Sex"], "twice"),
        ("ribbons", "trees", "Valid: 'bundle' and 'tree'"),
        ("color_by", "Fare", "color_by: Unknown column"),
        ("view", "profile", "Did you mean 'profiles'"),
        ("category_order", {"Sex": ["Femal"]}, "Did you mean 'Female'"),
        ("selection", {"Sex": ["Femal"]}, "Did you mean 'Female'"),
        ("selection", {"Gender": ["Male"]}, "selection: Unknown column"),
        ("selection", {"Sex": {"min": 1}}, "nominal"),
        ("merges", {"Class": [["Crew", "Staff"]]}, "Unknown category"),
        ("data", pd.DataFrame({"a": []}), "no rows"),
    ],
)
def test_a_bad_value_raises_and_changes_nothing(name, value, message):
    w = titanic()
    before = w.get_state()
    with pytest.raises(ValueError, match=message):
        setattr(w, name, value)
    assert w.get_state() == before


def test_a_misspelt_keyword_raises():
    with pytest.raises(TypeError, match="Did you mean 'color_by'"):
        titanic(colour_by="Sex")


def test_what_is_derived_cannot_be_set_or_changed_in_place():
    w = titanic()
    with pytest.raises(traitlets.TraitError, match="read-only"):
        w.notices = []
    w.axes.clear()
    assert len(w.axes) == 4


def test_held_assignments_apply_together_or_not_at_all():
    w, results = titanic(), []
    w.observe(results.append, "result")
    with w.hold_trait_notifications():
        w.truth = "Class"
        w.primary = "Sex"
    assert (len(results), w.result.n_clusters) == (1, 2)
    with pytest.raises(ValueError, match="threshold"), w.hold_trait_notifications():
        w.primary, w.threshold = "Age", 9
    assert w.primary == "Sex"


def test_it_links_to_other_widgets_both_ways():
    w, slider = titanic(), ipywidgets.FloatSlider(min=0, max=1)
    traitlets.link((w, "threshold"), (slider, "value"))
    slider.value = 0.4
    assert -1 not in w.result.sizes
    w.set_state({"threshold": 0.1})
    assert slider.value == 0.1


def test_an_edit_from_the_browser_is_not_sent_back_as_news():
    w = titanic()
    sent = listen(w)
    w.set_state({"threshold": 0.4})
    assert w.threshold == 0.4
    assert [("threshold" in message["state"], message["method"]) for message in sent] == [
        (True, "echo_update"),
        (False, "update"),
    ]


@pytest.mark.parametrize(
    "edit",
    [
        {"threshold": 9, "ribbons": "tree"},
        {"threshold": "high"},
        {"priorities": {"Sex": -1}},
        {"axes": 3},
        {"axes": [["Sex"]]},
        {"selection": []},
        {"selection": {"Sex": ["Other"]}},
        {"selection": {"lasso": {"dimensions": [1, 2], "polygon": [[0, 0]]}}},
        {"category_order": {"Sex": 1}},
        {"_cluster_order": ["x"]},
        {"_view_options": [1]},
    ],
)
def test_a_bad_edit_is_shown_and_taken_back(edit):
    w = titanic()
    before, sent = w.get_state(), listen(w)
    w.set_state(edit)
    reply = sent[-1]["state"]
    assert reply["_error"]
    assert {name: reply[name] for name in edit} == {name: before[name] for name in edit}
    assert w.get_state("_scene")["_scene"] == before["_scene"]
    w.set_state({"threshold": 0.3})
    assert w._error == ""


def test_the_browser_cannot_write_what_is_not_its_own():
    w = titanic()
    before = w.get_state()
    w.set_state({"_scene": {}, "notices": ["x"], "data": 1, "_esm": "", "clusters": "Sex"})
    assert w.get_state() | {"_revision": 0} == before


@pytest.mark.parametrize(
    "message",
    [None, "x", {}, {"id": 3}, {"command": "close"}, {"command": []}, {"command": "assign", "details": 3}],
)
def test_a_malformed_message_does_no_harm(message):
    w = titanic()
    result = w.result
    tell(w, message)
    assert w.result is result


def test_a_bad_question_gets_an_error_as_its_reply():
    w = titanic()
    assert "Unknown request" in ask(w, "rows")["error"]
    command(w, "restore", number=4)
    assert "Unknown kept clustering" in w._error


def test_an_interrupt_leaves_the_last_result_whole(monkeypatch):
    w = titanic()
    result = w.result

    def interrupted(table, primary):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(_parallelogram, "_seeds", interrupted)
        with pytest.raises(KeyboardInterrupt):
            w.primary = "Sex"
        w.set_state({"primary": "Sex"})
    assert (w.primary, w.result, w._error[:11]) == ("Class", result, "Interrupted")
    w.primary = "Sex"
    assert w.result.n_clusters == 2


def test_the_panel_offers_each_method_with_what_was_chosen():
    w = ParSetsCluster(datasets.titanic(), method="parallelogram", priorities={"Class": 3, "Survived": 2})
    panel = synced(w, "_panel")
    assert [method["name"] for method in panel["methods"]] == list(METHODS)
    assert panel["chosen"] == {name: w.result.params[name] for name in ("primary", "threshold")}
    w.primary = "Class"
    assert [synced(w, "_panel")["unassigned"][step] for step in (0, 20, 30, 40)] == [850, 345, 27, 0]


def test_new_data_leaves_nothing_stale():
    frame = pd.DataFrame({"a": list("xxxy"), "b": list("ppqq")})
    w = ParSetsCluster(frame, primary="a", selection={"a": ["y"]}, category_order={"a": ["y", "x"]})
    w.data = frame.head(2)
    assert (categories(w, "a"), synced(w, "_scene")["total"], w.selection) == ({"x": 2}, 2, {})
    assert w.category_order == {"a": ["x"], "b": ["p"]}
    w.data = frame[["b"]].rename(columns={"b": "c"})
    assert (w.primary, w.axes) == (None, ["c"])
    assert "primary" in w.notices[0]


def test_the_same_frame_assigned_again_is_read_again():
    frame = pd.DataFrame({"a": list("xxy")})
    w = ParSetsCluster(frame)
    frame.loc[0, "a"] = "y"
    assert categories(w, "a") == {"x": 2, "y": 1}
    w.data = frame
    assert categories(w, "a") == {"x": 1, "y": 2}


def test_two_widgets_share_nothing():
    one, other = titanic(), titanic()
    before = other.get_state()
    one.selection, one.threshold = {"Sex": ["Male"]}, 0.5
    one.assign("men")
    assert other.get_state() == before


def test_closed_widgets_leave_no_tables_in_memory():
    tables, widgets = [], []
    for _ in range(200):
        frame = datasets.planted(20, 2)
        w = ParSetsCluster(frame, primary="q1", view="rows", selection={"q1": list(frame["q1"][:1])})
        tables += [weakref.ref(frame), weakref.ref(w.result._record.table)]
        widgets.append(w)
        w.close()
    del frame
    gc.collect()
    assert not any(table() is not None for table in tables)
    with pytest.raises(RuntimeError, match="closed"):
        w.to_frame()
    closed = list(map(weakref.ref, widgets))
    del w, widgets
    gc.collect()
    assert not any(widget() for widget in closed)


@pytest.mark.parametrize("n_rows", [100_000, 400_000])
def test_a_large_table_sends_under_a_megabyte(n_rows):
    w = ParSetsCluster(datasets.planted(n_rows).drop(columns="planted"), primary="q1")
    assert payload_bytes(w) + len(w._repr_mimebundle_()[0]["image/svg+xml"]) < 1_000_000


def test_a_command_acts_on_the_settings_that_came_with_it():
    w = titanic()
    tell(
        w,
        {"command": "assign", "details": {"cluster": "young"}, "settings": {"selection": {"Age": ["Child"]}}},
    )
    assert categories(w, "cluster")["young"] == 109


def test_a_misspelt_trait_raises():
    with pytest.raises(AttributeError, match="Did you mean 'threshold'"):
        titanic().treshold = 0.3


def test_known_classes_are_shown_once_they_are_named():
    w = titanic(columns=["Class", "Sex"])
    w.truth = "Survived"
    assert "Survived" in w.axes


def test_a_choice_of_columns_does_not_narrow_an_unlike_table():
    w = titanic(columns=["Class", "Sex", "Age"])
    w.data = datasets.planted(50, 3).assign(Sex="any")
    assert w.columns is None
