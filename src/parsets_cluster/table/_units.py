"""Numbers, dates and durations as floats, and back again."""

from dataclasses import dataclass, replace
from datetime import date, datetime, tzinfo
from typing import Any, Literal

import numpy as np
import pandas as pd

from ..files._cells import MOST_ODD_VALUES
from ..files._dates import read_dates
from ..utilities._arrays import Floats
from ._numerals import MOST_DIGITS, duration_text, exact_digits, number_texts
from .scales import open_end

_CLOCKS = ("%Y-%m-%d", "%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M:%S", "%Y-%m-%d %H:%M:%S.%f")
_LEAST_DIGITS = 3


@dataclass(frozen=True)
class Unit:
    """Dates and durations count seconds; a date with a time zone counts them from the UTC epoch."""

    quantity: Literal["number", "date", "duration"] = "number"
    zone: tzinfo | None = None
    #: How the column writes its dates, if it holds them as text.
    date_format: str | None = None
    #: The pandas frequency, if each date stands for a whole month, quarter or the like.
    period: str | None = None
    #: Whether the column is of 32-bit floats, so that a value given to compare must be rounded likewise.
    is_single: bool = False
    #: Numbers that are read as missing, such as -99.
    absent: tuple[float, ...] = ()
    #: Text that stands for a number, such as "90+", with that number.
    worded: tuple[tuple[str, float], ...] = ()

    @staticmethod
    def of(values: "pd.Series[Any] | pd.Index[Any]") -> "Unit | None":
        """The unit that the values' type implies, if any."""
        kind = values.dtype.kind
        if kind in "iuf":
            return Unit(is_single=kind == "f" and getattr(values.dtype, "itemsize", 8) == 4)
        if isinstance(values.dtype, pd.PeriodDtype):
            return Unit("date", period=pd.PeriodIndex(values).freqstr)
        inferred = pd.api.types.infer_dtype(values) if kind == "O" else ""
        if inferred in ("integer", "floating", "mixed-integer-float", "decimal"):
            return Unit()
        if kind == "M" or inferred in ("date", "datetime", "datetime64"):
            present = values.dropna()
            return Unit("date", getattr(next(iter(present[:1]), None), "tzinfo", None))
        if kind == "m" or inferred in ("timedelta", "timedelta64"):
            return Unit("duration")
        return None

    def numbers(self, values: "pd.Series[Any] | pd.Index[Any]", keep_infinite: bool = False) -> Floats:
        """NaN stands for a missing value, for what cannot be read, and unless kept, for the infinities."""
        numbers = self._numbers(pd.Series(values, dtype=values.dtype, copy=False), keep_infinite)
        return np.where(np.isin(numbers, self.absent), np.nan, numbers) if self.absent else numbers

    def with_open_ends(self, values: "pd.Index[Any]") -> "Unit":
        """This unit, reading also those of the values that are open ends of the others: "<1", "90+"."""
        numbers = self.numbers(values)
        unread = np.isnan(numbers)
        if unread.all() or unread.sum() > MOST_ODD_VALUES:
            return self
        low, worded = float(numbers[numbers >= 0].min(initial=np.inf)), []
        for text in sorted(value for value in values[unread].tolist() if isinstance(value, str)):
            if found := open_end(text):
                # "Less than 6 months" may stand beside numbers of years.
                is_misplaced = found[1][0] == "<" and found[0] > low
                worded.append((text, low / 2 if is_misplaced else found[0]))
        return replace(self, worded=tuple(worded))

    def _numbers(self, series: "pd.Series[Any]", keep_infinite: bool) -> Floats:
        if isinstance(series.dtype, pd.CategoricalDtype):
            return np.append(self.numbers(series.cat.categories, keep_infinite), np.nan)[series.cat.codes]
        if self.quantity == "number":
            numbers = _floats(series)
            for text, number in self.worded if series.dtype.kind in "OUST" else ():
                numbers[series.isin([text]).to_numpy()] = number
            infinite = np.isinf(numbers)
            return np.where(infinite, np.nan, numbers) if infinite.any() and not keep_infinite else numbers
        if self.quantity == "date":
            return self._seconds(series)
        elapsed = pd.TimedeltaIndex(pd.to_timedelta(series, errors="coerce")).to_numpy()
        return np.asarray(elapsed / np.timedelta64(1, "s"), dtype=np.float64)

    def _seconds(self, series: "pd.Series[Any]") -> Floats:
        if isinstance(series.dtype, pd.PeriodDtype):
            return _since_epoch(pd.PeriodIndex(series).to_timestamp())
        if series.dtype.kind == "M":
            return _since_epoch(pd.DatetimeIndex(series))
        cells = [cell.start_time if isinstance(cell, pd.Period) else cell for cell in series.tolist()]
        written = np.array([bool(self.date_format) and isinstance(cell, str) for cell in cells], dtype=bool)
        objects = pd.Index(cells, dtype=object, tupleize_cols=False)
        seconds = np.empty(len(cells))
        # pandas 2 reads only the years 1677 to 2262, so plain dates go through numpy.
        plain = np.array(
            [type(cell) in (date, datetime) and not getattr(cell, "tzinfo", None) for cell in cells],
            dtype=bool,
        )
        seconds[plain] = _since_epoch(pd.DatetimeIndex(np.array(objects[plain].tolist(), dtype="M8[us]")))
        other = ~(plain | written)
        seconds[other] = _since_epoch(pd.to_datetime(objects[other], errors="coerce", utc=True))
        if self.date_format:
            seconds[written] = _since_epoch(read_dates(objects[written].tolist(), self.date_format))
        return seconds

    def number(self, value: Any) -> float:
        """One of the user's values on this scale, or NaN. A plain date is read in the column's zone."""
        try:
            if self.quantity == "number":
                value = dict(self.worded).get(value, value)
                return float(np.float32(value) if self.is_single and abs(float(value)) < 1e38 else value)
            if isinstance(value, int | float):
                return np.nan
            if (
                self.date_format
                and isinstance(value, str)
                and not read_dates([value], self.date_format).hasnans
            ):
                return float(self.numbers(pd.Series([value]))[0])
            if self.quantity == "date":
                value = value.start_time if isinstance(value, pd.Period) else pd.Timestamp(value)
                value = value if value.tzinfo else value.tz_localize(self.zone)
            return float(self.numbers(pd.Series([value]))[0])
        except (TypeError, ValueError, OverflowError):
            return np.nan

    def value(self, number: float) -> object:
        """A number on this scale as a value of the user's kind."""
        if np.isnan(number):
            return None
        if self.quantity == "number":
            return int(number) if float(number).is_integer() and abs(number) < 2**53 else float(number)
        micros = round(number * 1e6)
        if self.quantity == "duration":
            return pd.Timedelta(np.timedelta64(micros, "us"))
        stamp = pd.Timestamp(np.datetime64(micros, "us"))
        if self.period:
            return stamp.to_period(self.period)
        return stamp.tz_localize("UTC").tz_convert(self.zone) if self.zone else stamp

    def texts(self, numbers: Floats, exact_to: int = 5) -> list[str]:
        """Short labels: exact if that takes at most `exact_to` digits, else enough to tell them apart."""
        wanted = len(np.unique(numbers))
        texts: list[str] = []
        for detail in self.details(numbers, exact_to):
            texts = self.texts_at(numbers, detail)
            if len(set(texts)) >= wanted:
                break
        return texts

    def details(self, numbers: Floats, exact_to: int) -> range:
        """The levels of detail worth trying in `texts_at`, coarsest first."""
        if self.quantity == "date":
            return range(len(_CLOCKS))
        needed = exact_digits(numbers) if self.quantity == "number" else 0
        return range(needed if _LEAST_DIGITS < needed <= exact_to else _LEAST_DIGITS, MOST_DIGITS + 1)

    def texts_at(self, numbers: Floats, detail: int) -> list[str]:
        if self.quantity == "number":
            return number_texts(numbers, detail)
        if self.quantity == "duration":
            return [duration_text(number, detail) for number in numbers]
        return [format(self.value(number), "" if self.period else _CLOCKS[detail]) for number in numbers]


def _since_epoch(dates: pd.DatetimeIndex) -> Floats:
    elapsed = (dates if dates.tz is None else dates.tz_convert(None)).to_numpy() - np.datetime64(0, "s")
    return np.asarray(elapsed / np.timedelta64(1, "s"), dtype=np.float64)


def _floats(series: "pd.Series[Any]") -> Floats:
    if series.dtype == np.float64:
        return np.asarray(series.to_numpy(), dtype=np.float64)
    if series.dtype.kind in "iufb":
        return series.to_numpy(dtype=np.float64, na_value=np.nan)
    return np.fromiter(map(_float, series.tolist()), dtype=np.float64, count=len(series))


def _float(value: Any) -> float:
    # Python reads "1_2" as twelve, and numpy drops the imaginary part of a complex number.
    if isinstance(value, complex) or (isinstance(value, str) and "_" in value):
        return np.nan
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return np.nan
