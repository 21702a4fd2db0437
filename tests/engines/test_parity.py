"""Each numpy form against its engine form, for every entry of the registries.

A new entry is covered at once.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import cluster
from parsets_cluster.engines._coder import ScanCoder
from parsets_cluster.engines._scan import Scan
from parsets_cluster.measures import MEASURES
from parsets_cluster.methods import METHODS
from parsets_cluster.queries._conditions import (
    AnyOf,
    ColumnDimension,
    Condition,
    InCategories,
    InClusters,
    InPolygon,
    InRange,
)
from parsets_cluster.queries._groups import Labels
from parsets_cluster.table._dataset import Dataset
from tests.engines.frames import answers, on_one, on_two, people, strangers

#: Few enough rows for a tree to have a formula, and a number whose being missing tells of the cluster.
FITTED = people(150).assign(mass=lambda frame: frame["mass"].mask(frame["town"] == "Ayr"))
NEW = pd.concat([FITTED.astype(strangers().dtypes), strangers()], ignore_index=True).assign(
    id=lambda f: f.index
)
#: No two are alike and none is 1, so that a form which drops or misplaces one disagrees.
PRIORITIES = {"pet": 0.3, "town": 0.6, "rooms": 1.7, "owner": 0.9, "height": 2.5, "mass": 4, "income": 0.2}
TABLES = {
    "priorities": (FITTED, NEW, {"priorities": PRIORITIES}),
    "ties": (
        FITTED[["id", "pet", "town", "owner"]],
        NEW,
        {"priorities": {"pet": 0.1, "town": 0.2, "owner": 0.3}},
    ),
    "survey": (answers(180), answers(400, seed=1), {}),
}


def in_engine(engine, frame, formulas):
    """What the engine works out for each row. `formulas` makes a list of them from a coder."""
    scan = Scan(engine.lazy(frame))
    outputs = {f"out{place}": formula for place, formula in enumerate(formulas(ScanCoder(scan)))}
    found = engine.collect(scan._weighed(["id"], outputs)).sort_values("v0")
    return found[list(outputs)].to_numpy().T


@on_two
@pytest.mark.parametrize(
    ("case", "missing"),
    [("priorities", "category"), ("priorities", "ignore"), ("ties", "category"), ("survey", "auto")],
)
@pytest.mark.parametrize("method", METHODS)
def test_a_model_labels_alike(engine, method, case, missing):
    fitted, new, settings = TABLES[case]
    if method == "hierarchical":
        fitted = fitted.head(25)
    record = cluster(fitted, method=method, n_clusters=3, missing=missing, **settings)._record
    table, patterns = record.table.encode(new)
    expected = record.fit.model.assign(table)[patterns]
    assert len(set(expected)) > 1
    (found,) = in_engine(engine, new, lambda coder: [record.fit.model.formula(record.table, coder)])
    assert found.tolist() == expected.tolist()


@on_one
@pytest.mark.parametrize("ignores_missing", [False, True])
@pytest.mark.parametrize("name", MEASURES)
def test_a_measure_measures_alike(engine, name, ignores_missing):
    # A number that is read value by value can be unseen, and text beside it can be no number at all.
    fitted = FITTED.assign(dose=(FITTED["rooms"] / 4).astype(str))
    new = NEW.assign(dose=(NEW["rooms"] / 4).map(str).replace({"1.0": "lots", "nan": None}))
    new = new[~(new[["height", "mass", "income"]].abs() > 1e100).any(axis=1)].reset_index(drop=True)
    table = Dataset(fitted).table([*PRIORITIES, "dose"], exact=name == "gower")[0]
    table = replace(table, priorities=np.array([*PRIORITIES.values(), 1.3]), ignores_missing=ignores_missing)
    measure, others = MEASURES[name](table), table.take(slice(None, None, 25))
    coded, patterns = table.encode(new)
    found = in_engine(engine, new, lambda coder: [measure.formula(one, coder) for one in others.each()])
    np.testing.assert_allclose(found.T, measure(coded, others)[patterns], rtol=1e-9, atol=1e-9)


def conditions_on(dataset):
    height, mass, score, pay = (ColumnDimension(dataset, name) for name in ("height", "mass", "score", "pay"))
    town, option = dataset.coded("town"), "drinks: Tea"
    labels = Labels(town.codes.astype(int) - 1, lambda coder: coder.by_code(town.column, np.arange(5) - 1))
    corners = np.array([[150.0, 70], [185, 72], [168, 79], [170, 95]])
    one = np.sort(dataset.numbers("height"))[100]
    return [
        InRange(height, one, 175),
        InRange(height, -np.inf, one),
        InRange(score, 2, 4),
        AnyOf([InRange(score, 1, 2), InRange(score, 2, 3), InRange(height, 180, np.inf)]),
        InRange(pay, -np.inf, 300),
        InCategories(dataset, "pet", np.array([True, False, False, True, False])),
        InCategories(
            dataset,
            "mass",
            np.arange(dataset.coded("mass").column.size + 1) == 1,
            [dataset.numbers("mass")[0]],
        ),
        InCategories(dataset, option, np.array([True, False, True, False])),
        InClusters(labels, np.array([False, True, False, True])),
        InPolygon([height, mass], np.eye(2), corners),
        InPolygon([height, mass], np.array([[1.0, 0.02], [-0.02, 1]]), corners),
    ]


def subclasses(kind):
    return {one for child in kind.__subclasses__() for one in (child, *subclasses(child))}


@on_two
@pytest.mark.parametrize("kind", sorted(subclasses(Condition), key=str), ids=lambda kind: kind.__name__)
def test_a_condition_selects_alike(engine, kind):
    frame = people(400).join(answers(400).drop(columns="id"))
    conditions = [one for one in conditions_on(Dataset(frame)) if type(one) is kind]
    assert conditions, f"Add an example of {kind.__name__} to conditions_on."
    found = in_engine(engine, frame, lambda coder: [one.formula(coder) for one in conditions])
    for condition, rows in zip(conditions, found, strict=True):
        assert 0 < condition.rows.sum() < len(frame)
        assert rows.tolist() == condition.rows.tolist()


@on_two
def test_a_far_outlier_joins_the_cluster_on_its_side(engine):
    random = np.random.default_rng(0)
    frame = pd.DataFrame({name: np.r_[random.normal(0, 1, 300), random.normal(10, 1, 100)] for name in "xy"})
    result = cluster(frame, method="kprototypes", n_clusters=2)
    far = np.array([999, 99_999, 1e15, 1e300])
    new = pd.DataFrame({"id": range(8), "x": [*far, *-far], "y": 5.0})
    expected = [result.labels.iloc[-1]] * 4 + [result.labels.iloc[0]] * 4
    assert engine.labels(result.predict(engine.lazy(new))) == result.predict(new).tolist() == expected
