from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, datasets
from tests.support import letters, real_table
from tests.wire import categories, command, synced, titanic


def crossings(frame, w):
    """By the definition: every pair of ribbons in every gap."""
    total = 0
    for left, right in pairwise(w.axes):
        places = [frame[name].astype(str).map(w.category_order[name].index) for name in (left, right)]
        ribbons = pd.concat(places, axis=1).value_counts().items()
        total += sum(m * n for ((a, b), m), ((c, d), n) in combinations(ribbons, 2) if (a - c) * (b - d) < 0)
    return total


@pytest.mark.parametrize(
    ("name", "axes", "alphabetical", "optimum"),
    [
        ("titanic", "Class Age Sex Survived", 564_607, 93_818),
        ("student_math", "Mjob Fjob reason guardian address", 51_088, 42_560),
        ("mushroom", "class cap-shape cap-surface ring-type population bruises", 30_897_026, 20_067_938),
    ],
)
def test_untangling_reaches_the_known_optimum(name, axes, alphabetical, optimum):
    frame, axes = real_table(name), axes.split()
    w = ParSetsCluster(frame, method=None, axes=axes)
    assert crossings(frame, w) == optimum
    w.category_order = {column: sorted(frame[column].unique()) for column in axes}
    assert crossings(frame, w) == alphabetical
    w.untangle(axes=False)
    assert (w.axes, crossings(frame, w)) == (axes, optimum)
    w.untangle()
    assert crossings(frame, w) <= optimum


def test_crossings_are_weighted():
    frame = letters("ax " + "ay " * 5 + "bx " * 4 + "by " * 2)
    assert crossings(frame, ParSetsCluster(frame, method=None)) == 2


def test_alike_axes_become_neighbours():
    noise = np.random.default_rng(0).choice(list("abc"), size=(2, 300))
    frame = pd.DataFrame({"a": noise[0], "b": noise[1], "a again": noise[0], "b again": noise[1]})
    w = ParSetsCluster(frame, method=None, axes=list(frame))
    w.untangle()
    assert sum(left[0] == right[0] for left, right in pairwise(w.axes)) == 2


def test_ordered_axes_keep_their_order_and_the_gap_stays_last():
    frame = pd.DataFrame(
        {
            "declared": pd.Categorical(["hi", "lo", "mid", None], ["lo", "mid", "hi"], ordered=True),
            "reversed": pd.Categorical(["hi", "lo", "mid", "mid"], ["hi", "mid", "lo"], ordered=True),
            "words": ["Agree", "Disagree", "Strongly agree", "Neutral"],
            "plain": [None, "b", "a", "c"],
        }
    )
    w = ParSetsCluster(frame, method=None)
    w.untangle()
    assert w.category_order["declared"] == ["lo", "mid", "hi", "(missing)"]
    assert w.category_order["reversed"] == ["hi", "mid", "lo"]
    assert w.category_order["words"] == ["Disagree", "Neutral", "Agree", "Strongly agree"]
    assert w.category_order["plain"][-1] == "(missing)"


def test_what_was_dragged_survives_reclustering_and_no_colour_changes():
    w = titanic(color_by="Sex")
    colors, axes, flipped = categories(w, "Sex", "color"), w.axes[::-1], w.category_order["Sex"][::-1]
    w.set_state({"axes": axes})
    w.set_state({"category_order": synced(w, "category_order") | {"Sex": flipped}})
    w.primary = "Survived"
    assert (w.axes, w.category_order["Sex"], categories(w, "Sex", "color")) == (axes, flipped, colors)


def test_a_pin_holds_even_against_untangling():
    w = titanic(axes=["Sex", "Class", "Survived", "Age"])
    flipped = w.category_order["Survived"][::-1]
    w.category_order, w.pinned = {"Survived": flipped}, ["Survived"]
    w.untangle()
    assert (w.axes[2], w.category_order["Survived"]) == ("Survived", flipped)


def test_the_picture_holds_still_while_the_threshold_moves():
    w = ParSetsCluster(datasets.planted(500, 14), primary="q1", threshold=0.1)
    before = w.axes, w.category_order, list(categories(w, "cluster", "color").values())[:6]
    w.threshold = 0.9
    assert (w.axes, w.category_order, list(categories(w, "cluster", "color").values())) == before


def test_a_wide_table_opens_on_the_columns_that_separate_its_clusters():
    frame = datasets.planted(2000, 8, n_clusters=4)
    noise = pd.DataFrame(np.random.default_rng(1).choice(list("abc"), size=(2000, 14))).add_prefix("noise ")
    w = ParSetsCluster(pd.concat([noise, frame], axis=1), clusters="planted")
    assert set(w.axes) <= set(frame.columns[:8])
    assert any(f"Showing {len(w.axes)} of 22 columns" in notice for notice in w.notices)


def test_merged_categories_are_drawn_as_one_and_come_apart_again():
    w = ParSetsCluster(letters("ax ax bx cy"), primary="c1", category_order={"c0": ["c", "b", "a"]})
    result = w.result
    command(w, "merge", column="c0", categories=["c", "a"])
    assert (w.merges, w.category_order["c0"]) == ({"c0": [["c", "a"]]}, ["a + c", "b"])
    assert (categories(w, "c0"), w.result) == ({"a + c": 3, "b": 1}, result)
    w.set_state({"selection": {"c0": ["a + c"]}})
    assert w.selection == {"c0": ["a", "c"]}
    w.merges = {}
    assert categories(w, "c0") == {"a": 2, "b": 1, "c": 1}


def test_limits_degrade_with_a_notice_or_refuse_with_the_cure():
    w = ParSetsCluster(
        datasets.planted(20_000, 45), primary="q1", ribbons="tree", axes=[f"q{i}" for i in range(1, 9)]
    )
    assert any("Drew bundles" in notice and "Remove some axes" in notice for notice in w.notices)
    with pytest.raises(ValueError, match=r"at most 40.*fewer"):
        w.axes = list(w.data.columns)
    w.clusters = np.arange(20_000) % 60
    assert categories(w, "cluster")["other (31 clusters)"] == 20_000 - 20 * 334 - 9 * 333


def test_the_label_of_a_merged_or_folded_bar_selects_its_rows():
    frame = pd.DataFrame({"word": [*"aaabbc", *"defghijklmnopq"], "number": np.arange(20.0)})
    w = ParSetsCluster(frame, method=None, columns=list(frame), merges={"word": [["a", "b"]]})
    w.merges = w.merges | {"number": [w.category_order["number"][:2]]}
    assert {"a + b", "other (5)"} <= set(w.category_order["word"])
    for name in frame:
        for label, count in categories(w, name).items():
            w.selection = {name: [label]}
            assert len(w.selected) == count


def test_no_more_axes_open_than_fit_a_narrow_cell():
    assert len(ParSetsCluster(datasets.planted(200, 9), method=None).axes) == 8


@pytest.mark.parametrize("method", ["auto", "kmodes", None])
def test_bins_that_were_chosen_are_told_once(method):
    frame = pd.DataFrame({"size": np.arange(40.0) % 17, "kind": ["a", "b"] * 20})
    w = ParSetsCluster(frame, method=method)
    assert sum("size" in notice and "quantile" in notice for notice in w.notices) == 1
    w.bins = {"size": 3}
    assert not any("quantile" in notice for notice in w.notices)
