"""From running a cell to seeing a picture in JupyterLab, beside plotly's parallel categories."""

import statistics
import tempfile
import time
from pathlib import Path

from benchmarks._harness import print_table
from parsets_cluster.widget.export._bundle import bundle_text
from tests.browser.hosts import chromium
from tests.browser.lab import open_notebook

SETUP = """
import plotly.express as px
from tests.wire import payload_bytes
df = datasets.planted(100_000).drop(columns="planted")
"""
OURS = "w = ParSetsCluster({}); w", ".psc-ribbon"
PLOTLY = "figure = px.parallel_categories({}); figure", ".parcats path.path"
PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def to_picture(notebook, cell, table):
    code, drawn = cell
    notebook.cell("pass")
    start = time.perf_counter()
    notebook.start_cell(code.format(table))
    notebook.page.wait_for_function("drawn => document.querySelector(drawn)", arg=drawn, timeout=600_000)
    notebook.page.evaluate(PAINTED)
    return time.perf_counter() - start


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        open_notebook(browser, Path(folder)) as lab,
    ):
        lab.run(SETUP)
        times = []
        for cell in (OURS, PLOTLY):
            # A small table first, so that neither is charged for loading its code.
            to_picture(lab, cell, "df.head(50)")
            times.append(statistics.median(to_picture(lab, cell, "df") for _ in range(3)))
        sent = [
            lab.value("payload_bytes(w) + len(w._repr_mimebundle_()[0]['image/svg+xml'])") / 1e6,
            lab.value("len(figure.to_json())") / 1e6,
        ]
    print_table(
        ["100,000 rows by 10", "parsets-cluster", "plotly", "ratio"],
        [["First picture, s", *times, times[1] / times[0]], ["Data sent, MB", *sent, sent[1] / sent[0]]],
    )
    bundle = sum(len(bundle_text(name).encode()) for name in ("widget.js", "widget.css"))
    print(f"\nBundle: {bundle / 1000:.0f} kB")


if __name__ == "__main__":
    main()
