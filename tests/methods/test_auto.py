import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import make_blobs
from threadpoolctl import threadpool_info

from benchmarks.accuracy import CATEGORICAL, NUMERIC
from parsets_cluster import cluster, datasets
from tests.support import ROOT, real_table


def is_unclear(result):
    return any(notice.startswith("No clear clusters were found") for notice in result.notices)


def test_mean_adjusted_rand_index_on_the_eight_tables():
    frames = [real_table(name) for name in CATEGORICAL]
    told = [cluster(frame, truth="class", n_clusters=frame["class"].nunique()) for frame in frames]
    assert np.mean([result.scores["ari"] for result in told]) >= 0.63
    assert np.mean([cluster(frame, truth="class").scores["ari"] for frame in frames]) >= 0.55


@pytest.mark.parametrize("name", NUMERIC)
def test_beats_clustering_by_hand_in_kwak(name):
    frame = real_table(name).drop(columns=["region", "day", "month", "year"], errors="ignore")
    result = cluster(frame, truth="class", n_clusters=frame["class"].nunique())
    assert result.scores["accuracy"] > NUMERIC[name][1]


@pytest.mark.parametrize("name", ["titanic", "adult", "european_states", "penguins", "cars", "student_math"])
def test_the_first_picture_has_a_few_sizeable_clusters(name):
    result = cluster(real_table(name))
    assert 2 <= result.n_clusters <= 6 and result.sizes.min() > 0.05 * result.sizes.sum()
    assert result.verdict != "none"


@pytest.mark.parametrize("count", [2, 4, 7, 14])
def test_finds_the_number_of_planted_clusters(count):
    assert cluster(datasets.planted(2000, 12, n_clusters=count), truth="planted").n_clusters == count
    assert cluster(pd.DataFrame(make_blobs(600, 5, centers=count, random_state=0)[0])).n_clusters == count


@pytest.mark.parametrize("n_rows", [40, 3000])
def test_independent_columns_are_one_cluster(n_rows):
    frame = datasets.planted(n_rows, noise=1).drop(columns="planted")
    result = cluster(frame.assign(x=np.random.default_rng(1).normal(size=n_rows)))
    assert result.n_clusters == 1 and is_unclear(result)


def test_car_evaluation_has_no_clear_clusters():
    assert is_unclear(cluster(real_table("car_evaluation").drop(columns="class")))


@pytest.mark.parametrize("cloud", ["uniform", "normal", "lognormal"])
def test_one_cloud_of_related_numbers_has_no_clear_clusters(cloud):
    numbers = getattr(np.random.default_rng(0), cloud)(size=(1000, 3))
    assert is_unclear(cluster(pd.DataFrame(numbers.cumsum(axis=1) if cloud == "normal" else numbers)))


def test_the_first_picture_needs_no_scipy():
    code = (
        "import sys; from parsets_cluster import cluster, datasets;"
        "cluster(datasets.planted(200).assign(x=range(5, 405, 2))).silhouette;"
        "assert 'scipy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT / "src")


def test_numpy_keeps_its_threads():
    before = threadpool_info()
    cluster(datasets.titanic())
    assert threadpool_info() == before
