"""Telling a tick box that was left blank from one that was never shown."""

from dataclasses import replace

import numpy as np

from ..utilities._arrays import Bools, Floats
from ._column import MISSING_LABEL, Column
from ._table import Table, with_skips

_JUDGED_PATTERNS = 5_000
#: Rows were not shown a box if they would be expected to tick it this often, and hardly ever do.
_EXPECTED_TICKS = 8
#: Rows that left some other question blank may include a few who saw the box. Those who were led past it by
#: their answer include none, but for errors.
_STRAYS_BY_GAP, _STRAYS_BY_ANSWER = 0.12, 0.01
#: A filter question has at most this many answers, and leads past at least this many boxes.
_MOST_ANSWERS, _FEWEST_BOXES = 4, 3


def with_unasked_boxes(table: Table) -> Table:
    """The table in which a blank tick box is missing in the rows that were not asked its question.

    Those rows are known by another column: they left it blank too, or gave the answer that skips the box.
    """
    # A box with a non-answer such as "N/A" says by itself who was not asked.
    boxes = [p for p, column in enumerate(table.columns) if column.is_tick_box and not column.non_answers]
    filters = _filters(table) if boxes else []
    if not filters:
        return table
    sample = table.sample(_JUDGED_PATTERNS)
    ticks = (sample.codes[boxes] == 0) * sample.counts
    skips = np.array([np.isin(sample.codes[position], codes) for position, codes in filters])
    by_answer = np.array([codes[0] != table.columns[position].missing_code for position, codes in filters])
    merits = _merits(ticks, skips, sample.counts, by_answer)
    columns = list(table.columns)
    for box, own in zip(boxes, merits, strict=True):
        if own.max() > 0:
            # Of equal filters, the choice must not depend on the order of the columns.
            best = (filters[place] for place in np.flatnonzero(own >= own.max() - 1e-9))
            position, codes = min(best, key=lambda one: (str(table.columns[one[0]].name), one[1]))
            columns[box] = _filtered(columns[box], table.columns[position], codes)
    return with_skips(replace(table, columns=tuple(columns)))


def _filters(table: Table) -> list[tuple[int, tuple[int, ...]]]:
    """Each column that may show who was not asked, with the codes that would."""
    found: list[tuple[int, tuple[int, ...]]] = []
    for position, column in enumerate(table.columns):
        if column.is_tick_box:
            continue
        blank = (column.missing_code,) if column.has_missing else ()
        found += [(position, blank)] if blank else []
        if 2 <= column.scale_size <= _MOST_ANSWERS and not column.bins:
            found += [(position, (code, *blank)) for code in range(column.scale_size)]
    return found


def _merits(ticks: Floats, skips: Bools, counts: Floats, by_answer: Bools) -> Floats:
    """By box and filter: how many ticks the filter's rows lack, or 0 if it does not lead past the box."""
    rows, seen = skips @ counts, ticks @ skips.T
    expected = (ticks.sum(axis=1, keepdims=True) - seen) * rows / np.maximum(counts.sum() - rows, 1)
    is_empty = seen <= np.where(by_answer, _STRAYS_BY_ANSWER, _STRAYS_BY_GAP) * expected
    # A filter that some boxes bear out holds for the rarely ticked ones too.
    is_borne_out = (is_empty & (expected >= _EXPECTED_TICKS)).sum(axis=0) >= np.where(
        by_answer, _FEWEST_BOXES, 1
    )
    return np.asarray(np.where(is_empty & is_borne_out, expected - seen / _STRAYS_BY_GAP, 0))


def _filtered(box: Column, by: Column, codes: tuple[int, ...]) -> Column:
    return replace(
        box,
        labels=(*box.labels, MISSING_LABEL),
        values=(*box.values, None),
        positions=np.append(box.positions, np.nan),
        has_missing=True,
        filter_column=by,
        filter_codes=codes,
    )
