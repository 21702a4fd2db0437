"""The call with no arguments, on tables whose model is known and on tables from packages."""

import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import load_breast_cancer, load_digits, load_iris, load_wine, make_blobs
from sklearn.metrics import adjusted_rand_score

from benchmarks._simulate import simulate
from parsets_cluster import cluster, datasets
from parsets_cluster.methods._mixture import _canonical
from tests.support import data_path


def against_the_oracle(*setting, seed=5):
    """The result, and how far its adjusted Rand index is below that of the true model."""
    _, frame, truth, _, oracle = simulate(*setting, seed=seed)
    result = cluster(frame)
    return result, adjusted_rand_score(truth, oracle) - adjusted_rand_score(truth, result.labels)


def noise(n_rows=600):
    return datasets.planted(n_rows, 5, noise=1).drop(columns="planted")


@pytest.mark.parametrize(
    "setting",
    [
        ("binary", 3, 1000, "high", "plain"),
        ("likert", 3, 1000, "high", "missing"),
        ("nominal", 6, 1000, "high", "skewed"),
        ("mixed", 12, 1000, "high", "plain"),
        ("nominal", 8, 5000, "low", "plain"),
    ],
)
def test_finds_the_true_classes(setting):
    result, loss = against_the_oracle(*setting)
    assert result.n_clusters == setting[1] and loss < 0.06
    assert result.params["priorities"] is None
    assert result.verdict == ("distinct" if setting[3] == "high" else "overlapping")


@pytest.mark.parametrize("items", ["binary", "nominal"])
def test_finds_a_class_of_one_row_in_two_hundred(items):
    result, loss = against_the_oracle(items, 4, 100_000, "high", "rare")
    assert result.n_clusters == 4 and 300 < result.sizes.min() < 700 and loss < 0.01


@pytest.mark.parametrize("items", ["binary", "likert"])
def test_a_block_of_dependent_columns_makes_no_clusters(items):
    result, loss = against_the_oracle(items, 3, 1000, "high", "dependent")
    assert result.n_clusters == 3 and loss < 0.1
    assert result.params["priorities"] == {f"{items}{number}": 0.4 for number in (1, 2, 3, 4)}
    assert any("go together within the clusters" in notice for notice in result.notices)


@pytest.mark.parametrize("function", ["copy", "coarser", "charge", "square", "band"])
def test_a_function_of_another_column_makes_no_clusters(function):
    frame = noise().assign(minutes=np.random.default_rng(1).normal(180, 50, 600).round(1))
    frame["derived"] = {
        "copy": "also " + frame["q1"].astype(str),
        "coarser": frame["q1"].isin(frame["q1"].unique()[:3]),
        "charge": (0.17 * frame["minutes"]).round(2),
        "square": ((frame["minutes"] - 180) ** 2).round(-1),
        "band": pd.cut(frame["minutes"], [-999, 150, 200, 999], labels=["few", "some", "many"]).astype(str),
    }[function]
    result = cluster(frame)
    assert (result.n_clusters, result.verdict) == (1, "none")
    assert any("follow from another" in notice and "derived" in notice for notice in result.notices)


def test_a_column_and_its_code_count_once_and_the_params_say_so():
    frame = datasets.planted(1500, 5, n_clusters=2, noise=0.4)
    code = np.random.default_rng(1).integers(6, size=1500)
    frame = frame.assign(code=code, label=np.array(list("uvwxyz"))[code])
    result = cluster(frame, truth="planted")
    assert result.n_clusters == 2 and result.scores["ari"] > 0.8 and len(result.params["priorities"]) == 1
    assert cluster(frame, **result.params).labels.equals(result.labels)
    assert cluster(frame, truth="planted", priorities={"q1": 2}).params["priorities"] == {"q1": 2}


def test_columns_that_all_agree_are_clusters():
    result = cluster(datasets.planted(300, n_clusters=3, noise=0), truth="planted")
    assert result.scores["ari"] == 1 and result.verdict == "distinct"


@pytest.mark.parametrize("items", ["binary", "likert", "mixed"])
def test_a_continuum_is_called_one_and_still_sliced(items):
    frame = simulate(items, 1, 1000, "high", "continuum", seed=5)[1]
    result = cluster(frame)
    assert result.verdict == "continuum" and result.n_clusters > 1 and "continuum" in result.notices[0]
    assert cluster(frame, method="kmodes", n_clusters=2).verdict == "continuum"


def test_separate_groups_in_a_line_are_no_continuum():
    numbers = make_blobs(600, centers=[[0, 0], [5, 5], [10, 10]], random_state=0)[0]
    result = cluster(pd.DataFrame(numbers))
    assert (result.n_clusters, result.verdict) == (3, "distinct")


def test_the_verdict_is_on_the_labels_whoever_made_them():
    frame = datasets.planted(400, n_clusters=3)
    truth = frame.pop("planted")
    assert cluster(frame, clusters=truth).verdict == "distinct"
    assert cluster(frame, clusters=np.arange(400) % 3).verdict == "overlapping"
    assert cluster(noise(), method="kmodes", n_clusters=3).verdict == "none"


def test_the_limit_is_told():
    result = cluster(datasets.planted(700, 14, n_clusters=35, noise=0.1), truth="planted")
    assert result.n_clusters == 30 and "Stopped at 30 clusters" in result.notices[1]


@pytest.mark.parametrize("most_patterns", [20_000, 300])
def test_the_order_and_the_dtypes_of_columns_change_nothing(most_patterns, monkeypatch):
    monkeypatch.setattr(_canonical, "MOST_PATTERNS", most_patterns)
    frame = simulate("mixed", 6, 1000, "low", seed=5)[1]
    other = frame[frame.columns[::-1]].copy()
    for name in other.columns[~other.dtypes.map(pd.api.types.is_numeric_dtype).astype(bool)]:
        other[name] = pd.Categorical(other[name], ["unused", *sorted(set(other[name]), reverse=True)])
    assert cluster(other, n_clusters=6).labels.equals(cluster(frame, n_clusters=6).labels)


def test_the_titanic_has_three_clusters_whatever_the_seed():
    first, second = (cluster(datasets.titanic(), random_state=seed) for seed in (0, 1))
    assert first.n_clusters == 3 and first.labels.equals(second.labels)


@pytest.mark.parametrize(
    ("load", "counts", "floor"),
    [
        (load_iris, [3], 0.85),
        (load_wine, [3], 0.85),
        (load_breast_cancer, [2], 0.6),
        (load_digits, range(5, 13), 0.45),
    ],
)
def test_accuracy_on_the_tables_of_scikit_learn(load, counts, floor):
    result = cluster(load(as_frame=True).frame, truth="target")
    assert result.n_clusters in counts and result.scores["ari"] > floor


def test_a_real_survey_falls_into_a_few_segments():
    result = cluster(pd.read_csv(data_path("surveys/flying-etiquette.csv"), encoding="latin1"))
    assert (result.n_clusters, result.verdict) == (3, "distinct")
