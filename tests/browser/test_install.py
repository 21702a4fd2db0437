"""What users install, outside the checkout and without Node."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.lab import open_notebook
from tests.support import ROOT


def wheel(folder):
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True, capture_output=True)
    return str(next(folder.glob("*.whl")))


def git_url(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_works(browser, tmp_path, source):
    home = tmp_path / "venv"
    venv.create(home, symlinks=True)
    python = str(home / "bin" / "python")
    # The dependencies are borrowed from this environment. A path added this way runs none of its .pth
    # files, so the editable install stays out of sight.
    (next(home.glob("lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    (home / "share").symlink_to(Path(sys.prefix) / "share")
    (home / "etc").symlink_to(Path(sys.prefix) / "etc")
    (home / "bin" / "git").symlink_to(shutil.which("git"))
    without_node = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    without_node["PATH"] = str(home / "bin")
    install = [python, "-m", "pip", "install", "--no-deps", "--ignore-installed", source(tmp_path)]
    subprocess.run(install, check=True, env=without_node, cwd=tmp_path)

    with open_notebook(browser, tmp_path, python=python, prelude="import parsets_cluster as psc") as notebook:
        package = Path(notebook.value("psc.__file__")).parent
        assert package.is_relative_to(home)
        assert (package / "py.typed").exists()
        assert "d3-selection" in (package / "static" / "NOTICES.txt").read_text()
        w = notebook.show("psc.ParSetsCluster(psc.datasets.titanic())")
        w.click(w.bar("Sex", "Female"))
        expect(w.readout).to_have_text("470 of 2,201 rows")
        notebook.expect_value("len(w.selected)", 470)
