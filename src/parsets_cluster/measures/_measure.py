"""What a measure is, and the weighting of columns that the engine forms of all of them share."""

from typing import Protocol

import numpy as np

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


def column_weights(pattern: Table, position: int) -> Floats:
    """By a row's code, what the column counts for in comparing it with the pattern."""
    column = pattern.columns[position]
    ignored = (np.arange(column.size + 1) == column.missing_code) & pattern.ignores_missing
    return np.asarray(pattern.priorities[position] * pattern.present(position)[0] * ~ignored)


def compared_weight(pattern: Table, coder: Coder) -> Formula:
    """The summed priorities of the columns on which a row is compared with the pattern."""
    return total(
        coder.by_code(c, column_weights(pattern, position)) for position, c in enumerate(pattern.columns)
    )


def over_compared(part: Formula, pattern: Table, coder: Coder) -> Formula:
    return (
        formula_ratio(part, compared_weight(pattern, coder), 1)
        if pattern.ignores_missing
        else part / pattern.priorities.sum()
    )
