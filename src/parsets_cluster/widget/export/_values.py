"""The user's values as plain text and numbers that mean the same when they are given back."""

from collections.abc import Hashable, Mapping
from math import isfinite
from numbers import Integral, Real
from typing import Any

from ...explore._exploration import Exploration
from ...table._column import Column, is_missing


def plain(value: object) -> str | int | float | None:
    """Dates, durations and the infinities are read back from their text."""
    if is_missing(value):
        return None
    if isinstance(value, bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    return float(value) if isinstance(value, Real) and isfinite(value) else str(value)


def plain_selection(state: Exploration) -> dict[Hashable, Any]:
    selection = state.selection
    for name, condition in selection.items():
        if name not in state.keys.special:
            column = state.dataset.coded(name).column
            selection[name] = _of_column(column, condition)
    return selection


def _of_column(column: Column, value: object) -> object:
    if isinstance(value, Mapping):
        return {end: _of_column(column, bound) for end, bound in value.items()}
    if isinstance(value, list):
        return [_of_column(column, one) for one in value]
    code, simple = column.code_of(value), plain(value)
    return column.labels[code] if code < column.size and column.code_of(simple) != code else simple
