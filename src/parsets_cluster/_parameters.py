"""The parameters that `cluster` and the widget share, and the checks that need no table."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from inspect import Parameter, Signature, signature
from math import isfinite
from numbers import Integral, Real
from typing import Any, Self, TypedDict

import numpy as np

from ._messages import not_among, quoted
from .table._column import KINDS, Kind

MAX_CLUSTERS = 100
MAX_BINS = 100
Check = Callable[[str, Any], Any]


class Keywords(TypedDict, total=False):
    """The keywords as users write them. `cluster` documents each."""

    method: str | None
    columns: Iterable[Hashable] | None
    kinds: Mapping[Any, Kind] | None
    bins: Mapping[Any, int | Iterable[Any]] | int | None
    priorities: Mapping[Any, float] | None
    primary: Hashable | list[Any] | None
    threshold: float | None
    n_clusters: int | None
    n_init: int | None
    init: str | None
    random_state: int | None
    measure: str | None
    linkage: str | None
    min_support: float | None
    min_new: float | None
    baskets: bool | None
    weights: Hashable | None
    missing: str
    spellings: str
    truth: Hashable | None
    clusters: Any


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


def _share(name: str, value: Any) -> float:
    return _real(name, value, "a number from 0 to 1", lambda number: 0 <= number <= 1)


def _positive(name: str, value: Any) -> float:
    return _real(name, value, "a positive number, up to 1e100", lambda number: 0 < number <= 1e100)


def _amount(name: str, value: Any) -> float:
    amount = _real(name, value, "a share of the rows below 1, or a number of rows", lambda number: number > 0)
    return int(amount) if amount.is_integer() else amount


def _flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True, False or None; got {quoted(value)}.")
    return bool(value)


def _text(name: str, value: Any) -> str:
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


def _primary(name: str, value: Any) -> Hashable | list[Hashable]:
    if isinstance(value, Hashable):
        return value
    names = column_names(name, value)
    if len(names) > 2:
        raise ValueError(f"primary takes one column or a list of two; got {len(names)}: {quoted(names)}.")
    return names


def by_column(check_value: Check) -> Check:
    def check(name: str, value: Any) -> dict[Hashable, Any]:
        if not hasattr(value, "items"):
            raise TypeError(f"{name} must be a dict keyed by column name; got {quoted(value)}.")
        return {key: check_value(f"{name}[{quoted(key)}]", item) for key, item in value.items()}

    return check


def _count_or_edges(name: str, value: Any) -> int | list[Any]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        return int(whole_number(1, MAX_BINS)(name, value))
    edges = [edge.item() if isinstance(edge, np.number) else edge for edge in value]
    if len(edges) > MAX_BINS + 1:
        raise ValueError(f"{name} has {len(edges):,} edges. Give at most {MAX_BINS + 1}.")
    return edges


def _bins(name: str, value: Any) -> Any:
    if isinstance(value, Integral):
        return whole_number(1, MAX_BINS)(name, value)
    return by_column(_count_or_edges)(name, value)


def _labels(name: str, value: Any) -> Any:
    if isinstance(value, Hashable):
        return value
    if isinstance(value, Mapping | set) or not hasattr(value, "__len__"):
        raise TypeError(f"clusters must be a column name or one label a row; got {type(value).__name__}.")
    return value.copy() if hasattr(value, "copy") else value


def _parameter(check: Check, default: Any = None) -> Any:
    return field(default=default, metadata={"check": check})


@dataclass(frozen=True, eq=False)
class Parameters:
    """Checked values. None means "choose it for me", except that `method=None` means no clustering."""

    method: str | None = _parameter(_text, "auto")
    columns: Sequence[Hashable] | None = _parameter(column_names)
    kinds: Mapping[Hashable, Kind] | None = _parameter(by_column(one_of(*KINDS)))
    bins: Mapping[Hashable, int | Sequence[object]] | int | None = _parameter(_bins)
    priorities: Mapping[Hashable, float] | None = _parameter(by_column(_positive))
    primary: Hashable | list[Hashable] | None = _parameter(_primary)
    threshold: float | None = _parameter(_share)
    n_clusters: int | None = _parameter(whole_number(1, MAX_CLUSTERS))
    n_init: int | None = _parameter(whole_number(1, 1000))
    init: str | None = _parameter(_text)
    random_state: int = _parameter(whole_number(0, 2**32 - 1), 0)
    measure: str | None = _parameter(_text)
    linkage: str | None = _parameter(_text)
    min_support: float | None = _parameter(_amount)
    min_new: float | None = _parameter(_amount)
    baskets: bool | None = _parameter(_flag)
    weights: Hashable | None = _parameter(column_name)
    missing: str = _parameter(one_of("category", "ignore"), "category")
    spellings: str = _parameter(one_of("merge", "keep"), "merge")
    truth: Hashable | None = _parameter(column_name)
    clusters: Any = _parameter(_labels)

    def changed(self, changes: Mapping[str, Any]) -> Self:
        known = {one.name: one for one in fields(self)}
        checked: dict[str, Any] = {}
        for name, value in changes.items():
            if name not in known:
                raise TypeError(not_among("keyword", name, known))
            if value is None:
                checked[name] = None if name == "method" else known[name].default
            else:
                checked[name] = known[name].metadata["check"](name, value)
        return replace(self, **checked)

    def as_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in PARAMETER_NAMES}

    @property
    def primaries(self) -> list[Hashable]:
        """The primary columns as a list. A tuple is the name of one column, as it is in pandas."""
        if self.primary is None:
            return []
        return list(self.primary) if isinstance(self.primary, list) else [self.primary]


PARAMETER_NAMES = tuple(one.name for one in fields(Parameters))


def signature_with_keywords(function: Callable[..., Any]) -> Signature:
    """The function's signature, with its last argument, `**parameters`, spelt out."""
    *named, _ = signature(function).parameters.values()
    keywords = [
        Parameter(one.name, Parameter.KEYWORD_ONLY, default=one.default) for one in fields(Parameters)
    ]
    return signature(function).replace(parameters=[*named, *keywords])
