from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

from parsets_cluster import cluster, compare, datasets
from tests.support import letters

BASKETS = ["AJ", "ABC", "ABC", "ABC", "DE", "DEH", "ADEFGH", "AFGIJ", "HI"]


def test_renumbered_labels_match_perfectly():
    frame = letters("aap aap bbq bbq ccr ccr")
    found = compare({"one": [0, 0, 1, 1, 2, 2], "other": list("zzyyxx")}, frame)
    assert sorted((group["one"], group["other"]) for group in found.groups) == [(0, "z"), (1, "y"), (2, "x")]
    assert (found.similarity, found.score, found.exact) == ([1, 1, 1], 1, True)
    assert found.itemsets["one"][0] == {"c0=a", "c1=a", "c2=p"}


def test_adjusted_rand_indexes_are_those_of_scikit_learn():
    frame = datasets.titanic()
    results = [cluster(frame, primary="Class", threshold=0.2), cluster(frame, method="kmodes", n_clusters=3)]
    found = compare([*results, frame["Sex"]], frame)
    labels = [*(result.labels for result in results), frame["Sex"]]
    np.testing.assert_allclose(found.ari, [[adjusted_rand_score(a, b) for b in labels] for a in labels])


def test_overlapping_clusters_are_compared_by_their_items_and_have_no_rand_index():
    baskets = pd.DataFrame([{item: item in basket for item in "ABCDEFGHIJ"} for basket in BASKETS])

    def holding(*itemsets):
        return pd.DataFrame({items: baskets[list(items)].all(axis=1) for items in itemsets})

    found = compare([holding("ABC", "DE", "I", "J"), holding("DEH", "ABC")], baskets)
    assert found.groups[:2] == [{0: "ABC", 1: "ABC"}, {0: "DE", 1: "DEH"}]
    assert found.itemsets[0]["ABC"] == set("ABC")
    assert np.isnan(found.ari.loc[0, 1])


def test_it_draws_itself_with_text_as_text():
    frame = pd.DataFrame({"<b>": ["</text>", "&"] * 2})
    drawing = compare({"<i>": [0, 1, 0, 1], "x": [0, 0, 0, 1]}, frame)._repr_svg_()
    assert {"<i>", "<b>=</text>"} <= set(ElementTree.fromstring(drawing).itertext())
    assert int(ElementTree.fromstring(drawing).get("width")) <= 700


@pytest.mark.parametrize(
    ("results", "error", "message"),
    [
        ([[0, 1]], ValueError, "2 to 30"),
        ([[0, 1], [1, 0]], TypeError, "data=df"),
        ([cluster(letters("a b")), cluster(letters("a b c"))], ValueError, "0 has 2 and 1 has 3"),
    ],
)
def test_bad_input_names_the_cure(results, error, message):
    with pytest.raises(error, match=message):
        compare(results)
