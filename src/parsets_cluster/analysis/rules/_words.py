"""A rule in words, such as "Crew, Male" or "carat ≥ 1, cut: Ideal or Premium"."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from ...table._column import Column
from ...table._units import Unit
from ...table.titles import short_answers
from ._clause import Clause, Rule, on_scale

_MOST_LISTED, _MOST_LISTED_IN_FULL = 3, 12
#: Conditions of up to so many characters are parted by commas, and longer ones by semicolons.
_SHORT = 32
#: In a table of so few columns, any word is enough to tell its column.
_FEW_COLUMNS = 6
_TICKS = ("ticked", "checked", "selected", "yes", "y", "true", "x", "1")
_REPLY = re.compile(r"(yes|no|s[ií]|sim|não|oui|non|ja|nein)(,|$| [-–] )", re.IGNORECASE)
_MOST_REPLIES = 12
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
        if is_list and column.unit is None and len(title.split()) <= 2 and not _is_box(column):
            text, named = _listed(column, clause.codes, in_full=False)
            if all(speaks_alone(column, code) or title in column.labels[code].split() for code in named):
                return text
        return clause_words(clause, column, title)

    phrases = [list(map(words, rule)) for rule in rules]
    is_plain = all(len(part) <= _SHORT and ", " not in part for parts in phrases for part in parts)
    return [(", " if is_plain else "; ").join(parts) for parts in phrases]


def clause_words(clause: Clause, column: Column, title: str, in_full: bool = False) -> str:
    """One condition with its column's title: "age ≥ 40", "rooms = 2", "cut: Ideal or Premium".

    Long answers and long lists are shortened, unless `in_full`.
    """
    if (option := column.option) and clause.codes in ((0,), (1,)) and title.endswith(f": {option.text}"):
        return title.removesuffix(option.text) + "not " * clause.codes[0] + option.text
    text = _values(clause, column, title, in_full)
    if text.startswith(("≤ ", "≥ ", "= ")) or title.endswith(("?", ":", "…")):
        return f"{title} {text}"
    return f"{title.removesuffix('.')}: {text}"


def _values(clause: Clause, column: Column, title: str, in_full: bool) -> str:
    codes, scale = clause.codes, np.flatnonzero(on_scale(column)).tolist()
    if not codes:
        assert column.unit is not None
        ends = [clause.low, clause.high]
        if column.bins and clause.high == column.bins.lows[0]:
            ends[0] = clause.high
        low, high = (None if end is None else _number(end, column.unit) for end in ends)
        return _range(low, high)
    if _is_box(column) and len(codes) == 1 and codes[0] < column.scale_size:
        return _box_words(column, codes[0], title, in_full)
    if (len(codes) > 1 or not in_full) and (reply := _shared_reply(column, codes)):
        return reply
    if not set(codes) <= set(scale):
        return _listed(column, codes, in_full)[0]
    if len(codes) == len(scale) > 1:
        return "answered" if column.off_scale else _range(None, None)
    labels = column.labels if in_full else short_answers(column.labels)
    low, high = labels[codes[0]], labels[codes[-1]]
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


def _is_box(column: Column) -> bool:
    return column.is_tick_box or column.option is not None


def _box_words(column: Column, code: int, title: str, in_full: bool) -> str:
    """ "yes" or "no", unless the box's own label says something that its column's name does not."""
    label = " ".join(column.labels[0].casefold().split())
    is_told = len(label) > 1 and any(
        label in " ".join(str(one).casefold().split()) for one in (column.name, title)
    )
    if is_told or label in _TICKS:
        return "no" if code else "yes"
    return "not " * code + (column.labels if in_full else short_answers(column.labels))[0]


def _shared_reply(column: Column, codes: Sequence[int]) -> str | None:
    """ "Yes", where the categories are just those that begin so, as "Yes, very rude" does; or "No"."""
    if column.missing_code > _MOST_REPLIES or not (found := _REPLY.match(column.labels[codes[0]])):
        return None
    replies = [(one := _REPLY.match(label)) and one[1].casefold() for label in column.labels]
    alike = [code for code, reply in enumerate(replies) if reply == found[1].casefold()]
    return found[1] if alike == list(codes) else None


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[-−]?\d[\d.,:e+ -]*(?<!\+)(k|M|B|T| s| min| h| d)?", text))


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


def _listed(column: Column, codes: Sequence[int], in_full: bool) -> tuple[str, Sequence[int]]:
    """Some categories, or else those that they are not, whichever is shorter; and which that names."""
    labels = [*(column.labels if in_full else short_answers(column.labels))[: column.missing_code], "missing"]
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
    most = _MOST_LISTED_IN_FULL if in_full else _MOST_LISTED
    if len(texts) > most + 1:
        texts = [*texts[: most - 1], f"{len(texts) - most + 1:,} others"]
    text = " or ".join(filter(None, [", ".join(texts[:-1]), texts[-1]]))
    return (f"not {text}" if is_denied else text), named
