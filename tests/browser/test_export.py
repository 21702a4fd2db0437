import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from parsets_cluster import ParSetsCluster, datasets
from parsets_cluster.scenes._static import WIDTH, static_svg
from parsets_cluster.scenes.views import VIEWS
from tests.browser.widget import Widget, center
from tests.support import letters
from tests.wire import titanic

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def open_saved(browser, tmp_path):
    page = browser.new_page(viewport={"width": WIDTH + 32, "height": 1000}, offline=True)
    problems = []
    page.on("pageerror", problems.append)
    page.on("request", lambda request: request.url.startswith("http") and problems.append(request.url))

    def opened(widget):
        widget.save(tmp_path / "saved.html")
        page.goto((tmp_path / "saved.html").as_uri())
        return Widget(page.locator(".psc")).settled()

    yield opened
    page.close()
    assert problems == []


def test_a_saved_page_hovers_brushes_and_drags_offline(open_saved):
    w = open_saved(titanic(axes=["Class", "Sex"], view="profiles"))
    w.page.mouse.move(*center(w.bar("Sex", "Female")))
    expect(w.tooltip).to_contain_text("470 rows, 21.4% of all 2,201")
    w.click(w.bar("Class", "Crew"))
    expect(w.readout).to_have_text("885 of 2,201 rows")
    expect(w.root.get_by_text("still shows the selection that was saved")).to_be_visible()
    w.drag(center(w.title("Class")), center(w.title("Sex")))
    assert w.axes() == ["cluster", "Sex", "Class"]
    w.button("Settings").click()
    for control in (w.button("Untangle"), w.control("Threshold"), w.control("Method"), w.button("Assign…")):
        expect(control).to_be_disabled()
        expect(control).to_have_attribute("title", re.compile("needs Python"))


def test_a_saved_page_brushes_even_where_the_notebook_would_ask_python(open_saved):
    frame = datasets.planted(120_000, 8, noise=0.9)
    w = open_saved(ParSetsCluster(frame, clusters="planted", axes=list(frame.columns.drop("planted"))))
    w.click(w.bar("q1", "answer 2"))
    expect(w.readout).to_have_text(f"{(frame.q1 == 'answer 2').sum():,} of 120,000 rows")


def test_markup_stays_text_on_a_saved_page(open_saved):
    markup = "</script><!--<script>window.broken = true</script>"
    w = open_saved(ParSetsCluster(letters("ab cd").replace("a", markup).rename(columns={"c0": markup})))
    assert markup in w.labels(markup)
    assert w.page.evaluate("window.broken") is None


@pytest.mark.parametrize("orientation", ["horizontal", "vertical"])
@pytest.mark.parametrize(
    "settings",
    [{}, {"ribbons": "tree"}, {"ribbons": "tree", "color_by": "q5"}, {"method": None, "color_by": "q2"}],
)
def test_the_svg_from_python_has_the_browsers_geometry(open_saved, settings, orientation):
    frame = datasets.planted(300, 5, n_values=15, noise=0.2)
    fixed = {"primary": "q1", "threshold": 0.3, "axes": ["q1", "q2", "q3"], "orientation": orientation}
    widget = ParSetsCluster(frame, **fixed | settings)
    live = open_saved(widget).picture.locator(".psc-ribbon")
    live = live.evaluate_all("all => all.map(one => [one.getAttribute('fill'), one.getAttribute('d')])")
    still = [
        (path.get("fill"), path.get("d"))
        for path in ElementTree.fromstring(static_svg(widget._state)).iter(f"{SVG}path")
    ]
    assert len(live) == len(still) > 20
    outlines = np.array([re.findall(r"[\d.]+", outline) for _, outline in still], dtype=float)
    for color, outline in live:
        near = np.abs(outlines - np.array(re.findall(r"[\d.]+", outline), dtype=float)).max(axis=1) < 0.07
        assert color in [still[match][0] for match in np.flatnonzero(near)]


def test_the_toolbar_downloads_pictures_and_copies_the_call(lab):
    w = lab.show("titanic(selection={'Sex': ['Female']})")
    files = {}
    for kind in ("SVG", "PNG"):
        w.button("Export").click()
        with lab.page.expect_download() as download:
            w.button(f"Download {kind}").click()
        files[kind] = download.value.path()
    drawing = ElementTree.parse(files["SVG"]).getroot()
    assert "Crew" in set(drawing.itertext())
    assert len(list(drawing.iter(f"{SVG}path"))) == w.picture.locator("path").count()
    image = Image.open(files["PNG"]).convert("RGB")
    assert image.width == 2 * int(drawing.get("width"))
    assert (0x1A, 0x6B, 0xB3) in {color for _, color in image.getcolors(10**6)}
    w.button("Export").click()
    w.button("Copy the Python call").click()
    expect(w.button("Copied")).to_be_visible()
    assert lab.page.evaluate("navigator.clipboard.readText()") == lab.value("w.to_code()")


def download_view(w, kind):
    w.button("Download this view").click()
    with w.page.expect_download() as download:
        w.button(f"Download {kind}").click()
    return download.value


@pytest.mark.parametrize("name", VIEWS)
def test_every_view_is_downloaded_with_its_words_and_colours(lab, name):
    w = lab.show(f"titanic(method='hierarchical', primary=None, threshold=None, n_clusters=3, view={name!r})")
    lab.run(
        "w.rename(0, 'the first', color='#ff00ff'); w.keep(); w.n_clusters = 4; w.keep(); w.n_clusters = 3"
    )
    lab.run("w.selection = {'cluster': [0]}" if name == "rows" else "")
    expect(w.picture).to_contain_text("the first")
    file = download_view(w.settled(), "SVG")
    assert file.suggested_filename == f"{name}.svg"
    drawing = ElementTree.parse(file.path()).getroot()
    words = " ".join(drawing.itertext())
    shown = w.view.locator("text:not(.psc-hint *), th, b").evaluate_all(
        "all => all.map(one => one.lastChild?.data ?? '')"
    )
    assert shown and [text for text in shown if text.split() and text.split()[-1] not in words] == []
    assert not list(drawing.iter(f"{SVG}foreignObject"))
    image = Image.open(download_view(w, "PNG").path()).convert("RGB")
    assert image.size == (2 * int(drawing.get("width")), 2 * int(drawing.get("height")))
    red, green, blue = np.moveaxis(np.asarray(image, dtype=int), 2, 0)
    assert ((np.minimum(red, blue) - green) > 100).any()
