"""Telling the columns that name rows from those that describe them."""

import re
from collections.abc import Hashable

import numpy as np

from ._summary import ColumnSummary

_ROW_NAME = re.compile(r"row[ ._]?(names?|num|number|no|id)|unnamed: 0(\.\d+)?", re.IGNORECASE)
#: Names whose numbers are labels, however often they repeat.
_CODE_NAME = re.compile(
    r"(?i:(^|[^a-z])(id|uuid|guid|zip|fips)$|^id[^a-z]|^(subj|subject|patient|participant|respondent)$)"
    r"|[a-z](ID|Id|NR|Nr)$"
)
#: "code" ends the names of labels ("zipcode"), but also of measurements ("lines_of_code").
_ENDS_IN_CODE = re.compile(r"code$", re.IGNORECASE)
_AMOUNT_NAME = re.compile(r"\b(years|months|days|hours|lines|n|num|number|count|pct|percent|share|of)\b")
#: Names that may as well be those of measurements ("price index", "lipid"), unless few values repeat.
_SERIAL_NAME = re.compile(r"(?i:(^|[^a-z])(index|key|unnamed|obs|row|case|no|nr)$|(seq|serial)_?(no|num)?$)")
#: Above this many values, a text column whose commonest values cover few rows is free text.
_MANY_VALUES = 500
#: Up to this many numeric codes, such as those of shops, still make a readable axis.
_FEW_CODES = 30


def holds_codes(column: ColumnSummary) -> bool:
    """Whether the column's whole numbers are labels, whose size and order mean nothing."""
    return _is_called_code(column) and _is_whole(column)


def _is_called_code(column: ColumnSummary) -> bool:
    name = _last_name(column.name)
    if _CODE_NAME.search(name):
        return True
    return bool(_ENDS_IN_CODE.search(name)) and not (_is_whole(column) and _is_amount(column, name))


def _is_amount(column: ColumnSummary, name: str) -> bool:
    """Whether whole numbers are amounts: named so, or of several lengths and ever rarer as they grow."""
    assert column.numbers is not None
    if _AMOUNT_NAME.search(re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]", " ", name).lower()):
        return True
    used = (column.weights > 0) & (column.numbers >= 0)
    numbers, weights = column.numbers[used], column.weights[used]
    if len(numbers) <= _FEW_CODES / 2 or numbers.min() > numbers.max() / 20:
        return False
    fifths = np.histogram(numbers, 5, weights=weights)[0] / weights.sum()
    return bool(fifths[0] > 0.4 and np.all(np.diff(fifths) <= 0.02) and fifths[1] > fifths[3:].sum())


def names_rows(column: ColumnSummary) -> bool:
    """Whether the column is an identifier or free text, which says nothing about groups of rows."""
    distinct, rows = int(np.count_nonzero(column.weights)), float(column.weights.sum())
    name = _last_name(column.name)
    if column.ranks is not None or column.scale is not None or distinct < 3:
        return False
    if column.unit is not None and not _is_whole(column):
        return False
    if _ROW_NAME.fullmatch(name) or (_is_called_code(column) and distinct >= rows):
        return True
    if distinct < 8:
        return False
    if column.numbers is None:
        is_varied = distinct >= rows or (distinct >= 20 and distinct > rows / 2)
        if is_varied or (distinct > _MANY_VALUES and np.sort(column.weights)[-50:].sum() < rows / 2):
            return column.choices is None
        return False
    if _is_called_code(column):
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
