"""Scales that grade one word or a pair of opposites: "very unlikely", "somewhat likely"."""

from collections import Counter
from collections.abc import Set

from ._vocabulary import Language


def graded_places(words: Set[str], language: Language) -> dict[str, int]:
    """The place of each of the words that is on the scale. Empty if there is no such scale."""
    middle = {word: 0 for word in words if language.middle.fullmatch(word)}
    parts = {word: split_degree(word, language) for word in sorted(words - middle.keys())}
    heads = Counter(head for _, head in parts.values())
    plain = language.strengths[""]
    is_graded = any(strength != plain for strength, _ in parts.values())
    for high in heads:
        negated = [prefix + high for prefix in language.negating] if is_graded or middle else []
        for low in heads:
            if (low, high) in language.opposites or low in negated:
                # "Not at all satisfied" is below "rather dissatisfied", as "very dissatisfied" is.
                signs, reach = {low: -1, high: 1}, {min(language.strengths.values()): -2 * plain}
                return middle | {w: signs[h] * reach.get(s, s) for w, (s, h) in parts.items() if h in signs}
    for head, count in heads.most_common(1):
        places = {word: strength for word, (strength, its_head) in parts.items() if its_head == head}
        # "Legal" and "not legal" are two classes, not a scale.
        if count + len(middle) >= 3 or set(places.values()) - {plain, language.strengths.get("not", -2)}:
            if not any(head == low for low, _ in language.opposites):
                return middle | places
            return middle | {word: min(language.strengths.values()) - 1 - s for word, s in places.items()}
    return {}


def split_degree(word: str, language: Language) -> tuple[int, str]:
    """How strongly something is said, and what is said."""
    for denial in (degree for degree, strength in language.strengths.items() if strength < 0):
        # A denial may enclose its word: "not useful at all", "pas utile du tout".
        first, _, rest = denial.partition(" ")
        if " " in rest and word.startswith(f"{first} ") and word.endswith(f" {rest}") and word != denial:
            return language.strengths[denial], word[len(first) : -len(rest)].strip()
    if match := language.graded.fullmatch(word):
        return language.strengths[match[1] or match[4]], match[2] or match[3]
    return language.strengths[""], word
