"""The figures that a paper prints: scores, the table of fits, and stability."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.datasets import load_iris
from sklearn.mixture import GaussianMixture

from parsets_cluster import ParSetsCluster, cluster, datasets
from parsets_cluster.methods import METHODS
from tests.support import real_table
from tests.wire import view

#: From the help pages of poLCA.
PUBLISHED = {
    "carcinoma": {2: -317.2568, 3: -293.705, 4: -289.2858},
    "values": {1: -543.6498, 2: -504.4677, 3: -503.3011},
    "gss82": {2: -2783.268, 3: -2754.545, 4: -2746.621},
    "cheating": {2: -440.0271},
    "election": {1: -18647.31, 2: -17344.92, 3: -16714.66},
}


def three_classes(n_rows=300, noise=0.3):
    return datasets.planted(n_rows, 6, n_clusters=3, noise=noise).drop(columns="planted")


@pytest.mark.parametrize("method", ["mixture", "auto"])
@pytest.mark.parametrize("name", PUBLISHED)
def test_reaches_the_published_log_likelihoods(name, method):
    result = cluster(real_table(f"textbook/{name}"), weights="n", method=method, n_clusters=2)
    found = result.fit_table(PUBLISHED[name])["log_likelihood"]
    assert found.to_dict() == pytest.approx(PUBLISHED[name], abs=0.01)


def test_the_scores_of_carcinoma_are_those_of_polca():
    scores = cluster(real_table("textbook/carcinoma"), weights="n", method="mixture", n_clusters=3).scores
    assert [scores[name] for name in ("n_parameters", "aic", "bic")] == pytest.approx(
        [23, 633.41, 697.1357], abs=0.01
    )


@pytest.mark.parametrize("name", ["values", "cheating"])
def test_the_textbook_classes_are_no_continuum(name):
    result = cluster(real_table(f"textbook/{name}"), weights="n")
    assert (result.n_clusters, result.verdict) == (2, "overlapping")


def test_plain_em_cannot_improve_a_slowly_converging_fit():
    frame = three_classes(noise=0.7)
    result = cluster(frame, method="mixture", n_clusters=4)
    ones, memberships = pd.get_dummies(frame).to_numpy(float), result.memberships.to_numpy()
    for _ in range(300):
        shares = memberships.T @ ones / memberships.sum(axis=0)[:, None]
        joint = memberships.mean(axis=0) * np.exp(ones @ np.log(shares + 1e-300).T)
        memberships = joint / joint.sum(axis=1, keepdims=True)
    assert result.scores["log_likelihood"] == pytest.approx(np.log(joint.sum(axis=1)).sum(), abs=0.01)


def test_the_scores_follow_their_definitions():
    frame = three_classes(noise=0.6)
    result = cluster(frame, method="mixture", n_clusters=3)
    scores, size = result.scores, 2 + 3 * int((frame.nunique() - 1).sum())
    assert scores["n_parameters"] == size
    assert scores["aic"] == pytest.approx(2 * size - 2 * scores["log_likelihood"])
    assert scores["bic"] == pytest.approx(np.log(300) * size - 2 * scores["log_likelihood"])
    assert scores["entropy"] == pytest.approx(1 - stats.entropy(result.memberships, axis=1, base=3).mean())


def test_gaussian_parameters_are_counted_as_scikit_learn_does():
    frame = load_iris(as_frame=True).data
    peer = GaussianMixture(2, covariance_type="full", random_state=0).fit(frame)
    size = (peer.aic(frame) + 2 * peer.score(frame) * len(frame)) / 2
    assert cluster(frame, n_clusters=2).scores["n_parameters"] == pytest.approx(size)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_has_a_table_of_fits_and_a_stability(method):
    result = cluster(three_classes(150, 0.1), method=method, n_clusters=3)
    table = result.fit_table([2, 3, 4])
    (own,) = table[table["chosen"]].to_dict("records")
    assert {name: own[name] for name in result.scores} == pytest.approx(result.scores)
    assert own["smallest"] == pytest.approx(result.sizes.drop(-1, errors="ignore").min() / 150)
    assert own["silhouette"] == pytest.approx(result.silhouette)
    stability = result.stability()
    assert stability.index.tolist() == list(range(result.n_clusters)) and stability.mean() > 0.75


def test_clusters_of_noise_are_unstable_also_after_pickling():
    result = cluster(three_classes(noise=1), method="kmodes", n_clusters=3)
    assert result.stability().max() < 0.6
    pd.testing.assert_series_equal(pickle.loads(pickle.dumps(result)).stability(), result.stability())


def test_stability_reports_progress_and_survives_an_interrupt():
    def interrupt(share, text):
        if share > 0.3:
            raise KeyboardInterrupt

    record, shares = cluster(three_classes(), method="kmodes", n_clusters=3)._record, []
    with pytest.raises(KeyboardInterrupt):
        record.stability(interrupt)
    assert record.stability(lambda share, text: shares.append(share)).min() > 0.85
    assert shares == sorted(shares) and 0.9 < shares[-1] <= 1


def test_refitting_says_what_it_needs():
    with pytest.raises(ValueError, match="Set a method"):
        cluster(three_classes(), clusters="q1").stability()
    with pytest.raises(ValueError, match="n_clusters"):
        cluster(three_classes(), method="kmodes").fit_table([0])


def test_the_quality_view_has_the_evidence_and_selects_the_uncertain_rows():
    w = ParSetsCluster(three_classes(500, 0.5))
    content = view(w, "quality", stability=True)
    scores = dict(map(tuple, content["curve"]["points"]))
    assert sorted(scores, key=scores.get)[-2:] == [content["curve"]["runner_up"], 3]
    assert content["verdict"] == w.notices[0] and len(content["scores"]) == 5
    assert list(content["stability"].values()) == w.result.stability().tolist()
    assert [row["k"] for row in content["fits"]["rows"]] == list(range(1, 9))
    w.selection = {content["uncertain"]["key"]: {"max": content["uncertain"]["most"]}}
    for w.n_clusters in (3, 2):
        assert w.selected.index.equals(w.labels.index[w.result.memberships.max(axis=1) <= 0.8])
    w.n_clusters = 3
    assert 0 < len(w.selected) == content["uncertain"]["count"]
    with pytest.raises(ValueError, match="must be a range"):
        w.selection = {"membership": 0.8}
    w.method = "kmodes"
    assert not w.selection


def test_an_engine_selects_the_same_uncertain_rows():
    polars = pytest.importorskip("polars")
    frame = three_classes(500, 0.5).astype(str)
    selection = {"membership": {"max": 0.8}}
    lazy = ParSetsCluster(polars.LazyFrame(frame.to_dict("list")), selection=selection).selected.collect()
    here = ParSetsCluster(frame, selection=selection).selected
    assert len(here) and sorted(lazy.select(list(frame)).rows()) == sorted(map(tuple, here.to_numpy()))
