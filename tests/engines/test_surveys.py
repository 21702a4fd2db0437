"""An engine reads a survey as pandas does: gaps, non-answers, codes, tick boxes and several choices."""

import numpy as np
import pytest

from parsets_cluster import ParSetsCluster, cluster
from tests import wire
from tests.engines.frames import answers, on_one, on_two, rows_where

FRAME = answers(1500)
AXES = ["view", "score", "cycles", "drinks: Tea", "age", "area"]


@on_two
@pytest.mark.parametrize(
    "settings", [{}, {"method": "kmodes", "na_values": {"area": ["west"], "score": [5]}}]
)
def test_within_the_cap_all_is_as_in_pandas(engine, settings):
    ours, theirs = (
        ParSetsCluster(one, n_clusters=2, axes=AXES, **settings) for one in (engine.lazy(FRAME), FRAME)
    )
    assert ours.notices == theirs.notices
    assert engine.labels(ours.to_frame()) == theirs.labels.tolist()
    for name in AXES:
        assert wire.categories(ours, name) == wire.categories(theirs, name)


@on_two
@pytest.mark.usefixtures("low_cap")
def test_above_the_cap_every_row_is_read_so(engine):
    ours, theirs = (
        ParSetsCluster(one, n_clusters=2, axes=AXES, detail="full") for one in (engine.lazy(FRAME), FRAME)
    )
    expected = ours.result.predict(FRAME)
    assert any("seeded sample" in notice for notice in ours.notices)
    assert engine.labels(ours.to_frame()) == expected.tolist()
    assert ours.result.sizes[-1] == (expected == -1).sum() == theirs.result.sizes[-1] > 0
    for name in AXES:
        assert wire.categories(ours, name) == wire.categories(theirs, name)
    ours.selection = {"drinks: Tea": [True], "pay": {"max": 300}}
    mask = FRAME["drinks"].str.contains("Tea", na=False) & FRAME["pay"].between(0, 300)
    assert engine.ids(ours.selected) == rows_where(FRAME, mask)


@on_one
@pytest.mark.usefixtures("low_cap")
def test_na_values_in_a_column_with_too_many_values_to_count(engine):
    frame = FRAME.assign(pay=FRAME["pay"].mask(FRAME["id"] % 7 == 0, 400))
    widget = ParSetsCluster(engine.lazy(frame), method=None, axes=["pay"], na_values={"pay": [400, -99]})
    assert wire.categories(widget, "pay")["(missing)"] == frame["pay"].isin([400, -99, np.nan]).sum()


@on_one
def test_an_option_may_be_named_before_its_question_is_read(engine):
    settings = {"columns": ["drinks: Tea", "drinks: Milk", "view"], "method": "kmodes", "n_clusters": 2}
    assert cluster(engine.lazy(FRAME), **settings).sizes.equals(cluster(FRAME, **settings).sizes)


@pytest.mark.parametrize("engine", ["dask", "spark"], indirect=True)
def test_predicting(engine):
    result, new = cluster(FRAME, n_clusters=2), answers(200, seed=1)
    assert engine.labels(result.predict(engine.lazy(new))) == result.predict(new).tolist()
