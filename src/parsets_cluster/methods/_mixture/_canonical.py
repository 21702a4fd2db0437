"""An order of the columns, categories and patterns that depends only on the table's content.

A search that starts from it ends the same way however the columns were arranged or typed.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...table._table import Table
from ...utilities._arrays import Floats, Ints

#: At most about this many patterns are kept, which is enough to hold a cluster of a few rows in a thousand.
MOST_PATTERNS = 20_000


@dataclass(frozen=True, eq=False)
class Canonical:
    #: The table's patterns, or a sample whose counts are the times that each was drawn, in hash order.
    table: Table
    #: By position, in order and without the constant columns: the rank of each category, commonest first.
    ranks: dict[int, Ints]

    @classmethod
    def of(cls, table: Table) -> Self:
        frequencies = [
            found[0].round(6) for found in table.all_frequencies_by(np.zeros(len(table), np.int8), 1)
        ]
        varied = [
            p for p, found in enumerate(frequencies) if np.count_nonzero(found) > 1 or _varies(table, p)
        ]
        varied.sort(key=lambda position: _column_key(table, position, frequencies[position]))
        ranks: dict[int, Ints] = {
            p: np.lexsort((np.array(table.columns[p].labels), -frequencies[p])).argsort() for p in varied
        }
        hashes = _hashes(table, ranks)
        if len(table) > MOST_PATTERNS:
            draws = np.floor(table.counts * (MOST_PATTERNS / table.total) + (hashes >> np.uint64(32)) / 2**32)
            drawn = np.flatnonzero(draws)
            table, hashes = replace(table.take(drawn), counts=draws[drawn]), hashes[drawn]
        # The high bits chose the sample, so the low bits order it.
        return cls(table.take(np.argsort(hashes << np.uint64(32) | hashes >> np.uint64(32))), ranks)


def _varies(table: Table, position: int) -> bool:
    """Whether a column's exact numbers differ, as they may within one bin."""
    numbers = table.exact.get(position)
    return numbers is not None and bool(np.fmin.reduce(numbers) < np.fmax.reduce(numbers))


def _column_key(table: Table, position: int, frequencies: Floats) -> tuple[list[float], list[str], str]:
    """The name settles only what the content leaves tied."""
    column, seen = table.columns[position], np.flatnonzero(frequencies)
    return sorted(frequencies[seen].tolist()), sorted(column.labels[code] for code in seen), str(column.name)


def _hashes(table: Table, ranks: dict[int, Ints]) -> Ints:
    hashes = np.zeros(len(table), dtype=np.uint64)
    for place, (position, by_code) in enumerate(ranks.items()):
        keys = np.random.PCG64(place).random_raw(len(by_code))
        if position in table.exact:
            # Adding zero makes -0.0 and 0.0 one number, and every NaN becomes the same infinity.
            bits = np.fmin(table.exact[position] + 0.0, np.inf).view(np.uint64)
            hashes += (bits ^ bits >> np.uint64(32)) * (keys[0] | np.uint64(1))
        else:
            hashes += keys[by_code].take(table.codes[position])
    # The last step of SplitMix64 spreads every bit over the word.
    hashes ^= hashes >> np.uint64(31)
    hashes *= np.uint64(0x94D049BB133111EB)
    return np.asarray(hashes ^ hashes >> np.uint64(29))
