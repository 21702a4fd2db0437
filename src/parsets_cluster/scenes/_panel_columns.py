"""The table's columns as the settings panel lists them, with what was guessed about each."""

from collections.abc import Hashable
from typing import TypedDict

from ..explore._exploration import Exploration
from ..fitting._columns import left_out
from ..fitting._prepare import set_aside
from ..table._column import KINDS, Column

_TICK_BOX, _MULTIPLE = "tick box", "multiple"


class PanelColumn(TypedDict):
    key: str
    title: str
    full_title: str
    #: Null for a column that is not clustered on. "tick box" is only ever guessed, and is no value of
    #: `kinds`.
    kind: str | None
    #: The kinds that it can be given.
    kinds: list[str]
    #: What it is set aside as, such as the weights.
    role: str | None
    #: Why it is left out unless asked for.
    reason: str | None
    #: For the tick box of an option: the key of its question, which stands for it among the settings.
    question: str | None
    #: The values that were taken as no answer.
    non_answers: list[str]
    #: The priority that the method gave it unasked, unless that is 1.
    chosen_priority: float | None


def describe_columns(state: Exploration) -> list[PanelColumn]:
    """The input's columns, each followed by the tick boxes of its options."""
    dataset, keys, parameters = state.dataset, state.keys, state.parameters
    clustered = {column.source: column for column in state.clusters.fitted.table.columns}
    roles = {name: role for role, name in set_aside(parameters).items()}
    reasons = left_out(dataset, parameters) if parameters.columns is None else {}
    titles = state.picture.titles
    used, given = state.clusters.fitted.params.get("priorities") or {}, parameters.priorities or {}
    chosen = {name: priority for name, priority in used.items() if name not in given and priority != 1}
    options: dict[Hashable, list[Hashable]] = {}
    for option in dataset.options.values():
        options.setdefault(option.question, []).append(option.name)

    def describe(name: Hashable, question: Hashable | None = None) -> PanelColumn:
        column = clustered.get(name)
        guesses = dataset.coded(name).guesses if column and not column.option else ()
        return {
            "key": keys.key(name),
            "title": titles[name].short,
            "full_title": titles[name].full,
            "kind": _kind(column) if column else None,
            "kinds": _kinds(column) if column else [],
            "role": roles.get(name),
            "reason": reasons.get(name),
            "question": None if question is None else keys.key(question),
            "non_answers": [text for guess in guesses if guess.sort == "non-answers" for text in guess.found],
            "chosen_priority": chosen.get(name),
        }

    return [
        described
        for name in dataset.names
        for described in (describe(name), *(describe(option, name) for option in options.get(name, ())))
    ]


def _kind(column: Column) -> str:
    return _MULTIPLE if column.option else _TICK_BOX if column.is_tick_box else column.kind


def _kinds(column: Column) -> list[str]:
    may_tick = column.is_tick_box or (column.has_missing and column.size == 2)
    may_list = column.option is not None or (column.unit is None and not may_tick)
    return [*KINDS, *[_TICK_BOX] * may_tick, *[_MULTIPLE] * may_list]
