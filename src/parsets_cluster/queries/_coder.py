"""How a formula reads a coded column, wherever the rows are."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from ..table._column import Column
from ..table._table import Table
from ._formula import Formula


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

    def differs(self, column: Column, code: int) -> Formula:
        """Whether a row's category is not the one with that code."""
        return self.by_code(column, np.arange(column.size + 1) != code)
