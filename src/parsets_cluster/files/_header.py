"""Finding where the table starts, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..utilities._messages import counted, listing, quoted
from ._cells import NO_NUMBER
from ._dates import looks_like_date
from ._delimited import Record
from ._options import Options

_NUMBER = re.compile(r"[-+−(]?[$€£¥]?[.,]?\d[\d.,'\s]*([eE][-+]?\d+)?[-)%]?")
_YEAR = re.compile(r"(19|20)\d\d")
_BRACKETED = re.compile(r"[(\[].*[)\]]")
_UNIT_SIGNS = frozenset({"$", "€", "£", "%", "°C", "USD", "EUR", "kg", "g", "km", "m", "cm", "mm", "years"})
#: What SurveyMonkey writes under a question that has one column.
_FILLERS = frozenset({"Response", "Open-Ended Response"})
_MOST_TITLE_ROWS = 30
Row = list[str]


@dataclass(frozen=True)
class Header:
    #: One for each cell of a row; empty where the file gives none.
    names: list[str]
    #: The header as the file has it, to know it again further down.
    rows: list[Row]
    title: str
    #: How many of the leading records are not data.
    length: int


def filled(cells: Sequence[str]) -> list[str]:
    return [text for cell in cells if (text := cell.strip())]


def extent(cells: Sequence[str]) -> int:
    """The number of cells, less the empty ones at the end."""
    return next((len(cells) - i for i, cell in enumerate(reversed(cells)) if cell.strip()), 0)


def find_header(sample: list[Record], options: Options, notices: list[str]) -> Header:
    """`sample` holds the first records, at least one of which is not empty."""
    places = [place for place, (_, cells) in enumerate(sample) if filled(cells)]
    rows = [[cell.strip() for cell in sample[place][1]] for place in places]
    start = 0 if options.skip_lines is not None else _title_rows(rows, places)
    title = " ".join(filled(rows[0])) if start else ""
    first_line = sample[places[start]][0]
    if start:
        notices.append(
            f"Skipped {counted(first_line - 1, 'line')} above the table ({quoted(title)}); "
            "skip_lines= changes that."
        )
    rows, places = rows[start:], places[start:]
    count = _header_rows(rows) if options.header_rows is None else min(options.header_rows, len(rows))
    if options.header_rows is None and count != 1:
        notices.append(
            f"Took {counted(count, 'row')} from line {first_line} as the header; header_rows= changes that."
            if count
            else f"Line {first_line} looks like data, so the table has no header; header_rows=1 makes it "
            "one, and names= names the columns."
        )
    head, body = rows[:count], rows[count:]
    width = _usual_width(body or head)
    if count == 1 and _lacks_row_names(head[0], body):
        notices.append(f"Line {first_line} is one name short, so the first column is called 'rownames'.")
        head = [["rownames", *head[0]]]
    if head:
        width = max(max(map(extent, head)), min(width, max(map(len, head))))
    names = _joined([(row + [""] * width)[:width] for row in head]) if head else [""] * width
    return Header(names, head, title, places[count - 1] + 1 if count else places[0])


def _usual_width(rows: list[Row]) -> int:
    return max(Counter(map(len, rows)).items(), key=lambda pair: pair[::-1])[0]


def _title_rows(rows: list[Row], places: list[int]) -> int:
    """Titles, notes and "key, value" lines reach across less of the page than the table below them."""
    width = sorted(map(extent, rows))[len(rows) * 3 // 4]
    start = 0
    for place, row in enumerate(rows[: min(_MOST_TITLE_ROWS, len(rows) - 1)]):
        is_set_apart = places[place + 1] > places[place] + 1
        is_lone = len(filled(row)) == 1 and width > 1 and (width > 2 or bool(row[0]))
        is_comment = row[0].startswith("# ") and extent(row) != width
        is_narrow = extent(row) <= width / 2 or (is_set_apart and len(filled(row)) <= min(2, width - 1))
        if not (is_lone or is_comment or is_narrow):
            break
        start = place + 1
    return start


def _lacks_row_names(names: Row, body: list[Row]) -> bool:
    """R writes no name above its row names."""
    if not body or not all(names) or any(len(row) != len(names) + 1 for row in body):
        return False
    return any(row[-1] for row in body) and len({row[0] for row in body}) == len(body)


def _header_rows(rows: list[Row]) -> int:
    if len(rows) < 2:
        return 1
    if len(rows) > 2 and rows[2][0].startswith('{"ImportId"'):
        # Qualtrics: codes, questions, and a row for its own importer.
        return 3
    others = [row for row in rows[1:] if row != rows[0] or len(row) == 1]
    if _is_data(rows[0], _columns(others, len(rows[0]))):
        return 0
    return 2 if rows[2:] and _is_second_header(rows[0], rows[1], _columns(rows[2:], len(rows[1]))) else 1


def _columns(rows: list[Row], width: int) -> list[set[str]]:
    cells = [{row[i] for row in rows if i < len(row)} for i in range(width)]
    return [{cell for cell in column if not NO_NUMBER.fullmatch(cell)} for column in cells]


def _is_quantity(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell)) or looks_like_date(cell)


def _holds_quantities(column: set[str]) -> bool:
    return sum(map(_is_quantity, column)) > 0.7 * len(column)


def _words_above_quantities(row: Row, columns: list[set[str]]) -> list[str]:
    return [
        cell
        for cell, column in zip(row, columns, strict=True)
        if _holds_quantities(column)
        and not (_is_quantity(cell) or NO_NUMBER.fullmatch(cell) or cell in column)
    ]


def _is_data(row: Row, columns: list[set[str]]) -> bool:
    if _words_above_quantities(row, columns):
        return False
    cells = filled(row)
    if len(cells) > 2 and cells in ([str(i + first) for i in range(len(cells))] for first in (0, 1)):
        return False
    alike = 0
    for cell, column in zip(row, columns, strict=True):
        is_like = _is_quantity(cell) and _holds_quantities(column)
        # Years and dates head the columns of many a wide table.
        if is_like and _YEAR.search(cell) and not any(map(_YEAR.search, column)):
            is_like = not (_YEAR.fullmatch(cell) or looks_like_date(cell)) or _is_among(cell, column)
            if not is_like:
                return False
        alike += is_like or cell in column
    return alike >= max(len(cells) / 2, 1)


def _is_among(cell: str, column: set[str]) -> bool:
    """Whether a number that could be a year is just one of the column's numbers of about that size."""
    sizes = sorted(int(text) for text in column if text.isdecimal())
    return cell.isdecimal() and any(low <= int(cell) <= high < 3 * low for low, high in pairwise(sizes))


def _is_second_header(above: Row, row: Row, columns: list[set[str]]) -> bool:
    pairs = list(zip(row, columns, strict=True))
    if any(cell in _FILLERS and cell not in column for cell, column in pairs):
        return True
    if any(_is_quantity(cell) and _holds_quantities(column) for cell, column in pairs):
        return False
    if any(cell in column for cell, column in pairs):
        return False
    words = _words_above_quantities(row, columns)
    if len(words) > 1 or any(map(_is_unit, words)):
        return True
    # Below a row of group names, which leaves most cells empty, comes a name for every column.
    return len(filled(above)) <= len(row) / 2 and len(set(filled(row))) == len(row) > 2


def _is_unit(cell: str) -> bool:
    return cell in _UNIT_SIGNS or _BRACKETED.fullmatch(cell) is not None


def _joined(rows: list[Row]) -> list[str]:
    names = rows[0]
    for row in rows[1:]:
        if row[0].startswith('{"ImportId"'):
            continue
        above, group, names = names, "", []
        for upper, lower in zip(above, row, strict=True):
            group = upper or group
            if lower in _FILLERS or lower.casefold() in ("", "-", upper.casefold()):
                names.append(upper)
            elif upper and _is_unit(lower):
                names.append(f"{upper} ({lower.strip('([])')})")
            else:
                names.append(f"{group}: {lower}" if group else lower)
    return [" ".join(name.split()) for name in names]


def distinct_names(names: Sequence[str], notices: list[str]) -> list[str]:
    taken, renamed = set(names), []
    result: dict[str, None] = {}
    for position, given in enumerate(names):
        stem = name = given or f"column {position + 1}"
        number = 1
        while name in result or (name != given and name in taken):
            number += 1
            name = f"{stem} ({number})"
        if given and name != given:
            renamed.append(quoted(name))
        result[name] = None
    if renamed:
        notices.append(f"Numbered the repeated column names: {listing(renamed, 3)}; names= changes that.")
    return list(result)
