"""Where bars and ribbons go, for pictures made without a browser.

This follows js/src/parsets/layout.ts, and a browser test holds the two together. `u` runs with the flow,
and `v` along an axis.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...explore._picture import Picture
from ...explore._selection import Term
from ...table._distinct import distinct_rows
from ...utilities._arrays import Floats, Ints, tally
from ._frame import MARGIN, PAD, Frame

#: The share of an axis that its bars may fill; the rest separates them.
_FILLED = 0.84


@dataclass(frozen=True, eq=False)
class Bars:
    """Of one axis, by category."""

    v: Floats
    lengths: Floats
    reaches: Floats


@dataclass(frozen=True, eq=False)
class Ribbons:
    """Of one axis pair. `highlight` is the selected part of each thickness."""

    colors: Ints
    #: The categories at each end.
    left: Ints
    right: Ints
    counts: Floats
    v0: Floats
    v1: Floats
    thickness: Floats
    highlight: Floats


@dataclass(frozen=True, eq=False)
class Geometry:
    frame: Frame
    scale: float
    bars: list[Bars]
    ribbons: list[Ribbons]


def lay_out(picture: Picture, terms: Sequence[Term], tree: bool, frame: Frame) -> Geometry:
    span = frame.end - frame.start
    scale = _largest_scale(picture, span, frame.least_slots)
    bars = []
    for axis, least_slot in zip(picture.route, frame.least_slots, strict=True):
        lengths, order = axis.counts * scale, picture.orders[axis.key]
        slots = np.maximum(lengths, least_slot)
        spare = span - slots.sum()
        pad, lead = (spare / (axis.size - 1), 0) if axis.size > 1 else (0, spare / 2)
        tops = np.empty(axis.size)
        tops[order] = frame.start + lead + np.cumsum(slots[order] + pad) - (slots[order] + pad)
        around = np.full(axis.size, max(pad - 2, 0.0))
        around[order[[0, -1]]] = min(around[0], 2 * MARGIN - 2)
        bars.append(Bars(tops + (slots - lengths) / 2, lengths, slots + around))
    bands = _tree_bands(picture, terms) if tree else _bundle_bands(picture, terms)
    return Geometry(
        frame, scale, bars, [_stack(picture, bars, pair, scale, *one) for pair, one in enumerate(bands)]
    )


def _largest_scale(picture: Picture, span: float, least_slots: list[list[float]]) -> float:
    low, high = 0.0, _FILLED * span / picture.dataset.total
    for _ in range(30):
        middle = (low + high) / 2
        slots = (
            np.maximum(axis.counts * middle, least)
            for axis, least in zip(picture.route, least_slots, strict=True)
        )
        needs = ((own + PAD).sum() - PAD for own in slots)
        low, high = (middle, high) if max(needs) <= span else (low, middle)
    return low


#: For one axis pair: codes from right to left, colours, counts, and selected counts.
_Bands = tuple[list[Ints], Ints, Floats, Floats]


def _bundle_bands(picture: Picture, terms: Sequence[Term]) -> list[_Bands]:
    bands: list[_Bands] = []
    for counts, highlight in zip(picture.pair_counts, picture.selected_pair_counts(terms), strict=True):
        colors, left, right = cells = np.nonzero(counts)
        bands.append(([right, left], colors, counts[cells], highlight[cells]))
    return bands


def _tree_bands(picture: Picture, terms: Sequence[Term]) -> list[_Bands]:
    paths, route = picture.all_paths(), picture.route
    highlight = picture.selected_paths(terms)
    colors = paths.codes[picture.color.key] if picture.color else np.zeros(len(highlight), dtype=np.uint8)
    bands: list[_Bands] = []
    for pair in range(len(route) - 1):
        trail = [paths.codes[axis.key] for axis in route[pair + 1 :: -1]]
        found = distinct_rows(((codes, 256) for codes in (*trail, colors)), len(highlight))
        counts, selected = (tally(found.inverse, len(found.examples), w) for w in (paths.counts, highlight))
        bands.append(([codes[found.examples] for codes in trail], colors[found.examples], counts, selected))
    return bands


def _stack(
    picture: Picture,
    bars: list[Bars],
    pair: int,
    scale: float,
    trail: list[Ints],
    colors: Ints,
    counts: Floats,
    highlight: Floats,
) -> Ribbons:
    route, color = picture.route, picture.color
    target, *origins = (
        np.argsort(picture.orders[route[pair + 1 - back].key])[codes] for back, codes in enumerate(trail)
    )
    shade = np.argsort(picture.orders[color.key])[colors] if color and color.key in picture.orders else colors
    thickness = counts * scale

    def starts(codes: Ints, tops: Floats, keys: list[Ints]) -> Floats:
        order = np.lexsort([*keys[::-1], codes])
        before = np.cumsum(thickness[order]) - thickness[order]
        found = np.empty(len(order))
        found[order] = tops[codes[order]] + before - before[np.searchsorted(codes[order], codes[order])]
        return found

    leaving = [*origins, shade, target] if len(origins) > 1 else [target, shade]
    v0, v1 = starts(trail[1], bars[pair].v, leaving), starts(trail[0], bars[pair + 1].v, [*origins, shade])
    return Ribbons(colors, trail[1], trail[0], counts, v0, v1, thickness, highlight * scale)
