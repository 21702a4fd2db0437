"""Ranges written as text: "18-29", "under 18", "65+", "$25,000 - $49,999", "[0, 10)"."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

from ._vocabulary import durations, forms, unaccented

_AMOUNT = re.compile(
    r"(?P<minus>(?<![\w%+])(?<![0-9%k] )-)?[$€£¥₹]? ?"
    r"(?P<digits>[0-9]{1,3}(?:(?:,[0-9]{3})+(?:\.[0-9]+)?|(?:[. ][0-9]{3}){2,}| [0-9]{3})(?![0-9])"
    r"|[0-9]*\.?[0-9]+(?:e[+-][0-9]{1,2})?)(?: ?(?P<scale>k|thousand|million)\b)?"
)
_INTERVAL = re.compile(r"[\[(]\s*([^,\s]+)\s*,\s*([^,\s]+)\s*[\])]")
_SCALES = {None: 1.0, "k": 1e3, "thousand": 1e3, "million": 1e6}
#: Each form has "#" for an amount.
_BELOW = re.compile(
    r"(<=?|≤|under|below|(less|fewer|younger) than|up to|at most|before|lt) ?#"
    r"|# ?(or|and|&) (less|fewer|under|below|younger|lower|earlier)"
)
_ABOVE = re.compile(
    r"(>=?|≥|over|above|(more|greater|older) than|at least|after|gt) ?#"
    r"|# ?(\+|plus|(or|and|&) (more|over|above|older|up|higher|greater|later))"
)
_BETWEEN = re.compile(r"(from )?# ?(-+|to|through|to (under|less than)|(-|to) ?<) ?#|between # and #")
_FORM_WORD = re.compile(
    r"under|below|less|fewer|younger|than|up|to|at|most|before|lt|or|and|lower|earlier|over|above|more|"
    r"greater|older|least|after|gt|plus|higher|later|from|through|between"
)
#: The sign for each kind of form in the vocabulary.
_SIGNS = {"below": "<#", "at_most": "≤#", "above": ">#", "at_least": "#+", "between": "#-#"}
_SIGNED = re.compile(r"(<=|>=|[<>≤≥]) ?#|# ?\+")
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)*")
_WORD = re.compile(r"[^\W\d]+|[%$€£°/]")
_DOLLAR = re.compile(r"\b(r|us|ca?|au?|nz|mx)\$")
#: "A day" in "15-30 minutes a day" is not the unit of the numbers.
_RATE = re.compile(r"(?<=[^\W\d]) (a|per|each|al|por|par|pro|am|im) [^\W\d]+$")
_THOUSANDS_DOT = re.compile(r"(?<=[0-9])(?<!\b0)\.(?=[0-9]{3}(?![0-9]))")


class _Range(NamedTuple):
    low: float
    high: float
    #: What is being counted, such as "bed" in "1-2 beds".
    noun: frozenset[str] = frozenset()


def range_places(texts: Sequence[str]) -> dict[str, int]:
    """The place of each lower-case text that is a range. Empty unless the ranges follow one another."""
    plain = [_DOLLAR.sub("$", text) for text in texts]
    if (
        len({match and match[0] for text in plain if _NUMBER.search(text) for match in [_RATE.search(text)]})
        == 1
    ):
        plain = [_RATE.sub("", text) for text in plain]
    wordings = dict.fromkeys(
        [tuple(texts), tuple(plain), tuple(_THOUSANDS_DOT.sub("", one) for one in plain)]
    )
    places, wording = max(((_places(one), one) for one in wordings), key=lambda pair: len(pair[0]))
    return {text: places[own] for text, own in zip(texts, wording, strict=True) if own in places}


def _places(texts: Sequence[str]) -> dict[str, int]:
    times = {durations().get(word) for text in texts for word in _WORD.findall(text)} - {None}
    # A single unit of time holds for the bare numbers too, as in "less than 1 year", "1", "2".
    timed = len(times) > 1
    ranges = {t: found for t in texts if (found := _read(_with_signs(t), timed) or _read(t, timed))}
    nouns = [found.noun for found in ranges.values()]
    if not nouns or not all(noun <= max(nouns, key=len) for noun in nouns):
        return {}
    if all(found.low == found.high for found in ranges.values()) and "none" not in ranges:
        return {}
    if any(found[:2] == (0, 0) for found in ranges.values()):
        # Beside "none", "less than 5" starts from nothing.
        ranges = {t: r._replace(low=0) if r.low == -inf and r.high > 0 else r for t, r in ranges.items()}
    spans = sorted({found[:2] for found in ranges.values()})
    # Match scores and part numbers look like ranges too, but they overlap.
    if any(before[1] > after[0] for before, after in pairwise(spans)):
        return {}
    return {text: spans.index(found[:2]) for text, found in ranges.items()}


def spanning_range(first: str, last: str) -> str | None:
    """The range from the start of one to the end of a later one, if the two are written alike.

    "18-29" and "30-44" give "18-44", and "18-29" and "65+" give "18+".
    """
    own, other = (_NUMBER.split(text) for text in (first, last))
    is_open = len(own) == 3 and other == [own[0], "+"] and not own[2]
    plain = [" ".join(unaccented(text).split()) for text in (first, last)]
    if len(own) != 3 or not (own == other or is_open) or range_places(plain) != {plain[0]: 0, plain[1]: 1}:
        return None
    return _NUMBER.sub(_NUMBER.findall(first)[0], last, count=1)


def open_end(text: str) -> tuple[float, str] | None:
    """The number that stands for "90+" or "Less than 1 year" among others, and a short label for it."""
    signed = _with_signs(" ".join(unaccented(text).split()))
    found, digits = _read(signed), _NUMBER.findall(signed)
    sign = _SIGNED.search(_AMOUNT.sub("#", signed))
    if found is None or sign is None or len(digits) != 1:
        return None
    number = _amounts(list(_AMOUNT.finditer(signed)), [])[0]
    label = (
        f"{number:g}+" if sign[1] is None else f"{sign[1].replace('<=', '≤').replace('>=', '≥')}{number:g}"
    )
    # Half a step beyond, so that "more than 50" is not 50.
    step = min(abs(number) / 2, 0.5) or 0.5
    return number + {"<": -step, ">": step}.get(sign[1], 0.0), label


@cache
def _wordings() -> list[tuple[re.Pattern[str], str]]:
    """Each worded form, the longest first, and the same with signs. A unit may follow each number."""
    amount = r"([$€£]? ?[0-9][0-9.,]*(?: [0-9]{3})*(?: ?[^\W\d]+| ?[%€$])??)"
    signed = {form: sign for key, sign in _SIGNS.items() for form in forms(key)}
    return [
        (re.compile(re.escape(form).replace("\\#", amount) + r"((?: [^\W\d]+)*)"), signed[form])
        for form in sorted(signed, key=len, reverse=True)
    ]


def _with_signs(text: str) -> str:
    """Writes "mas de 60 anos" as ">60 anos"."""
    for pattern, sign in _wordings() if " " in text and _NUMBER.search(text) else ():
        if match := pattern.fullmatch(text):
            return sign.replace("#", "{}").format(*match.groups()) + match.groups()[-1]
    return text


def _read(text: str, timed: bool = False) -> _Range | None:
    if text in ("none", "zero", "never"):
        return _Range(0, 0)
    text = re.sub("[–—−]", "-", text).replace("_", " ")
    if match := _INTERVAL.fullmatch(text):
        try:
            low, high = float(match[1]), float(match[2])
        except ValueError:
            return None
        return _Range(low, high) if low <= high else None
    matches = list(_AMOUNT.finditer(text))
    form = _AMOUNT.sub(" #", text)
    words = [word for word in _WORD.findall(form) if not _FORM_WORD.fullmatch(word)]
    form = " ".join(_WORD.sub(lambda word: word[0] if _FORM_WORD.fullmatch(word[0]) else " ", form).split())
    if not matches:
        return None
    amounts = _amounts(matches, [durations()[word] for word in words if timed and word in durations()])
    noun = frozenset(word.removesuffix("s") for word in words if word not in durations())
    if form == "#":
        return _Range(amounts[0], amounts[0], noun)
    if _BELOW.fullmatch(form):
        return _Range(-inf, amounts[0], noun)
    if _ABOVE.fullmatch(form):
        return _Range(amounts[0], inf, noun)
    if _BETWEEN.fullmatch(form) and amounts[0] <= amounts[1]:
        return _Range(amounts[0], amounts[1], noun)
    return None


def _amounts(matches: list[re.Match[str]], lengths: list[int]) -> list[float]:
    """`lengths` are the units of time that the text names, so that "6 months" comes before "1 year"."""
    digits = [match["digits"] for match in matches]
    if len(digits) == 2 and re.fullmatch(r"(19|20)\d\d \d\d", " ".join(digits)):
        century = int(digits[0][:2]) + (digits[1] < digits[0][2:])
        digits[1] = f"{century}{digits[1]}"
    plain = [float(re.sub("[, ]" if text.count(".") < 2 else "[. ]", "", text)) for text in digits]
    scales = [_SCALES[match["scale"]] for match in matches]
    if scales[0] == 1 and plain[0] <= plain[-1]:
        # In "10-20k" the last scale is meant for both.
        scales[0] = scales[-1]
    units = lengths if len(lengths) == len(matches) else (lengths[:1] or [1]) * len(matches)
    signs = [-1 if match["minus"] else 1 for match in matches]
    return [a * b * c * d for a, b, c, d in zip(signs, plain, scales, units, strict=True)]
