import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats
from sklearn.metrics import adjusted_rand_score
from sklearn.mixture import GaussianMixture

from parsets_cluster import cluster, datasets
from parsets_cluster.methods._mixture._evidence import log_gamma
from tests.support import real_table


def memberships(result):
    return pickle.loads(pickle.dumps(result._record.fit.memberships))(result._record.table)[
        result._record.row_patterns
    ]


def slanted(n_rows=1200):
    """Two long clouds side by side, which only a covariance can part."""
    random = np.random.default_rng(0)
    side = np.arange(n_rows) % 2
    along, across = random.normal(size=(2, n_rows))
    across = across * (0.25 + 0.15 * side) + 2.2 * side
    return pd.DataFrame({"x": along + across, "y": 2 * along - across, "side": side})


@pytest.mark.parametrize("missing", ["category", "ignore"])
def test_latent_classes_are_a_fixed_point_of_plain_em(missing):
    frame = datasets.planted(600, 6, n_clusters=3, noise=0.5).drop(columns="planted")
    frame = frame.mask(np.random.default_rng(0).random(frame.shape) < 0.1)
    result = cluster(frame, method="mixture", n_clusters=3, missing=missing)
    ours = memberships(result)
    joint = np.tile(ours.mean(axis=0), (600, 1))
    for _, values in frame.items():
        values = values.fillna("gap") if missing == "category" else values
        counts = pd.DataFrame(ours).groupby(values).sum()
        joint *= (counts / counts.sum()).reindex(values).fillna(1).to_numpy()
    np.testing.assert_allclose(ours, joint / joint.sum(axis=1, keepdims=True), atol=0.02)
    assert result.scores["log_likelihood"] == pytest.approx(np.log(joint.sum(axis=1)).sum(), abs=0.05)
    assert (ours.argmax(axis=1) == result.labels).all()


def test_gaussians_agree_with_scikit_learn():
    frame = slanted()
    result = cluster(frame, method="mixture", n_clusters=2, truth="side")
    numbers = frame[["x", "y"]]
    peer = GaussianMixture(2, n_init=5, random_state=0, tol=1e-6).fit(numbers)
    assert adjusted_rand_score(peer.predict(numbers), result.labels) > 0.99
    # Ours is the likelihood of the standardised columns.
    expected = peer.score(numbers) + np.log(numbers.std(ddof=0)).sum()
    assert result.scores["log_likelihood"] / len(frame) == pytest.approx(expected, abs=0.005)


def test_the_model_is_plain_numbers_that_give_the_memberships():
    frame = slanted(400).astype({"side": str})
    frame.loc[::25, "x"] = np.nan
    result = cluster(frame, method="mixture", n_clusters=2, missing="ignore")
    model, table = result._record.fit.model, result._record.table
    numbers = np.array([scale.standard(table.exact[scale.position]) for scale in model.scales]).T
    scores = np.empty((len(table), 2))
    for part, label in enumerate(model.labels):
        joint = stats.multivariate_normal(model.joint_means[part], model.covariances[part]).logpdf(numbers)
        apart = stats.norm(model.means[part], np.sqrt(model.variances[part])).logpdf(numbers)
        scores[:, label] = model.log_weights[part] + model.log_probabilities[2][part, table.codes[2]]
        scores[:, label] += np.where(np.isnan(joint), np.nansum(apart, axis=1), joint)
    np.testing.assert_allclose(model.memberships(table), special.softmax(scores, axis=1), atol=1e-9)
    assert result.scores["log_likelihood"] == pytest.approx(special.logsumexp(scores, axis=1).sum())


@pytest.mark.parametrize("trouble", ["mostly zero", "one stray", "long tail"])
def test_an_awkward_column_of_noise_claims_no_cluster(trouble):
    frame = datasets.planted(900, 6, n_clusters=3)
    random = np.random.default_rng(0)
    frame["x"] = {
        "mostly zero": random.exponential(1000, 900) * (random.random(900) < 0.15),
        "one stray": np.append(random.normal(size=899), 1e9),
        "long tail": random.lognormal(0, 2, 900),
    }[trouble]
    result = cluster(frame, method="mixture", truth="planted")
    assert result.n_clusters == 3 and result.scores["ari"] > 0.85


def test_a_large_table_is_fitted_on_a_sample_and_says_so():
    result = cluster(datasets.planted(60_000, 12), method="mixture", truth="planted")
    assert result.n_clusters == 6 and result.scores["ari"] > 0.97
    assert any("on a sample" in notice and "mixture" in notice for notice in result.notices)


def test_many_clusters_are_all_found():
    frame = datasets.planted(2000, 14, n_clusters=20, noise=0.2)
    assert cluster(frame, method="mixture", n_clusters=20, truth="planted").scores["ari"] > 0.98


def test_mushroom_reaches_the_likelihood_of_stepmix():
    result = cluster(real_table("mushroom"), method="mixture", n_clusters=2, truth="class")
    # StepMix 3.0, with 10 starts.
    assert result.scores["log_likelihood"] >= -150_986.32


def test_log_gamma_equals_scipy():
    x = np.logspace(-6, 9, 60)
    np.testing.assert_allclose(log_gamma(x), special.gammaln(x), atol=1e-6, rtol=1e-12)
