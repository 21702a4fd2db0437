"""From formulas to narwhals expressions, in steps, so that what they share is worked out once."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import narwhals.stable.v2 as nw

from ..queries._formula import GRAIN, Formula, in_order
from ..utilities._arrays import Floats
from .backends._backend import Lookup, Step

#: An expression deeper than this gets a column of its own, as narwhals and the engines recurse over it.
_DEEPEST = 12
#: "least" packs a cost and a rank into one whole number, in which this many ranks fit.
RANKS = 512
_HIGHEST_COST = 4e6


@dataclass(frozen=True)
class Reader:
    """How formulas get at the columns of one table."""

    #: A column's numbers: null or infinite where it has none.
    numbers: Callable[[Hashable], nw.Expr]
    #: A table of results for each distinct value of a column, by the names that they are to have.
    lookup: Callable[[Hashable, Mapping[str, Floats]], Lookup]


def steps_for(outputs: Mapping[str, Formula], reader: Reader) -> list[Step]:
    formulas = in_order(outputs.values())
    uses = Counter(part.key for one in formulas for part in one.parts)
    uses.update(one.key for one in outputs.values())
    lookups: dict[Hashable, dict[str, Floats]] = defaultdict(dict)
    stages: dict[int, dict[str, nw.Expr]] = defaultdict(dict)
    #: Each formula's expression, the first stage that can use it, and its depth.
    built: dict[str, tuple[nw.Expr, int, int]] = {}
    repeated = {part.key for one in formulas if one.operation in _REPEATING for part in one.parts}
    for number, formula in enumerate(formulas):
        name = f"f{number}"
        if formula.operation == "by value":
            lookups[formula.column][name] = formula.table
            built[formula.key] = nw.col(name), 0, 0
            continue
        parts = [built[part.key] for part in formula.parts]
        expression = _expression(formula, [part[0] for part in parts], reader)
        stage, depth = max((p[1] for p in parts), default=0), max((p[2] for p in parts), default=0) + 1
        shared = uses[formula.key] > 1 or formula.key in repeated
        if formula.operation != "constant" and (shared or depth > _DEEPEST):
            stages[stage][name] = expression
            built[formula.key] = nw.col(name), stage + 1, 0
        else:
            built[formula.key] = expression, stage, depth
    last = {name: built[formula.key][0] for name, formula in outputs.items()}
    joins = [reader.lookup(column, results) for column, results in lookups.items()]
    return [*joins, *(stages[stage] for stage in sorted(stages)), *([last] if last else [])]


def _expression(formula: Formula, parts: list[nw.Expr], reader: Reader) -> nw.Expr:
    operation, table = formula.operation, formula.table.tolist()
    if operation in ("number", "known"):
        numbers = reader.numbers(formula.column)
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


def _least(*parts: nw.Expr) -> nw.Expr:
    """The parts are costs and ranks in turn. Among equal costs the lowest rank wins."""
    keys = []
    for cost, rank in zip(parts[::2], parts[1::2], strict=True):
        grains = (cost.clip(-_HIGHEST_COST, _HIGHEST_COST) / GRAIN).round().cast(nw.Int64)
        keys.append((grains + round(_HIGHEST_COST / GRAIN)) * RANKS + rank.cast(nw.Int64))
    return nw.min_horizontal(*keys) if len(keys) > 1 else keys[0]


def _cost_of(least: nw.Expr) -> nw.Expr:
    return (least - least % RANKS - round(_HIGHEST_COST / GRAIN) * RANKS).cast(nw.Float64) * (GRAIN / RANKS)


_OPERATIONS: dict[str, Callable[..., nw.Expr]] = {
    "add": lambda a, b: a + b,
    "subtract": lambda a, b: a - b,
    "multiply": lambda a, b: a * b,
    "divide": lambda a, b: a / b,
    "below": lambda a, b: (a < b).cast(nw.Float64),
    "up to": lambda a, b: (a <= b).cast(nw.Float64),
    "abs": lambda a: a.abs(),
    "log": lambda a: a.log(),
    "round": lambda a: a.round(),
    "odd": lambda a: a % 2,
    "where": lambda test, then, otherwise: _either(test > 0, then, otherwise),
    "least": _least,
    "rank of": lambda least: (least % RANKS).cast(nw.Float64),
    "cost of": _cost_of,
}
#: These write their part out several times.
_REPEATING = ("steps", "cost of", "log")
OPERATIONS = frozenset({*_OPERATIONS, "number", "known", "constant", "clip", "steps", "by value"})
