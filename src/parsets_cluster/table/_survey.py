"""A first look at a column: its distinct values, their weights, and whether they are quantities."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._arrays import Floats, Ints, code_type, tally
from ._column import factorize
from ._units import Unit

#: What spreadsheets and people write where a number is lacking.
_NO_NUMBER = re.compile(r"#[A-Z/0]+[!?]?|[-–?.*]*|n/?a|nan|null|none|missing", re.IGNORECASE)
_LEADING_ZERO = re.compile(r"0[0-9]")
_ID_NAME = re.compile(r"(?i:(^|[^a-z])(id|index|key|uuid|rownames?|unnamed)([^a-z]|$))|[a-z](ID|Id)$")
_MOST_ODD_VALUES = 12
#: Above this many values, a text column whose commonest values cover few rows is free text.
_MANY_VALUES = 500


@dataclass(frozen=True, eq=False)
class Survey:
    name: Hashable
    values: "pd.Index[Any]"
    #: Each row's position in `values`; `len(values)` for a gap.
    found: Ints
    weights: Floats
    has_gap: bool
    #: The declared order of an ordered categorical, as each value's place in it.
    ranks: Ints | None
    unit: Unit | None
    #: Each value on the unit's scale; NaN where it is not a finite quantity.
    numbers: Floats | None


def survey(name: Hashable, series: "pd.Series[Any]", weights: Floats | None) -> Survey:
    found, values = factorize(series)
    has_gap = bool(found.min() < 0)
    narrow = found.astype(code_type(len(values)))
    if has_gap:
        narrow[found < 0] = len(values)
    ranks = None
    if isinstance(values, pd.CategoricalIndex):
        ranks = np.asarray(values.codes) if values.ordered else None
        values = values.categories.take(values.codes)
    totals = tally(narrow if has_gap else found, len(values), weights)
    unit = Unit.of(values) or (Unit() if _reads_as_numbers(values, totals) else None)
    numbers = unit.numbers(values) if unit else None
    return Survey(name, values, narrow, totals, has_gap, ranks, unit, numbers)


def _reads_as_numbers(values: "pd.Index[Any]", weights: Floats) -> bool:
    """Whether text holds numbers, but for a few entries that stand where one is lacking."""
    if values.dtype.kind not in "OUST" or isinstance(values, pd.MultiIndex) or not len(values):
        return False
    if pd.api.types.infer_dtype(values) not in ("string", "mixed-integer", "mixed"):
        return False
    if np.isnan(Unit().numbers(values[: 4 * _MOST_ODD_VALUES])).sum() > _MOST_ODD_VALUES:
        return False
    unread = np.isnan(Unit().numbers(values))
    if unread.all() or unread.sum() > _MOST_ODD_VALUES:
        return False
    if any(_LEADING_ZERO.match(str(value).strip()) for value in values[~unread]):
        return False
    if all(_NO_NUMBER.fullmatch(str(value).strip()) for value in values[unread]):
        return True
    return bool((~unread).sum() > 20 and weights[unread].sum() <= 0.05 * weights.sum())


def names_rows(column: Survey) -> bool:
    """Whether the column is an identifier or free text, which says nothing about groups of rows."""
    used = column.weights > 0
    distinct, rows = int(used.sum()), float(column.weights.sum())
    if column.ranks is not None or distinct < 8:
        return False
    if column.unit is None or column.numbers is None:
        if distinct >= rows or (distinct >= 20 and distinct > rows / 2):
            return True
        return distinct > _MANY_VALUES and np.sort(column.weights)[-50:].sum() < rows / 2
    numbers = column.numbers[used]
    if column.unit.quantity != "number" or not np.all(numbers == np.round(numbers)):
        return False
    if _ID_NAME.search(str(column.name)):
        return distinct > rows / 2
    is_row_number = numbers.min() in (0, 1) and np.ptp(numbers) == distinct - 1
    return bool(is_row_number and distinct >= max(rows, 20))
