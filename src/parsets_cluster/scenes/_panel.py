"""What the settings panel and the toolbar show."""

from dataclasses import asdict
from typing import Any

from ..explore._exploration import Exploration
from ..fitting._prepare import set_aside
from ..fitting._run import method_for
from ..methods import METHODS


def describe_panel(state: Exploration) -> dict[str, Any]:
    parameters, keys, fitted = state.parameters, state.keys, state.clusters.fitted
    active = method_for(parameters)
    kinds = {column.name: column.kind for column in fitted.table.columns}
    roles = {name: role for role, name in set_aside(parameters).items()}
    chosen = dict(fitted.fit.used)
    if "primary" in chosen:
        chosen["primary"] = keys.keyed(chosen["primary"])
    curve = fitted.fit.curve
    unassigned = None
    if curve and curve.parameter == "threshold":
        unassigned = [round(share * state.dataset.total, 6) for share in curve.figures]
    return {
        "methods": [
            {"name": name, "title": m.title, "summary": m.summary, "controls": list(map(asdict, m.controls))}
            for name, m in METHODS.items()
        ],
        "active": next((name for name, method in METHODS.items() if method is active), None),
        "ran": fitted.method,
        "given": parameters.clusters is not None,
        "chosen": chosen,
        "columns": [
            {"key": keys.key(n), "kind": kinds.get(n), "role": roles.get(n)} for n in state.dataset.names
        ],
        "unassigned": unassigned,
        "canUndo": bool(state.clusters.moves),
        "canRedo": bool(state.clusters.undone),
    }
