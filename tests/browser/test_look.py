from itertools import combinations

import pytest
from playwright.sync_api import expect

from parsets_cluster.scenes.views import VIEWS

LONG = "pd.DataFrame({'a': ['x', 'y'] * 100, 'b': ['short'] * 198 + ['first ' * 10, 'W' * 60]})"
WIDE = "datasets.planted(900, 20, n_values=30).add_prefix('a rather long name ')"
MARKUP = '<img src=x onerror="window.broken = true"></script>'


def narrowed(lab, w, width):
    size = lab.page.viewport_size
    lab.page.set_viewport_size(
        size | {"width": round(size["width"] + width - w.root.bounding_box()["width"])}
    )
    expect(w.picture.locator("svg")).to_have_attribute("width", str(width))
    return w.settled()


@pytest.mark.parametrize("width", [700, 1400])
@pytest.mark.parametrize("orientation", ["horizontal", "vertical"])
@pytest.mark.parametrize("table", [LONG, WIDE], ids=["long", "wide"])
def test_labels_neither_overlap_nor_clip(lab, table, orientation, width):
    w = narrowed(lab, lab.show(f"ParSetsCluster({table}, orientation='{orientation}')"), width)
    frame = w.picture.locator("svg").bounding_box()
    boxes = w.picture.locator("text").evaluate_all(
        "all => all.map(one => one.getBoundingClientRect().toJSON())"
    )
    boxes = [box for box in boxes if box["width"]]
    for box in boxes:
        assert frame["x"] <= box["left"] and box["right"] <= frame["x"] + frame["width"]
        assert frame["y"] <= box["top"] and box["bottom"] <= frame["y"] + frame["height"]
    for one, other in combinations(boxes, 2):
        across = min(one["right"], other["right"]) - max(one["left"], other["left"])
        assert across <= 0 or min(one["bottom"], other["bottom"]) - max(one["top"], other["top"]) <= 1.5
    assert w.root.locator(".psc-toolbar").bounding_box()["height"] < 36


def test_long_rare_labels_can_be_clicked_and_read(lab):
    w = lab.show(f"ParSetsCluster({LONG}, axes=['a', 'b'])")
    for label in ("first " * 10, "W" * 60):
        w.label("b", label).hover(force=True)
        expect(w.tooltip).to_contain_text(label.strip())
        w.click(w.label("b", label))
        lab.expect_value("w.selection", {"b": [label]})


def test_it_follows_the_theme(lab):
    w = lab.show("titanic()")
    expect(w.root).to_have_css("background-color", "rgb(255, 255, 255)")
    try:
        lab.theme("Dark")
        expect(w.root).to_have_css("background-color", "rgb(17, 17, 17)")
        expect(w.picture.locator("text").first).to_have_css("fill", "rgb(233, 235, 238)")
    finally:
        lab.theme("Light")


def test_markup_in_the_data_stays_text_in_every_view(lab):
    cells = {name: [MARKUP, "b", "b", "c"] for name in (MARKUP, "__proto__", "toString")}
    table = f"pd.DataFrame({cells})"
    w = lab.show(f"ParSetsCluster({table}, method='hierarchical', truth='toString')")
    lab.run("w.keep(sweep=True)")
    w.button("Settings").click()
    w.settled().label(MARKUP, MARKUP).hover(force=True)
    expect(w.tooltip).to_contain_text(MARKUP)
    w.click(w.bar("toString", MARKUP))
    expect(w.readout).to_have_text("1 of 4 rows")
    for name in VIEWS:
        lab.run(f"w.view = {name!r}")
        expect(w.root.locator(f"[data-view={name}] > *")).to_be_visible()
        expect(w.root.locator("img, script")).to_have_count(0)
    assert lab.page.evaluate("window.broken") is None
