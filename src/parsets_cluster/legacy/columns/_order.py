"""The natural order of a column's categories."""

import re
from collections.abc import Sequence
from numbers import Real

_DIGITS = re.compile(r"([0-9]{1,18})")


def natural_order(values: Sequence[object]) -> list[int]:
    """Positions in reading order: numbers by size, then text, with "item 2" before "item 10"."""
    return sorted(range(len(values)), key=lambda position: _sort_key(values[position]))


def _sort_key(value: object) -> tuple[object, ...]:
    if isinstance(value, Real):
        return (0, value)
    text = str(value)
    parts = _DIGITS.split(text.casefold())
    return (1, [int(part) if i % 2 else part for i, part in enumerate(parts)], text, type(value).__name__)
