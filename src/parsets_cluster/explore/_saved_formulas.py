"""A formula as JSON, for the hand edits in a saved state."""

from collections.abc import Sequence
from typing import Any

from ..engines._steps import OPERATIONS
from ..queries._formula import Formula, in_order
from ._keys import Keys


def write_formula(formula: Formula, keys: Keys) -> list[list[Any]]:
    """Each part as [operation, places of its parts, column, table], and the whole last."""
    parts = in_order([formula])
    places = {part.key: place for place, part in enumerate(parts)}
    return [
        [
            one.operation,
            [places[part.key] for part in one.parts],
            None if one.column is None else keys.key(one.column),
            one.table.tolist(),
        ]
        for one in parts
    ]


def read_formula(saved: Sequence[Any], keys: Keys) -> Formula:
    parts: list[Formula] = []
    for operation, places, key, table in saved:
        if operation not in OPERATIONS:
            raise TypeError("the condition of a hand edit cannot be read")
        column = None if key is None else keys.name(key)
        parts.append(Formula(operation, *(parts[place] for place in places), column=column, table=table))
    return parts[-1]
