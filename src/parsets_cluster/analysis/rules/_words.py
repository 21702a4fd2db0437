"""A rule in words, such as "Crew, Male" or "carat ≥ 1, cut: Ideal or Premium"."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from ...table._column import Column
from ...table._units import Unit
from ...table.titles import short_answers
from ._clause import Clause, Rule

_MOST_LISTED = 3
#: In a table of so few columns, any word is enough to tell its column.
_FEW_COLUMNS = 6
_DENIALS = ("no", "n", "false", "0", "not ticked")
#: A value with one of these would blur into a list of values.
_CONNECTIVE = re.compile(r",| or |^not? ", re.IGNORECASE)
#: Answers that mean nothing without their question.
_VAGUE = re.compile(
    r"(yes|no|true|false|none|others?|unknown|high|low|medium|small|large|good|bad|normal|present|absent|"
    r"member|never|always|often|sometimes|rarely|(dis)?agree|neutral|not|don.t|very|some\w*|ticked)\b.*",
    re.IGNORECASE,
)


def is_denial(column: Column, code: int) -> bool:
    return column.labels[code].casefold() in _DENIALS


def rule_words(rules: Sequence[Rule], columns: Sequence[Column], titles: Mapping[Hashable, str]) -> list[str]:
    """Each rule as a phrase; empty for an empty rule. A value that tells its own column stands alone."""
    uses = Counter(label.casefold() for column in columns for label in column.labels[:200])

    def speaks_alone(column: Column, code: int) -> bool:
        text = column.labels[code]
        return (
            code != column.missing_code
            and len(text) > 3
            and uses[text.casefold()] <= 1
            and not _VAGUE.fullmatch(text)
            and (text[0].isupper() or (text[0].isalpha() and len(columns) <= _FEW_COLUMNS))
        )

    def words(clause: Clause) -> str:
        column = columns[clause.position]
        title = titles.get(column.name, str(column.name))
        is_list = column.kind == "nominal" or len(clause.codes) <= 2
        if is_list and column.unit is None and len(title.split()) <= 2:
            text, named = _listed(column, clause.codes)
            if all(speaks_alone(column, code) or title in column.labels[code].split() for code in named):
                return text
        return clause_words(clause, column, title)

    phrases = [list(map(words, rule)) for rule in rules]
    link = "; " if any(", " in part or "? " in part for parts in phrases for part in parts) else ", "
    return [link.join(parts) for parts in phrases]


def clause_words(clause: Clause, column: Column, title: str) -> str:
    """One condition with its column's title: "age ≥ 40", "rooms = 2", "cut: Ideal or Premium"."""
    text = _values(clause, column)
    if text[0] in "≤≥=" or title.endswith(("?", ":")):
        return f"{title} {text}"
    return f"{title}: {text}"


def _values(clause: Clause, column: Column) -> str:
    codes, scale = clause.codes, np.flatnonzero(~np.isnan(column.positions)).tolist()
    if not codes:
        assert column.unit is not None
        ends = [clause.low, clause.high]
        if column.bins and clause.high == column.bins.lows[0]:
            ends[0] = clause.high
        low, high = (None if end is None else _number(end, column.unit) for end in ends)
        return _range(low, high)
    if column.kind == "nominal" or not set(codes) <= set(scale):
        return _listed(column, codes)[0]
    labels = short_answers(column.labels)
    low, high = labels[codes[0]], labels[codes[-1]]
    if len(codes) == len(scale) > 1:
        return _range(None, None)
    if column.unit and all(_is_number(text) for text in (low, high)):
        is_inner = len(codes) == 1
        return _range(
            low if is_inner or codes[0] != scale[0] else None,
            high if is_inner or codes[-1] != scale[-1] else None,
        )
    if len(codes) == 1:
        return low
    link = "or" if len(codes) == 2 else "to"
    is_blurred = re.search(r",| to | or |\d ?[-–] ?\D?\d", f"{low}|{high}")
    return f"“{low}” {link} “{high}”" if is_blurred else f"{low} {link} {high}"


def _is_number(text: str) -> bool:
    return text.lstrip("-−")[:1].isdigit() and not text.endswith("+")


def _range(low: str | None, high: str | None) -> str:
    if low is None or high is None:
        return f"≥ {low}" if low else f"≤ {high}" if high else "not missing"
    if low == high:
        return f"= {low}"
    return f"{low} to {high}" if "-" in low + high else f"{low}–{high}"


def _number(number: float, unit: Unit) -> str:
    """Written in full, so that the name says what the rule does."""
    numbers = np.array([number])
    if unit.quantity != "date":
        return unit.texts(numbers, exact_to=15)[0]
    texts = [unit.texts_at(numbers, detail)[0] for detail in unit.details(numbers, 0)]
    return next((text for text in texts if not texts[-1].removeprefix(text).strip(" 0:.")), texts[-1])


def _listed(column: Column, codes: Sequence[int]) -> tuple[str, Sequence[int]]:
    """Some categories, or else those that they are not, whichever is shorter; and which that names."""
    labels = [*short_answers(column.labels)[: column.missing_code], "missing"]
    rest = sorted(set(range(column.missing_code)) - set(codes))
    if not rest and len(codes) == column.missing_code > 1:
        return _range(None, None), [column.missing_code]
    is_denied = column.kind == "nominal" and 0 < len(rest) < sum(
        code != column.missing_code for code in codes
    )
    named = rest if is_denied else codes
    texts = [labels[code] for code in named]
    if is_denied or len(texts) > 1:
        texts = [f"“{text}”" if _CONNECTIVE.search(text) else text for text in texts]
    if len(texts) > _MOST_LISTED + 1:
        texts = [*texts[: _MOST_LISTED - 1], f"{len(texts) - _MOST_LISTED + 1:,} others"]
    text = " or ".join(filter(None, [", ".join(texts[:-1]), texts[-1]]))
    return (f"not {text}" if is_denied else text), named
