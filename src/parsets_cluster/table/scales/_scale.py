"""Choosing the scale, if any, that a column's values lie on."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from ...utilities._arrays import Floats
from ._graded import graded_places
from ._numbered import numbered_places, split_number
from ._ranges import range_places
from ._vocabulary import languages, phrases, plain_words, unaccented, vocabulary_places

_MOST_VALUES = 150
_LONGEST_TEXT = 100
#: What an answer may add to its step: "Yes, very rude", "Once a year or less", "Often (most weeks)".
_ADDITION = re.compile(r"^(yes|no), | or (less|more)( often)?$| \(.*\)$")
#: "I agree" is "Agree".
_SUBJECT = re.compile(r"^(i am|i'm|i|ich bin|ich|je suis|estoy|estou|eu) ")

#: What a survey tool writes, even among words, for a question that was seen and not answered.
_SKIP_CODE = re.compile(r"-(9+[7-9]|66|77|88)(\.0)?")
#: How Stata and SAS mark a missing value, as in ".i: Inapplicable".
_LETTER_CODE = re.compile(r"^\.[a-zA-Z]:? +")
#: An interviewer's note, as in "(VOL) Refused".
_NOTE = re.compile(r"[(\[](vol\w*|do not read|spontan\w*|no leer)\.?[)\]]", re.IGNORECASE)
_ALTERNATIVES = re.compile(r"(?<!\b[nN])/|[,;]| or ")
#: Beside a scale of words, such a number can only be a code.
_CODE = re.compile(r"(-[1-9]|-?(9+[6-9]|66+|77+|88+))(\.0)?")


def is_code(text: str) -> bool:
    """Whether the text is a number that questionnaires use for no answer, such as -1 or 999."""
    return bool(_CODE.fullmatch(text.strip()))


def is_refusal(text: str) -> bool:
    """Whether the text says that no answer was given, as "Refused" and "9. Not asked" do."""
    return not text.strip() or _is_one_of(text, "refusals")


def is_non_answer(text: str) -> bool:
    """Whether the text is a refusal, or says that the respondent does not know."""
    return not text.strip() or _is_one_of(text, "refusals", "doubts")


def _is_one_of(text: str, *keys: str) -> bool:
    if len(text) > _LONGEST_TEXT:
        return False
    if _SKIP_CODE.fullmatch(text.strip()):
        return True
    words = split_number(_NOTE.sub("", _LETTER_CODE.sub("", text.strip())).strip())[1]
    matches, parts = phrases(*keys).fullmatch, _ALTERNATIVES.split(words)
    return bool(matches(plain_words(words))) or (
        len(parts) > 1 and all(matches(plain_words(part)) for part in parts)
    )


def scale_ranks(values: Sequence[object], insist: bool = False) -> Floats | None:
    """Each value's rank on a known scale, or NaN if it stands beside it; None if they are on no scale.

    With `insist`, the column is known to be ordinal, so a scale need only place half of the values.
    """
    if not 2 <= len(values) <= _MOST_VALUES:
        return None
    intervals = [(value.left, value.right) for value in values if isinstance(value, pd.Interval)]
    if len(intervals) == len(values) and len({type(left) for left, _ in intervals}) == 1:
        return np.array([sorted(intervals).index(ends) for ends in intervals], dtype=np.float64)
    texts = [" ".join(unaccented(str(value)).split()) for value in values]
    if max(map(len, texts)) > _LONGEST_TEXT or not (places := _best_places(frozenset(texts), insist)):
        return None
    return np.array([places.get(text, np.nan) for text in texts], dtype=np.float64)


# The questions of a survey share a few sets of answers.
@lru_cache(maxsize=64)
def _best_places(texts: frozenset[str], insist: bool) -> Mapping[str, int]:
    """The place of each text on the scale that fits most of them; empty if none fits."""
    distinct = sorted(texts)
    if not any(re.search(r"\d", text) for text in distinct if not is_code(text)):
        distinct = [text for text in distinct if not is_code(text)]
    answers = [
        text
        for text in distinct
        if plain_words(text) and not _is_one_of(text, "refusals", "doubts", "asides")
    ]
    # "Cannot be too careful" may be the end of a numbered scale, though it reads like an aside.
    given = [text for text in distinct if not is_non_answer(text)]
    numbered = (
        numbered_places(own, lambda words: _word_readings(words, words)) for own in {(*answers,), (*given,)}
    )
    readings = [range_places(answers), *numbered, *_word_readings(distinct, answers)]
    return max((places for places in readings if _fits(places, answers, insist)), key=len, default={})


def _fits(places: Mapping[str, int], answers: list[str], insist: bool) -> bool:
    rungs = len(set(places.values()))
    strays = sum(text not in places for text in answers)
    if insist:
        return rungs >= 2 and strays <= len(places)
    # A long scale is evidence enough to forgive one answer of the column's own, such as "I eat no meat".
    return rungs >= 2 and strays <= (rungs >= 4)


def _word_readings(distinct: list[str], answers: list[str]) -> Iterator[dict[str, int]]:
    words = {text: plain_words(text) for text in distinct}
    steps = {text: plain_words(_ADDITION.sub("", text).replace(" per ", " a ")) for text in distinct}
    own = {text: words[text] for text in answers}
    wordings = [words, _without_shared_words(own), steps, {t: _SUBJECT.sub("", w) for t, w in words.items()}]
    for plain in (one for place, one in enumerate(wordings) if one not in wordings[:place]):
        present = set(plain.values())
        for language in languages():
            for places in (*vocabulary_places(present, language), graded_places(present, language)):
                yield {text: places[word] for text, word in plain.items() if word in places}


def _without_shared_words(texts: Mapping[str, str]) -> dict[str, str]:
    """Leaves "low" and "high" of "low income" and "high income"."""
    split = [words.split() for words in texts.values()]
    for end in (0, -1):
        while all(len(words) > 1 for words in split) and len({words[end] for words in split}) == 1:
            for words in split:
                del words[end]
    return {text: " ".join(words) for text, words in zip(texts, split, strict=True)}
