"""Finding the columns that are one question asked at several times."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_STAGES = {
    **dict.fromkeys(("baseline", "base", "pre", "pretest", "before"), -1),
    **dict.fromkeys(("mid", "midline", "during"), 1_000),
    **dict.fromkeys(("post", "posttest", "after", "endline"), 2_000),
    **dict.fromkeys(("followup", "follow"), 3_000),
}
#: Words after which, or before which, a number counts time.
_COUNTERS = frozenset(
    ("wave", "time", "round", "visit", "session", "sweep", "period", "phase", "ola", "onda", "vague", "welle")
) | {"year", "years", "yr", "month", "months", "week", "weeks", "wk", "day", "days"}
#: Letters that count time only beside a question's name: "mood_t1" is a wave, and "t1" may be any item.
_LETTERS = ("t", "w")
_TOKEN = re.compile(r"\d+|[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])")
_YEARS = range(1800, 2200)

Time = tuple[int, ...]


def waves_among(texts: Mapping[Hashable, str]) -> list[list[Hashable]]:
    """Groups of columns whose texts differ only in a time, each from the earliest to the latest."""
    groups: dict[tuple[str, ...], dict[Hashable, Time]] = defaultdict(dict)
    for name, text in texts.items():
        for question, time in _readings([token.casefold() for token in _TOKEN.findall(text)]):
            groups[question][name] = time
    found: list[list[Hashable]] = []
    for group in sorted(groups.values(), key=len, reverse=True):
        times = {name: time for name, time in group.items() if not any(name in other for other in found)}
        if len(set(times.values())) == len(times) > 1:
            found.append(sorted(times, key=times.__getitem__))
    return found


def _readings(tokens: list[str]) -> Iterator[tuple[tuple[str, ...], Time]]:
    """Each way to read some of the tokens as a time, with the question that the others make."""

    def without(start: int, end: int) -> tuple[str, ...]:
        return (*tokens[:start], "", *tokens[end:])

    for place, token in enumerate(tokens):
        before, after = tokens[max(place - 1, 0)], tokens[min(place + 1, len(tokens) - 1)]
        is_lettered = before in _LETTERS and len(tokens) > 2
        if token in _STAGES:
            yield without(place, place + 1 + (after == "up")), (_STAGES[token],)
        elif month := _month(token):
            yield without(place, place + 1), (month,)
            if _is_year(after):
                yield without(place, place + 2), (int(after), month)
            elif _is_year(before):
                yield without(place - 1, place + 1), (int(before), month)
        elif _is_year(token):
            yield without(place, place + 1), (int(token),)
            # As in "2021-03-31" and "2021 Q3".
            rest = re.match(r"(?:(?:[qhm] )?\d\d? )+", " ".join(tokens[place + 1 :]) + " ")
            if rest:
                parts = rest[0].split()
                time = (int(token), *(int(part) for part in parts if part.isdecimal()))
                yield without(place, place + 1 + len(parts)), time
            if place > 1 and tokens[place - 2] == "q" and before.isdecimal():
                yield without(place - 2, place + 1), (int(token), int(before[:2]))
        elif token.isdecimal() and len(token) < 4 and (before in _COUNTERS or is_lettered):
            yield without(place - 1, place + 1), (int(token),)
        elif token.isdecimal() and len(token) < 4 and after in _COUNTERS:
            yield without(place, place + 2), (int(token),)


def _is_year(token: str) -> bool:
    return len(token) == 4 and token.isdecimal() and int(token) in _YEARS


def _month(token: str) -> int:
    """From 1 to 12, or 0 for any other word."""
    return next((i for i, name in enumerate(_MONTHS, 1) if token in (name, name[:3])), 0)
