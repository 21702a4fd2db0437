"""What every dialect of SQL must spell. Arguments and results are SQL, unless they are named as literals."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import groupby
from typing import ClassVar

from ....utilities._messages import quoted

#: What Python's `str.strip` removes.
SPACES = "".join(character for character in map(chr, range(0x3001)) if character.isspace())
SPACE_PATTERN = "[\t-\r\x1c- \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]"
#: The finite numbers that Python's `float` reads.
NUMBER_PATTERN = "^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]{1,4})?$"
#: What the user's table is called in the query.
SOURCE = "source"


class Dialect(ABC):
    """A column's type is not known when the query is written, so each reading asks the database for it."""

    title: ClassVar[str]
    double: ClassVar[str] = "DOUBLE"
    least: ClassVar[str] = "least"
    greatest: ClassVar[str] = "greatest"
    #: Whether names that differ only in case are the same name.
    ignores_case: ClassVar[bool] = True
    #: Whether arithmetic raises an error on overflow and on underflow.
    checks_range: ClassVar[bool] = False

    def name(self, literal: str) -> str:
        """A quoted identifier."""
        if not literal or "\0" in literal:
            raise ValueError(f"{self.title} cannot have the name {quoted(literal)}. Rename it.")
        return '"' + literal.replace('"', '""') + '"'

    def can_hold(self, literal: str) -> bool:
        """Whether a cell can have this text."""
        return not any("\ud800" <= character <= "\udfff" for character in literal)

    @abstractmethod
    def text(self, literal: str) -> str:
        """A constant with no control characters, which editors and drivers would change."""

    def number(self, literal: float) -> str:
        """A constant 64-bit float."""
        if not math.isfinite(literal):
            word = "NaN" if math.isnan(literal) else "Infinity" if literal > 0 else "-Infinity"
            return f"CAST('{word}' AS {self.double})"
        digits = repr(float(literal))
        digits += "" if "e" in digits else "e0"
        return f"({digits})" if digits[0] == "-" else digits

    def exact_number(self, literal: float) -> str:
        """A constant that is right to the last bit, for comparing with."""
        return self.number(literal)

    @abstractmethod
    def as_text(self, value: str) -> str:
        """Any value as text that compares byte by byte."""

    @abstractmethod
    def is_number(self, value: str) -> str:
        """Whether the value's type is one of numbers, or boolean."""

    def is_missing(self, value: str) -> str:
        is_nan = f"{self.is_number(value)} AND {self.as_text(value)} IN ('NaN', 'nan', '-nan')"
        return f"({value} IS NULL OR {is_nan})"

    @abstractmethod
    def as_number(self, value: str, is_single: bool) -> str:
        """A value for which `is_number` holds, as a 64-bit float. `is_single` tells of the fitted column."""

    @abstractmethod
    def read_number(self, text: str) -> str:
        """The number that a trimmed text spells, or NULL."""

    @abstractmethod
    def instant(self, value: str) -> str:
        """Seconds since 1970 if the type is one of dates, and otherwise NULL. No zone means UTC."""

    @abstractmethod
    def duration(self, value: str) -> str:
        """Seconds if the type is one of durations, and otherwise NULL."""

    def first_day(self, year: str, month: str) -> str:
        """The days from 1970 to the start of a month."""
        return f"(make_date({year}, {month}, 1) - DATE '1970-01-01')"

    def trim(self, text: str, characters: str) -> str:
        return f"trim(BOTH {characters} FROM {text})"

    def part(self, text: str, literal: str, place: int) -> str:
        """The piece at a place, from 1 up, when split at a character; empty if there is none."""
        return f"split_part({text}, '{literal}', {place})"

    def contains(self, text: str, piece: str) -> str:
        return f"instr({text}, {piece}) > 0"

    def translate(self, text: str, old: str, new: str) -> str:
        """With each character of `old` replaced by the one at its place in `new`."""
        return f"translate({text}, {old}, {new})"

    def tidy(self, text: str, old: str, new: str) -> str:
        """Translated, with single spaces between the words alone, and with accents composed if possible."""
        return f"trim({self._replace_all(self.translate(text, old, new), ' +', ' ')})"

    def padded(self, text: str, literal: str, spaces: str) -> str:
        """With a separator at each end, and no spaces around any."""
        ended = f"'{literal}' || {text} || '{literal}'"
        return self._replace_all(ended, f"{SPACE_PATTERN}*[{literal}]{SPACE_PATTERN}*", literal)

    def _replace_all(self, text: str, pattern: str, literal: str) -> str:
        return f"regexp_replace({text}, {self.text(pattern)}, '{literal}', 'g')"

    @abstractmethod
    def select(self, table: str, steps: Sequence[Sequence[str]], label: str, name: str) -> str:
        """The table's columns and the label. Each step lists its columns, and the first reads `SOURCE`."""


def _with_steps(steps: Sequence[Sequence[str]], source: str, ending: str = "") -> str:
    """A WITH clause whose tables are step_1, step_2 and so on. `source` is the first one's FROM clause."""
    tables = []
    for number, columns in enumerate(steps, 1):
        lines = [
            "SELECT " + ",\n    ".join(columns),
            f"FROM step_{number - 1}" if number > 1 else source,
            ending,
        ]
        tables.append(f"step_{number} AS (\n  " + "\n  ".join(filter(None, lines)) + "\n)")
    return "WITH " + ", ".join(tables)


def joined_text(literal: str, function: str) -> str:
    """`function` gives a character from its code."""
    pieces = []
    for is_printable, run in groupby(literal, str.isprintable):
        if is_printable:
            pieces.append("'" + "".join(run).replace("'", "''") + "'")
        else:
            pieces += (f"{function}({ord(character)})" for character in run)
    return f"({' || '.join(pieces)})" if len(pieces) > 1 else pieces[0] if pieces else "''"


def beside_row(packed: str, table: str, steps: Sequence[Sequence[str]], label: str, name: str) -> str:
    """The row goes through the steps as one value, so that no name of the table's meets one of ours."""
    carried = [[f"{packed} AS whole_row", *steps[0]], *(["whole_row", *step] for step in steps[1:])]
    clause = _with_steps(carried, f"FROM {table} AS {SOURCE}")
    return f"{clause}\nSELECT whole_row.*, {label} AS {name}\nFROM step_{len(steps)}"


def for_each_row(table: str, steps: Sequence[Sequence[str]], fence: str, label: str, name: str) -> str:
    """The steps are a subquery on one row. `fence` keeps the planner from writing one into the next."""
    inner = f"{_with_steps(steps, '', fence)}\nSELECT {label} FROM step_{len(steps)}"
    return f"SELECT {SOURCE}.*, (\n{inner}\n) AS {name}\nFROM {table} AS {SOURCE}"
