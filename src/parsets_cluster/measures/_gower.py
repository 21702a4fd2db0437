"""Gower's distance (1971), as `daisy` in R's cluster package computes it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..queries._coder import Coder
from ..queries._formula import Formula, total, where
from ..table._table import Table
from ..utilities._arrays import Floats, ratio
from ._measure import over_compared, weighted


@dataclass(frozen=True, eq=False)
class Gower:
    #: The range of each ordinal or numeric column by position. The other columns match or do not.
    ranges: dict[int, float]

    @classmethod
    def of(cls, table: Table) -> Self:
        ranges = {}
        for position, column in enumerate(table.columns):
            if column.kind != "nominal":
                numbers = table.numbers(position)
                known = numbers[~np.isnan(numbers)]
                if len(known) and known.max() > known.min():
                    ranges[position] = float(np.ptp(known))
        return cls(ranges)

    def __call__(self, rows: Table, others: Table) -> Floats:
        """The distances between two tables' patterns. Patterns with no column in common are at 1."""
        total = np.zeros((len(rows), len(others)))
        part = np.empty_like(total)
        compared: Floats | float = 0.0
        for position, priority in enumerate(rows.priorities):
            if position in self.ranges:
                self._differences(rows.numbers(position), others.numbers(position), position, part)
            else:
                np.not_equal(rows.codes[position][:, None], others.codes[position], out=part)
            my_gaps, their_gaps = (np.flatnonzero(~one.present(position)) for one in (rows, others))
            part[my_gaps], part[:, their_gaps] = 0, 0
            total += part if priority == 1 else np.multiply(part, priority, out=part)
            if len(my_gaps) or len(their_gaps):
                part.fill(priority)
                part[my_gaps], part[:, their_gaps] = 0, 0
                compared = compared + part
            else:
                compared += priority
        return ratio(total, compared, otherwise=1.0)

    def formula(self, pattern: Table, coder: Coder) -> Formula:
        terms = []
        for position, column in enumerate(pattern.columns):
            if position not in self.ranges:
                differs = np.arange(column.size + 1) != pattern.codes[position, 0]
                terms.append(weighted(pattern, position, differs, coder))
                continue
            (number, known), own = coder.numbers_in(pattern, position), pattern.numbers(position)[0]
            # What a row adds where only one of the two has a number.
            unmatched = weighted(pattern, position, 1, coder)
            if np.isnan(own):
                terms.append(known * unmatched)
            else:
                factor = pattern.priorities[position] / self.ranges[position]
                terms.append(where(known, abs(number - own) * factor, unmatched))
        return over_compared(total(terms), pattern, coder)

    def _differences(self, mine: Floats, theirs: Floats, position: int, out: Floats) -> None:
        np.subtract(mine[:, None], theirs, out=out)
        np.abs(out, out=out)
        out *= 1 / self.ranges[position]
        # A missing value that counts as a value is as far from every number as the ends of the range are
        # apart.
        my_missing, their_missing = np.isnan(mine), np.isnan(theirs)
        out[my_missing] = ~their_missing
        out[:, their_missing] = ~my_missing[:, None]
