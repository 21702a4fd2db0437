"""A coded column as formulas: what `Column.encode` does in pandas, for the rows in an engine."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..queries._coder import Coder
from ..queries._formula import Formula, constant, where
from ..table._column import Column
from ..utilities._arrays import Ints
from ..utilities._memo import Memo
from ._scan import Scan


class ScanCoder(Coder):
    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._codes = Memo(256)

    def by_code(self, column: Column, results: ArrayLike) -> Formula:
        """`results` has an entry for each category, and a last one for a value never seen."""
        table, name = np.asarray(results, dtype=np.float64), column.name
        if column.bins and self._is_read_alike(column):
            steps = Formula("number", column=name).steps(column.bins.cuts, table[: len(column.bins.cuts) + 1])
            return where(Formula("known", column=name), steps, table[column.missing_code])
        return self.by_value(column.name, table[self._codes_of(column)])

    def by_value(self, name: Hashable, results: ArrayLike) -> Formula:
        """`results` has an entry for each of the column's distinct values in the engine."""
        table = np.asarray(results, dtype=np.float64)
        if not len(table) or np.all(table == table[0]):
            return constant(table[0] if len(table) else 0)
        return Formula("by value", column=name, table=table)

    def numbers(self, column: Column, exact: bool) -> tuple[Formula, Formula]:
        """A row's own number, or else the place of its category; and whether it has one. If not, it is 0."""
        if not exact or column.unit is None:
            places = np.append(column.positions, np.nan)
            return self.by_code(column, np.nan_to_num(places)), self.by_code(column, ~np.isnan(places))
        if self._is_read_alike(column):
            return Formula("number", column=column.name), Formula("known", column=column.name)
        numbers = column.unit.numbers(self._scan.distinct(column.name))
        return self.by_value(column.name, np.nan_to_num(numbers)), self.by_value(
            column.name, ~np.isnan(numbers)
        )

    def _is_read_alike(self, column: Column) -> bool:
        """Whether the engine's numbers are on the column's scale. Text that holds numbers is read here."""
        is_time = column.unit is not None and column.unit.quantity != "number"
        return self._scan.holds_numbers(column.name) and is_time == (self._scan.form(column.name) == "time")

    def _codes_of(self, column: Column) -> Ints:
        return self._codes.get(column, lambda: column.encode(self._values_of(column)).codes)

    def _values_of(self, column: Column) -> "pd.Series[Any]":
        """The distinct values. Where the engine gives only their text, they are the column's own again."""
        scan = self._scan
        values = scan.distinct(column.name)
        if not scan.backend.is_cast_to_text(scan.positions[column.name]):
            return values
        known = column.codes_by_value
        own = {str(value): value for value in known if str(value) not in known}
        return (
            pd.Series([own.get(value, value) for value in values.tolist()], dtype=object) if own else values
        )
