import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import prince
import pytest
from sklearn.decomposition import PCA
from sklearn.preprocessing import StandardScaler, minmax_scale

from parsets_cluster import datasets
from parsets_cluster.analysis.projections import _components, _moments, project_table, suggest_columns
from parsets_cluster.analysis.projections._features import level_features
from parsets_cluster.analysis.projections._svd import category_scores
from parsets_cluster.results._project import project
from parsets_cluster.table._dataset import Dataset
from tests.support import letters, real_table

METHODS = ["pca", "svd", "mca", "famd"]


def mixed(n_rows=200, seed=0):
    random = np.random.default_rng(seed)
    frame = datasets.planted(n_rows, 4, n_clusters=3, n_values=4, random_state=seed)
    group = frame.pop("planted").str[-1].astype(int).to_numpy()
    return frame.assign(
        x=random.normal(group, 1), y=random.normal(group % 2, 0.3) * 50, score=random.integers(1, 6, n_rows)
    )


def table_of(frame):
    return Dataset(frame).table(list(frame.columns), exact=True)[0]


def assert_same_but_for_signs(found, expected):
    found, expected = np.asarray(found), np.asarray(expected)
    np.testing.assert_allclose(found, expected * np.sign((found * expected).sum(axis=0)), atol=1e-7)


def test_pca_of_wdbc_equals_scikit_learn_and_the_thesis():
    frame = real_table("wdbc").select_dtypes("number")
    result, peer = project(frame), PCA()
    assert result.method == "pca"
    assert_same_but_for_signs(result.coordinates, peer.fit_transform(StandardScaler().fit_transform(frame)))
    assert result.explained.iloc[:3].tolist() == pytest.approx([0.4427, 0.1897, 0.0939], abs=5e-5)
    np.testing.assert_allclose(result.singular_values, peer.singular_values_)
    np.testing.assert_allclose(result.contributions, peer.components_.T**2, atol=1e-9)


@pytest.mark.parametrize("n_rows", [60, 6000])
def test_mca_equals_prince(n_rows):
    frame = datasets.planted(n_rows, 7, n_values=4)
    result, peer = project(frame, n_components=4), prince.MCA(4, engine="scipy").fit(frame)
    assert result.method == "mca"
    assert_same_but_for_signs(result.coordinates, peer.row_coordinates(frame))
    np.testing.assert_allclose(result.explained * 100, peer.percentage_of_variance_)
    by_column = peer.column_contributions_.groupby(lambda name: name.split("__")[0]).sum()
    np.testing.assert_allclose(result.contributions, by_column.loc[frame.columns], atol=1e-9)


@pytest.mark.parametrize("n_rows", [60, 5000])
def test_famd_equals_prince(n_rows, monkeypatch):
    monkeypatch.setattr(_moments, "_BLOCK_CELLS", 1)
    frame = mixed(n_rows).astype({"score": float})
    result, peer = project(frame, n_components=4), prince.FAMD(n_components=4, engine="scipy").fit(frame)
    assert result.method == "famd"
    assert_same_but_for_signs(result.coordinates, peer.row_coordinates(frame))
    np.testing.assert_allclose(result.explained * 100, peer.percentage_of_variance_)
    np.testing.assert_allclose(
        result.contributions, peer.variable_contributions_.loc[frame.columns], atol=1e-9
    )


def test_the_scores_of_vargheses_table_1():
    table = table_of(letters("aaaa aabb abab abbb bcca bdcb beca"))
    scores = category_scores(table, [], level_features(table, range(4))[0])
    expected = [[2, 1], [2, 2, 1, 1, 1], [4 / 3, 4 / 3, 1], [7 / 6, 33 / 20]]
    for found, wanted in zip(scores, expected, strict=True):
        assert found == pytest.approx(wanted)


@pytest.mark.parametrize("numeric", [["x", "y", "score"], []])
def test_svd_equals_a_reference_on_the_rows(numeric):
    categorical = ["q1", "q2", "q3", "q4"]
    frame = mixed()[categorical + numeric]
    base = frame[frame[categorical].nunique().idxmax()]
    values, matrix = base.value_counts(), frame.copy()
    if numeric:
        scaled = frame[numeric].apply(minmax_scale)
        within = ((scaled - scaled.groupby(base).transform("mean")) ** 2).sum()
        values = scaled[within.idxmin()].groupby(base).mean()

    def score(rows):
        return sum((rows & (base == b)).sum() / (rows | (base == b)).sum() * v for b, v in values.items())

    for name in categorical:
        matrix[name] = frame[name].map({one: score(frame[name] == one) for one in frame[name].unique()})
    left, singular, _ = np.linalg.svd(minmax_scale(matrix), full_matrices=False)
    result = project(frame, "svd")
    assert_same_but_for_signs(result.coordinates, left * singular)
    np.testing.assert_allclose(result.singular_values, singular)


@pytest.mark.parametrize("method", METHODS)
def test_shares_sum_to_one_both_ways(method):
    found = project_table(table_of(mixed()), method)
    assert found.explained.sum() == pytest.approx(1)
    assert found.contributions.sum(axis=0) == pytest.approx(1)
    assert found.column_shares.sum(axis=1) == pytest.approx(1)


@pytest.mark.parametrize("method", METHODS)
def test_the_projector_pickles_and_places_new_lines(method):
    frame = mixed()
    table, lines = Dataset(frame).table(list(frame.columns), exact=True)
    found = project_table(table, method, 2)
    projector = pickle.loads(pickle.dumps(found.projector))
    some, some_lines = table.encode(frame.head(5))
    np.testing.assert_allclose(projector(some)[some_lines], found.projector(table)[lines[:5]])
    assert np.isfinite(projector(table.encode(frame.head(5).assign(q1="new", x=np.nan))[0])).all()


def test_tied_components_follow_the_columns():
    frame = pd.MultiIndex.from_product([list("ab"), list("cde"), list("fg")]).to_frame(index=False)
    np.testing.assert_allclose(
        project(frame).contributions, [[1, 0, 0, 0], [0, 1, 1, 0], [0, 0, 0, 1]], atol=1e-9
    )
    with pytest.raises(ValueError, match="cannot tell them apart"):
        project(frame, "svd")


def test_a_wide_table_takes_a_shorter_way_to_the_same_answer(monkeypatch):
    expected = project(mixed(), n_components=3).coordinates
    monkeypatch.setattr(_components, "_SMALL_MATRIX", 2)
    pd.testing.assert_frame_equal(project(mixed(), n_components=3).coordinates, expected)


def test_rare_categories_are_pooled():
    names = [f"v{i}" for i in range(400)]
    frame = mixed(400 + 199).assign(many=names + names[:199])
    result = project(frame, n_components=2, columns=["many", "q1", "x"])
    assert "199 commonest categories of many" in result.notices[0]
    pooled = frame.assign(many=frame["many"].where(frame["many"].isin(names[:199]), "other"))
    expected = project(pooled, n_components=2, columns=["many", "q1", "x"])
    assert_same_but_for_signs(result.coordinates, expected.coordinates)


def test_limits_are_stated(monkeypatch):
    monkeypatch.setattr(_components, "_MOST_COMPONENTS", 4)
    assert project(mixed()).notices == ["Kept the first 4 components; project() can keep more."]
    monkeypatch.setattr(_moments, "MOST_FEATURES", 10)
    with pytest.raises(ValueError, match="Choose fewer columns"):
        project(mixed())


def test_suggested_columns_cover_each_factor_once():
    random = np.random.default_rng(0)
    factors = dict(zip("abc", random.normal(size=(3, 500)), strict=True))
    copies = {"a": 5, "b": 3, "c": 2}
    frame = pd.DataFrame(
        {f"{k}{i}": factors[k] + random.normal(0, 0.1, 500) for k in copies for i in range(copies[k])}
    )
    found = project_table(table_of(frame))
    assert [name[0] for name in suggest_columns(found)] == ["a", "b", "c"]
    assert suggest_columns(found, 2) == suggest_columns(found)[:2]


def test_suggested_columns_equal_forward_regression_on_the_rows():
    frame = mixed()
    scores = project(frame, n_components=3).coordinates.to_numpy()

    def missed(names):
        design = pd.get_dummies(frame[names]).assign(one=1).to_numpy(dtype=float)
        return np.square(scores - design @ np.linalg.lstsq(design, scores, rcond=None)[0]).sum()

    chosen = []
    for _ in range(3):
        chosen.append(min(frame.columns.difference(chosen), key=lambda name: missed([*chosen, name])))
    assert suggest_columns(project_table(table_of(frame), "famd", 3), 3) == chosen


@pytest.mark.parametrize("method", ["mca", "famd"])
@pytest.mark.parametrize("missing", ["category", "ignore"])
def test_sparse_columns_give_what_the_dense_matrix_gives(monkeypatch, method, missing):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.choice(["no", "one", "two", None], (400, 60), p=[0.95, 0.03, 0.01, 0.01]))
    frame.insert(7, "x", random.normal(size=400))
    table = replace(table_of(frame), ignores_missing=missing == "ignore")
    dense = project_table(table, method, 8)
    monkeypatch.setattr(_components, "_SMALL_MATRIX", 2)
    sparse = project_table(table, method, 8)
    assert not isinstance(sparse.products, np.ndarray)
    np.testing.assert_allclose(sparse.explained, dense.explained)
    np.testing.assert_allclose(sparse.projector(table), dense.projector(table), atol=1e-8)
    np.testing.assert_allclose(sparse.projector.along(table, 3), dense.projector(table)[:, 3], atol=1e-8)
    assert suggest_columns(sparse) == suggest_columns(dense)


def test_sparse_columns_keep_every_one_of_tied_components(monkeypatch):
    frame = pd.DataFrame(np.eye(120, dtype=bool))
    dense = project_table(table_of(frame), "mca", 10)
    monkeypatch.setattr(_components, "_SMALL_MATRIX", 2)
    np.testing.assert_allclose(project_table(table_of(frame), "mca", 10).explained, dense.explained)
