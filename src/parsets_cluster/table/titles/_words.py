"""Shortening a text to its most telling words."""

import html
import re
from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
#: Chinese and Japanese are written without spaces, so each of their characters counts as a word.
_WORD = re.compile(f"[{_UNSPACED}]|[^\\s{_UNSPACED}]+")
_MARKUP = re.compile(r"</?(?:br|p|b|i|u|em|strong|span|div|font|a|ul|ol|li|h\d)(?:\s[^<>]*)?/?>", re.I)
_LOOSE_ENDS = " .,:;?!¿¡-–—/\uff1f\uff1a。\uff0c、…"
_PUNCTUATION = _LOOSE_ENDS + '"“”()[]'
_MOST_WORDS = 60
_NEEDED = 100.0
#: As in "Generally speaking, is it" and "If you had the choice, would you".
_PREAMBLE = re.compile(r".*, (?=(?:is|are|do|does|did|have|has|would|will|should|how|wh\w+) )")
#: Words that carry a question's grammar or its instructions, in English, Spanish, French, German and
#: Portuguese.
_FILLER = """
a about all also am an and any apply are as at be been being below by can consider could describe describes
did do does during each ever extent following for from general generally had has have he her him his how i if
in indicate into is it its me much my of on one or our please select she should so speaking state than that
the their them there these they thinking this those to us was we were what when where whether which while who
will with would you you're your yourself
al cómo con cuál de del el en es favor ha la las le lo los para por que qué se siguientes su sus un una usted
y à au aux avez-vous ce dans des du est et êtes-vous les ou par pour quel quelle sur une vos votre vous
auf bitte das dem den der die ein eine einen folgenden für haben ihnen ihr ihre im ist mit oder sie sind und
von welche wie zu
ao com como da dos e em na o os qual seguintes seu sua um uma você
"""
FILLER_WORDS = frozenset(_FILLER.split())
#: Without these a text can say the opposite.
_NEGATION = re.compile(
    r"no|not|never|without|\w+n['’]t|cannot|nunca|sin|pas|jamais|sans|nicht|kein\w*|nie|não"
)


class Word(NamedTuple):
    #: In lower case, without punctuation.
    plain: str
    start: int
    end: int


def plain_text(text: str) -> str:
    """The text on one line, without the markup that survey tools leave in their questions."""
    if _MARKUP.search(text):
        text = html.unescape(_MARKUP.sub(" ", text))
    return " ".join(text.split())


def trimmed(text: str) -> str:
    """The text without the punctuation that a cut leaves at its ends. A sign or a decimal point stays."""
    return re.sub(r"^(?:[\s,:;?!¿¡/\uff1f\uff1a。\uff0c、…]|[-–—.]+(?![\d.]))+", "", text).rstrip(_LOOSE_ENDS)


def words_of(text: str) -> list[Word]:
    return [Word(one[0].strip(_PUNCTUATION).casefold(), *one.span()) for one in _WORD.finditer(text)]


def telling_words(text: str) -> list[Word]:
    return [word for word in words_of(text) if word.plain and word.plain not in FILLER_WORDS]


def word_uses(texts: Iterable[str]) -> Counter[str]:
    """In how many of the texts each word stands."""
    return Counter(plain for text in texts for plain in {word.plain for word in words_of(text)})


def shortened(
    text: str, room: int, uses: Counter[str], needed: Collection[str] = (), from_start: bool = False
) -> str:
    """The one or two runs of whole words that tell most in `room` characters, with "…" for what is cut.

    A word tells more the fewer `uses` it has in other texts. The `needed` words come before all others.
    """
    if len(text) <= room:
        return text
    words = words_of(text)
    if len(words) > _MOST_WORDS:
        wanted = [word for word in words[_MOST_WORDS // 2 : -_MOST_WORDS // 2] if word.plain in needed]
        return shortened(
            " … ".join(
                text[run[0].start : run[-1].end]
                for run in (words[: _MOST_WORDS // 3], wanted[:1], words[-_MOST_WORDS // 3 :])
                if run
            ),
            *(room, uses, needed, from_start),
        )
    repeats = Counter(word.plain for word in words)
    worth = np.array([_worth(word, uses, needed) / repeats[word.plain] for word in words])
    lead = 0 if from_start or not (preamble := _PREAMBLE.match(text)) else len(words_of(preamble[0]))
    worth[:lead] *= np.where(worth[:lead] < _NEEDED, 0.2, 1)
    # A question names its subject early and its point last.
    worth[lead + np.flatnonzero(worth[lead:])[:1]] *= 2.5
    if from_start:
        # An answer says the main thing first.
        worth *= np.where(worth < _NEEDED / 2, 0.85 ** np.arange(len(words)), 1)
        worth[0] += 3 * _NEEDED
    else:
        worth[np.flatnonzero(worth)[-1:]] *= 1.5
    telling = np.flatnonzero(worth) if worth.any() else np.arange(len(words))
    starts, ends = np.array([word[1:] for word in words]).T
    firsts, lasts = (telling[side] for side in np.triu_indices(len(telling)))
    fits = ends[lasts] - starts[firsts] <= room - 1
    if not fits.any():
        return text[: room - 1] + "…"
    firsts, lasts = firsts[fits], lasts[fits]
    running = np.append(0, np.cumsum(worth))
    gains, lengths = running[lasts + 1] - running[firsts], ends[lasts] - starts[firsts]
    # One unbroken run reads better than two, so a second must earn its place.
    pairs = gains[:, None] + gains - 1.0
    pairs[(lasts[:, None] + 1 >= firsts) | (lengths[:, None] + lengths > room - 4)] = -1
    is_pair = pairs.max() > gains.max()
    runs = np.unravel_index(pairs.argmax(), pairs.shape) if is_pair else (gains.argmax(),)
    kept = " … ".join(trimmed(text[starts[firsts[run]] : ends[lasts[run]]]) for run in runs)
    return _closed(kept + "…" * bool(lasts[runs[-1]] < telling[-1]))


def _worth(word: Word, uses: Counter[str], needed: Collection[str]) -> float:
    if word.plain in needed:
        return _NEEDED
    if not word.plain or word.plain in FILLER_WORDS:
        return 0.0
    return 2.0 if _NEGATION.fullmatch(word.plain) else 0.5 + 0.5 / max(uses[word.plain], 1)


def _closed(text: str) -> str:
    """Without a bracket whose partner was cut."""
    for pair in ("()", "[]"):
        if text.count(pair[0]) != text.count(pair[1]):
            text = text.replace(pair[0], "").replace(pair[1], "")
    return text
