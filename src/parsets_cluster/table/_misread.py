"""Signs that a DataFrame came from a file that was read with the wrong settings."""

import re
from collections.abc import Iterator

import pandas as pd

from ..files._header_rows import answers_repeat
from ..utilities._messages import quoted
from ._column import column_at
from ._header_rows import row_texts

_SEPARATORS = {";": "semicolons", "\t": "tabs", "|": "bars", ",": "commas"}
#: UTF-8 read as a Windows code page: a byte-order mark, an accented letter, or a curly quote.
_GARBLED = re.compile("ï»¿|ÿþ|Ã[\x80-\xbf]|â€")
_NUMBER = re.compile(r"\s*-?[0-9]+(\.[0-9]+){1,2}\s*")
_SAMPLE = 50
_CURE = "Open the file with read_table(path)."


def misread_notices(frame: pd.DataFrame) -> Iterator[str]:
    if not frame.size:
        return
    head = frame.iloc[:_SAMPLE, :_SAMPLE]
    names = [str(name) for name in head.columns]
    cells = [[str(cell) for cell in column_at(head, i).dropna().tolist()] for i in range(len(names))]
    if separator := _unsplit(head, names, cells):
        yield (
            f"The table looks misread: column {quoted(names[0])} is full of {_SEPARATORS[separator]}, "
            f"which probably separate its columns. {_CURE}"
        )
    elif len(names) > 2 and all(name.startswith("Unnamed: ") for name in names[1:]):
        yield f"The table looks misread: its columns have no names, as if a title was the header. {_CURE}"
    elif _names_are_data(head, names, cells):
        yield f"The table looks misread: its column names look like a row of data. {_CURE}"
    texts = (text for column in (names, *cells) for text in column)
    if garbled := next((text for text in texts if _GARBLED.search(text)), None):
        yield f"The table looks misread: {quoted(garbled)} suggests the wrong encoding. {_CURE}"


def _unsplit(head: pd.DataFrame, names: list[str], cells: list[list[str]]) -> str | None:
    """A separator that the name and most values hold. Decimal commas push part of a row into the index."""
    if len(names) > 1:
        return None
    rows = cells[0]
    if not isinstance(head.index, pd.RangeIndex):
        rows = [f"{label}{cell}" for label, cell in zip(head.index, rows, strict=False)]
    for separator in _SEPARATORS:
        count = names[0].count(separator)
        if count and sum(row.count(separator) >= count for row in rows) > 0.8 * len(rows):
            return separator
    return None


def _names_are_data(head: pd.DataFrame, names: list[str], cells: list[list[str]]) -> bool:
    if sum(_is_datum(name, column) for name, column in zip(names, cells, strict=True)) <= len(names) / 2:
        return False
    return not answers_repeat(names, row_texts(head)[1:])


def _is_datum(name: str, cells: list[str]) -> bool:
    """Whole numbers and single letters make ordinary names, so they are no evidence."""
    return name in cells and len(name) > 1 and (bool(_NUMBER.fullmatch(name)) or not name.isdigit())
