"""The room that a chart needs for its text, and so its size.

This follows js/src/parsets/frame.ts, and a browser test holds the two together. Both estimate text by its
number of letters, so that they agree exactly.
"""

import re
from dataclasses import dataclass

from ._chart import Chart, ChartAxis

BAR, PAD, MARGIN, BADGE, OPENING, NAME_LINES = 10, 4, 6, 24, 16, 6
_SLOT, _FOOT, _LEAST_STEP, _ROOMY_STEP, _MOST_SPAN = 16, 16, 60, 84, 1000
#: Long names take more lines before they bring axes closer than this.
_GOOD_STEP = 130
#: In ems.
_LETTER = 0.57
_NOTES = {"count": " 0,000", "percent": " 00%", "both": " 0,000 (00%)"}


@dataclass(frozen=True)
class Room:
    width: float
    #: None to fit the content.
    height: float | None
    vertical: bool
    numbers: str


@dataclass(frozen=True)
class Frame:
    room: Room
    width: float
    height: float
    font_size: int
    #: Where the openings that titles share end, and the picture begins.
    top: float
    #: Where the axes start and end, where the first one stands, and the distance between two of them.
    start: float
    end: float
    first: float
    step: float
    #: Whether the clusters have no room for their names, which then go in the legend.
    names_in_legend: bool
    #: For each axis and category, the length that its label needs.
    least_slots: list[list[float]]

    @property
    def vertical(self) -> bool:
        return self.room.vertical

    @property
    def line(self) -> int:
        return self.font_size + 2

    def u(self, index: int) -> float:
        return self.first + index * self.step


def frame_of(chart: Chart, room: Room) -> Frame:
    top = len(chart.openings) * OPENING + PAD if chart.openings else 0
    return (_vertical_frame if room.vertical else _horizontal_frame)(chart, room, top)


def _horizontal_frame(chart: Chart, room: Room, top: float) -> Frame:
    pairs = len(chart.axes) - 1
    columns = [one for one in chart.axes if not one.is_cluster]
    word = max(map(_word_width, columns), default=_LEAST_STEP)
    least_last = word + 8
    beyond = pairs * word + least_last
    first = _names_width(chart.axes[0], room.width, pairs, beyond) if chart.axes[0].is_cluster else 16
    texts = [text for one in columns for text in (one.heading, *one.axis.labels)]
    wanted = _width_of([_NOTES[room.numbers], *texts])
    last = _clamp(min((room.width - first) / (pairs + 1), wanted + 36), least_last, 190)
    step = max((room.width - first - last) / max(pairs, 1), _LEAST_STEP)
    size = 10 if step < _ROOMY_STEP else 12
    beside = min(last, step) - 6
    title_lines = [min(_lines_of(one.heading, beside, size + 2), 6) + one.is_reversed for one in chart.axes]
    start = top + max(*title_lines, 2) * (size + 2) + 14
    foot = MARGIN + _FOOT * any(one.axis.simplified for one in chart.axes)
    given = None if room.height is None else room.height - start - foot

    def slots_of(one: ChartAxis) -> list[float]:
        width = first - BADGE - 16 if one.is_cluster else beside - BAR
        lines_wanted = [_lines_of(label + _NOTES[room.numbers], width, size) for label in one.axis.labels]
        for most in range(NAME_LINES if one.is_cluster else 5, 0, -1):
            slots: list[float] = [max(min(lines, most) * (size + 2), _SLOT) for lines in lines_wanted]
            if _length_of(slots) <= (_MOST_SPAN if given is None else 0.85 * given):
                break
        return slots

    least_slots = list(map(slots_of, chart.axes))
    need = max(map(_length_of, least_slots))
    fitting = max(_clamp(need + 240, _clamp(0.3 * room.width, 300, 420), 520), need + 100)
    span = max(fitting if given is None else given, need + 20)
    width, end = max(room.width, first + pairs * step + last), start + span
    return Frame(room, width, end + foot, size, top, start, end, first, step, False, least_slots)


def _names_width(clusters: ChartAxis, width: float, pairs: int, beyond: float) -> float:
    """As wide as the longest name, as far as that leaves the axes their room."""
    most = min(width * 0.28, _clamp(width - (pairs + 1) * _GOOD_STEP, 200, 360), width - beyond)
    return max(min(_width_of(clusters.axis.labels) + BADGE + 20, most), 120)


def _word_width(one: ChartAxis) -> float:
    """The room that an axis needs so that, in small text, few words of its labels are broken."""
    words = [word for label in one.axis.labels for word in re.split("[ _/-]", label)]
    return _clamp(_width_of(words) * 0.9 + BAR + 8, _LEAST_STEP, 76)


def _width_of(texts: list[str]) -> float:
    """About how wide the longest text is."""
    return max(map(len, texts)) * _LETTER * 12


def _vertical_frame(chart: Chart, room: Room, top: float) -> Frame:
    pairs, last = len(chart.axes) - 1, 58
    start, end = _clamp(room.width * 0.14, 96, 190), room.width - MARGIN
    slots = [min(130 if one.is_cluster else 64, 0.7 * (end - start) / one.axis.size) for one in chart.axes]
    first, in_legend = top + 30, False
    if chart.axes[0].is_cluster:
        name_lines = max(_lines_of(label, slots[0], 12) + 1 for label in chart.axes[0].axis.labels)
        in_legend = slots[0] < 70 or name_lines > NAME_LINES
        first = top + BADGE + 8 + (0 if in_legend else name_lines * 14)
    wanted, least = (380.0, 80) if room.height is None else (room.height - first - last, _LEAST_STEP + 10)
    step = max(wanted / max(pairs, 1), least)
    height = max(first + pairs * step + last, room.height or 0)
    least_slots = [[slot] * one.axis.size for one, slot in zip(chart.axes, slots, strict=True)]
    return Frame(room, room.width, height, 12, top, start, end, first, step, in_legend, least_slots)


def _clamp(value: float, least: float, most: float) -> float:
    return max(least, min(most, value))


def _length_of(slots: list[float]) -> float:
    return sum(slots) + PAD * (len(slots) - 1)


def _lines_of(text: str, width: float, font_size: int) -> int:
    """About how many lines a text takes."""
    letters = max(int(width / (_LETTER * font_size)), 1)
    lines, used = 1, -1
    for word in text.split(" "):
        if used > 0 and used + 1 + len(word) > letters:
            lines, used = lines + 1, -1
        used += 1 + len(word)
        while used > letters:
            lines, used = lines + 1, used - letters
    return lines
