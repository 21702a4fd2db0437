"""What holds for every registered method that makes a given number of clusters."""

import pickle

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import cluster, datasets
from parsets_cluster.fitting._parameters import Parameters
from parsets_cluster.fitting._prepare import open_dataset
from parsets_cluster.fitting._run import run
from parsets_cluster.methods import METHODS, _hierarchical
from parsets_cluster.methods._count import N_CLUSTERS
from parsets_cluster.utilities._progress import no_progress
from tests.support import groups, letters


@pytest.fixture(params=[name for name, one in METHODS.items() if N_CLUSTERS in one.controls])
def method(request):
    return request.param


def mixed(n_rows=240, gaps=0.05):
    """Three clusters, in three text columns and two numeric ones."""
    random = np.random.default_rng(1)
    places = random.integers(3, size=n_rows)
    frame = pd.DataFrame({"planted": places})
    for name in ("q1", "q2", "q3"):
        codes = np.where(random.random(n_rows) < 0.15, random.integers(3, size=n_rows), places)
        frame[name] = random.permutation(list("abc"))[codes]
    frame["x"] = 6 * places + random.normal(size=n_rows)
    frame["y"] = 1000 * (5 * (places == 1) + random.normal(size=n_rows))
    return frame.mask((random.random(frame.shape) < gaps) & (frame.columns != "planted"))


@pytest.mark.parametrize("missing", ["category", "ignore"])
@pytest.mark.parametrize("n_clusters", [None, 3])
def test_finds_planted_clusters_and_can_repeat_and_predict_them(method, n_clusters, missing):
    frame = mixed()
    result = cluster(frame, method=method, n_clusters=n_clusters, missing=missing, truth="planted")
    assert result.n_clusters == 3 and result.scores["accuracy"] > 0.85
    assert result.sizes.is_monotonic_decreasing
    assert result.method != "auto"
    assert cluster(frame, **result.params).labels.equals(result.labels)
    assert pickle.loads(pickle.dumps(result)).predict(frame).equals(result.labels)
    assert result.predict(frame.iloc[[7]]).item() == result.labels[7]


@pytest.mark.parametrize("frame", [mixed(), datasets.titanic(), letters("ap aq bp bq cr cs")])
def test_row_order_changes_nothing(method, frame):
    shuffled = frame.sample(frac=1, random_state=3)
    labels = cluster(shuffled, method=method, n_clusters=4).labels.sort_index()
    assert labels.equals(cluster(frame, method=method, n_clusters=4).labels)


def test_a_weight_of_three_is_three_copies(method):
    frame = mixed(90).drop(columns="planted")
    counts = np.arange(90) % 4
    copies = cluster(frame.loc[frame.index.repeat(counts)], method=method)
    weighted = cluster(frame.assign(n=counts), method=method, weights="n")
    assert weighted.labels.repeat(counts).equals(copies.labels)
    assert weighted.silhouette == pytest.approx(copies.silhouette)


def test_the_scale_of_survey_weights_changes_nothing(method):
    frame = mixed().assign(w=np.random.default_rng(0).random(240) + 0.1)
    first, second = (cluster(frame.assign(w=frame.w * s), method=method, weights="w") for s in (1, 1 / 1024))
    assert first.labels.equals(second.labels)


@pytest.mark.parametrize("favoured", ["c0", "c2"])
def test_priorities_decide_between_two_divisions(method, favoured):
    frame = letters("aapp aaqq bbpp bbqq " * 10)
    labels = cluster(frame, method=method, n_clusters=2, priorities={favoured: 4}).labels
    assert groups(labels) == groups(frame[favoured])


def test_units_change_no_label(method):
    frame = mixed()
    other = frame.assign(x=frame.x * 1e-6 + 5, y=frame.y * 1e12)
    assert cluster(other, method=method).labels.equals(cluster(frame, method=method).labels)


@pytest.mark.parametrize("gap", [None, np.nan, pd.NA, pd.NaT])
def test_gaps(method, gap):
    frame = pd.DataFrame({"a": ["x", "x", gap, "y", "y"], "b": list("pppqq")})
    assert groups(cluster(frame, method=method, n_clusters=2).labels) == [{0, 1, 2}, {3, 4}]


def test_gaps_ignored(method):
    result = cluster(letters("a--- b--- apqr bstu"), method=method, n_clusters=2, missing="ignore")
    assert groups(result.labels) == [{0, 2}, {1, 3}]
    assert np.isfinite(result.silhouette)


def test_a_missing_number_is_a_value_unless_ignored(method):
    frame = letters("ap bq " * 40)
    for number in range(6):
        frame[f"x{number}"] = np.where(np.arange(80) < 40, 0.5 + (np.arange(80) // 2 % 7 == number), np.nan)
    labels = cluster(frame, method=method, n_clusters=2, missing="category").labels
    assert groups(labels) == groups(frame["x0"].isna())
    labels = cluster(frame, method=method, n_clusters=2, missing="ignore").labels
    assert groups(labels[40:]) == groups(frame["c0"][40:])


def test_choosing_k(method):
    result = cluster(letters("aaaa aaaa aaax bbbb bbbb bbxb cccc cccc cxcc"), method=method)
    assert groups(result.labels) == [{0, 1, 2}, {3, 4, 5}, {6, 7, 8}]
    assert result.params["n_clusters"] == 3 and result.notices[1].startswith("Chose 3 clusters")


def test_every_combination_once_has_no_clear_clusters(method):
    frame = pd.MultiIndex.from_product([list("abcd")] * 3 + [list("abc")] * 3)
    notices = cluster(frame.to_frame(index=False), method=method).notices
    assert any("No clear clusters were found" in notice for notice in notices)


def test_an_unseen_value_matches_nothing_whatever_the_batch(method):
    result = cluster(letters("xp xp yq yq"), method=method, n_clusters=2)
    assert result.predict(letters("xz")).tolist() == [0]
    assert result.predict(letters("zz yq xz yz")).tolist()[1:] == [1, 0, 1]


def test_predicts_gaps_and_far_numbers_that_the_fit_never_saw(method):
    frame = mixed(gaps=0)
    result = cluster(frame, method=method, n_clusters=3, truth="planted")
    assert (result.predict(frame.assign(y=np.nan)) == result.labels).mean() > 0.9
    assert result.predict(frame.assign(x=1e12, q1="new")).between(0, 2).all()


def test_k_too_large(method):
    result = cluster(letters("xp xp yq yq"), method=method, n_clusters=4)
    assert result.labels.tolist() == [0, 0, 1, 1]
    assert result.notices[-1] == "Made 2 clusters, not 4: the table has 2 distinct rows."


@pytest.mark.parametrize("method", ["auto", "kmodes", "kprototypes", "hierarchical"])
@pytest.mark.parametrize("n_clusters", [7, 24])
def test_no_cluster_is_empty(method, n_clusters):
    result = cluster(datasets.titanic(), method=method, n_clusters=n_clusters)
    assert result.labels.nunique() == result.n_clusters == n_clusters


def test_centres_are_in_the_users_values(method):
    assert cluster(letters("aap abq baq"), method=method, n_clusters=1).centers.loc[0].tolist() == list("aaq")


@pytest.mark.parametrize("missing", ["category", "ignore"])
@pytest.mark.parametrize("n_clusters", [None, 2])
@pytest.mark.parametrize(
    "columns",
    [
        {"a": ["c"] * 3, "b": [5.0] * 3, "c": [0.5] * 3},
        {"a": ["x"], "b": [1.5]},
        {"a": "xx", "b": [np.nan] * 2},
    ],
)
def test_one_distinct_row_is_one_cluster(method, columns, n_clusters, missing):
    frame = pd.DataFrame(columns)
    result = cluster(frame, method=method, n_clusters=n_clusters, missing=missing, columns=list(frame))
    assert result.labels.tolist() == [0] * len(frame)
    assert result._record.fit.k_curve(no_progress).values == (1,)


def test_constant_columns_change_nothing(method):
    frame = mixed()
    padded = cluster(frame.assign(c="c", five=5.5), method=method, n_clusters=3)
    assert groups(padded.labels) == groups(cluster(frame, method=method, n_clusters=3).labels)


def test_one_column(method):
    assert groups(cluster(letters("a a a b b"), method=method, n_clusters=2).labels) == [{0, 1, 2}, {3, 4}]


@pytest.mark.parametrize("method", ["auto", "kprototypes", "mixture"])
@pytest.mark.parametrize("scale", [1, 0.1])
def test_a_handful_of_numbers_are_quantities(method, scale):
    frame = pd.DataFrame({"x": [1, 2, 4, 101, 103, 104]}) * scale
    assert groups(cluster(frame, method=method, n_clusters=2).labels) == [{0, 1, 2}, {3, 4, 5}]


def test_any_dtype_and_label(method):
    frame = pd.DataFrame(
        {
            0: pd.array([True, None, False, False], dtype="boolean"),
            ("a", 1): pd.array([1, 1, None, 9], dtype="Int64"),
            "cluster": pd.Categorical(list("xxyy"), categories=list("xyz")),
            "when": pd.to_datetime(["2020-01-01", "2020-01-02", "2024-01-01", "2024-01-03"]),
            "odd": [1, "one", 2, "two"],
            "text": ["0.5", "1.5", "#DIV/0!", "2.5"],
            "said": ["yes", "Yes ", "no", "no"],
        }
    ).set_axis([5, 5, 6, 6])
    before = frame.copy()
    result = cluster(frame, method=method, n_clusters=2)
    assert groups(result.labels) == [{0, 1}, {2, 3}]
    assert result.centers.shape == (2, 7) and result.labels.index.equals(frame.index)
    pd.testing.assert_frame_equal(frame, before)


@pytest.fixture(scope="module")
def identified():
    frame = pd.DataFrame({"name": [f"p{i}" for i in range(200_000)], "side": ["a", "b"] * 100_000})
    return open_dataset(frame, Parameters())


def test_an_identifier_named_in(method, identified, monkeypatch):
    monkeypatch.setattr(_hierarchical, "MOST_LEAVES", 300)
    result = run(
        identified, Parameters().changed({"method": method, "n_clusters": 2, "columns": ["name", "side"]})
    )
    assert groups(result.row_labels) == groups(identified.frame["side"])


def test_five_hundred_columns(method):
    frame = datasets.planted(150, 500, n_clusters=3, n_values=3)
    assert cluster(frame, method=method, n_clusters=3, truth="planted").scores["ari"] == 1


@pytest.mark.parametrize("n_clusters", [2, 12])
def test_the_curve_covers_a_given_k_and_peaks_at_the_true_one(method, n_clusters):
    frame = datasets.planted(300, n_clusters=4, noise=0.2)
    fit = cluster(frame, method=method, n_clusters=n_clusters, truth="planted")._record.fit
    curve = fit.k_curve(no_progress)
    assert curve.parameter == "n_clusters" and n_clusters in curve.values
    assert curve.values[np.argmax(curve.figures)] == 4
    assert fit.k_curve(no_progress) is curve


def test_an_interrupt_at_any_point_leaves_no_trace(method):
    parameters = Parameters().changed({"method": method})
    shares = []
    expected = run(open_dataset(mixed(), parameters), parameters, lambda share, text: shares.append(share))
    assert shares == sorted(shares) and 0 <= shares[0] <= shares[-1] <= 1
    dataset = open_dataset(mixed(), parameters)
    for stop in (0, shares[len(shares) // 2], shares[-1]):

        def interrupt(share, text, stop=stop):
            if share >= stop:
                raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            run(dataset, parameters, interrupt)
    assert run(dataset, parameters).row_labels.tolist() == expected.row_labels.tolist()
