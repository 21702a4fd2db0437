"""One operation of a formula as SQL."""

from collections import Counter

from ...queries._formula import Formula
from .dialects._dialect import Dialect

#: A CASE with more branches than this is split, so that a row meets few comparisons.
WIDEST = 16
_TEMPLATES = {
    "add": "({} + {})",
    "subtract": "({} - {})",
    "multiply": "({} * {})",
    "divide": "({} / {})",
    "abs": "abs({})",
    "log": "ln({})",
    "exp": "exp({})",
    "round": "round({})",
    "odd": "({} % 2)",
}
_COMPARISONS = {"below": "<", "up to": "<="}


def condition(formula: Formula, parts: list[str], dialect: Dialect) -> str | None:
    """The formula as a test that is true or false, if it is one. `parts` are its parts as SQL."""
    if formula.operation not in _COMPARISONS:
        return f"{formula.column} IS NOT NULL" if formula.operation == "known" else None
    left, right = (
        dialect.exact_number(part.table[0]) if part.operation == "constant" else text
        for part, text in zip(formula.parts, parts, strict=True)
    )
    return f"{left} {_COMPARISONS[formula.operation]} {right}"


def expression(formula: Formula, parts: list[str], dialect: Dialect) -> str:
    """The formula as a number. Its `column`, if it reads one, is taken as SQL."""
    operation, table, number = formula.operation, formula.table.tolist(), dialect.number
    if test := condition(formula, parts, dialect):
        return f"CASE WHEN {test} THEN {number(1)} ELSE {number(0)} END"
    if operation == "where":
        return f"CASE WHEN {parts[0]} > 0 THEN {parts[1]} ELSE {parts[2]} END"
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
    size = -(-len(values) // WIDEST)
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
