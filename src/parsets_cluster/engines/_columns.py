"""Learning about one column from the engine's counts: whether it names rows, and its categories or bins."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..files._cells import FEW_VALUES
from ..queries._formula import Formula, constant, where
from ..table._bins import bins_between
from ..table._coding import Recipe, code_by_recipe, code_column
from ..table._column import MISSING_LABEL, Coded, distinct_labels
from ..table._identifiers import holds_codes, names_rows
from ..table._summary import ColumnSummary, summarize
from ..utilities._arrays import Floats, tally
from . import _limits
from ._coder import own_numbers
from ._scan import Scan

#: Bins are made of this many slices of a column, or of several slices for each bin if that is more.
_SLICES, _SLICES_A_BIN = 100, 5


def may_fit(scan: Scan, names: Sequence[Hashable]) -> bool:
    """Whether to try grouping by some columns. The sample costs a scan, so the first rows are asked first."""
    most = _limits.cap(len(names))
    return (
        scan.n_rows <= most
        or _limits.may_fit(scan.probe.groups(names), scan.n_rows, most)
        or _limits.may_fit(scan.sample.groups(names), scan.n_rows, most)
    )


def engine_summary(scan: Scan, name: Hashable, scale: float) -> ColumnSummary | None:
    """Of the column's distinct values with their counts, unless they are over the cap."""
    values = scan.values(name) if may_fit(scan, [name]) else None
    return None if values is None else summarize(name, values.series(name), values.weights * scale)


def may_name_rows(scan: Scan, name: Hashable) -> bool:
    """From the first rows alone. A column that passes unnoticed is still judged once it has been counted."""
    first = summarize(name, scan.probe.series(name), None)
    return names_rows(first) or (scan.form(name) == "whole" and len(first.values) > len(scan.probe) / 2)


def is_identifier(scan: Scan, name: Hashable, scale: float) -> bool:
    if (found := engine_summary(scan, name, scale)) is not None:
        return names_rows(found)
    if names_rows(summarize(name, scan.sample.series(name), None)):
        return True
    if scan.form(name) != "whole":
        return False
    # Row numbers have holes in a sample, so they are known by their ends.
    number = Formula("number", column=name)
    ends = scan.extents(constant(0), number, f"Counting {name}")
    return bool(ends["low"][0] in (0, 1) and ends["high"][0] - ends["low"][0] == scan.n_rows - 1)


def code_by_slices(scan: Scan, name: Hashable, recipe: Recipe) -> tuple[Coded, Floats]:
    """Bin a column with too many values to count. The rows of the result are slices, with their weights.

    The sample only says where to slice. The weight and the ends of each slice are the engine's.
    """
    seen, kind, bins = summarize(name, scan.sample.series(name), None), recipe.kind, recipe.bins
    is_binned = kind == "numeric" or bins is not None or (kind is None and not holds_codes(seen))
    if not (is_binned and scan.holds_numbers(name)) or seen.unit is None or seen.numbers is None:
        raise scan.too_many_values(name)
    sampled = code_by_recipe(seen, replace(recipe, kind="numeric", bins=None))
    unit = sampled.column.unit or seen.unit
    numbers = unit.numbers(scan.sample.series(name))
    count = max(_SLICES, _SLICES_A_BIN * bins) if isinstance(bins, int) else _SLICES
    # Each cut may bring a second, and all the slices must fit the cap.
    count = min(count, _limits.cap() // 2 - 1)
    cuts = np.nanquantile(numbers, np.arange(1, count) / count, method="lower")
    # The value after each cut too, where it is common: it may be a bin of its own.
    cuts = np.append(cuts, np.nextafter(cuts[:-1][np.diff(cuts) == 0], np.inf))
    if isinstance(bins, Sequence):
        edges = np.array([unit.number(edge) for edge in bins])
        cuts = np.concatenate([cuts, edges[:-1], np.nextafter(edges[-1:], np.inf)])
    cuts = np.unique(cuts[np.isfinite(cuts)])
    number, known = own_numbers(name, unit)
    key = where(known, number.steps(cuts, np.arange(len(cuts) + 1)), len(cuts) + 1)
    found = scan.extents(key, number, f"Binning {name}")
    has_missing = bool(found["key"][-1] > len(cuts))
    lows, highs, means, weights = (
        found[n][: -1 if has_missing else None] for n in ("low", "high", "mean", "weight")
    )
    means = means.clip(lows, highs)
    places = np.arange(len(found["key"]))
    slices = ColumnSummary(name, pd.Index(means), places, weights, has_missing, None, unit, means)
    coded = code_column(
        slices, kind or "numeric", len(means) if bins is None and len(means) <= FEW_VALUES else bins, False
    )
    column, codes = coded.column, coded.codes[: len(means)]
    assert column.bins is not None
    occupied = (tally(codes, column.missing_code) > 0).nonzero()[0]
    ends = lows[np.searchsorted(codes, occupied)], highs[np.searchsorted(codes, occupied, side="right") - 1]
    if isinstance(bins, Sequence):
        column = replace(column, bins=replace(column.bins, lows=ends[0], highs=ends[1]))
    else:
        cut, texts = bins_between(*ends, unit)
        labels = distinct_labels(texts)
        missing_code = [MISSING_LABEL] * has_missing
        column = replace(
            column, bins=cut, labels=(*labels, *missing_code), values=(*labels, *[None] * has_missing)
        )
    return replace(coded, column=column, guesses=sampled.guesses), found["weight"]
