import re

from playwright.sync_api import expect

from tests.browser.widget import center

# Two square blobs, of 60 and 40 rows, far apart along x.
BLOBS = """pd.DataFrame(np.random.default_rng(0).random((100, 3)), columns=list('xyz')).assign(
    x=lambda f: f.x + 4 * (f.index >= 60), known=['a'] * 60 + ['b'] * 40)"""


def test_a_click_on_the_quality_chart_sets_k(lab):
    w = lab.show("ParSetsCluster(datasets.planted(300), truth='planted', method='kmodes')").open("Quality")
    expect(w.view.get_by_label(re.compile("silhouette 0"))).to_have_count(6)
    w.mark("^k = 3").click()
    expect(w.axis("cluster").locator(".psc-category")).to_have_count(3)
    assert lab.value("w.n_clusters") == 3


def test_dots_of_the_nominal_scatter_hide_none_and_select(lab):
    w = lab.show("titanic()").open("Two columns")
    w.control("Across").select_option("Sex")
    w.settled().control("Down").select_option("Survived")
    dot = w.mark("^Sex: Male, Survived: Survived, Crew")
    dot.click()
    expect(w.readout).to_have_text("192 of 2,201 rows")
    on_top = """all => all.every(dot => {
        const box = dot.getBoundingClientRect();
        return dot.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
    })"""
    assert w.settled().view.locator("svg .psc-mark").evaluate_all(on_top)


def test_the_dendrograms_cut_is_dragged_to_set_k(lab):
    w = lab.show("ParSetsCluster(datasets.planted(400), n_clusters=2)").open("Dendrogram")
    w.button("Use hierarchical clustering").click()
    cut = w.control("Number of clusters")
    expect(cut).to_be_visible()
    w.settled()
    x, y = center(cut)
    w.drag((x, y), (x, y + 110))
    k = int(cut.get_attribute("aria-valuenow"))
    assert k > 2
    lab.expect_value("w.result.n_clusters", k)
    w.settled().control("Form").select_option("Icicle")
    w.settled()
    cut.press("ArrowUp")
    lab.expect_value("w.result.n_clusters", k - 1)
    w.settled().mark("^Branch 95, ").click(position={"x": 20, "y": 4})
    expect(w.readout).to_have_text("400 of 400 rows")


def test_histograms_select_by_bar_part_and_range(lab):
    w = lab.show(f"ParSetsCluster({BLOBS}, clusters='known', axes=list('xyz'))").open("Histograms")
    w.control("Bins").fill("2")
    expect(w.view.locator("[data-key=y] .psc-whole-bar")).to_have_count(2)
    part = w.mark("^y: .*, b, ")
    count = re.search(r"(\d+) rows$", part.get_attribute("aria-label"))[1]
    part.click()
    expect(w.readout).to_have_text(f"{count} of 100 rows")
    w.mark("^x: .*[0-9], 60 rows").click(position={"x": 3, "y": 20})
    expect(w.readout).to_have_text("60 of 100 rows")
    lab.page.keyboard.press("Escape")
    w.control("Bins").fill("20")
    bars = w.view.locator("[data-key=x] .psc-whole-bar")
    expect(bars.nth(4)).to_be_visible()
    w.settled().drag(center(bars.last), center(w.view.locator("[data-key=x] > line")))
    expect(w.readout).to_have_text("40 of 100 rows")
    assert lab.value("list(w.selected.index)") == list(range(60, 100))


def test_histograms_are_joined_moved_removed_and_added(lab):
    w = lab.show(f"ParSetsCluster({BLOBS}, clusters='known', axes=list('xyz'))").open("Histograms")
    titles = w.view.locator(".psc-title")
    w.control("Lines").check()
    expect(w.view.locator(".psc-link-line").first).to_be_attached()
    w.settled().drag(center(titles.first), center(titles.last))
    expect(titles).to_have_text(["y", "z", "x"])
    w.button("Remove z").click()
    expect(titles).to_have_text(["y", "x"])
    w.control("Add a column").select_option("known")
    expect(titles).to_have_text(["y", "x", "known"])


def test_pca_lines_go_both_ways_and_suggest_columns(lab):
    w = lab.show(f"ParSetsCluster({BLOBS}, clusters='known')").open("Components")
    lines = w.view.locator(".psc-pca-line")
    w.mark("^PC2 explains").click()
    expect(lines).to_have_count(6)
    w.mark("^y$").click()
    expect(w.view.get_by_label(re.compile(r"^PC\d holds .* of y"))).to_have_count(3)
    w.button("Suggest columns").click()
    suggested = re.search(r"Suggested: (.*?)\.", w.view.inner_text())[1].split(", ")
    w.button("Show as histograms").click()
    expect(w.view.locator(".psc-title")).to_have_text(suggested)


def lasso_right_half(w):
    box = w.view.locator("canvas").bounding_box()
    left, right, top, bottom = (
        box["x"] + box["width"] / 2,
        box["x"] + box["width"] - 2,
        box["y"] + 2,
        box["y"] + box["height"] - 2,
    )
    w.drag((left, top), (right, top), (right, bottom), (left, bottom))


def test_a_lasso_becomes_a_cluster_with_live_accuracy_history_and_undo(lab):
    w = lab.show(f"ParSetsCluster({BLOBS}, truth='known', n_clusters=1)").open("Projection")
    w.control("Scatter x").select_option("x")
    expect(w.view.locator(".psc-truth")).to_contain_text("Accuracy 60%")
    lasso_right_half(w.settled())
    expect(w.readout).to_have_text("40 of 100 rows")
    w.button("Assign…").click()
    w.control("Name of a new cluster").fill("far")
    w.button("New cluster").click()
    expect(w.view.locator(".psc-truth")).to_contain_text("Accuracy 100%")
    canvas = w.settled().view.locator("canvas")
    canvas.focus()
    for key in ["ArrowRight"] * 45 + ["Enter"]:
        lab.page.keyboard.press(key)
    expect(w.view.locator(".psc-card")).to_contain_text("Put in far, by lasso on x and PC2")
    lab.run("w.selection = {}; w.assign('far')")
    expect(w.view.locator(".psc-chips .psc-emptied")).to_have_count(1)
    w.button("Undo assignment").click()
    expect(w.view.locator(".psc-chips .psc-emptied")).to_have_count(0)


def test_three_dimensions_turn_and_can_be_lassoed(lab):
    w = lab.show(f"ParSetsCluster({BLOBS}, truth='known', method=None)").open("Projection")
    for name in "xyz":
        w.settled().control(f"Scatter {name}").select_option(name)
    expect(w.control("A drag")).to_be_visible()
    canvas = w.settled().view.locator("canvas")
    x, y = center(canvas)
    # Turned through half a circle from face on, the far blob is on the left.
    w.drag((x + 150, y), (x + 150 - 120 * (3.1416 - 0.6), y))
    w.control("A drag").select_option("lassos")
    lasso_right_half(w)
    expect(w.readout).to_have_text("60 of 100 rows")


def test_kept_clusterings_are_compared_brushed_and_restored(lab):
    w = lab.show("titanic()").open("Compare")
    w.button("Keep this clustering").click()
    expect(w.view.locator(".psc-kept")).to_have_count(1)
    lab.run("w.threshold = 0.4")
    w.button("Keep this clustering").click()
    expect(w.view.locator(".psc-axis")).to_have_count(2)
    lab.page.mouse.click(*w.point_on(w.settled().mark("Unassigned to 2.*First Class")))
    expect(w.readout).to_have_text("118 of 2,201 rows")
    w.button("1. threshold 0.2").click()
    lab.expect_value("w.threshold", 0.2)
    w.button("Remove all").click()
    w.button("Keep a sweep over the threshold").click()
    expect(w.view.locator(".psc-kept")).to_have_count(5)


def test_rows_are_paged_and_follow_the_brush(lab):
    w = lab.show("titanic()").open("Rows")
    w.button("Last").click()
    expect(w.view).to_contain_text("2,201–2,201 of 2,201 rows")
    w.click(w.bar("Age", "Child"))
    expect(w.view).to_contain_text("1–10 of 109 rows")
    expect(w.view.get_by_role("cell", name="Child", exact=True)).to_have_count(10)
