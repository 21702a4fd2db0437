import numpy as np
import pytest
from sklearn.metrics import silhouette_score

from parsets_cluster import cluster, datasets
from tests.support import TITANIC_PRIORITIES


def dice_matrix(frame):
    cells = frame.to_numpy(dtype=str)
    share = (cells[:, None] != cells[None]).mean(axis=2)
    return share / (2 - share)


def test_titanic_by_class():
    frame = datasets.titanic()
    result = cluster(frame, clusters=frame["Class"], priorities=TITANIC_PRIORITIES)
    assert result.silhouette == pytest.approx(0.760475, abs=1e-6)


def test_equals_scikit_learn_on_the_assigned_rows():
    frame = datasets.planted(300, 4, n_values=3)
    result = cluster(frame, primary="q1", threshold=0.3)
    assigned = result.labels >= 0
    assert not assigned.all()
    expected = silhouette_score(dice_matrix(frame[assigned]), result.labels[assigned], metric="precomputed")
    assert result.silhouette == pytest.approx(expected)


def test_one_cluster_has_none():
    assert np.isnan(cluster(datasets.titanic(), clusters=[0] * 2201).silhouette)


def test_a_sample_is_announced_and_close():
    frame = datasets.planted(40_000, noise=0.5)
    result = cluster(frame, clusters="planted")
    assert any("silhouette" in notice and "sample" in notice for notice in result.notices)
    some = frame.head(2000)
    expected = silhouette_score(dice_matrix(some.iloc[:, :-1]), some["planted"], metric="precomputed")
    assert result.silhouette == pytest.approx(expected, abs=0.02)
