"""How a formula reads a coded column, wherever the rows are."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from ..table._column import Column
from ..table._table import Table
from ..utilities._arrays import Floats
from ._formula import Formula, where


class Coder(ABC):
    """The engine form of `Column.encode`."""

    @abstractmethod
    def by_code(self, column: Column, results: ArrayLike) -> Formula:
        """The result for a row's category. `results` has one for each, and a last for a value never seen."""

    @abstractmethod
    def numbers(self, column: Column, exact: bool) -> tuple[Formula, Formula]:
        """A row's own number, or else the place of its category; and whether it has one. If not, it is 0."""

    def numbers_in(self, table: Table, position: int) -> tuple[Formula, Formula]:
        """The engine form of `Table.numbers`, and whether the row has a number."""
        return self.numbers(table.columns[position], position in table.exact)

    def places(self, column: Column) -> tuple[Formula, Formula]:
        """The place of a row's category on the column's scale, or 0; and whether it has one."""
        places = np.append(column.positions, np.nan)
        return self.by_code(column, np.nan_to_num(places)), self.by_code(column, ~np.isnan(places))

    def differs(self, column: Column, code: int) -> Formula:
        """Whether a row's category is not the one with that code."""
        return self.by_code(column, np.arange(column.size + 1) != code)


def by_bin(column: Column, number: Formula, known: Formula, results: Floats) -> Formula:
    """`Coder.by_code` for a binned column, from a row's number and whether it has one."""
    assert column.bins is not None
    cuts = column.bins.cuts
    return where(known, number.steps(cuts, results[: len(cuts) + 1]), results[column.missing_code])
