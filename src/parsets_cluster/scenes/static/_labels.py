"""What each label says, given the room that it has. This follows js/src/parsets/labels.ts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...utilities._lettering import distinctly, text_width, wrapped
from ...utilities._messages import number_text
from ._chart import Chart
from ._frame import BADGE, BAR, NAME_LINES, Frame
from ._geometry import Geometry

NOTE_GAP = 5
#: A ribbon goes without its figure if it is thinner than this share of an axis.
_WIDE_RIBBON = 0.1


class Line(NamedTuple):
    text: str
    note: str = ""


@dataclass(frozen=True)
class Label:
    """A box of text, placed in the picture."""

    lines: list[Line]
    x: float
    y: float
    width: float
    height: float
    align: str


def inset_of(frame: Frame) -> float:
    return 1.5 if frame.font_size < 12 else 3


def _figures_of(frame: Frame, size: float, total: float) -> list[str]:
    """The figures that stand for some rows, the one to keep longest first."""
    share = f"{(rounded := int(100 * size / total + 0.5))}%"
    if rounded == 0 and size > 0:
        share = "<1%"
    elif rounded == 100 and size < total * (1 - 1e-12):
        share = ">99%"
    count = number_text(size)
    return {"count": [count], "percent": [share], "both": [count, f"({share})"]}[frame.room.numbers]


def category_labels(chart: Chart, geometry: Geometry, index: int) -> list[Label]:
    """The labels of an axis, by code."""
    frame, bars, is_cluster = geometry.frame, geometry.bars[index], chart.axes[index].is_cluster
    axis, u, size, inset = chart.axes[index].axis, frame.u(index), frame.font_size, inset_of(frame)
    if frame.vertical:
        rooms = bars.reaches - 2 * inset
        most = np.full(axis.size, (u - frame.top - BADGE) // frame.line if is_cluster else 2, dtype=int)
    else:
        after = frame.width - u if index == len(chart.axes) - 1 else frame.step
        rooms = np.full(axis.size, (u - BADGE - 6 if is_cluster else after - BAR - 4) - 2 * inset)
        most = (bars.reaches // frame.line).clip(1, NAME_LINES + 1).astype(int)

    def width_of(line: Line) -> float:
        return text_width(line.text, size) + text_width(line.note, size - 1) + NOTE_GAP * all(line)

    def label(code: int, texts: list[str]) -> Label:
        ways = _with_figures(texts, _figures_of(frame, axis.counts[code], chart.total))
        fitting = (
            lines
            for lines in ways
            if len(lines) <= most[code] + (frame.vertical and not is_cluster)
            and all(not line.note or width_of(line) <= rooms[code] for line in lines)
        )
        lines = [] if is_cluster and frame.names_in_legend else next(fitting, ways[-1])
        width, height = max(map(width_of, lines), default=0) + 2 * inset, len(lines) * frame.line
        middle = bars.v[code] + bars.lengths[code] / 2
        if frame.vertical:
            y = u - height - BADGE - 2 if is_cluster else u + BAR + 2
            return Label(lines, middle - width / 2, y, width, height, "middle")
        x, align = (u - width - BADGE - 4, "end") if is_cluster else (u + BAR + 2, "start")
        return Label(lines, x, middle - height / 2, width, height, align)

    fitted = distinctly(axis.labels, lambda text, code: wrapped(text, rooms[code], most[code], size))
    return [label(code, texts) for code, texts in enumerate(fitted)]


def _with_figures(texts: list[str], figures: list[str]) -> list[list[Line]]:
    """The ways to set figures after some lines of text, from the best to none at all."""
    lines, under = list(map(Line, texts)), [Line("", figure) for figure in figures]

    def beside(note: str) -> list[Line]:
        # Beside a label that ends in a digit, a bare figure would read as part of it.
        return [*lines[:-1], Line(texts[-1], f"· {note}" if texts[-1][-1:].isdigit() else note)]

    both, first = " ".join(figures), figures[0]
    return [
        *([*lines, Line("", both)], beside(both), lines + under, beside(first) + under[1:]),
        *(lines + under[:1], beside(first), lines),
    ]


def title_labels(chart: Chart, frame: Frame) -> Iterator[Label]:
    """The titles of all the axes. One that runs from high to low says so."""
    inset = inset_of(frame)

    def fit(text: str, index: int) -> list[str]:
        beside = frame.width - frame.u(index) if index == len(chart.axes) - 1 else frame.step * 0.93
        most = 4 if frame.vertical else int((frame.start - frame.top - 6) // frame.line)
        room = (frame.start - 8 if frame.vertical else beside) - 2 * inset
        # Bold letters are about as wide as plain ones of the next size.
        return wrapped(text, room, most - chart.axes[index].is_reversed, frame.font_size + 1)

    for index, texts in enumerate(distinctly([one.heading for one in chart.axes], fit)):
        lines, u = list(map(Line, texts)), frame.u(index)
        if chart.axes[index].is_reversed:
            lines.append(Line("", f"{'←' if frame.vertical else '↑'} reversed"))
        height = len(lines) * frame.line
        if frame.vertical:
            yield Label(lines, 0, u + (BAR - height) / 2, frame.start - 6, height, "end")
        elif chart.axes[index].is_cluster:
            yield Label(lines, 0, frame.start - height - 6, u + BAR + inset, height, "end")
        else:
            yield Label(lines, u - inset, frame.start - height - 6, frame.step, height, "start")


def ribbon_figures(
    chart: Chart, geometry: Geometry, pair: int, labels: list[Label]
) -> Iterator[tuple[str, float, float]]:
    """The text, x and y of each wide ribbon's figure, unless a bar gives it or one of `labels` hides it."""
    frame, ribbons = geometry.frame, geometry.ribbons[pair]
    # Between crowded axes, figures that nobody asked for would only add to the crowd.
    if frame.font_size < 12 and frame.room.numbers == "count":
        return
    left, right = geometry.bars[pair].lengths[ribbons.left], geometry.bars[pair + 1].lengths[ribbons.right]
    is_part = np.minimum(left, right) - ribbons.thickness > 1e-6
    for ribbon in np.flatnonzero(is_part & (ribbons.thickness >= _WIDE_RIBBON * (frame.end - frame.start))):
        thickness, text = (
            ribbons.thickness[ribbon],
            _figures_of(frame, ribbons.counts[ribbon], chart.total)[0],
        )
        width, height = text_width(text, frame.font_size - 1), frame.font_size
        along, across = (height, width) if frame.vertical else (width, height)
        # How far the ribbon has bent away from its end where the figure starts.
        t = min((along + 4) / (frame.step - BAR) / 1.2, 1)
        bend = (ribbons.v0[ribbon] - ribbons.v1[ribbon]) * t * t * (3 - 2 * t)
        u, v = frame.u(pair + 1) - 4 - along / 2, ribbons.v1[ribbon] + thickness / 2 + bend / 2
        x, y = (v, u) if frame.vertical else (u, v)
        is_hidden = any(
            abs(one.x + one.width / 2 - x) < (one.width + width) / 2 + 14
            and abs(one.y + one.height / 2 - y) < (one.height + height) / 2 + 3
            for one in labels
        )
        if abs(bend) + across + 2 <= thickness and not is_hidden:
            yield text, x, y
