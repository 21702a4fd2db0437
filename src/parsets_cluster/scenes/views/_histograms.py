"""Parallel histograms, stacked by colour (Kwak 2023). They are drawn from counts, not from rows."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ...explore._axis import column_axis
from ...explore._exploration import Exploration
from ...queries._counts import Codes, Counted, count_pairs, joint_counts
from ...table._column import MISSING_LABEL, Column
from ...table._units import Unit
from ...utilities._arrays import Bools, Floats, ratio
from ...utilities._progress import Progress
from .._packing import pack_counts
from ._view import Options, ViewScene, column_option, shading, whole_option

MOST_HISTOGRAMS = 12
_OPENING_HISTOGRAMS = 5
_MOST_BINS = 50


@dataclass(frozen=True, eq=False)
class Histogram:
    bins: Counted
    described: dict[str, Any]


def histogram_of(state: Exploration, name: Hashable, n_bins: int) -> Histogram:
    """Each bar has the condition that selects exactly its rows. A column of categories has one bar each."""
    key, column = state.keys.key(name), state.dataset.coded(name).column
    if column.bins is None:
        axis = column_axis(state.dataset, name, key, state.display.merges.get(name, ()))
        bars = [
            {"label": label, "condition": [one]} for one, label in zip(axis.ids, axis.labels, strict=True)
        ]
        return Histogram(axis, {"key": key, "bars": bars, "ticks": None})
    return _even_bins(key, column, state.dataset.numbers(name), n_bins)


def _even_bins(key: str, column: Column, numbers: Floats, n_bins: int) -> Histogram:
    assert column.unit is not None
    ordered = np.sort(numbers[~np.isnan(numbers)])
    low, high = ordered[0], ordered[-1]
    edges = np.linspace(low, high, n_bins + 1 if high > low else 2)
    if column.unit.quantity == "number" and np.all(ordered == np.round(ordered)):
        # Bins of whole numbers must each hold equally many, or the bars make a comb.
        width = np.ceil((high - low + 1) / n_bins)
        edges = low + width * np.arange(np.ceil((high - low + 1) / width) + 1)
    texts = column.unit.texts(edges)
    starts = [0, *np.searchsorted(ordered, edges[1:-1]).tolist(), len(ordered)]
    bars: list[dict[str, Any]] = [
        {
            "label": f"{texts[i]} to {'' if edges[i + 1] == high else 'under '}{texts[i + 1]}",
            "condition": {"min": ordered[start].item(), "max": ordered[end - 1].item()}
            if end > start
            else None,
        }
        for i, (start, end) in enumerate(pairwise(starts))
    ]
    codes = np.searchsorted(edges[1:-1], numbers, side="right").astype(np.uint8)
    if len(ordered) < len(numbers):
        codes[np.isnan(numbers)] = len(bars)
        bars.append({"label": MISSING_LABEL, "condition": [MISSING_LABEL]})
    return Histogram(Codes(codes, len(bars)), {"key": key, "bars": bars, "ticks": _ticks(edges, column.unit)})


def _ticks(edges: Floats, unit: Unit) -> list[tuple[float, str]]:
    low, high = edges[0], edges[-1]
    marks = np.unique(np.linspace(low, high, 5))
    if unit.quantity == "number" and high > low:
        power = 10 ** np.floor(np.log10((high - low) / 6))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= (high - low) / 6)
        marks = step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)
    places = ratio((marks - low) * (len(edges) - 1), high - low, otherwise=0.5)
    return list(zip(places.tolist(), unit.texts(marks), strict=True))


def histograms(state: Exploration, options: Options, progress: Progress) -> ViewScene:
    asked = options.get("columns")
    found = [column_option(state, key) for key in asked] if isinstance(asked, list) else []
    names = list(dict.fromkeys(name for name in found if name is not None))[:MOST_HISTOGRAMS]
    if not names:
        shown = sorted(state.picture.columns, key=lambda a: state.dataset.coded(a.name).column.bins is None)
        names = [axis.name for axis in shown[:_OPENING_HISTOGRAMS]]
    n_bins, weights = whole_option(options, "bins", 20, 2, _MOST_BINS), state.dataset.weights
    drawn = [histogram_of(state, name, n_bins) for name in names]
    shade, described = shading(state)

    def count(rows: Bools | None) -> dict[str, Any]:
        lines = count_pairs([one.bins for one in drawn], shade, weights, rows) if options.get("lines") else []
        bars = [pack_counts(joint_counts([one.bins, shade], weights, rows)) for one in drawn]
        return {"bars": bars, "lines": list(map(pack_counts, lines))}

    content = {
        "histograms": [one.described for one in drawn],
        "shade": described,
        "counts": count(None),
        "bins": n_bins,
        "mostBins": _MOST_BINS,
        "mostColumns": MOST_HISTOGRAMS,
    }
    return ViewScene(content, lambda rows: None if rows is None else count(rows))
