"""The parallel sets as an SVG file, made without a browser."""

from collections.abc import Iterator

import numpy as np

from ..explore._axis import Axis
from ..explore._exploration import Exploration
from ..utilities._arrays import Floats
from ..utilities._lettering import SVG_STYLE, as_xml, distinctly, text_width, wrapped
from ..utilities._messages import counted, number_text
from ._parsets import cluster_numbers
from .static._chart import Chart, chart_of
from .static._frame import BADGE, BAR, OPENING, Frame, Room, frame_of
from .static._geometry import Geometry, lay_out
from .static._labels import NOTE_GAP, Label, Line, category_labels, inset_of, ribbon_figures, title_labels

WIDTH = 960
_LEFT, _ROW = 16, 18
_MUTED, _BAR_INK, _PLAIN = "#5c6470", "#454c57", "#7f9cbd"
#: A preview is stored in the notebook, so it keeps only this many of the thickest ribbons.
_MOST_BRIEF_RIBBONS = 1200


def static_svg(state: Exploration, brief: bool = False) -> str:
    """The picture as it stands. A `brief` one leaves out the thinnest ribbons, if there are many."""
    picture, terms, display = state.picture, state.terms, state.display
    chart = chart_of(picture)
    frame = frame_of(chart, Room(WIDTH, display.height, display.orientation == "vertical", display.numbers))
    geometry = lay_out(picture, terms, display.ribbons == "tree" and picture.allows_tree(), frame)
    sizes = np.sort(np.concatenate([[0], *(pair.thickness for pair in geometry.ribbons)]))
    thinnest = sizes[-_MOST_BRIEF_RIBBONS - 1] if brief and len(sizes) > _MOST_BRIEF_RIBBONS else 0
    body = list(_ribbons(geometry, picture.color, False, 0.13 if terms else 0.62, thinnest))
    if terms:
        body += _ribbons(geometry, picture.color, True, 0.85, thinnest)
    selected = picture.selected_counts(terms)
    for index, title in enumerate(title_labels(chart, frame)):
        labels = category_labels(chart, geometry, index)
        body.append(f'<g font-weight="bold">{_label(title, frame)}</g>')
        body += _axis(chart, geometry, index, labels, picture.color, selected[index])
        # The figures are of whole ribbons, so they would mislead over a selection.
        if not terms and index < len(geometry.ribbons):
            body += (_figure(*one, frame) for one in ribbon_figures(chart, geometry, index, labels))
    total = counted(chart.total, "row")
    caption = f"{number_text(selected[0].sum())} of {total}" if terms else total
    if display.numbers != "count":
        caption += f"; percentages are of all {number_text(chart.total)}"
    if thinnest:
        caption += "; the thinnest ribbons are left out of this preview"
    legend, height = _legend(chart, frame, caption, picture.color)
    size = f'width="{frame.width:.0f}" height="{height:.0f}" viewBox="0 0 {frame.width:.0f} {height:.0f}"'
    return "\n".join(
        [
            f"<svg {SVG_STYLE} {size}>",
            f"<title>Parallel sets of {total}</title>",
            '<rect width="100%" height="100%" fill="#fff"/>',
            *_openings(chart, frame),
            f'<g font-size="{frame.font_size}">',
            *body,
            "</g>",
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
    chart: Chart, geometry: Geometry, index: int, labels: list[Label], color: Axis | None, selected: Floats
) -> Iterator[str]:
    frame, bars, axis = geometry.frame, geometry.bars[index], chart.axes[index].axis
    u = frame.u(index)
    for code, (label, number) in enumerate(zip(labels, cluster_numbers(axis), strict=True)):
        length, middle = bars.lengths[code], bars.v[code] + bars.lengths[code] / 2
        ink, top = axis.colors[code] if axis is color else _BAR_INK, middle - max(length, 1) / 2
        yield f"<g><title>{as_xml(axis.labels[code])}</title>"
        for kind, size, opacity in (("bar", length, 0.25), ("highlight", selected[code] * geometry.scale, 1)):
            if size:
                box: tuple[float, float, float, float] = (
                    (top, u, max(size, 1), BAR) if frame.vertical else (u, top, BAR, max(size, 1))
                )
                yield _rect(*box, f'class="{kind}" fill="{ink}" fill-opacity="{opacity}"')
        if number is not None:
            x, y = (middle, u - BADGE / 2) if frame.vertical else (u - BADGE / 2 - 2, middle)
            yield _rect(x - 9, y - 7, 18, 14, f'rx="7" fill="#fff" stroke="{_MUTED}" stroke-width="0.75"')
            yield _text(Line(str(number)), x, y + 3.5, 'text-anchor="middle" font-size="10"')
        yield _rect(label.x, label.y, label.width, label.height, 'rx="3" fill="#fff" fill-opacity="0.8"')
        yield _label(label, frame, "" if length else ' text-decoration="line-through"') + "</g>"


def _label(label: Label, frame: Frame, style: str = "") -> str:
    inset, size = inset_of(frame), frame.font_size
    x = label.x + {"start": inset, "middle": label.width / 2, "end": label.width - inset}[label.align]
    return "".join(
        _text(line, x, label.y + row * frame.line + size - 1, f'text-anchor="{label.align}"{style}', size - 1)
        for row, line in enumerate(label.lines)
    )


def _figure(text: str, x: float, y: float, frame: Frame) -> str:
    size = frame.font_size - 1
    halo = (
        'stroke="#fff" stroke-width="2.5" stroke-opacity="0.55" stroke-linejoin="round" paint-order="stroke"'
    )
    return _text(
        Line(text), x, y + 0.35 * size, f'class="figure" text-anchor="middle" font-size="{size}" {halo}'
    )


def _text(line: Line, x: float, baseline: float, style: str = "", note_size: int = 11) -> str:
    look = f'dx="{NOTE_GAP * bool(line.text)}" font-size="{note_size}" font-weight="normal" fill="{_MUTED}"'
    note = f"<tspan {look}>{as_xml(line.note)}</tspan>" if line.note else ""
    return f'<text x="{x:.1f}" y="{baseline:.1f}" {style}>{as_xml(line.text)}{note}</text>'


def _rect(x: float, y: float, width: float, height: float, style: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" {style}/>'


def _fitted(texts: list[str], room: float) -> list[str]:
    return [lines[0] for lines in distinctly(texts, lambda text, _: wrapped(text, room))]


def _openings(chart: Chart, frame: Frame) -> Iterator[str]:
    for row, text in enumerate(_fitted(chart.openings, frame.width - 2 * _LEFT), 1):
        yield _text(Line(text), _LEFT, row * OPENING, 'font-style="italic"')


def _legend(chart: Chart, frame: Frame, caption: str, color: Axis | None) -> tuple[list[str], float]:
    """The lines under the picture, and the height of the whole."""
    first, parts, y = chart.axes[0], [], frame.height - 3
    lists = [("Clusters", first.axis, frame.width - 3 * _LEFT)] if frame.names_in_legend else []
    if color and not (first.is_cluster and color is first.axis):
        lists.append((wrapped(f"Colour: {color.title.short}", frame.width / 2)[0], color, 240))
    for title, axis, room in lists:
        x, y = _LEFT + text_width(title, 11) + 14, y + _ROW
        parts.append(_text(Line("", title), _LEFT, y))
        numbered = zip(cluster_numbers(axis), axis.labels, strict=True)
        texts = [label if number is None else f"{number}: {label}" for number, label in numbered]
        for text, ink in zip(_fitted(texts, room), axis.colors, strict=True):
            if x + text_width(text) + 28 > frame.width:
                x, y = _LEFT, y + _ROW
            parts += [_rect(x, y - 9, 10, 10, f'rx="2" fill="{ink}"')] if axis is color else []
            parts.append(_text(Line(text), x + 14, y))
            x += text_width(text) + 28
    return [*parts, _text(Line("", caption), _LEFT, y + _ROW)], y + _ROW + 9
