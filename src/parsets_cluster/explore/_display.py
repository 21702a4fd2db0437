"""The settings that change the picture but not the clusters."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from ..utilities._checks import Check, by_column, column_name, column_names, one_of, whole_number
from ..utilities._messages import quoted

MAX_AXES = 40
LEAST_HEIGHT, MOST_HEIGHT = 100, 5000


def _axes(name: str, value: Any) -> list[Hashable]:
    names = column_names(name, value)
    if len(names) > MAX_AXES:
        raise ValueError(f"axes names {len(names)} columns, and at most {MAX_AXES} can be drawn. Name fewer.")
    return names


def _list(name: str, value: Any) -> list[Any]:
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise TypeError(f"{name} must be a list; got {quoted(value)}.")
    return list(value)


def _lists(name: str, value: Any) -> list[list[Any]]:
    return [_list(f"each group in {name}", group) for group in _list(name, value)]


def _names(name: str, value: Any) -> list[Any]:
    return [column_name(f"each of {name}", item) for item in _list(name, value)]


def _options(name: str, value: Any) -> dict[str, dict[str, Any]]:
    if not isinstance(value, dict) or not all(isinstance(options, dict) for options in value.values()):
        raise TypeError(f"The options of the views must be a dict for each view; got {quoted(value)}.")
    return value


@dataclass(frozen=True, eq=False)
class DisplaySettings:
    """`axes` and the orders hold only what the user has fixed. The rest is arranged for them."""

    axes: list[Hashable] | None = None
    category_order: Mapping[Hashable, list[str]] = field(default_factory=dict)
    cluster_order: list[int] | None = None
    #: Axes whose place and order of categories even untangling leaves alone.
    pinned: list[Hashable] = field(default_factory=list)
    merges: Mapping[Hashable, list[list[str]]] = field(default_factory=dict)
    ribbons: str = "bundle"
    orientation: str = "horizontal"
    height: int | None = None
    numbers: str = "count"
    color_by: Hashable | None = None
    view: str | None = None
    view_options: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """None puts a setting back to its default."""
        checked = {
            name: getattr(DisplaySettings(), name) if value is None else _CHECKS[name](name, value)
            for name, value in changes.items()
        }
        return replace(self, **checked) if checked else self


_CHECKS: dict[str, Check] = {
    "axes": _axes,
    "category_order": by_column(_list),
    "cluster_order": _names,
    "pinned": _names,
    "merges": by_column(_lists),
    "ribbons": one_of("bundle", "tree"),
    "orientation": one_of("horizontal", "vertical"),
    "height": whole_number(LEAST_HEIGHT, MOST_HEIGHT),
    "numbers": one_of("count", "percent", "both"),
    "color_by": column_name,
    # The views are a layer above this one, which checks the name.
    "view": lambda name, value: value,
    "view_options": _options,
}
DISPLAY_NAMES = tuple(_CHECKS)
