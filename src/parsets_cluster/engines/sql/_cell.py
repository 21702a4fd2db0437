"""One column of the user's table, read in SQL as `Column.encode` and `Unit.numbers` read it in pandas."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cache, cached_property
from numbers import Real
from typing import Any
from uuid import UUID

import numpy as np
import pandas as pd

from ...table._column import Column
from ...table._options import Option, padded
from ...table._spellings import plain_spelling
from ...table._units import Unit
from ...utilities._messages import quoted
from ._query import Query
from ._times import has_digits, read_clock, read_date
from .dialects._dialect import SPACES

_NARROW = "".join(map(chr, range(0x21, 0x7F)))
_WIDE = "".join(map(chr, range(0xFF01, 0xFF5F)))
_NUMBERS = (Real, Decimal, np.bool_)


class Cell:
    """Each property is SQL for one reading of a row's value, which is NULL where there is no such reading."""

    def __init__(self, query: Query, column: Column) -> None:
        self._query, self._dialect, self._column = query, query.dialect, column
        self._value = query.value(str(column.source))

    @cached_property
    def number(self) -> str:
        """The value on the column's scale, if it is finite and does not stand for a missing one."""
        assert self._column.unit is not None
        number, dialect = self._quantity(self._column.unit), self._dialect
        # The databases that have NaN put it above infinity.
        tests = [f"abs({number}) < {dialect.number(np.inf)}"]
        tests += (f"{number} <> {dialect.exact_number(code)}" for code in self._column.unit.absent)
        return self._query.let("number", f"CASE WHEN {' AND '.join(tests)} THEN {number} END")

    @cached_property
    def code(self) -> str:
        """The category, in a column that is not binned."""
        column = self._column
        if column.option:
            return self._option_code(column.option)
        codes = {value: column.code_of(value) for value in column.codes_by_value}
        texts = {str(value): code for value, code in codes.items() if isinstance(value, str | UUID)}
        others = {value: code for value, code in codes.items() if not isinstance(value, str | UUID)}
        by_text = self._query.let("code", self._by_text(self._text, texts)) if texts else None
        found = [by_text, *(self._by_quantity(column.unit, others) if column.unit else self._by_type(others))]
        if by_text and column.merges_spellings:
            found.append(self._by_spelling(texts, by_text))
        seen = f"COALESCE({', '.join(filter(None, found))}, {column.size})" if any(found) else column.size
        missing = f"WHEN {self._dialect.is_missing(self._value)} THEN {column.code_of(None)}"
        return self._query.let("code", f"CASE {missing} ELSE {seen} END")

    @cached_property
    def _text(self) -> str:
        is_number, text = self._dialect.is_number(self._value), self._dialect.as_text(self._value)
        return self._query.let("text", f"CASE WHEN NOT ({is_number}) THEN {text} END")

    def _own_number(self, is_single: bool) -> str:
        is_number, number = (
            self._dialect.is_number(self._value),
            self._dialect.as_number(self._value, is_single),
        )
        return self._query.let("number", f"CASE WHEN {is_number} THEN {number} END")

    def _quantity(self, unit: Unit) -> str:
        """The value as a number, or in seconds. It may be infinite or NaN."""
        query, dialect = self._query, self._dialect
        if unit.quantity == "number":
            worded = {text: dialect.exact_number(number) for text, number in unit.worded}
            readings = [self._own_number(unit.is_single), *[self._by_text(self._text, worded)] * bool(worded)]
            text = query.stripped(self._text)
            plain = query.let("number", f"COALESCE({', '.join(readings)}, {dialect.read_number(text)})")
            translated = dialect.translate(text, *map(query.characters, _other_digits()))
            text = query.let("text", f"CASE WHEN {plain} IS NULL THEN {translated} END")
            return query.let("number", f"COALESCE({plain}, {dialect.read_number(text)})")
        own = dialect.instant(self._value) if unit.quantity == "date" else dialect.duration(self._value)
        own = query.let("seconds", own) if own != "NULL" else own
        text = query.stripped(query.let("text", f"CASE WHEN {own} IS NULL THEN {self._text} END"))
        if unit.quantity == "duration":
            query.doubts.append(has_digits(query, text))
            # pandas stores a duration as nanoseconds where there is no type for it, and reads a number so.
            digits = f"CASE WHEN {dialect.is_number(self._value)} THEN {dialect.as_text(self._value)} END"
            nanoseconds = dialect.read_number(query.let("text", digits))
            return query.let("seconds", f"COALESCE({own}, {nanoseconds} / {dialect.number(1e9)})")
        seconds = query.let("seconds", f"COALESCE({own}, {read_date(query, text, unit.date_format)})")
        if unit.date_format is None:
            # Here pandas guesses at the form of a text.
            query.doubts.append(f"{seconds} IS NULL AND {has_digits(query, text)}")
        return seconds

    def _by_quantity(self, unit: Unit, codes: Mapping[Any, int]) -> list[str]:
        column = self._column
        numbers = {number: column.code_of(number) for number in unit.absent if unit.quantity == "number"}
        numbers |= {number: column.missing_code for number in unit.absent if number not in numbers}
        numbers |= {
            float(v): code for v, code in codes.items() if isinstance(v, _NUMBERS) and np.isinf(float(v))
        }
        numbers |= {
            place: code for code, place in enumerate(column.positions.tolist()) if not np.isnan(place)
        }
        if unit.quantity != "number":
            # Databases keep whole microseconds.
            numbers = {round(place * 1e6) / 1e6: code for place, code in numbers.items()} | numbers
        return [self._by_number(self._quantity(unit), numbers)] if numbers else []

    def _by_type(self, codes: Mapping[Any, int]) -> list[str]:
        """For categories that are not text, in a column that holds no quantities."""
        query, dialect = self._query, self._dialect
        found: dict[str, dict[Any, int]] = defaultdict(dict)
        for value, code in codes.items():
            if isinstance(value, date | pd.Period | np.datetime64):
                found["date"][Unit("date").number(value)] = code
            elif isinstance(value, timedelta | np.timedelta64):
                found["duration"][Unit("duration").number(value)] = code
            elif isinstance(value, time) and value.tzinfo is None:
                found["clock"][
                    (value.hour * 3600 + value.minute * 60 + value.second) * 1e6 + value.microsecond
                ] = code
            elif (isinstance(value, int | np.integer) and abs(int(value)) >= 2**53) or (
                isinstance(value, Decimal) and 2**53 <= abs(float(value)) < np.inf
            ):
                found["digits"][str(value)] = code
            elif isinstance(value, _NUMBERS):
                found["number"][float(value)] = code
            else:
                raise ValueError(
                    f"Column {quoted(self._column.source)} holds {quoted(value)}, of type "
                    f"{type(value).__name__}, which SQL cannot compare. Convert the column to text, and "
                    "cluster again."
                )
        cases = []
        for reading, own in found.items():
            if reading == "digits":
                cases.append(self._by_text(query.let("text", dialect.as_text(self._value)), own))
            elif reading == "clock":
                cases.append(
                    self._by_number(read_clock(query, query.let("text", f"nullif({self._text}, '')")), own)
                )
            elif reading == "number":
                is_single = all(abs(number) < 1e38 and float(np.float32(number)) == number for number in own)
                cases.append(self._by_number(self._own_number(is_single), own))
            else:
                cases.append(
                    self._by_number(self._quantity(Unit("date" if reading == "date" else "duration")), own)
                )
        return cases

    def _by_spelling(self, texts: Iterable[str], by_text: str) -> str | None:
        """For a text never seen. Only a few cases of a word have its plain spelling, and they are listed."""
        column, query = self._column, self._query
        cases = (case for text in texts for case in (text, text.upper(), text.title(), text.capitalize()))
        # Spark and SQLite cannot compose accents.
        forms = dict.fromkeys(unicodedata.normalize(form, case) for case in cases for form in ("NFC", "NFD"))
        plain = {text: plain_spelling(text) for text in forms if text == " ".join(text.split())}
        codes = {text: column.code_of(own) for text, own in plain.items() if own in column.codes_by_value}
        tidy = self._dialect.tidy(
            self._text, query.characters(_WIDE + SPACES), query.characters(_NARROW + " " * len(SPACES))
        )
        text = query.let("text", f"CASE WHEN {by_text} IS NULL THEN {tidy} END")
        return self._by_text(text, codes) if codes else None

    def _option_code(self, option: Option) -> str:
        query, dialect, column = self._query, self._dialect, self._column
        text = query.let(
            "text", f"CASE WHEN NOT {dialect.is_missing(self._value)} THEN {dialect.as_text(self._value)} END"
        )
        listed = query.let("text", dialect.padded(text, option.separator, query.characters()))
        for longer in option.within:
            piece = dialect.text(padded(longer, option.separator))
            listed = query.let("text", f"replace({listed}, {piece}, {dialect.text(option.separator)})")
        absent = [f"{text} IS NULL", f"{query.stripped(text)} = ''"]
        absent += (
            f"{text} = {dialect.text(str(v))}" for v, code in column.codes_by_value.items() if code > 1
        )
        is_ticked = dialect.contains(listed, dialect.text(padded(option.text, option.separator)))
        cases = f"WHEN {' OR '.join(absent)} THEN {column.missing_code} WHEN {is_ticked} THEN 0 ELSE 1"
        return query.let("code", f"CASE {cases} END")

    def _by_text(self, text: str, results: Mapping[str, object]) -> str:
        dialect = self._dialect
        return _case(
            text, {dialect.text(one): result for one, result in results.items() if dialect.can_hold(one)}
        )

    def _by_number(self, number: str, codes: Mapping[float, int]) -> str:
        return _case(number, {self._dialect.exact_number(one): code for one, code in codes.items()})


@cache
def _other_digits() -> tuple[str, str]:
    """The digits of other scripts, which Python's `float` reads too, and the 0 to 9 that they stand for."""
    digits = "".join(filter(str.isdecimal, map(chr, range(0x80, 0x20000))))
    return digits, "".join(str(int(digit)) for digit in digits)


def _case(subject: str, results: Mapping[str, object]) -> str:
    """The result of the constant that the subject equals, or NULL."""
    constants = defaultdict(list)
    for constant, result in results.items():
        constants[result].append(constant)
    cases = [f"WHEN {subject} IN ({', '.join(own)}) THEN {result}" for result, own in constants.items()]
    return f"CASE {' '.join(cases)} END" if cases else "CAST(NULL AS INTEGER)"
