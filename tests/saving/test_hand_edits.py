"""Hand edits follow their rows, in a state and on assigning `data`, and never land on another."""

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, datasets
from parsets_cluster.saving import _row_keys
from tests.released.tables import stored

BIRDS, TITANIC = stored("mixed").drop(columns="w"), datasets.titanic()
#: Twelve columns about the site, and then the answer.
SITES = pd.DataFrame({f"site{i}": np.repeat(["a", "b"], 4) for i in range(12)}).assign(
    answer=["yes", "no"] * 4
)


@pytest.fixture(params=["state", "data"])
def moved_to(request, tmp_path):
    def move(w, data):
        if request.param == "data":
            w.data = data
            return w
        w.save(tmp_path / "state.json")
        return ParSetsCluster(data, state=tmp_path / "state.json")

    return move


def edited(frame, selection, **settings):
    w = ParSetsCluster(frame, method="kmodes", n_clusters=2, selection=selection, **settings)
    rows = frame.index.isin(w.selected.index)
    w.assign("Mine")
    return w, rows


def mine(w):
    return (w.labels.map(w.result.profile()["name"]) == "Mine").to_numpy()


def not_applied(w):
    return next((notice for notice in w.notices if "were not applied" in notice), None)


@pytest.mark.parametrize("keeps_index", [True, False])
@pytest.mark.parametrize("share", [1, 0.6])
@pytest.mark.parametrize(
    ("frame", "selection"),
    [(BIRDS, {"eggs": [0]}), (TITANIC, {"Age": ["Child"]}), (SITES, {"answer": ["yes"]})],
)
def test_through_a_sort_and_a_filter(frame, selection, share, keeps_index, moved_to):
    w, rows = edited(frame, selection)
    some = frame.sample(frac=share, random_state=1).sort_values(frame.columns[1], kind="stable")
    again = moved_to(w, (some if keeps_index else some.reset_index(drop=True)).astype(str))
    assert mine(again).tolist() == rows[some.index].tolist()
    lost = rows.sum() - rows[some.index].sum()
    assert not_applied(again) is None if not lost else f"of {lost} row" in not_applied(again)


@pytest.mark.parametrize("renumbered", [True, False])
@pytest.mark.parametrize(("frame", "selection"), [(BIRDS, {"eggs": [0]}), (TITANIC, {"Age": ["Child"]})])
def test_an_appended_copy_of_an_edited_row_is_not_edited(frame, selection, renumbered, moved_to):
    w, rows = edited(frame, selection)
    again = moved_to(w, pd.concat([frame, frame[rows][:3]], ignore_index=renumbered))
    assert mine(again).tolist() == [*rows, False, False, False]
    assert not_applied(again) is None


def test_identical_rows_that_cannot_be_told_apart_are_counted_and_the_rest_applied(moved_to):
    w, rows = edited(TITANIC, {"Age": ["Child"]})
    twin = TITANIC[rows][:1]
    more = pd.concat([TITANIC, twin]).sample(frac=1, random_state=0).reset_index(drop=True)
    again, is_twin = moved_to(w, more), (more == twin.iloc[0]).all(axis=1)
    assert mine(again).tolist() == ((more["Age"] == "Child") & ~is_twin).tolist()
    assert f"{is_twin.sum() - 1} that cannot be told from identical rows" in not_applied(again)


def test_identical_rows_with_different_edits_follow_the_index_or_not_at_all(moved_to):
    def half_edited():
        w = ParSetsCluster(SITES[["site0"]], clusters=[0, 1] * 4, selection={"cluster": [1]})
        w.assign("Mine")
        w.clusters = None
        return w

    order = [5, 0, 1, 4, 3, 2, 7, 6]
    assert mine(moved_to(half_edited(), SITES[["site0"]].iloc[order])).tolist() == [i % 2 == 1 for i in order]
    again = moved_to(half_edited(), SITES[["site0"]].iloc[order].reset_index(drop=True))
    assert not mine(again).any()
    assert "of 4 rows" in not_applied(again)


def test_another_sample_of_the_same_answers_gets_no_edits(moved_to):
    w, _ = edited(TITANIC.sample(500, random_state=0, ignore_index=True), {"Sex": ["Female"]})
    again = moved_to(w, TITANIC.sample(500, random_state=1, ignore_index=True))
    assert not mine(again).any()
    assert "None is left for 'Mine'" in not_applied(again)


def test_an_undone_edit_can_be_redone_on_the_sorted_rows(moved_to):
    w, rows = edited(TITANIC, {"Sex": ["Female"]})
    w.undo()
    again = moved_to(w, TITANIC.iloc[::-1])
    again.redo()
    assert mine(again).tolist() == rows[::-1].tolist()


def test_a_large_table_saves_the_keys_of_its_edited_rows_alone(tmp_path, monkeypatch):
    frame = pd.DataFrame({"x": np.random.default_rng(0).normal(size=20_000)})
    w, rows = edited(frame, {"x": {"min": 3}})
    monkeypatch.setattr(_row_keys, "_FEW_ROWS", 1000)
    w.save(tmp_path / "state.json")
    assert (tmp_path / "state.json").stat().st_size < len(frame)
    other = pd.concat([frame[5000:], frame[:100] + 0.001]).sort_values("x", ignore_index=True)
    again = ParSetsCluster(other, state=tmp_path / "state.json")
    assert set(other["x"][mine(again)]) == set(frame["x"][5000:][rows[5000:]])
