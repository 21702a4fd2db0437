"""A short title for each column, and short forms of a column's answers. No two are the same."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from .._dataset import Dataset
from ._grids import Parts, split_questions, without_code
from ._words import plain_text, shortened, telling_words, trimmed, word_uses, words_of

#: In characters. Two lines of a title, or of a bar's label, hold about this many.
LONGEST = 40
#: Questions that are worded alike stand within this many columns of each other.
_NEAR = 25
#: Items that mean nothing without their question.
_VAGUE = re.compile(r"\W*\d+\W*|.|others?\b.*|none\b.*|yes|no|text|comment", re.I)
_SENTENCE_END = re.compile(r"(?<=[?.!:])(?<!\b[A-Z]\.)(?<!\b[A-Z][a-z]\.)\s+(?=[A-Z¿(])")


class Title(NamedTuple):
    """What a column is called where there is little room."""

    #: What is drawn, and what names use.
    short: str
    #: The wording that it shares with other columns, which `short` leaves out. Empty if there is none.
    opening: str
    #: The whole question, for a tooltip.
    full: str


def titles_of(dataset: Dataset, given: Mapping[Hashable, str] | None = None) -> dict[Hashable, Title]:
    """The title of each column: the one `given`, or else one made from its variable label or its name."""
    labels = dataset.frame.attrs.get("titles")
    return short_titles(list(dataset.columns), labels if isinstance(labels, Mapping) else None, given)


def short_titles(
    names: Sequence[Hashable],
    labels: Mapping[Hashable, object] | None = None,
    given: Mapping[Hashable, str] | None = None,
) -> dict[Hashable, Title]:
    """The title of each name. `labels` has the wording of those whose name is only a code."""
    labels, given = labels or {}, given or {}
    texts = tuple(
        label if isinstance(label := labels.get(name), str) and label.strip() else _text(name)
        for name in names
    )
    titles = dict(zip(names, _titles(texts), strict=True))
    titles |= {name: titles[name]._replace(short=text) for name, text in given.items() if name in titles}
    uses = Counter(title.short for title in titles.values())
    taken = {title.short for name, title in titles.items() if name in given or uses[title.short] == 1}
    for (name, title), text in zip(titles.items(), texts, strict=True):
        if name not in given and uses[title.short] > 1:
            # Stata cuts labels at 80 characters, which can leave several alike.
            stem = short = title.short if text == _text(name) else f"{title.short} ({name})"
            number = 1
            while short in taken:
                number += 1
                short = f"{stem} ({number})"
            taken.add(short)
            titles[name] = title._replace(short=short)
    return titles


def _text(name: Hashable) -> str:
    """The levels of a MultiIndex are joined, as in the keys that the browser knows columns by."""
    return " / ".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)


@lru_cache(maxsize=256)
def short_answers(labels: tuple[str, ...]) -> tuple[str, ...]:
    """A short form of each of a column's labels. Those that fit stay as they are.

    A long label takes about a millisecond, so pass those that are shown.
    """
    if all(len(label) <= LONGEST for label in labels):
        return labels
    texts = [plain_text(label) or label if len(label) > LONGEST else label for label in labels]
    return tuple(_told_apart(texts, [LONGEST] * len(texts), [""] * len(texts), labels, from_start=True))


@lru_cache(maxsize=8)
def _titles(originals: tuple[str, ...]) -> tuple[Title, ...]:
    if all(len(text) <= LONGEST for text in originals):
        return tuple(Title(text, "", text) for text in originals)
    fulls = [plain_text(text) or text if len(text) > LONGEST else text for text in originals]
    parts = split_questions([_spaced(without_code(text)) for text in fulls], LONGEST)
    items = _without_shared_starts(parts)
    for place, (full, own) in enumerate(zip(fulls, parts, strict=True)):
        if not own.opening:
            items[place] = full if len(full) <= LONGEST else _question_in(own.item)
    prefixes = _prefixes(parts, items)
    shorts = _told_apart(items, [LONGEST - len(prefix) for prefix in prefixes], prefixes, fulls)
    return tuple(map(Title, shorts, (own.opening for own in parts), fulls))


def _spaced(text: str) -> str:
    """R and many databases put dots or underscores for the spaces of a question."""
    return re.sub(r"[._]+", " ", text).strip() or text if len(text) > LONGEST and " " not in text else text


def _question_in(text: str) -> str:
    """The sentence that asks, without the introduction or the instructions around it."""
    if len(text) <= LONGEST:
        return text
    asking = [sentence for sentence in _SENTENCE_END.split(text) if sentence.endswith("?")]
    telling = [one for one in asking if len(telling_words(one)) > 1]
    return telling[-1] if telling else text


def _without_shared_starts(parts: Sequence[Parts]) -> list[str]:
    """The items, less a heading that all of a group have, as "Star Wars: " before each episode."""
    groups = defaultdict(list)
    for own in parts:
        groups[own.opening].append(own.item)
    headings = {opening: _shared_heading(items) if opening else "" for opening, items in groups.items()}
    return [own.item.removeprefix(headings[own.opening]) for own in parts]


def _shared_heading(items: Sequence[str]) -> str:
    starts = [items[0][: joint.end()] for joint in re.finditer(": | - ", items[0])]
    return max((start for start in starts if all(item.startswith(start) for item in items)), default="")


def _prefixes(parts: Sequence[Parts], items: Sequence[str]) -> list[str]:
    """A word of its opening for an item that is vague, and for all items of grids that have some alike."""
    openings: dict[str, set[str]] = defaultdict(set)
    for own, item in zip(parts, items, strict=True):
        openings[item.casefold()].add(own.opening)
    rivals: dict[str, set[str]] = defaultdict(set)
    for own, item in zip(parts, items, strict=True):
        if not _VAGUE.fullmatch(item):
            rivals[own.opening] |= openings[item.casefold()] - {own.opening}

    def prefix(parts: Parts, item: str) -> str:
        opening, words = parts.opening, telling_words(parts.opening)
        if parts.continues and len(words) == 1:
            # In "Is it rude to…" that word is the point of each question.
            return trimmed(opening[words[0].start : words[0].end])[: LONGEST // 2] + ": "
        if not opening or not (rivals[opening] or _VAGUE.fullmatch(item)):
            return ""
        taken = word_uses((rivals[opening] | openings[item.casefold()]) - {opening})
        own = [word for word in words if not taken[word.plain]] or words or words_of(opening)
        if not taken:
            return shortened(trimmed(_question_in(opening)), LONGEST // 2, taken).rstrip("…") + ": "
        return trimmed(opening[own[0].start : own[0].end])[: LONGEST // 2] + ": "

    return [prefix(own, item) for own, item in zip(parts, items, strict=True)]


def _told_apart(
    texts: Sequence[str],
    rooms: Sequence[int],
    prefixes: Sequence[str],
    fulls: Sequence[str],
    from_start: bool = False,
) -> list[str]:
    """Each text shortened. Those that come out alike keep the words that differ, or else all their words."""
    uses = word_uses(texts)
    shorts = [
        prefix + shortened(text, room, uses, needed, from_start)
        for text, room, prefix, needed in zip(texts, rooms, prefixes, _differences(texts), strict=True)
    ]
    for places in _alike(shorts):
        among = word_uses(fulls[place] for place in places)
        for place in places:
            own = sorted((word.plain for word in words_of(fulls[place])), key=among.__getitem__)
            if own and among[own[0]] < len(places):
                shorts[place] = shortened(fulls[place], LONGEST, uses, own[:1], from_start)
    while clashes := [one for places in _alike(shorts) for one in places if shorts[one] != fulls[one]]:
        for place in clashes:
            shorts[place] = fulls[place]
    return shorts


def _differences(texts: Sequence[str]) -> list[list[str]]:
    """For a text that has nearly the same telling words as one near it, the last that is its own."""
    words = [[word.plain for word in telling_words(text)] for text in texts]
    sets = list(map(set, words))

    def own_word(place: int) -> list[str]:
        own, near = sets[place], sets[max(place - _NEAR, 0) : place + _NEAR]
        twin = max((other for other in near if other != own), key=lambda other: len(own & other), default=own)
        left = [word for word in words[place] if word not in twin]
        return left[-1:] if len(left) <= 2 and len(own & twin) > max(len(left), 1) else []

    return list(map(own_word, range(len(texts))))


def _alike(texts: Sequence[str]) -> list[list[int]]:
    places = defaultdict(list)
    for place, text in enumerate(texts):
        places[trimmed(text).casefold()].append(place)
    return [same for same in places.values() if len(same) > 1]
