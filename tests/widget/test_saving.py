import json
import os
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, datasets
from tests.wire import categories, synced, titanic, view

VERSION_1 = Path(__file__).parent / "state-version-1.json"


def worked_on():
    w = titanic(axes=["Sex", "Class", "Age"], ribbons="tree", orientation="vertical")
    w.keep()
    w.threshold, w.merges = 0.3, {"Class": [["First Class", "Second Class"]]}
    w.category_order, w.pinned = {"Sex": ["Male", "Female"]}, ["Sex"]
    w.rename(3, "Staff", color="#123456")
    w.selection = {"Age": ["Child"]}
    w.assign("Children")
    w.selection = {"Sex": ["Female"], "cluster": [3]}
    w.assign(0)
    w.undo()
    view(w, "histograms", bins=9)
    return w


def seen(w):
    state = w.get_state()
    parts = {name: state[name] for name in state if not name.startswith("_") and name != "layout"}
    return (
        parts,
        synced(w, "_scene")["axes"],
        state["_cluster_order"],
        state["_view_options"],
        w.labels.tolist(),
    )


def test_a_saved_state_opens_whole(tmp_path):
    w = worked_on()
    w.save(tmp_path / "w.json")
    again = ParSetsCluster(datasets.titanic(), state=tmp_path / "w.json")
    assert seen(again) == seen(w)
    for one in (w, again):
        one.redo()
    assert seen(again) == seen(w)
    assert view(again, "compare")["kept"] == view(w, "compare")["kept"]


def test_format_version_1_still_opens():
    w = ParSetsCluster(datasets.titanic(), state=VERSION_1)
    assert (w.threshold, w.axes, w.pinned, w.ribbons) == (0.3, ["Sex", "Class", "Age"], ["Sex"], "tree")
    assert categories(w, "cluster", "color")["Staff"] == "#123456"
    assert (categories(w, "cluster")["Children"], len(w.selected)) == (109, 23)
    assert sorted(categories(w, "Class").values()) == [325 + 285, 706, 885]
    assert [one["count"] for one in view(w, "compare")["kept"][0]["clusters"]] == [207, 181, 603, 865]


def test_a_keyword_overrides_the_state_even_with_its_default_value():
    w = ParSetsCluster(datasets.titanic(), state=VERSION_1, ribbons="bundle", threshold=None)
    assert (w.ribbons, w.threshold, w.orientation) == ("bundle", None, "vertical")


@pytest.mark.parametrize("labels", [[7, 7, 2, -1], ["b", "b", None, "a"]])
def test_given_labels_and_date_bins_are_saved(tmp_path, labels):
    frame = pd.DataFrame({"day": pd.date_range("2024-01-01", periods=4), "size": [1.0, 2, 3, 4]})
    bins = {"day": [frame.day[0], frame.day[2], frame.day[3]], "size": [-np.inf, 2, np.inf]}
    w = ParSetsCluster(frame, clusters=labels, bins=bins, selection={"day": {"min": frame.day[1]}})
    w.save(tmp_path / "w.json")
    for again in (
        ParSetsCluster(frame, state=tmp_path / "w.json"),
        eval(w.to_code(), globals() | {"df": frame, "labels": labels}),
    ):
        assert seen(again) == seen(w)


def test_settings_and_names_carry_to_other_rows_of_the_same_columns(tmp_path):
    w = titanic()
    w.rename(3, "Staff")
    w.save(tmp_path / "w.json")
    again = ParSetsCluster(datasets.titanic().iloc[::2], state=tmp_path / "w.json")
    assert again.result.profile().loc[3, ["name", "Class"]].tolist() == ["Staff", "Crew"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda frame: frame.drop(columns="Age"), "lacks 'Age'"),
        (lambda frame: frame.head(100), "for 2,201 rows, and this one has 100"),
        (lambda frame: frame.sample(frac=1, random_state=0), "differ in values or order"),
        (lambda frame: frame.replace("Male", "Man"), "Unknown category of 'Sex' 'Male'"),
    ],
)
def test_a_state_that_does_not_fit_says_what_differs(change, message):
    with pytest.raises(ValueError, match=f"does not fit this table.*{message}"):
        ParSetsCluster(change(datasets.titanic()), state=VERSION_1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda saved: json.dumps(saved | {"version": 3}),
            "version 3, which is newer than version 2.*Upgrade",
        ),
        (lambda saved: json.dumps(saved)[:200], "not JSON"),
        (lambda saved: "[1]", "not a saved state"),
        (lambda saved: json.dumps(saved | {"clustering": {}}), "damaged"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(tmp_path, change, message):
    (tmp_path / "w.json").write_text(change(json.loads(VERSION_1.read_text())))
    with pytest.raises(ValueError, match=message):
        ParSetsCluster(datasets.titanic(), state=tmp_path / "w.json")


def test_a_failed_save_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def disk_full(descriptor):
        raise OSError("No space left")

    (tmp_path / "w.json").write_text("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(OSError, match="No space"):
        titanic().save(tmp_path / "w.json")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("w.json", "old")]


def test_a_bad_path_names_the_cure(tmp_path):
    with pytest.raises(ValueError, match=r"'\.html', '\.svg', '\.png' and '\.json'"):
        titanic().save(tmp_path / "w.pdf")
    with pytest.raises(FileNotFoundError, match="Create it first"):
        titanic().save(tmp_path / "no" / "w.svg")


def test_pictures_need_no_browser(tmp_path):
    from PIL import Image

    w = titanic(selection={"Sex": ["Female"]})
    w.save(tmp_path / "w.svg")
    w.save(tmp_path / "w.png")
    texts = set(ElementTree.parse(tmp_path / "w.svg").getroot().itertext())
    assert {"Crew", "Survived", "1,731", "470 of 2,201 rows"} <= texts
    image = Image.open(tmp_path / "w.png").convert("L")
    assert image.width == 1920
    assert np.asarray(image)[:, :250].min() < 100, "the names of the clusters are not drawn"


def test_the_cell_output_carries_a_still_picture():
    data, _ = titanic()._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in data
    assert "Unassigned" in set(ElementTree.fromstring(data["image/svg+xml"]).itertext())


def test_code_is_short_for_what_was_chosen_and_complete_for_what_was_set():
    assert ParSetsCluster(datasets.titanic()).to_code() == "ParSetsCluster(df)"
    w = titanic(selection={"Sex": ["Male"]})
    w.set_state({"axes": w.axes[::-1], "threshold": 0.35, "color_by": "Age"})
    assert seen(eval(w.to_code(), globals() | {"df": w.data}))[0] == seen(w)[0]
    assert 'save("x.json")' in worked_on().to_code()


def test_an_order_of_bins_that_are_gone_does_not_spoil_the_file(tmp_path):
    w = ParSetsCluster(pd.DataFrame({"x": np.arange(100, 140)}), method=None)
    w.pinned = ["x"]
    w.bins = 3
    w.save(tmp_path / "w.json")
    assert ParSetsCluster(w.data, state=tmp_path / "w.json").category_order == w.category_order
