"""The method in docs/contributing.md, added to a copy of the package just as that page says."""

import os
import re
import shutil
import subprocess
import sys

from tests.support import ROOT

_USE = """
import polars as pl
from parsets_cluster import ParSetsCluster, cluster, datasets

df = datasets.titanic()
w = ParSetsCluster(df, method="commonest", top=2)
w.top = 4
counts = df.value_counts()
assert [tuple(row) for row in w.result.centers.to_numpy()] == counts.index[:4].tolist()
assert "commonest rows" in ParSetsCluster.top.__doc__
lazy = w.result.predict(pl.from_pandas(df.astype(str)).lazy())
assert lazy.collect()["cluster"].to_list() == w.labels.tolist()
"""


def test_a_method_is_one_file_and_one_line(tmp_path):
    guide = (ROOT / "docs" / "contributing.md").read_text().split("## Adding a method")[1].split("\n## ")[0]
    source, line = re.findall(r"^```py\n(.*?)^```", guide, re.S | re.M)
    shutil.copytree(ROOT / "src", tmp_path / "src")
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    methods = tmp_path / "src" / "parsets_cluster" / "methods"
    (methods / "_commonest.py").write_text(source)
    registry = (methods / "__init__.py").read_text()
    imported, entry = line.splitlines()[0], line.splitlines()[-2]
    registry = registry.replace("\nfrom ._", f"\n{imported}\nfrom ._", 1).replace("\n}", f"\n{entry}\n}}")
    (methods / "__init__.py").write_text(registry)

    def run(*arguments, cwd=tmp_path):
        settings = os.environ | {"PYTHONPATH": str(tmp_path / "src")}
        done = subprocess.run(
            [sys.executable, *arguments], cwd=cwd, env=settings, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run("-c", _USE)
    only = ("-k", "commonest", "-o", f"pythonpath={tmp_path / 'src'} .", "-p", "no:cacheprovider")
    assert " passed" in run("-m", "pytest", "tests/methods/test_invariants.py", *only, cwd=ROOT)
    run("-m", "scripts.keywords")
    assert "    top: int | None\n" in (methods.parent / "fitting" / "_keywords.py").read_text()
