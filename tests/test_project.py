import pickle
from dataclasses import FrozenInstanceError

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal, assert_series_equal

from parsets_cluster import datasets
from parsets_cluster.results._project import project

METHODS = ["pca", "svd", "mca", "famd"]


@pytest.fixture
def frame():
    random = np.random.default_rng(1)
    frame = datasets.planted(120, 3, n_values=3).assign(x=random.normal(size=120), y=random.random(120))
    frame["z"] = frame["x"] + random.normal(size=120)
    return frame.set_axis([f"row {i}" for i in range(120)])


def test_the_result_is_labelled_immutable_and_pickles(frame):
    before = frame.copy()
    result = project(frame, n_components=2, truth="planted")
    assert_frame_equal(frame, before)
    assert result.coordinates.index.equals(frame.index)
    assert list(result.coordinates) == list(result.explained.index) == ["PC1", "PC2"]
    assert list(result.contributions.index) == ["q1", "q2", "q3", "x", "y", "z"]
    assert "'famd': 120 rows and 6 columns on 2 components" in repr(result)
    copy = pickle.loads(pickle.dumps(result))
    for name in ("coordinates", "contributions", "explained", "singular_values"):
        part = getattr(result, name)
        part.iloc[0] = 99
        assert getattr(result, name).equals(getattr(copy, name))
    with pytest.raises(FrozenInstanceError):
        result.method = "pca"


@pytest.mark.parametrize("method", METHODS)
def test_weights_equal_repeated_rows_and_order_changes_nothing(frame, method):
    frame.iloc[:5, [0, 4]] = None
    counts = np.arange(120) % 4
    weighted = project(frame.assign(n=counts), method, 3, weights="n")
    repeated = project(frame.loc[frame.index.repeat(counts)].sample(frac=1, random_state=0), method, 3)
    assert_frame_equal(weighted.coordinates.loc[repeated.coordinates.index], repeated.coordinates)
    assert_frame_equal(weighted.contributions, repeated.contributions)
    assert_series_equal(weighted.singular_values, repeated.singular_values)


@pytest.mark.parametrize("method", METHODS)
def test_a_row_of_weight_zero_is_placed_as_a_new_row(frame, method):
    doubled = pd.concat([frame.assign(n=1), frame.assign(n=0, q1="unseen"), frame.assign(n=0, q1=None)])
    found = project(doubled, method, 2, weights="n").coordinates
    assert_frame_equal(found.iloc[:120], project(frame, method, 2).coordinates)
    assert_frame_equal(found.iloc[120:240], found.iloc[240:])


def test_gaps_and_infinities_stand_at_the_mean_and_are_reported(frame):
    frame.iloc[:3, 4] = [np.nan, np.inf, -np.inf]
    result = project(frame)
    assert any("mean: x (3 rows)" in notice for notice in result.notices)
    frame.iloc[:3, 4] = frame["x"].iloc[3:].mean()
    assert_frame_equal(result.coordinates, project(frame).coordinates)


def test_an_ignored_gap_is_zero_in_every_indicator(frame):
    frame = frame[["q1", "q2"]].copy()
    frame.iloc[:30, 0] = None
    parts = []
    for name in frame:
        shares = frame[name].value_counts(normalize=True)
        scaled = (pd.get_dummies(frame[name]).astype(float) - shares) / np.sqrt(shares)
        parts.append(scaled.mul(frame[name].notna(), axis=0))
    expected = np.linalg.svd(np.hstack(parts), compute_uv=False)[:4]
    result = project(frame, "famd", missing="ignore")
    np.testing.assert_allclose(result.singular_values, expected)
    assert result.notices == ["Projected gaps in q1 at the column's average."]
    assert np.isfinite(project(frame, "svd", missing="ignore").coordinates).all(axis=None)


@pytest.mark.parametrize("method", METHODS)
def test_a_priority_of_two_is_the_column_twice(frame, method):
    twice = project(frame.assign(again=frame["y"]), method, 2).coordinates
    assert_frame_equal(project(frame, method, 2, priorities={"y": 2}).coordinates.abs(), twice.abs())


@pytest.mark.parametrize("change", [lambda x: x * 1e200, lambda x: x * 1e-200, lambda x: x + 1e8])
def test_units_do_not_matter(frame, change):
    found = project(frame.assign(x=change(frame["x"])), "pca").coordinates
    assert_frame_equal(found, project(frame, "pca").coordinates, atol=1e-6)


def test_constant_columns_are_left_out_before_the_method_is_chosen(frame):
    result = project(frame[["x", "y"]].assign(site="here", one=1.0))
    assert result.method == "pca"
    assert result.notices == ["Left site and one out of the projection (no variation)."]


def test_scores_count_as_numbers_unless_made_nominal(frame):
    scores = frame[["x", "y"]].round().astype(int)
    assert project(scores).method == "pca"
    assert project(scores, kinds={"x": "nominal"}).method == "famd"


@pytest.mark.parametrize(
    ("rows", "keywords", "error", "message"),
    [
        (1, {}, ValueError, "No column varies"),
        (2, {"n_components": 3}, ValueError, "only 2 different rows"),
        (120, {"n_components": 4, "method": "pca"}, ValueError, "only 3 components"),
        (120, {"method": "pca", "columns": ["q1"]}, ValueError, "needs a column of numbers"),
        (120, {"method": "mca", "columns": ["x"], "bins": 1}, ValueError, "single bin"),
        (120, {"method": "famdd"}, ValueError, "Did you mean 'famd'"),
        (120, {"columns": ["plantd"]}, ValueError, "Did you mean 'planted'"),
        (120, {"n_component": 2}, TypeError, "Did you mean 'n_components'"),
        (120, {"threshold": 0.2}, TypeError, "Unknown keyword 'threshold'"),
        (120, {"n_components": 0}, ValueError, "n_components must be"),
    ],
)
def test_what_cannot_be_done_is_said_plainly(frame, rows, keywords, error, message):
    with pytest.raises(error, match=message):
        project(frame.head(rows), **keywords)
