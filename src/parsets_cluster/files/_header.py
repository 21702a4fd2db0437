"""Finding where the table starts, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..utilities._messages import counted, listing, quoted
from ._blocks import Record
from ._cells import Row, extent, filled
from ._header_rows import FILLERS, could_be_a_row, header_rows, is_import_row, is_unit, lists_options
from ._options import Options

_MOST_TITLE_ROWS = 30
#: The formatting that survey tools leave in the text of a question.
_STYLE = re.compile(r"</?(b|i|u|em|strong|span|font)( [^<>]*)?>", re.IGNORECASE)
_SPACE = re.compile(r"</?(p|br|div)( [^<>]*)?/?>|&nbsp;", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    #: One for each cell of a row; empty where the file gives none.
    names: list[str]
    #: For each name, the question's own wording where that is plainer, else "".
    wordings: list[str]
    #: The header as the file has it, to know it again further down. No rows if answers could look the same.
    rows: list[Row]
    title: str
    #: How many of the leading records are not data.
    length: int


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
            "skip_lines= in read_table changes that."
        )
    rows, places = rows[start:], places[start:]
    count = header_rows(rows) if options.header_rows is None else min(options.header_rows, len(rows))
    if options.header_rows is None and count != 1:
        notices.append(
            f"Took {counted(count, 'row')} from line {first_line} as the header; "
            "header_rows= in read_table changes that."
            if count
            else f"Line {first_line} looks like data, so the table has no header; header_rows=1 "
            "in read_table makes it one, and names= names the columns."
        )
    head, body = rows[:count], rows[count:]
    width = _usual_width(body or head)
    if count == 1 and _lacks_row_names(head[0], body):
        notices.append(f"Line {first_line} is one name short, so the first column is called 'rownames'.")
        head = [["rownames", *head[0]]]
    if head:
        width = max(max(map(extent, head)), min(width, max(map(len, head))))
    padded = [(row + [""] * width)[:width] for row in head]
    names, wordings = joined_header(padded) if head else ([""] * width, [""] * width)
    known = [] if count == 1 and could_be_a_row(rows) else head
    return Header(names, wordings, known, title, places[count - 1] + 1 if count else places[0])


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
        is_questions = len(filled(row)) > 1 and not is_set_apart and _heads_options(rows[place:])
        if is_questions or not (is_lone or is_comment or is_narrow):
            break
        start = place + 1
    return start


def _heads_options(rows: list[Row]) -> bool:
    """A row of questions is short of the table's width by all the options of the last one."""
    questions, options, *body = rows
    is_ticked = any(
        cell and cell in row[place : place + 1] for row in body for place, cell in enumerate(options)
    )
    return (
        (is_ticked or not FILLERS.isdisjoint(options))
        and not options[0]
        and lists_options(questions, options, body)
    )


def _lacks_row_names(names: Row, body: list[Row]) -> bool:
    """R writes no name above its row names."""
    if not body or not all(names) or any(len(row) != len(names) + 1 for row in body):
        return False
    return any(row[-1] for row in body) and len({row[0] for row in body}) == len(body)


def joined_header(rows: list[Row]) -> tuple[list[str], list[str]]:
    """One name for each column from header rows of equal length, and its wording, or "" if it has none."""
    rows = [rows[0], *(row for row in rows[1:] if not is_import_row(row))]
    names = texts = _joined(rows)
    if len(rows) == 1:
        return names, [""] * len(names)
    codes, questions = rows[0], rows[-1]
    if len(set(filled(codes))) == len(codes) and FILLERS.isdisjoint(questions):
        # A code such as "Q7" makes a name short to type and distinct, but tells a reader nothing.
        uses = Counter(questions)
        texts = [
            text if " " in text and " " not in code and uses[text] == 1 and not is_unit(text) else name
            for code, text, name in zip(codes, questions, names, strict=True)
        ]
    texts = [" ".join(_SPACE.sub(" ", _STYLE.sub("", text)).split()) for text in texts]
    return names, ["" if text == name else text for text, name in zip(texts, names, strict=True)]


def _joined(rows: list[Row]) -> list[str]:
    names = rows[0]
    for row in rows[1:]:
        above, group, names = names, "", []
        for upper, lower in zip(above, row, strict=True):
            group = upper or group
            if lower in FILLERS or lower.casefold() in ("", "-", upper.casefold()):
                names.append(upper)
            elif upper and is_unit(lower):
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
        notices.append(
            f"Numbered the repeated column names: {listing(renamed, 3)}; names= in read_table changes that."
        )
    return list(result)
