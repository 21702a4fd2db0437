"""The synced traits as the browser sees them, and its edits to them as changes of settings."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from ..explore._categories import standing_orders
from ..explore._display import DISPLAY_NAMES
from ..explore._exploration import Exploration
from ..explore._layout import holding_detail
from ..fitting._parameters import PARAMETER_NAMES
from ..queries._counts import Paths
from ..scenes._conditions import Selection
from ..scenes._packing import pack_counts
from ..scenes._panel import describe_panel
from ..scenes._parsets import Highlight, Scene, describe_pairs, describe_picture
from ..scenes._traits import Scenes
from ..scenes.views import VIEWS
from ..scenes.views._open import OpenView
from ..utilities._checks import one_of
from ..utilities._memo import Memo
from ..utilities._progress import Progress
from ._codec import decode, decode_selection, encode, encode_selection

#: These may hold what JSON cannot, and the panel has no control for them.
PYTHON_ONLY = ("data", "bins", "truth", "clusters", "baskets", "result")
_PRIVATE_DISPLAY = ("cluster_order", "view_options")
PUBLIC = ("data", *PARAMETER_NAMES, *(n for n in DISPLAY_NAMES if n not in _PRIVATE_DISPLAY), "selection")
#: The traits that the browser may write.
WRITABLE = (*(name for name in PUBLIC if name not in PYTHON_ONLY), "_cluster_order", "_view_options")
#: Each is made anew only when it is out of date, so comparing them by identity is enough.
BULKY = ("_scene", "_highlight", "_view_scene", "_view_highlight")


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
        "titles": lambda: {
            **{axis.name: axis.title.short for axis in picture.columns},
            **state.display.titles,
        },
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
        changes["category_order"] = {**standing_orders(state.display, state.clusters), **moved}
    if isinstance(changes.get("titles"), dict):
        shown, own = setting(state, "titles"), state.display.titles
        changes["titles"] = {
            n: text for n, text in changes["titles"].items() if n in own or text != shown.get(n)
        }
    if isinstance(changes.get("axes"), list) and "detail" not in changes:
        dragged = replace(state.display, axes=changes["axes"])
        changes["detail"] = holding_detail(dragged, state.picture, state.clusters).detail
    return changes


class Describer:
    """Turns states into trait values, and keeps the bulky ones for as long as they hold."""

    def __init__(
        self, paths_of: Callable[[Exploration], Paths | None] = lambda state: state.picture.few_paths()
    ) -> None:
        self._paths_of = paths_of
        self._scene_ids = count()
        self._scenes, self._highlights = Memo(1), Memo(1)
        self._open: OpenView | None = None

    def describe(self, state: Exploration, progress: Progress) -> dict[str, Any]:
        """The value of every synced trait."""
        picture, keys = state.picture, state.keys
        values = {name: encode(name, setting(state, name), keys) for name in WRITABLE if name in PUBLIC}
        selection, paths = encode_selection(state), self._paths_of(state)
        basis = (frozenset(picture.counted.values()), picture.color, None if paths else tuple(picture.route))
        scene = self._scenes.get(basis, lambda: describe_picture(picture, paths, next(self._scene_ids)))
        view = self.view(state, progress)
        scenes: Scenes = {
            "_panel": describe_panel(state),
            "_scene": scene,
            "_highlight": self._highlight(state, scene, selection),
            "_view_scene": view.scene if view else None,
            "_view_highlight": view.highlight(state) if view else None,
        }
        return {
            **values,
            **scenes,
            "selection": selection,
            "notices": state.notices,
            "_cluster_order": picture.ids_in_order(picture.cluster) if picture.cluster else [],
            "_view_options": state.display.view_options,
        }

    def view(self, state: Exploration, progress: Progress) -> OpenView | None:
        """The linked view that is open, described anew only if something that it read has changed."""
        name = one_of(*VIEWS, None)("view", state.display.view)
        if name is None:
            self._open = None
        elif self._open is None or not self._open.holds_for(state):
            self._open = OpenView(name, VIEWS[name], state, next(self._scene_ids), progress)
        return self._open

    def _highlight(self, state: Exploration, scene: Scene, selection: Selection) -> Highlight:
        """Counts the conditions that the browser cannot test on the scene's paths."""
        picture, has_paths = state.picture, scene["paths"] is not None
        conditions = {
            key: condition
            for key, condition in selection.items()
            if not has_paths or key not in picture.counted or not isinstance(condition, list)
        }
        terms = tuple(term for term in state.terms if state.keys.key(term.name) in conditions)

        def describe() -> Highlight:
            return {
                "scene_id": scene["scene_id"],
                "conditions": conditions,
                "path_counts": pack_counts(picture.selected_paths(terms)) if has_paths and terms else None,
                "pairs": describe_pairs(picture, terms) if not has_paths and terms else None,
            }

        return self._highlights.get((scene["scene_id"], terms), describe)
