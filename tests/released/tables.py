"""The tables that the released files were made on. They are stored, so no generator or package moves them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

FOLDER = Path(__file__).parent / "tables"


def stored(name):
    columns = json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))
    return pd.DataFrame({column["name"]: _series(column) for column in columns})


def store(name, frame):
    lines = [json.dumps(_described(c, frame[c]), ensure_ascii=False, separators=(",", ":")) for c in frame]
    FOLDER.mkdir(exist_ok=True)
    (FOLDER / f"{name}.json").write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")


def _described(name, series):
    codes, values = pd.factorize(series)
    is_plain = series.dtype.kind in "iufbO" and not isinstance(series.dtype, pd.PeriodDtype)
    values = values.tolist() if is_plain else list(map(str, values))
    column = {"name": name, "type": str(series.dtype), "values": values, "codes": codes.tolist()}
    if column["type"] == "category":
        column["order"] = series.cat.categories.tolist()
    return column


def _series(column):
    cells = np.array([*column["values"], None], dtype=object)[column["codes"]].tolist()
    if column["type"] == "category":
        return pd.Categorical(cells, column["order"], ordered=True)
    return pd.Series(cells, dtype=None if column["type"] in ("str", "object") else column["type"])
