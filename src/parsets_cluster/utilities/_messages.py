"""Wording shared by errors and notices."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_VALUE = 60
_LONGEST_ITEM = 100


def quoted(value: object) -> str:
    """A value's repr, cut short enough for one line."""
    text = repr(value)
    return text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 1] + "…"


def abridged(value: object, most: int = 32) -> str:
    """A value's text, with its middle cut out if it is long. Long questions often differ only at one end."""
    text = str(value)
    return text if len(text) <= most else f"{text[: most // 2].rstrip()}…{text[1 - most // 2 :].lstrip()}"


def listing(items: Iterable[object], most: int = 6) -> str:
    """Items as a phrase: "a, b and c", or "a, b and 7 more"."""
    texts = [abridged(item, _LONGEST_ITEM) for item in items]
    if len(texts) > most + 1:
        texts = [*texts[:most], f"{len(texts) - most:,} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def number_text(count: float) -> str:
    return f"{count:,.0f}" if float(count).is_integer() or count >= 1000 else f"{count:,.4g}"


def counted(count: float, noun: str) -> str:
    """A count with its noun: "1 row", "2,201 rows"."""
    return f"{number_text(count)} {noun}{'' if count == 1 else 's'}"


def percent(share: float) -> str:
    """A share as a percentage, which is never 0% for something, nor 100% for less than all."""
    text = f"{share:.0%}"
    return "<1%" if text == "0%" and share > 0 else ">99%" if text == "100%" and share < 1 else text


def not_among(what: str, value: object, valid: Iterable[object]) -> str:
    """The message for a name that is not one of `valid`, with the nearest ones first."""
    choices = list(valid)
    by_text = {str(choice).casefold(): choice for choice in choices[:5000]}
    near = get_close_matches(str(value).casefold()[:200], by_text, n=3, cutoff=0.6)
    hint = f" Did you mean {' or '.join(quoted(by_text[text]) for text in near)}?" if near else ""
    return f"Unknown {what} {quoted(value)}.{hint} Valid: {listing(map(quoted, choices), 30) or 'none'}."
