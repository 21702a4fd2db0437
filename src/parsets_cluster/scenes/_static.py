"""The parallel sets as an SVG file, made without a browser."""

from collections.abc import Iterator

import numpy as np

from ..explore._axis import Axis
from ..explore._exploration import Exploration
from ..utilities._arrays import Floats
from ..utilities._lettering import SVG_STYLE, as_xml, text_width, wrapped
from ..utilities._messages import counted, number_text
from ._geometry import BAR, Frame, Geometry, lay_out

WIDTH, HEIGHT = 960, 450
_LINE, _INSET = 14, 3
_MUTED, _BAR_INK, _PLAIN = "#5c6470", "#454c57", "#7f9cbd"
#: A preview is stored in the notebook, so it keeps only this many of the thickest ribbons.
_MOST_BRIEF_RIBBONS = 1200


def static_svg(state: Exploration, brief: bool = False) -> str:
    picture, terms, display = state.picture, state.terms, state.display
    tree = display.ribbons == "tree" and picture.allows_tree()
    geometry = lay_out(picture, terms, tree, WIDTH, HEIGHT, display.orientation == "vertical")
    frame, total = geometry.frame, counted(state.dataset.total, "row")
    sizes = np.sort(np.concatenate([[0], *(pair.thickness for pair in geometry.ribbons)]))
    thinnest = sizes[-_MOST_BRIEF_RIBBONS - 1] if brief and len(sizes) > _MOST_BRIEF_RIBBONS else 0
    body = list(_ribbons(geometry, picture.color, False, 0.13 if terms else 0.62, thinnest))
    if terms:
        body += _ribbons(geometry, picture.color, True, 0.85, thinnest)
    caption = total
    for index, (axis, highlight) in enumerate(
        zip(picture.route, picture.selected_counts(terms), strict=True)
    ):
        body += _axis(geometry, index, axis, axis is picture.cluster, axis is picture.color, highlight)
        caption = f"{number_text(highlight.sum())} of {total}" if terms else total
    if thinnest:
        caption += "; the thinnest ribbons are left out of this preview"
    legend, height = _legend(frame, caption, None if picture.color is picture.cluster else picture.color)
    size = f'width="{frame.width:.0f}" height="{height:.0f}" viewBox="0 0 {frame.width:.0f} {height:.0f}"'
    return "\n".join(
        [
            f"<svg {SVG_STYLE} {size}>",
            f"<title>Parallel sets of {total}</title>",
            '<rect width="100%" height="100%" fill="#fff"/>',
            *body,
            *legend,
            "</svg>\n",
        ]
    )


def _ribbons(
    geometry: Geometry, color: Axis | None, highlight: bool, opacity: float, thinnest: float
) -> Iterator[str]:
    frame = geometry.frame
    point = "{1:.1f},{0:.1f}".format if frame.vertical else "{0:.1f},{1:.1f}".format
    first_grey = color.size - color.tail if color else 1
    yield f'<g class="{"highlight" if highlight else "ribbons"}" fill-opacity="{opacity}">'
    for pair, ribbons in enumerate(geometry.ribbons):
        u0, u1 = frame.u(pair) + BAR, frame.u(pair + 1)
        middle, sizes = (u0 + u1) / 2, ribbons.highlight if highlight else ribbons.thickness
        for i in np.lexsort([-ribbons.thickness, ribbons.colors < first_grey]):
            if sizes[i] > thinnest:
                a, b = float(ribbons.v0[i]), float(ribbons.v1[i])
                c, d = b + max(float(sizes[i]), 0.4), a + max(float(sizes[i]), 0.4)
                top = f"M{point(u0, a)}C{point(middle, a)} {point(middle, b)} {point(u1, b)}"
                bottom = f"L{point(u1, c)}C{point(middle, c)} {point(middle, d)} {point(u0, d)}Z"
                ink = color.colors[ribbons.colors[i]] if color else _PLAIN
                yield f'<path fill="{ink}" d="{top}{bottom}"/>'
    yield "</g>"


def _axis(
    geometry: Geometry, index: int, axis: Axis, is_cluster: bool, colored: bool, highlight: Floats
) -> Iterator[str]:
    frame, bars = geometry.frame, geometry.bars[index]
    u = frame.u(index)
    reach = frame.width - u if index == len(geometry.bars) - 1 else frame.step - 2
    title = wrapped(
        "Cluster" if is_cluster else axis.key, (frame.start - 8 if frame.vertical else reach) - 6, 2, 13
    )
    if frame.vertical:
        x, y, align = frame.start - 9, u + (BAR - len(title) * _LINE) / 2, "end"
    else:
        x, y, align = (
            u + BAR * is_cluster,
            frame.start - 7 - len(title) * _LINE,
            "end" if is_cluster else "start",
        )
    yield f'<g font-weight="bold">{_text([(line, "") for line in title], x, y, align)}</g>'
    for code, label in enumerate(axis.labels):
        length, slot, middle = bars.lengths[code], bars.reaches[code], bars.v[code] + bars.lengths[code] / 2
        ink, top = axis.colors[code] if colored else _BAR_INK, middle - max(length, 1) / 2
        yield f"<g><title>{as_xml(label)}</title>"
        for kind, size, opacity in (
            ("bar", length, 0.25),
            ("highlight", highlight[code] * geometry.scale, 1),
        ):
            if size:
                box: tuple[float, float, float, float] = (
                    (top, u, max(size, 1), BAR) if frame.vertical else (u, top, BAR, max(size, 1))
                )
                yield _rect(*box, f'class="{kind}" fill="{ink}" fill-opacity="{opacity}"')
        if frame.vertical:
            room, most = slot, 2 + is_cluster
        else:
            room, most = (
                u - 16 if is_cluster else reach - BAR - 4,
                min(max(int(slot // _LINE), 1), 3 + 2 * is_cluster),
            )
        lines = _label_lines(label, number_text(axis.counts[code]), room - 2 * _INSET, most)
        width, height = max(map(_width, lines)) + 2 * _INSET, len(lines) * _LINE
        if frame.vertical:
            left, y, align = middle - width / 2, u - height - 12 if is_cluster else u + BAR + 2, "middle"
        else:
            left, y, align = (
                u - width - 8 if is_cluster else u + BAR + 2,
                middle - height / 2,
                "end" if is_cluster else "start",
            )
        yield _rect(left, y, width, height, 'rx="3" fill="#fff" fill-opacity="0.8"')
        x = {"start": left + _INSET, "middle": middle, "end": left + width - _INSET}[align]
        yield _text(lines, x, y, align, "" if length else ' text-decoration="line-through"') + "</g>"


def _label_lines(label: str, note: str, room: float, most: int) -> list[tuple[str, str]]:
    lines = [(line, "") for line in wrapped(label, room, most)]
    if len(lines) < most and text_width(note, 11) <= room:
        return [*lines, ("", note)]
    last = lines[-1][0], f"({note})" if lines[-1][0][-1:].isdigit() else note
    return [*lines[:-1], last] if _width(last) <= room else lines


def _width(line: tuple[str, str]) -> float:
    return text_width(line[0]) + text_width(line[1], 11) + 5 * all(line)


def _text(lines: list[tuple[str, str]], x: float, top: float, align: str, style: str = "") -> str:
    def line(number: int, text: str, note: str) -> str:
        aside = (
            f'<tspan dx="{5 * bool(text)}" font-size="11" fill="{_MUTED}">{as_xml(note)}</tspan>'
            if note
            else ""
        )
        place = f'x="{x:.1f}" y="{top + number * _LINE + 11:.1f}" text-anchor="{align}"'
        return f"<text {place}{style}>{as_xml(text)}{aside}</text>"

    return "".join(line(number, *parts) for number, parts in enumerate(lines))


def _rect(x: float, y: float, width: float, height: float, style: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" {style}/>'


def _legend(frame: Frame, caption: str, color: Axis | None) -> tuple[list[str], float]:
    """The line under the picture, and the height of the whole."""
    if color:
        caption += f". Colour: {wrapped(color.key, 200)[0]}"
    x, y = 30 + text_width(caption, 11), frame.height + 4
    parts = [_text([("", caption)], 16, y, "start")]
    for label, ink in zip(color.labels, color.colors, strict=True) if color else ():
        text = wrapped(label, 200)[0]
        if x + text_width(text) + 28 > frame.width:
            x, y = 16, y + 18
        parts += [_rect(x, y + 2, 10, 10, f'rx="2" fill="{ink}"'), _text([(text, "")], x + 14, y, "start")]
        x += text_width(text) + 28
    return parts, y + 20
