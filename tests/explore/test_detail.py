"""The first picture is simplified for drawing only: every bar still counts and selects exactly its rows."""

import json

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, datasets
from tests.wire import categories, command, synced

SCALE = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


def people(n=1200):
    """Three groups: A is under 37, B agrees, and C keeps fish or birds."""
    rng = np.random.default_rng(0)
    group = rng.choice(list("ABC"), n)
    frame = pd.DataFrame(
        {
            "age": np.where(group == "A", rng.integers(25, 37, n), rng.integers(37, 70, n)).astype(float),
            "likes": np.where(group == "B", rng.choice(SCALE[3:], n), rng.choice(SCALE[:3], n)),
            "pet": np.where(group == "C", rng.choice(["fish", "bird"], n), rng.choice(list("wxyz"), n)),
            "day": pd.Timestamp("2020-01-01")
            + pd.to_timedelta(rng.integers(90, size=n) + 90 * (group == "C"), "D"),
            "group": group,
        }
    )
    frame.loc[::40, "age"], frame.loc[5::30, "likes"] = np.nan, "Don't know"
    return frame


FRAME = people()


def widget(frame=FRAME, **settings):
    return ParSetsCluster(frame, clusters="group", **settings)


def bars(w):
    return {name: set(order) for name, order in w.category_order.items()}


def shown(w):
    return w.axes, w.category_order, [categories(w, name) for name in w.axes]


def assert_bars_select_their_rows(w):
    for name in w.axes:
        for label, count in categories(w, name).items():
            w.selection = {name: [label]}
            assert (len(w.selected), synced(w, "selection")) == (count, {name: [label]})


def test_bars_part_where_the_clusters_do():
    w = widget()
    found = bars(w)
    assert found["age"] == {"25–36", "37–69", "(missing)"}
    assert found["likes"] == {"Strongly disagree to Neutral", "Agree + Strongly agree", "Don't know"}
    assert found["pet"] == {"bird + fish", "w + x + y + z"}
    assert categories(w, "age")["25–36"] == (FRAME["age"] < 37).sum()
    assert any("Simplified" in notice and "drawing only" in notice for notice in w.notices)
    assert w.category_order["likes"][-1] == "Don't know"
    assert_bars_select_their_rows(w)


@pytest.mark.parametrize(
    "settings",
    [
        {"detail": "full"},
        {"detail": {"likes": "full"}},
        {"axes": ["likes"]},
        {"category_order": {"likes": SCALE}},
        {"color_by": "likes"},
    ],
)
def test_a_column_that_the_user_names_is_drawn_in_full(settings):
    assert widget(**settings).category_order["likes"] == [*SCALE, "Don't know"]


def test_bins_and_merges_are_drawn_as_given():
    found = bars(widget(bins={"age": [20, 50, 70]}, merges={"pet": [["w", "fish"]]}))
    assert found["age"] == {"20–50", "50–70", "(missing)"}
    assert found["pet"] == {"fish + w", "bird", "x", "y", "z"}


def test_the_labels_of_the_full_picture_still_select():
    w, full = widget(), widget(detail="full")
    for name in full.axes:
        for label, count in categories(full, name).items():
            w.selection = {name: [label]}
            assert len(w.selected) == count
    # A linked view shows every category, and sends their labels.
    w.set_state({"selection": {"pet": ["fish"]}})
    assert (w.selection, synced(w, "_highlight")["path_counts"].sum()) == (
        {"pet": ["fish"]},
        (FRAME["pet"] == "fish").sum(),
    )


def test_a_selection_of_bars_outlasts_them(tmp_path):
    w = widget()
    w.set_state({"selection": {"age": ["25–36", "(missing)"], "day": w.category_order["day"][:1]}})
    assert w.selection["age"] == [{"min": 25, "max": 36}, None]
    rows = w.selected.index.tolist()
    assert set(rows) <= set(FRAME.index[~(FRAME["age"] >= 37)])
    w.clusters = "pet"
    w.save(tmp_path / "x.json")
    for other in (
        w,
        ParSetsCluster(FRAME, state=tmp_path / "x.json"),
        eval(w.to_code(), globals(), {"df": FRAME}),
    ):
        assert other.selected.index.tolist() == rows


def drag_an_axis(w):
    w.set_state({"axes": w.axes[::-1]})


def drag_bars(w):
    orders = synced(w, "category_order")
    w.set_state({"category_order": orders | {"pet": orders["pet"][::-1], "age": orders["age"][::-1]}})


def drag_and_untangle(w):
    drag_an_axis(w)
    drag_bars(w)
    w.untangle()


def edit_by_hand(w):
    w.selection = {"pet": ["w", "fish"]}
    w.assign("Mine")
    w.selection = {}


@pytest.mark.parametrize(
    "change",
    [
        drag_an_axis,
        drag_bars,
        drag_and_untangle,
        edit_by_hand,
        lambda w: w.set_state({"pinned": ["age"]}),
        lambda w: setattr(w, "category_order", w.category_order),
    ],
)
def test_bars_hold_through_edits_and_come_back_from_code_and_files(change, tmp_path):
    w = widget()
    before = bars(w)
    change(w)
    assert (w._error, bars(w)) == ("", before)
    w.save(tmp_path / "x.json")
    assert shown(ParSetsCluster(FRAME, state=tmp_path / "x.json")) == shown(w)
    assert shown(eval(w.to_code(), globals(), {"df": FRAME})) == shown(w)
    assert_bars_select_their_rows(w)


def test_a_state_reopens_with_the_bars_that_it_holds(tmp_path):
    path = tmp_path / "x.json"
    widget().save(path)
    saved = json.loads(path.read_text())
    saved["shown"]["bars"] |= {"age": {"groups": [], "cuts": [50]}, "pet": None}
    path.write_text(json.dumps(saved))
    found = bars(ParSetsCluster(FRAME, state=path))
    assert (found["age"], found["pet"]) == ({"25–49", "50–69", "(missing)"}, set(FRAME["pet"]))


def test_one_axis_opens_up():
    w = widget()
    before = bars(w)
    drag_bars(w)
    command(w, "merge", column="pet", categories=w.category_order["pet"])
    assert "Open it up" in w._error
    command(w, "open_up", column="pet")
    assert bars(w) == before | {"pet": set(FRAME["pet"])}
    assert shown(eval(w.to_code(), globals(), {"df": FRAME})) == shown(w)


def test_an_order_of_bars_goes_with_the_clusters_that_made_them():
    w = widget()
    drag_bars(w)
    w.clusters = (FRAME["age"] > 50) + 2 * (FRAME["pet"] == "w")
    assert bars(w)["age"] == {"25–50", "51–69", "(missing)"}
    drag_bars(w)
    assert w._error == ""


def test_a_method_that_saw_only_bins_has_whole_bins_joined():
    size = np.arange(300) % 100
    frame = pd.DataFrame({"size": size, "a": size < 40, "b": size < 40})
    assert bars(ParSetsCluster(frame, method="kmodes", n_clusters=2))["size"] == {"0–39", "40–99"}


def test_an_open_end_stays_open():
    age = np.arange(35, 95).repeat(5)
    frame = pd.DataFrame({"age": np.where(age >= 90, "90+", age.astype(str)), "group": age > 60})
    assert bars(widget(frame))["age"] == {"35–60", "61 to 90+"}


def test_a_run_of_answers_that_are_ranges_shows_where_each_ends():
    bands = ["under 20", *(f"{low} to {low + 9}" for low in range(20, 70, 10))]
    frame = pd.DataFrame({"age": pd.Categorical(bands * 50, bands, True), "group": [0, 0, 0, 1, 1, 1] * 50})
    w = widget(frame)
    assert bars(w)["age"] == {"under 20 … 30 to 39", "40 to 69"}
    assert_bars_select_their_rows(w)


def test_a_joined_bar_and_a_category_of_the_same_text_stay_apart():
    w = widget(pd.DataFrame({"x": ["a", "b", "a + b", "c", "d", "e"] * 20, "group": [0, 0, 1, 2, 2, 2] * 20}))
    assert sorted(categories(w, "x").values()) == [20, 40, 60]
    assert_bars_select_their_rows(w)


def test_a_small_simple_table_is_left_as_it_is():
    w = ParSetsCluster(datasets.titanic())
    assert bars(w) == {name: set(values) for name, values in datasets.titanic().items()}


def wide(rng, n, **columns):
    return pd.DataFrame(rng.integers(3, size=(n, 50))).add_prefix("noise ").assign(**columns)


def test_axes_neither_repeat_each_other_nor_say_nothing_and_a_small_cluster_has_one():
    rng = np.random.default_rng(0)
    group = rng.choice(4, 20_000, p=[0.4, 0.3, 0.295, 0.005])
    size = (group == 0) * 4 + rng.normal(size=20_000)
    frame = wide(rng, 20_000, size=size, twice=2 * size, cubed=size**3, shape=group == 1, rare=group == 3)
    axes = set(ParSetsCluster(frame, clusters=group).axes)
    assert len(axes & {"size", "twice", "cubed"}) == 1
    assert axes - {"size", "twice", "cubed"} == {"shape", "rare"}


def test_axes_are_not_chosen_for_who_skipped_them():
    rng = np.random.default_rng(0)
    group = rng.integers(2, size=900)
    frame = wide(rng, 900, answer=np.where(rng.random(900) < 0.8, group, 1 - group))
    frame["asked of some"] = np.where(group == 0, rng.choice(["a", "b"], 900), None)
    assert ParSetsCluster(frame, clusters=group, missing="ignore").axes == ["answer"]
    assert "asked of some" in ParSetsCluster(frame, clusters=group, missing="category").axes


def test_a_scale_is_reversed_only_where_that_uncrosses_ribbons_and_the_user_has_not_named_it():
    level = np.arange(300) % 3
    frame = pd.DataFrame({"up": level, "down": 2 - level, "up again": level, "group": level})
    orders = widget(frame).category_order
    assert orders["up"] == orders["up again"] == orders["down"][::-1] == ["0", "1", "2"]
    assert widget(frame, axes=["up", "down"]).category_order["down"] == ["0", "1", "2"]


@pytest.mark.parametrize(
    "names",
    [
        ["2018", "2019", "2020", "2021"],
        [2018, 2019, 2020, 2021],
        ["home_w1", "home_w2", "home_w9", "home_w10"],
        ["Wave 1: home", "Wave 2: home", "Wave 3: home", "Wave 4: home"],
        ["Nov 2020", "December 2020", "Jan 2021", "Feb 2021"],
        ["2020 Q3", "2020 Q4", "2021 Q1", "2021 Q2"],
        ["homePre", "homeMid", "homePost", "homeFollowUp"],
        list(pd.date_range("2020-11-30", periods=4, freq="20D")),
    ],
)
def test_waves_stay_in_time_order_with_all_their_answers(names):
    rng = np.random.default_rng(0)
    first, second = rng.choice(list("abcde"), (2, 300))
    # Alike columns would otherwise become neighbours.
    frame = pd.DataFrame(dict(zip(names, [first, second, first, second], strict=True)))
    w = ParSetsCluster(frame.iloc[:, [2, 0, 3, 1]], clusters=first < "c")
    assert w.axes == names
    w.untangle()
    assert w.axes == names
    assert all(labels == set("abcde") for labels in bars(w).values())


def test_numbered_questions_are_not_waves():
    first, second = np.random.default_rng(0).choice(list("abc"), (2, 300))
    axes = ParSetsCluster(pd.DataFrame({"Q1": first, "Q2": second, "Q3": first}), clusters=first).axes
    assert axes[2] == "Q2"
