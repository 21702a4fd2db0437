import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

from parsets_cluster import cluster, datasets
from tests.support import letters, real_table


def test_titanic_equals_the_published_table():
    ours = datasets.titanic().astype(str).value_counts().to_dict()
    assert ours == real_table("titanic").value_counts().to_dict()


@pytest.mark.parametrize(
    ("parameters", "error", "message"),
    [
        ({"treshold": 0.2}, TypeError, "Did you mean 'threshold'"),
        ({"primary": "class"}, ValueError, "primary: Unknown column 'class'. Did you mean 'Class'"),
        ({"method": "paralelogram"}, ValueError, "Did you mean 'parallelogram'"),
        ({"threshold": 2}, ValueError, "threshold must be a number from 0 to 1"),
        ({"threshold": float("nan")}, ValueError, "threshold"),
        ({"priorities": {"Sex": 0}}, ValueError, r"priorities\['Sex'\] must be a positive number"),
        ({"columns": "Sex"}, TypeError, "columns must be a list"),
        ({"kinds": {"Sex": "nominl"}}, ValueError, "Did you mean 'nominal'"),
        ({"missing": "drop"}, ValueError, "Valid: 'auto', 'category' and 'ignore'"),
        ({"weights": "Sex"}, ValueError, "must hold numbers of 0 or more"),
        ({"primary": "Sex", "truth": "Sex"}, ValueError, "cannot be the primary"),
        ({"clusters": [0, 1]}, ValueError, "one label for each of the 2,201 rows"),
    ],
)
def test_a_bad_argument_is_named(parameters, error, message):
    with pytest.raises(error, match=message):
        cluster(datasets.titanic(), **parameters)


def test_the_result_pickles_and_cannot_be_changed():
    frame = datasets.titanic()
    result = pickle.loads(pickle.dumps(cluster(frame, primary="Class", threshold=0.2)))
    assert result.predict(frame).equals(result.labels)
    labels = result.labels
    labels.iloc[:] = 9
    result.params["threshold"] = 1
    assert (result.labels.max(), result.params["threshold"]) == (3, 0.2)
    with pytest.raises(AttributeError):
        result.method = "other"
    assert "73 rows unassigned" in repr(result)


def test_an_unseen_value_matches_nothing_whatever_the_batch():
    result = cluster(letters("xp xp yq yq"), primary="c0", threshold=1)
    assert result.predict(letters("xz")).tolist() == [0]
    assert result.predict(letters("az yq xz")).tolist()[1:] == [1, 0]
    with pytest.raises(ValueError, match="lacks 'c1'"):
        result.predict(letters("x"))


def test_counts_stand_for_repeated_rows_and_zero_for_none():
    frame = datasets.titanic()
    lines = frame.groupby(list(frame), observed=False).size().reset_index(name="n")
    assert (lines["n"] == 0).any()
    full, short = cluster(frame, method="parallelogram"), cluster(lines, method="parallelogram", weights="n")
    assert short.sizes.equals(full.sizes)
    assert short.silhouette == pytest.approx(full.silhouette)
    assert short.labels.equals(full.predict(lines))


def test_a_frequency_table_is_pointed_out():
    lines = datasets.titanic().value_counts().reset_index(name="Freq")
    assert any("weights='Freq'" in notice for notice in cluster(lines).notices)
    assert not any("weights=" in notice for notice in cluster(lines, weights="Freq").notices)


def test_identifiers_are_left_out_and_can_be_named_back():
    frame = pd.DataFrame({"name": [f"p{i}" for i in range(200_000)], "side": ["a", "b"] * 100_000})
    result = cluster(frame)
    assert result.params["columns"] == ["side"]
    assert any("Left out name" in notice for notice in result.notices)
    assert cluster(frame, columns=["name", "side"], primary="side").params["columns"] == ["name", "side"]


def test_labels_from_elsewhere_are_kept_even_where_equal_rows_differ():
    result = cluster(letters("aap abq baq xyz xyz"), clusters=[7, 7, 7, 2, -1])
    assert result.labels.tolist() == [7, 7, 7, 2, -1]
    assert result.sizes.to_dict() == {-1: 1, 2: 1, 7: 3}
    assert result.centers.loc[7].tolist() == ["a", "a", "q"]


def test_no_method_leaves_every_row_unassigned():
    result = cluster(datasets.titanic(), method=None)
    assert (result.n_clusters, result.sizes.to_dict()) == (0, {-1: 2201})


def test_truth_is_scored_against_and_not_clustered_on():
    frame = datasets.planted(400)
    result = cluster(frame, truth="planted", primary="q1", threshold=0.4)
    assert "planted" not in result.params["columns"]
    assert result.scores["ari"] == pytest.approx(adjusted_rand_score(frame["planted"], result.labels))
    small = letters("ax ax ay by by").rename(columns={"c1": "known"})
    assert cluster(small, truth="known", primary="c0").scores["accuracy"] == pytest.approx(4 / 5)


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (pd.DataFrame({"a": []}), "no rows"),
        (pd.DataFrame(), "no columns"),
        (pd.DataFrame({"a": [np.nan] * 2}), "Every value is missing"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), "repeats 'a'"),
    ],
)
def test_next_to_nothing_says_what_is_missing(frame, message):
    with pytest.raises(ValueError, match=message):
        cluster(frame)


def test_auto_says_when_it_ignores_another_methods_parameter():
    assert "do not depend on linkage" in cluster(datasets.titanic(), linkage="single").notices[1]


def test_an_unassigned_row_counts_against_accuracy():
    frame = letters("apx apx apx azx bqy bqy bzy bwy").rename(columns={"c2": "known"})
    result = cluster(frame, truth="known", primary="c0", threshold=0)
    assert (result.sizes[-1], result.scores["accuracy"]) == (3, pytest.approx(5 / 8))
