"""Scales that carry numbers: "1 - Poor", "2 - So so"; or "Strongly disagree", 2, 3, 4, "Strongly agree"."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise

from ._graded import split_degree
from ._vocabulary import languages, plain_words

#: A questionnaire's own numbering: "3", "1. Never", "5 = Always", "Always (5)", "Always 5".
_LEADING = re.compile(r"[(\[]?([-+]?[0-9]{1,3})(?:\.0)?(?:$|[\s.:)\]=–-]+(?=[^\W\d]|\())(.*)")
_TRAILING = re.compile(r"(\D+?)[\s(\[:=–]+(?:- )?([-+]?[0-9]{1,3})[)\]]?")
_MOST_STEPS = 11

Readings = Callable[[list[str]], Iterable[Mapping[str, int]]]


def split_number(text: str) -> tuple[int | None, str]:
    """An answer's number, if it has one, and its words."""
    if match := _LEADING.fullmatch(text):
        return int(match[1]), match[2]
    if match := _TRAILING.fullmatch(text):
        return int(match[2]), match[1]
    return None, text


def numbered_places(answers: Sequence[str], readings: Readings) -> dict[str, int]:
    """The place of each answer, or nothing. `readings` gives the places of words on each scale they suit."""
    parts = {text: split_number(text) for text in answers}
    numbers = {text: number for text, (number, _) in parts.items() if number is not None}
    if len(numbers) < 2 or len(set(numbers.values())) < len(numbers):
        return {}
    rising = sorted(numbers, key=numbers.__getitem__)
    bare = [text for text in rising if not parts[text][1]]
    if worded := [text for text in answers if text not in numbers]:
        return _with_worded_steps(numbers, worded, readings) if len(bare) >= 2 else {}
    words = [parts[text][1] for text in rising if parts[text][1]]
    if not words:
        return {}
    if (len(bare) >= 2 and len(words) <= 3 and numbers[rising[-1]] < _MOST_STEPS) or (
        bare and bare == rising[1:-1]
    ):
        return numbers
    if len(words) == len(rising) > 2 and len(words) % 2 and _is_middle(words[len(words) // 2]):
        return numbers
    # Numbered words are a scale only if the words say so: "1. White", "2. Black" is none.
    for places in readings(words):
        steps = [b - a for a, b in pairwise(places[word] for word in words if word in places)]
        if 2 * (len(steps) + 1) >= len(words) and steps and (min(steps) > 0 or max(steps) < 0):
            return numbers
    return (
        numbers if len(words) > 2 and _low_to_high([words[0], words[-1]], readings, by_denial=False) else {}
    )


def _is_middle(text: str) -> bool:
    return any(language.middle.fullmatch(plain_words(text)) for language in languages())


def _with_worded_steps(numbers: dict[str, int], worded: list[str], readings: Readings) -> dict[str, int]:
    """Words stand for the two ends, and perhaps for the one number that is lacking between them."""
    low, high = min(numbers.values()), max(numbers.values())
    if not 0 <= low <= 3 or high < 3 or high >= _MOST_STEPS:
        return {}
    holes = sorted(set(range(low, high)) - set(numbers.values()))
    middle = list(filter(_is_middle, worded))
    if len(worded) == 3 and len(holes) == 1:
        middle = middle or _low_to_high(worded, readings)[1:2]
    ends = [word for word in worded if word not in middle]
    if len(ends) != 2 or len(middle) > min(len(holes), 1) or not (ends := _low_to_high(ends, readings)):
        return {}
    return (
        numbers
        | {ends[0]: low - 1, ends[1]: high + 1}
        | dict.fromkeys(middle, sum(holes) // max(len(holes), 1))
    )


def _low_to_high(words: list[str], readings: Readings, by_denial: bool = True) -> list[str]:
    """The words in order, or nothing. With `by_denial`, any "not" or "never" marks the low end of two."""
    for places in readings(words):
        if len({places[word] for word in words if word in places}) == len(words):
            return sorted(words, key=places.__getitem__)
    if len(words) != 2:
        return []
    for language in languages():
        denials = [word for word, strength in language.strengths.items() if strength < 0]
        denies = re.compile(rf"\b({'|'.join(denials)}|no|never|none|cannot|can't|don't)\b").search
        for low, high in (words, words[::-1]):
            below, above = plain_words(low), plain_words(high)
            heads = split_degree(below, language)[1], split_degree(above, language)[1]
            pairs = {heads, *((one, other) for one in below.split() for other in above.split())}
            is_negated = any(heads[0] == prefix + heads[1] for prefix in language.negating)
            is_denied = by_denial and denies(below) and not denies(above)
            if pairs & (language.opposites | language.ends) or is_negated or is_denied:
                return [low, high]
    return []
