from itertools import product

import numpy as np
import pandas as pd
import pytest
from sklearn.cluster import KMeans
from sklearn.datasets import load_iris
from sklearn.metrics import adjusted_rand_score

from parsets_cluster import cluster, datasets
from parsets_cluster.utilities._progress import no_progress
from tests.support import TITANIC_PRIORITIES, groups, letters, real_table

STARTS = ["k-means++", "cao", "huang", "random"]


def titanic(**parameters):
    return cluster(datasets.titanic(), method="kmodes", priorities=TITANIC_PRIORITIES, **parameters)


def test_occurrence_start_gives_tables_2_9_and_2_10():
    result = titanic(init="occurrence", primary="Class")
    table = result._record.table
    counts = np.hstack([table.frequencies_by(table.codes[0].astype(int), 4, p) for p in (1, 2, 3)])
    labels = [label for column in table.columns[1:] for label in column.labels]
    shown = ["Adult", "Child", "Female", "Male", "Perished", "Survived"]
    assert counts[:, [labels.index(label) for label in shown]].tolist() == [
        [319, 6, 145, 180, 122, 203],
        [261, 24, 106, 179, 167, 118],
        [627, 79, 196, 510, 528, 178],
        [885, 0, 23, 862, 673, 212],
    ]
    assert result.centers.to_numpy().tolist() == [
        ["First Class", "Adult", "Male", "Survived"],
        *([name, "Adult", "Male", "Perished"] for name in ("Second Class", "Third Class", "Crew")),
    ]


def test_two_occurrence_start_gives_table_2_13():
    result = titanic(init="occurrence", primary=["Class", "Survived"])
    assert result.centers.to_numpy().tolist() == [
        [name, "Adult", "Female" if fate == "Survived" and name != "Crew" else "Male", fate]
        for name in ("First Class", "Second Class", "Third Class", "Crew")
        for fate in ("Perished", "Survived")
    ]


@pytest.mark.parametrize("init", ["column", "occurrence"])
def test_an_unset_primary_is_the_column_of_best_silhouette(init):
    result = titanic(init=init)
    each = {name: titanic(init=init, primary=name).silhouette for name in TITANIC_PRIORITIES}
    assert result.params["primary"] == max(each, key=each.get)
    assert cluster(datasets.titanic(), **result.params).labels.equals(result.labels)
    assert titanic(init=init, n_clusters=2).n_clusters == 2
    assert "Made 4 clusters, not 3" in titanic(init=init, primary="Class", n_clusters=3).notices[0]


def test_the_random_method_keeps_the_k_of_best_silhouette():
    result = titanic(init="random")
    each = [titanic(init="random", n_clusters=count).silhouette for count in range(2, 11)]
    assert result._record.fit.k_curve(no_progress).figures == pytest.approx(each)
    assert result.silhouette == pytest.approx(max(each))


@pytest.mark.parametrize("init", STARTS)
@pytest.mark.parametrize("seed", range(3))
def test_every_start_ends_with_rows_at_their_nearest_modes(init, seed):
    frame = datasets.planted(300, 5, n_values=3, random_state=seed).drop(columns="planted")
    result = cluster(
        frame, method="kmodes", init=init, n_clusters=9, random_state=seed, priorities={"q2": 2.5}
    )
    costs = (frame.to_numpy()[:, None] != result.centers.to_numpy()) @ np.array([1, 2.5, 1, 1, 1])
    assert result.labels.nunique() == 9
    assert (costs[np.arange(300), result.labels] == costs.min(axis=1)).all()
    assert result.scores["cost"] == costs.min(axis=1).sum()
    modes = frame.groupby(result.labels).agg(lambda values: values.mode()[0])
    assert modes.to_numpy().tolist() == result.centers.to_numpy().tolist()


@pytest.mark.parametrize("init", [*STARTS, "column", "occurrence"])
@pytest.mark.parametrize("method", ["kmodes", "kprototypes"])
def test_no_start_fails_on_few_rows_or_gaps(method, init):
    settings = {"method": method, "init": init}
    assert cluster(letters("xp xp yq yq"), n_clusters=4, **settings).n_clusters == 2
    assert cluster(letters("a"), **settings).n_clusters == 1
    assert cluster(letters("a- -p -- bq"), n_clusters=2, missing="ignore", **settings).n_clusters == 2


def test_reaches_the_least_cost_of_all_partitions():
    frame = letters("aap abq baq bbp cbp ccq acr car")
    cells = frame.to_numpy()

    def cost(labels):
        parts = [cells[np.array(labels) == label] for label in set(labels)]
        return sum(
            len(part) - np.unique(column, return_counts=True)[1].max() for part in parts for column in part.T
        )

    best = min(map(cost, product(range(2), repeat=8)))
    assert cluster(frame, method="kmodes", n_clusters=2, n_init=30).scores["cost"] == best


def test_more_starts_never_cost_more():
    frame = datasets.planted(400, noise=0.8)
    costs = [cluster(frame, method="kmodes", n_clusters=6, n_init=n).scores["cost"] for n in (1, 3, 10, 30)]
    assert costs == sorted(costs, reverse=True) and costs[0] > costs[-1]


def test_starts_on_a_sample_are_refined_on_every_row():
    frame = datasets.planted(60_000, 12)
    result = cluster(frame, method="kmodes", n_clusters=6, truth="planted")
    modes = frame.groupby("planted").agg(lambda values: values.mode()[0])
    assert sorted(result.centers.to_numpy().tolist()) == sorted(modes.to_numpy().tolist())


def test_one_heavy_row_does_not_starve_the_sample():
    frame = datasets.planted(20_000, 12, noise=0.9).assign(n=[10**12] + [1] * 19_999)
    assert cluster(frame, method="kmodes", n_clusters=4, weights="n").n_clusters == 4


def test_on_numbers_it_is_k_means_on_scaled_columns():
    frame = load_iris(as_frame=True).data
    frame["score"] = frame.iloc[:, 2].round().astype(int)
    result = cluster(frame, method="kprototypes", n_clusters=3, n_init=30)
    peer = KMeans(3, n_init=30, random_state=0).fit((frame - frame.mean()) / frame.std(ddof=0))
    assert adjusted_rand_score(peer.labels_, result.labels) == 1
    assert result.scores["cost"] == pytest.approx(peer.inertia_)
    np.testing.assert_allclose(result.centers.astype(float), frame.groupby(result.labels).mean())


def test_on_categories_it_is_k_modes():
    frame = datasets.planted(300, noise=0.6)
    modes, prototypes = (cluster(frame, method=m, n_clusters=5).labels for m in ("kmodes", "kprototypes"))
    assert groups(modes) == groups(prototypes)


def test_the_cost_adds_mismatches_to_squared_standard_scores():
    frame = pd.DataFrame({"x": [0.5, 1.5, 2.5, 5.5], "c": list("aaab")})
    assert cluster(frame, method="kprototypes", n_clusters=1, priorities={"c": 3}).scores[
        "cost"
    ] == pytest.approx(7)


@pytest.mark.parametrize(
    ("name", "accuracy"), [("algerian_forest_fires", 0.62963), ("wdbc", 0.85413), ("dry_bean", 0.54478)]
)
def test_unscaled_k_means_equals_kwak(name, accuracy):
    frame = real_table(name).drop(columns=["region", "day", "month", "year"], errors="ignore")
    variances = frame.drop(columns="class").var(ddof=0).to_dict()
    count = frame["class"].nunique()
    result = cluster(frame, method="kprototypes", n_clusters=count, priorities=variances, truth="class")
    # The thesis's figure for the beans is of a k-means that stops a few steps short of converging.
    assert result.scores["accuracy"] == pytest.approx(accuracy, abs=1e-5 if count == 2 else 0.01)
    peer = KMeans(count, n_init=3, tol=0, random_state=0).fit(frame.drop(columns="class"))
    assert result.scores["cost"] == pytest.approx(peer.inertia_)
