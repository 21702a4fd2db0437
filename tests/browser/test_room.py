"""The height, the numbers, the notices, the column list, and titles."""

import re

import pytest
from playwright.sync_api import expect

from parsets_cluster.utilities._notices import LEVELS
from tests.browser.test_look import narrowed
from tests.browser.widget import center

NAMES = "[f'rather young, lives in town number {i}, no car' for i in range(15)]"
FIFTEEN = f"ParSetsCluster(datasets.planted(600, 5), clusters=np.repeat({NAMES}, 40))"
OPENING = "Under normal circumstances, how rude do you think it is to"
SURVEY = f"""letters('aaa abb bab bba').set_axis(
    ['{OPENING} bring a baby on a plane?', '{OPENING} recline your seat?', 'age'], axis=1)"""


def height_of(w):
    return w.settled().picture.locator("svg").bounding_box()["height"]


def lines_of(locator):
    return [" ".join(text.split()) for text in locator.locator("text").all_text_contents()]


def test_the_height_fits_the_content_and_a_view_leaves_it_alone(lab):
    small = height_of(lab.show("ParSetsCluster(letters('ax by'))"))
    w = lab.show("titanic()")
    fitted = height_of(w)
    assert height_of(w.open("Rows")) == fitted
    assert small < fitted < height_of(lab.show(FIFTEEN))


def test_the_height_is_set_dragged_and_fitted_again(lab):
    w = lab.show("titanic(height=300)")
    assert height_of(w) == 300
    handle = w.control("Height of the picture")
    x, y = center(handle)
    w.drag((x, y), (x, y + 120))
    lab.expect_value("w.height", 420)
    handle.press("ArrowUp")
    lab.expect_value("w.height", 380)
    assert height_of(w) == 380
    handle.dblclick()
    lab.expect_value("w.height", None)


def test_the_picture_fills_a_full_screen_and_comes_back(lab):
    w = lab.show("titanic()")
    before = height_of(w)
    w.button("Full screen").click()
    expect(w.button("Full screen")).to_have_attribute("aria-pressed", "true")
    screen = lab.page.evaluate("innerHeight")
    assert screen - 200 < height_of(w) < screen
    assert w.root.evaluate("root => root.scrollHeight <= root.clientHeight")
    w.button("Full screen").click()
    expect(w.button("Full screen")).to_have_attribute("aria-pressed", "false")
    assert (height_of(w), lab.value("w.height")) == (before, None)


@pytest.mark.parametrize("orientation", ["horizontal", "vertical"])
def test_fifteen_clusters_keep_their_names_and_labels(lab, orientation):
    w = lab.show(FIFTEEN)
    lab.run(f"w.orientation = {orientation!r}")
    narrowed(lab, w, 700)
    text = " ".join(lines_of(w.picture))
    assert [name for name in w.labels("cluster") if name not in text] == []
    assert sorted(map(int, lines_of(w.picture.locator(".psc-badge")))) == list(range(15))


def test_bars_show_percentages_and_wide_ribbons_their_figures(lab):
    w = lab.show("titanic(method=None, axes=['Sex', 'Survived'])")
    # The men who perished.
    assert "1,364" in lines_of(w.picture.locator(".psc-figures"))
    w.button("Display").click()
    w.control("Numbers").select_option("Both")
    expect(w.category("Sex", "Female")).to_contain_text("470 (21%)")
    lab.expect_value("w.numbers", "both")
    lab.run("w.numbers = 'percent'")
    expect(w.category("Sex", "Female")).to_have_text(re.compile(r"Female\s+21%"))
    expect(w.picture).to_contain_text("Percentages are of all 2,201 rows")
    assert "62%" in lines_of(w.picture.locator(".psc-figures"))


def test_notices_are_a_list_with_the_verdict_and_warnings_first(lab):
    untidy = "datasets.planted(300, 14).assign(id=[f'r{i}' for i in range(300)], same=1, empty=None)"
    w = lab.show(f"ParSetsCluster({untidy}, axes=['planted', 'id'])")
    lab.run("w.merges = {'planted': [['group 1', 'group 2']]}")
    expect(w.root.get_by_role("button", name="more notices")).to_be_visible()
    items = w.root.locator(".psc-notices li")
    levels = items.evaluate_all("all => all.map(one => one.dataset.level)")
    assert levels[0] == "verdict" and levels == sorted(levels, key=LEVELS.index)
    assert len(levels) < len(lab.value("w.notices"))
    w.root.get_by_role("button", name="more notices").click()
    expect(items).to_have_text(lab.value("w.notices"))


def test_a_tab_that_cannot_apply_recedes_and_says_why(lab):
    w = lab.show("titanic()")
    receded = w.root.locator(".psc-receded")
    expect(receded).to_have_text(["Dendrogram"])
    expect(receded).to_have_attribute("title", "Only hierarchical clustering has a tree.")
    lab.run("w.method = 'hierarchical'")
    expect(receded).to_have_count(0)


def test_the_column_list_has_search_all_and_none(lab):
    w = lab.show("ParSetsCluster(letters('aaxx bbyy').set_axis(['eye', 'ear', 'hand', 'left hand'], axis=1))")
    w.button("Settings").click()
    columns, search = w.root.locator(".psc-columns"), w.control("Find a column to cluster on")
    search.fill("HAND")
    expect(columns.get_by_role("checkbox")).to_have_count(2)
    w.button("None").click()
    lab.expect_value("w.columns", ["eye", "ear"])
    search.fill("")
    w.settled().button("None").click()
    expect(columns.get_by_role("checkbox", checked=True)).to_have_count(0)
    columns.get_by_label("hand", exact=True).check()
    lab.expect_value("w.columns", ["hand"])
    w.settled().button("All").click()
    lab.expect_value("sorted(w.columns)", ["ear", "eye", "hand", "left hand"])


def test_an_axis_menu_leaves_its_column_out_of_the_clustering(lab):
    w = lab.show("ParSetsCluster(datasets.titanic(), axes=['Sex', 'Age'], n_clusters=2)")
    for item, columns in (("Leave out of", ["Class", "Survived"]), ("Add to", ["Class", "Sex", "Survived"])):
        w.settled().title("Sex").click()
        w.button(f"{item} the clustering").click()
        lab.expect_value("sorted(set(w.result.params['columns']) - {'Age'})", columns)


def test_a_shared_opening_is_stated_once_and_a_title_is_edited_in_place(lab):
    w = lab.show(f"ParSetsCluster({SURVEY}, method=None)")
    key = f"{OPENING} recline your seat?"
    assert " ".join(lines_of(w.picture)).count("Under normal circumstances") == 1
    w.title(key).hover()
    expect(w.tooltip).to_contain_text(key)
    w.title(key).dblclick()
    w.control("Title").fill("Reclining")
    w.control("Title").press("Enter")
    expect(w.title(key)).to_contain_text("Reclining")
    assert lab.value("w.titles")[key] == "Reclining"
    w.settled().title(key).dblclick()
    w.button("Reset").click()
    expect(w.title(key)).to_contain_text("recline your seat")


def test_a_simplified_axis_opens_up_with_a_click(lab):
    table = "pd.DataFrame({f'q{i}': [n // (i + 1) % 3 + n // 300 * 4 for n in range(600)] for i in range(9)})"
    w = lab.show(f"ParSetsCluster({table}, n_clusters=2)")
    key = w.axes()[1]
    expect(w.axis(key).locator(".psc-category")).to_have_count(2)
    w.axis(key).locator(".psc-opener").click()
    expect(w.axis(key).locator(".psc-category")).to_have_count(6)
    expect(w.axis(key).locator(".psc-opener")).to_have_count(0)


def test_an_ordered_axis_that_is_flipped_says_so(lab):
    w = lab.show("titanic(axes=['Class', 'Sex'])")
    expect(w.picture).not_to_contain_text("reversed")
    for key in ("Class", "Sex"):
        w.settled().title(key).click()
        w.button("Flip").click()
    expect(w.title("Class")).to_contain_text("↑ reversed")
    expect(w.title("Sex")).not_to_contain_text("reversed")
