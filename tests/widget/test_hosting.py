"""What hosts and other libraries do to a widget: threads, subclasses, shared layouts and stored state."""

import json
import threading

import ipywidgets as ipw
import pytest
import traitlets
from ipywidgets.embed import dependency_state, embed_snippet

from parsets_cluster import ParSetsCluster, datasets
from parsets_cluster.explore._exploration import Exploration
from parsets_cluster.scenes.views import VIEWS
from tests.wire import listen, titanic

WOMEN = {"Sex": ["Female"]}


def test_a_brush_from_another_thread_during_a_fit_is_kept(monkeypatch):
    w, changed, arrived = titanic(), Exploration.changed, threading.Event()
    brush = threading.Thread(target=w.set_state, args=({"selection": WOMEN},))

    def slowly(self, *arguments):
        if threading.current_thread() is brush:
            arrived.set()
        else:
            brush.start()
            # The brush would be applied within this time, were it not made to wait.
            arrived.wait(0.5)
        return changed(self, *arguments)

    monkeypatch.setattr(Exploration, "changed", slowly)
    w.threshold = 0.6
    brush.join()
    assert (w.threshold, w.selection, w.get_state("selection")["selection"]) == (0.6, WOMEN, WOMEN)


def test_a_brush_from_another_thread_is_no_part_of_a_held_change():
    w, seen = titanic(), []
    w.observe(lambda change: seen.append(change.name), ["selection", "threshold"])
    with pytest.raises(ZeroDivisionError), w.hold_trait_notifications():
        w.threshold = 0.6
        brush = threading.Thread(target=w.set_state, args=({"selection": WOMEN},))
        brush.start()
        brush.join()
        w.threshold = 1 / 0
    assert (w.threshold, w.selection, seen) == (0.2, WOMEN, ["selection"])


class Stepped(ParSetsCluster):
    steps = traitlets.Int(2).tag(sync=True)

    def __init__(self, data, column="Sex", **keywords):
        self.column = column
        super().__init__(data, method="kmodes", n_clusters=2, **keywords)

    @traitlets.observe("steps")
    def _follow(self, change):
        self.n_clusters = change.new
        self.found = self.result.n_clusters


def test_a_subclass_has_keywords_traits_and_attributes_of_its_own():
    w = Stepped(datasets.titanic())
    assert (w.method, w.result.n_clusters, w.column) == ("kmodes", 2, "Sex")
    sent = listen(w)
    w.set_state({"steps": 4, "selection": WOMEN})
    assert (w.steps, w.found, w.selection) == (4, 4, WOMEN)
    w.steps = 3
    assert {"steps": 3} in [message["state"] for message in sent]
    assert Stepped(datasets.titanic(), steps=3).result.n_clusters == 3
    with pytest.raises(TypeError, match="Did you mean 'steps'"):
        Stepped(datasets.titanic(), step=3)


def test_closing_closes_only_a_layout_that_nothing_else_has():
    given, assigned = ipw.Layout(width="50%"), ipw.Layout()
    widgets = [titanic(layout=given), titanic(), titanic(), titanic(), titanic(layout={"width": "50%"})]
    layouts = [w.layout for w in widgets]
    widgets[1].layout = assigned
    button = ipw.Button(layout=widgets[2].layout)
    for w in widgets:
        w.close()
    assert [layout.comm is not None for layout in (*layouts, assigned)] == [
        True,
        False,
        True,
        False,
        False,
        True,
    ]
    button.close()


def test_an_embedded_widget_has_its_front_end_and_its_settings():
    w = titanic()
    snippet = embed_snippet([w], state=dependency_state(w))
    stored = json.loads(snippet.split('widget-state+json">')[1].split("</script>")[0])
    assert set(w.keys) <= {*stored["state"][w.model_id]["state"]}


def test_bytes_are_always_sent_at_the_same_paths():
    """nbclient stores every path that it has seen, and a page cannot draw if one of them leads nowhere."""
    w = titanic()
    sent = listen(w)
    w.send_state()
    for view in (*VIEWS, None):
        w.view = view
        w.selection = {} if w.selection else WOMEN
    w.axes = ["Sex", "Class"]
    w.send_state()
    paths = [{tuple(path) for path in message["buffer_paths"]} for message in sent]
    assert set().union(*paths) == paths[-1] != set()
