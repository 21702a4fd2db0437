"""The Python call that makes a widget like this one."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ...explore._clusters import Clusters
from ...explore._display import DisplaySettings
from ...explore._exploration import Exploration
from ...explore._layout import arranged, holding_detail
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
    for name in (
        "pinned",
        "merges",
        "titles",
        "ribbons",
        "orientation",
        "height",
        "numbers",
        "color_by",
        "view",
    ):
        if getattr(state.display, name) != getattr(DisplaySettings(), name):
            settings[name] = getattr(state.display, name)
    clusters = state.clusters
    unsaid = [*state.keys.kept_clusterings, *([state.keys.cluster] if clusters.moves else [])]
    if selection := {name: value for name, value in plain_selection(state).items() if name not in unsaid}:
        settings["selection"] = selection
    arguments = ["df"]
    for name, value in settings.items():
        is_array = name == "clusters" and not isinstance(value, Hashable)
        arguments.append(f"{name}={'labels' if is_array else _literal(value, list(state.dataset.columns))}")
    call = f"ParSetsCluster({', '.join(arguments)})"
    if len(call) > _LINE:
        call = "ParSetsCluster(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"
    styled = any(style.is_users for style in clusters.styles)
    if clusters.moves or state.kept_clusterings or styled or state.display.cluster_order is not None:
        call += '  # Hand edits, kept clusterings and cluster names, colours and order need save("x.json").'
    elif clusters.source is not None:
        call += "  # This clusters the rows afresh, as refit() does."
    return call


def _arrangement(state: Exploration) -> dict[str, Any]:
    """The orders that the user fixed, and any others that a new widget would not arrive at by itself."""
    axes, orders = setting(state, "axes"), setting(state, "category_order")
    display = replace(
        state.display, category_order={n: o for n, o in orders.items() if n in state.display.category_order}
    )
    unedited = Clusters.of(state.dataset, state.clusters.fitted) if state.clusters.moves else state.clusters
    for fixed in (display, replace(display, axes=axes), replace(display, axes=axes, category_order=orders)):
        attempt = holding_detail(fixed, state.picture, state.clusters)
        fresh = replace(
            state,
            picture=arranged(unedited, state.keys, attempt, state.parameters, state.picture, True),
        )
        if (setting(fresh, "axes"), setting(fresh, "category_order")) == (axes, orders):
            break
    found = {name: value for name in ("axes", "category_order") if (value := getattr(attempt, name))}
    return found if attempt.detail == "auto" else found | {"detail": attempt.detail}


def _literal(value: Any, columns: list[Hashable]) -> str:
    """Python that gives the value. A column whose name has no literal is taken from the table."""
    inner = partial(_literal, columns=columns)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{inner(key)}: {inner(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(inner, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(inner, value))}{',' * (len(value) == 1)})"
    if is_missing(value):
        return "None"
    if isinstance(value, pd.Period):
        return f"pd.Period({str(value)!r}, {value.freqstr!r})"
    if isinstance(value, pd.Interval):
        return f"pd.Interval({inner(value.left)}, {inner(value.right)}, {value.closed!r})"
    if type(value) is date:
        return f"pd.Timestamp({str(value)!r}).date()"
    if isinstance(value, date | np.datetime64):
        return f"pd.Timestamp({str(value)!r})"
    if isinstance(value, timedelta | np.timedelta64):
        return f"pd.Timedelta({str(pd.Timedelta(value))!r})"
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and np.isinf(value):
        return f"float({str(value)!r})"
    if type(value) in (str, bytes, int, float, bool):
        return repr(value)
    return f"df.columns[{columns.index(value)}]" if value in columns else repr(str(value))
