"""What a linked view is, and what several of them need."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from ...explore._axis import Axis
from ...explore._exploration import Exploration
from ...queries._counts import Codes, Counted
from ...table._column import column_at, is_missing
from ...utilities._arrays import Bools, Ints
from ...utilities._progress import Progress
from .._parsets import describe_axis

#: What the view's own controls are set to. The browser writes them, so any may be absent or stale.
Options = Mapping[str, Any]


@dataclass(frozen=True)
class ViewScene:
    content: dict[str, Any]
    #: The part that follows the selected rows (None for all), sent on its own with each brush.
    light: Callable[[Bools | None], Any] = lambda rows: None
    #: Answers a question about one of the marks.
    details: Callable[[Any], Any] | None = None


#: A view that does not apply raises ValueError, and the message is shown in its place.
View = Callable[[Exploration, Options, Progress], ViewScene]


def shading(state: Exploration) -> tuple[Counted, dict[str, Any] | None]:
    """The colouring of the parallel sets, to count by and to describe."""
    color = state.picture.color
    return (
        (color, describe_axis(color)) if color else (Codes(np.zeros(len(state.dataset), np.uint8), 1), None)
    )


def needing_clusters(state: Exploration) -> Axis:
    if state.picture.cluster is None:
        raise ValueError(
            "There are no clusters yet. Choose a method in Settings, or select rows and assign them."
        )
    return state.picture.cluster


def column_option(state: Exploration, key: object) -> Hashable | None:
    """The column that an option names, if the table has it."""
    return next((name for name in state.dataset.names if state.keys.key(name) == key), None)


def whole_option(options: Options, name: str, default: int, least: int, most: int) -> int:
    value = options.get(name)
    return min(max(value if type(value) is int else default, least), most)


def finite(number: float) -> float | None:
    """JSON has no NaN."""
    return float(number) if np.isfinite(number) else None


def row_cells(
    state: Exploration, names: Sequence[Hashable], rows: Ints
) -> list[tuple[str, list[str | None]]]:
    """Some rows as text, a column at a time. The items of a basket are one cell, not a column each."""
    part = state.dataset.frame.iloc[rows]
    columns: dict[Hashable, Any] = {name: column_at(part, i).array for i, name in enumerate(part.columns)}
    cells = [
        (state.keys.key(n) if n in state.keys else str(n), list(map(cell_text, columns[n]))) for n in names
    ]
    if items := [name for name in columns if name in state.dataset.items]:
        baskets = (compress(items, holds) for holds in zip(*(columns[item] for item in items), strict=True))
        cells.insert(0, ("Basket", [cell_text(", ".join(map(str, basket))) for basket in baskets]))
    return cells


def cell_text(value: object, digits: int = 15) -> str | None:
    """A value of the table, as it is shown in a cell; None for a missing value."""
    if is_missing(value):
        return None
    return f"{float(f'{value:.{digits}g}'):.15g}" if isinstance(value, float) else str(value)[:200]
