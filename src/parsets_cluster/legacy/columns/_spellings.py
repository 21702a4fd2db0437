"""Telling a careless spelling ("yes", "Yes ") from a different value ("AA", "Aa")."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from ...utilities._arrays import Floats

_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
_SHORT_WORDS = frozenset({"no", "ok"})


def plain_spelling(text: str) -> str:
    """The text without stray spaces, and in lower case if it is a word and not a code."""
    text = _tidy(text)
    lower = text.lower()
    if text not in (lower, text.upper(), text.title(), text.capitalize()):
        return text
    letters = [letter for letter in lower if letter.isalpha()]
    is_word = (len(letters) >= 3 and len(set(letters)) > 1) or lower in _SHORT_WORDS
    return lower if is_word else text


def _tidy(text: str) -> str:
    # macOS stores an accent as a character of its own, which looks the same.
    return unicodedata.normalize("NFKC" if _FULL_WIDTH.search(text) else "NFC", " ".join(text.split()))


def spelling_groups(values: Sequence[object], weights: Floats) -> list[list[int]]:
    """Positions of the values that spell the same thing, the commonest spelling first."""
    groups: dict[str, list[int]] = defaultdict(list)
    for position, value in enumerate(values):
        if isinstance(value, str):
            groups[plain_spelling(value)].append(position)
    if len({plain.lower() for plain in groups}) < len(groups) and _case_matters(groups):
        groups = defaultdict(list)
        for position, value in enumerate(values):
            if isinstance(value, str):
                groups[_tidy(value)].append(position)

    def preference(position: int) -> tuple[float, int, bool, str]:
        text = str(values[position])
        return -weights[position], len(text), text.isupper(), text

    return [sorted(group, key=preference) for group in groups.values() if len(group) > 1]


def _case_matters(groups: dict[str, list[int]]) -> bool:
    """Codes that differ only in case, such as genotypes, show that case carries meaning in this column."""
    lowered = [plain.lower() for plain in groups if len(plain) > 1]
    return len(set(lowered)) < len(lowered)
