"""A number for each row, as plain data: it is a key for kept counts, it pickles, and it saves as JSON.

A formula is never null, so that no engine's own rules for nulls come into it. True is 1 and false is 0.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from hashlib import sha256
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..utilities._arrays import Floats, Ints

#: A cost is tied with the least if it is within this margin of it, plus this share of its size.
GRAIN, RELATIVE_GRAIN = 1e-9, 1e-12
#: Higher than any rank.
_NO_RANK = 1e15
#: Engines write the part of these operations out several times.
_REPEATING = ("steps", "log")


class Formula:
    """`column` and `table` belong to the operations that read a column or hold constants."""

    def __init__(
        self, operation: str, *parts: "Formula | float", column: Hashable = None, table: ArrayLike = ()
    ) -> None:
        self.operation, self.column = operation, column
        self.parts: tuple[Formula, ...] = tuple(p if isinstance(p, Formula) else constant(p) for p in parts)
        self.table = np.asarray(table, dtype=np.float64)
        described = repr((operation, column, [part.key for part in self.parts]))
        #: Stands for the content, so that comparing costs nothing however much the parts share.
        self.key: str = sha256(described.encode() + self.table.tobytes()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and other.key == self.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __add__(self, other: "Formula | float") -> "Formula":
        return Formula("add", self, other)

    def __sub__(self, other: "Formula | float") -> "Formula":
        return Formula("subtract", self, other)

    def __rsub__(self, other: float) -> "Formula":
        return Formula("subtract", other, self)

    def __mul__(self, other: "Formula | float") -> "Formula":
        return Formula("multiply", self, other)

    def __truediv__(self, other: "Formula | float") -> "Formula":
        return Formula("divide", self, other)

    def __rtruediv__(self, other: float) -> "Formula":
        return Formula("divide", other, self)

    def __lt__(self, other: "Formula | float") -> "Formula":
        return Formula("below", self, other)

    def __le__(self, other: "Formula | float") -> "Formula":
        return Formula("up to", self, other)

    def __gt__(self, other: "Formula | float") -> "Formula":
        return Formula("below", other, self)

    def __ge__(self, other: "Formula | float") -> "Formula":
        return Formula("up to", other, self)

    __radd__, __rmul__ = __add__, __mul__

    def __abs__(self) -> "Formula":
        return Formula("abs", self)

    def clip(self, low: float, high: float) -> "Formula":
        return Formula("clip", self, table=[low, high])

    def steps(self, cuts: ArrayLike, values: ArrayLike) -> "Formula":
        """`values[i]`, where i of the rising cuts are at or below this."""
        results = np.asarray(values, dtype=np.float64)
        changes = np.flatnonzero(np.diff(results))
        if not len(changes):
            return constant(results[0])
        return Formula("steps", self, table=[*np.asarray(cuts)[changes], *results[changes], results[-1]])

    def pick(self, values: ArrayLike, first: int = 0) -> "Formula":
        """One of `values`, where this is a whole number from `first` up."""
        return self.steps(np.arange(np.size(values)) + first + 0.5, values)


def constant(number: Any) -> Formula:
    return Formula("constant", table=[number])


def where(test: Formula, then: Formula | float, otherwise: Formula | float) -> Formula:
    return Formula("where", test, then, otherwise)


def ratio(top: Formula, bottom: Formula, otherwise: float) -> Formula:
    # Some engines work out both branches, and raise on a division by zero.
    divides = abs(bottom) > 0
    return where(divides, top / where(divides, bottom, 1), otherwise)


def total(terms: Iterable[Formula], start: float = 0.0) -> Formula:
    """Added in pairs, since engines limit how deep an expression may be."""
    parts = []
    for term in terms:
        if term.operation == "constant":
            start += term.table[0]
        else:
            parts.append(term)
    if start or not parts:
        parts.append(constant(start))
    while len(parts) > 1:
        parts = [sum(parts[i + 1 : i + 2], parts[i]) for i in range(0, len(parts), 2)]
    return parts[0]


def every(tests: Sequence[Formula]) -> Formula:
    return constant(1) if not tests else tests[0] if len(tests) == 1 else total(tests) >= len(tests)


def least(costs: Sequence[Formula], ranks: Sequence[Formula | float], margin: float = GRAIN) -> Formula:
    """The least cost with its rank, for "cost of" and "rank of" to read. A tie goes to the lowest rank."""
    return Formula(
        "least", *(part for pair in zip(costs, ranks, strict=True) for part in pair), table=[margin]
    )


def cheapest(costs: Sequence[Formula], margin: float = GRAIN) -> Formula:
    """The place of the least cost. A tie goes to the first."""
    return Formula("rank of", least(costs, range(len(costs)), margin))


def first_cheapest(costs: Floats, axis: int) -> Ints:
    """The numpy form of `cheapest`."""
    lowest = costs.min(axis=axis, keepdims=True)
    return np.asarray((costs <= lowest + (np.abs(lowest) * RELATIVE_GRAIN + GRAIN)).argmax(axis=axis))


def written_out(formulas: Sequence[Formula]) -> list[Formula]:
    """The formulas with "least", "cost of" and "rank of" put in terms of "minimum", which engines have."""
    done: dict[str, Formula] = {}
    for one in in_order(formulas):
        parts = [done[part.key] for part in one.parts]
        if one.operation == "least":
            done[one.key] = _minimum(parts[::2])
        elif one.operation == "cost of":
            done[one.key] = parts[0]
        elif one.operation == "rank of":
            pairs, margin = [done[part.key] for part in one.parts[0].parts], [*one.parts[0].table, GRAIN][0]
            tied = parts[0] + (abs(parts[0]) * RELATIVE_GRAIN + margin)
            ranks = zip(pairs[::2], pairs[1::2], strict=True)
            done[one.key] = _minimum([where(cost <= tied, rank, _NO_RANK) for cost, rank in ranks])
        elif all(new is old for new, old in zip(parts, one.parts, strict=True)):
            done[one.key] = one
        else:
            done[one.key] = Formula(one.operation, *parts, column=one.column, table=one.table)
    return [done[one.key] for one in formulas]


def _minimum(parts: Sequence[Formula]) -> Formula:
    # SQLite limits the arguments of a function.
    while len(parts) > 1:
        groups = (parts[start : start + 50] for start in range(0, len(parts), 50))
        parts = [Formula("minimum", *group) if len(group) > 1 else group[0] for group in groups]
    return parts[0]


def in_order(formulas: Iterable[Formula]) -> list[Formula]:
    """The formulas and all their parts, each once and after its own parts."""
    done: dict[str, Formula] = {}
    waiting = list(formulas)
    while waiting:
        if lacking := [part for part in waiting[-1].parts if part.key not in done]:
            waiting += lacking
        else:
            formula = waiting.pop()
            done.setdefault(formula.key, formula)
    return list(done.values())


def shared_parts(formulas: Sequence[Formula], deepest: int) -> set[str]:
    """The keys of the parts to work out in a column of their own: those used twice, or nested too deeply."""
    parts = in_order(formulas)
    uses = Counter(part.key for one in parts for part in one.parts)
    uses.update(one.key for one in formulas)
    uses.update(part.key for one in parts if one.operation in _REPEATING for part in one.parts)
    depths: dict[str, int] = {}
    for one in parts:
        depth = max((depths[part.key] for part in one.parts), default=0) + 1
        is_shared = one.operation != "constant" and (uses[one.key] > 1 or depth > deepest)
        depths[one.key] = 0 if is_shared else depth
    return {key for key, depth in depths.items() if not depth}
