"""Parallel histograms, stacked by colour (Kwak 2023). They are drawn from counts, not from rows."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import pairwise
from typing import TypedDict

import numpy as np

from ...queries._counts import Codes, Counted
from ...table._bins import Bins
from ...table._column import MISSING_LABEL, Column
from ...table._units import Unit
from ...utilities._arrays import Floats, ratio
from .._conditions import Range
from .._packing import Packed, pack_counts
from .._parsets import SceneAxis
from ._view import RowCounter, ViewInput, ViewScene, linked_view

MOST_HISTOGRAMS = 12
_OPENING_HISTOGRAMS = 5
_MOST_BINS = 50


class HistogramBar(TypedDict):
    label: str
    #: What selects exactly its rows. An empty bin has none.
    condition: list[str] | Range | None
    #: Whether it holds the missing values. If there is such a bar, it is the last.
    missing: bool


class Histogram(TypedDict):
    key: str
    bars: list[HistogramBar]
    #: For even bins of numbers: round values, each after its place counted in bars.
    ticks: list[tuple[float, str]] | None


class HistogramCounts(TypedDict):
    #: For each histogram, the rows by bin and shade.
    bars: list[Packed]
    #: For each two neighbours, the rows by shade, left bin and right bin.
    lines: list[Packed]


class HistogramsContent(TypedDict):
    histograms: list[Histogram]
    shade: SceneAxis | None
    counts: HistogramCounts
    bins: int
    most_bins: int
    most_columns: int


@dataclass(frozen=True, eq=False)
class BinnedColumn:
    bins: Counted
    described: Histogram


def histogram_of(view: ViewInput, name: Hashable, n_bins: int) -> BinnedColumn:
    """A column in even bins, or with a bar for each of its categories."""
    dataset = view.state.dataset
    key, column = view.state.keys.key(name), dataset.coded(name).column
    if column.bins is not None:
        return _even_bins(key, column, dataset.numbers(name), n_bins)
    axis = view.axis(name)
    missing = axis.drawn[column.missing_code] if column.has_missing else -1
    bars = [
        HistogramBar(label=axis.labels[place], condition=[one], missing=bool(place == missing))
        for place, one in enumerate(axis.ids)
    ]
    return BinnedColumn(axis, {"key": key, "bars": bars, "ticks": None})


def _even_bins(key: str, column: Column, numbers: Floats, n_bins: int) -> BinnedColumn:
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
    bars: list[HistogramBar] = [
        {
            "label": f"{texts[i]} to {'' if edges[i + 1] == high else 'under '}{texts[i + 1]}",
            "condition": {"min": ordered[start].item(), "max": ordered[end - 1].item()}
            if end > start
            else None,
            "missing": False,
        }
        for i, (start, end) in enumerate(pairwise(starts))
    ]
    codes = Bins(edges[1:-1], edges[:-1], edges[1:]).codes(numbers, len(bars), np.dtype(np.uint8))
    if len(ordered) < len(numbers):
        bars.append({"label": MISSING_LABEL, "condition": [MISSING_LABEL], "missing": True})
    return BinnedColumn(
        Codes(codes, len(bars)), {"key": key, "bars": bars, "ticks": _ticks(edges, column.unit)}
    )


def _ticks(edges: Floats, unit: Unit) -> list[tuple[float, str]]:
    low, high = edges[0], edges[-1]
    marks = np.unique(np.linspace(low, high, 5))
    if unit.quantity == "number" and high > low:
        power = 10 ** np.floor(np.log10((high - low) / 6))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= (high - low) / 6)
        marks = step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)
    places = ratio((marks - low) * (len(edges) - 1), high - low, otherwise=0.5)
    return list(zip(places.tolist(), unit.texts(marks), strict=True))


@linked_view("Histograms", "Columns as histograms, stacked by cluster")
def histograms(view: ViewInput) -> ViewScene[HistogramsContent, HistogramCounts]:
    state, asked = view.state, view.options.get("columns")
    found = [view.column_named(key) for key in asked] if isinstance(asked, list) else []
    names = list(dict.fromkeys(name for name in found if name is not None))[:MOST_HISTOGRAMS]
    if not names:
        shown = sorted(state.picture.columns, key=lambda a: state.dataset.coded(a.name).column.bins is None)
        names = [axis.name for axis in shown[:_OPENING_HISTOGRAMS]]
    n_bins, shade = view.whole_option("bins", 20, 2, _MOST_BINS), view.shade
    drawn = [histogram_of(view, name, n_bins) for name in names]

    def count(rows: RowCounter) -> HistogramCounts:
        lines = rows.pair_counts([one.bins for one in drawn], shade) if view.options.get("lines") else []
        bars = [pack_counts(rows.counts(one.bins, shade)) for one in drawn]
        return {"bars": bars, "lines": list(map(pack_counts, lines))}

    content: HistogramsContent = {
        "histograms": [one.described for one in drawn],
        "shade": view.describe_shade(),
        "counts": count(view.rows),
        "bins": n_bins,
        "most_bins": _MOST_BINS,
        "most_columns": MOST_HISTOGRAMS,
    }
    return ViewScene(content, count)
