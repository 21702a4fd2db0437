"""Telling the columns that name rows from those that describe them."""

import re
from collections.abc import Hashable

import numpy as np

from ._summary import ColumnSummary

_ROW_NAME = re.compile(r"row[ ._]?(names?|num|number|no|id)|unnamed: 0(\.\d+)?", re.IGNORECASE)
#: Names whose numbers are labels, however often they repeat.
_CODE_NAME = re.compile(
    r"(?i:(^|[^a-z])(id|uuid|guid|zip|fips)$|^id[^a-z]|code$|^(subj|subject|patient|participant|respondent)$)"
    r"|[a-z](ID|Id|NR|Nr)$"
)
#: Names that may as well be those of measurements ("price index", "lipid"), unless few values repeat.
_SERIAL_NAME = re.compile(r"(?i:(^|[^a-z])(index|key|unnamed|obs|row|case|no|nr)$|(seq|serial)_?(no|num)?$)")
#: Above this many values, a text column whose commonest values cover few rows is free text.
_MANY_VALUES = 500
#: Up to this many numeric codes, such as those of shops, still make a readable axis.
_FEW_CODES = 30


def holds_codes(column: ColumnSummary) -> bool:
    """Whether the column's whole numbers are labels, whose size and order mean nothing."""
    return bool(_CODE_NAME.search(_last_name(column.name))) and _is_whole(column)


def names_rows(column: ColumnSummary) -> bool:
    """Whether the column is an identifier or free text, which says nothing about groups of rows."""
    distinct, rows = int(np.count_nonzero(column.weights)), float(column.weights.sum())
    name = _last_name(column.name)
    if column.ranks is not None or column.scale is not None or distinct < 3:
        return False
    if column.unit is not None and not _is_whole(column):
        return False
    if _ROW_NAME.fullmatch(name) or (_CODE_NAME.search(name) and distinct >= rows):
        return True
    if distinct < 8:
        return False
    if column.numbers is None:
        if distinct >= rows or (distinct >= 20 and distinct > rows / 2):
            return True
        return distinct > _MANY_VALUES and np.sort(column.weights)[-50:].sum() < rows / 2
    if _CODE_NAME.search(name):
        return distinct > min(_FEW_CODES, rows / 2)
    if _SERIAL_NAME.search(name):
        return distinct > 0.9 * rows
    numbers = column.numbers[column.weights > 0]
    is_row_number = numbers.min() in (0, 1) and np.ptp(numbers) == distinct - 1
    return bool(is_row_number and distinct >= max(rows, 20))


def _last_name(name: Hashable) -> str:
    return str(name[-1] if isinstance(name, tuple) and name else name).strip()


def _is_whole(column: ColumnSummary) -> bool:
    if column.unit is None or column.numbers is None or column.unit.quantity != "number":
        return False
    # A look at the first few spares most columns of fractions the full pass.
    parts = (column.numbers[:100], column.numbers)
    return not any(np.any(np.abs(part - np.round(part)) > 0) for part in parts)
