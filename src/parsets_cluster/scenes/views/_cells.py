"""A table's values as the text of cells."""

from collections.abc import Hashable, Sequence
from itertools import compress
from typing import Any

from ...explore._exploration import Exploration
from ...table._column import column_at, is_missing
from ...utilities._arrays import Ints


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
