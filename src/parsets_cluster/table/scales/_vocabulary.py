"""The words of answers in each language, read from the files in `words`."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

#: The endings that offer a word in both genders: "satisfecho/a", "satisfait(e)".
_GENDER = re.compile(r"(?<=\w{4})(/as?|\((a|e|ne)\)|·e)(?!\w)")

#: From a second to a year, as the files list them.
_SECONDS = (1, 60, 3600, 86_400, 604_800, 2_629_800, 31_557_600)


@dataclass(frozen=True, eq=False)
class Language:
    #: Each scale's words with their places, and the fewest steps by which it is recognised.
    scales: list[tuple[dict[str, int], int]]
    #: The strength of each word of degree. Denials are negative, and "" is the word by itself.
    strengths: dict[str, int]
    #: Matches a word with its degree before or after it.
    graded: re.Pattern[str]
    negating: list[str]
    #: Pairs of words, the low end first.
    opposites: frozenset[tuple[str, ...]]
    ends: frozenset[tuple[str, ...]]
    middle: re.Pattern[str]


def unaccented(text: str) -> str:
    """In lower case, with no accents."""
    text = text.casefold().replace("’", "'")
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    """In lower case, with no accents or punctuation."""
    return " ".join(re.sub(r"[^\w'+]|_", " ", _GENDER.sub("", unaccented(text))).split())


@cache
def _files() -> list[dict[str, Any]]:
    paths = sorted((files(__package__) / "words").iterdir(), key=lambda path: path.name != "en.toml")
    paths[1:] = sorted(paths[1:], key=lambda path: path.name)
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]


@cache
def languages() -> list[Language]:
    """English first."""
    return list(map(_language, _files()))


@cache
def phrases(*keys: str) -> re.Pattern[str]:
    """Matches the plain words of any phrase under those keys, in any language."""
    return _pattern("|".join(words[key] for words in _files() for key in keys))


@cache
def forms(key: str) -> list[str]:
    """The ways to write a range, in every language, with "#" for a number."""
    return [unaccented(form) for words in _files() for form in words[key].split("|")]


@cache
def durations() -> dict[str, int]:
    """The seconds in each unit of time, in every language."""
    return {
        word: _SECONDS[place] for words in _files() for word, place in _places(words["durations"]).items()
    }


def _language(words: Mapping[str, Any]) -> Language:
    denials = _places(words["denials"])
    strengths = {word: place - max(denials.values()) - 1 for word, place in denials.items()}
    strengths |= {word: place + 1 for word, place in _places(words["degrees"]).items()}
    degree = "|".join(sorted(filter(None, strengths), key=len, reverse=True))
    scales = [(_places(scale), 2) for scale in words["scales"]]
    scales += [(_places(scale), 3) for scale in words.get("short_scales", ())]
    opposites, ends = (
        frozenset(tuple(map(plain_words, pair.split("/"))) for pair in words[key].split(","))
        for key in ("opposites", "ends")
    )
    graded = re.compile(f"({degree}) (.+)|(.+?) ({degree})")
    negating = unaccented(words["negating"]).split("|")
    return Language(scales, strengths, graded, negating, opposites, ends, _pattern(words["middle"]))


def _places(scale: str) -> dict[str, int]:
    steps = enumerate(scale.split(","))
    return {plain_words(word): place for place, step in steps for word in step.split("|")}


def _pattern(listed: str) -> re.Pattern[str]:
    parts = (re.escape(plain_words(one)) + "( .*)?" * one.endswith("*") for one in listed.split("|"))
    return re.compile("|".join(parts))


def vocabulary_places(words: Set[str], language: Language) -> Iterator[dict[str, int]]:
    """For each scale that holds enough of the words, their places on it."""
    for scale, fewest in language.scales:
        places = {word: scale[word] for word in words & scale.keys()}
        # Beside one other word, "no" and "none" are just a yes-or-no question.
        if len(set(places.values())) >= max(fewest, 3 if places.keys() & {"no", "none"} else 0):
            yield places
