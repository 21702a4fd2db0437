"""The TypeScript half of "Adding a view" in docs/contributing.md, and what the generated types catch."""

import re
import shutil
import subprocess

import pytest

from scripts import scene_types
from tests.scenes.test_adding_a_view import GUIDE, sizes  # noqa: F401
from tests.support import ROOT


def compiler_errors(folder):
    tsc = [ROOT / "js" / "node_modules" / ".bin" / "tsc", "--project", folder]
    return subprocess.run(tsc, capture_output=True, text=True, check=False).stdout


@pytest.mark.usefixtures("sizes")
def test_the_documented_drawing_compiles_and_a_misspelt_field_does_not(tmp_path):
    source = shutil.copytree(ROOT / "js" / "src", tmp_path / "src")
    shutil.copy(ROOT / "js" / "tsconfig.json", tmp_path)
    (tmp_path / "node_modules").symlink_to(ROOT / "js" / "node_modules")
    (source / "model" / "scenes.ts").write_text(scene_types.source(), "utf-8")
    assert "'sizes' is missing" in compiler_errors(tmp_path)

    drawing = re.search(r'title="js/src/views/sizes/draw.ts"\n(.*?)```', GUIDE.read_text("utf-8"), re.DOTALL)[
        1
    ]
    file, index = source / "views" / "sizes" / "draw.ts", source / "views" / "index.ts"
    file.parent.mkdir()
    file.write_text(drawing, "utf-8")
    listed = index.read_text("utf-8").replace("  profiles,\n", "  profiles,\n  sizes,\n")
    index.write_text(f'import {{ sizes }} from "./sizes/draw";\n{listed}', "utf-8")
    assert compiler_errors(tmp_path) == ""

    file.write_text(drawing.replace("counts", "cuonts"), "utf-8")
    assert "'cuonts' does not exist" in compiler_errors(tmp_path)
