"""How many of a table's first rows are its header, judged by the cells below them."""

import re
from itertools import pairwise

from ._cells import NO_NUMBER, Row, filled
from ._dates import looks_like_date

#: What SurveyMonkey writes under a question that has one column.
FILLERS = frozenset({"Response", "Open-Ended Response"})
_NUMBER = re.compile(r"[-+−(]?[$€£¥]?[.,]?\d[\d.,'\s]*([eE][-+]?\d+)?[-)%]?")
_YEAR = re.compile(r"(19|20)\d\d")
_BRACKETED = re.compile(r"[(\[].*[)\]]")
_UNIT_SIGNS = frozenset({"$", "€", "£", "%", "°C", "USD", "EUR", "kg", "g", "km", "m", "cm", "mm", "years"})
_IMPORT_ID = re.compile(r"""\{["']ImportId["']""")
_NEGATION = re.compile(r"(no[nt]?|un|without|pas|sans|sin|sem|keine?|nicht|ohne)[ ._-]?", re.IGNORECASE)
#: A question with fixed answers has this many rows, at least, for each of them.
_ROWS_PER_ANSWER = 4
_LEAST_QUESTIONS = 3


def header_rows(rows: list[Row]) -> int:
    """From 0 to 3. `rows` are the first rows of the table, none of them empty."""
    if len(rows) < 2:
        return 1
    for place in (1, 2):
        if rows[place:] and is_import_row(rows[place]):
            return place + 1
    if _is_data(rows[0], _others(rows)):
        return 0
    return 2 if rows[2:] and _is_second_header(rows[0], rows[1], rows[2:]) else 1


def is_import_row(row: Row) -> bool:
    """Below its codes and its questions, Qualtrics writes a row for its own importer."""
    return any(map(_IMPORT_ID.match, row[:2]))


def is_unit(cell: str) -> bool:
    return cell in _UNIT_SIGNS or _BRACKETED.fullmatch(cell) is not None


def could_be_a_row(rows: list[Row]) -> bool:
    """Whether every cell of the first row is also an answer in its column, in rows that differ from it."""
    columns = _columns(_others(rows), len(rows[0]))
    return all(cell in column for cell, column in zip(rows[0], columns, strict=True) if cell)


def answers_repeat(names: Row, body: list[Row]) -> bool:
    """Whether the columns are coded by their own names: "milk" holds "milk", and "no milk" or nothing."""
    pairs = list(zip(names, _columns(body, len(names)), strict=True))
    repeated = [(place, name, column) for place, (name, column) in enumerate(pairs) if name in column]
    own = 0
    for place, name, column in repeated:
        denied = {text[found.end() :] for text in column if (found := _NEGATION.match(text))}
        is_denial = (found := _NEGATION.match(name)) and name[found.end() :] in column
        if is_denial or _is_quantity(name):
            return False
        is_tick_box = column == {name} and any(not "".join(row[place : place + 1]) for row in body)
        own += (name in denied or is_tick_box) and sum(name in other for _, other in pairs) == 1
    return own >= max(len(repeated) / 2, 1) and len(set(filled(names))) == len(filled(names))


def lists_options(above: Row, row: Row, body: list[Row]) -> bool:
    """Whether `row` names the options of the questions above it, as in a SurveyMonkey export."""
    columns = _columns(body, len(row))
    if any(cell in FILLERS and cell not in column for cell, column in zip(row, columns, strict=True)):
        return True
    # A question stands over its first option only, and an option is no answer unless it is a tick box.
    unnamed = [cell for upper, cell in zip(above, row, strict=False) if not upper]
    is_answer = any(cell in column and len(column) > 1 for cell, column in zip(row, columns, strict=True))
    lacks_respondent = bool(above[0] and not row[0]) and all(cells[0] for cells in body)
    return len(unnamed) > 1 and all(unnamed) and lacks_respondent and not is_answer


def _others(rows: list[Row]) -> list[Row]:
    """The rows below the first, less those that repeat it."""
    return [row for row in rows[1:] if row != rows[0] or len(row) == 1]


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
        if not (_is_quantity(cell) or NO_NUMBER.fullmatch(cell) or cell in column)
        and _holds_quantities(column)
    ]


def _is_data(row: Row, body: list[Row]) -> bool:
    columns = _columns(body, len(row))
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
    is_named = not any(map(_is_quantity, cells)) and answers_repeat(row, body)
    return alike >= max(len(cells) / 2, 1) and not is_named


def _is_among(cell: str, column: set[str]) -> bool:
    """Whether a number that could be a year is just one of the column's numbers of about that size."""
    sizes = sorted(int(text) for text in column if text.isdecimal() and len(text) < 9)
    return cell.isdecimal() and any(low <= int(cell) <= high < 3 * low for low, high in pairwise(sizes))


def _is_second_header(above: Row, row: Row, body: list[Row]) -> bool:
    if lists_options(above, row, body):
        return True
    columns = _columns(body, len(row))
    pairs = list(zip(row, columns, strict=True))
    if any(cell in column for cell, column in pairs):
        return False
    if any(_is_quantity(cell) and _holds_quantities(column) for cell, column in pairs):
        return False
    words = _words_above_quantities(row, columns)
    if len(words) > 1 or any(map(is_unit, words)):
        return True
    # Below a row of codes come the questions, each above answers that are none like it.
    questions = {
        cell for cell, column in pairs if " " in cell and 0 < len(column) * _ROWS_PER_ANSWER <= len(body)
    }
    if len(questions) >= max(_LEAST_QUESTIONS, len(row) / 2):
        return True
    # Below a row of group names, which leaves most cells empty, comes a name for every column.
    return len(filled(above)) <= len(row) / 2 and len(set(filled(row))) == len(row) > 2
