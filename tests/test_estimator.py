import io
import pickle
import subprocess
import sys

import joblib
import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn.base import clone
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import adjusted_rand_score, silhouette_score
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import (
    check_dataframe_column_names_consistency,
    check_set_output_transform_pandas,
    check_transformer_get_feature_names_out_pandas,
    parametrize_with_checks,
)

from parsets_cluster import Clusterer, cluster, datasets, distances
from parsets_cluster.fitting._parameters import PARAMETER_NAMES
from tests.support import ROOT, letters


def answers(n_rows=300):
    """Text and a number, with missing values, and the three planted clusters."""
    frame = datasets.planted(n_rows, 6, n_clusters=3, noise=0.15)
    truth, random = frame.pop("planted"), np.random.default_rng(0)
    frame["x"] = random.normal(4 * truth.str[-1].astype(int))
    return frame.mask(random.random(frame.shape) < 0.04), truth


@parametrize_with_checks([Clusterer(n_clusters=2)])
def test_scikit_learns_own_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize(
    "check",
    [
        check_dataframe_column_names_consistency,
        check_set_output_transform_pandas,
        check_transformer_get_feature_names_out_pandas,
    ],
)
def test_scikit_learns_checks_of_feature_names(check):
    check("Clusterer", Clusterer(n_clusters=2))


def test_it_is_cluster_with_the_same_parameters():
    frame, _ = answers()
    fitted, result = (
        clone(Clusterer(method="mixture", n_clusters=3)).fit(frame),
        cluster(frame, method="mixture", n_clusters=3),
    )
    assert set(fitted.get_params()) == set(PARAMETER_NAMES)
    assert fitted.labels_.tolist() == fitted.predict(frame).tolist() == result.labels.tolist()
    np.testing.assert_allclose(fitted.predict_proba(frame), result.memberships)
    assert fitted.result_.sizes.equals(result.sizes)
    assert fitted.feature_names_in_.tolist() == list(frame)


@pytest.mark.parametrize(
    "form",
    [
        np.asarray,
        lambda frame: frame.to_numpy().tolist(),
        lambda f: pl.DataFrame(f.astype(object).where(f.notna(), None).to_dict("list")),
    ],
)
def test_text_and_missing_values_in_any_container(form):
    frame, _ = answers()
    expected = Clusterer(n_clusters=3).fit_predict(frame)
    assert Clusterer(n_clusters=3).fit(form(frame)).predict(form(frame)).tolist() == expected.tolist()


def test_baskets():
    baskets = [{"milk", "bread"}, {"milk", "bread", "jam"}, {"beer", "chips"}] * 10
    fitted = Clusterer(method="kmodes", n_clusters=2).fit(baskets)
    assert fitted.predict([{"beer"}, {"milk", "tea", "bread"}]).tolist() == [1, 0]


def test_a_search_finds_the_planted_number_and_a_pipeline_learns_from_the_distances():
    frame, truth = answers()
    search = GridSearchCV(Clusterer(), {"n_clusters": [2, 3, 5], "method": ["mixture", "kprototypes"]}, cv=2)
    assert search.fit(frame).best_params_["n_clusters"] == 3
    assert adjusted_rand_score(truth, search.predict(frame)) > 0.95
    assert (
        make_pipeline(Clusterer(n_clusters=3), LogisticRegression()).fit(frame, truth).score(frame, truth)
        > 0.95
    )


def test_distances_and_score_are_gowers():
    frame = answers()[0].dropna()
    fitted = Clusterer(method="kprototypes", n_clusters=3).fit(frame)
    with_centers = distances(pd.concat([frame, fitted.result_.centers]), "gower")
    np.testing.assert_allclose(fitted.transform(frame), with_centers[:-3, -3:])
    expected = silhouette_score(distances(frame, "gower"), fitted.labels_, metric="precomputed")
    assert fitted.score(frame) == pytest.approx(expected)
    counts = np.arange(len(frame)) % 3
    assert fitted.score(frame, sample_weight=counts) == pytest.approx(
        fitted.score(frame.loc[frame.index.repeat(counts)])
    )


def test_unassigned_rows_have_no_probability_and_score_nothing():
    fitted = Clusterer(primary="c0", threshold=0).fit(letters("ap ap bq bq"))
    new = letters("ap ap bq bq az bz az bz")
    assert fitted.predict_proba(new).sum(axis=1).tolist() == [1] * 4 + [0] * 4
    assert fitted.score(new) == 0.5


def test_joblib_keeps_it_without_naming_a_private_class():
    frame, _ = answers()
    fitted, file = Clusterer(n_clusters=3).fit(frame), io.BytesIO()
    joblib.dump(fitted, file)
    again = joblib.load(io.BytesIO(file.getvalue()))
    np.testing.assert_allclose(again.predict_proba(frame), fitted.predict_proba(frame))
    np.testing.assert_allclose(again.transform(frame), fitted.transform(frame))
    assert b"_estimator" not in pickle.dumps(fitted)


def test_weights_given_twice_are_refused():
    with pytest.raises(ValueError, match="Give only one"):
        Clusterer(weights="n").fit(letters("ap bq").assign(n=1), sample_weight=[1, 2])


def test_scikit_learn_is_imported_only_when_it_is_asked_for():
    code = (
        "import sys; sys.modules['sklearn'] = None; sys.path.insert(0, 'src')\n"
        "from parsets_cluster import *\nfrom parsets_cluster import Clusterer"
    )
    error = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stderr
    assert "line 3" in error and "Clusterer needs scikit-learn" in error
