"""Text for an SVG made without a browser: estimating its width, fitting it, and keeping it text."""

import re
from unicodedata import east_asian_width
from xml.sax.saxutils import escape

#: Widths in ems, rounded up from those of Helvetica.
_WIDTHS = {
    **dict.fromkeys("ijl'|.,:;!ftI /[]", 0.28),
    **dict.fromkeys('r()-"*', 0.35),
    **dict.fromkeys("cksvxyzJ", 0.5),
    **dict.fromkeys("mwMW%@…", 0.92),
}
SVG_STYLE = (
    'xmlns="http://www.w3.org/2000/svg" role="img" font-size="12" fill="#1c2026" '
    'font-family="Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif"'
)
#: Where a line may break. A minus, even an exponent's, is no such place.
_SEAM = re.compile(r"[ –_/]|(?<=[^\W_])(?<!\d[eE])-")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_xml(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", text), {'"': "&quot;"})


def text_width(text: str, size: float = 12) -> float:
    def width(letter: str) -> float:
        if east_asian_width(letter) in "WF":
            return 1.0
        return _WIDTHS.get(letter, 0.73 if letter.isupper() else 0.58)

    return size * sum(map(width, text[:300]))


def _fitting(text: str, room: float, size: float) -> int:
    for count, letter in enumerate(text):
        room -= text_width(letter, size)
        if room < 0:
            return count
    return len(text)


def wrapped(text: str, room: float, most: int = 1, size: float = 12) -> list[str]:
    """At most `most` lines, broken after commas, spaces and the like. The last may be shortened."""
    fits = _fitting(text, room, size)
    if fits == len(text):
        return [text]
    reach = re.sub("(?<=[≤≥<>]) ", "\u00a0", text[: fits + (text[fits] == " ")])
    cut = reach.rfind(", ") + 1 or max((seam.end() for seam in _SEAM.finditer(reach)), default=0)
    if most > 1 and cut > 1:
        return [text[:cut].rstrip(), *wrapped(text[cut:].lstrip(), room, most - 1, size)]
    kept = _fitting(text, room - text_width("…", size), size)
    return [text[:kept].rstrip() + "…" if kept else ""]
