"""A comparison as an SVG: a strip of rows for each clustering, and under it each cluster's itemset."""

from collections.abc import Sequence

from ..analysis._comparison import MOST_COLORS, SideBySide
from ..utilities._lettering import SVG_STYLE, as_xml, text_width, wrapped
from ..utilities._messages import abridged
from ..utilities._palette import NEUTRAL, distinct_color

#: Notebooks crop an image that is wider than the cell, and a cell may be 700 px.
_WIDTH, _MARGIN, _STRIP, _LINE = 680, 8, 26, 17


def itemset_line(items: Sequence[str]) -> str:
    return ", ".join(abridged(item, 40) for item in items) or "(nothing in common)"


def strips_svg(both: SideBySide, titles: Sequence[str], heading: str) -> str:
    span = _WIDTH - 2 * _MARGIN
    parts, y = [f'<text x="{_MARGIN}" y="16" fill="#5c6470">{as_xml(heading)}</text>'], 22
    for index, (title, partition) in enumerate(zip(titles, both.partitions, strict=True)):
        colors = [distinct_color(group) if group < MOST_COLORS else NEUTRAL for group in both.group_of[index]]
        parts.append(
            f'<text x="{_MARGIN}" y="{y + 18}" font-weight="bold">{as_xml(wrapped(title, span)[0])}</text>'
        )
        y += 24
        parts.append(f'<rect x="{_MARGIN}" y="{y}" width="{span}" height="{_STRIP}" fill="#eceef1"/>')
        for block in both.strip(index):
            height = _STRIP / block.lanes
            parts.append(
                f'<rect x="{_MARGIN + block.start * span:.1f}" y="{y + block.lane * height:.1f}" '
                f'width="{(block.end - block.start) * span:.1f}" height="{height:.1f}" '
                f'fill="{colors[block.cluster]}" shape-rendering="crispEdges"/>'
            )
        x, y = float(_MARGIN), y + _STRIP + _LINE
        for color, items in zip(colors, partition.listed, strict=True):
            whole = ", ".join(items)
            text = wrapped(itemset_line(items), span / 2 - 30)[0]
            if x + text_width(text) + 14 > _WIDTH:
                x, y = _MARGIN, y + _LINE
            parts.append(f'<rect x="{x:.1f}" y="{y - 9}" width="10" height="10" rx="2" fill="{color}"/>')
            parts.append(
                f'<text x="{x + 14:.1f}" y="{y}"><title>{as_xml(whole)}</title>{as_xml(text)}</text>'
            )
            x += text_width(text) + 30
        y += 6
    size = f'width="{_WIDTH}" height="{y + 4}" viewBox="0 0 {_WIDTH} {y + 4}"'
    return f'<svg {SVG_STYLE} {size}><rect width="100%" height="100%" fill="#fff"/>{"".join(parts)}</svg>'
