"""What was guessed in reading columns, and one notice for each kind of guess."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Literal

from ..utilities._messages import counted, listing, quoted

Sort = Literal["choices", "tick box", "non-answers", "open ends", "unreadable", "spellings"]

#: For each sort, its notice: what was found, in which columns, and how many rows hold it.
_NOTICES: dict[Sort, str] = {
    "choices": "Split {columns} into a tick box for each option{found}. kinds={{{first}: 'nominal'}} keeps "
    "the cells whole.",
    "tick box": "Read a blank as 'not ticked' in {columns}; the kind 'nominal' makes it missing (kinds=).",
    "non-answers": "Took {found} as no answer in {columns}; na_values= decides that.",
    "open ends": "Kept {found} among the numbers of {columns}; kinds= changes that.",
    "unreadable": "Read {found} in {columns} as missing ({rows}).",
    "spellings": "Merged spellings in {columns}: {found}. spellings='keep' keeps them apart.",
}


@dataclass(frozen=True)
class Guess:
    sort: Sort
    column: Hashable
    #: The values that it is about, as they are to be shown.
    found: tuple[str, ...] = ()
    rows: float = 0.0


def some_columns(names: Iterable[Hashable], most: int = 3) -> str:
    """A few columns by name, or else their number with as many names as fit a line."""
    texts = [str(name) for name in dict.fromkeys(names)]
    if len(texts) == 1 or (len(texts) <= most + 1 and sum(map(len, texts)) <= 100):
        return listing(texts, most)
    short = [text for text in texts if len(text) <= 30][:most]
    return counted(len(texts), "column") + (f" (such as {listing(short)})" if short else "")


def guess_notices(guesses: Iterable[Guess]) -> list[str]:
    by_sort: dict[Sort, list[Guess]] = {sort: [] for sort in _NOTICES}
    for guess in dict.fromkeys(guesses):
        by_sort[guess.sort].append(guess)
    return [_notice(sort, own) for sort, own in by_sort.items() if own]


def _notice(sort: Sort, guesses: list[Guess]) -> str:
    found = dict.fromkeys(text for guess in guesses for text in guess.found)
    rows = sum(guess.rows for guess in guesses)
    shown = listing(found, {"spellings": 2, "non-answers": 6}.get(sort, 3))
    if sort == "choices":
        shown = f", less {counted(rows, 'rare one')}" if rows else ""
    return _NOTICES[sort].format(
        columns=some_columns(guess.column for guess in guesses),
        first=quoted(guesses[0].column),
        found=shown,
        rows=counted(rows, "row" if len(guesses) == 1 else "cell"),
    )
