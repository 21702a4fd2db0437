"""Coding a column of numbers, dates or durations: value by value if they are few, and otherwise in bins."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..files._cells import FEW_VALUES, NO_NUMBER
from ..utilities._arrays import Bools, Floats, code_type, tally
from ..utilities._messages import quoted
from ._bins import Bins, edge_bins, quantile_bins
from ._categories import new_column, non_answer_guess, row_codes, text_of
from ._column import Coded, Kind, distinct_labels
from ._guesses import Guess
from ._non_answers import non_answer_codes
from ._order import natural_order
from ._summary import ColumnSummary
from ._units import Unit
from .scales import is_non_answer, open_end

BinsSetting = int | Sequence[object] | None


def code_quantities(
    summary: ColumnSummary, kind: Kind | None, bins: BinsSetting, na_values: Sequence[object] | None
) -> Coded:
    """With `na_values` None, codes such as -99 are looked for."""
    unit, numbers = summary.unit, summary.numbers
    assert unit is not None and numbers is not None
    levels, weights = _levels(summary, numbers)
    unread = np.isnan(numbers)
    codes = non_answer_codes(levels, weights) if na_values is None and unit.quantity == "number" else ()
    absent = (*codes, *(number for number in map(unit.number, na_values or ()) if np.isfinite(number)))
    unanswered = np.isin(numbers, codes)
    if absent:
        unit, used = replace(unit, absent=tuple(sorted({*unit.absent, *absent}))), ~np.isin(levels, absent)
        levels, weights = levels[used], weights[used]
        numbers = np.where(np.isin(numbers, absent), np.nan, numbers)
    for place in np.flatnonzero(unread) if summary.values.dtype.kind in "OUST" else ():
        text = str(summary.values[int(place)]).strip()
        unanswered[place] = is_non_answer(text) and not NO_NUMBER.fullmatch(text)
    guesses = _guesses(summary, unit, unread & ~unanswered, unanswered)
    if not len(levels) or (bins is None and len(levels) <= FEW_VALUES):
        if summary.unhashed is not None:
            summary = summary.hashed()
            numbers, unanswered = unit.numbers(summary.values), np.zeros(len(summary.values), dtype=bool)
        coded = _value_by_value(replace(summary, numbers=numbers), unit, kind, unanswered)
        return replace(coded, guesses=guesses)

    if isinstance(bins, Sequence):
        cut, texts = edge_bins(levels, _edges(summary, unit, bins), unit)
    else:
        cut, texts = quantile_bins(levels, weights, bins, unit)
        texts = with_open_ends(texts, cut, unit)
    labels, has_missing = distinct_labels(texts), summary.has_missing or bool(np.isnan(numbers).any())
    column = new_column(summary, kind or "numeric", labels, labels, _means(cut, levels, weights), has_missing)
    column = replace(column, unit=unit, bins=cut)
    if summary.unhashed is None:
        rows = row_codes(summary, cut.codes(numbers, column.missing_code, code_type(column.size)), column)
        exact = np.append(numbers, np.nan)[summary.found] if column.kind == "numeric" else None
    else:
        exact = unit.numbers(summary.unhashed[0])
        rows = cut.codes(exact, column.missing_code, code_type(column.size))
    return Coded(column, rows, exact if column.kind == "numeric" else None, guesses=guesses)


def _levels(summary: ColumnSummary, numbers: Floats) -> tuple[Floats, Floats]:
    """The different numbers that rows hold, rising, and the weight of each."""
    levels, weights, unread = numbers, summary.weights, np.isnan(numbers)
    if unread.any() or not weights.all():
        used = ~unread & (weights > 0)
        levels, weights = levels[used], weights[used]
    if summary.unhashed is None:
        levels, level_of = np.unique(levels, return_inverse=True)
        weights = tally(level_of, len(levels), weights)
    return levels, weights


def _guesses(summary: ColumnSummary, unit: Unit, odd: Bools, unanswered: Bools) -> tuple[Guess, ...]:
    values = summary.values[unanswered].tolist()
    found = non_answer_guess(summary, [values[place] for place in natural_order(values)])
    if odd.any():
        shown = tuple(sorted(map(quoted, summary.values[odd].tolist())))
        found.append(Guess("unreadable", summary.name, shown, float(summary.weights[odd].sum())))
    if unit.worded:
        found.append(Guess("open ends", summary.name, tuple(quoted(text) for text, _ in unit.worded)))
    return tuple(found)


def with_open_ends(texts: list[str], cut: Bins, unit: Unit) -> list[str]:
    """The labels of bins, with "<1" or "90+" in place of the number that stands for it."""
    if not unit.worded:
        return texts
    words = {}
    for text, number in unit.worded:
        read = open_end(text)
        words[number] = read[1] if read and read[0] == number else text
    labels = []
    for text, low, high in zip(texts, cut.lows.tolist(), cut.highs.tolist(), strict=True):
        ends = re.split("–| to ", text)
        worded = dict.fromkeys([words.get(low, ends[0]), words.get(high, ends[-1])])
        labels.append(" to ".join(worded) if low in words or high in words else text)
    return labels


def _means(cut: Bins, levels: Floats, weights: Floats) -> Floats:
    starts = np.searchsorted(levels, cut.lows)[1:]
    parts = zip(np.split(levels, starts), np.split(weights, starts), strict=True)
    # Taking shares first keeps the sum of very large numbers finite.
    means = [(part * (shares / shares.sum())).sum() for part, shares in parts]
    return np.asarray(np.clip(means, cut.lows, cut.highs))


def _value_by_value(summary: ColumnSummary, unit: Unit, kind: Kind | None, unanswered: Bools) -> Coded:
    """Beside a score, each non-answer keeps a category of its own. Beside other numbers it is missing."""
    numbers = summary.numbers
    assert numbers is not None
    levels = np.unique(numbers[~np.isnan(numbers)])
    is_score = unit.quantity == "number" and bool(np.all(levels == np.round(levels)))
    kind = kind or ("ordinal" if is_score else "numeric")
    values: list[object] = summary.values.tolist()
    order = natural_order(values)
    beside = [place for place in order if unanswered[place] and kind == "ordinal"]
    size = len(levels) + len(beside)
    code_of = np.where(np.isnan(numbers), size, np.searchsorted(levels, numbers))
    code_of[beside] = np.arange(len(levels), size)
    own = {int(code_of[place]): values[place] for place in reversed(order)}
    shown = [own[code] for code in range(size)]
    if is_score:
        texts = [text_of(v if type(v) is int else level) for v, level in zip(shown, levels, strict=False)]
    else:
        texts = unit.texts(levels)
    texts += map(text_of, shown[len(levels) :])
    positions = np.append(levels, np.full(len(beside), np.nan))
    column = replace(
        new_column(summary, kind, texts, shown, positions, summary.has_missing or size in own),
        unit=unit,
        codes_by_value=dict(zip(values, code_of.tolist(), strict=True)),
        off_scale=len(beside),
        non_answers=len(beside),
    )
    return Coded(column, row_codes(summary, code_of, column))


def _edges(summary: ColumnSummary, unit: Unit, edges: Sequence[object]) -> list[float]:
    numbers = [unit.number(edge) for edge in edges]
    if len(numbers) < 2 or np.isnan(numbers).any() or not np.all(np.diff(numbers) > 0):
        raise ValueError(
            f"bins for {quoted(summary.name)} must be a count, or two or more rising {unit.quantity}s as "
            f"edges; got {quoted(list(edges))}."
        )
    return numbers
