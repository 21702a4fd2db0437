"""Cutting a numeric column into bins, and naming them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from .._arrays import Floats, Ints
from ._units import Unit

DEFAULT_BINS = 5
#: Unless a count is asked for, a bin smaller than this share of the rows joins its neighbour.
_SMALLEST_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class Bins:
    """Bin i holds the numbers from `cuts[i - 1]` up to, but not including, `cuts[i]`."""

    cuts: Floats
    #: The least and the greatest number seen in each bin.
    lows: Floats
    highs: Floats

    def codes(self, numbers: Floats, gap: int, dtype: np.dtype[Any]) -> Ints:
        codes = np.zeros(len(numbers), dtype=dtype)
        for cut in self.cuts:
            codes += numbers >= cut
        codes[np.isnan(numbers)] = gap
        return codes


def quantile_bins(values: Floats, weights: Floats, count: int | None, unit: Unit) -> tuple[Bins, list[str]]:
    """Bins of about equal weight over sorted distinct values.

    The split depends on ranks alone, so shifting or rescaling a column moves no row to another bin.
    """
    starts = _equal_weight_starts(weights, count)
    lows, highs = values[starts], values[np.append(starts[1:], len(values)) - 1]
    cuts = np.array([_roundest(high, low) for high, low in zip(highs, lows[1:], strict=False)])
    if unit.quantity == "date" or (np.all(values == np.round(values)) and np.abs(values).max() < 1e6):
        texts = unit.texts(np.concatenate([lows, highs]))
        ends = list(zip(texts[: len(lows)], texts[len(lows) :], strict=True))
    else:
        edges = unit.texts(np.concatenate([lows[:1], cuts, highs[-1:]]))
        alone = unit.texts(lows)
        ends = [
            (alone[i], alone[i]) if lows[i] == highs[i] else pair for i, pair in enumerate(pairwise(edges))
        ]
    return Bins(cuts, lows, highs), [_span(low, high) for low, high in ends]


def edge_bins(values: Floats, edges: Sequence[float], unit: Unit) -> tuple[Bins, list[str]]:
    """Bins between the user's edges. The last includes its top; values outside get bins of their own."""
    bounds = np.array(edges, dtype=np.float64)
    finite = np.isfinite(bounds)
    texts = np.full(len(bounds), "", dtype=object)
    texts[finite] = unit.texts(bounds[finite])
    names = [f"< {texts[0]}", *(_span(*pair) for pair in pairwise(texts)), f"> {texts[-1]}"]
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


def _span(low: str, high: str) -> str:
    if not low or not high:
        return f"≥ {low}" if low else f"< {high}" if high else "all"
    if low == high:
        return low
    return f"{low} to {high}" if "-" in low + high else f"{low}–{high}"
