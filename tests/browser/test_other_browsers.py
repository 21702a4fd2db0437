"""Drawing, brushing and dragging in Firefox and in WebKit, in JupyterLab and in a saved page."""

import json

import pytest

from tests.browser import others
from tests.browser.lab import READY, notebook_server
from tests.wire import titanic

AXES = ["Class", "Age", "Sex", "Survived"]
CELL = f"""
import ipywidgets as ipw
from tests.wire import titanic
w, report = titanic(axes={AXES}), ipw.Label()
def tell(change):
    report.value = f"Python has {{len(w.selected)}} rows, {{w.axes[0]}} first, k = {{w.result.n_clusters}}"
    if change.name == "axes":
        w.threshold = 0.6
w.observe(tell, ["selection", "axes", "result"])
ipw.VBox([report, w])
"""
SHOWN_AXES = "[...document.querySelectorAll('.psc-axis')].map((axis) => axis.dataset.key)"
AT_REST = "document.querySelector('.psc-picture[data-moving]') === null"


@pytest.fixture(scope="module", params=["firefox", "webkit"])
def page(request, tmp_path_factory):
    if not (others.find_firefox() if request.param == "firefox" else others.has_webkit()):
        pytest.skip(f"{request.param} is not installed; `make test-other-browsers` installs it")
    with getattr(others, request.param)(tmp_path_factory.mktemp(request.param)) as opened:
        yield opened


def center(page, selector):
    box = page.evaluate(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def shows(text):
    return f"document.body.textContent.includes({json.dumps(text)})"


def draws_brushes_and_drags(page):
    page.wait_for(SHOWN_AXES, ["cluster", *AXES])
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    page.wait_for(AT_REST)
    widths = page.evaluate("[...document.querySelectorAll('.psc-ribbon')].map((one) => one.getBBox().width)")
    assert len(widths) > 20 and min(widths) > 50
    page.drag(center(page, "[data-key=Sex] [data-label=Female] .psc-hit"))
    page.wait_for(shows("470 of 2,201 rows"))
    page.drag(*(center(page, f"[data-key={key}] .psc-title") for key in ("Class", "Sex")))
    page.wait_for(SHOWN_AXES, ["cluster", "Age", "Sex", "Class", "Survived"])


def test_in_a_saved_page(page, tmp_path):
    titanic(axes=AXES).save(tmp_path / "page.html")
    page.open((tmp_path / "page.html").as_uri())
    draws_brushes_and_drags(page)


def test_in_jupyterlab(page, tmp_path):
    with notebook_server(tmp_path, source=CELL) as url:
        page.open(url)
        page.wait_for(READY)
        page.evaluate("window.jupyterapp.restored.then(() => window.jupyterapp.shell.collapseLeft())")
        page.wait_for("document.querySelector('#jupyterlab-splash') === null")
        page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
        draws_brushes_and_drags(page)
        page.wait_for(shows("Python has 470 rows, Age first, k = 4"))
        page.wait_for("document.querySelectorAll('[data-key=cluster] .psc-category').length", 4)
