"""Simplified axes are chosen on a sample, and still count and select all the rows exactly."""

import pytest

from parsets_cluster import ParSetsCluster
from tests import wire
from tests.engines.frames import on_two, people

pytestmark = pytest.mark.usefixtures("low_cap")


@on_two
def test_numbers_that_are_cut_anew_are_exact(engine):
    frame = people()
    w = ParSetsCluster(
        engine.lazy(frame), method="kprototypes", n_clusters=3, columns=["height", "mass", "pet"]
    )
    assert any("seeded sample" in notice for notice in w.notices)
    axis = next(axis for axis in wire.synced(w, "_scene")["axes"] if axis["key"] == "height")
    assert axis["simplified"]
    counts = wire.categories(w, "height")
    assert sum(counts.values()) == len(frame)
    for label in w.category_order["height"][:2]:
        w.selection = {"height": [label]}
        inside = frame["height"].between(*w.selection["height"].values())
        along = sum(n for (_, bar), n in wire.ribbons(w, w.axes[0], "height").items() if bar == label)
        assert inside.sum() == counts[label] == along
    w.selection = {"height": [w.selection["height"], None]}
    assert len(engine.collect(w.selected)) == (inside | frame["height"].isna()).sum()
