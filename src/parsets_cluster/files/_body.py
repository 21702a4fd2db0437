"""From records to columns of text, accounting for every line that is not a row."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np

from ..utilities._messages import counted, listing, not_among, quoted
from ._blocks import Block, Record
from ._cells import extent, filled
from ._delimited import TextRecords
from ._header import Header, distinct_names, find_header
from ._options import Options
from ._text_column import TextColumn, gather

_SAMPLE = 200
_MOST_FOOTER_ROWS = 20
_MANY_BAD_LINES = 10
_LONGEST_TOTAL = len("grand totals:")
_TOTAL = re.compile(r"(grand )?totals?:?|sum:?", re.IGNORECASE)
_NOTE = re.compile(r"```|# |\* ?\w|(sources?|notes?) ?:|\(\d+ rows?( affected)?\)", re.IGNORECASE)


def text_columns(
    records: Iterator[Record], options: Options, notices: list[str]
) -> tuple[list[TextColumn], dict[str, str]]:
    """The table's columns, and the wording of those whose header has a plainer one than their name."""
    first = next((record for record in records if filled(record[1])), None)
    if first is None:
        below = f" below line {options.skip_lines}" if options.skip_lines else ""
        raise ValueError(f"it is empty{below}. Check that the export finished.")
    sample = [first, *islice(records, _SAMPLE)]
    header = find_header(sample, options, notices)
    body = _Body(header, options)
    width = len(header.names)
    rest = records.in_blocks(width) if isinstance(records, TextRecords) else records
    lines, cells = gather(body.rows(chain(sample[header.length :], rest)), width)
    notices += body.notices()
    names = list(header.names)
    # A separator at the end of each line makes a column of nothing.
    while len(names) > 1 and not names[-1] and not any(TextColumn("", cells[len(names) - 1], lines).texts):
        names.pop()
    if options.names is not None:
        if len(options.names) != len(names):
            raise ValueError(
                f"it has {counted(len(names), 'column')}, but names= gives {len(options.names)}."
            )
        names = list(options.names)
    if any(title for _, title in body.sections[1:]):
        starts, titles = zip(*body.sections, strict=True)
        cells.insert(len(names), np.array(titles, dtype=object)[np.searchsorted(starts, lines) - 1])
        names.append("section")
    names = distinct_names(names, notices)
    for name in () if isinstance(options.text, bool) else options.text:
        if name not in names:
            raise ValueError(f"text: {not_among('column', name, names)}")
    wordings = {name: text for name, text in zip(names, header.wordings, strict=False) if text}
    columns = [TextColumn(name, column, lines) for name, column in zip(names, cells, strict=False)]
    return columns, wordings if options.names is None else {}


@dataclass
class _Body:
    """Sorts the records below the header into rows and the rest."""

    header: Header
    options: Options
    empty: list[int] = field(default_factory=list)
    bad: list[Record] = field(default_factory=list)
    footer: list[Record] = field(default_factory=list)
    #: The line on which each part of the table starts, and its title. All but the first repeat the header.
    sections: list[tuple[int, str]] = field(default_factory=list)
    _totals: int = 0

    def rows(self, records: Iterable[Record | Block]) -> Iterator[Record | Block]:
        self.sections.append((0, self.header.title))
        width = len(self.header.names)
        least = extent(self.header.names) or width
        for record in self._without_extras(self._unpacked(records)):
            if isinstance(record, Block):
                yield record
                continue
            line, cells = record
            if len(cells) != width or not cells[0].strip():
                used = extent(cells)
                if not used and self.options.empty_rows == "skip" and not (width == len(cells) == 1):
                    self.empty.append(line)
                    continue
                if used > width or (used and len(cells) < least):
                    self.bad.append((line, cells))
                    if used > width or self.options.bad_lines != "pad":
                        continue
                cells = (cells + [""] * width)[:width]
            yield line, cells
        self._refuse_bad_lines()

    @property
    def _reach(self) -> int:
        """How many records a footer may span."""
        return _MOST_FOOTER_ROWS + (self.options.footer_rows or 0)

    def _unpacked(self, records: Iterable[Record | Block]) -> Iterator[Record | Block]:
        """Leave in blocks only what is certain to be rows: no header, totals, empty row or footer."""
        header_texts, reach = {"", *chain.from_iterable(self.header.rows)}, 2 * self._reach
        for record in records:
            if not isinstance(record, Block):
                yield record
            elif (
                len(record) <= reach
                or record.has_row_of(header_texts)
                or any(map(_TOTAL.fullmatch, record.openings(_LONGEST_TOTAL, "gst")))
            ):
                yield from record.records()
            else:
                yield record[:-reach]
                yield from record[-reach:].records()

    def _without_extras(self, records: Iterable[Record | Block]) -> Iterator[Record | Block]:
        """Holds the last records back, as only what follows shows them to be a title or a footer."""
        heads = [filled(row) for row in self.header.rows] if extent(self.header.names) > 1 else []
        openings = {row[0] for row in self.header.rows}
        reach = self._reach
        held: list[Record] = []
        for record in records:
            if isinstance(record, Block):
                yield from held
                yield record
                held.clear()
                continue
            cells = record[1]
            opening = cells[0].strip() if cells else ""
            if opening in openings and filled(cells) in heads:
                if filled(cells) == heads[0]:
                    self.sections.append((record[0], self._take_title(held)))
                continue
            self._totals += len(opening) <= _LONGEST_TOTAL and _TOTAL.fullmatch(opening) is not None
            held.append(record)
            if len(held) > 2 * reach:
                yield from held[:reach]
                del held[:reach]
        self._take_footer(held)
        yield from held

    def _take_title(self, held: list[Record]) -> str:
        self._drop_empty(held)
        if not held or not self.header.title or len(filled(held[-1][1])) != 1:
            return ""
        title = filled(held.pop()[1])[0]
        self._drop_empty(held)
        return title

    def _take_footer(self, held: list[Record]) -> None:
        count = self.options.footer_rows
        if self.options.empty_rows == "skip" and len(self.header.names) > 1:
            self._drop_empty(held)
        places = [place for place, (_, cells) in enumerate(held) if filled(cells)]
        if count is None:
            count = self._footer_length(held, places) if extent(self.header.names) > 1 else 0
        if count and places:
            start = places[-min(count, len(places))]
            if self.options.footer_rows is None:
                self.footer = [held[place] for place in places if place >= start]
            del held[start:]
            self._drop_empty(held)

    def _footer_length(self, held: list[Record], places: list[int]) -> int:
        """Notes of one cell, set apart or plainly notes, and above them perhaps the one row of totals."""
        count = 0
        for length, place in enumerate(reversed(places), 1):
            cells = filled(held[place][1])
            if len(cells) > 1:
                is_total = self._totals == 1 and _TOTAL.fullmatch(held[place][1][0].strip())
                return length if is_total and count == length - 1 and place else count
            is_set_apart = place and not filled(held[place - 1][1]) and " " in cells[0]
            if is_set_apart or _NOTE.match(cells[0]):
                count = length
        return count

    def _drop_empty(self, held: list[Record]) -> None:
        while held and not filled(held[-1][1]):
            line, cells = held.pop()
            # A blank line at the end is no row, but one of bare separators may be.
            if len(cells) > 1:
                self.empty.append(line)

    def _refuse_bad_lines(self) -> None:
        width, choice = len(self.header.names), self.options.bad_lines
        refused = [one for one in self.bad if choice == "error" or (choice == "pad" and len(one[1]) > width)]
        if not refused:
            return
        line, cells = refused[0]
        others = f" So it is with {_lines([line for line, _ in refused[1:]])}." if refused[1:] else ""
        pad = ", or bad_lines='pad' to fill its end with gaps" if len(cells) < width else ""
        if len(refused) > _MANY_BAD_LINES:
            others += " Check sep= and skip_lines=, and that every row has a cell for each column."
        raise ValueError(
            f"line {line} has {counted(len(cells), 'cell')} where the table has {width}: "
            f"{quoted(', '.join(cells))}.{others} Mend it, or pass bad_lines='skip' to read_table "
            f"to leave it out{pad}."
        )

    def notices(self) -> Iterator[str]:
        if self.sections[1:]:
            titled = any(title for _, title in self.sections[1:])
            yield (
                f"The header comes again on {_lines([line for line, _ in self.sections[1:]])}, so the parts "
                f"were joined{', with their titles in the last column' if titled else ''}; "
                "header_rows=0 in read_table keeps every line as a row."
            )
        if self.empty:
            where = _lines(sorted(self.empty))
            yield f"Skipped the empty {where}; empty_rows='keep' in read_table makes rows of gaps."
        if self.bad:
            done = "Padded" if self.options.bad_lines == "pad" else "Left out"
            yield f"{done} {_lines([line for line, _ in self.bad])}, with the wrong number of cells."
        if self.footer:
            where, start = _lines([line for line, _ in self.footer]), filled(self.footer[0][1])[0]
            yield (
                f"Left out {where} ({quoted(start)}) as totals or notes; "
                "footer_rows= in read_table changes that."
            )


def _lines(numbers: list[int]) -> str:
    return f"line{'s' * (len(numbers) > 1)} {listing(numbers, 5)}"
