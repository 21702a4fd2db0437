"""Record what version 0.1.0 saves, and what it then shows. A file that exists is never replaced.

    git worktree add ../release ba4cca2
    PYTHONPATH=../release/src .venv/bin/python -m tests.released.record
    PYTHONPATH=../release/src .venv-lowest/bin/python -m tests.released.record

A pickle holds pandas objects, so each major version of pandas gets its own.
"""

import gzip
import importlib.util
import json
import pickle
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

from parsets_cluster import ParSetsCluster
from parsets_cluster.engines import _limits
from parsets_cluster.widget.export._state import VERSION

from . import made_up, observed, tables
from .cases import CASES, SAMPLED

HERE = Path(__file__).parent
PICKLES = HERE / "pickles" / f"pandas{pd.__version__.split('.')[0]}"


def write(path, seen):
    lines = (f"{json.dumps(key)}:{json.dumps(one, separators=(',', ':'))}" for key, one in seen.items())
    path.parent.mkdir(exist_ok=True)
    if not path.exists():
        path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def record(name, case, with_state):
    state, pickled = HERE / "states" / f"{name}.json", PICKLES / f"{name}.pickle.gz"
    if pickled.exists() or (case.form == "duckdb" and not importlib.util.find_spec("duckdb")):
        return
    w = ParSetsCluster(case.data(), **case.keywords)
    case.then(w)
    if with_state and not state.exists():
        w.save(state)
        again = ParSetsCluster(case.data(), state=state)
        write(HERE / "expected" / f"{name}.state.json", observed.of_widget(again, case))
    # Once looked at, a result also holds what it has worked out, and users pickle both kinds.
    if len(name) % 2:
        observed.of_result(w.result, case)
    pickled.write_bytes(gzip.compress(pickle.dumps(w.result), mtime=0))
    write(HERE / "expected" / f"{name}.pickle.json", observed.of_result(w.result, case))
    print(name, w.result)


def main():
    assert VERSION == 1, "Put the release on PYTHONPATH."
    for make in made_up.TABLES:
        if not (tables.FOLDER / f"{make.__name__}.json").exists():
            tables.store(make.__name__, make(np.random.default_rng(0)))
    for folder in (PICKLES, HERE / "states"):
        folder.mkdir(parents=True, exist_ok=True)
    write(HERE / "expected" / "names.json", observed.of_package())
    for name, case in CASES.items():
        record(name, case, with_state=True)
    with patch.multiple(_limits, MOST_GROUPS=120, SAMPLE_ROWS=100):
        for name, case in SAMPLED.items():
            record(name, case, with_state=False)


if __name__ == "__main__":
    main()
