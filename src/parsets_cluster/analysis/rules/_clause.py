"""One condition of a rule, as plain data, as a part of a selection, and as a test of patterns."""

from collections.abc import Hashable, Sequence
from math import ceil, floor, log10
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...table._column import Column
from ...table._table import Table
from ...table._units import Unit
from ...utilities._arrays import Bools

_CLOCK_STEPS = (86_400, 3_600, 60, 1)
_OPEN_ENDS = {"min": -np.inf, "max": np.inf}


class Clause(NamedTuple):
    """Some categories of a column; or with no `codes`, a range of its numbers that includes its ends."""

    position: int
    codes: tuple[int, ...] = ()
    low: float | None = None
    high: float | None = None

    def value(self, column: Column) -> Any:
        """As `selection` takes it."""
        if self.codes:
            return [column.values[code] for code in self.codes]
        assert column.unit is not None
        ends = {"min": self.low, "max": self.high}
        return {key: column.unit.value(number) for key, number in ends.items() if number is not None}

    def holds(self, table: Table) -> Bools:
        """Which of a table's patterns meet it."""
        if self.codes:
            return np.isin(table.codes[self.position], self.codes)
        numbers, (low, high) = table.numbers(self.position), self.bounds(table.columns[self.position])
        return (numbers >= low) & (numbers <= high)

    def bounds(self, column: Column) -> tuple[float, float]:
        """The ends of the range as a selection reads them back, which for a 32-bit column is rounded."""
        unit, ends = column.unit, self.value(column)
        assert unit is not None
        low, high = (unit.number(ends[key]) if key in ends else far for key, far in _OPEN_ENDS.items())
        return low, high


#: A row meets a rule if it meets every clause. The most telling clause is first.
Rule = tuple[Clause, ...]


def on_scale(column: Column) -> Bools:
    """Which categories a range may run over. "Don't know" and its like have no place on a scale."""
    return np.asarray(~np.isnan(column.positions) & (column.kind != "nominal"))


def clause_of(position: int, column: Column, codes: Sequence[int]) -> Clause:
    """The clause that allows some categories. A run of bins becomes a range of numbers."""
    if not (column.bins and column.unit) or column.kind == "nominal" or codes[-1] >= column.missing_code:
        return Clause(position, tuple(codes))
    lows, highs, first, last = column.bins.lows, column.bins.highs, codes[0], codes[-1]
    low = round_bound(float(lows[first]), highs[first - 1], column.unit) if first else None
    high = round_bound(float(highs[last]), lows[last + 1], column.unit) if last + 1 < len(lows) else None
    return Clause(position, (), low, high)


def selection_of(rule: Rule, columns: Sequence[Column]) -> dict[Hashable, Any]:
    return {columns[clause.position].name: clause.value(columns[clause.position]) for clause in rule}


def round_bound(inside: float, outside: float, unit: Unit) -> float:
    """The roundest number from `inside` towards `outside`, which it stops short of."""
    sign = 1 if inside > outside else -1
    steps: Sequence[float] = () if unit.period else _CLOCK_STEPS
    offset = 0.0
    if unit.quantity == "number":
        top = ceil(log10(max(abs(inside), abs(outside), 1e-290)))
        steps = [part * 10.0**power for power in range(min(top, 307), top - 14, -1) for part in (1, 0.5)]
    elif isinstance(stamp := unit.value(inside), pd.Timestamp) and (ahead := stamp.utcoffset()):
        offset = ahead.total_seconds()
    for step in steps:
        bound = sign * floor(sign * (inside + offset) / step + 1e-9) * step - offset
        bound = float(f"{bound:.15g}") + 0.0
        if sign * outside < sign * bound <= sign * inside:
            return bound
    return inside
