from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import load_iris
from sklearn.metrics import silhouette_score

from parsets_cluster import cluster, datasets
from parsets_cluster.measures import MEASURES, _nominal
from parsets_cluster.methods import METHODS
from parsets_cluster.results._distances import distances
from tests.support import letters

REFERENCE = Path(__file__).parent / "reference"
NOMCLUST = [name for name in MEASURES if name not in ("dice", "gower")]
SMALL = pd.read_csv(REFERENCE / "small.csv")


def from_r(name):
    return pd.read_csv(REFERENCE / f"{name}.csv", header=None).to_numpy()


def mixed():
    grades = pd.CategoricalDtype(["low", "medium", "high", "very high"], ordered=True)
    return pd.read_csv(REFERENCE / "mixed.csv").astype({"grade": grades})


def test_all_sixteen_are_offered():
    assert {f"nomclust_{name}" for name in NOMCLUST} == {path.stem for path in REFERENCE.glob("nomclust_*")}
    assert len(NOMCLUST) == 16


@pytest.mark.parametrize("tabulated", [128, 0])
@pytest.mark.parametrize("measure", NOMCLUST)
def test_equals_nomclust(measure, tabulated, monkeypatch):
    monkeypatch.setattr(_nominal, "_TABULATED", tabulated)
    np.testing.assert_allclose(distances(SMALL, measure=measure), from_r(f"nomclust_{measure}"), atol=1e-12)


@pytest.mark.parametrize(("name", "weights"), [("gower", [1] * 5), ("gower_weighted", [2, 1, 0.5, 3, 1])])
def test_equals_daisy_but_for_rows_with_nothing_in_common(name, weights):
    frame = mixed()
    ours = distances(
        frame, measure="gower", missing="ignore", priorities=dict(zip(frame, weights, strict=True))
    )
    np.testing.assert_allclose(ours, np.nan_to_num(from_r(f"daisy_{name}"), nan=1), atol=1e-12)


def test_a_gap_as_a_category_is_far_from_every_number():
    found = distances(pd.DataFrame({"x": [0.5, 1.0, 2.5, None, None]}))
    np.testing.assert_allclose(found[[0, 3]], [[0, 0.25, 1, 1, 1], [1, 1, 1, 0, 0]])


@pytest.mark.parametrize("measure", ["gower", "dice", None])
def test_units_change_no_distance(measure):
    frame = letters("ap aq bp bq").assign(v=[1000, 1001, 1000, 1001])
    for other in (frame.v - 1000, frame.v * 0.001, frame.v * 1e9):
        np.testing.assert_allclose(
            distances(frame.assign(v=other), measure=measure), distances(frame, measure=measure), atol=1e-9
        )


@pytest.mark.parametrize("measure", MEASURES)
def test_a_priority_of_two_is_the_column_twice(measure):
    np.testing.assert_allclose(
        distances(SMALL, measure=measure, priorities={"shape": 2}),
        distances(SMALL.assign(again=SMALL["shape"]), measure=measure),
        atol=1e-12,
    )


@pytest.mark.parametrize("measure", MEASURES)
def test_weights_are_copies_and_zero_is_none(measure):
    counts = np.arange(len(SMALL)) % 5
    firsts = (np.cumsum(counts) - counts)[counts > 0]
    repeated = distances(SMALL.loc[SMALL.index.repeat(counts)], measure=measure)
    weighted = distances(SMALL.assign(n=counts), measure=measure, weights="n")
    assert np.isfinite(weighted).all()
    np.testing.assert_allclose(
        weighted[np.ix_(counts > 0, counts > 0)], repeated[np.ix_(firsts, firsts)], atol=1e-12
    )


@pytest.mark.parametrize("missing", ["category", "ignore"])
@pytest.mark.parametrize("text", ["a--c b--c -pqc -stc ----", "ap bq", "cc cc", "a"])
@pytest.mark.parametrize("measure", MEASURES)
def test_awkward_tables_give_finite_symmetric_distances(measure, text, missing):
    found = distances(letters(text), measure=measure, missing=missing)
    assert np.isfinite(found).all() and (found >= 0).all() and (found == found.T).all()


def test_lin_puts_an_endless_distance_one_beyond_the_largest():
    found = distances(letters("ap bq aq ap"), measure="lin")
    assert found[0, 1] == pytest.approx(max(found[0, 2], found[1, 2]) + 1)


@pytest.mark.parametrize("measure", ["sm", "goodall1", "lin1", "gower"])
def test_silhouettes_in_any_measure_equal_scikit_learn(measure):
    frame = datasets.planted(200, 3, n_values=3)
    labels, settings = frame.pop("planted"), {"measure": measure, "priorities": {"q1": 2.5}}
    expected = silhouette_score(distances(frame, **settings), labels, metric="precomputed")
    assert cluster(frame, clusters=labels, **settings).silhouette == pytest.approx(expected)


def test_the_matching_silhouette_is_never_sampled():
    result = cluster(datasets.planted(30_000, noise=0.5), clusters="planted", measure="sm")
    assert not result.notices and result._record.silhouette.counts.sum() == 30_000


def test_too_many_rows_are_refused_with_a_cure():
    with pytest.raises(ValueError, match=r"20,000 rows.*Pass a sample"):
        distances(datasets.planted(20_000, 2))


def test_a_misspelt_measure_is_named():
    with pytest.raises(ValueError, match="Did you mean 'eskin'"):
        distances(SMALL, measure="eskn")


@pytest.mark.parametrize("method", METHODS)
def test_the_gower_silhouette_is_of_the_numbers_whatever_the_method_compared(method):
    frame = load_iris(as_frame=True).data
    result = cluster(frame, method=method, n_clusters=3, measure="gower")
    assigned = (result.labels >= 0).to_numpy()
    between = distances(frame, "gower")[np.ix_(assigned, assigned)]
    expected = silhouette_score(between, result.labels[assigned], metric="precomputed")
    assert result.silhouette == pytest.approx(expected)


@pytest.mark.parametrize("method", ["kmodes", "parallelogram", "ecclat"])
def test_the_measure_of_the_silhouette_changes_no_label(method):
    frame = load_iris(as_frame=True).data
    plain, measured = (cluster(frame, method=method, n_clusters=3, measure=m) for m in (None, "gower"))
    assert measured.labels.equals(plain.labels) and measured.predict(frame).equals(plain.labels)
    assert measured.notices == plain.notices and measured.centers.equals(plain.centers)
