import re

import pytest
from playwright.sync_api import expect

from tests.browser.widget import center

AXES = "axes=['Class', 'Age', 'Sex', 'Survived']"


@pytest.mark.parametrize("orientation", ["horizontal", "vertical"])
def test_dragged_axes_and_categories_reach_python_and_survive_reclustering(lab, orientation):
    w = lab.show(f"titanic({AXES}, orientation='{orientation}')")
    w.drag(center(w.title("Class")), center(w.title("Sex")))
    lab.expect_value("w.axes", ["Age", "Sex", "Class", "Survived"])
    w.settled()
    x, y = center(w.bar("Class", "First Class"))
    w.drag(center(w.bar("Class", "Crew")), (x, y - 20) if orientation == "horizontal" else (x - 30, y))
    order = ["Crew", "First Class", "Second Class", "Third Class"]
    lab.expect_value("w.category_order['Class']", order)
    lab.run("w.primary = 'Sex'")
    expect(w.axis("cluster").locator(".psc-category")).to_have_count(3)
    assert (w.axes()[1:], w.labels("Class")) == (["Age", "Sex", "Class", "Survived"], order)
    assert lab.value("w.selection") == {}


def test_an_axis_is_sorted_flipped_removed_and_added(lab):
    w = lab.show(f"titanic({AXES})")
    for item, order in (
        ("Sort by size", ["Crew", "Third Class", "First Class", "Second Class"]),
        ("Flip", ["Second Class", "First Class", "Third Class", "Crew"]),
        ("Sort by value", ["First Class", "Second Class", "Third Class", "Crew"]),
    ):
        w.title("Class").click()
        w.button(item).click()
        lab.expect_value("w.category_order['Class']", order)
        assert w.labels("Class") == order
    w.title("Age").click()
    w.button("Remove axis").click()
    lab.expect_value("w.axes", ["Class", "Sex", "Survived"])
    w.button("+1 more").click()
    w.menu.get_by_label("Age").check()
    expect(w.picture.locator(".psc-axis")).to_have_count(5)
    assert w.axes()[-1] == "Age"


def test_the_untangle_button_undoes_a_tangle(lab):
    w = lab.show(
        "ParSetsCluster(letters('ax by'), method=None, category_order={'c0': ['a', 'b'], 'c1': ['y', 'x']})"
    )
    w.button("Untangle").click()
    w.settled()
    assert w.labels("c0").index("a") == w.labels("c1").index("x")


def test_a_category_dropped_on_another_merges_and_the_menu_splits_them(lab):
    w = lab.show("titanic()")
    w.drag(center(w.bar("Class", "Second Class")), center(w.bar("Class", "First Class")), release=False)
    expect(w.tooltip).to_have_text("Merge with First Class")
    lab.page.mouse.up()
    expect(
        w.picture.get_by_label(re.compile(r"^Class: First Class \+ Second Class, 610 rows"))
    ).to_be_visible()
    w.settled().title("Class").click()
    w.button("Split First Class + Second Class").click()
    expect(w.axis("Class").locator(".psc-category")).to_have_count(4)


def test_a_cluster_is_renamed_and_recoloured_in_place(lab):
    w = lab.show("titanic()")
    w.label("cluster", "Crew").dblclick()
    w.control("Cluster colour").fill("#123456")
    w.control("Cluster name").fill("Staff")
    w.control("Cluster name").press("Enter")
    expect(w.picture.locator("[data-label=Staff] .psc-bar")).to_have_attribute("fill", "#123456")
    assert lab.value("w.result.profile().name[3]") == "Staff"


def test_display_settings_go_both_ways(lab):
    w = lab.show(f"titanic({AXES}, method=None)")
    ribbons = w.picture.locator(".psc-ribbon")
    expect(ribbons).to_have_count(7 + 4 + 4)
    w.button("Display").click()
    w.control("Ribbons").select_option(index=1)
    expect(ribbons).to_have_count(7 + 14 + 24)
    w.control("Colour by").select_option("Sex")
    expect(w.picture.locator(".psc-legend text")).to_have_text(["Colour: Sex", "Female", "Male"])
    lab.run("w.orientation = 'vertical'")
    expect(w.control("Orientation")).to_have_value("Top to bottom")
    assert lab.value("[w.ribbons, w.color_by]") == ["tree", "Sex"]


def test_ribbons_of_one_colour_between_the_same_ends_are_one_band(lab):
    w = lab.show("ParSetsCluster(letters('abr abg abr abg'), method=None, axes=['c0', 'c1'], color_by='c2')")
    names = w.picture.locator(".psc-ribbon").evaluate_all("all => all.map(one => one.ariaLabel)")
    assert sorted(names) == [f"c0: a to c1: b, c2: {color}, 2 rows" for color in "gr"]


def test_the_keyboard_does_what_the_mouse_does(lab):
    w = lab.show(f"titanic({AXES})")

    def press(keys):
        for key in keys.split():
            lab.page.keyboard.press(key)

    w.button("Help").focus()
    press("Tab ArrowRight ArrowDown Enter ArrowDown Shift+Enter")
    expect(w.readout).to_have_text("610 of 2,201 rows")
    press("Shift+ArrowUp Shift+ArrowRight b")
    lab.expect_value("[w.axes[1], w.category_order['Class'][0]]", ["Class", "Second Class"])
    expect(lab.page.locator(".jp-Cell")).to_have_count(1)
    press("r")
    expect(w.tooltip).to_contain_text("Second Class →")
    press("Enter")
    lab.expect_value("sorted(w.selection)", ["Class", "Sex", "cluster"])
    press("Escape m")
    lab.expect_value("[w.selection, w.merges]", [{}, {"Class": [["Second Class", "First Class"]]}])


def test_escape_cancels_a_drag_and_keeps_the_selection(lab):
    w = lab.show(f"titanic({AXES}, selection={{'Sex': ['Male']}})")
    for start, end in (
        (w.bar("Class", "Crew"), w.bar("Class", "First Class")),
        (w.title("Age"), w.title("Survived")),
    ):
        w.settled().drag(center(start), center(end), release=False)
        lab.page.keyboard.press("Escape")
        lab.page.mouse.up()
    assert w.settled().axes()[1:] == ["Class", "Age", "Sex", "Survived"]
    assert lab.value("[w.merges, w.selection]") == [{}, {"Sex": ["Male"]}]


def test_a_menu_closes_when_its_axis_is_gone(lab):
    w = lab.show("titanic()")
    w.title("Sex").click()
    expect(w.menu).to_be_visible()
    lab.run("w.data = letters('ab cd')")
    expect(w.menu).to_be_hidden()
