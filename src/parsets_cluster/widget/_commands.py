"""What the browser can have Python do, and what it can ask."""

from collections.abc import Callable
from typing import Any

from .._messages import not_among
from ..explore import _actions, _pins
from ..explore._exploration import Exploration
from ..methods._method import Progress, no_progress
from ..scenes._parsets import describe_gaps
from ._codec import decode_selection
from ._wire import Describer
from .export._code import to_code

Details = dict[str, Any]

_COMMANDS: dict[str, Callable[[Exploration, Details, Progress], Exploration]] = {
    "untangle": lambda state, details, progress: _actions.untangle(state),
    "merge": lambda state, details, progress: _actions.merge(
        state, state.keys.name(details["column"]), list(details["categories"])
    ),
    "assign": lambda state, details, progress: _actions.assign(state, details["cluster"]),
    "undo": lambda state, details, progress: _actions.undo(state),
    "redo": lambda state, details, progress: _actions.redo(state),
    "restyle": lambda state, details, progress: _actions.restyle(
        state, details["cluster"], details.get("name"), details.get("color")
    ),
    "keep": lambda state, details, progress: _pins.keep(state),
    "sweep": lambda state, details, progress: _pins.sweep(state, progress),
    "restore": lambda state, details, progress: _pins.restore(state, details["number"]),
    "forget": lambda state, details, progress: _pins.forget(state, details["number"]),
}


def obey(state: Exploration, command: object, details: Details, progress: Progress) -> Exploration:
    if not isinstance(command, str) or command not in _COMMANDS:
        raise ValueError(not_among("command", command, _COMMANDS))
    return _COMMANDS[command](state, details, progress)


def answer(state: Exploration, describer: Describer, request: object, details: Details) -> Any:
    if request == "code":
        return to_code(state)
    if request == "light":
        terms = state.selecting(decode_selection(details["selection"], state)).terms
        return describe_gaps(state.picture, terms)
    if request == "mark":
        view = describer.view(state, no_progress)
        if view is None or view.built.details is None or view.scene["stamp"] != details["stamp"]:
            raise ValueError("The view has changed. Click again.")
        return view.built.details(details["mark"])
    raise ValueError(not_among("request", request, ["code", "light", "mark"]))
