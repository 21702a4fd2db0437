import pytest
from playwright.sync_api import expect

from tests.browser.widget import center


def test_clicks_select_add_combine_and_clear(lab):
    w = lab.show("titanic()")
    w.click(w.bar("Class", "Crew"))
    expect(w.readout).to_have_text("885 of 2,201 rows")
    w.click(w.label("Class", "First Class"), shift=True)
    expect(w.readout).to_have_text("1,210 of 2,201 rows")
    w.click(w.label("Sex", "Female"), shift=True)
    expect(w.readout).to_have_text("168 of 2,201 rows")
    lab.expect_value(
        "[w.selection, len(w.selected)]", [{"Class": ["First Class", "Crew"], "Sex": ["Female"]}, 168]
    )
    lab.page.keyboard.press("Escape")
    expect(w.readout).to_have_text("2,201 rows")
    lab.expect_value("w.selection", {})


def test_a_drag_along_an_axis_takes_a_run_and_keeps_the_other_axes(lab):
    w = lab.show("titanic(selection={'Age': ['Child']})")
    (x, top), (_, bottom) = center(w.bar("Class", "Second Class")), center(w.bar("Class", "Third Class"))
    w.drag((x - 12, top), (x - 12, bottom))
    expect(w.readout).to_have_text("103 of 2,201 rows")
    lab.expect_value("w.selection", {"Age": ["Child"], "Class": ["Second Class", "Third Class"]})


def test_a_selection_from_python_lights_its_part_of_each_bar(lab):
    w = lab.show("titanic()")
    lab.run("w.selection = {'Sex': ['Female']}")
    expect(w.category("Sex", "Female")).to_have_attribute("aria-pressed", "true")
    parts = [
        w.category("Survived", "Survived").locator(kind).bounding_box()["height"]
        for kind in (".psc-bar-highlight", ".psc-bar")
    ]
    assert parts[0] / parts[1] == pytest.approx(344 / 711, abs=0.002)
    lab.run("w.axes = ['Class']")
    expect(w.picture.locator(".psc-axis")).to_have_count(2)
    expect(w.readout).to_have_text("470 of 2,201 rows")


def test_a_ribbon_names_each_denominator_lights_its_rows_and_selects_them(lab):
    w = lab.show("ParSetsCluster(letters('xpm xpn xqn yqn'), method=None, axes=['c0', 'c1', 'c2'])")
    point = w.point_on(w.picture.get_by_label("c0: x to c1: p"))
    lab.page.mouse.move(*point)
    lines = ["x → p", "2 rows, 50% of all 4", "66.7% of c0: x (3)", "100% of c1: p (2)"]
    expect(w.tooltip.locator("> div")).to_have_text(lines)
    unlit = w.picture.locator(".psc-unselected").evaluate_all("all => all.map(one => one.dataset.label)")
    assert unlit == ["y", "q"]
    lab.page.mouse.click(*point)
    lab.expect_value("w.selection", {"c0": ["x"], "c1": ["p"]})


def test_brushing_and_hovering_need_no_free_kernel(lab):
    w = lab.show("titanic()")
    with lab.busy():
        w.click(w.bar("Sex", "Female"))
        expect(w.readout).to_have_text("470 of 2,201 rows")
        lab.page.mouse.move(*center(w.bar("Age", "Child")))
        expect(w.tooltip).to_contain_text("45 selected")
    lab.expect_value("len(w.selected)", 470)


def test_assigning_while_the_kernel_is_busy_moves_the_rows_that_were_shown(lab):
    w = lab.show("titanic()")
    with lab.busy():
        w.click(w.bar("Sex", "Male"))
        for column, value in (("Age", "Child"), ("Class", "Crew")):
            w.click(w.bar(column, value))
            w.button("Assign…").click()
            w.control("Name of a new cluster").fill(f"by hand: {value}")
            w.button("New cluster").click()
        w.click(w.bar("Sex", "Female"))
    lab.expect_value("[w.result.sizes.loc[4:].tolist(), w.selection]", [[109, 885], {"Sex": ["Female"]}])


def test_with_too_many_paths_python_answers_hovers_brushes_and_drags(lab):
    table, axes = "datasets.planted(120_000, 8, noise=0.9)", [f"q{number}" for number in range(1, 9)]
    w = lab.show(f"ParSetsCluster({table}, clusters='planted', axes={axes})")
    assert lab.value("w._scene['paths']") is None
    lab.page.mouse.move(*center(w.bar("q1", "answer 2")))
    expect(w.axis("q1").locator(".psc-unselected")).to_have_count(5)
    w.click(w.bar("q1", "answer 2"))
    count = lab.value("int((w.data.q1 == 'answer 2').sum())")
    expect(w.readout).to_have_text(f"{count:,} of 120,000 rows")
    first, _, third = w.axes()[1:4]
    x, y = center(w.title(first))
    w.drag((x, y), (center(w.title(third))[0], y))
    lab.expect_value("w.axes[2]", first)
    expect(w.picture.locator(".psc-ribbon")).to_have_count(36 + 7 * 216)


def test_two_views_agree_and_two_widgets_keep_apart(lab):
    lab.cell("w, other = titanic(), titanic()\ndisplay(w, w, other)")
    first, second, third = (lab.widget(index) for index in range(3))
    first.root.scroll_into_view_if_needed()
    first.click(first.bar("Sex", "Female"))
    expect(second.readout).to_have_text("470 of 2,201 rows")
    expect(third.readout).to_have_text("2,201 rows")
    first.button("Settings").click()
    expect(second.root.locator(".psc-panel")).to_be_hidden()
    lab.run("w.close()")
    expect(lab.page.locator(".psc")).to_have_count(1)
