"""Checks of a user's values. Each takes the setting's name and its value, and returns the value to keep."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from math import isfinite
from numbers import Integral, Real
from typing import Any

import numpy as np

from ._messages import not_among, quoted

Check = Callable[[str, Any], Any]


def one_of(*choices: str | None) -> Check:
    def check(name: str, value: Any) -> Any:
        if not (value is None or isinstance(value, str)) or value not in choices:
            raise ValueError(not_among(name, value, choices))
        return value

    return check


def whole_number(least: int, most: int) -> Check:
    def check(name: str, value: Any) -> int:
        if isinstance(value, bool) or not isinstance(value, Integral):
            raise TypeError(f"{name} must be a whole number from {least} to {most:,}; got {quoted(value)}.")
        if not least <= int(value) <= most:
            raise ValueError(f"{name} must be from {least} to {most:,}; got {value}.")
        return int(value)

    return check


def _real(name: str, value: Any, wanted: str, holds: Callable[[float], bool]) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be {wanted}; got {quoted(value)}.")
    if not (isfinite(value) and holds(float(value))):
        raise ValueError(f"{name} must be {wanted}; got {value}.")
    return float(value)


def share(name: str, value: Any) -> float:
    return _real(name, value, "a number from 0 to 1", lambda number: 0 <= number <= 1)


def positive(name: str, value: Any) -> float:
    return _real(name, value, "a positive number, up to 1e100", lambda number: 0 < number <= 1e100)


def amount(name: str, value: Any) -> float:
    found = _real(name, value, "a share of the rows below 1, or a number of rows", lambda number: number > 0)
    return int(found) if found.is_integer() else found


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True, False or None; got {quoted(value)}.")
    return bool(value)


def text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a name, as a string; got {quoted(value)}.")
    return value


def column_name(name: str, value: Any) -> Hashable:
    if not isinstance(value, Hashable):
        raise TypeError(f"{name} must be the name of a column; got {type(value).__name__} {quoted(value)}.")
    return value


def column_names(name: str, value: Any) -> list[Hashable]:
    if isinstance(value, str | Mapping | set | frozenset) or not isinstance(value, Iterable):
        raise TypeError(f"{name} must be a list of column names; got {quoted(value)}.")
    names = [column_name(f"each of {name}", item) for item in value]
    if len(set(names)) < len(names):
        repeated = next(item for item in names if names.count(item) > 1)
        raise ValueError(f"{name} names column {quoted(repeated)} twice. Give it once.")
    if not names:
        raise ValueError(f"{name} is empty. Name at least one column, or pass None to have them chosen.")
    return names


def by_column(check_value: Check) -> Check:
    def check(name: str, value: Any) -> dict[Hashable, Any]:
        if not hasattr(value, "items"):
            raise TypeError(f"{name} must be a dict keyed by column name; got {quoted(value)}.")
        return {key: check_value(f"{name}[{quoted(key)}]", item) for key, item in value.items()}

    return check
