"""From a surveyed column to its kind, its categories and a code for every row."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._arrays import Floats, Ints, code_type, tally
from .._messages import counted, listing, quoted
from ._bins import Bins, edge_bins, quantile_bins
from ._column import GAP_LABEL, Coded, Column, Kind, distinct_labels
from ._identifiers import holds_codes
from ._order import natural_order
from ._spellings import plain_spelling, spelling_groups
from ._survey import Survey
from ._units import Unit
from .scales import scale_ranks

#: A column of quantities with no more distinct values than this is drawn value by value.
FEW_VALUES = 10
BinsSetting = int | Sequence[object] | None


def code_column(survey: Survey, kind: Kind | None, bins: BinsSetting, merge_spellings: bool) -> Coded:
    if kind == "numeric" or bins is not None:
        survey = _as_quantities(survey)
    elif kind is not None or survey.ranks is not None or survey.unit is None or holds_codes(survey):
        return _categories(survey.hashed(), kind, merge_spellings)
    return _quantities(survey, kind, bins)


def _as_quantities(survey: Survey) -> Survey:
    if survey.unit is not None:
        return survey
    numbers = Unit().numbers(survey.values)
    if len(numbers) and np.isnan(numbers).all():
        raise ValueError(
            f"Column {quoted(survey.name)} holds no numbers (it has {quoted(survey.values[0])}), so it "
            "cannot be numeric or binned. Convert it first, or make it 'nominal' or 'ordinal'."
        )
    return replace(survey, unit=Unit(), numbers=numbers)


def _categories(survey: Survey, kind: Kind | None, merge_spellings: bool) -> Coded:
    values: list[object] = survey.values.tolist()
    merge_spellings = merge_spellings and survey.ranks is None
    groups = spelling_groups(values, survey.weights) if merge_spellings else []
    stands_for = np.arange(len(values))
    for group in groups:
        stands_for[group] = group[0]
    kept = np.unique(stands_for)
    order = kept[natural_order([values[i] for i in kept])]
    sort_by = _own_order(survey, kind)
    if sort_by is not None:
        order = order[np.argsort(sort_by[order], kind="stable")]
    places = np.arange(len(order)) if survey.ranks is None else survey.ranks[order]
    code_of = np.zeros(len(values), dtype=np.intp)
    code_of[order] = np.arange(len(order))
    code_of = code_of[stands_for]
    lookup = dict(zip(values, code_of.tolist(), strict=True))
    if merge_spellings:
        lookup = {plain_spelling(v): code for v, code in lookup.items() if isinstance(v, str)} | lookup
    shown = [values[i] for i in order]
    column = _column(
        survey,
        kind or ("nominal" if survey.ranks is None and survey.scale is None else "ordinal"),
        [_text(value) for value in shown],
        shown,
        places.astype(np.float64),
        survey.has_gap,
    )
    column = replace(column, codes_by_value=lookup, merges_spellings=merge_spellings)
    return Coded(column, _row_codes(survey, code_of, column), notices=_merge_notice(survey, values, groups))


def _own_order(survey: Survey, kind: Kind | None) -> Ints | Floats | None:
    known = [survey.ranks, survey.numbers, survey.scale]
    if kind == "ordinal" and all(one is None for one in known):
        known = [survey.listed, scale_ranks(survey.values.tolist(), insist=True)]
    return next((one for one in known if one is not None), None)


def _quantities(survey: Survey, kind: Kind | None, bins: BinsSetting) -> Coded:
    unit, numbers = survey.unit, survey.numbers
    assert unit is not None and numbers is not None
    unread = np.isnan(numbers)
    has_gap = survey.has_gap or bool(unread.any())
    notices = _odd_notice(survey, np.flatnonzero(unread))
    levels, weights = numbers, survey.weights
    if unread.any() or not weights.all():
        used = ~unread & (weights > 0)
        levels, weights = levels[used], weights[used]
    if survey.unhashed is None:
        levels, level_of = np.unique(levels, return_inverse=True)
        weights = tally(level_of, len(levels), weights)
    if not len(levels) or (bins is None and len(levels) <= FEW_VALUES):
        return replace(_value_by_value(survey.hashed(), unit, kind, has_gap), notices=notices)

    if isinstance(bins, Sequence):
        cut, texts = edge_bins(levels, _edges(survey, unit, bins), unit)
    else:
        cut, texts = quantile_bins(levels, weights, bins, unit)
    labels = distinct_labels(texts)
    column = _column(survey, kind or "numeric", labels, labels, _means(cut, levels, weights), has_gap)
    column = replace(column, unit=unit, bins=cut)
    if survey.unhashed is None:
        codes = _row_codes(survey, cut.codes(numbers, column.gap, code_type(column.size)), column)
        exact = np.append(numbers, np.nan)[survey.found] if column.kind == "numeric" else None
    else:
        exact = unit.numbers(survey.unhashed[0])
        codes = cut.codes(exact, column.gap, code_type(column.size))
    return Coded(column, codes, exact if column.kind == "numeric" else None, notices)


def _means(cut: Bins, levels: Floats, weights: Floats) -> Floats:
    starts = np.searchsorted(levels, cut.lows)[1:]
    parts = zip(np.split(levels, starts), np.split(weights, starts), strict=True)
    # Taking shares first keeps the sum of very large numbers finite.
    means = [(part * (shares / shares.sum())).sum() for part, shares in parts]
    return np.asarray(np.clip(means, cut.lows, cut.highs))


def _value_by_value(survey: Survey, unit: Unit, kind: Kind | None, has_gap: bool) -> Coded:
    numbers = survey.numbers
    assert numbers is not None
    levels = np.unique(numbers[~np.isnan(numbers)])
    code_of = np.searchsorted(levels, numbers)
    values: list[object] = survey.values.tolist()
    lookup = dict(zip(values, code_of.tolist(), strict=True))
    own = {int(code_of[i]): values[i] for i in reversed(natural_order(values))}
    shown = [own[code] for code in range(len(levels))]
    is_score = unit.quantity == "number" and bool(np.all(levels == np.round(levels)))
    if is_score:
        texts = [_text(v if type(v) is int else level) for v, level in zip(shown, levels, strict=True)]
    else:
        texts = unit.texts(levels)
    column = _column(survey, kind or ("ordinal" if is_score else "numeric"), texts, shown, levels, has_gap)
    column = replace(column, unit=unit, codes_by_value=lookup)
    return Coded(column, _row_codes(survey, code_of, column))


def _edges(survey: Survey, unit: Unit, edges: Sequence[object]) -> list[float]:
    numbers = [unit.number(edge) for edge in edges]
    if len(numbers) < 2 or np.isnan(numbers).any() or not np.all(np.diff(numbers) > 0):
        raise ValueError(
            f"bins for {quoted(survey.name)} must be a count, or two or more rising {unit.quantity}s as "
            f"edges; got {quoted(list(edges))}."
        )
    return numbers


def _column(
    survey: Survey, kind: Kind, texts: list[str], values: Sequence[object], positions: Floats, has_gap: bool
) -> Column:
    labels = distinct_labels(texts, reserved=[GAP_LABEL])
    if has_gap:
        labels, values, positions = [*labels, GAP_LABEL], [*values, None], np.append(positions, np.nan)
    return Column(survey.name, kind, tuple(labels), tuple(values), positions, has_gap)


def _row_codes(survey: Survey, code_of: Ints, column: Column) -> Ints:
    lookup = np.append(code_of, column.gap).astype(code_type(column.size))
    if lookup.itemsize == survey.found.itemsize == 1:
        # `take` would first widen every index to eight bytes.
        translated = bytearray(survey.found.data).translate(lookup.tobytes().ljust(256))
        return np.frombuffer(translated, dtype=np.uint8)
    return lookup[survey.found]


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return str(value)


def _merge_notice(survey: Survey, values: list[object], groups: list[list[int]]) -> tuple[str, ...]:
    if not groups:
        return ()
    merged = sorted(" = ".join(quoted(values[i]) for i in group) for group in groups)
    return (f"Merged spellings in {survey.name}: {listing(merged, 2)}. spellings='keep' keeps them apart.",)


def _odd_notice(survey: Survey, odd: Ints) -> tuple[str, ...]:
    if not len(odd):
        return ()
    shown = listing(sorted(quoted(value) for value in survey.values[odd].tolist()), 3)
    return (f"Read {shown} in {survey.name} as missing ({counted(survey.weights[odd].sum(), 'row')}).",)
