"""From text to records: finding the separator, and numbering the lines."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from ._blocks import Block, Record, can_parse_blocks, count_of, parse_block
from ._options import Options

_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_HINT = re.compile(r'"?sep=(.)"?[ \t]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_LINES = 200
_BLOCK_BYTES = 2**21
#: Below this, Python has read the text before Arrow is imported.
_LEAST_BLOCK_BYTES = 2**16
_MOST_LINES_IN_A_CELL = 100


@contextmanager
def cells_of_any_length() -> Iterator[None]:
    """Lift the limit of `csv` on a cell, which can only be set for the whole process."""
    before = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def delimited_records(data: bytes, suffix: str, options: Options, notices: list[str]) -> "TextRecords":
    """Find the separator, and return the records that it parts."""
    separator, skipped = options.sep, options.skip_lines or 0
    if hint := _HINT.match(data[:100].decode(errors="ignore")):
        # Excel's own way to declare the separator.
        separator, skipped = separator or hint[1], max(skipped, 1)
    if separator is None:
        sample = [line.decode() for line in islice(io.BytesIO(data), skipped, skipped + _SAMPLE_LINES)]
        separator = _separator(sample, suffix, options.quote)
        if separator != ("\t" if suffix == ".tsv" else ",") and separator in "".join(sample):
            notices.append(f"Split the columns at {_SEPARATORS[separator]}; sep= in read_table changes that.")
    if separator == options.quote:
        raise ValueError("sep and quote are the same character. Change one of them.")
    return TextRecords(data, skipped, separator, options.quote)


class TextRecords(Iterator[Record]):
    """The records of UTF-8 text whose lines end in a line feed, each read when it is asked for."""

    def __init__(self, data: bytes, skipped: int, separator: str, quote: str) -> None:
        self.separator, self._quote = separator, quote
        self._data, self._stream = data, io.BytesIO(data)
        self._line = 1 + sum(1 for _ in islice(self._stream, skipped))
        self._records = self._one_by_one()

    def __next__(self) -> Record:
        return next(self._records)

    def in_blocks(self, width: int) -> Iterator[Record | Block]:
        """The remaining records: in blocks where they are well formed and `width` wide, else singly."""
        data, stream = self._data, self._stream
        is_long = len(data) - stream.tell() >= _LEAST_BLOCK_BYTES
        if is_long and can_parse_blocks(self.separator, self._quote):
            while (end := self._block_end(width)) > (start := stream.tell()):
                if block := parse_block(data[start:end], self._line, width, self.separator, self._quote):
                    stream.seek(end)
                    self._line += count_of(data, b"\n", start, end)
                    yield block
                while stream.tell() < end:
                    yield next(self)
        yield from self._records

    def _block_end(self, width: int) -> int:
        """The end of a line some way ahead, outside any quoted cell if the quotes come in pairs."""
        data, start, quote = self._data, self._stream.tell(), self._quote.encode()
        # Each column of a block has a fixed cost, so a wide table needs larger ones.
        end = data.find(b"\n", start + _BLOCK_BYTES * (1 + width // 100)) + 1 or data.rfind(b"\n") + 1
        n_quotes = count_of(data, quote, start, end) if quote else 0
        for _ in range(_MOST_LINES_IN_A_CELL):
            if n_quotes % 2 == 0 or not (further := data.find(b"\n", end) + 1):
                break
            n_quotes, end = n_quotes + data.count(quote, end, further), further
        return end

    def _one_by_one(self) -> Iterator[Record]:
        taken: list[str] = []
        is_spent = False

        def watched() -> Iterator[str]:
            nonlocal is_spent
            for line in map(bytes.decode, self._stream):
                taken.append(line)
                yield line
            is_spent = True

        try:
            for cells in _reader(watched(), self.separator, self._quote):
                if len(taken) > 1 or is_spent:
                    # Stray quotes within a line do no harm, but one left open swallows the rows below it.
                    list(_reader(taken, self.separator, self._quote, strict=True))
                line, self._line = self._line, self._line + len(taken)
                taken.clear()
                yield line, cells
        except csv.Error:
            raise ValueError(
                f"line {self._line} opens a quote that is not closed. Close it, or pass quote='' "
                "to read_table if quotes are plain text in this file."
            ) from None


def _reader(lines: Iterable[str], separator: str, quote: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(
        lines,
        delimiter=separator,
        quotechar=quote or None,
        quoting=csv.QUOTE_MINIMAL if quote else csv.QUOTE_NONE,
        skipinitialspace=True,
        strict=strict,
    )


def _separator(lines: list[str], suffix: str, quote: str) -> str:
    """The one that gives most lines the same number of cells."""
    lines = [line for line in lines if line.strip()]
    if len(lines) > 1 and "," not in lines[0] and all(re.fullmatch(r"-?\d+(,\d+)?\s*", x) for x in lines[1:]):
        # One column of numbers with decimal commas.
        return ";"
    commas_are_decimal = not re.search(r"(?<!\d),|,(?!\d)", "".join(lines[1:]))

    def merit(separator: str) -> tuple[float, bool, int]:
        try:
            widths = [len(cells) for cells in _reader(lines, separator, quote)]
        except csv.Error:
            widths = [line.count(separator) + 1 for line in lines]
        split = Counter(width for width in widths if width > 1)
        width, count = max(split.items(), key=lambda pair: pair[::-1], default=(1, 0))
        is_plausible = split.total() >= len(widths) / 2 or (count > 1 and widths[-1] == width)
        if (
            not (count and is_plausible)
            or (count == 1 and widths[0] == 1)
            or (separator == " " and count < len(widths))
        ):
            return 0, False, 0
        return count / len(widths), separator == "\t" or (separator != "," and commas_are_decimal), width

    merits = {separator: merit(separator) for separator in ",\t;|"}
    best = max(merits, key=merits.__getitem__)
    if not merits[best][0] and suffix not in (".csv", ".tsv") and merit(" ")[0]:
        return " "
    return best
