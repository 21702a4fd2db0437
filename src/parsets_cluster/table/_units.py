"""Numbers, dates and durations as floats, and back again."""

from dataclasses import dataclass
from datetime import tzinfo
from typing import Any, Literal

import numpy as np
import pandas as pd

from .._arrays import Floats

_DAY = 86_400


@dataclass(frozen=True)
class Unit:
    """Dates and durations count seconds; a date with a time zone counts them from the UTC epoch."""

    quantity: Literal["number", "date", "duration"] = "number"
    zone: tzinfo | None = None

    @staticmethod
    def of(values: "pd.Series[Any] | pd.Index[Any]") -> "Unit | None":
        """The unit that the values' type implies, if any."""
        kind = values.dtype.kind
        if kind in "iuf":
            return Unit()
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
        """NaN stands for a gap, for what cannot be read, and unless kept, for the infinities."""
        series = pd.Series(values, copy=False)
        if isinstance(series.dtype, pd.CategoricalDtype):
            series = series.astype(object)
        if self.quantity == "number":
            if series.dtype.kind not in "iufb":
                series = pd.to_numeric(series.astype(object), errors="coerce")
            numbers = series.to_numpy(dtype=np.float64, na_value=np.nan)
            infinite = np.isinf(numbers)
            return np.where(infinite, np.nan, numbers) if infinite.any() and not keep_infinite else numbers
        if self.quantity == "date":
            stamps = pd.DatetimeIndex(pd.to_datetime(series, errors="coerce", utc=self.zone is not None))
            elapsed = stamps.tz_localize(None).to_numpy() - np.datetime64(0, "s")
        else:
            elapsed = pd.TimedeltaIndex(pd.to_timedelta(series, errors="coerce")).to_numpy()
        return np.asarray(elapsed / np.timedelta64(1, "s"), dtype=np.float64)

    def number(self, value: Any) -> float:
        """One of the user's values on this scale, or NaN. A plain date is read in the column's zone."""
        try:
            if self.quantity == "number":
                return float(value)
            if isinstance(value, int | float):
                return np.nan
            if self.quantity == "date" and pd.Timestamp(value).tzinfo is None:
                value = pd.Timestamp(value).tz_localize(self.zone)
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
        return stamp.tz_localize("UTC").tz_convert(self.zone) if self.zone else stamp

    def texts(self, numbers: Floats) -> list[str]:
        """Short labels, with only as much precision as tells the numbers apart."""
        wanted = len(np.unique(numbers))
        texts: list[str] = []
        for detail in range(15):
            texts = self._texts(numbers, detail)
            if len(set(texts)) >= wanted:
                break
        return texts

    def _texts(self, numbers: Floats, detail: int) -> list[str]:
        if self.quantity == "number":
            # Years and postcodes read better without a separator.
            grouped = bool(len(numbers)) and np.abs(numbers).max() >= 10_000
            return [_number_text(number, 3 + detail, grouped) for number in numbers]
        if self.quantity == "duration":
            return [_duration_text(number, 3 + detail) for number in numbers]
        pattern = ("%Y-%m-%d", "%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M:%S", "%Y-%m-%d %H:%M:%S.%f")[min(detail, 3)]
        return [format(self.value(number), pattern) for number in numbers]


def _number_text(number: float, digits: int, grouped: bool = False) -> str:
    size = abs(number)
    if size >= 1e15 or 0 < size < 1e-4:
        return f"{number:.{digits}g}"
    if size >= 1e6 and digits <= 5:
        scale, suffix = next(pair for pair in ((1e12, "T"), (1e9, "B"), (1e6, "M")) if size >= pair[0])
        return _number_text(number / scale, digits) + suffix
    decimals = max(0, digits - 1 - int(np.floor(np.log10(size)))) if size else 0
    text = f"{number + 0.0:{',' if grouped else ''}.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _duration_text(seconds: float, digits: int) -> str:
    for length, name in ((_DAY, "d"), (3600, "h"), (60, "min")):
        if abs(seconds) >= length:
            return f"{_number_text(seconds / length, digits)} {name}"
    return f"{_number_text(seconds, digits)} s"
