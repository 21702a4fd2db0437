"""Finding the wording that a group of questions shares, and the item that each adds to it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ._words import FILLER_WORDS, telling_words, trimmed, words_of

#: "Q5_1. " or "G1Q2[SQ001]. " before the wording, as SPSS labels and LimeSurvey have it.
_CODE = re.compile(r"^(?:[A-Za-z]{1,4}\d[\w.]*(?:\[\w+\])*[.:)]?|\d+[a-z]?[.)])\s+(?:- )?(?=\S+\s+\S+\s)")
#: Qualtrics marks the choices of a question that also has a text box.
_SELECTED = re.compile(r" - Selected Choice\b")
#: Qualtrics joins with a dash; SurveyMonkey's two header rows with a colon; Google Forms and LimeSurvey with
#: brackets; REDCap with "(choice="; KoboToolbox with a slash; Microsoft Forms with a full stop.
_JOINT = re.compile(r" [-–—/] |[:\uff1a](?!\d)\s*| ?\[| \(choice=|(?<=[?.)])/|[?\uff1f…]\.?\s*|\.{3}\s*|\. ")
_LEAST_WORDS = 3


class Parts(NamedTuple):
    #: Empty for a question that stands alone.
    opening: str
    item: str
    #: Whether the item goes on with the opening's sentence, with no mark between them.
    continues: bool = False


def without_code(text: str) -> str:
    return _SELECTED.sub("", _CODE.sub("", text))


def split_questions(texts: Sequence[str], room: int) -> list[Parts]:
    """Each text's shared wording and own item. A group whose texts all fit in `room` stays whole."""
    found: dict[int, Parts] = {}
    for splits in (_at_joints, _item_first, _between_words):
        offers = {place: list(splits(text)) for place, text in enumerate(texts) if place not in found}
        found |= _grouped(offers, texts, room, by_words=splits is _between_words)
    return [found.get(place, Parts("", text)) for place, text in enumerate(texts)]


def _grouped(
    offers: dict[int, list[Parts]], texts: Sequence[str], room: int, by_words: bool
) -> dict[int, Parts]:
    """Each text joins the shared opening that saves its group the most characters."""
    groups: dict[str, dict[int, Parts]] = defaultdict(dict)
    for place, own in offers.items():
        for parts in own:
            groups[_letters(parts.opening) if by_words else parts.opening][place] = parts
    found: dict[int, Parts] = {}

    def merit(opening: str) -> tuple[int, int]:
        length = max(len(parts.opening) for parts in groups[opening].values())
        return length * (len(groups[opening]) - 1), length

    for opening in sorted(groups, key=merit, reverse=True):
        group = {place: parts for place, parts in groups[opening].items() if place not in found}
        items = Counter(parts.item for parts in group.values())
        if len(items) < 2 or all(len(texts[place]) <= room for place in group):
            continue
        # Two questions may open alike by chance, and then the opening is part of the point of each.
        if by_words and len(items) == 2 and any(len(item) > room for item in items):
            continue
        # A space is more often lost than added.
        wording = max((parts.opening for parts in group.values()), key=len)
        found |= {place: parts._replace(opening=wording) for place, parts in group.items()}
    return found


def _letters(opening: str) -> str:
    """Openings that were typed one by one are the same if they differ only in spaces and case."""
    return "".join(opening.casefold().split())


def _at_joints(text: str) -> Iterator[Parts]:
    for joint in _JOINT.finditer(text):
        opening, item = text[: joint.start()], text[joint.end() :]
        if joint[0].endswith("choice=") or item.startswith("(choice="):
            item = item.removeprefix("(choice=").removesuffix(")")
        elif joint[0].endswith("[") or item.startswith("["):
            item = re.sub(r"\] ?\[", ", ", item.removeprefix("[")).replace("]", "")
        if (item := trimmed(item)) and opening.strip():
            yield Parts(
                re.sub(r"(?<=[.?]): ", " ", opening.rstrip(" :")) + "?" * joint[0].startswith("?"), item
            )


def _item_first(text: str) -> Iterator[Parts]:
    """Alchemer writes "item:question", and LimeSurvey's SPSS export "[item] question"."""
    for joint in re.finditer(r":(?!\d)\s*| [-–—] |\] ", text):
        item, opening = trimmed(text[: joint.start()].removeprefix("[")), text[joint.end() :]
        if item and len(opening) > len(item) and len(words_of(opening)) > _LEAST_WORDS:
            yield Parts(opening, item)


def _between_words(text: str) -> Iterator[Parts]:
    """An opening such as "How satisfied are you with". One of filler words alone makes no group."""
    aside, comma, rest = text.partition(", ")
    if comma and not telling_words(aside):
        # "In general," changes no question.
        text = rest[:1].upper() + rest[1:]
    words = words_of(text)
    has_subject = False
    for count, word in enumerate(words[:-1], 1):
        has_subject |= word.plain not in FILLER_WORDS
        is_left = any(later.plain not in FILLER_WORDS for later in words[count:])
        if count >= _LEAST_WORDS and has_subject and is_left and (item := trimmed(text[word.end :])):
            yield Parts(trimmed(text[: word.end]) + "…", item, True)
