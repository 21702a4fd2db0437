"""From a column summary to its kind, its categories and a code for every row."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...files._cells import FEW_VALUES
from ...table._bins import Bins, edge_bins, quantile_bins
from ...table._column import MISSING_LABEL, Coded, Column, Kind, distinct_labels
from ...table._order import natural_order
from ...table._spellings import plain_spelling, spelling_groups
from ...table._units import Unit
from ...utilities._arrays import Floats, Ints, code_type, tally
from ...utilities._messages import counted, listing, quoted
from ._identifiers import holds_codes
from ._summary import ColumnSummary
from .scales import scale_ranks

BinsSetting = int | Sequence[object] | None


def code_column(summary: ColumnSummary, kind: Kind | None, bins: BinsSetting, merge_spellings: bool) -> Coded:
    if kind == "numeric" or bins is not None:
        summary = _as_quantities(summary)
    elif kind is not None or summary.ranks is not None or summary.unit is None or holds_codes(summary):
        return _categories(summary.hashed(), kind, merge_spellings)
    return _quantities(summary, kind, bins)


def _as_quantities(summary: ColumnSummary) -> ColumnSummary:
    if summary.unit is not None:
        return summary
    numbers = Unit().numbers(summary.values)
    if len(numbers) and np.isnan(numbers).all():
        raise ValueError(
            f"Column {quoted(summary.name)} holds no numbers (it has {quoted(summary.values[0])}), so it "
            "cannot be numeric or binned. Convert it first, or make it 'nominal' or 'ordinal'."
        )
    return replace(summary, unit=Unit(), numbers=numbers)


def _categories(summary: ColumnSummary, kind: Kind | None, merge_spellings: bool) -> Coded:
    values: list[object] = summary.values.tolist()
    merge_spellings = merge_spellings and summary.ranks is None
    groups = spelling_groups(values, summary.weights) if merge_spellings else []
    stands_for = np.arange(len(values))
    for group in groups:
        stands_for[group] = group[0]
    kept = np.unique(stands_for)
    order = kept[natural_order([values[i] for i in kept])]
    sort_by = _own_order(summary, kind)
    if sort_by is not None:
        order = order[np.argsort(sort_by[order], kind="stable")]
    places = np.arange(len(order)) if summary.ranks is None else summary.ranks[order]
    code_of = np.zeros(len(values), dtype=np.intp)
    code_of[order] = np.arange(len(order))
    code_of = code_of[stands_for]
    lookup = dict(zip(values, code_of.tolist(), strict=True))
    if merge_spellings:
        lookup = {plain_spelling(v): code for v, code in lookup.items() if isinstance(v, str)} | lookup
    shown = [values[i] for i in order]
    column = _column(
        summary,
        kind or ("nominal" if summary.ranks is None and summary.scale is None else "ordinal"),
        [_text(value) for value in shown],
        shown,
        places.astype(np.float64),
        summary.has_missing,
    )
    column = replace(column, codes_by_value=lookup, merges_spellings=merge_spellings)
    return Coded(column, _row_codes(summary, code_of, column), notices=_merge_notice(summary, values, groups))


def _own_order(summary: ColumnSummary, kind: Kind | None) -> Ints | Floats | None:
    known = [summary.ranks, summary.numbers, summary.scale]
    if kind == "ordinal" and all(one is None for one in known):
        known = [summary.listed, scale_ranks(summary.values.tolist(), insist=True)]
    return next((one for one in known if one is not None), None)


def _quantities(summary: ColumnSummary, kind: Kind | None, bins: BinsSetting) -> Coded:
    unit, numbers = summary.unit, summary.numbers
    assert unit is not None and numbers is not None
    unread = np.isnan(numbers)
    has_missing = summary.has_missing or bool(unread.any())
    notices = _odd_notice(summary, np.flatnonzero(unread))
    levels, weights = numbers, summary.weights
    if unread.any() or not weights.all():
        used = ~unread & (weights > 0)
        levels, weights = levels[used], weights[used]
    if summary.unhashed is None:
        levels, level_of = np.unique(levels, return_inverse=True)
        weights = tally(level_of, len(levels), weights)
    if not len(levels) or (bins is None and len(levels) <= FEW_VALUES):
        return replace(_value_by_value(summary.hashed(), unit, kind, has_missing), notices=notices)

    if isinstance(bins, Sequence):
        cut, texts = edge_bins(levels, _edges(summary, unit, bins), unit)
    else:
        cut, texts = quantile_bins(levels, weights, bins, unit)
    labels = distinct_labels(texts)
    column = _column(summary, kind or "numeric", labels, labels, _means(cut, levels, weights), has_missing)
    column = replace(column, unit=unit, bins=cut)
    if summary.unhashed is None:
        codes = _row_codes(summary, cut.codes(numbers, column.missing_code, code_type(column.size)), column)
        exact = np.append(numbers, np.nan)[summary.found] if column.kind == "numeric" else None
    else:
        exact = unit.numbers(summary.unhashed[0])
        codes = cut.codes(exact, column.missing_code, code_type(column.size))
    return Coded(column, codes, exact if column.kind == "numeric" else None, notices)


def _means(cut: Bins, levels: Floats, weights: Floats) -> Floats:
    starts = np.searchsorted(levels, cut.lows)[1:]
    parts = zip(np.split(levels, starts), np.split(weights, starts), strict=True)
    # Taking shares first keeps the sum of very large numbers finite.
    means = [(part * (shares / shares.sum())).sum() for part, shares in parts]
    return np.asarray(np.clip(means, cut.lows, cut.highs))


def _value_by_value(summary: ColumnSummary, unit: Unit, kind: Kind | None, has_missing: bool) -> Coded:
    numbers = summary.numbers
    assert numbers is not None
    levels = np.unique(numbers[~np.isnan(numbers)])
    code_of = np.searchsorted(levels, numbers)
    values: list[object] = summary.values.tolist()
    lookup = dict(zip(values, code_of.tolist(), strict=True))
    own = {int(code_of[i]): values[i] for i in reversed(natural_order(values))}
    shown = [own[code] for code in range(len(levels))]
    is_score = unit.quantity == "number" and bool(np.all(levels == np.round(levels)))
    if is_score:
        texts = [_text(v if type(v) is int else level) for v, level in zip(shown, levels, strict=True)]
    else:
        texts = unit.texts(levels)
    column = _column(
        summary, kind or ("ordinal" if is_score else "numeric"), texts, shown, levels, has_missing
    )
    column = replace(column, unit=unit, codes_by_value=lookup)
    return Coded(column, _row_codes(summary, code_of, column))


def _edges(summary: ColumnSummary, unit: Unit, edges: Sequence[object]) -> list[float]:
    numbers = [unit.number(edge) for edge in edges]
    if len(numbers) < 2 or np.isnan(numbers).any() or not np.all(np.diff(numbers) > 0):
        raise ValueError(
            f"bins for {quoted(summary.name)} must be a count, or two or more rising {unit.quantity}s as "
            f"edges; got {quoted(list(edges))}."
        )
    return numbers


def _column(
    summary: ColumnSummary,
    kind: Kind,
    texts: list[str],
    values: Sequence[object],
    positions: Floats,
    has_missing: bool,
) -> Column:
    labels = distinct_labels(texts, reserved=[MISSING_LABEL])
    if has_missing:
        labels, values, positions = [*labels, MISSING_LABEL], [*values, None], np.append(positions, np.nan)
    return Column(summary.name, kind, tuple(labels), tuple(values), positions, has_missing)


def _row_codes(summary: ColumnSummary, code_of: Ints, column: Column) -> Ints:
    lookup = np.append(code_of, column.missing_code).astype(code_type(column.size))
    if lookup.itemsize == summary.found.itemsize == 1:
        # `take` would first widen every index to eight bytes.
        translated = bytearray(summary.found.data).translate(lookup.tobytes().ljust(256))
        return np.frombuffer(translated, dtype=np.uint8)
    return lookup[summary.found]


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return str(value)


def _merge_notice(summary: ColumnSummary, values: list[object], groups: list[list[int]]) -> tuple[str, ...]:
    if not groups:
        return ()
    merged = sorted(" = ".join(quoted(values[i]) for i in group) for group in groups)
    return (f"Merged spellings in {summary.name}: {listing(merged, 2)}. spellings='keep' keeps them apart.",)


def _odd_notice(summary: ColumnSummary, odd: Ints) -> tuple[str, ...]:
    if not len(odd):
        return ()
    shown = listing(sorted(quoted(value) for value in summary.values[odd].tolist()), 3)
    return (f"Read {shown} in {summary.name} as missing ({counted(summary.weights[odd].sum(), 'row')}).",)
