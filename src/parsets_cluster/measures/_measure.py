"""What a measure is, and the weighting of columns that the engine forms of all of them share."""

from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..queries._coder import Coder
from ..queries._formula import Formula, total
from ..queries._formula import ratio as formula_ratio
from ..table._table import Table
from ..utilities._arrays import Floats


class Measure(Protocol):
    """A distance between coded rows. Its two forms must agree."""

    def __call__(self, rows: Table, others: Table) -> Floats:
        """The distances from each pattern of one table to each pattern of another."""

    def formula(self, pattern: Table, coder: Coder) -> Formula:
        """The distance from a row in an engine to the only pattern of a table."""


def weighted(pattern: Table, position: int, results: ArrayLike, coder: Coder) -> Formula:
    """The result for a row's code times the column's priority, or 0 if it is not compared with
    the pattern.
    """
    column = pattern.columns[position]
    weights = np.full(column.size + 1, pattern.priorities[position] * pattern.present(position)[0])
    if pattern.ignores_missing and position in pattern.exact:
        # As in `Table.present`, a number that was never seen is compared, and a text that is no number is
        # not.
        return coder.by_code(column, weights * results) * coder.numbers_in(pattern, position)[1]
    if pattern.ignores_missing:
        weights[column.missing_code] = 0
    return coder.by_code(column, weights * results)


def compared_weight(pattern: Table, coder: Coder) -> Formula:
    """The summed priorities of the columns on which a row is compared with the pattern."""
    return total(weighted(pattern, position, 1, coder) for position in range(len(pattern.columns)))


def over_compared(part: Formula, pattern: Table, coder: Coder) -> Formula:
    return (
        formula_ratio(part, compared_weight(pattern, coder), 1)
        if pattern.ignores_missing
        else part / pattern.priorities.sum()
    )
