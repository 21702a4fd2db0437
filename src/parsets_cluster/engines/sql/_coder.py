"""The coder whose formulas read a table that has not been scanned, and those formulas as SQL."""

from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from ...queries._coder import Coder, by_bin
from ...queries._formula import Formula, constant, in_order, shared_parts, where, written_out
from ...table._column import Column
from ._cell import Cell
from ._expressions import WIDEST, condition, expression
from ._query import Query

#: An expression deeper than this gets a column of its own. SQLite's parser has a small stack.
_DEEPEST = 6
#: Between these sizes, a number can be scaled and squared.
_TINY, _HUGE = 1e-100, 1e100


class SqlCoder(Coder):
    """In its formulas, `column` is a name in the query."""

    def __init__(self, query: Query) -> None:
        self._query = query
        self._cell = cache(partial(Cell, query))

    def by_code(self, column: Column, results: ArrayLike) -> Formula:
        table = np.asarray(results, dtype=np.float64)
        if np.all(table == table[0]):
            return constant(table[0])
        if column.bins:
            return by_bin(column, *self._own_numbers(column), table)
        if len(table) > 2 * WIDEST:
            return Formula("number", column=self._cell(column).code).pick(table)
        return Formula("by value", column=self._cell(column).code, table=table)

    def numbers(self, column: Column, exact: bool) -> tuple[Formula, Formula]:
        if not exact or column.unit is None:
            return self.places(column)
        number, known = self._own_numbers(column)
        size = np.nan_to_num(np.abs(column.positions)).max(initial=0)
        if self._query.dialect.checks_range and _TINY**0.5 < size < _HUGE**0.5:
            number = where(abs(number) < _TINY, 0, number.clip(-_HUGE, _HUGE))
        return number, known

    def _own_numbers(self, column: Column) -> tuple[Formula, Formula]:
        name = self._cell(column).number
        return Formula("number", column=name), Formula("known", column=name)


def written(formula: Formula, query: Query) -> str:
    """SQL for a formula of a `SqlCoder`. The parts that it shares become columns of the query."""
    formulas, dialect = written_out([formula]), query.dialect
    shared = shared_parts(formulas, _DEEPEST)
    texts: dict[str, str] = {}
    #: For the comparisons that have no column of their own: as conditions, where `texts` has 1 or 0.
    tests: dict[str, str | None] = {}
    for one in in_order(formulas):
        parts = [texts[part.key] for part in one.parts]
        if one.operation == "where" and (test := tests.get(one.parts[0].key)):
            text = f"CASE WHEN {test} THEN {parts[1]} ELSE {parts[2]} END"
        else:
            text = expression(one, parts, dialect)
        if one.key not in shared or not one.parts:
            tests[one.key] = condition(one, parts, dialect)
        texts[one.key] = query.let("part", text) if one.key in shared else text
    return texts[formulas[0].key]
