"""What the browser can have Python do, and what it can ask."""

from collections.abc import Callable
from typing import Any

from ..explore import _actions, _kept
from ..explore._describe import select_values
from ..explore._exploration import Exploration
from ..scenes._parsets import describe_pairs
from ..utilities._messages import not_among
from ..utilities._progress import Progress, no_progress
from ._codec import decode_selection
from ._wire import Describer
from .export._code import to_code

Details = dict[str, Any]

_COMMANDS: dict[str, Callable[[Exploration, Details, Progress], Exploration]] = {
    "untangle": lambda state, details, progress: _actions.untangle(state),
    "merge": lambda state, details, progress: _actions.merge(
        state, state.keys.name(details["column"]), list(details["categories"])
    ),
    "open_up": lambda state, details, progress: _actions.open_up(state, state.keys.name(details["column"])),
    "retitle": lambda state, details, progress: _actions.retitle(
        state, state.keys.name(details["column"]), details["title"]
    ),
    "assign": lambda state, details, progress: _actions.assign(state, details["cluster"]),
    "select_values": lambda state, details, progress: select_values(
        state, details["cluster"], state.keys.name(details["column"]), list(details["codes"])
    ),
    "undo": lambda state, details, progress: _actions.undo(state),
    "redo": lambda state, details, progress: _actions.redo(state),
    "restyle": lambda state, details, progress: _actions.restyle(
        state, details["cluster"], details.get("name"), details.get("color")
    ),
    "keep": lambda state, details, progress: _kept.keep(state),
    "sweep": lambda state, details, progress: _kept.sweep(state, progress),
    "restore": lambda state, details, progress: _kept.restore(state, details["number"]),
    "forget": lambda state, details, progress: _kept.forget(state, details["number"]),
}


def run_command(state: Exploration, command: object, details: Details, progress: Progress) -> Exploration:
    if not isinstance(command, str) or command not in _COMMANDS:
        raise ValueError(not_among("command", command, _COMMANDS))
    return _COMMANDS[command](state, details, progress)


def answer(state: Exploration, describer: Describer, request: object, details: Details) -> Any:
    if request == "code":
        return to_code(state)
    if request == "highlight":
        terms = state.selecting(decode_selection(details["selection"], state)).terms
        return describe_pairs(state.picture, terms)
    if request == "mark":
        view = describer.view(state, no_progress)
        if view is None or view.built.details is None or view.scene["scene_id"] != details["scene_id"]:
            raise ValueError("The view has changed. Click again.")
        return view.built.details(details["mark"])
    raise ValueError(not_among("request", request, ["code", "highlight", "mark"]))
