"""States of a table in an engine, within the cap and above it."""

import pytest

from parsets_cluster import ParSetsCluster, load
from tests.released.tables import stored

duckdb = pytest.importorskip("duckdb")
BIRDS = stored("mixed").drop(columns="w")


def lazy(frame):
    return duckdb.from_df(frame.astype(dict.fromkeys(frame.select_dtypes(exclude="number"), object)))


def labels(frame):
    return frame.df().set_index("id")["cluster"].sort_index().tolist()


@pytest.fixture(params=["within the cap", "above it"])
def cap(request, monkeypatch):
    if request.param == "above it":
        monkeypatch.setattr("parsets_cluster.engines._limits.MOST_GROUPS", 120)
        monkeypatch.setattr("parsets_cluster.engines._limits.SAMPLE_ROWS", 100)


@pytest.mark.parametrize("method", ["auto", "kmodes", "hierarchical"])
def test_the_model_labels_the_same_and_other_rows_wherever_they_are(method, cap, tmp_path):
    w = ParSetsCluster(lazy(BIRDS[:150]), method=method, n_clusters=3)
    w.rename(0, "Mine")
    w.save(path := tmp_path / "state.json")
    w.result.save(tmp_path / "model.json")
    wanted = w.result.predict(BIRDS).tolist()
    same = ParSetsCluster(w.data, state=path)
    assert (labels(same.to_frame()), same.notices) == (wanted[:150], w.notices)
    more = ParSetsCluster(lazy(BIRDS), state=path)
    assert labels(more.to_frame()) == wanted
    assert more.result.profile().loc[0, ["name", "size"]].tolist() == ["Mine", wanted.count(0)]
    assert ParSetsCluster(BIRDS, state=path).labels.tolist() == wanted
    assert labels(load(tmp_path / "model.json").predict(lazy(BIRDS))) == wanted


def test_hand_edits_follow_a_filter_and_a_regrouping(tmp_path):
    w = ParSetsCluster(lazy(BIRDS), method="kmodes", n_clusters=2, selection={"eggs": [0]})
    w.assign("Mine")
    w.save(path := tmp_path / "state.json")
    wanted = (BIRDS["eggs"] == 0).tolist()
    assert [
        label == 2 for label in labels(ParSetsCluster(lazy(BIRDS[:90]), state=path).to_frame())
    ] == wanted[:90]
    w.columns = ["id", "mass", "wary"]
    assert [label == 2 for label in labels(w.to_frame())] == wanted
