"""A coded column as formulas: what `Column.encode` does in pandas, for the rows in an engine."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..queries._coder import Coder, by_bin
from ..queries._formula import Formula, constant, every, where
from ..table._column import Column
from ..table._units import Unit
from ..utilities._arrays import Ints
from ..utilities._memo import Memo
from ._scan import Scan


class ScanCoder(Coder):
    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._codes = Memo(256)

    def by_code(self, column: Column, results: ArrayLike) -> Formula:
        """`results` has an entry for each category, and a last one for a value never seen."""
        table = np.asarray(results, dtype=np.float64)
        if column.bins and self._is_read_alike(column):
            return by_bin(column, *own_numbers(column.source, column.unit), table)
        return self.by_value(column.source, table[self._codes_of(column)])

    def by_value(self, name: Hashable, results: ArrayLike) -> Formula:
        """`results` has an entry for each of the column's distinct values in the engine."""
        table = np.asarray(results, dtype=np.float64)
        if not len(table) or np.all(table == table[0]):
            return constant(table[0] if len(table) else 0)
        return Formula("by value", column=name, table=table)

    def numbers(self, column: Column, exact: bool) -> tuple[Formula, Formula]:
        """A row's own number, or else the place of its category; and whether it has one. If not, it is 0."""
        if not exact or column.unit is None:
            return self.places(column)
        if self._is_read_alike(column):
            return own_numbers(column.source, column.unit)
        numbers = column.unit.numbers(self._scan.distinct(column.source))
        return self.by_value(column.source, np.nan_to_num(numbers)), self.by_value(
            column.source, ~np.isnan(numbers)
        )

    def _is_read_alike(self, column: Column) -> bool:
        """Whether the engine's numbers are on the column's scale. Text that holds numbers is read here."""
        is_time = column.unit is not None and column.unit.quantity != "number"
        return self._scan.holds_numbers(column.source) and is_time == (
            self._scan.form(column.source) == "time"
        )

    def _codes_of(self, column: Column) -> Ints:
        return self._codes.get(column, lambda: column.encode(self._values_of(column)).codes)

    def _values_of(self, column: Column) -> "pd.Series[Any]":
        """The distinct values. Where the engine gives only their text, they are the column's own again."""
        scan = self._scan
        values = scan.distinct(column.source)
        if column.option or not scan.backend.is_cast_to_text(scan.positions[column.source]):
            return values
        known = column.codes_by_value
        own = {str(value): value for value in known if str(value) not in known}
        return (
            pd.Series([own.get(value, value) for value in values.tolist()], dtype=object) if own else values
        )


def own_numbers(name: Hashable, unit: Unit | None) -> tuple[Formula, Formula]:
    """The number in a column of numbers, or 0; and whether it is one, and not a code such as -99."""
    number, known = Formula("number", column=name), Formula("known", column=name)
    if unit is None or not unit.absent:
        return number, known
    known = every([known, *((number < code) + (number > code) for code in unit.absent)])
    return where(known, number, 0), known
