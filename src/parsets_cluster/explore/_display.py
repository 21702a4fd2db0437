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


def _titles(name: str, value: Any) -> dict[Hashable, str]:
    titles = {column: title for column, title in by_column(_title)(name, value).items() if title}
    texts = list(titles.values())
    if repeated := [text for text in texts if texts.count(text) > 1]:
        raise ValueError(f"titles calls two columns {quoted(repeated[0])}. Give each a title of its own.")
    return titles


def _title(name: str, value: Any) -> str:
    """An empty title, or None, puts the default back."""
    if not isinstance(value, str | None):
        raise TypeError(f"{name} must be text; got {quoted(value)}.")
    return (value or "").strip()


def _detail(name: str, value: Any) -> Any:
    level = one_of("auto", "full")
    return (by_column(level)(name, value) or "auto") if isinstance(value, Mapping) else level(name, value)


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
    titles: Mapping[Hashable, str] = field(default_factory=dict)
    #: "auto" or "full"; or that for some columns, where "auto" also holds for one that `axes` names.
    detail: str | Mapping[Hashable, str] = "auto"
    ribbons: str = "bundle"
    orientation: str = "horizontal"
    height: int | None = None
    numbers: str = "count"
    color_by: Hashable | None = None
    view: str | None = None
    view_options: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def detail_of(self, name: Hashable) -> str | None:
        """The detail that is asked for a column; None if that depends on whether the user has named it."""
        if isinstance(self.detail, str):
            return None if self.detail == "auto" else self.detail
        return self.detail.get(name)

    def with_detail(self, details: Mapping[Hashable, str]) -> Self:
        own = {} if isinstance(self.detail, str) else self.detail
        return replace(self, detail={**own, **details}) if details and self.detail != "full" else self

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
    "titles": _titles,
    "detail": _detail,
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
