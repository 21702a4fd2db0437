"""Hashes of cells that do not depend on their dtype, so that a table still matches after a trip to a file."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..table._column import factorize
from ..utilities._arrays import Floats

Hashes = NDArray[np.uint64]
#: The hash of a missing value.
MISSING = 0
_MISSING_TEXTS = ("", "nan", "None", "<NA>", "NaT")
_TRUTH_TEXTS = {"True": "1", "true": "1", "TRUE": "1", "False": "0", "false": "0", "FALSE": "0"}
#: A date in ISO form, and a duration as pandas writes it.
_TIMES = (
    re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d[\d:.]*(Z|[+-]\d\d:\d\d)?)?"),
    re.compile(r"-?\d+ days( \+?\d\d:[\d:.]+)?"),
)
_OPENINGS = ["", *"0123456789+-. <iFfNnTt"]


def cell_hashes(cells: "pd.Series[Any]") -> Hashes:
    """A hash of each cell. 2, 2.0 and "2" share one, as do a date and its ISO text."""
    if cells.dtype.kind == "f":
        return number_hashes(cells.to_numpy(np.float64, na_value=np.nan))
    codes, values = factorize(cells)
    if isinstance(values, pd.CategoricalIndex):
        values = values.categories.take(values.codes)
    return np.append(_value_hashes(values), np.uint64(MISSING))[codes]


def number_hashes(numbers: Floats) -> Hashes:
    """Fractions count only to the precision of a 32-bit float."""
    is_small = np.abs(numbers) < 2**24
    rounded = np.where(is_small, np.where(is_small, numbers, 0).astype(np.float32), numbers) + 0.0
    return np.where(np.isnan(numbers), np.uint64(MISSING), mixed(rounded.view(np.uint64)))


def row_hashes(columns: Iterable[Hashes], n_rows: int) -> Hashes:
    found = np.zeros(n_rows, dtype=np.uint64)
    for hashes in columns:
        found = mixed(found) ^ hashes
    return mixed(found)


def mixed(numbers: Hashes) -> Hashes:
    """SplitMix64 (Steele, Lea and Flood 2014). Saved files hold its results, so it must not change."""
    numbers = numbers + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        numbers = (numbers ^ (numbers >> np.uint64(shift))) * np.uint64(factor)
    return numbers ^ (numbers >> np.uint64(31))


def _value_hashes(values: "pd.Index[Any]") -> Hashes:
    if values.dtype.kind == "M":
        return _time_hashes(pd.DatetimeIndex(values))
    if values.dtype.kind == "m":
        return _time_hashes(pd.TimedeltaIndex(values))
    if values.dtype.kind in "iufb":
        numbers = values.to_numpy(np.float64)
        if values.dtype.kind == "f" or (np.abs(numbers) < 2**53).all():
            return number_hashes(numbers)
    texts = np.array(list(map(str, values.tolist())), dtype=object)
    try:
        hashes = np.asarray(pd.util.hash_array(texts, categorize=False))
    except UnicodeError:
        encoded = np.array([text.encode("utf-8", "replace") for text in texts], dtype=object)
        hashes = np.asarray(pd.util.hash_array(encoded, categorize=False))
    # Most text can be nothing else, and an identifier has too many values to try reading each.
    maybe = np.isin(texts.astype("U1"), _OPENINGS)
    hashes[maybe] = _read_hashes(texts[maybe].tolist(), hashes[maybe])
    return hashes


def _read_hashes(texts: list[str], hashes: Hashes) -> Hashes:
    """The hashes of some texts, with those that spell a number, a date or a duration as that value's."""
    numbers = np.array([_number(_TRUTH_TEXTS.get(text, text)) for text in texts], dtype=np.float64)
    hashes = np.where(np.isnan(numbers), hashes, number_hashes(numbers))
    others = pd.Series(texts, dtype=object)[np.isnan(numbers)]
    dates, durations = (others[[bool(shape.fullmatch(text)) for text in others]] for shape in _TIMES)
    if len(dates):
        read = pd.to_datetime(dates, format="ISO8601", utc=True, errors="coerce").dropna()
        hashes[read.index] = _time_hashes(pd.DatetimeIndex(read))
    if len(durations):
        hashes[durations.index] = _time_hashes(pd.TimedeltaIndex(pd.to_timedelta(durations, errors="coerce")))
    hashes[others.index[others.isin(_MISSING_TEXTS)]] = MISSING
    return hashes


def _number(text: str) -> float:
    """NaN for what is no number, or a whole one with more digits than a float holds."""
    if not text[-1:].isdigit() and not text.endswith("inf"):
        return np.nan
    try:
        number = np.nan if "_" in text else float(text)
    except ValueError:
        return np.nan
    return np.nan if abs(number) >= 2**53 and text.lstrip("-").isdigit() else number


def _time_hashes(times: pd.DatetimeIndex | pd.TimedeltaIndex) -> Hashes:
    if isinstance(times, pd.DatetimeIndex) and times.tz is not None:
        times = times.tz_convert(None)
    return mixed(~times.as_unit("us").to_numpy().view(np.uint64))
