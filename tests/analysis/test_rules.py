import pickle

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, cluster, datasets, load
from tests.support import letters


def mixed(n=400, seed=0):
    rng = np.random.default_rng(seed)
    kind = rng.integers(3, size=n)
    frame = pd.DataFrame(
        {
            "height": rng.normal(kind, 0.8),
            "single": rng.normal(kind == 1, 0.6).astype("float32"),
            "when": pd.Timestamp("2020-01-01", tz="Asia/Kolkata")
            + pd.to_timedelta(rng.normal((kind == 2) * 40, 20), "D"),
            "wait": pd.to_timedelta(rng.gamma(1 + kind, 500).round(), "s"),
            "instant": pd.Timestamp("2020-01-01") + pd.to_timedelta(rng.normal(kind, 0.8) * 1e5, "ns"),
            "score": np.clip(kind + rng.integers(1, 4, n), 1, 5),
            "shop": np.array(list("abcdef"))[(2 * kind + rng.integers(3, size=n)) % 6],
        }
    )
    return frame.mask(rng.random(frame.shape) < 0.05).assign(w=rng.uniform(0, 3, n).round(1)), kind


def names(frame, labels, **keywords):
    return cluster(frame, clusters=np.asarray(labels, dtype=int), **keywords).profile()["name"].tolist()


def assert_true_to_selection(w, weights):
    profile = w.result.profile()
    for label, rule in w.result.rules.items():
        assert 1 <= len(rule) <= 3
        w.selection = rule
        selected, members = w.labels.index.isin(w.selected.index), w.labels == label
        both = weights[selected & members].sum()
        assert profile.loc[label, "precision"] == pytest.approx(both / weights[selected].sum(), abs=1e-12)
        assert profile.loc[label, "recall"] == pytest.approx(both / weights[members].sum(), abs=1e-12)


@pytest.mark.parametrize("method", ["auto", "kmodes", "kprototypes"])
@pytest.mark.parametrize("weights", [None, "w"])
def test_precision_and_recall_are_what_selecting_the_rule_gives(method, weights):
    frame, _ = mixed()
    w = ParSetsCluster(frame, method=method, n_clusters=3, weights=weights)
    assert_true_to_selection(w, frame["w"] if weights else pd.Series(1, frame.index))
    w.selection = {"shop": ["a"]}
    w.assign("By hand")
    assert_true_to_selection(w, frame["w"] if weights else pd.Series(1, frame.index))


@pytest.mark.parametrize("column", ["height", "single", "when", "instant", "wait", "score", "shop"])
def test_a_rule_on_any_type_of_column_is_a_selection(column):
    frame, kind = mixed()
    assert_true_to_selection(ParSetsCluster(frame[[column]], clusters=kind), pd.Series(1, frame.index))


def test_bins_that_are_nominal_are_listed_and_not_made_a_range():
    frame, kind = mixed()
    w = ParSetsCluster(frame[["height"]], clusters=kind, bins={"height": 4}, kinds={"height": "nominal"})
    assert_true_to_selection(w, pd.Series(1, frame.index))


def test_a_planted_rule_is_found_with_its_round_thresholds():
    rng = np.random.default_rng(1)
    frame = pd.DataFrame({"age": rng.integers(18, 90, 3000), "noise": rng.random(3000)})
    frame = frame.assign(region=rng.choice(list("NESWC"), 3000), rooms=rng.integers(1, 7, 3000))
    planted = frame["age"].between(30, 59) & frame["region"].isin(["N", "W"]) & (frame["rooms"] >= 4)
    result = cluster(frame, clusters=planted.astype(int))
    assert result.rules[1] == {"region": ["N", "W"], "rooms": [4, 5, 6], "age": {"min": 30, "max": 59}}
    assert set(result.profile()["name"][1].split(", ")) == {"region: N or W", "rooms ≥ 4", "age: 30–59"}
    assert result.profile().loc[1, ["precision", "recall"]].tolist() == [1, 1]


def test_a_tiny_cluster_of_a_large_table_gets_its_rule_and_exact_figures():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.integers(8, size=(60_000, 8))).add_prefix("c")
    tiny = (frame[["c1", "c4", "c6"]] == 3).all(axis=1)
    labels = (tiny | (frame.index < 5)).astype(int)
    result = cluster(frame, clusters=labels)
    assert result.rules[1] == {"c1": [3], "c4": [3], "c6": [3]}
    assert result.profile()["recall"][1] == tiny.sum() / labels.sum()


def test_a_name_does_not_say_one_thing_three_times():
    rng = np.random.default_rng(0)
    size = rng.random(600)
    frame = pd.DataFrame({name: size + rng.normal(0, 0.01, 600) for name in "xyz"})
    assert [len(rule) for rule in cluster(frame, clusters=(size > 0.5) * 1).rules.values()] == [1, 1]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (["yes", "no"], ["fur: yes", "fur: no"]),
        ([1, 0], ["fur = 1", "fur = 0"]),
        (["Spotted", "Striped"], ["Spotted", "Striped"]),
        (["Spotted", "Striped", "Plain"], ["Spotted", "not Spotted"]),
        (["No, none", "a", "b"], ["fur: No", "fur: not “No, none”"]),
        (["a", None], ["fur: a", "fur: not a"]),
        ([1, 2, 3, 4], ["fur = 1", "fur ≥ 2"]),
        (["Never", "Rarely", "Sometimes", "Often"], ["fur: Never", "fur: Rarely to Often"]),
    ],
)
def test_names_read_as_words(values, expected):
    assert names(pd.DataFrame({"fur": values * 10}), ([0] + [1] * (len(values) - 1)) * 10) == expected


def test_names_of_numbers_and_dates_give_their_thresholds():
    late = np.arange(50) >= 20
    assert names(pd.DataFrame({"size": np.arange(50)}), late) == ["size ≤ 19", "size ≥ 20"]
    days = pd.DataFrame({"day": pd.date_range("2021-03-01", periods=50)})
    assert names(days, late) == ["day ≤ 2021-03-20", "day ≥ 2021-03-21"]


def test_a_long_question_is_named_by_its_short_title():
    opening = "Thinking of your last visit, how much did you like the following: "
    frame = pd.DataFrame({opening + "parking": ["yes", "no"] * 20, opening + "lighting": "yes"})
    assert names(frame, [0, 1] * 20) == ["parking: yes", "parking: no"]


def test_no_two_clusters_read_the_same():
    assert names(letters("a a a a"), [0, 0, 1, 1]) == ["Cluster 0", "Cluster 1"]
    assert names(letters("a a b b"), [0, 1, 2, 2]) == ["c0: a (0)", "c0: a (1)", "c0: b"]


def test_a_data_column_named_like_a_figure_is_kept_apart():
    profile = cluster(pd.DataFrame({"recall": list("aabb")}), clusters=[0, 0, 1, 1]).profile()
    assert profile["recall"].tolist() == [1, 1]
    assert profile["recall (centre)"].tolist() == ["a", "b"]


def test_names_rules_and_figures_outlast_the_rows(tmp_path):
    frame, kind = mixed()
    result = cluster(frame, clusters=kind, columns=["height", "when", "shop"], weights="w")
    result.save(tmp_path / "model.json")
    pickled, loaded = pickle.loads(pickle.dumps(result)), load(tmp_path / "model.json")
    described = result.describe()
    for copy in (pickled, loaded):
        assert copy.rules == result.rules
        assert copy._repr_html_() == result._repr_html_()
        pd.testing.assert_frame_equal(copy.profile(), result.profile())
    pd.testing.assert_frame_equal(pickled.describe(), described)
    pd.testing.assert_frame_equal(loaded.describe(), described[described["clustered"]].reset_index(drop=True))


def test_the_notebook_table_has_each_cluster_and_keeps_text_as_text():
    html = cluster(datasets.titanic(), primary="Class", threshold=1)._repr_html_()
    assert (
        '<th>3</th><td style="text-align: left">Crew</td><td>983</td><td>45%</td><td>98%</td><td>88%</td>'
        in html
    )
    html = cluster(pd.DataFrame({"<i>": ["<b>", "&"]}), clusters=["<u>", None])._repr_html_()
    assert "&lt;u&gt;" in html and "&lt;i&gt;: &lt;b&gt;" in html and "Unassigned" in html


def test_to_frame_gives_names():
    w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=0)
    w.rename(0, "Mine")
    expected = w.labels.map({**w.result.profile()["name"], -1: "Unassigned"})
    assert w.to_frame(names=True)["cluster"].tolist() == expected.tolist()
    assert {"Mine", "Unassigned"} < set(expected)


@pytest.mark.parametrize("extra", ["Don't know", -99])
def test_no_range_runs_into_what_is_no_answer(extra):
    scale = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
    scale = [5, 4, 3, 2, 1] if extra == -99 else scale
    values = [*scale, extra] * 30
    result = cluster(pd.DataFrame({"x": values}), clusters=[0, 0, 1, 1, 1, 1] * 30)
    assert set(result.rules[1]["x"]) == set(scale[2:])
    assert str(extra) not in result.profile()["name"][1]


def test_tick_boxes_and_worded_replies_are_named_briefly():
    boxes = pd.DataFrame({"Seen: Jaws": ["Jaws", None] * 20, "other": "a"})
    assert names(boxes, [0, 1] * 20) == ["Seen: Jaws: yes", "Seen: Jaws: no"]
    replies = pd.DataFrame({"Is it rude?": ["No, not at all", "Yes, somewhat", "Yes, very"] * 10})
    assert names(replies, [0, 1, 1] * 10) == ["Is it rude? No", "Is it rude? Yes"]


def test_a_name_follows_the_title_that_the_user_gives():
    w = ParSetsCluster(pd.DataFrame({"q1": ["yes", "no"] * 9}), clusters=[0, 1] * 9, titles={"q1": "Smokes"})
    assert w.result.profile()["name"].tolist() == ["Smokes: yes", "Smokes: no"]


def test_a_lone_cluster_beside_those_who_skipped_is_all_who_answered():
    frame = datasets.planted(200, 10).drop(columns="planted").astype(object)
    frame.iloc[:50, 1:] = None
    assert cluster(frame, n_clusters=1).profile()["name"].tolist() == ["All who answered"]
