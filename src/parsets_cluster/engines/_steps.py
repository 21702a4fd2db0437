"""From formulas to narwhals expressions or SQL, in steps, so that what they share is worked out once."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from math import inf
from typing import Any

import narwhals.stable.v2 as nw

from ..queries._formula import Formula, in_order, shared_parts, written_out
from ..utilities._arrays import Floats
from .backends._backend import Lookup, Step
from .sql._expressions import expression as sql_expression
from .sql.dialects._dialect import Dialect

#: An expression deeper than this gets a column of its own, as narwhals and the engines recurse over it.
_DEEPEST = 12


@dataclass(frozen=True)
class Reader:
    """How formulas get at the columns of one table."""

    #: The name of a column in the engine, and what to divide it by for its numbers.
    numbers: Callable[[Hashable], tuple[str, float]]
    #: A table of results for each distinct value of a column, by the names that they are to have.
    lookup: Callable[[Hashable, Mapping[str, Floats]], Lookup]
    #: If given, expressions are written in it. Built through narwhals, thousands of terms are slow to plan.
    dialect: Dialect | None


def steps_for(outputs: Mapping[str, Formula], reader: Reader) -> list[Step]:
    outputs = dict(zip(outputs, written_out(list(outputs.values())), strict=True))
    shared = shared_parts(list(outputs.values()), _DEEPEST)
    lookups: dict[Hashable, dict[str, Floats]] = defaultdict(dict)
    stages: dict[int, dict[str, Any]] = defaultdict(dict)
    #: Each formula's expression, and the first stage that can use it.
    built: dict[str, tuple[Any, int]] = {}
    column, write = (str, _as_sql) if reader.dialect else (nw.col, _expression)
    for number, formula in enumerate(in_order(outputs.values())):
        name = f"f{number}"
        if formula.operation == "by value":
            lookups[formula.column][name] = formula.table
            built[formula.key] = column(name), 0
            continue
        parts = [built[part.key] for part in formula.parts]
        expression = write(formula, [part[0] for part in parts], reader)
        stage = max((part[1] for part in parts), default=0)
        if formula.key in shared:
            stages[stage][name] = expression
            built[formula.key] = column(name), stage + 1
        else:
            built[formula.key] = expression, stage
    last = {name: built[formula.key][0] for name, formula in outputs.items()}
    joins = [reader.lookup(column, results) for column, results in lookups.items()]
    return [*joins, *(stages[stage] for stage in sorted(stages)), *([last] if last else [])]


def _as_sql(formula: Formula, parts: list[str], reader: Reader) -> str:
    assert reader.dialect is not None
    if formula.operation in ("number", "known"):
        name, scale = reader.numbers(formula.column)
        numbers = f"CAST({name} AS DOUBLE) / {reader.dialect.number(scale)}"
        finite = f"(CASE WHEN abs({numbers}) < {reader.dialect.number(inf)} THEN {numbers} END)"
        formula = Formula(formula.operation, column=finite)
    return sql_expression(formula, parts, reader.dialect)


def _expression(formula: Formula, parts: list[nw.Expr], reader: Reader) -> nw.Expr:
    operation, table = formula.operation, formula.table.tolist()
    if operation in ("number", "known"):
        name, scale = reader.numbers(formula.column)
        numbers = nw.col(name).cast(nw.Float64) / scale
        return _either(numbers.is_finite().fill_null(False), numbers if operation == "number" else 1.0, 0.0)
    if operation == "constant":
        return nw.lit(table[0], nw.Float64)
    if operation == "clip":
        return parts[0].clip(table[0], table[1])
    if operation == "steps":
        return _steps(parts[0], table[: len(table) // 2], table[len(table) // 2 :])
    return _OPERATIONS[operation](*parts)


def _either(test: nw.Expr, then: Any, otherwise: Any) -> nw.Expr:
    return nw.when(test).then(then).otherwise(otherwise)


def _steps(number: nw.Expr, cuts: list[float], values: list[float]) -> nw.Expr:
    """By halving, so that a row meets few comparisons."""
    if not cuts:
        return nw.lit(values[0], nw.Float64)
    half = len(cuts) // 2
    below, above = (cuts[:half], values[: half + 1]), (cuts[half + 1 :], values[half + 1 :])
    return _either(number < cuts[half], _steps(number, *below), _steps(number, *above))


_OPERATIONS: dict[str, Callable[..., nw.Expr]] = {
    "add": lambda a, b: a + b,
    "subtract": lambda a, b: a - b,
    "multiply": lambda a, b: a * b,
    "divide": lambda a, b: a / b,
    "below": lambda a, b: (a < b).cast(nw.Float64),
    "up to": lambda a, b: (a <= b).cast(nw.Float64),
    "abs": lambda a: a.abs(),
    "log": lambda a: a.log(),
    "exp": lambda a: a.exp(),
    "round": lambda a: a.round(),
    "odd": lambda a: a % 2,
    "where": lambda test, then, otherwise: _either(test > 0, then, otherwise),
    "minimum": nw.min_horizontal,
}
_OTHERS = ("number", "known", "constant", "clip", "steps", "by value", "least", "rank of", "cost of")
OPERATIONS = frozenset({*_OPERATIONS, *_OTHERS})
