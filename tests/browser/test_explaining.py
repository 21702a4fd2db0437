"""The Profiles view, and the report."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_accessibility import AUDIT, AXE, serious_problems
from tests.browser.widget import Widget, center
from tests.wire import titanic

SURVEY = """pd.DataFrame({
    f"Thinking of all that happened in the last twelve months, how often did you use service {i}?":
        np.array(["Never", "Rarely", "Sometimes", "Often"])[(np.arange(300) % 3 + i) % 4]
    for i in range(9)
}).assign(age=np.arange(300) % 3 * 20 + np.arange(300) / 11, **{"Unbreakable" * 3: list("abc") * 100})"""
OVERFLOWING = """view => [...view.querySelectorAll("div, p, span")]
    .filter((one) => one.clientWidth && one.scrollWidth > one.clientWidth + 1)
    .map((one) => one.textContent)"""


def test_profiles_select_and_describe_the_selection(lab):
    w = lab.show("titanic()").open("Profiles")
    w.mark("Crew.*865 rows").click()
    expect(w.readout).to_have_text("865 of 2,201 rows")
    lab.run("w.selection = {'Sex': ['Female']}")
    chosen = w.view.locator(".psc-of-selection")
    expect(chosen).to_contain_text("Its 470 rows vs the other 1,731")
    expect(chosen).not_to_contain_text("Sex")
    chosen.get_by_label(re.compile("^Survived: Survived 73% vs 21%")).click()
    expect(w.readout).to_have_text("344 of 2,201 rows")


def test_no_text_of_a_profile_is_cut_off(lab):
    lab.page.set_viewport_size({"width": 850, "height": 1250})
    w = lab.show(f"ParSetsCluster({SURVEY}, clusters=np.arange(300) % 3)").open("Profiles")
    before = w.view.locator(".psc-finding").count()
    w.view.get_by_role("button", name=re.compile(r"^Show \d+ more")).first.click()
    assert w.view.locator(".psc-finding").count() > before
    expect(w.view).not_to_contain_text("…")
    assert w.view.evaluate(OVERFLOWING) == []
    assert serious_problems(w) == []


@pytest.fixture
def report(browser, tmp_path):
    titanic(axes=["Class", "Sex", "Survived"]).report(tmp_path / "report.html")
    page, problems = browser.new_page(viewport={"width": 1100, "height": 1100}, offline=True), []
    page.on("pageerror", problems.append)
    page.on("request", lambda request: request.url.startswith("http") and problems.append(request.url))
    page.goto((tmp_path / "report.html").as_uri())
    yield Widget(page.locator(".psc"))
    page.close()
    assert problems == []


def test_the_picture_of_a_report_is_live_offline_and_still_in_print(report):
    page = report.page
    expect(report.picture).to_be_visible()
    expect(page.locator("#still")).to_be_hidden()
    plain = report.picture.screenshot()
    report.click(report.bar("Sex", "Female"))
    page.mouse.move(*center(report.bar("Survived", "Survived")))
    expect(report.tooltip).to_contain_text("344")
    page.mouse.move(0, 0)
    assert report.picture.screenshot() != plain
    page.evaluate(AXE.read_text(encoding="utf-8"))
    assert page.locator("main").evaluate(AUDIT) == []
    page.emulate_media(media="print")
    expect(page.locator("#still svg")).to_be_visible()
    expect(report.picture).to_be_hidden()
