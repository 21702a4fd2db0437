"""Choosing the scale, if any, that a column's values lie on."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from ....utilities._arrays import Ints
from ._graded import graded_places
from ._ranges import range_places
from ._vocabulary import vocabulary_places

_MOST_VALUES = 150
_LONGEST_TEXT = 100
#: Answers that sit beside any scale.
_OFF_SCALE = re.compile(
    r"(i )?(don'?t|do not|did not|didn'?t|can'?t|cannot|prefer not|would rather not|rather not)\b.*"
    r"|(not|no) (sure|applicable|available|answer|answered|opinion|response|stated|known|asked|reported|data)"
    r"|(refuse|decline|other|unknown|does not apply|dk)[ds]?\b.*|n ?a|unsure|undecided|missing|nan|null|"
)
#: A questionnaire's own numbering, as in "1. Never" or "5 = Always".
_NUMBERED = re.compile(r"\(?(-?[0-9]{1,2})(?:$|[\s.:)=–-]+(?=[^\W\d]))(.*)")


def scale_ranks(values: Sequence[object], insist: bool = False) -> Ints | None:
    """Each value's rank on a known scale, off-scale answers last; None if they are on no scale.

    With `insist`, the column is known to be ordinal, so a scale need only place half of the values.
    """
    if not 2 <= len(values) <= _MOST_VALUES:
        return None
    intervals = [(value.left, value.right) for value in values if isinstance(value, pd.Interval)]
    if len(intervals) == len(values) and len({type(left) for left, _ in intervals}) == 1:
        return np.array([sorted(intervals).index(ends) for ends in intervals])
    texts = [" ".join(str(value).casefold().replace("’", "'").split()) for value in values]
    if max(map(len, texts)) > _LONGEST_TEXT:
        return None
    distinct = sorted(set(texts))
    answers = [text for text in distinct if not _OFF_SCALE.fullmatch(_words(text))]
    fitting = [places for places in _readings(distinct, answers) if _fits(places, answers, insist)]
    if not fitting:
        return None
    places = max(fitting, key=len)
    return np.array([places.get(text, max(places.values()) + 1) for text in texts])


def _fits(places: Mapping[str, int], answers: list[str], insist: bool) -> bool:
    rungs = len(set(places.values()))
    strays = sum(text not in places for text in answers)
    if insist:
        return rungs >= 2 and strays <= len(places)
    # A long scale is evidence enough to forgive one answer of the summary's own, such as "I eat no meat".
    return rungs >= 2 and strays <= (rungs >= 4)


def _readings(distinct: list[str], answers: list[str]) -> Iterator[dict[str, int]]:
    yield range_places(answers)
    numbered = {text: match for text in answers if (match := _NUMBERED.fullmatch(text))}
    if len(numbered) == len(answers):
        named = [match[2] for match in numbered.values() if match[2]]
        if any(_fits(places, named, False) for places in _word_readings(named, named)):
            yield {text: int(match[1]) for text, match in numbered.items()}
    yield from _word_readings(distinct, answers)


def _word_readings(distinct: list[str], answers: list[str]) -> Iterator[dict[str, int]]:
    words = {text: _words(text) for text in distinct}
    for plain in (words, _without_shared_words({text: words[text] for text in answers})):
        for places in (*vocabulary_places(set(plain.values())), graded_places(set(plain.values()))):
            yield {text: places[word] for text, word in plain.items() if word in places}


def _words(text: str) -> str:
    return " ".join(re.sub(r"[^\w'+]|_", " ", text).split())


def _without_shared_words(texts: Mapping[str, str]) -> dict[str, str]:
    """Leaves "low" and "high" of "low income" and "high income"."""
    split = [words.split() for words in texts.values()]
    for end in (0, -1):
        while all(len(words) > 1 for words in split) and len({words[end] for words in split}) == 1:
            for words in split:
                del words[end]
    return {text: " ".join(words) for text, words in zip(texts, split, strict=True)}
