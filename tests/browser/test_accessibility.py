import pytest
from playwright.sync_api import expect

from parsets_cluster.scenes.views import VIEWS
from tests.support import ROOT

AXE = ROOT / "js" / "node_modules" / "axe-core" / "axe.min.js"
# The rule that a name contains the visible text is not among axe's defaults. JupyterLab's body has no
# height, so axe would take all text for hidden and pass it unseen.
AUDIT = """async root => {
    const rules = { "label-content-name-mismatch": { enabled: true } };
    document.body.style.height = "100vh";
    const { violations } = await axe.run(root, { rules, resultTypes: ["violations"] });
    document.body.style.height = "";
    return violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .flatMap(({ id, nodes }) => nodes.slice(0, 3).map((one) => [id, one.html, one.failureSummary]));
}"""
TABLE = """datasets.planted(200, 3, n_clusters=3).assign(
    size=np.arange(200) / 7, **{"a column with a name too long to be drawn in full": ["y", "n"] * 100})"""


def serious_problems(w):
    if not w.page.evaluate("'axe' in window"):
        w.page.evaluate(AXE.read_text(encoding="utf-8"))
    w.page.mouse.move(0, 0)
    return w.settled().root.evaluate(AUDIT)


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_axe_finds_nothing_serious_in_any_view(lab, theme):
    w = lab.show(f"ParSetsCluster({TABLE}, truth='planted', method='hierarchical', n_clusters=3)")
    lab.run("w.keep(); w.n_clusters = 2; w.keep()")
    if theme == "Dark":
        lab.run("w.selection = {'cluster': [0]}; w.numbers = 'both'")
    problems = {}
    try:
        lab.theme(theme)
        for name in VIEWS:
            lab.run(f"w.view = {name!r}")
            expect(w.root.locator(f"[data-view={name}] > *")).to_be_visible()
            problems[name] = serious_problems(w)
    finally:
        lab.theme("Light")
    assert {name: found for name, found in problems.items() if found} == {}


def test_axe_finds_nothing_serious_in_the_settings_and_menus(lab):
    w = lab.show("titanic(view='dendrogram')")
    w.button("Settings").click()
    for opener in (
        w.button("Display"),
        w.button("Axes"),
        w.button("Export"),
        w.button("Help"),
        w.title("Sex"),
    ):
        opener.click()
        expect(w.menu).to_be_visible()
        assert serious_problems(w) == []
        w.menu.press("Escape")


def test_the_audit_notices_a_name_that_lacks_its_text(lab):
    w = lab.show("titanic()")
    w.category("Sex", "Male").evaluate("mark => mark.setAttribute('aria-label', 'something else')")
    assert [problem[0] for problem in serious_problems(w)] == ["label-content-name-mismatch"]
