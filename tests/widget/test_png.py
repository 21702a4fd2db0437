"""A PNG is drawn with the fonts of the machine, and must say so when they lack its letters."""

import os
import subprocess
import sys
import warnings

import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster
from tests.support import ROOT

#: Cypro-Minoan, a script that no common font has.
UNDRAWN = "\U00012f90"


def save(tmp_path, label):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ParSetsCluster(pd.DataFrame({"a": [label, "y"] * 9, "b": ["p", "q"] * 9})).save(tmp_path / "a.png")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    return [warning for warning in caught if "font" in str(warning.message)]


def test_only_letters_without_a_font_are_warned_of(tmp_path):
    if save(tmp_path, "x"):
        pytest.skip("this machine has no fonts")
    assert save(tmp_path, "Zürich – 5 €") == []
    (warning,) = save(tmp_path, f"é{UNDRAWN}")
    assert f"such as {UNDRAWN!r}." in str(warning.message)
    assert warning.filename == __file__


@pytest.mark.skipif(sys.platform != "linux", reason="fontconfig hides the fonts")
def test_a_machine_with_no_fonts_is_told_so(tmp_path):
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><dir>{tmp_path}</dir></fontconfig>")
    code = "from parsets_cluster import *; ParSetsCluster({'a': list('xy') * 9}).save('a.png')"
    settings = os.environ | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf"), "PYTHONPATH": str(ROOT / "src")}
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=settings, capture_output=True, text=True
    )
    assert "no installed font" in done.stderr
