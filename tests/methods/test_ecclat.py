import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest

from parsets_cluster import ParSetsCluster, cluster, compare, datasets
from tests.support import data_path, letters, real_table
from tests.wire import view

#: Figure 1 of Durand et al.
BASKETS = [list(basket) for basket in ("AJ", "ABC", "ABC", "ABC", "DE", "DEH", "ADEFGH", "AFGIJ", "HI")]
LONG = pd.DataFrame(
    [(f"t{i}", item) for i, basket in enumerate(BASKETS) for item in basket], columns=["id", "item"]
)
FLAGS = pd.DataFrame([{item: item in basket for item in "ABCDEFGHIJ"} for basket in BASKETS])
FORMS = {
    "lists": BASKETS,
    "sets": list(map(set, BASKETS)),
    "tuples": list(map(tuple, BASKETS)),
    "series": pd.Series(BASKETS),
    "column of sets": pd.DataFrame({"bought": list(map(set, BASKETS))}),
    "polars lists": pl.DataFrame({"bought": BASKETS}),
    "long": LONG,
    "true or false": FLAGS,
    "one or zero": FLAGS.astype(int),
}


def figure_1(data):
    return cluster(data, method="ecclat", min_support=2, min_new=1)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_figure_1_gives_the_papers_clusters(form):
    result = figure_1(FORMS[form])
    assert list(result.itemsets.values()) == [set("ABC"), set("DE"), set("AJ"), set("I")]
    assert result.labels.tolist() == [2, 0, 0, 0, 1, 1, 1, 2, 3]
    members = [(np.flatnonzero(column) + 1).tolist() for column in result.memberships.to_numpy().T]
    assert members == [[2, 3, 4], [5, 6, 7], [1, 8], [8, 9]]
    assert result.predict(FORMS[form]).equals(result.labels)


def test_new_baskets_may_lack_items_and_bring_others():
    result = pickle.loads(pickle.dumps(figure_1(BASKETS)))
    assert result.predict([["D", "E"], ["Z", "A"]]).tolist() == [1, -1]
    assert result.profile()["name"].tolist() == ["A, B, C", "D, E", "A, J", "I"]


def test_lists_of_one_length_are_baskets_only_for_ecclat_or_on_request():
    pairs = [["a", "b"], ["b", "a"], ["c", "d"], ["d", "c"]]
    assert list(figure_1(pairs).itemsets.values()) == [{"a", "b"}, {"c", "d"}]
    assert cluster(pairs).params["columns"] == [0, 1]
    assert cluster(pairs, baskets=True).params["columns"] == list("abcd")


def test_a_long_table_is_clustered_by_basket_and_gives_its_own_rows_back(tmp_path):
    w = ParSetsCluster(LONG, method="ecclat", min_support=2, selection={"cluster": [1]})
    assert w.labels.index.tolist() == [f"t{i}" for i in range(9)]
    assert w.selected.equals(LONG[LONG["id"].isin(["t4", "t5", "t6"])])
    assert w.to_frame()["cluster"].tolist() == LONG["id"].map(w.labels).tolist()
    assert any("baskets=False" in notice for notice in w.notices)
    w.method = "kmodes"
    w.save(tmp_path / "w.json")
    assert ParSetsCluster(LONG, state=tmp_path / "w.json").labels.equals(w.labels)
    w.baskets = False
    assert len(w.labels) == len(LONG)


def test_an_ordinary_table_has_column_value_items():
    result = figure_1(letters("ax ax ay bz bz"))
    assert set(result.itemsets.values()) == {frozenset(s.split()) for s in ("c0=b c1=z", "c0=a c1=x", "c0=a")}


def test_rare_values_count_in_a_rows_size_but_are_never_frequent():
    frame = datasets.planted(3000, 3).assign(name=[f"p{i}" for i in range(3000)])
    result = cluster(frame, method="ecclat", columns=list(frame), min_support=0.1)
    assert result.n_clusters and not any(
        "name=" in item for items in result.itemsets.values() for item in items
    )


def test_a_support_that_is_too_low_suggests_one_that_works():
    frame = real_table("mushroom")
    with pytest.raises(ValueError, match="over 10,000 closed itemsets") as refusal:
        cluster(frame, method="ecclat", min_support=0.01)
    assert cluster(
        frame, method="ecclat", min_support=float(str(refusal.value).split("=")[1][:-1])
    ).n_clusters


def test_groceries_open_on_a_readable_number_of_clusters():
    baskets = [line.split(",") for line in data_path("groceries.csv").read_text().splitlines()]
    result = cluster(baskets, method="ecclat")
    assert 3 <= result.n_clusters <= 8
    for label, items in result.itemsets.items():
        assert result.memberships[label].tolist() == [items <= set(basket) for basket in baskets]


def test_overlapping_clusterings_are_compared_in_lanes():
    w = ParSetsCluster(BASKETS, method="ecclat", min_support=2)
    w.keep()
    w.min_support = 3
    w.keep()
    pins = view(w, "compare")["kept"]
    assert (max(block["lanes"] for block in pins[0]["blocks"]), pins[1]["agreement"]) == (2, None)
    assert np.isnan(compare([figure_1(BASKETS), w.result]).ari.loc[0, 1])


def test_a_table_of_every_combination_has_no_clear_clusters():
    def is_unclear(data):
        return any("No clear clusters" in notice for notice in cluster(data, method="ecclat").notices)

    assert is_unclear(real_table("car_evaluation").drop(columns="class"))
    assert not is_unclear(BASKETS)
