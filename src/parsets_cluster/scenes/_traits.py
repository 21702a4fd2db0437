"""The traits that the browser reads and writes. `make generate` writes their types out for TypeScript."""

from typing import Any, Literal, TypedDict

from ._conditions import Selection
from ._panel import Panel
from ._parsets import Highlight, Scene
from .views._open import OpenHighlight, OpenScene


class Settings(TypedDict):
    """The traits that the browser writes by name. Columns go by their keys, and categories by their ids."""

    method: str | None
    n_clusters: int | None
    columns: list[str] | None
    kinds: dict[str, str] | None
    priorities: dict[str, float] | None
    primary: str | list[str] | None
    threshold: float | None
    missing: str | None
    na_values: list[object] | dict[str, list[object]] | None
    weights: str | None
    spellings: str
    axes: list[str]
    category_order: dict[str, list[str]]
    pinned: list[str]
    merges: dict[str, list[list[str]]]
    ribbons: Literal["bundle", "tree"]
    orientation: Literal["horizontal", "vertical"]
    detail: Literal["auto", "full"] | dict[str, Literal["auto", "full"]]
    height: int | None
    numbers: Literal["count", "percent", "both"]
    color_by: str | None
    view: str | None
    selection: Selection
    _cluster_order: list[str]
    _view_options: dict[str, dict[str, Any]]


class Scenes(TypedDict):
    """The traits that describe a state. Only Python writes them."""

    _panel: Panel
    _scene: Scene
    _highlight: Highlight
    _view_scene: OpenScene | None
    _view_highlight: OpenHighlight | None


class ProgressReport(TypedDict):
    share: float
    text: str


class Status(TypedDict):
    """The traits that tell how the browser's last edit went."""

    _progress: ProgressReport | None
    _error: str
    #: Empty unless the error is a fault of ours, and not a bad setting.
    _traceback: str
    #: Goes up with each answer.
    _revision: int
