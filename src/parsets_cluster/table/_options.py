"""Several choices in one cell, such as "tea;coffee", as one tick box for each option."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ..utilities._arrays import Bools, Floats
from ._order import natural_order
from .scales import is_refusal

SEPARATORS = (";", "|", ",")
MOST_OPTIONS = 100
#: Options are looked for in at most this many of a column's different cells.
_MOST_CELLS = 3000
_LONGEST_OPTION = 200
#: An option that a smaller share of the rows chose is taken as someone's own words.
_RAREST = 0.002
#: The recurring options make up at least this share of all the choices.
_COVERED = 0.85
#: In fewer different cells than this, one option may follow another by chance.
_FEWEST_CELLS = 4

Cells = Mapping[tuple[str, ...], float]


@dataclass(frozen=True)
class Option:
    """One of the choices that the cells of a column may list."""

    #: The name of the tick box, and of the column that it is read from.
    name: str
    question: Hashable
    text: str
    separator: str
    n_options: int
    #: Longer options that hold this one's text, as "Yes, at home" holds "Yes".
    within: tuple[str, ...] = ()

    def is_in(self, cells: "SplitCells") -> Bools:
        """Whether each cell lists this option: whether its `padded` text holds the option's."""
        found = np.zeros(len(cells.texts), dtype=bool)
        places = cells.places.get(self.text.split(self.separator)[0].strip(), [])
        if self.within or self.separator in self.text:
            texts = [padded(cells.texts[place], self.separator) for place in places]
            for longer in (padded(text, self.separator) for text in self.within):
                texts = [text.replace(longer, self.separator) for text in texts]
            own = padded(self.text, self.separator)
            places = [place for place, text in zip(places, texts, strict=True) if own in text]
        found[places] = True
        return found


@dataclass(frozen=True, eq=False)
class SplitCells:
    texts: tuple[str, ...]
    #: For each part between separators, the cells that have it.
    places: Mapping[str, list[int]]
    #: The cells that have no separator, by their text.
    singles: Mapping[str, list[int]]


@lru_cache(maxsize=1)
def split_cells(texts: tuple[str, ...], separator: str) -> SplitCells:
    """The result is kept, since each option of a question asks for the same cells in turn."""
    places, singles = defaultdict(list), defaultdict(list)
    for place, text in enumerate(texts):
        for part in (parts := text.split(separator)):
            places[part.strip()].append(place)
        if len(parts) == 1:
            singles[text].append(place)
    return SplitCells(texts, dict(places), dict(singles))


def padded(text: str, separator: str) -> str:
    """The text with a separator at each end, and no spaces around any."""
    return separator.join(["", *(part.strip() for part in text.split(separator)), ""])


@dataclass(frozen=True)
class Choices:
    separator: str
    #: The options that become tick boxes, in natural order.
    texts: tuple[str, ...]
    #: How many others were too rare to.
    n_rare: int

    def options(self, question: Hashable, taken: Collection[Hashable]) -> list[Option]:
        """The tick boxes, under names that are not taken."""
        found = []
        for text in self.texts:
            name = f"{question}: {text}"
            while name in taken:
                name += " (option)"
            own = padded(text, self.separator)
            within = (one for one in self.texts if one != text and own in padded(one, self.separator))
            longest_first = tuple(sorted(within, key=len, reverse=True))
            found.append(Option(name, question, text, self.separator, len(self.texts), longest_first))
        return found


def may_list_choices(values: "pd.Series[Any] | pd.Index[Any]") -> bool:
    """A quick look at a few hundred evenly spaced values, which spares most columns a closer one."""
    if values.dtype.kind not in "OUST":
        return False
    some = values.take(np.arange(0, len(values), len(values) // 1000 + 1)).tolist()
    text = "".join(value for value in some if isinstance(value, str))
    return any(separator in text for separator in SEPARATORS)


def find_choices(values: "pd.Index[Any]", weights: Floats, insist: bool = False) -> Choices | None:
    """The options of a column with these distinct values. With `insist`, it is known to list choices."""
    if not insist and (len(values) < 5 or not may_list_choices(values)):
        return None
    texts = _commonest(values, weights)
    held = {mark: sum(rows for text, rows in texts.items() if mark in text) for mark in SEPARATORS}
    marks = [mark for mark in SEPARATORS if held[mark] > 0.02 * sum(texts.values())]
    for mark in marks:
        cells = _split(texts, mark)
        if _lists_choices(cells):
            return _choices(cells, mark, fewest=max(2, _RAREST * sum(cells.values())))
    if not insist:
        return None
    mark = next((one for one in (*marks, *SEPARATORS) if held[one]), SEPARATORS[0])
    return _choices(_split(texts, mark), mark, fewest=0)


def _commonest(values: "pd.Index[Any]", weights: Floats) -> dict[str, float]:
    """The rows of each text. Ties go by a hash, so that the order of the rows makes no difference."""
    kept = np.flatnonzero(weights > 0)
    if len(kept) > _MOST_CELLS:
        hashes = pd.util.hash_array(values.take(kept).astype(str).to_numpy(dtype=object), categorize=False)
        # Each text's chance is in proportion to its rows.
        kept = kept[np.argpartition(hashes / weights[kept], _MOST_CELLS)[:_MOST_CELLS]]
    return dict(sorted(zip(map(str, values.take(kept).tolist()), weights[kept].tolist(), strict=True)))


def _split(texts: Mapping[str, float], mark: str) -> Cells:
    # A separator within brackets belongs to its option, as does the comma of "$1,000".
    is_spaced = mark == "," and any(", " in text for text in texts)
    thousands = r"(?<=\d),\d{3}(?!\d)|" if is_spaced else ""
    piece = re.compile(rf"(?:[^{mark}(]+|\([^()]*\)|{thousands}\()+")
    cells: dict[tuple[str, ...], float] = defaultdict(float)
    for text, rows in texts.items():
        if parts := tuple(filter(None, map(str.strip, piece.findall(text)))):
            cells[parts] += rows
    return _rejoined(cells, ", " if is_spaced else ",") if mark == "," else cells


def _rejoined(cells: Cells, comma: str) -> Cells:
    """With the pieces of each option that holds a comma put together again."""
    before, after = defaultdict(set), defaultdict(set)
    for parts in cells:
        for one, other in pairwise(("", *parts, "")):
            after[one].add(other)
            before[other].add(one)
    starts, uses = after[""], Counter(part for parts in cells for part in parts)
    are_capitalised = sum(start[0].isupper() for start in starts) > 0.8 * len(starts)

    @cache
    def continues(one: str, other: str) -> bool:
        if other in starts:
            return False
        if are_capitalised and other.split()[0].islower():
            return True
        # Only "Developer" leads to "QA" and "back-end"; and "Salem" always leads to "OR", as "Portland" does.
        is_opening = all(later and before[later] == {one} for later in after[one])
        return is_opening or (after[one] == {other} and uses[one] >= _FEWEST_CELLS)

    joined: dict[tuple[str, ...], float] = defaultdict(float)
    for parts, rows in cells.items():
        whole = [parts[0]]
        for one, other in pairwise(parts):
            whole += [whole.pop() + comma + other if continues(one, other) else other]
        joined[tuple(whole)] += rows
    return joined


def _mentions(cells: Cells) -> dict[str, float]:
    rows_of: dict[str, float] = defaultdict(float)
    for parts, rows in cells.items():
        for part in dict.fromkeys(parts):
            rows_of[part] += rows
    return rows_of


def _lists_choices(cells: Cells) -> bool:
    """Whether a few options recur and combine freely. In "Portland, OR" each part keeps to its place."""
    cells = {parts: rows for parts, rows in cells.items() if len(parts) > 1 or not is_no_choice(parts[0])}
    several, mentions = [parts for parts in cells if len(parts) > 1], _mentions(cells)
    uses = Counter(part for parts in cells for part in parts)
    ranked = sorted(mentions, key=lambda part: (-mentions[part], part))[: 3 * MOST_OPTIONS]
    common = {part for part in ranked if uses[part] > 1 and len(part) <= _LONGEST_OPTION}
    if len(several) < 3 or len(common) < 3:
        return False
    if sum(mentions[part] for part in common) < _COVERED * sum(mentions.values()):
        return False
    if sum(len(set(parts)) < len(parts) for parts in several) > 0.05 * len(several):
        return False
    if all(part.lstrip("-$").replace(".", "").isdecimal() for part in common):
        # "1,5" and "12,345" are numbers. The codes of options are few, and there are cells with three.
        are_codes = all(part.isdecimal() and len(part) < 3 and str(int(part)) == part for part in common)
        if not are_codes or max(map(len, cells)) < 3:
            return False
    if {len(parts) for parts in cells} == {2} and any(parts[::-1] in cells for parts in cells):
        # Pairs in which order matters, such as routes.
        return False
    places: dict[str, set[int]] = defaultdict(set)
    partners: dict[str, set[str]] = defaultdict(set)
    for parts in cells:
        for place, part in enumerate(parts):
            places[part].add(place)
            partners[part].update(parts)
    free = [part for part in common if len(places[part]) > 1 and len(partners[part]) > 2]
    # The first of the options is always first, so its rows say nothing.
    rest = sum(sorted(mentions[part] for part in common.difference(free))[:-1])
    return len(free) >= 2 and sum(mentions[part] for part in free) > 1.5 * rest


def is_no_choice(text: str) -> bool:
    """Whether a cell that holds only this was left unanswered."""
    return text == "NA" or is_refusal(text)


def _choices(cells: Cells, mark: str, fewest: float) -> Choices:
    mentions = _mentions(cells)
    for text in [text for text in mentions if is_no_choice(text) and mentions[text] == cells.get((text,))]:
        del mentions[text]
    ranked = sorted(mentions, key=lambda part: (-mentions[part], part))
    kept = [part for part in ranked[:MOST_OPTIONS] if mentions[part] >= fewest]
    return Choices(mark, tuple(kept[place] for place in natural_order(kept)), len(ranked) - len(kept))
