"""The Python call that makes a widget like this one."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from ...explore._clusters import Clusters
from ...explore._display import DisplaySettings
from ...explore._exploration import Exploration, arranged
from ...fitting._parameters import Parameters
from ...table._column import is_missing
from .._wire import setting
from ._values import plain_selection

_LINE = 100


def to_code(state: Exploration) -> str:
    defaults = Parameters().as_dict()
    settings = {
        name: value
        for name, value in state.parameters.as_dict().items()
        if value is not None or name == "method"
        if not isinstance(value, str | int) or value != defaults[name]
    }
    settings |= _arrangement(state)
    for name in ("pinned", "merges", "ribbons", "orientation", "height", "numbers", "color_by", "view"):
        if getattr(state.display, name) != getattr(DisplaySettings(), name):
            settings[name] = getattr(state.display, name)
    clusters = state.clusters
    unsaid = [*state.keys.kept_clusterings, *([state.keys.cluster] if clusters.moves else [])]
    if selection := {name: value for name, value in plain_selection(state).items() if name not in unsaid}:
        settings["selection"] = selection
    arguments = ["df"]
    for name, value in settings.items():
        is_array = name == "clusters" and not isinstance(value, Hashable)
        arguments.append(f"{name}={'labels' if is_array else _literal(value)}")
    call = f"ParSetsCluster({', '.join(arguments)})"
    if len(call) > _LINE:
        call = "ParSetsCluster(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"
    styled = any(style.is_users for style in clusters.styles)
    if clusters.moves or state.kept_clusterings or styled or state.display.cluster_order is not None:
        call += '  # Hand edits, kept clusterings and cluster names, colours and order need save("x.json").'
    return call


def _arrangement(state: Exploration) -> dict[str, Any]:
    """The orders that the user fixed, and any others that a new widget would not arrive at by itself."""
    axes, orders = setting(state, "axes"), setting(state, "category_order")
    display = replace(
        state.display, category_order={n: o for n, o in orders.items() if n in state.display.category_order}
    )
    unedited = Clusters.of(state.dataset, state.clusters.fitted) if state.clusters.moves else state.clusters
    for attempt in (display, replace(display, axes=axes), replace(display, axes=axes, category_order=orders)):
        fresh = replace(
            state,
            picture=arranged(unedited, state.keys, attempt, state.parameters, state.picture, True),
        )
        if (setting(fresh, "axes"), setting(fresh, "category_order")) == (axes, orders):
            break
    return {name: value for name in ("axes", "category_order") if (value := getattr(attempt, name))}


def _literal(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_literal(key)}: {_literal(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))}{',' * (len(value) == 1)})"
    if is_missing(value):
        return "None"
    if isinstance(value, date | np.datetime64):
        return f"pd.Timestamp({str(value)!r})"
    if isinstance(value, timedelta | np.timedelta64):
        return f"pd.Timedelta({str(pd.Timedelta(value))!r})"
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and np.isinf(value):
        return f"float({str(value)!r})"
    return repr(value if isinstance(value, str | bytes | int | float) else str(value))
