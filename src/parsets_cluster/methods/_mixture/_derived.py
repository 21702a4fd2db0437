"""Columns that are a function of another, as a charge is of the minutes, or a region of the town."""

import numpy as np

from ...table._table import Table
from ...utilities._arrays import Floats, Ints
from ._terms import MOST_LEVELS

#: Among neighbours in the source's order, a derived column differs at most this share of what it does by
#: chance. It is one minus Chatterjee's (2021) coefficient.
_MOST_DISAGREEMENT = 0.02
#: If chance alone would give fewer differences than this, their absence shows nothing.
_FEWEST_DIFFERENCES = 50
#: Every column is first tried on this many pairs of neighbours, which rules out nearly all.
_SCREENED_PAIRS, _SCREEN = 100, 0.15
#: If more of the columns than this follow from others, their agreement is the table's structure.
_MOST_DERIVED = 2 / 3


def derived_columns(table: Table, positions: list[int]) -> dict[int, int]:
    """By position, each column that adds nothing to another, and that other. `table` is in hash order."""
    if len(positions) < 2:
        return {}
    values = np.array([_comparable(table, position) for position in positions])
    is_number = np.array([_is_number(table, position) for position in positions])
    sizes = [len(np.unique(row[~np.isnan(row)])) for row in values]
    chance = np.array([_chance(row, number) for row, number in zip(values, is_number, strict=True)])
    found: dict[int, int] = {}
    for source in sorted(range(len(positions)), key=lambda place: -sizes[place]):
        if source in found:
            continue
        pairs = _neighbours(values[source], is_number[source])
        n_compared = table.counts[~np.isnan(values[source])].sum() - sizes[source] * ~is_number[source]
        few = pairs[:, :: max(pairs.shape[1] // _SCREENED_PAIRS, 1)]
        for other in np.flatnonzero(_disagreement(values, is_number, few) <= _SCREEN * chance).tolist():
            if other == source or other in found or other in found.values():
                continue
            if n_compared * chance[other] < _FEWEST_DIFFERENCES:
                continue
            if np.isnan(values[source][~np.isnan(values[other])]).mean() > _MOST_DISAGREEMENT:
                # A question that was asked of some rows says nothing of the others, such as its filter.
                continue
            # Even an exact function moves on by one value or category at a time.
            allowed = _MOST_DISAGREEMENT * chance[other] + is_number[source] * 4 / max(pairs.shape[1], 1)
            if _disagreement(values[[other]], is_number[[other]], pairs)[0] <= allowed:
                if not is_number[source] and sizes[source] > MOST_LEVELS >= sizes[other]:
                    # The model would lump most of the source's categories together, and lose both.
                    found[source] = other
                    break
                found[other] = source
    if len(found) > _MOST_DERIVED * len(positions):
        return {}
    return {positions[one]: positions[source] for one, source in found.items()}


def _is_number(table: Table, position: int) -> bool:
    return position in table.exact and table.columns[position].bins is not None


def _comparable(table: Table, position: int) -> Floats:
    """A number's rank as a share, or a category's first pattern; NaN for a missing value."""
    if _is_number(table, position):
        numbers = table.exact[position]
        known = np.sort(numbers[~np.isnan(numbers)])
        return np.where(np.isnan(numbers), np.nan, np.searchsorted(known, numbers) / max(len(known), 1))
    codes = table.codes[position]
    _, firsts, places = np.unique(codes, return_index=True, return_inverse=True)
    return np.where(codes == table.columns[position].missing_code, np.nan, firsts[places])


def _neighbours(source: Floats, is_number: bool) -> Ints:
    """Shape (2, pairs): patterns that are next to each other on a number, or in the same category."""
    order = np.argsort(source, kind="stable")[: np.count_nonzero(~np.isnan(source))]
    pairs = np.array([order[:-1], order[1:]])
    return pairs if is_number else pairs[:, source[pairs[0]] == source[pairs[1]]]


def _disagreement(values: Floats, is_number: Ints, pairs: Ints) -> Floats:
    """Each column's mean difference within the pairs; infinite if it is missing in most of them."""
    apart = np.abs(values[:, pairs[0]] - values[:, pairs[1]])
    known = np.count_nonzero(~np.isnan(apart), axis=1)
    sums = np.nansum(np.where(is_number[:, None], apart, np.sign(apart)), axis=1)
    return np.where(2 * known > pairs.shape[1], sums / np.maximum(known, 1), np.inf)


def _chance(values: Floats, is_number: bool) -> float:
    """The mean difference between two patterns taken at random."""
    levels, counts = np.unique(values[~np.isnan(values)], return_counts=True)
    shares = counts / max(counts.sum(), 1)
    if not is_number:
        return float(1 - shares @ shares) if len(shares) else 0.0
    below = np.cumsum(shares)[:-1]
    return float(2 * (below * (1 - below)) @ np.diff(levels))
