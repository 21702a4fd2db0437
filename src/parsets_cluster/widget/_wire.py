"""The synced traits as the browser sees them, and its edits to them as changes of settings."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from ..explore._display import DISPLAY_NAMES
from ..explore._exploration import Exploration
from ..fitting._parameters import PARAMETER_NAMES
from ..queries._counts import Paths
from ..scenes._packing import pack_counts
from ..scenes._panel import describe_panel
from ..scenes._parsets import describe_pairs, describe_picture
from ..scenes.views import VIEWS
from ..scenes.views._view import ViewScene
from ..utilities._memo import Memo
from ..utilities._progress import Progress
from ._codec import decode, decode_selection, encode, encode_selection

#: These may hold what JSON cannot, and the panel has no control for them.
PYTHON_ONLY = ("data", "bins", "weights", "truth", "clusters", "baskets", "result")
_PRIVATE_DISPLAY = ("cluster_order", "view_options")
PUBLIC = ("data", *PARAMETER_NAMES, *(n for n in DISPLAY_NAMES if n not in _PRIVATE_DISPLAY), "selection")
#: The traits that the browser may write.
WRITABLE = (*(name for name in PUBLIC if name not in PYTHON_ONLY), "_cluster_order", "_view_options")
#: Each is made anew only when it is out of date, so comparing them by identity is enough.
BULKY = ("_scene", "_lit", "_view_scene", "_view_lit")


def setting(state: Exploration, name: str) -> Any:
    """The value of a public trait. What was arranged for the user is filled in."""
    picture = state.picture
    derived: dict[str, Callable[[], Any]] = {
        "data": lambda: state.dataset.data,
        "result": lambda: state.clusters.clustering,
        "notices": lambda: list(map(str, state.notices)),
        "selection": lambda: state.selection,
        "axes": lambda: [axis.name for axis in picture.columns],
        "category_order": lambda: {axis.name: picture.ids_in_order(axis) for axis in picture.columns},
    }
    if name in derived:
        return derived[name]()
    return state.parameters.get(name) if name in PARAMETER_NAMES else getattr(state.display, name)


def changes_from(edits: Mapping[str, Any], state: Exploration) -> dict[str, Any]:
    changes = {name.lstrip("_"): decode(name, value, state.keys) for name, value in edits.items()}
    if "selection" in edits:
        changes["selection"] = decode_selection(edits["selection"], state)
    if "cluster_order" in changes:
        changes["cluster_order"] = [int(one) for one in changes["cluster_order"] if one != "other"]
    if isinstance(changes.get("category_order"), dict):
        # The browser sends every axis's order, but the user has fixed only the one that differs.
        shown = setting(state, "category_order")
        moved = {name: order for name, order in changes["category_order"].items() if order != shown.get(name)}
        changes["category_order"] = {**state.display.category_order, **moved}
    return changes


@dataclass(frozen=True)
class _View:
    scene: dict[str, Any]
    built: ViewScene


class Describer:
    """Turns states into trait values, and keeps the bulky ones for as long as they hold."""

    def __init__(
        self, paths_of: Callable[[Exploration], Paths | None] = lambda state: state.picture.few_paths()
    ) -> None:
        self._paths_of = paths_of
        self._stamps = count()
        self._memos = {name: Memo(1) for name in BULKY}

    def describe(self, state: Exploration, progress: Progress) -> dict[str, Any]:
        picture, keys = state.picture, state.keys
        values = {name: encode(name, setting(state, name), keys) for name in WRITABLE if name in PUBLIC}
        values["selection"] = encode_selection(state)
        paths = self._paths_of(state)
        basis = (frozenset(picture.counted.values()), picture.color, None if paths else tuple(picture.route))
        scene = self._kept("_scene", basis, lambda: describe_picture(picture, paths))
        python_only = {
            key: condition
            for key, condition in values["selection"].items()
            if paths is None or key not in picture.counted or not isinstance(condition, list)
        }
        terms = tuple(term for term in state.terms if keys.key(term.name) in python_only)

        def light() -> dict[str, Any]:
            return {
                "stamp": scene["stamp"],
                "conditions": python_only,
                "held": pack_counts(picture.selected_paths(terms)) if paths and terms else None,
                "gaps": describe_pairs(picture, terms) if not paths and terms else None,
            }

        view = self.view(state, progress)
        return values | {
            "notices": state.notices,
            "_cluster_order": picture.ids_in_order(picture.cluster) if picture.cluster else [],
            "_view_options": state.display.view_options,
            "_panel": describe_panel(state),
            "_scene": scene,
            "_lit": self._memos["_lit"].get((scene["stamp"], terms), light),
            "_view_scene": view and view.scene,
            "_view_lit": view
            and self._memos["_view_lit"].get(
                (view.scene["stamp"], state.terms),
                lambda: {"stamp": view.scene["stamp"], "content": view.built.light(state.selected_rows)},
            ),
        }

    def view(self, state: Exploration, progress: Progress) -> _View | None:
        name = state.display.view
        if name is None:
            self._memos["_view_scene"] = Memo(1)
            return None
        options = state.display.view_options.get(name, {})

        def build() -> _View:
            try:
                built, message = VIEWS[name](state, options, progress), None
            except ValueError as error:
                built, message = ViewScene({}), str(error)
            return _View(
                {"view": name, "stamp": next(self._stamps), "message": message, "content": built.content},
                built,
            )

        picture = state.picture
        basis = (
            name,
            repr(options),
            state.clusters,
            frozenset(picture.columns),
            picture.color,
            state.kept_clusterings,
        )
        return self._memos["_view_scene"].get((*basis, repr(state.display.merges)), build)

    def _kept(self, name: str, basis: Hashable, describe: Callable[[], dict[str, Any]]) -> dict[str, Any]:
        return self._memos[name].get(basis, lambda: describe() | {"stamp": next(self._stamps)})
