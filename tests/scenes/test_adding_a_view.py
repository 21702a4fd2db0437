"""The view of docs/contributing.md, added as that page says, and what every view can rely on."""

import re
import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import pytest

from parsets_cluster import ParSetsCluster, datasets
from parsets_cluster.scenes.views import VIEWS
from parsets_cluster.scenes.views._view import ViewScene, linked_view
from scripts import scene_types
from tests.wire import synced, titanic, view, view_highlight

GUIDE = Path(__file__).parents[2] / "docs" / "contributing.md"


@pytest.fixture
def sizes(tmp_path, monkeypatch):
    source = re.search(r'title="scenes/views/_sizes.py"\n(.*?)```', GUIDE.read_text("utf-8"), re.DOTALL)[1]
    (tmp_path / "_sizes.py").write_text(source, "utf-8")
    spec = spec_from_file_location("parsets_cluster.scenes.views._sizes", tmp_path / "_sizes.py")
    module = module_from_spec(spec)
    monkeypatch.setitem(sys.modules, spec.name, module)
    spec.loader.exec_module(module)
    monkeypatch.setitem(VIEWS, "sizes", module.sizes)


@pytest.mark.parametrize("form", ["pandas", "weighted", "lazy Polars"])
def test_the_documented_view_counts_every_row(sizes, form):
    frame, settings = datasets.titanic().astype(str), {}
    data = frame
    if form == "weighted":
        data, settings = frame.value_counts().reset_index(), {"weights": "count"}
    elif form == "lazy Polars":
        data = pytest.importorskip("polars").LazyFrame(frame.to_dict("list"))
    w = ParSetsCluster(data, clusters="Class", selection={"Sex": ["Female"]}, **settings)
    content = view(w, "sizes")
    classes = [category["label"] for category in content["cluster"]["categories"]]
    assert content["counts"].tolist() == frame.Class.value_counts()[classes].tolist()
    assert view_highlight(w).tolist() == frame[frame.Sex == "Female"].Class.value_counts()[classes].tolist()
    assert view_highlight(w).sum() == 470


def test_the_documented_view_gets_a_tab_and_its_types(sizes):
    w = ParSetsCluster(datasets.titanic(), method=None)
    tab = synced(w, "_panel")["tabs"][-1]
    assert tab["title"] == "Sizes"
    assert "no clusters yet" in tab["obstacle"] == view(w, "sizes")
    assert "  sizes: { content: SizesContent; highlight: Numbers };" in scene_types.source()
    assert "export interface SizesContent {" in scene_types.source()


def add_view(monkeypatch, describe):
    monkeypatch.setitem(VIEWS, "added", linked_view("Added", "")(describe))


@pytest.mark.parametrize(
    ("read", "change"),
    [
        (lambda view: view.describe_shade(), {"color_by": "Sex"}),
        (lambda view: view.axis("Class").labels, {"merges": {"Class": [["First Class", "Second Class"]]}}),
        (lambda view: view.state.display.orientation, {"orientation": "vertical"}),
        (lambda view: view.state.parameters.threshold, {"threshold": 0.3}),
        (lambda view: [axis.key for axis in view.state.picture.columns], {"axes": ["Age", "Sex"]}),
        (
            lambda view: view.state.picture.ids_in_order(view.axis("Sex")),
            {"category_order": {"Sex": ["Male"]}},
        ),
        (lambda view: view.selected.counts(view.clusters).tolist(), {"selection": {"Age": ["Child"]}}),
    ],
)
def test_a_view_is_described_again_just_when_what_it_read_has_changed(monkeypatch, read, change):
    add_view(monkeypatch, lambda view: ViewScene([read(view)]))
    w = titanic(axes=["Sex", "Age"], category_order={"Sex": ["Female"]}, view="added")
    before = synced(w, "_view_scene")
    w.ribbons = "tree"
    assert synced(w, "_view_scene")["scene_id"] == before["scene_id"]
    for name, value in change.items():
        setattr(w, name, value)
    assert synced(w, "_view_scene")["content"] != before["content"]


def test_what_only_a_highlight_reads_is_never_stale(monkeypatch):
    add_view(monkeypatch, lambda view: ViewScene([], lambda selected: view.state.display.orientation))
    w = titanic(view="added")
    w.orientation = "vertical"
    w.selection = {"Sex": ["Male"]}
    assert view_highlight(w) == "vertical"
    w.orientation = "horizontal"
    assert view_highlight(w) == "horizontal"


@pytest.mark.parametrize("name", sorted(set(VIEWS) - {"rows"}))
def test_a_brush_describes_no_view_again(name):
    w = ParSetsCluster(datasets.titanic(), truth="Survived", method="hierarchical", n_clusters=3, view=name)
    before = synced(w, "_view_scene")["scene_id"]
    w.selection = {"Sex": ["Male"]}
    assert synced(w, "_view_scene")["scene_id"] == before


def test_a_fault_in_a_view_keeps_its_traceback(monkeypatch):
    def faulty(view):
        return int("x")

    add_view(monkeypatch, faulty)
    w = titanic()
    with pytest.raises(RuntimeError, match="The Added view failed") as raised:
        w.view = "added"
    assert isinstance(raised.value.__cause__, ValueError)
    w.set_state({"view": "added"})
    assert w.view is None
    assert "in faulty" in w._traceback
    w.set_state({"view": "no such view"})
    assert ("profiles" in w._error, w._traceback) == (True, "")
