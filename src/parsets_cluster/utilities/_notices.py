"""Notices, and the order in which a user reads them."""

from collections.abc import Iterable
from typing import Literal, Self, get_args

#: The verdict on the clusters; what a careful analyst would warn of; what was chosen, left out or sampled.
Level = Literal["verdict", "warning", "info"]
LEVELS: tuple[Level, ...] = get_args(Level)


class Notice(str):
    """A notice that says how pressing it is. A plain string is a notice of level "info"."""

    level: Level

    def __new__(cls, text: str, level: Level = "info") -> Self:
        notice = super().__new__(cls, text)
        notice.level = level
        return notice


def level_of(notice: str) -> Level:
    return notice.level if isinstance(notice, Notice) else "info"


def in_reading_order(notices: Iterable[str]) -> list[str]:
    """Each notice once, the most pressing first."""
    return sorted(dict.fromkeys(notices), key=lambda notice: LEVELS.index(level_of(notice)))
