"""Driving a notebook in JupyterLab or Notebook 7: running cells, and asking the kernel questions."""

import json
import secrets
import sys
from contextlib import contextmanager

import nbformat
from playwright.sync_api import expect

from tests.browser.hosts import server
from tests.browser.widget import Widget

PRELUDE = """
import json, numpy as np, pandas as pd
from parsets_cluster import *
from tests.support import *
def titanic(**settings):
    thesis = {"primary": "Class", "threshold": 0.2, "priorities": TITANIC_PRIORITIES}
    return ParSetsCluster(datasets.titanic(), **thesis | settings)
"""
_SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},
    "@jupyterlab/docmanager-extension/plugin": {"autosave": False},
}
READY = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
_PANEL = "window.jupyterapp.shell.currentWidget"


@contextmanager
def notebook_server(folder, app="jupyterlab", python=sys.executable, source=""):
    """Serve a notebook of one cell, and yield its address."""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    nbformat.write(
        nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)], metadata=kernel),
        folder / "test.ipynb",
    )
    for name, values in _SETTINGS.items():
        path = folder / ".home/JUPYTER_CONFIG_DIR/lab/user-settings" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    token = secrets.token_hex()
    arguments = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--port={port}", "--expose-app-in-browser"),
        *(f"--IdentityProvider.token={token}", "--LabApp.extension_manager=readonly", "--LabApp.news_url="),
    ]
    route = "lab/tree" if app == "jupyterlab" else "notebooks"
    with server(folder, app, *arguments, python=python) as url:
        yield f"{url}/{route}/test.ipynb?token={token}"


@contextmanager
def open_notebook(browser, folder, app="jupyterlab", python=sys.executable, prelude=PRELUDE, **page_options):
    with notebook_server(folder, app, python) as url:
        page = browser.new_page(**{"viewport": {"width": 1280, "height": 1250}} | page_options)
        page.goto(url)
        page.wait_for_function(READY, timeout=120_000)
        if app == "jupyterlab":
            page.evaluate("window.jupyterapp.restored.then(() => window.jupyterapp.shell.collapseLeft())")
            expect(page.locator("#jupyterlab-splash")).to_have_count(0, timeout=30_000)
        notebook = Notebook(page, folder)
        notebook.run(prelude)
        try:
            yield notebook
        finally:
            page.close()


class Notebook:
    def __init__(self, page, folder):
        self.page, self.folder = page, folder
        self.errors = []
        page.on("pageerror", lambda error: self.errors.append(error.stack or error.message))

    def start_cell(self, code):
        """Run code in the notebook's one cell, replacing its output, and do not wait for it."""
        self.page.evaluate(
            f"""code => {{
                const notebook = {_PANEL}.content;
                notebook.activeCellIndex = 0;
                notebook.activeCell.model.sharedModel.setSource(code);
                window.cellRun = window.jupyterapp.commands.execute("notebook:run-cell");
            }}""",
            code,
        )

    def cell(self, code):
        self.start_cell(code)
        self.page.evaluate("window.cellRun")
        failures = self.page.locator(".jp-OutputArea [data-mime-type='application/vnd.jupyter.stderr']")
        assert failures.all_inner_texts() == []

    def show(self, expression):
        """Display a widget, which the kernel then knows as `w`."""
        self.page.mouse.move(0, 0)
        self.cell(f"w = {expression}\nw")
        return self.widget()

    def widget(self, index=0):
        return Widget(self.page.locator(".psc").nth(index)).settled()

    def run(self, code):
        """Run code in the kernel with no cell, after every message sent so far. Returns what it prints."""
        printed, failure = self.page.evaluate(
            f"""async code => {{
                const future = {_PANEL}.sessionContext.session.kernel.requestExecute({{ code }});
                let printed = "";
                future.onIOPub = (message) => {{ printed += message.content.text ?? ""; }};
                const {{ content }} = await future.done;
                return [printed, content.status === "ok" ? null : `${{content.ename}}: ${{content.evalue}}`];
            }}""",
            code,
        )
        assert failure is None, failure
        return printed

    def value(self, expression):
        return json.loads(self.run(f"import json; print(json.dumps({expression}, default=str))"))

    def expect_value(self, expression, wanted):
        """The host holds back a widget's changes while one is in flight, so ask until they have come."""
        for _ in range(200):
            found = self.value(expression)
            if found == wanted:
                return
        assert found == wanted

    @contextmanager
    def busy(self):
        """Keep the kernel running a cell for as long as the block lasts."""
        flag = self.folder / secrets.token_hex()
        code = f"import os, time\nwhile not os.path.exists({str(flag)!r}): time.sleep(0.02)"
        self.page.evaluate(
            f"code => void {_PANEL}.sessionContext.session.kernel.requestExecute({{ code }})", code
        )
        try:
            yield
        finally:
            flag.touch()

    def interrupt(self):
        self.page.evaluate(f"{_PANEL}.sessionContext.session.kernel.interrupt()")

    def theme(self, name):
        """ "Light" or "Dark"."""
        change = "theme => window.jupyterapp.commands.execute('apputils:change-theme', { theme })"
        self.page.evaluate(change, f"JupyterLab {name}")
        expect(self.page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {name}")
        expect(self.page.locator("#jupyterlab-splash")).to_have_count(0, timeout=30_000)
