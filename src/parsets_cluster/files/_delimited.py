"""From text to records: finding the separator, and numbering the lines."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from ._options import Options

#: The number of the line that a record starts on, and its cells.
Record = tuple[int, list[str]]

_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_HINT = re.compile(r'"?sep=(.)"?[ \t]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_LINES = 200


def delimited_records(
    text: str, suffix: str, options: Options, notices: list[str]
) -> tuple[Iterator[Record], str]:
    """The records, and the separator that parts their cells."""
    separator, skipped = options.sep, options.skip_lines or 0
    if hint := _HINT.match(text):
        # Excel's own way to declare the separator.
        separator, skipped = separator or hint[1], max(skipped, 1)
    data = text.encode()
    if separator is None:
        sample = list(islice(_lines(data), skipped, skipped + _SAMPLE_LINES))
        separator = _separator(sample, suffix, options.quote)
        if separator != ("\t" if suffix == ".tsv" else ",") and separator in "".join(sample):
            notices.append(f"Split the columns at {_SEPARATORS[separator]}; sep= changes that.")
    if separator == options.quote:
        raise ValueError("sep and quote are the same character. Change one of them.")
    return _records(islice(_lines(data), skipped, None), skipped, separator, options.quote), separator


def _lines(data: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline=None)


def _reader(lines: Iterable[str], separator: str, quote: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(
        lines,
        delimiter=separator,
        quotechar=quote or None,
        quoting=csv.QUOTE_MINIMAL if quote else csv.QUOTE_NONE,
        skipinitialspace=True,
        strict=strict,
    )


def _records(lines: Iterator[str], skipped: int, separator: str, quote: str) -> Iterator[Record]:
    taken: list[str] = []
    is_spent = False

    def watched() -> Iterator[str]:
        nonlocal is_spent
        for line in lines:
            taken.append(line)
            yield line
        is_spent = True

    number = skipped + 1
    try:
        for cells in _reader(watched(), separator, quote):
            if len(taken) > 1 or is_spent:
                # Stray quotes within a line do no harm, but one left open swallows the rows below it.
                list(_reader(taken, separator, quote, strict=True))
            yield number, cells
            number += len(taken)
            taken.clear()
    except csv.Error:
        if quote and quote in taken[0]:
            raise ValueError(
                f"line {number} opens a quote that is not closed. Close it, or pass quote='' if quotes "
                "are plain text in this file."
            ) from None
        raise ValueError(
            f"line {number} has a cell of over {csv.field_size_limit():,} characters. Check sep=."
        ) from None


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
