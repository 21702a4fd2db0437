"""Settings as JSON and back. The browser and saved files know columns by key, and categories by label."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ..explore._axis import Axis, cluster_axis, column_axis
from ..explore._exploration import Exploration
from ..explore._keys import Keys
from ..explore._selection import Term, value_for
from ..scenes._conditions import Condition, Selection
from ..utilities._messages import quoted

_ONE_OR_MORE_COLUMNS = ("columns", "primary", "weights", "truth", "axes", "pinned", "color_by")
_BY_COLUMN = ("kinds", "bins", "priorities", "na_values", "category_order", "merges", "titles", "detail")


def encode(name: str, value: Any, keys: Keys) -> Any:
    if value is None:
        return None
    if name in _BY_COLUMN and isinstance(value, Mapping):
        return {keys.key(column): item for column, item in value.items()}
    return keys.keyed(value) if name in _ONE_OR_MORE_COLUMNS else value


def decode(name: str, value: Any, keys: Keys) -> Any:
    if value is None:
        return None
    if name in _BY_COLUMN and isinstance(value, Mapping):
        return {keys.name(key): item for key, item in value.items()}
    if name in _ONE_OR_MORE_COLUMNS:
        return list(map(keys.name, value)) if isinstance(value, list) else keys.name(value)
    return value


def encode_selection(state: Exploration) -> Selection:
    """The selection for the browser. A condition that is not a set of drawn categories goes as its text."""

    def condition(term: Term) -> Condition:
        if term.name == state.keys.branch:
            return list(map(str, term.value))
        ids = None if term.allowed is None and term.spans is None else term.ids_on(_axis_of(state, term.name))
        return {"text": term.text} if ids is None else ids

    return {state.keys.key(term.name): condition(term) for term in state.terms}


def decode_selection(conditions: Any, state: Exploration) -> dict[Hashable, Any]:
    if not isinstance(conditions, dict):
        raise TypeError(f"selection must be a dict; got {quoted(conditions)}.")
    present, encoded = state.selection, encode_selection(state)
    selection = {}
    for key, condition in conditions.items():
        name = state.keys.name(key)
        if condition == encoded.get(key) or (isinstance(condition, dict) and "text" in condition):
            if name in present:
                selection[name] = present[name]
        elif name == state.keys.branch:
            selection[name] = list(map(int, condition))
        elif isinstance(condition, list):
            selection[name] = value_for(_axis_of(state, name, condition), condition)
        elif name in state.dataset.names and (unit := state.dataset.coded(name).column.unit):
            selection[name] = {end: unit.value(float(number)) for end, number in dict(condition).items()}
        else:
            selection[name] = condition
    return selection


def _axis_of(state: Exploration, name: Hashable, ids: Sequence[object] = ()) -> Axis:
    """The axis as it is drawn; or in full if `ids` are from a linked view, which does not simplify it."""
    key = state.keys.key(name)
    drawn = state.picture.counted.get(key)
    if drawn and (not drawn.simplified or all(one in drawn.ids for one in ids)):
        return drawn
    if (clusters := state.clusters_called(name)) is not None:
        return cluster_axis(clusters, key)
    state.dataset.check_name(name, "selection")
    return column_axis(state.dataset, name, key, state.display.merges.get(name, ()))
