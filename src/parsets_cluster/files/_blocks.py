"""Long stretches of well-formed lines, which Arrow parses far faster than Python can."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np

from ..utilities._arrays import Ints

#: The number of the line that a record starts on, and its cells.
Record = tuple[int, list[str]]
#: What `str.strip` removes.
_WHITESPACE = "".join(letter for letter in map(chr, range(0x3001)) if letter.isspace())


@dataclass(frozen=True, eq=False)
class Block:
    """Records that all have the same number of cells."""

    lines: Ints
    #: An Arrow array of text for each column, without padding.
    columns: list[Any]

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, rows: slice) -> "Block":
        return Block(self.lines[rows], [column[rows] for column in self.columns])

    def records(self) -> Iterator[Record]:
        rows = zip(*(column.to_pylist() for column in self.columns), strict=True)
        return zip(self.lines.tolist(), map(list, rows), strict=True)

    def has_row_of(self, texts: Collection[str]) -> bool:
        """Whether some row has nothing but these texts in its cells."""
        import pyarrow as pa
        import pyarrow.compute as pc

        wanted, matches = pa.array(list(texts), pa.large_string()), np.ones(len(self), dtype=bool)
        for column in self.columns:
            matches &= pc.is_in(column, value_set=wanted).to_numpy()
            if not matches.any():
                return False
        return True

    def openings(self, longest: int, initials: str) -> list[str]:
        """The distinct first cells that are short, and begin with one of these letters."""
        import pyarrow.compute as pc

        first = self.columns[0]
        found = pc.match_substring_regex(first, f"(?i)^[{initials}][^0-9]{{0,{longest - 1}}}$")
        return list(first.filter(found).unique().to_pylist())


def can_parse_blocks(separator: str, quote: str) -> bool:
    """Whether Arrow is installed, and takes this separator and quote."""
    try:
        import_module("pyarrow.csv")
    except ImportError:
        return False
    return (separator + quote).isascii() and not set(separator + quote) & {" ", "\0"}


def count_of(data: bytes, byte: bytes, start: int, end: int) -> int:
    """As `bytes.count`, which is several times slower."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8)[start:end] == ord(byte)))


def parse_block(data: bytes, first_line: int, width: int, separator: str, quote: str) -> Block | None:
    """Parse whole lines. Returns None wherever Arrow might read them otherwise than `csv` does."""
    import pyarrow as pa
    import pyarrow.compute as pc
    from pyarrow import csv

    is_quoted = bool(quote) and quote.encode() in data
    if is_quoted and not _is_well_quoted(data, separator, quote):
        return None
    names = list(map(str, range(width)))
    try:
        table = csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(column_names=names, use_threads=False, block_size=len(data) + 1),
            csv.ParseOptions(delimiter=separator, quote_char=quote or False, newlines_in_values=is_quoted),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    heights, n_lines = np.ones(len(table), dtype=np.intp), count_of(data, b"\n", 0, len(data))
    if is_quoted and len(table) != n_lines:
        heights += sum(pc.count_substring(column, "\n").to_numpy() for column in table.columns)
    if heights.sum() != n_lines:
        # Arrow has passed over an empty line.
        return None
    columns = table.columns
    # Within quotes, a line feed or a tab that otherwise ends a cell may be padding.
    if (
        len(table) != n_lines
        or (is_quoted and separator.isspace())
        or _may_be_padded(data, separator + quote)
    ):
        columns = [pc.utf8_trim(column, _WHITESPACE) for column in columns]
    return Block(first_line + np.cumsum(heights) - heights, columns)


def _may_be_padded(data: bytes, marks: str) -> bool:
    """Whether whitespace, or anything beyond ASCII, stands beside one of `marks` or at the end of a line."""
    codes = np.frombuffer(data, np.int8)
    is_edge = codes == ord("\n")
    for mark in marks:
        is_edge |= codes == ord(mark)
    is_blank = (codes <= ord(" ")) & ~is_edge
    return bool(is_blank[0] or (is_blank[1:] & is_edge[:-1]).any() or (is_blank[:-1] & is_edge[1:]).any())


def _is_well_quoted(data: bytes, separator: str, quote: str) -> bool:
    """Whether every quote that opens a cell comes first in it, and is closed at its very end."""
    import pyarrow as pa
    import pyarrow.compute as pc

    s, q = (rf"\x{ord(letter):02x}" for letter in (separator, quote))
    cell = rf"{q}(?:[^{q}]|{q}{q})*{q}| *(?:[^ {q}{s}\n][^{s}\n]*)?"
    return bool(pc.match_substring_regex(pa.scalar(data), rf"\A(?:(?:{cell})[{s}\n])*\z").as_py())
