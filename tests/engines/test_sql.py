"""`to_sql` gives the labels of `predict`, in real databases."""

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, cluster, datasets, load
from parsets_cluster.engines.sql import _select
from parsets_cluster.measures import MEASURES
from parsets_cluster.methods import METHODS
from tests.engines.databases import arrow_with_nan, on_sqlite, on_three
from tests.engines.frames import answers, people, strangers

FITTED, NEW = people(400), strangers()
PRIORITIES = {"pet": 0.1, "town": 0.2, "owner": 0.3, "height": 2.5}


def assert_agrees(database, result, new, **names):
    expected = result.predict(new)
    assert expected.nunique() > 1
    assert database.labels(result, new, **names) == expected.tolist()


@pytest.mark.parametrize("method", METHODS)
def test_every_method(database, method):
    fitted = FITTED.head(12) if method == "hierarchical" else FITTED
    columns = list(FITTED.columns[1:])
    for missing in ["category", "ignore"][: 1 if database.dialect == "spark" else 2]:
        result = cluster(
            fitted, method=method, n_clusters=3, missing=missing, priorities=PRIORITIES, columns=columns
        )
        assert_agrees(database, result, NEW)


@on_three
@pytest.mark.parametrize("measure", MEASURES)
def test_every_measure_with_its_ties(database, measure):
    result = cluster(
        FITTED[["pet", "owner"]], method="hierarchical", measure=measure, n_clusters=3, missing="ignore"
    )
    assert_agrees(database, result, NEW)


def test_a_surveys_readings(database):
    result = cluster(answers(), n_clusters=2)
    columns = {column.name: column for column in result._record.table.columns}
    assert (
        columns["view"].skips_non_answers
        and columns["cycles"].filter_column
        and columns["drinks: Tea"].option
    )
    assert columns["pay"].unit.absent and columns["age"].unit.worded
    new = answers(300, seed=1)
    assert (result.predict(new) == -1).any()
    assert_agrees(database, result, new)


@on_three
def test_given_labels_hand_edits_and_a_loaded_model(database, tmp_path):
    given = FITTED.assign(cluster=FITTED["rooms"].map({1: 10, 3: 20, 5: 70, 2: -1}))
    result = cluster(given, clusters="cluster")
    assert set(result.predict(NEW)) == {10, 20, 70}
    assert_agrees(database, result, NEW.assign(cluster=0))
    assert database.run(result.to_sql("new rows", dialect=database.dialect))[0][-1] == "cluster_2"
    for method in ("mixture", None):
        widget = ParSetsCluster(FITTED, method=method, n_clusters=3)
        for town in ("Ayr", "Cork"):
            widget.selection = {"town": [town]}
            widget.assign(town)
        assert_agrees(database, widget.result, NEW)
        widget.result.save(tmp_path / "model.json")
        assert database.labels(load(tmp_path / "model.json"), NEW) == widget.result.predict(NEW).tolist()


def test_names_and_values_stay_data(database):
    names = [
        'a"b',
        "c.d",
        "e`f",
        "x'); DROP TABLE kept; --",
        "value_1",
        "whole_row",
        "source",
        "%s ? :a \\",
        "é\n字",
    ]
    values = [
        "it's",
        'say "x"',
        "'; DROP TABLE kept; --",
        "a\\",
        "\\'",
        "${spark.master}",
        "%s",
        "code_3",
        "/*",
        "\n",
    ]
    frame = pd.DataFrame({name: np.roll(values, place) for place, name in enumerate(names)})
    result = cluster(pd.concat([frame] * 3), method="kmodes", n_clusters=len(values), columns=names)
    database.store("kept", arrow_with_nan(frame))
    for name in ['t"; DROP TABLE kept; --`.x', "step_1"]:
        assert database.labels(result, frame, name) == result.labels.tolist()[: len(values)]
    assert len(database.run("SELECT * FROM kept")[1]) == len(values)


def test_the_query_can_be_filtered_and_its_column_named(database):
    result = cluster(FITTED, method="mixture", n_clusters=4)
    database.store("people", arrow_with_nan(NEW))
    table = {"sqlite": ("main", "people"), "duckdb": ("main", "people"), "postgresql": ("public", "people")}
    sql = result.to_sql(table.get(database.dialect, "people"), dialect=database.dialect, name="segment")
    ((count,),) = database.run(f"SELECT count(*) FROM ({sql}) AS labelled WHERE segment = 1")[1]
    assert count == (result.predict(NEW) == 1).sum() > 0


@on_three
def test_one_cluster_many_clusters_and_many_categories(database):
    assert database.labels(cluster(FITTED, method="kmodes", n_clusters=1), NEW) == [0] * len(NEW)
    frame = FITTED.assign(shop=[f"shop {number % 90}" for number in FITTED["id"]])
    assert_agrees(
        database, cluster(frame, primary="shop", columns=["shop", "town", "pet"], threshold=0.5), frame
    )


@on_sqlite
def test_a_model_that_was_fitted_on_a_sample_in_an_engine(database, low_cap):
    import polars as pl

    result = cluster(pl.from_pandas(people()).lazy(), method="hierarchical", n_clusters=3)
    assert_agrees(database, result, NEW)


def test_what_cannot_be_written_is_refused(monkeypatch):
    titanic = cluster(datasets.titanic(), method="kmodes", n_clusters=2)
    pair = {"method": "kmodes", "n_clusters": 2}
    for result, arguments, message in [
        (titanic, {"dialect": "postgres"}, "Did you mean 'postgresql'"),
        (titanic, {"name": "class"}, "no column of the table has"),
        (titanic, {"table": "a\0b"}, "cannot have the name"),
        (titanic, {"table": "${x}", "dialect": "spark"}, "for a variable"),
        (cluster(FITTED, method="hierarchical", n_clusters=2), {}, "too large to write as SQL.*400 leaves"),
        (cluster(FITTED, method=None), {}, "not clustered"),
        (cluster([["a", "b"], ["b", "c"]] * 9, method="ecclat"), {}, "baskets"),
        (cluster({"a": ["x", "y"] * 9, "A": ["x", "y"] * 9}, **pair), {}, "cannot tell column 'a' from 'A'"),
        (cluster({"a": [b"x", b"y"] * 9}, **pair), {}, "of type bytes"),
    ]:
        with pytest.raises(ValueError, match=message):
            result.to_sql(**{"table": "t", **arguments})
    with pytest.raises(TypeError, match="name of a table or view"):
        titanic.to_sql(FITTED)
    monkeypatch.setattr(_select, "MOST_CHARACTERS", 1000)
    with pytest.raises(ValueError, match=r"too large.*characters.*fewer clusters"):
        titanic.to_sql("t")
