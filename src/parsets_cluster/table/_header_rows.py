"""The second and third rows of a header, which `pandas.read_csv` takes for the first rows of data."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..files._cells import Row
from ..files._header import joined_header
from ..files._header_rows import header_rows, is_import_row
from ..utilities._messages import quoted
from ..utilities._notices import Notice
from ._column import column_at

#: What pandas and Polars call a column whose cell in the header is empty.
_UNNAMED = re.compile(r"Unnamed: \d+|_duplicated_\d+")
_SAMPLE_ROWS, _SAMPLE_COLUMNS = 100, 60
#: In fewer rows, one that is unlike the others is no evidence.
_LEAST_ROWS = 20


@dataclass(frozen=True, eq=False)
class Blanked:
    """A frame whose rows of header have become rows of gaps, so that every row keeps its place."""

    frame: pd.DataFrame
    notice: str


def blank_header_rows(frame: pd.DataFrame) -> Blanked | None:
    """Returns None unless the frame's first rows are the rest of a header."""
    count = _count_header_rows(frame)
    if not count:
        return None
    blanked = frame.copy(deep=False)
    for place in range(frame.shape[1]):
        blanked.isetitem(place, _blanked(column_at(frame, place), count).array)
    head = row_texts(frame.iloc[:count])
    titles = zip(frame.columns, *joined_header(head), strict=True)
    found = {name: wording or joined for name, joined, wording in titles if joined not in ("", name)}
    blanked.attrs = {**frame.attrs, "titles": found | dict(frame.attrs.get("titles") or {})}
    rows, them = ("row is", "it") if count == 1 else (f"{count} rows are", "them")
    example = quoted(max(head[1], key=len))
    notice = (
        f"The table's first {rows} part of its header ({example}), so no answers were read from {them}. "
        f"Drop {them}, or open the file with read_table(path), where header_rows= overrides the guess."
    )
    return Blanked(blanked, Notice(notice, "warning"))


def _count_header_rows(frame: pd.DataFrame) -> int:
    # `read_table` has judged the header of its own frames already, or been told.
    if len(frame) < 3 or "notices" in frame.attrs:
        return 0
    head = frame.iloc[:_SAMPLE_ROWS, :_SAMPLE_COLUMNS]
    first = head.iloc[0].dropna().tolist()
    if not first or not all(isinstance(cell, str) for cell in (*head.columns, *first)):
        return 0
    rows = row_texts(head)
    if len(head) < _LEAST_ROWS and not any(map(is_import_row, rows[1:3])):
        return 0
    return max(header_rows(rows) - 1, 0)


def row_texts(head: pd.DataFrame) -> list[Row]:
    """The names and the rows, as the file had them."""
    names = ["" if _UNNAMED.fullmatch(str(name)) else str(name).strip() for name in head.columns]
    cells = np.where(head.isna().to_numpy(bool), "", head.to_numpy(object))
    return [names, *([str(cell).strip() for cell in row] for row in cells)]


def _blanked(column: "pd.Series[Any]", count: int) -> "pd.Series[Any]":
    blanked = column.mask(np.arange(len(column)) < count)
    if isinstance(blanked.dtype, pd.CategoricalDtype):
        return blanked.cat.remove_unused_categories()
    # In a long file, pandas leaves the numbers near the header as text, and parses those further down.
    return blanked.map(str, na_action="ignore") if blanked.dtype == object else blanked
