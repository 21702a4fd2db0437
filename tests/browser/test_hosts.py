"""In each host, the widget draws and a brush reaches Python."""

import nbformat
from playwright.sync_api import expect

from tests.browser.hosts import server
from tests.browser.lab import open_notebook
from tests.browser.widget import Widget, center

MAKE = "ParSetsCluster(datasets.titanic(), primary='Class', threshold=0.2)"
COMPOSED = f"""
import ipywidgets as ipw
from parsets_cluster import ParSetsCluster, datasets
w, slider, report = {MAKE}, ipw.FloatSlider(min=0, max=1, step=0.1), ipw.Label("nothing yet")
ipw.link((w, "threshold"), (slider, "value"))
w.observe(lambda change: setattr(report, "value", f"Python has {{len(w.selected)}} rows"), "selection")
ipw.VBox([slider, report, ipw.Tab([ipw.Label("first"), w], titles=["Other", "Clusters"])])
"""
MARIMO = f"""
import marimo

app = marimo.App(width="full")


@app.cell
def _():
    import marimo as mo
    from parsets_cluster import ParSetsCluster, datasets

    w = mo.ui.anywidget({MAKE})
    w
    return mo, w


@app.cell
def _(mo, w):
    mo.md(f"Python has {{len(w.selected)}} rows at {{w.threshold}}")
    return
"""


def brush_reaches_python(page):
    w = Widget(page.locator(".psc")).settled()
    w.root.scroll_into_view_if_needed()
    w.click(w.bar("Sex", "Female"))
    expect(w.readout).to_have_text("470 of 2,201 rows")
    expect(page.get_by_text("Python has 470 rows")).to_be_visible()
    return w


def composes(page):
    page.get_by_role("tab", name="Clusters").click(timeout=90_000)
    w = brush_reaches_python(page)
    assert w.picture.locator("svg").bounding_box()["width"] == round(w.root.bounding_box()["width"]) > 700
    w.drag(center(page.locator(".noUi-handle")), (1200, 0))
    expect(w.axis("cluster").locator(".psc-category")).to_have_count(4)


def test_jupyterlab_with_link_observe_and_a_tab(lab):
    lab.cell(COMPOSED)
    composes(lab.page)


def test_notebook_7(browser, tmp_path):
    with open_notebook(browser, tmp_path, app="notebook") as notebook:
        notebook.cell(COMPOSED)
        composes(notebook.page)


def test_voila(browser, tmp_path):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(COMPOSED)], metadata=kernel)
    nbformat.write(notebook, tmp_path / "app.ipynb")
    arguments = ("voila", "app.ipynb", "--no-browser", "--port={port}", "--Voila.ip=127.0.0.1")
    with (
        server(tmp_path, *arguments) as url,
        browser.new_page(viewport={"width": 1280, "height": 1000}) as page,
    ):
        page.goto(url)
        composes(page)


def test_marimo(browser, tmp_path, monkeypatch):
    monkeypatch.setenv("MARIMO_SKIP_UPDATE_CHECK", "1")
    (tmp_path / "app.py").write_text(MARIMO)
    arguments = ("marimo", "run", "app.py", "--headless", "--host=127.0.0.1", "--port={port}")
    with (
        server(tmp_path, *arguments) as url,
        browser.new_page(viewport={"width": 1280, "height": 1000}) as page,
    ):
        page.goto(url)
        expect(page.get_by_text("Python has 2201 rows")).to_be_visible(timeout=90_000)
        w = brush_reaches_python(page)
        w.button("Settings").click()
        w.control("Threshold").fill("0.6")
        expect(page.get_by_text("Python has 470 rows at 0.6")).to_be_visible()
        expect(w.axis("cluster").locator(".psc-category")).to_have_count(4)
        w.button("Export").click()
        w.button("Copy the Python call").click()
        expect(w.menu).to_contain_text("threshold=0.6")
