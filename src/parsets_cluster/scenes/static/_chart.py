"""The axes with what their titles need: the openings that they share, and their direction."""

from dataclasses import dataclass

from ...explore._axis import Axis
from ...explore._picture import Picture

_MARKERS = "*†‡§¶"


@dataclass(frozen=True, eq=False)
class ChartAxis:
    axis: Axis
    is_cluster: bool
    #: The title as it is drawn, after the sign that ties it to an opening.
    heading: str
    #: Whether it is ordered, and runs from high to low.
    is_reversed: bool


@dataclass(frozen=True, eq=False)
class Chart:
    axes: list[ChartAxis]
    #: The wordings that titles share and leave out, as they are stated over the picture.
    openings: list[str]
    total: float


def chart_of(picture: Picture) -> Chart:
    shown = {axis.title.opening for axis in picture.columns}
    markers = {
        text: "" if len(shown) == 1 else _MARKERS[index % len(_MARKERS)] * (1 + index // len(_MARKERS))
        for index, text in enumerate(sorted(shown - {""}))
    }

    def chart_axis(axis: Axis) -> ChartAxis:
        if axis is picture.cluster:
            return ChartAxis(axis, True, "Cluster", False)
        free = axis.size - axis.tail
        head = [code for code in picture.orders[axis.key] if code < free]
        heading = f"{markers.get(axis.title.opening, '')} {axis.title.short}".lstrip()
        return ChartAxis(axis, False, heading, axis.ordered and free > 1 and head == [*range(free)][::-1])

    openings = [f"{marker} {text}{' …' * text[-1].isalnum()}".strip() for text, marker in markers.items()]
    return Chart(list(map(chart_axis, picture.route)), openings, picture.dataset.total)
