"""The rows of one sheet of an xlsx workbook, as the records that a text file would give."""

import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any
from xml.etree.ElementTree import ParseError

from ..utilities._messages import listing, not_among, quoted
from ._delimited import Record
from ._options import Options, from_extra

_UNCOMPUTED = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")


def workbook_records(raw: bytes, options: Options, notices: list[str]) -> Iterator[Record]:
    openpyxl = from_extra("openpyxl", "Reading an xlsx file")
    try:
        with warnings.catch_warnings():
            # It warns of styles and drawings that it would not save again.
            warnings.filterwarnings("ignore", module="openpyxl")
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            sheet = _sheet(book.worksheets, options.sheet, notices)
            rows = [[_text(cell) for cell in row] for row in _rows(sheet)]
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            parts = [name for name in archive.namelist() if name.startswith("xl/worksheets/sheet")]
            if any(_UNCOMPUTED.search(archive.read(name)) for name in parts):
                notices.append(
                    "Some formulas in the workbook have no saved result, and read as gaps. Open it in a "
                    "spreadsheet program and save it again."
                )
    except (zipfile.BadZipFile, KeyError, OSError, ParseError) as error:
        raise ValueError("it is not a whole xlsx workbook. Unpack it, or save it again as xlsx.") from error
    width = max(map(len, rows), default=0)
    # A table need not start in column A.
    margin = next((i for i in range(width) if any(len(row) > i and row[i] for row in rows)), 0)
    for line, row in enumerate(rows, 1):
        if line > (options.skip_lines or 0):
            yield line, (row + [""] * (width - len(row)))[margin:]


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    # Many programs write a wrong size, which would cut rows off.
    sheet.reset_dimensions()
    yield from sheet.iter_rows(values_only=True)


def _sheet(sheets: list[Any], wanted: str | int | None, notices: list[str]) -> Any:
    titles = [sheet.title for sheet in sheets]
    if wanted in titles:
        return sheets[titles.index(wanted)]
    if isinstance(wanted, int) and wanted < len(sheets):
        return sheets[wanted]
    if wanted is not None:
        raise ValueError(not_among("sheet", wanted, titles))
    used = [sheet for sheet in sheets if any(cell is not None for row in _rows(sheet) for cell in row)]
    chosen = max(used or sheets, key=lambda sheet: (sheet.sheet_state == "visible", _holds_table(sheet)))
    if others := [quoted(sheet.title) for sheet in used if sheet is not chosen]:
        notices.append(f"Read sheet {quoted(chosen.title)}, not {listing(others, 3)}; sheet= changes that.")
    return chosen


def _holds_table(sheet: Any) -> bool:
    """A cover sheet has a line or two of text, and nothing side by side."""
    wide = (row for row in _rows(sheet) if sum(cell is not None for cell in row) > 1)
    return len(list(islice(wide, 2))) == 2


def _text(cell: Any) -> str:
    if isinstance(cell, float) and "." in (text := repr(cell)):
        # With three decimals, a true number could be taken for one with a thousands point.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return "" if cell is None else unicodedata.normalize("NFC", str(cell))
