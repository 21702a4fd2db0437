"""Recognising dates that are written as text."""

import re
from collections.abc import Sequence

import pandas as pd

ISO = "ISO8601"
_TIMES = {
    "": "",
    r" \d\d?:\d\d": " %H:%M",
    r" \d\d?:\d\d:\d\d": " %H:%M:%S",
    r" \d\d?:\d\d [AP]M": " %I:%M %p",
    r" \d\d?:\d\d:\d\d [AP]M": " %I:%M:%S %p",
}
_DAYS = {
    r"\d\d?/\d\d?/\d{4}": ("%d/%m/%Y", "%m/%d/%Y"),
    r"\d\d?/\d\d?/\d\d": ("%d/%m/%y", "%m/%d/%y"),
    r"\d\d?-\d\d?-\d{4}": ("%d-%m-%Y", "%m-%d-%Y"),
    r"\d\d?\.\d\d?\.\d{4}": ("%d.%m.%Y",),
    r"\d\d? [A-Z]{3,9} \d{4}": ("%d %b %Y", "%d %B %Y"),
    r"\d\d?-[A-Z]{3}-\d{4}": ("%d-%b-%Y",),
    r"\d\d?-[A-Z]{3}-\d\d": ("%d-%b-%y",),
    r"[A-Z]{3,9} \d\d?, \d{4}": ("%b %d, %Y", "%B %d, %Y"),
}
_MONTHS = {
    r"\d{4}-\d\d": ("%Y-%m",),
    r"\d{4} [A-Z]{3}": ("%Y %b",),
    r"[A-Z]{3}-\d{4}": ("%b-%Y",),
    r"[A-Z]{3,9} \d{4}": ("%b %Y", "%B %Y"),
}
MONTH_PATTERNS = frozenset(pattern for patterns in _MONTHS.values() for pattern in patterns)
_ZONE = re.compile(r":\d\d(\.\d+)? ?(Z|[+-]\d\d(:?\d\d)?)$")
_SHAPES = {
    r"\d{4}([-/.])\d\d?\1\d\d?([T ]\d\d?:\d\d(:\d\d(\.\d+)?)? ?(Z|[+-]\d\d(:?\d\d)?)?)?": (ISO,),
    **_MONTHS,
    **{
        day + time: tuple(pattern + clock for pattern in patterns)
        for day, patterns in _DAYS.items()
        for time, clock in _TIMES.items()
    },
}
_ANY_SHAPE = re.compile("|".join(_SHAPES), re.IGNORECASE)


def looks_like_date(value: object) -> bool:
    return isinstance(value, str) and _ANY_SHAPE.fullmatch(value.strip()) is not None


def date_patterns(texts: Sequence[str]) -> list[str]:
    """The patterns that read every text. Two mean that nothing tells day from month; day first leads."""
    if not texts or not looks_like_date(texts[0]):
        return []
    shape = next(shape for shape in _SHAPES if re.fullmatch(shape, texts[0].strip(), re.IGNORECASE))
    if not all(map(re.compile(rf"\s*{shape}\s*", re.IGNORECASE).fullmatch, texts)):
        return []
    readings = {pattern: read_dates(texts, pattern) for pattern in _SHAPES[shape]}
    patterns = [pattern for pattern, dates in readings.items() if not dates.hasnans]
    return patterns[:1] if patterns and readings[patterns[0]].equals(readings[patterns[-1]]) else patterns


def has_zone(texts: Sequence[str]) -> bool:
    return any(map(_ZONE.search, texts))


def read_dates(texts: Sequence[str], pattern: str) -> pd.DatetimeIndex:
    """In UTC, which is also what a text with no zone is taken to be in. NaT where it does not fit."""
    stripped = pd.Index([text.strip() for text in texts], dtype=object)
    return pd.DatetimeIndex(pd.to_datetime(stripped, format=pattern, errors="coerce", utc=True))
