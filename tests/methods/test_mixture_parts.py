"""Each safeguard of the mixture, on the smallest table that needs it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import logsumexp

from benchmarks._simulate import simulate
from parsets_cluster import cluster, datasets
from parsets_cluster.legacy.mixture._fit import fit_mixture
from parsets_cluster.methods._mixture._balance import _linked
from parsets_cluster.methods._mixture._design import Design
from parsets_cluster.methods._mixture._em import Runs, maximize
from parsets_cluster.methods._mixture._model import Mixture
from parsets_cluster.methods._mixture._residuals import Residuals
from parsets_cluster.methods._mixture._sweep import sweep_of
from parsets_cluster.methods._mixture._terms import Scale, Terms
from parsets_cluster.table._dataset import Dataset
from parsets_cluster.utilities._memo import Memo
from parsets_cluster.utilities._progress import no_progress
from tests.support import groups


def design_of(frame):
    table = cluster(frame, method="mixture", n_clusters=1)._record.table
    return Design(table, Terms.of(table))


def one_cluster(design):
    return Runs("diagonal", np.ones((1, 1, len(design.table)), np.float32), np.zeros(1))


def core_and_tails():
    """Two compact groups side by side, in which a third of the rows are far more spread out."""
    random = np.random.default_rng(0)
    numbers = random.normal(size=(450, 6)) * np.where(np.arange(450) % 3, 0.3, 1.5)[:, None]
    numbers[:, :2] += np.arange(450)[:, None] % 2 * 2.5
    return pd.DataFrame(numbers)


@pytest.mark.parametrize(
    ("make", "count"),
    [
        (core_and_tails, 2),
        (lambda: simulate("mixed", 8, 200, "low")[1], 8),
        (lambda: simulate("nominal", 12, 200, "high")[1], 12),
        (lambda: datasets.planted(120, 6, n_clusters=5, n_values=12, noise=0.3).drop(columns="planted"), 4),
    ],
)
def test_a_named_mixture_keeps_the_labels_of_the_first_release_or_beats_its_likelihood(make, count):
    result = cluster(make(), method="mixture", n_clusters=count)
    released = fit_mixture(replace(result._record.job, memo=Memo(8)))
    gain = result.scores["log_likelihood"] - released.scores["log_likelihood"]
    assert gain > -0.01 and (gain > 0.001 or groups(result._record.fit.labels) == groups(released.labels))


def test_a_named_mixture_parts_groups_and_not_a_core_from_its_tails():
    labels = cluster(core_and_tails(), method="mixture", n_clusters=2).labels
    assert max(np.mean(labels == np.arange(450) % 2), np.mean(labels != np.arange(450) % 2)) > 0.9


def test_which_numbers_are_gaussian_logged_and_correlated():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "plain": random.normal(size=400),
            "mild": random.gamma(16, size=400),
            "holed": np.where(np.arange(400) % 20, random.normal(size=400), np.nan),
            "skewed": random.lognormal(size=400),
            "ages": random.integers(20, 50, 400),
            "spike": random.exponential(5, 400).round() * (np.arange(400) % 2),
            "score": random.integers(1, 6, 400),
        }
    )
    terms = design_of(frame).terms
    assert {scale.position: scale.origin is not None for scale in terms.scales} == {
        0: False,
        1: False,
        2: False,
        3: True,
        4: False,
    }
    assert terms.n_correlated == 5
    assert not design_of(pd.DataFrame({"two values": [1.5, 1.5, 2.5], "other": list("abc")})).terms.scales


def test_no_variance_collapses():
    design = design_of(pd.DataFrame({"x": np.random.default_rng(0).normal(size=300)}))
    alone = (np.arange(300) == 150).astype(np.float32)
    assert maximize(design, np.array([[alone, 1 - alone]]), "diagonal").variances.min() > 0.5
    x = np.random.default_rng(0).normal(size=300)
    design = design_of(pd.DataFrame({"x": x, "y": 2 * x}))
    covariances = maximize(design, one_cluster(design).memberships, "tied").covariances
    assert np.linalg.eigvalsh(covariances).min() > 2 / 302 + 0.002


def test_the_residuals_are_the_statistics_of_pearson_and_of_jarque_and_bera():
    frame = datasets.planted(900, 2, n_clusters=2, n_values=3, noise=0.6).drop(columns="planted")
    frame["x"] = np.random.default_rng(0).uniform(size=900)
    design = design_of(frame)
    found = Residuals.of(design, one_cluster(design))
    peer = stats.chi2_contingency(pd.crosstab(frame["q1"], frame["q2"]))
    assert (found.chi_squared[0, 1], found.freedom[0, 1]) == pytest.approx(
        (peer.statistic, peer.dof), rel=0.03
    )
    assert found.non_normality[0] == pytest.approx(stats.jarque_bera(frame["x"]).statistic, rel=0.01)


def test_the_sweep_of_a_model_that_never_fits_ends_early_with_few_clusters():
    random = np.random.default_rng(0)
    traits = random.normal(size=(1500, 5)) * [3, 1.2, 1.2, 1.2, 1.2]
    scores = traits[:, :1] / 2 + traits[:, np.arange(20) % 5] + random.normal(size=(1500, 20))
    result = cluster(pd.DataFrame(np.digitize(scores, [-1, 1])))
    sweep = sweep_of(result._record.job, no_progress)
    assert result.n_clusters <= 3
    assert sweep.peak == len(sweep.steps) < 10


def test_a_trifle_in_a_huge_table_is_no_cluster():
    frame = pd.DataFrame({"a": list("xxyy"), "b": list("pqpq"), "n": [252_000, 248_000, 248_000, 252_000]})
    assert cluster(frame, weights="n").verdict == "none"


def test_a_rare_value_that_agrees_by_chance_is_not_derived():
    frame = datasets.planted(300, 5, n_clusters=3).drop(columns="planted")
    x = np.random.default_rng(0).normal(size=300)
    assert cluster(frame.assign(x=x, rare=x == x.max())).params["priorities"] is None


def test_a_nearly_exact_function_is_derived():
    frame = datasets.planted(600, 5, noise=1).drop(columns="planted")
    copy = ("also " + frame["q1"].astype(str)).mask(np.arange(600) == 7, "a slip")
    assert cluster(frame.assign(copy=copy)).n_clusters == 1


def test_a_filter_is_not_derived_from_the_question_that_it_leads_to():
    frame = datasets.planted(900, 5, n_clusters=3).drop(columns="planted")
    works = np.random.default_rng(0).random(900) < 0.7
    commute = pd.Series(np.random.default_rng(1).gamma(3, 9, 900)).where(works)
    assert cluster(frame.assign(works=works, commute=commute)).params["priorities"] is None


def residuals_with(statistics, n_columns=12):
    """Residuals of two-valued columns, which are at chance but for the given pairs."""
    freedom = 1 - np.eye(n_columns)
    chi_squared = freedom.copy()
    for (one, other), statistic in statistics.items():
        chi_squared[one, other] = chi_squared[other, one] = statistic
    ones = np.ones(n_columns)
    return Residuals(np.arange(n_columns), ones, ones, chi_squared, freedom, np.zeros(0), 3, 1000)


def test_only_large_residuals_among_a_few_columns_make_a_block():
    share, blocks = _linked(residuals_with({(0, 1): 101, (1, 2): 81, (5, 6): 21}), [])
    assert (share, blocks) == (pytest.approx(0.9), [[0, 1, 2]])
    assert _linked(residuals_with({(0, 1): 5}), []) == (0, [])
    assert _linked(residuals_with({(0, 1): 100}, n_columns=5), []) == (0, [])
    assert _linked(residuals_with({(0, 1): 100}), options=[0, 1]) == (0, [])


def test_columns_that_part_two_true_classes_are_no_block():
    result = cluster(simulate("likert", 6, 1000, "high", "missing", seed=0)[1])
    assert (result.n_clusters, result.params["priorities"]) == (6, None)


@pytest.mark.parametrize("n_clusters", [2, 5])
def test_a_long_table_is_classified_as_in_double_precision(n_clusters):
    """Overlapping clusters put many of the 60,000 rows near a boundary."""
    random = np.random.default_rng(0)
    kind = random.integers(3, size=60_000)
    numbers = (random.normal(size=(60_000, 4)) + kind[:, None]) @ random.normal(size=(4, 4))
    numbers[random.random(numbers.shape) < 0.02] = np.nan
    table = pd.DataFrame(numbers, columns=list("abcd")).assign(e=random.choice(list("xyz"), 60_000))
    result = cluster(table, method="mixture", n_clusters=n_clusters)
    model, patterns = result._record.fit.model, result._record.table
    scores = np.hstack([scores for _, scores in model._scores(patterns)])
    assert model.covariances is not None
    assert np.array_equal(model.assign(patterns), model.labels[scores.argmax(axis=0)])
    assert result.scores["log_likelihood"] == pytest.approx(
        logsumexp(scores, axis=0) @ patterns.counts, rel=1e-6
    )
    means = table[list("abcd")].groupby(result.labels).mean()
    assert np.allclose(result.centers[list("abcd")].to_numpy(float), means, rtol=1e-9)


def test_a_near_tie_in_a_long_table_is_not_decided_by_rounding():
    numbers = np.linspace(-1e-7, 1e-7, 60_000)
    table, _ = Dataset(pd.DataFrame({"x": numbers})).table(["x"], exact=True)
    means, variances = np.array([[-1.0], [1.0]]), np.ones((2, 1))
    model = Mixture(
        np.arange(2), np.log([0.5, 0.5]), {}, (Scale(0, 1.0, -9, 9),), means, variances, None, None
    )
    clear = np.abs(table.exact[0]) > 1e-9
    assert np.array_equal(model.assign(table)[clear], table.exact[0][clear] > 0)
