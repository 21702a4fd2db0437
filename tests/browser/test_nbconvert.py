"""Pages that other tools make from a widget's stored state: nbconvert's, and `embed_minimal_html`'s."""

import os
import re
import subprocess
import sys
import tarfile
from contextlib import contextmanager
from pathlib import Path

import anywidget
import pytest
from ipywidgets.embed import dependency_state, embed_minimal_html
from playwright.sync_api import expect

from tests.browser.widget import Widget
from tests.support import ROOT
from tests.wire import titanic

#: What such a page asks of CDNs: a word of the address, the npm package, and the file in it.
PACKAGES = {
    "require.min.js": ("requirejs@2.3.8", "package/require.js"),
    "embed-amd.js": ("@jupyter-widgets/html-manager@1.0.15", "package/dist/embed-amd.js"),
}
#: The stored state of each of our widgets that the page shows, in order.
SHOWN = """() => {
    const read = (kind) => [...document.querySelectorAll(`script[type$='jupyter.widget-${kind}+json']`)]
        .map((script) => JSON.parse(script.textContent));
    const models = read("state")[0].state;
    const within = (id) => "_scene" in models[id].state ? [models[id].state]
        : (models[id].state.children ?? []).flatMap((child) => within(child.replace("IPY_MODEL_", "")));
    return read("view").flatMap((view) => within(view.model_id)).map(({ axes, view }) => ({ axes, view }));
}"""


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("npm")
    found = {"/anywidget@": (Path(anywidget.__file__).parent / "nbextension" / "index.js").read_bytes()}
    for word, (package, member) in PACKAGES.items():
        command = ["npm", "pack", "--silent", package]
        name = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout.strip()
        with tarfile.open(folder / name) as archive:
            found[word] = archive.extractfile(member).read()
    return found


@contextmanager
def opened(browser, path, scripts):
    """The page, with nothing fetched from the network. An error in any script fails the test."""

    def serve(route):
        body = next((script for word, script in scripts.items() if word in route.request.url), None)
        if body is None:
            route.abort()
        else:
            route.fulfill(
                body=body, content_type="text/javascript", headers={"Access-Control-Allow-Origin": "*"}
            )

    with browser.new_page(viewport={"width": 1280, "height": 1000}, offline=True) as page:
        errors = []
        page.on("pageerror", lambda error: errors.append(error.message))
        page.route(re.compile("^https?:"), serve)
        page.goto(path.as_uri())
        yield page
        assert errors == []


@pytest.mark.parametrize("lesson", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
def test_an_exported_lesson_shows_every_picture(browser, scripts, tmp_path, lesson):
    (tmp_path / lesson.name).write_bytes(lesson.read_bytes())
    command = [sys.executable, "-m", "nbconvert", "--execute", "--to", "html", lesson.name]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(ROOT / "src")}, check=True)
    with opened(browser, tmp_path / f"{lesson.stem}.html", scripts) as page:
        shown = page.evaluate(SHOWN)
        assert shown
        expect(page.locator(".psc")).to_have_count(len(shown))
        for place, state in enumerate(shown):
            w = Widget(page.locator(".psc").nth(place)).settled()
            assert w.axes()[-len(state["axes"]) :] == state["axes"]
            expect(w.picture.locator(".psc-ribbon").first).to_be_visible()
            if state["view"]:
                expect(w.view.locator("> *").first).to_be_visible()


def test_an_embedded_widget_draws_and_brushes(browser, scripts, tmp_path):
    widget = titanic(view="profiles")
    embed_minimal_html(tmp_path / "page.html", [widget], state=dependency_state(widget))
    # The page checks its copy of require.js against the hash of an older version.
    text = (
        (tmp_path / "page.html").read_text(encoding="utf-8").replace(' integrity="', ' data-integrity="', 1)
    )
    (tmp_path / "page.html").write_text(text, encoding="utf-8")
    with opened(browser, tmp_path / "page.html", scripts) as page:
        w = Widget(page.locator(".psc")).settled()
        w.click(w.bar("Sex", "Female"))
        expect(w.readout).to_contain_text("470 of 2,201 rows")
        expect(w.button("Untangle")).to_be_disabled()
