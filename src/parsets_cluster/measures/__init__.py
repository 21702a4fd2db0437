"""Distances between coded rows."""

from collections.abc import Callable

from .._arrays import Floats
from ..table._table import Table
from ._dice import dice

#: Distances from each line of one table to each line of another.
Measure = Callable[[Table, Table], Floats]

#: Each entry makes a measure for a table, whose frequencies and ranges it may use.
MEASURES: dict[str, Callable[[Table], Measure]] = {
    "dice": lambda table: dice,
}
