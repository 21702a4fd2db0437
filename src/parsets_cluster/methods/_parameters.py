"""The parameters that no single method owns, and the checks of them that need no table."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from numbers import Integral
from typing import Any

import numpy as np

from ..table._column import KINDS, AskedKind, is_missing
from ..utilities._checks import (
    Check,
    by_column,
    column_name,
    column_names,
    flag,
    one_of,
    positive,
    share,
    text,
    whole_number,
)
from ..utilities._messages import quoted

MAX_CLUSTERS = 100
MAX_BINS = 100


def _primary(name: str, value: Any) -> Hashable | list[Hashable]:
    if isinstance(value, Hashable):
        return value
    names = column_names(name, value)
    if len(names) > 2:
        raise ValueError(f"primary takes one column or a list of two; got {len(names)}: {quoted(names)}.")
    return names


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


def _values(name: str, value: Any) -> list[object]:
    values = [value] if isinstance(value, str | bytes) or not isinstance(value, Iterable) else list(value)
    values = [one.item() if isinstance(one, np.number | np.bool_ | np.str_) else one for one in values]
    for one in values:
        if not isinstance(one, Hashable):
            raise TypeError(f"{name} must list single values, such as -99 or 'Refused'; got {quoted(one)}.")
    values = [one for one in values if not is_missing(one)]
    return sorted(values, key=repr) if isinstance(value, set | frozenset) else values


def _na_values(name: str, value: Any) -> Any:
    return by_column(_values)(name, value) if isinstance(value, Mapping) else _values(name, value)


def _labels(name: str, value: Any) -> Any:
    if isinstance(value, Hashable):
        return value
    if isinstance(value, Mapping | set) or not hasattr(value, "__len__"):
        raise TypeError(f"clusters must be a column name or one label a row; got {type(value).__name__}.")
    return value.copy() if hasattr(value, "copy") else value


def _parameter(check: Check, annotation: str, default: Any = None) -> Any:
    """Declare a keyword. `annotation` is the type of what a user may pass, for editors."""
    return field(default=default, metadata={"check": check, "annotation": annotation})


@dataclass(frozen=True, eq=False)
class SharedParameters:
    """Checked values. None means "choose it for me", except that `method=None` means no clustering."""

    method: str | None = _parameter(text, "str", "auto")
    columns: Sequence[Hashable] | None = _parameter(column_names, "Iterable[Hashable]")
    kinds: Mapping[Hashable, AskedKind] | None = _parameter(
        by_column(one_of(*KINDS, "multiple")), "Mapping[Any, str]"
    )
    bins: Mapping[Hashable, int | Sequence[object]] | int | None = _parameter(
        _bins, "Mapping[Any, int | Iterable[Any]] | int"
    )
    priorities: Mapping[Hashable, float] | None = _parameter(by_column(positive), "Mapping[Any, float]")
    primary: Hashable | list[Hashable] | None = _parameter(_primary, "Hashable | list[Any]")
    threshold: float | None = _parameter(share, "float")
    n_clusters: int | None = _parameter(whole_number(1, MAX_CLUSTERS), "int")
    n_init: int | None = _parameter(whole_number(1, 1000), "int")
    random_state: int = _parameter(whole_number(0, 2**32 - 1), "int", 0)
    measure: str | None = _parameter(text, "str")
    baskets: bool | None = _parameter(flag, "bool")
    weights: Hashable | None = _parameter(column_name, "Hashable")
    missing: str | None = _parameter(one_of("auto", "category", "ignore"), "str")
    na_values: Sequence[object] | Mapping[Hashable, Sequence[object]] | None = _parameter(
        _na_values, "Iterable[Any] | Mapping[Any, Iterable[Any]]"
    )
    spellings: str = _parameter(one_of("merge", "keep"), "str", "merge")
    truth: Hashable | None = _parameter(column_name, "Hashable")
    clusters: Any = _parameter(_labels, "Any")
    #: By name, the values given for the parameters that methods declare for themselves.
    own: Mapping[str, Any] = field(default_factory=dict)

    def get(self, name: str) -> Any:
        """The value of any parameter, shared or a method's own; None if it is unset."""
        return getattr(self, name) if name in SHARED else self.own.get(name)

    @property
    def primaries(self) -> list[Hashable]:
        """The primary columns as a list. A tuple is the name of one column, as it is in pandas."""
        if self.primary is None:
            return []
        return list(self.primary) if isinstance(self.primary, list) else [self.primary]


@dataclass(frozen=True)
class Keyword:
    """How a parameter is checked, typed and explained."""

    check: Check
    annotation: str
    default: Any = None
    #: For a method's own parameter. Shared ones are explained in the help of `cluster`.
    help: str = ""


SHARED = {
    one.name: Keyword(**one.metadata, default=one.default) for one in fields(SharedParameters) if one.metadata
}
