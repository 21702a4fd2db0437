"""After any sequence of changes, a widget equals a new one with its settings, and itself saved
and reopened.
"""

from functools import partial

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster
from tests.released.tables import stored
from tests.wire import synced

BIRDS = stored("mixed").drop(columns=["species", "nests"]).iloc[:120]
BIRDS.loc[::4, ["island", "wary"]] = None
PARAMETERS = {
    "method": ["auto", "mixture", "kmodes", "kprototypes", "hierarchical", "parallelogram"],
    "n_clusters": [2, 3, 4],
    "na_values": [None, {"eggs": [4]}],
    "missing": [None, "category", "ignore"],
    "priorities": [None, {"eggs": 4}],
    "columns": [None, ["island", "ringed", "eggs", "wary"]],
    "kinds": [None, {"eggs": "nominal"}],
    "bins": [None, {"mass": 2}],
    "spellings": ["merge", "keep"],
    "weights": [None, "w"],
    "random_state": [0, 1],
    "measure": [None, "eskin"],
    "linkage": [None, "complete"],
    "threshold": [None, 0.3],
}
DISPLAY = {
    "color_by": [None, "island", "eggs"],
    "view": ["histograms", "projection", "nominal", "profiles", "dendrogram", "components"],
    "axes": [None, ["wary", "mass", "island"]],
    "merges": [None, {"island": [["North", "South"]]}],
    "titles": [None, {"mass": "Weight"}, {"eggs": "Clutch"}],
    "detail": ["auto", "full"],
    "ribbons": ["bundle", "tree"],
    "selection": [{}, {"eggs": [0, 1]}, {"mass": {"min": 3900}}, {"wary": ["high", None]}],
}


class Session:
    """A widget, beside a plain account of what was done to it."""

    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        self.settings = {"method": "kmodes", "n_clusters": 3, "view": "histograms"}
        self.widget = ParSetsCluster(BIRDS, **self.settings)
        #: Each is the ids of some rows, and the name that they were given.
        self.edits, self.undone = [], []

    def pick(self, choices):
        return choices[self.random.integers(len(choices))]

    def set(self, name, choices):
        value = self.pick([one for one in choices if one != self.settings.get(name)])
        setattr(self.widget, name, value)
        self.settings[name] = value

    def assign(self):
        self.set("selection", DISPLAY["selection"][1:])
        name = self.pick(["A", "B", None])
        self.edits, self.undone = [*self.edits, (set(self.widget.selected["id"]), name)], []
        self.widget.assign(name)

    def undo(self):
        self.widget.undo()
        self.undone += self.edits[-1:]
        del self.edits[-1:]

    def redo(self):
        self.widget.redo()
        self.edits += self.undone[-1:]
        del self.undone[-1:]

    def change_rows(self):
        rows = BIRDS.sample(frac=self.pick([0.85, 1]), random_state=self.random.integers(99))
        self.widget.data = rows.reset_index(drop=True) if self.pick([True, False]) else rows
        self.settings.pop("selection", None)
        for stack in (self.edits, self.undone):
            stack[:] = [(kept, name) for ids, name in stack if (kept := ids & set(rows["id"]))]

    def steps(self):
        """Every setting and some edits in a random order.

        A step that would hide a fault alone has a run-up.
        """
        choices = PARAMETERS | DISPLAY
        runs = [[partial(self.set, name, choices[name])] for name in choices]
        runs += [
            [
                partial(self.set, "view", ["histograms", "projection"]),
                partial(self.set, "color_by", DISPLAY["color_by"]),
            ],
            [partial(self.set, "missing", ["category", "ignore"])] * 2,
            [self.assign, self.undo, self.assign, self.redo],
            [self.assign, self.undo, self.change_rows, self.redo],
            [self.change_rows],
            [self.undo],
        ]
        return [step for place in self.random.permutation(len(runs)) for step in runs[place]]

    def check_against_a_new_widget(self):
        w, new = self.widget, ParSetsCluster(self.widget.data, **self.settings)
        wanted = new.labels.astype(object)
        for ids, name in self.edits:
            wanted[w.data["id"].isin(ids)] = -1 if name is None else name
        by_hand = {label: name for label, name in w.result.profile()["name"].items() if name in ("A", "B")}
        assert [by_hand.get(label, label) for label in w.labels] == wanted.tolist()
        assert w.result.predict(BIRDS).equals(new.result.predict(BIRDS))
        assert w.result.params == new.result.params
        assert w.selected.index.equals(new.selected.index)
        if not self.edits:
            pd.testing.assert_frame_equal(w.result.profile(), new.result.profile())
            np.testing.assert_equal(w.result.scores, new.result.scores)

    def check_against_its_saved_state(self, path):
        self.widget.save(path)
        again = ParSetsCluster(self.widget.data, state=path)
        np.testing.assert_equal(drawn(again), drawn(self.widget))
        pd.testing.assert_frame_equal(again.result.profile(), self.widget.result.profile())
        pd.testing.assert_frame_equal(again.result.memberships, self.widget.result.memberships)
        assert again.result.notices == self.widget.result.notices
        return again


def drawn(w):
    """All that the browser is sent to draw, but for the serial numbers of the scenes."""
    scenes = {name: synced(w, name) for name in ("_scene", "_view_scene", "_view_highlight")}
    scenes = {name: scene and {**scene, "scene_id": None} for name, scene in scenes.items()}
    # Paths run over the axes in the order that they were first counted in.
    scenes["_scene"] = {axis["key"]: axis for axis in scenes["_scene"]["axes"]}
    public = {name: value for name, value in w.get_state().items() if name[0] != "_"}
    return scenes | public | {"layout": None, "notices": None, "order": synced(w, "_cluster_order")}


@pytest.mark.parametrize("seed", range(2))
def test_a_widget_has_no_memory_of_how_it_got_there(seed, tmp_path):
    session = Session(seed)
    for number, step in enumerate(session.steps()):
        print(number, step)
        step()
        session.check_against_a_new_widget()
        again = session.check_against_its_saved_state(tmp_path / "state.json")
        if number % 10 == 9:
            session.widget = again
