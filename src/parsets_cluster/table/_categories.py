"""Coding a column whose values are categories: words, scales of words, and tick boxes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..utilities._arrays import Bools, Floats, Ints, code_type, tally
from ..utilities._messages import quoted
from ._column import MISSING_LABEL, NOT_TICKED, TICKED, Coded, Column, Kind, distinct_labels
from ._guesses import Guess
from ._non_answers import non_answer_codes, non_answer_words
from ._options import Option, is_no_choice, split_cells
from ._order import natural_order
from ._spellings import plain_spelling, spelling_groups
from ._summary import ColumnSummary
from .scales import is_code, is_non_answer, is_refusal, scale_ranks

#: A tick box's one label, and a few ways to write a blank.
_MOST_TICK_VALUES = 4


def code_categories(summary: ColumnSummary, kind: Kind | None, merge_spellings: bool, guesses: bool) -> Coded:
    """`guesses` is whether to look for non-answers."""
    values: list[object] = summary.values.tolist()
    merge_spellings = merge_spellings and summary.ranks is None
    groups = spelling_groups(values, summary.weights) if merge_spellings else []
    stands_for = np.arange(len(values))
    for group in groups:
        stands_for[group] = group[0]
    kept = np.unique(stands_for)
    order = kept[natural_order([values[i] for i in kept])]
    kind = kind or ("nominal" if summary.ranks is None and summary.scale is None else "ordinal")
    sort_by = _own_order(summary, kind)
    if sort_by is not None:
        order = order[np.argsort(sort_by[order], kind="stable")]
    unanswered = _non_answers(summary, kind, sort_by) if guesses else np.zeros(len(values), dtype=bool)
    beside = unanswered.copy()
    if sort_by is not None and kind != "nominal" and not np.isnan(sort_by).all():
        beside |= np.isnan(sort_by)
    order = order[np.argsort((beside.astype(int) + unanswered)[order], kind="stable")]
    places = np.arange(len(order)) if summary.ranks is None else summary.ranks[order]
    code_of = np.zeros(len(values), dtype=np.intp)
    code_of[order] = np.arange(len(order))
    code_of = code_of[stands_for]
    lookup = dict(zip(values, code_of.tolist(), strict=True))
    if merge_spellings:
        lookup = {plain_spelling(v): code for v, code in lookup.items() if isinstance(v, str)} | lookup
    shown = [values[i] for i in order]
    positions = np.where(beside[order], np.nan, places)
    column = replace(
        new_column(summary, kind, list(map(text_of, shown)), shown, positions, summary.has_missing),
        codes_by_value=lookup,
        merges_spellings=merge_spellings,
        off_scale=int(beside[order].sum()),
        non_answers=int(unanswered[order].sum()),
    )
    merged = sorted(" = ".join(quoted(values[i]) for i in group) for group in groups)
    found = [Guess("spellings", summary.name, tuple(merged))] if merged else []
    found += non_answer_guess(summary, [values[i] for i in order if unanswered[i]])
    return Coded(
        column, row_codes(summary, code_of, column), guesses=tuple(found), has_spellings=bool(groups)
    )


def _own_order(summary: ColumnSummary, kind: Kind) -> Ints | Floats | None:
    known = [summary.ranks, summary.numbers, summary.scale]
    if kind == "ordinal" and all(one is None for one in known):
        known = [summary.listed, scale_ranks(summary.values.tolist(), insist=True)]
    return next((one for one in known if one is not None), None)


def _non_answers(summary: ColumnSummary, kind: Kind, ranks: Ints | Floats | None) -> Bools:
    values = summary.values.tolist()
    found = non_answer_words(values, on_scale=kind == "ordinal")
    if kind != "ordinal" or ranks is None:
        return found
    if found.any() and not np.isnan(ranks[~found]).all():
        # Between "Agree" and "Disagree", "Not sure" is a step of the scale.
        found &= ~((ranks > np.nanmin(ranks[~found])) & (ranks < np.nanmax(ranks[~found])))
    if summary.numbers is None and summary.scale is not None:
        found |= np.isnan(summary.scale) & np.array([is_code(str(value)) for value in values], dtype=bool)
    if summary.numbers is not None:
        known = ~np.isnan(summary.numbers)
        levels, level_of = np.unique(summary.numbers[known], return_inverse=True)
        codes = non_answer_codes(levels, tally(level_of, len(levels), summary.weights[known]))
        found |= np.isin(summary.numbers, codes)
    return found


def non_answer_guess(summary: ColumnSummary, values: Sequence[object]) -> list[Guess]:
    texts = (quoted(value) if isinstance(value, str) else text_of(value) for value in values)
    return [Guess("non-answers", summary.name, tuple(texts))] if values else []


def code_tick_box(summary: ColumnSummary, guesses: bool) -> Coded | None:
    """The column as a tick box, if each of its cells holds the same label or nothing.

    Beside those two, a value such as LimeSurvey's "N/A" marks the rows that were not shown the box.
    """
    if len(summary.values) > _MOST_TICK_VALUES or summary.unhashed is not None:
        return None
    values: list[object] = summary.values.tolist()
    blank = np.array([isinstance(value, str) and value.strip() in ("", "NA") for value in values], dtype=bool)
    ticks = [values[i] for i in range(len(values)) if not blank[i]]
    unasked = [value for value in ticks if isinstance(value, str) and is_refusal(value)]
    unasked = unasked if guesses and len(unasked) == 1 < len(ticks) else []
    ticks = [value for value in ticks if value not in unasked]
    if len(ticks) != 1 or not (summary.has_missing or blank.any()):
        return None
    tick = ticks[0]
    is_label = isinstance(tick, str) and (not is_non_answer(tick) or tick.strip() in str(summary.name))
    if not (is_label or (isinstance(tick, int | float | np.bool_) and tick in range(1, 100))):
        return None
    # A tool that writes the option's wording in the cell has it in the column's name too.
    repeats_name = len(text_of(tick)) > 3 and text_of(tick).strip() in str(summary.name)
    labels = distinct_labels(
        [TICKED if repeats_name else text_of(tick), NOT_TICKED, *unasked], reserved=[MISSING_LABEL]
    )
    codes = np.array([2 if value in unasked else int(one) for value, one in zip(values, blank, strict=True)])
    lookup = dict(zip(values, codes.tolist(), strict=True))
    column = Column(
        summary.name,
        "nominal",
        tuple(labels),
        (tick, None, *unasked),
        np.array([0, 1, np.nan])[: len(labels)],
        has_missing=False,
        codes_by_value={"": 1} | {plain_spelling(tick) if isinstance(tick, str) else tick: 0} | lookup,
        merges_spellings=True,
        off_scale=len(unasked),
        non_answers=len(unasked),
        is_tick_box=True,
    )
    found = (Guess("tick box", summary.name), *non_answer_guess(summary, unasked))
    return Coded(column, row_codes(summary, codes, column), guesses=found)


def code_option(summary: ColumnSummary, option: Option) -> Coded:
    """The tick box of one option. A cell with no choice in it is missing."""
    cells = split_cells(summary.texts, option.separator)
    unanswered = [text for text in cells.singles if text != option.text and is_no_choice(text)]
    has_missing = summary.has_missing or bool(unanswered)
    column = replace(
        new_column(summary, "nominal", [TICKED, NOT_TICKED], [True, False], np.arange(2.0), has_missing),
        name=option.name,
        codes_by_value={True: 0, False: 1} | dict.fromkeys(unanswered, 2),
        option=option,
    )
    return Coded(column, row_codes(summary, column.option_codes(cells), column))


def new_column(
    summary: ColumnSummary,
    kind: Kind,
    texts: list[str],
    values: Sequence[object],
    positions: Floats,
    has_missing: bool,
) -> Column:
    """A column with those categories, and the missing value after them."""
    labels = distinct_labels(texts, reserved=[MISSING_LABEL])
    if has_missing:
        labels, values, positions = [*labels, MISSING_LABEL], [*values, None], np.append(positions, np.nan)
    return Column(summary.name, kind, tuple(labels), tuple(values), positions, has_missing)


def row_codes(summary: ColumnSummary, code_of: Ints | Bools, column: Column) -> Ints:
    """Each row's code, given that of each distinct value."""
    lookup = np.append(code_of, column.code_of(None)).astype(code_type(column.size))
    if lookup.itemsize == summary.found.itemsize == 1:
        # `take` would first widen every index to eight bytes.
        translated = bytearray(summary.found.data).translate(lookup.tobytes().ljust(256))
        return np.frombuffer(translated, dtype=np.uint8)
    return lookup[summary.found]


def text_of(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return str(value)
