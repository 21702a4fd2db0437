"""Building markup. A plain string is always escaped, so the user's text stays text."""

import re
from collections.abc import Iterable, Sequence
from html import escape

from ....explore._display import DISPLAY_NAMES
from ....fitting._parameters import PARAMETER_NAMES

_SETTINGS = "|".join((*PARAMETER_NAMES, *DISPLAY_NAMES))
#: A later clause or sentence of a notice that tells a programmer what to pass or to click.
_ADVICE = re.compile(
    r"(?:;|(?<=\.)) (?:(?!; |\. ).)*?"
    rf"(?:\b(?:{_SETTINGS})=|\b[a-z_]+\([a-z_]*(?:\)|, [a-z_]+=)|\b[Cc]lick\b|\bSettings\b).*"
)


class Html(str):
    """Text that is markup already."""


Child = str | None | Iterable[str | None]


def tag(name: str, *children: Child, **attributes: object) -> Html:
    """An element. Underscores in an attribute's name are hyphens, and one at its end is dropped."""
    named = ((key.rstrip("_").replace("_", "-"), one) for key, one in attributes.items() if one is not None)
    opening = "".join(f' {key}="{escape(str(value))}"' for key, value in named)
    return Html(f"<{name}{opening}>{joined(*children)}</{name}>")


def joined(*children: Child) -> Html:
    parts = (one for child in children for one in ([child] if isinstance(child, str | None) else child))
    return Html("".join(one if isinstance(one, Html) else escape(one, quote=False) for one in parts if one))


def table(header: Sequence[str], rows: Iterable[str], figures: int, kind: str | None = None) -> Html:
    """A table whose columns from the `figures`-th on are set to the right."""
    cells = (
        tag("th", one, scope="col", class_="figure" if at >= figures else None)
        for at, one in enumerate(header)
    )
    return tag("table", tag("thead", tag("tr", cells)), tag("tbody", rows), class_=kind)


def row(texts: Sequence[str], figures: Sequence[str], kind: str | None = None) -> Html:
    cells = [*(tag("td", one) for one in texts), *(tag("td", one, class_="figure") for one in figures)]
    return tag("tr", cells, class_=kind)


def swatch(color: str) -> Html:
    return tag("span", class_="swatch", style=f"background: {color}")


def for_readers(notice: str) -> str:
    """A notice without its advice on keywords, which the reader of a report cannot follow."""
    text = _ADVICE.sub("", notice)
    return text if text == notice or text.endswith(".") else f"{text}."
