"""Every example that a reader may copy runs."""

import re

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter

import parsets_cluster
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {page.name: re.findall(r"^```python\n(.*?)^```", page.read_text(), re.S | re.M) for page in PAGES}
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.filterwarnings("ignore::parsets_cluster.ReadNotice")
@pytest.mark.parametrize("page", [name for name, blocks in EXAMPLES.items() if blocks])
def test_the_examples_of_a_page_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in EXAMPLES[page]:
        exec(compile(block, page, "exec"), names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_reference_names_every_public_name_and_keyword():
    reference = (ROOT / "docs" / "api.md").read_text()
    widget = [
        name for name in vars(parsets_cluster.ParSetsCluster) if name[0] != "_" and name != "setup_instance"
    ]
    result = [name for name in vars(parsets_cluster.Clustering) if name[0] != "_"]
    assert [
        name for name in [*parsets_cluster.__all__, *widget, *result] if f"`{name}" not in reference
    ] == []


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_lesson_runs_from_top_to_bottom(path, tmp_path):
    notebook = nbformat.read(path, 4)
    assert "widgets" not in notebook.metadata and not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, timeout=180, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert any("image/svg+xml" in output.get("data", ()) for output in outputs)
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


def test_nbconvert_shows_the_still_picture(tmp_path):
    notebook = nbformat.read(ROOT / "notebooks" / "quickstart.ipynb", 4)
    NotebookClient(notebook, store_widget_state=False, resources={"metadata": {"path": tmp_path}}).execute()
    page, _ = HTMLExporter(template_name="basic").from_notebook_node(notebook)
    assert "data:image/svg+xml" in page or "<title>Parallel sets of 2,201 rows</title>" in page
