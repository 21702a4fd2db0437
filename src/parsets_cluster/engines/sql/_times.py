"""Dates and times of day that are held as text, read without a database's own lenient or failing parser."""

import re

from ...files._dates import ISO
from ._query import Query

_MONTHS = "january february march april may june july august september october november december"
_DIGITS = "'0123456789'"


def read_date(query: Query, text: str, pattern: str | None) -> str:
    """The seconds since 1970 of a stripped text, or NULL. With no pattern, it is read as ISO 8601."""
    return _iso(query, text) if pattern in (None, ISO) else _by_pattern(query, text, str(pattern))


def read_clock(query: Query, text: str) -> str:
    """The microseconds since midnight of hours, minutes and seconds between colons, or NULL."""
    hour, minute, second = (query.let("field", query.dialect.part(text, ":", place)) for place in (1, 2, 3))
    whole, fraction = (query.let("field", query.dialect.part(second, ".", place)) for place in (1, 2))
    numbers = [
        _whole(query, hour, 0, 23, default=0),
        _whole(query, minute, 0, 59, default=0),
        _whole(query, whole, 0, 59, default=0),
        _whole(query, query.let("field", f"substr({fraction} || '000000', 1, 6)"), 0, 999_999),
    ]
    return query.let(
        "clock", "({} * 3600 + {} * 60 + {}) * {million} + {}".format(*numbers, million=_million(query))
    )


def has_digits(query: Query, text: str) -> str:
    return "(" + " OR ".join(query.dialect.contains(text, f"'{digit}'") for digit in range(10)) + ")"


def _million(query: Query) -> str:
    return query.dialect.number(1e6)


def _iso(query: Query, text: str) -> str:
    part = query.dialect.part
    spaced = query.let("text", f"replace({text}, 'T', ' ')")
    written = query.let("field", part(spaced, " ", 1))
    is_compact = f"length({written}) = 8 AND {query.dialect.trim(written, _DIGITS)} = ''"
    dashed = f"substr({written}, 1, 4) || '-' || substr({written}, 5, 2) || '-' || substr({written}, 7, 2)"
    date = query.let(
        "text",
        f"CASE WHEN {is_compact} THEN {dashed} ELSE replace(replace({written}, '/', '-'), '.', '-') END",
    )
    year, month, day, more = (query.let("field", part(date, "-", place)) for place in (1, 2, 3, 4))
    # With a plus sign before every zone, one split sets it apart.
    rest = f"replace(substr({spaced}, length({written}) + 2), ' ', '')"
    timed = query.let("text", f"replace(replace({rest}, 'Z', '+00'), '-', '+-')")
    clock = read_clock(query, query.let("field", part(timed, "+", 1)))
    zone = query.let("field", f"replace({part(timed, '+', 2)}, ':', '')")
    hours, minutes = (
        _whole(query, query.let("field", f"substr(replace({zone}, '-', ''), {start})"), 0, most, default=0)
        for start, most in (("1, 2", 23), ("3", 59))
    )
    ahead = f"CASE WHEN {zone} LIKE '-%' THEN -60 ELSE 60 END * ({hours} * 60 + {minutes})"
    days = _days(
        query,
        _whole(query, year, 1, 9999, fewest=4),
        _whole(query, month, 1, 12, default=1),
        _whole(query, day, 1, 31, default=1),
    )
    million = _million(query)
    return f"CASE WHEN {more} = '' THEN (({days} * 86400 - {ahead}) * {million} + {clock}) / {million} END"


def _by_pattern(query: Query, text: str, pattern: str) -> str:
    """`pattern` is one of `files._dates`: directives with punctuation or a space between them."""
    letters, marks = re.findall("%(.)", pattern), re.split("%.", pattern)[1:]
    text = query.let("text", f"replace(replace(lower({text}), '  ', ' '), '  ', ' ')")
    spaced = text
    for mark in sorted(set(marks) - {"", " "}):
        spaced = f"replace({spaced}, '{mark}', ' ')"
    spaced = query.let("text", spaced)
    fields = {
        letter: query.let("field", query.dialect.part(spaced, " ", place))
        for place, letter in enumerate(letters, 1)
    }
    rebuilt = " || ".join(f"{field} || '{mark}'" for field, mark in zip(fields.values(), marks, strict=True))

    def number(letter: str, low: int, high: int, fewest: int = 1) -> str:
        return _whole(query, fields[letter], low, high, fewest) if letter in fields else str(low)

    year, month, hour = number("Y", 1, 9999, 4), number("m", 1, 12), number("H", 0, 23)
    if "y" in fields:
        year = query.let("number", f"({number('y', 0, 99, 2)} + 31) % 100 + 1969")
    for letter in {"b", "B"} & set(fields):
        names = (name[:3] if letter == "b" else name for name in _MONTHS.split())
        cases = " ".join(f"WHEN '{name}' THEN {place}" for place, name in enumerate(names, 1))
        month = query.let("number", f"CASE {fields[letter]} {cases} END")
    if "I" in fields:
        hour = f"({number('I', 1, 12)} % 12 + CASE {fields['p']} WHEN 'am' THEN 0 WHEN 'pm' THEN 12 END)"
    days = _days(query, year, month, number("d", 1, 31))
    seconds = f"{days} * 86400 + {hour} * 3600 + {number('M', 0, 59)} * 60 + {number('S', 0, 61)}"
    return f"CASE WHEN {rebuilt} = {text} THEN {seconds} END"


def _whole(query: Query, field: str, low: int, high: int, fewest: int = 1, default: int | None = None) -> str:
    """The number in a field of at least `fewest` digits, or NULL. An empty field has the default."""
    fits = (
        f"length({field}) BETWEEN {fewest} AND {len(str(high))} AND {query.dialect.trim(field, _DIGITS)} = ''"
    )
    number = f"CAST({field} AS INTEGER)"
    empty = "" if default is None else f"WHEN {field} = '' THEN {default} "
    within = f"CASE WHEN {number} BETWEEN {low} AND {high} THEN {number} END"
    return query.let("number", f"CASE {empty}WHEN {fits} THEN {within} END")


def _days(query: Query, year: str, month: str, day: str) -> str:
    """The days since 1970, as a float; NULL if the month has no such day."""
    is_leap = f"{year} % 4 = 0 AND ({year} % 100 <> 0 OR {year} % 400 = 0)"
    february = f"WHEN {is_leap} THEN 29 ELSE 28"
    last = f"CASE WHEN {month} IN (4, 6, 9, 11) THEN 30 WHEN {month} <> 2 THEN 31 {february} END"
    days = f"CAST({query.dialect.first_day(year, month)} + {day} - 1 AS {query.dialect.double})"
    return query.let("days", f"CASE WHEN {day} <= {last} THEN {days} END")
