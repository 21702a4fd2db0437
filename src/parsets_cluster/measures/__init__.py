"""Distances between coded rows."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ..table._table import Table
from ..utilities._arrays import Floats
from ._dice import dice
from ._gower import Gower
from ._measure import Measure
from ._nominal import Nominal
from ._scores import FORMULAS

__all__ = ["MEASURES", "Measure", "default_measure", "distance_blocks", "distance_matrix", "lower_triangle"]

#: Each entry makes a measure for a table, whose frequencies and ranges it may use.
MEASURES: dict[str, Callable[[Table], Measure]] = {
    "dice": lambda table: dice,
    "gower": Gower.of,
    **{name: partial(Nominal.of, name) for name in FORMULAS},
}

#: Small enough for a block's arrays to stay in the processor's cache.
_BLOCK_CELLS = 1 << 17


def default_measure(table: Table) -> str:
    """The measure for a table: Gower if any column holds quantities, so that units change
    nothing, else Dice.
    """
    return "gower" if any(column.unit and column.kind != "nominal" for column in table.columns) else "dice"


def distance_blocks(measure: Measure, rows: Table, others: Table) -> Iterator[tuple[slice, Floats]]:
    """The distances from `rows` to `others`, a few rows at a time."""
    step = max(_BLOCK_CELLS // len(others), 1)
    for start in range(0, len(rows), step):
        block = slice(start, min(start + step, len(rows)))
        yield block, measure(rows.take(block), others)


def lower_triangle(measure: Measure, table: Table) -> Iterator[tuple[slice, Floats]]:
    """The distances from a few patterns at a time to themselves and to all those before them."""
    step = max(_BLOCK_CELLS // len(table), 1)
    for start in range(0, len(table), step):
        block = slice(start, min(start + step, len(table)))
        yield block, measure(table.take(block), table.take(slice(block.stop)))


def distance_matrix(
    measure: Measure, table: Table, report: Callable[[float], None] = lambda share: None
) -> Floats:
    """The distances between all the table's patterns.

    The diagonal holds the distance between two copies of a pattern, which is not 0 under every measure.
    """
    matrix = np.empty((len(table), len(table)))
    for block, part in lower_triangle(measure, table):
        start, stop = block.start, block.stop
        report((start / len(table)) ** 2)
        # Mirroring halves the work, and keeps rounding from making the two halves differ.
        part[:, start:] = np.minimum(part[:, start:], part[:, start:].T)
        matrix[start:stop, :stop] = part
        matrix[:stop, start:stop] = part.T
    return matrix
