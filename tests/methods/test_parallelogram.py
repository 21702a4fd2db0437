import tracemalloc
from contextlib import nullcontext
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from parsets_cluster import cluster, datasets
from tests.support import TITANIC_PRIORITIES, groups, letters, real_table


def on_titanic(threshold, priorities=TITANIC_PRIORITIES):
    return cluster(datasets.titanic(), primary="Class", threshold=threshold, priorities=priorities)


@pytest.mark.parametrize(
    ("threshold", "sizes"),
    [
        (0.0, {-1: 850, 0: 140, 1: 154, 2: 387, 3: 670}),
        (0.2, {-1: 345, 0: 207, 1: 181, 2: 603, 3: 865}),
        (0.3, {-1: 27, 0: 325, 1: 272, 2: 692, 3: 885}),
        (0.4, {0: 325, 1: 285, 2: 706, 3: 885}),
        (0.6, {0: 325, 1: 285, 2: 706, 3: 885}),
    ],
)
def test_titanic_sizes(threshold, sizes):
    result = on_titanic(threshold)
    assert result.sizes.to_dict() == sizes
    assert result.labels.value_counts().to_dict() == sizes


def test_titanic_seeds():
    assert on_titanic(0.2).centers.to_numpy().tolist() == [
        ["First Class", "Adult", "Female", "Survived"],
        ["Second Class", "Adult", "Male", "Perished"],
        ["Third Class", "Adult", "Male", "Perished"],
        ["Crew", "Adult", "Male", "Perished"],
    ]


def test_equal_priorities_leave_only_children_unassigned():
    unassigned = datasets.titanic()[on_titanic(0.2, None).labels == -1]
    assert unassigned["Age"].value_counts().to_dict() == {"Child": 73}


@pytest.mark.parametrize(("threshold", "all_assigned"), [(0.1, False), (0.2, False), (0.3, True)])
def test_european_states(threshold, all_assigned):
    priorities = {
        "Country": 1,
        "Language": 1,
        "European Union": 5,
        "European Single Market": 4,
        "European Monetary Union": 3,
        "European Free Trade Agreement": 2,
        "Currency": 1,
        "Currency Code": 1,
    }
    result = cluster(
        real_table("european_states"),
        columns=list(priorities),
        priorities=priorities,
        primary="European Union",
        threshold=threshold,
    )
    assert result.n_clusters == 3
    assert (result.labels >= 0).all() == all_assigned


def test_two_primaries_seed_each_pair_that_occurs():
    result = cluster(datasets.titanic(), primary=["Class", "Age"], threshold=1)
    assert result.n_clusters == 7  # no child was in the crew
    assert not result.centers.duplicated(["Class", "Age"]).any()


def test_unset_primary_and_threshold_are_chosen_and_told():
    frame = datasets.titanic()
    result = cluster(frame, method="parallelogram")
    primary, threshold = result.params["primary"], result.params["threshold"]
    assert f"Chose {primary}" in result.notices[0]
    assert (result.labels >= 0).mean() >= 0.9
    assert (cluster(frame, primary=primary, threshold=threshold - 0.01).labels >= 0).mean() < 0.9
    assert cluster(frame, **result.params).labels.equals(result.labels)


def test_the_chosen_primary_is_one_that_carries_the_structure():
    frame = datasets.planted(600, 5, n_clusters=3, noise=0.2)
    frame.insert(0, "noise", np.random.default_rng(1).choice(list("abc"), 600))
    assert cluster(frame, method="parallelogram").params["primary"] != "noise"


def test_an_ignored_gap_seeds_no_cluster():
    result = cluster(letters("a--- b--- apqr bstu -pqr"), primary="c0", threshold=1, missing="ignore")
    assert groups(result.labels) == [{0, 2, 4}, {1, 3}]


def test_too_many_seeds_is_refused_with_the_cure():
    with pytest.raises(ValueError, match=r"150 clusters.*fewer categories"):
        cluster(pd.DataFrame({"a": [f"v{i}" for i in range(150)]}), primary="a")


def reference(rows, priorities, threshold):
    """The definition, in exact fractions, with the first column as the primary."""

    def agreement(one, other):
        return sum(p for p, a, b in zip(priorities, one, other, strict=True) if a == b)

    def dice(one, other):
        same = agreement(one, other)
        return Fraction(sum(priorities) - same, sum(priorities) + same)

    seeds = []
    for category in sorted({row[0] for row in rows}):
        own = [row for row in rows if row[0] == category]
        seeds.append(min(own, key=lambda row: (-own.count(row), -sum(agreement(row, o) for o in own), row)))
    labels = []
    for row in rows:
        seed = min(seeds, key=lambda seed: (dice(row, seed), seed[0] != row[0], -rows.count(seed)))
        labels.append(seeds.index(seed) if dice(row, seed) <= threshold else -1)
    return labels


@settings(derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(*[st.sampled_from("abc")] * 4), min_size=1, max_size=25),
    st.tuples(*[st.integers(1, 4)] * 4),
    st.integers(0, 10),
)
def test_agrees_with_the_definition(rows, priorities, tenths):
    result = cluster(
        pd.DataFrame(rows), primary=0, threshold=tenths / 10, priorities=dict(enumerate(priorities))
    )
    assert result.labels.tolist() == reference(rows, priorities, Fraction(tenths, 10))


def test_a_chosen_threshold_leaves_room_for_new_rows():
    assert cluster(letters("xp xp yq yq"), primary="c0").predict(letters("xz")).tolist() == [0]


def test_independent_columns_get_a_notice():
    def is_unclear(frame):
        return any("No clear clusters" in notice for notice in cluster(frame, method="parallelogram").notices)

    assert is_unclear(letters("ax ay bx by"))
    assert not is_unclear(datasets.titanic())


@pytest.mark.parametrize("second", [5000, 50])
def test_columns_of_many_categories_take_no_quadratic_memory(second):
    random = np.random.default_rng(0)
    sizes = {"a": 5000, "b": 5000, "c": second}
    frame = pd.DataFrame(
        {c: pd.Series(random.integers(n, size=25_000)).map("v{}x".format) for c, n in sizes.items()}
    )
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="the limit is 100") if second > 100 else nullcontext():
            cluster(frame, threshold=0.2, columns=list(frame))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 50e6
