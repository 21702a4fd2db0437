"""Formulas as SQL, and the coder whose formulas read a table that has not been scanned."""

from collections import Counter
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from ...queries._coder import Coder, by_bin
from ...queries._formula import Formula, constant, in_order, shared_parts, where, written_out
from ...table._column import Column
from ._cell import Cell
from ._query import Query
from .dialects._dialect import Dialect

#: An expression deeper than this gets a column of its own. SQLite's parser has a small stack.
_DEEPEST = 6
#: A CASE with more branches than this is split, so that a row meets few comparisons.
_WIDEST = 16
#: Between these sizes, a number can be scaled and squared.
_TINY, _HUGE = 1e-100, 1e100
_TEMPLATES = {
    "add": "({} + {})",
    "subtract": "({} - {})",
    "multiply": "({} * {})",
    "divide": "({} / {})",
    "abs": "abs({})",
    "log": "ln({})",
}
_COMPARISONS = {"below": "<", "up to": "<="}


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
        if len(table) > 2 * _WIDEST:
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
    tests: dict[str, str] = {}
    for one in in_order(formulas):
        parts = [texts[part.key] for part in one.parts]
        if one.operation in _COMPARISONS:
            left, right = (
                dialect.exact_number(part.table[0]) if part.operation == "constant" else texts[part.key]
                for part in one.parts
            )
            test = f"{left} {_COMPARISONS[one.operation]} {right}"
        else:
            test = f"{one.column} IS NOT NULL" if one.operation == "known" else ""
        if test:
            text = f"CASE WHEN {test} THEN {dialect.number(1)} ELSE {dialect.number(0)} END"
            tests |= {one.key: test} if one.key not in shared or not one.parts else {}
        elif one.operation == "where":
            test = tests.get(one.parts[0].key, f"{parts[0]} > 0")
            text = f"CASE WHEN {test} THEN {parts[1]} ELSE {parts[2]} END"
        else:
            text = _expression(one, parts, dialect)
        texts[one.key] = query.let("part", text) if one.key in shared else text
    return texts[formulas[0].key]


def _expression(formula: Formula, parts: list[str], dialect: Dialect) -> str:
    operation, table, number = formula.operation, formula.table.tolist(), dialect.number
    if operation == "constant":
        return number(table[0])
    if operation == "number":
        return f"COALESCE({formula.column}, {number(0)})"
    if operation == "by value":
        usual = Counter(table).most_common(1)[0][0]
        cases = (f"WHEN {code} THEN {number(result)}" for code, result in enumerate(table) if result != usual)
        return f"CASE {formula.column} {' '.join(cases)} ELSE {number(usual)} END"
    if operation == "minimum":
        return f"{dialect.least}({', '.join(parts)})"
    if operation == "clip":
        return f"{dialect.least}({dialect.greatest}({parts[0]}, {number(table[0])}), {number(table[1])})"
    if operation == "steps":
        return _steps(parts[0], table[: len(table) // 2], table[len(table) // 2 :], dialect)
    return _TEMPLATES[operation].format(*parts)


def _steps(subject: str, cuts: list[float], values: list[float], dialect: Dialect) -> str:
    if not cuts:
        return dialect.number(values[0])
    size = -(-len(values) // _WIDEST)
    cases = []
    for start in range(0, len(values), size):
        end = start + size
        result = _steps(subject, cuts[start : end - 1], values[start:end], dialect)
        is_last = end >= len(values)
        cases.append(
            f"ELSE {result}"
            if is_last
            else f"WHEN {subject} < {dialect.exact_number(cuts[end - 1])} THEN {result}"
        )
    return f"CASE {' '.join(cases)} END"
