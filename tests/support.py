"""Small helpers that many tests share."""

import os
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("PARSETS_DATA", ROOT.parent / "shared" / "data"))
TITANIC_PRIORITIES = {"Class": 3, "Age": 1, "Sex": 1, "Survived": 2}


def data_path(name):
    if not (DATA / name).exists():
        stop = pytest.fail if os.environ.get("PARSETS_REQUIRE_DATA") else pytest.skip
        stop(f"{name} is not in {DATA}; set PARSETS_DATA to a folder that holds it")
    return DATA / name


def real_table(name):
    return pd.read_csv(data_path(f"{name}.csv"), keep_default_na=False, na_values=[""])


def letters(text):
    """ "ab- acq" is two rows of three columns, c0 to c2; a hyphen is a gap."""
    rows = [[None if letter == "-" else letter for letter in word] for word in text.split()]
    return pd.DataFrame(rows).add_prefix("c")


def groups(labels):
    """The partition as sets of row positions, whatever the clusters are numbered."""
    found = {}
    for position, label in enumerate(labels):
        found.setdefault(label, set()).add(position)
    return sorted(found.values(), key=min)
