"""From a surveyed column to its kind, its categories and a code for every row."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._arrays import Floats, Ints, code_type, ratio, tally
from .._messages import counted, listing, quoted
from ._bins import edge_bins, quantile_bins
from ._column import GAP_LABEL, Coded, Column, Kind, distinct_labels
from ._order import natural_order
from ._spellings import plain_spelling, spelling_groups
from ._survey import Survey
from ._units import Unit

#: A column of quantities with no more distinct values than this is drawn value by value.
FEW_VALUES = 10
BinsSetting = int | Sequence[object] | None


def code_column(survey: Survey, kind: Kind | None, bins: BinsSetting, merge_spellings: bool) -> Coded:
    if kind == "numeric" or bins is not None:
        survey = _as_quantities(survey)
    elif kind is not None or survey.ranks is not None or survey.unit is None:
        return _categories(survey, kind, merge_spellings)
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
    if survey.ranks is not None:
        order = kept[np.argsort(survey.ranks[kept])]
    else:
        order = kept[natural_order([values[i] for i in kept])]
        if survey.numbers is not None:
            order = order[np.argsort(survey.numbers[order], kind="stable")]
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
        kind or ("nominal" if survey.ranks is None else "ordinal"),
        [_text(value) for value in shown],
        shown,
        places.astype(np.float64),
        survey.has_gap,
    )
    column = replace(column, codes_by_value=lookup, merges_spellings=merge_spellings)
    return Coded(column, _row_codes(survey, code_of, column), notices=_merge_notice(survey, values, groups))


def _quantities(survey: Survey, kind: Kind | None, bins: BinsSetting) -> Coded:
    unit, numbers = survey.unit, survey.numbers
    assert unit is not None and numbers is not None
    readable = ~np.isnan(numbers)
    has_gap = survey.has_gap or not readable.all()
    levels, level_of = np.unique(numbers[readable], return_inverse=True)
    weights = tally(level_of, len(levels), survey.weights[readable])
    used = weights > 0
    notices = _odd_notice(survey, np.flatnonzero(~readable))
    if not used.any() or (bins is None and used.sum() <= FEW_VALUES):
        code_of = np.full(len(numbers), len(levels))
        code_of[readable] = level_of
        values: list[object] = survey.values.tolist()
        lookup = dict(zip(values, code_of.tolist(), strict=True))
        own = {lookup[values[i]]: values[i] for i in reversed(natural_order(values))}
        is_score = unit.quantity == "number" and bool(np.all(levels == np.round(levels)))
        kind = kind or ("ordinal" if is_score else "numeric")
        shown = [own[code] for code in range(len(levels))]
        texts = [_text(level) for level in levels] if is_score else unit.texts(levels)
        column = _column(survey, kind, texts, shown, levels, has_gap)
        column = replace(column, unit=unit, codes_by_value=lookup)
        return Coded(column, _row_codes(survey, code_of, column), notices=notices)

    levels, weights = levels[used], weights[used]
    if isinstance(bins, Sequence):
        cut, texts = edge_bins(levels, _edges(survey, unit, bins), unit)
    else:
        cut, texts = quantile_bins(levels, weights, bins, unit)
    bin_of = np.searchsorted(cut.cuts, levels, side="right")
    means = ratio(tally(bin_of, len(texts), weights * levels), tally(bin_of, len(texts), weights))
    labels = distinct_labels(texts)
    column = replace(_column(survey, kind or "numeric", labels, labels, means, has_gap), unit=unit, bins=cut)
    exact = np.append(numbers, np.nan)[survey.found]
    codes = cut.codes(exact, column.gap, code_type(column.size))
    return Coded(column, codes, exact if column.kind == "numeric" else None, notices)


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
    return np.append(code_of, column.gap).astype(code_type(column.size)).take(survey.found)


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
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
