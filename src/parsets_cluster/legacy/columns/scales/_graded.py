"""Scales that grade one word or a pair of opposites: "very unlikely", "somewhat likely"."""

import re
from collections import Counter
from collections.abc import Set

_DEGREES = (
    "not at all, not, not very|not too|not so|not that|not really, slightly|a little|a bit|mildly, "
    "somewhat|tend to|partly|partially|rather, moderately|fairly, , quite|pretty|mostly, "
    "very|much|highly|really|strong, strongly|extremely, completely|totally|entirely|absolutely"
)
_STRENGTH = {word: place for place, step in enumerate(_DEGREES.split(", "), 1) for word in step.split("|")}
_DEGREE = "|".join(sorted(filter(None, _STRENGTH), key=len, reverse=True))
_GRADED = re.compile(f"({_DEGREE}) (.+)|(.+?) ({_DEGREE})")
_MIDDLE = re.compile(
    r"neither\b.*|neutral|undecided|indifferent|moderate|medium|average|mixed|(about )?(the )?same|no change"
)
_NEGATING = ("dis", "un", "in", "im", "ir")
#: Pairs that make a scale even with no word of degree, the low end first.
_OPPOSITES = {
    tuple(pair.split("/"))
    for pair in re.split(
        r"\s+",
        "disagree/agree dissatisfied/satisfied unsatisfied/satisfied unlikely/likely disapprove/approve "
        "unimportant/important unfavorable/favorable unfavourable/favourable unhappy/happy dislike/like "
        "oppose/favor oppose/favour oppose/support negative/positive worse/better bad/good poor/good "
        "difficult/easy low/high lower/higher less/more liberal/conservative decrease/increase sad/happy",
    )
}


def graded_places(words: Set[str]) -> dict[str, int]:
    """The place of each of the words that is on the scale. Empty if there is no such scale."""
    middle = {word: 0 for word in words if _MIDDLE.fullmatch(word)}
    parts = {word: _split(word) for word in sorted(words - middle.keys())}
    heads = Counter(head for _, head in parts.values())
    is_graded = any(strength != _STRENGTH[""] for strength, _ in parts.values())
    for high in heads:
        negated = [prefix + high for prefix in _NEGATING] if is_graded or middle else []
        for low in heads:
            if (low, high) in _OPPOSITES or low in negated:
                signs = {low: -1, high: 1}
                return middle | {w: signs[h] * strength for w, (strength, h) in parts.items() if h in signs}
    for head, count in heads.most_common(1):
        places = {word: strength for word, (strength, its_head) in parts.items() if its_head == head}
        # "Legal" and "not legal" are two classes, not a scale.
        if count + len(middle) >= 3 or set(places.values()) - {_STRENGTH[""], _STRENGTH["not"]}:
            sign = -1 if any(head == low for low, _ in _OPPOSITES) else 1
            neutral = 0 if sign < 0 else 2 * _STRENGTH["not very"] + 1
            return dict.fromkeys(middle, neutral) | {w: 2 * sign * place for w, place in places.items()}
    return {}


def _split(word: str) -> tuple[int, str]:
    """How strongly something is said, and what is said."""
    if word.startswith("not ") and word.endswith(" at all"):
        return _STRENGTH["not at all"], word[4:-7]
    if match := _GRADED.fullmatch(word):
        return _STRENGTH[match[1] or match[4]], match[2] or match[3]
    return _STRENGTH[""], word
