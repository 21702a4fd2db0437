"""Cutting a numeric column into bins, and naming them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ..utilities._arrays import Floats, Ints
from ._units import Unit

DEFAULT_BINS = 5
#: Unless a count is asked for, a bin smaller than this share of the rows joins its neighbour.
_SMALLEST_SHARE = 0.05
#: Numbers this close, for their size, differ only by rounding error, which labels should not show.
_NOISE = 1e-14
_BLOCK = 1 << 15


@dataclass(frozen=True, eq=False)
class Bins:
    """Bin i holds the numbers from `cuts[i - 1]` up to, but not including, `cuts[i]`."""

    cuts: Floats
    #: The least and the greatest number seen in each bin.
    lows: Floats
    highs: Floats

    def codes(self, numbers: Floats, missing_code: int, dtype: np.dtype[Any]) -> Ints:
        codes = np.zeros(len(numbers), dtype=dtype)
        # A pass for each cut beats a binary search, if the numbers stay in the cache meanwhile.
        for start in range(0, len(numbers), _BLOCK):
            block, own = numbers[start : start + _BLOCK], codes[start : start + _BLOCK]
            for cut in self.cuts:
                own += (block >= cut).view(np.uint8)
        codes[np.isnan(numbers)] = missing_code
        return codes


def quantile_bins(values: Floats, weights: Floats, count: int | None, unit: Unit) -> tuple[Bins, list[str]]:
    """Bins of about equal weight over sorted distinct values.

    The split depends on ranks alone, so shifting or rescaling a column moves no row to another bin.
    """
    starts = _equal_weight_starts(weights, count)
    lows, highs = values[starts], values[np.append(starts[1:], len(values)) - 1]
    return bins_between(lows, highs, unit)


def bins_between(lows: Floats, highs: Floats, unit: Unit) -> tuple[Bins, list[str]]:
    """The bins that hold those least and greatest numbers, and their labels."""
    cuts = np.array([_roundest(high, low) for high, low in zip(highs, lows[1:], strict=False)])
    return Bins(cuts, lows, highs), _spans(_end_texts(lows, highs, unit))


def _end_texts(lows: Floats, highs: Floats, unit: Unit) -> list[tuple[str, str]]:
    """The least and greatest value of each bin, rounded no further than keeps the bins apart.

    Rounding keeps order, so every value, written to the same precision, lies within its bin's label.
    """
    numbers = np.column_stack([lows, highs]).ravel()
    is_whole = bool(np.all(numbers == np.round(numbers))) and np.abs(numbers).max() < 1e5
    # Neighbours may meet at one rounded number, unless that number is all that one of them holds.
    must_differ = np.abs(numbers[1:] / 2 - numbers[:-1] / 2) > _NOISE * np.abs(numbers[1:])
    must_differ[1::2] &= ~(must_differ[:-1:2] & must_differ[2::2])
    texts = np.array([])
    for detail in unit.details(numbers, exact_to=5 if is_whole else 4):
        texts = np.array(unit.texts_at(numbers, detail), dtype=object)
        if np.all((texts[:-1] != texts[1:])[must_differ]):
            break
    return list(zip(texts[::2], texts[1::2], strict=True))


def edge_bins(values: Floats, edges: Sequence[float], unit: Unit) -> tuple[Bins, list[str]]:
    """Bins between the user's edges. The last includes its top; values outside get bins of their own."""
    bounds = np.array(edges, dtype=np.float64)
    finite = np.isfinite(bounds)
    texts = np.full(len(bounds), "", dtype=object)
    texts[finite] = unit.texts(bounds[finite], exact_to=15)
    names = [f"< {texts[0]}", *_spans(list(pairwise(texts))), f"> {texts[-1]}"]
    bounds[-1] = np.nextafter(bounds[-1], np.inf)
    used, starts = np.unique(np.searchsorted(bounds, values, side="right"), return_index=True)
    highs = values[np.append(starts[1:], len(values)) - 1]
    return Bins(bounds[used[1:] - 1], values[starts], highs), [names[i] for i in used]


def _equal_weight_starts(weights: Floats, count: int | None) -> Ints:
    """Where each bin starts. Each takes its share of what is left, so one common value costs one bin."""
    if count is not None and count >= len(weights):
        return np.arange(len(weights))
    running = np.cumsum(weights)
    total = running[-1]
    least = _SMALLEST_SHARE * total if count is None else 0.0
    starts, done = [0], 0.0
    for left in range(count or DEFAULT_BINS, 1, -1):
        target = done + max((total - done) / left, least)
        last = min(int(np.searchsorted(running, target)), len(running) - 1)
        if last > starts[-1]:
            before = running[last - 1]
            last -= bool(target - before < running[last] - target and before - done >= least)
        if count is not None:
            last = min(last, len(running) - left)
        done = running[last]
        if last + 1 == len(running) or (total - done < least and len(starts) > 1):
            break
        starts.append(last + 1)
    return np.array(starts)


def _roundest(above: float, up_to: float) -> float:
    """The number with the fewest digits that is greater than `above` and at most `up_to`."""
    if above < 0 <= up_to:
        return 0.0
    for digits in range(15):
        for near in (up_to, above / 2 + up_to / 2):
            candidate = float(f"{near:.{digits}e}")
            if above < candidate <= up_to:
                return candidate
    return up_to


def _spans(ends: Sequence[tuple[str, str]]) -> list[str]:
    """An empty end is an open one. A dash would be lost among minus signs or the hyphens of dates."""
    link = " to " if any("-" in low + high for low, high in ends) else "–"

    def span(low: str, high: str) -> str:
        if not low or not high:
            return f"≥ {low}" if low else f"< {high}" if high else "all"
        return low if low == high else f"{low}{link}{high}"

    return [span(low, high) for low, high in ends]
