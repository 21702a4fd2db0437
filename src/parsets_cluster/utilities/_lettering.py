"""Text for an SVG made without a browser: estimating its width, fitting it, and keeping it text."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import takewhile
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


def _head_of(text: str, room: float, size: float) -> str:
    """The start of a text that fits, with the space after it if there is one."""
    fits = _fitting(text, room, size)
    return text[: fits + (text[fits : fits + 1] == " ")]


def _to_last_seam(text: str) -> int:
    """The length of the text up to its last seam, or 0. A sign such as ≤ stays with its number."""
    return max(
        (seam.end() for seam in _SEAM.finditer(re.sub("(?<=[≤≥<>]) |(?<= [+]) ", "\u00a0", text))), default=0
    )


def _shortened(text: str, room: float, size: float) -> str:
    """As many words as fit before an ellipsis. A word is cut only if little else would stay."""
    head = _head_of(text, room - text_width("…", size), size)
    words = head[: _to_last_seam(head)].rstrip(" ,;:–_/+-")
    cuts_number = re.match(r"[\d.,]", text[len(head) :])
    kept = words if len(words) > 3 or (words and cuts_number) else head.rstrip()
    return f"{kept}…" if kept else ""


def wrapped(text: str, room: float, most: int = 1, size: float = 12) -> list[str]:
    """At most `most` lines, broken between clauses or at spaces and the like. The last may be shortened."""

    def broken(text: str, most: int, stop: str) -> list[str]:
        if _fitting(text, room, size) == len(text):
            return [text]
        head = _head_of(text, room, size)
        cut = (head.rfind(stop) + 1 if stop else 0) or _to_last_seam(head)
        if most > 1 and cut > 1:
            rest = text[cut:].lstrip()
            after = broken(rest, most - 1, stop)
            # Once a whole word is shown, a later one is left out rather than cut.
            cuts_word = most == 2 and after != [rest] and rest[max(len(after[0]) - 2, 0) :][:2].isalnum()
            return [text[:cut].rstrip(), *(["…"] if cuts_word else after)]
        # A word that is longer than a line is better broken than lost. A number is not.
        start = head[: max(min(len(head) - 1, len(re.split(r"[\W\d_]", text, maxsplit=1)[0]) - 4), 0)]
        if most > 1 and len(start) > 2:
            return [f"{start}-", *broken(text[len(start) :], most - 1, stop)]
        return [_shortened(text, room, size)]

    # Brackets are the first thing to give way.
    if re.fullmatch(r"\([^()]+\)", text) and text_width(text[1:-1], size) <= room < text_width(text, size):
        return [text[1:-1]]
    lines = broken(text, most, "; " if "; " in text else ", ")
    return broken(text, most, "") if lines[-1].endswith("…") else lines


def _shared_start(texts: Sequence[str]) -> str:
    columns = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in columns)


def distinctly(texts: Sequence[str], fit: Callable[[str, int], list[str]]) -> list[list[str]]:
    """The lines of each text, where `fit` takes a text and its place. No two different texts read the same.

    Those that would, lose the start that they share; and if even that is not enough, they are numbered.
    """
    fitted = [fit(text, index) for index, text in enumerate(texts)]

    def clashes() -> list[list[int]]:
        readings = defaultdict(list)
        for index, lines in enumerate(fitted):
            readings[" ".join(lines)].append(index)
        return [alike for alike in readings.values() if len({texts[index] for index in alike}) > 1]

    for by_words in (True, True, False, False):
        for alike in clashes():
            shared = _shared_start([texts[index] for index in alike])
            start = _to_last_seam(shared) if by_words else len(shared)
            for index in alike:
                if start and texts[index][start:]:
                    fitted[index] = fit(f"…{texts[index][start:]}", index)
    for index in (index for alike in clashes() for index in alike):
        lines = fit(f"{index + 1}: {texts[index]}", index)
        fitted[index] = lines if lines[0].startswith(f"{index + 1}:") else [f"#{index + 1}"]
    return fitted
