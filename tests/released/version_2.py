"""Record files of format version 2, for later releases to open. A file that exists is never replaced.

.venv/bin/python -m tests.released.version_2
"""

import json
from pathlib import Path

from parsets_cluster import ParSetsCluster

from .cases import CASES

FOLDER = Path(__file__).parent / "files_of_version_2"
#: Between them, these hold every kind of model, and hand edits, kept clusterings and untidy columns.
NAMES = (
    "edits_survey",
    "auto_skipped",
    "auto_dates",
    "kept",
    "kprototypes",
    "parallelogram",
    "ecclat_long",
    "hierarchical_eskin",
    "given_text",
)


def seen(w, case):
    return {
        "labels": w.labels.tolist(),
        "names": w.result.profile()["name"].tolist(),
        "axes": w.axes,
        "selected": sorted(w.selected.index.tolist()),
        "predicted": w.result.predict(case.new_rows()).tolist(),
    }


def main():
    FOLDER.mkdir(exist_ok=True)
    for name in NAMES:
        if not (FOLDER / f"{name}.expected.json").exists():
            case = CASES[name]
            w = ParSetsCluster(case.data(), **case.keywords)
            case.then(w)
            w.save(FOLDER / f"{name}.state.json")
            w.result.save(FOLDER / f"{name}.model.json")
            (FOLDER / f"{name}.expected.json").write_text(json.dumps(seen(w, case)) + "\n")


if __name__ == "__main__":
    main()
