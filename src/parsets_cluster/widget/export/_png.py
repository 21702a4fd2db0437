"""An SVG picture as a PNG, with a warning where no installed font has its letters."""

import warnings
from collections.abc import Callable
from itertools import islice
from unicodedata import category
from xml.etree.ElementTree import fromstring

from ...utilities._lettering import SVG_STYLE, as_xml
from ...utilities._messages import listing, quoted

#: The renderer takes "sans-serif" for one font by name, and draws no text if that one is absent.
_SANS_SERIF = ("Arial", "Noto Sans", "Open Sans", "Roboto", "Ubuntu", "Cantarell", "FreeSans", "Segoe UI")
#: No font has a glyph for a code point that Unicode reserves as no character.
_NO_CHARACTER = "\ufdd0"
_MOST_EXAMPLES = 3


def png_bytes(svg: str) -> bytes:
    """Render the picture at twice its size."""
    try:
        import resvg_py
    except ImportError as error:
        raise ImportError(
            "Saving a PNG needs resvg-py: pip install resvg-py. Or save an .svg, which needs nothing."
        ) from error

    def render(source: str, font: str, zoom: int = 1) -> bytes:
        return bytes(resvg_py.svg_to_bytes(svg_string=source, zoom=zoom, sans_serif_family=font))

    fonts = (font for font in _SANS_SERIF if render(_sample("A"), font) != render(_sample(""), font))
    font = next(fonts, _SANS_SERIF[0])
    if lost := _letters_without_a_font(svg, lambda letter: render(_sample(letter), font)):
        warnings.warn(
            f"The PNG lacks text: no installed font has letters such as {listing(map(quoted, lost))}. "
            "Install one that does (DejaVu Sans or Noto Sans), or save an .svg, which keeps its text.",
            stacklevel=5,
        )
    return render(svg, font, zoom=2)


def _letters_without_a_font(svg: str, draw: Callable[[str], bytes]) -> list[str]:
    """The first few letters that come out as nothing, or as the box that stands for an unknown one."""
    texts = fromstring(svg).iterfind(".//{*}text")
    letters = dict.fromkeys(letter for text in texts for letter in "".join(text.itertext()))
    visible = [letter for letter in letters if category(letter)[0] in "LNPS"]
    # A font that has one ASCII letter has them all, and each trial loads the fonts again.
    trials = [*islice(filter(str.isascii, visible), 1), *(one for one in visible if not one.isascii())]
    blanks = {draw(""), draw(_NO_CHARACTER)}
    return list(islice((letter for letter in trials if draw(letter) in blanks), _MOST_EXAMPLES))


def _sample(letter: str) -> str:
    return f'<svg {SVG_STYLE} width="24" height="24"><text x="4" y="16">{as_xml(letter)}</text></svg>'
