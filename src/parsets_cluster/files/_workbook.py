"""The rows of one sheet of a workbook, as the records that a text file would give."""

import datetime
import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Any

from ..utilities._messages import listing, not_among, quoted
from ._blocks import Record
from ._options import Options, from_extra

#: What the XML of an xlsx sheet may hold that its cells' values do not show.
_LOSSES = {
    re.compile(rb"</f>(<v ?/>|<v></v>)?</c>"): (
        "Some formulas in the workbook have no saved result, and read as gaps. Open it in a spreadsheet "
        "program and save it again."
    ),
    re.compile(rb' t="e"'): "Read the workbook's errors, such as #N/A and #DIV/0!, as missing.",
    re.compile(rb"<v>-?[0-9]{17,}</v>"): (
        "Some numbers in the workbook have more digits than a spreadsheet keeps, and were rounded. "
        "Store them as text."
    ),
}
_MOST_EMPTY_COLUMNS = 100
_DAMAGED = "it is not a whole xlsx, xls or ods workbook. Unpack it, or save it again as xlsx."


def workbook_records(raw: bytes, options: Options, notices: list[str]) -> Iterator[Record]:
    """Read an xlsx, xlsm, xlsb, xls or ods workbook."""
    calamine = from_extra("python_calamine", "Reading a workbook")
    try:
        with calamine.CalamineWorkbook.from_filelike(io.BytesIO(raw)) as book:
            rows = dict(_filled_rows(_sheet(book, calamine, options.sheet, notices)))
        notices += _losses(raw)
    except calamine.PasswordError as error:
        raise ValueError("it is password-protected. Save a copy without the password.") from error
    except (calamine.CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError) as error:
        if "limit exceeded" in str(error):
            raise ValueError(
                "a sheet has a filled cell very far from the others. Clear that cell (Ctrl+End finds it), "
                "or name another sheet with sheet= in read_table."
            ) from error
        raise ValueError(_DAMAGED) from error
    except BaseException as error:
        # A panic in the Rust library is no Exception, and its class cannot be imported.
        if type(error).__name__ != "PanicException":
            raise
        raise ValueError(_DAMAGED) from error
    places = _kept_columns(sorted({place for row in rows.values() for place in row}))
    empty = [""] * len(places)
    for line in range((options.skip_lines or 0) + 1, max(rows, default=0) + 1):
        yield line, [rows[line].get(place, "") for place in places] if line in rows else empty


def _filled_rows(sheet: Any) -> Iterator[tuple[int, dict[int, str]]]:
    """The number of each row that is not empty, and its texts by the position of their column."""
    if sheet.start is None:
        return
    for line, row in enumerate(sheet.iter_rows(), 1):
        if row.count("") < len(row):
            yield line, {place: _text(cell) for place, cell in enumerate(row) if cell != ""}


def _kept_columns(used: list[int]) -> list[int]:
    """A table need not start in column A, and a stray cell far to its right adds only its own column."""
    spans = (range(a + 1 if b - a <= _MOST_EMPTY_COLUMNS else b, b + 1) for a, b in pairwise(used))
    return [*used[:1], *(place for span in spans for place in span)]


def _sheet(book: Any, calamine: Any, wanted: str | int | None, notices: list[str]) -> Any:
    listed = [one for one in book.sheets_metadata if one.typ == calamine.SheetTypeEnum.WorkSheet]
    titles = [one.name for one in listed]
    if isinstance(wanted, int) and wanted < len(titles):
        wanted = titles[wanted]
    if wanted in titles:
        return book.get_sheet_by_name(wanted)
    if wanted is not None:
        raise ValueError(not_among("sheet", wanted, titles))
    if not titles:
        raise ValueError("it has no sheet of cells. Check that the export finished.")
    visible = {one.name for one in listed if one.visible == calamine.SheetVisibleEnum.Visible}
    sheets = list(map(book.get_sheet_by_name, titles))
    used = [sheet for sheet in sheets if any(_filled_rows(sheet))]
    chosen = max(used or sheets, key=lambda sheet: (sheet.name in visible, _holds_table(sheet)))
    if others := [quoted(sheet.name) for sheet in used if sheet is not chosen]:
        notices.append(
            f"Read sheet {quoted(chosen.name)}, not {listing(others, 3)}; sheet= in read_table changes that."
        )
    return chosen


def _holds_table(sheet: Any) -> bool:
    """A cover sheet has a line or two of text, and nothing side by side."""
    wide = (row for _, row in _filled_rows(sheet) if len(row) > 1)
    return len(list(islice(wide, 2))) == 2


def _losses(raw: bytes) -> list[str]:
    if not raw.startswith(b"PK"):
        return []
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        names = [name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
        parts = map(archive.read, names)
        found = [text for part in parts for sign, text in _LOSSES.items() if sign.search(part)]
    return list(dict.fromkeys(found))


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        text = str(int(cell)) if cell.is_integer() and abs(cell) < 2**63 else repr(cell)
        # With three decimals, a true number could be taken for one with a thousands point.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", cell.replace("\r\n", "\n").replace("\r", "\n").replace("\0", ""))
    # One column may hold days beside times of day, and must read alike throughout.
    return f"{cell} 00:00:00" if type(cell) is datetime.date else str(cell)
