"""The summary of a column: its distinct values, their weights, and whether they are quantities."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from datetime import UTC
from typing import Any

import numpy as np
import pandas as pd

from ...files._cells import LEADING_ZERO, MOST_ODD_VALUES, NO_NUMBER, none_is_a_count
from ...files._dates import MONTH_PATTERNS, date_patterns, has_zone, looks_like_date
from ...table._column import factorize
from ...table._hashing import code_totals, narrow_codes
from ...table._units import Unit
from ...utilities._arrays import Floats, Ints
from .scales import scale_ranks

_PROBE = 2000


@dataclass(frozen=True, eq=False)
class ColumnSummary:
    name: Hashable
    values: "pd.Index[Any]"
    #: Each row's position in `values`; `len(values)` for a missing value. Empty where `unhashed` is set.
    found: Ints
    weights: Floats
    has_missing: bool
    #: The declared order of an ordered categorical, as each value's place in it.
    ranks: Ints | None
    unit: Unit | None
    #: Each value on the unit's scale; NaN where it is not a finite quantity.
    numbers: Floats | None
    #: Each value's place on the scale of words or ranges that the column was recognised as.
    scale: Ints | None = None
    #: Each value's place among the categories of an unordered categorical, if someone arranged those.
    listed: Ints | None = None
    #: The column and its row weights, if it was sorted and not hashed. `values` are then rising floats.
    unhashed: "tuple[pd.Series[Any], Floats | None] | None" = None

    def hashed(self) -> "ColumnSummary":
        """The summary with the user's own values, and each row's position among them."""
        return self if self.unhashed is None else _by_hashing(self.name, *self.unhashed)


def summarize(name: Hashable, series: "pd.Series[Any]", weights: Floats | None) -> ColumnSummary:
    if series.dtype.kind in "iufMm" and len(series) > _PROBE:
        # Hashing is quick while its table fits the cache. Past that, sorting is several times quicker.
        probe = series.iloc[:: len(series) // _PROBE]
        unit = Unit.of(probe)
        if unit and len(factorize(probe)[1]) > 0.7 * len(probe):
            found = _by_sorting(name, series, weights, unit)
            if series.dtype.kind not in "iu" or np.abs(found.values[[0, -1]]).max() < 2**53:
                return found
    return _by_hashing(name, series, weights)


def _by_sorting(
    name: Hashable, series: "pd.Series[Any]", weights: Floats | None, unit: Unit
) -> ColumnSummary:
    rising = unit.numbers(series, keep_infinite=True)
    if weights is None:
        rising = np.sort(rising)
    else:
        order = np.argsort(rising)
        rising = rising[order]
    rising = rising[: np.searchsorted(rising, np.nan)]
    starts = np.flatnonzero(np.append(True, rising[1:] != rising[:-1]))
    if weights is None:
        totals = np.empty(len(starts))
        np.subtract(starts[1:], starts[:-1], out=totals[:-1])
        totals[-1] = len(rising) - starts[-1]
    else:
        totals = np.add.reduceat(weights[order[: len(rising)]], starts)
    levels = rising if len(starts) == len(rising) else rising[starts]
    numbers = np.where(np.isinf(levels), np.nan, levels) if np.isinf(levels[[0, -1]]).any() else levels
    values, nowhere = pd.Index(levels, copy=False), np.empty(0, dtype=np.uint8)
    has_missing = len(rising) < len(series)
    return ColumnSummary(
        name, values, nowhere, totals, has_missing, None, unit, numbers, unhashed=(series, weights)
    )


def _by_hashing(name: Hashable, series: "pd.Series[Any]", weights: Floats | None) -> ColumnSummary:
    found, values = narrow_codes(series)
    has_missing = bool(found.max() == len(values))
    totals = code_totals(found, len(values), weights)[:-1]
    ranks = listed = None
    if isinstance(values, pd.CategoricalIndex):
        if values.ordered:
            ranks = np.asarray(values.codes)
        elif not values.categories.is_monotonic_increasing:
            listed = np.asarray(values.codes)
        values = values.categories.take(values.codes)
    unit = Unit.of(values) or _unit_of_text(values, totals)
    numbers = unit.numbers(values) if unit else None
    if numbers is not None and _loses_digits(values, numbers):
        unit = numbers = None
    scale = scale_ranks(values.tolist()) if unit is None and ranks is None and len(values) < 1000 else None
    return ColumnSummary(name, values, found, totals, has_missing, ranks, unit, numbers, scale, listed)


def _loses_digits(values: "pd.Index[Any]", numbers: Floats) -> bool:
    """Whether the values are whole numbers so long that a float cannot hold them, or tell them apart."""
    if values.dtype.kind in "fMm":
        return False
    if pd.api.types.infer_dtype(values) == "integer" and np.isnan(numbers).any():
        return True
    long = numbers[np.abs(numbers) >= 2**53]
    return len(np.unique(long)) < len(long)


def _unit_of_text(values: "pd.Index[Any]", weights: Floats) -> Unit | None:
    """The unit of text that holds numbers or dates, but for a few entries that stand where one is lacking."""
    if values.dtype.kind not in "OUST" or isinstance(values, pd.MultiIndex) or not len(values):
        return None
    if pd.api.types.infer_dtype(values) not in ("string", "mixed-integer", "mixed"):
        return None
    first = values[: 4 * MOST_ODD_VALUES].tolist()
    if any(map(looks_like_date, first)):
        return _unit_of_dates(values.tolist())
    if sum(isinstance(value, str) and not re.search(r"\d|inf", value) for value in first) == len(first):
        return None
    return Unit() if _reads_as_numbers(values, weights) else None


def _unit_of_dates(values: list[Any]) -> Unit | None:
    if not all(isinstance(value, str) for value in values):
        return None
    texts = [value for value in values if not NO_NUMBER.fullmatch(value.strip())]
    patterns = date_patterns(texts)
    if len(patterns) != 1:
        return None
    period = "M" if patterns[0] in MONTH_PATTERNS else None
    return Unit("date", UTC if has_zone(texts) else None, patterns[0], period)


def _reads_as_numbers(values: "pd.Index[Any]", weights: Floats) -> bool:
    if np.isnan(Unit().numbers(values[: 4 * MOST_ODD_VALUES], keep_infinite=True)).sum() > MOST_ODD_VALUES:
        return False
    numbers = Unit().numbers(values, keep_infinite=True)
    unread = np.isnan(numbers)
    if unread.all() or unread.sum() > MOST_ODD_VALUES:
        return False
    if any(LEADING_ZERO.match(str(value).strip()) for value in values[~unread].tolist()):
        return False
    odd = [str(value).strip() for value in values[unread]]
    if all(map(NO_NUMBER.fullmatch, odd)):
        return not none_is_a_count(odd, numbers[~unread])
    return bool((~unread).sum() > 20 and weights[unread].sum() <= 0.05 * weights.sum())
