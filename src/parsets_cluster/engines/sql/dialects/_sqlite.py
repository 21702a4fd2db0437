"""SQLite, which has no regular expressions, no NaN, and no type for dates."""

from collections.abc import Sequence
from decimal import Decimal
from math import frexp, isfinite, isnan

from ._dialect import Dialect, for_each_row, joined_text


class SQLite(Dialect):
    title = "SQLite"
    double = "REAL"
    least, greatest = "min", "max"

    def text(self, literal: str) -> str:
        return joined_text(literal, "char")

    def number(self, literal: float) -> str:
        if isfinite(literal):
            return super().number(literal).replace("e0", "")
        return "NULL" if isnan(literal) else "9e999" if literal > 0 else "(-9e999)"

    def exact_number(self, literal: float) -> str:
        # SQLite may read a decimal as the float beside the nearest one, but it divides correctly.
        if not isfinite(literal) or (float(literal).is_integer() and abs(literal) < 1e15):
            return self.number(literal)
        decimal = Decimal(repr(float(literal)))
        places = -int(decimal.as_tuple().exponent)
        if 0 < places <= 15 and abs(digits := int(decimal.scaleb(places))) < 2**53:
            return f"({digits} / 1e{places})"
        fraction, power = frexp(literal)
        times, rest = divmod(abs(power - 53), 62)
        factors = [f"CAST({int(fraction * 2**53)} AS REAL)", *[str(2**62)] * times, str(2**rest)]
        return "(" + (" * " if power > 53 else " / ").join(factors) + ")"

    def as_text(self, value: str) -> str:
        return f"({value} || '')"

    def is_number(self, value: str) -> str:
        return f"typeof({value}) IN ('integer', 'real')"

    def is_missing(self, value: str) -> str:
        return f"{value} IS NULL"

    def as_number(self, value: str, is_single: bool) -> str:
        return f"CAST({value} AS REAL)"

    def read_number(self, text: str) -> str:
        # Compared with a number, a text becomes one only if all of it spells one.
        return f"CASE WHEN CAST({text} AS NUMERIC) = {text} THEN CAST({text} AS REAL) END"

    def instant(self, value: str) -> str:
        return "NULL"

    def duration(self, value: str) -> str:
        return "NULL"

    def first_day(self, year: str, month: str) -> str:
        date = f"substr(10000 + {year}, 2) || '-' || substr(100 + {month}, 2) || '-01'"
        return f"(julianday({date}) - 2440587.5)"

    def trim(self, text: str, characters: str) -> str:
        return f"trim({text}, {characters})"

    def part(self, text: str, literal: str, place: int) -> str:
        pieces = f"""'[' || replace(json_quote({text}), '{literal}', '","') || ']'"""
        return f"COALESCE(json_extract({pieces}, '$[{place - 1}]'), '')"

    def translate(self, text: str, old: str, new: str) -> str:
        return _walk(text, "''", f"done || {_first_translated(old, new)}", "substr(rest, 2)")

    def tidy(self, text: str, old: str, new: str) -> str:
        written = f"replace(done || {_first_translated(old, new)}, '  ', ' ')"
        return f"trim({_walk(text, self.text(''), written, 'substr(rest, 2)')})"

    def padded(self, text: str, literal: str, spaces: str) -> str:
        mark = self.text(literal)
        written = f"done || trim(substr(rest, 1, instr(rest, {mark}) - 1), {spaces}) || {mark}"
        return _walk(f"{text} || {mark}", mark, written, f"substr(rest, instr(rest, {mark}) + 1)")

    def select(self, table: str, steps: Sequence[Sequence[str]], label: str, name: str) -> str:
        return for_each_row(table, steps, "LIMIT -1 OFFSET 0", label, name)


def _first_translated(old: str, new: str) -> str:
    first = "substr(rest, 1, 1)"
    return f"CASE WHEN instr({old}, {first}) THEN substr({new}, instr({old}, {first}), 1) ELSE {first} END"


def _walk(text: str, start: str, written: str, left: str) -> str:
    """What is `done` when nothing is left of a text's `rest`.

    NULL if it holds a NUL, at which SQLite stops.
    """
    return (
        f"(WITH RECURSIVE walk(done, rest) AS (SELECT {start}, {text} UNION ALL SELECT {written}, {left} "
        "FROM walk WHERE length(rest) > 0 AND instr(rest, char(0)) = 0) "
        "SELECT done FROM walk WHERE rest = '')"
    )
