"""Weighted transactions as one bitset an item, laid out so that a support is quick to count."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..utilities._arrays import Bools, Floats, Ints

#: Rows of bits over the patterns, as `np.packbits(holds, axis=-1)` gives them.
Packed = NDArray[np.uint8]
Words = NDArray[np.uint64]

_BLOCK_BITS = 1 << 20


def unpack(words: Words) -> Packed:
    """A byte for each bit, along the last axis."""
    return np.unpackbits(np.ascontiguousarray(words).view(np.uint8), axis=-1)


def _count_bits(words: Words) -> NDArray[Any]:
    """The set bits of each word, by adding neighbouring fields of growing width."""
    one, two, four, top = (np.uint64(shift) for shift in (1, 2, 4, 56))
    pairs = words - ((words >> one) & np.uint64(0x5555555555555555))
    nibbles = (pairs & np.uint64(0x3333333333333333)) + ((pairs >> two) & np.uint64(0x3333333333333333))
    octets = (nibbles + (nibbles >> four)) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return np.asarray((octets * np.uint64(0x0101010101010101)) >> top)


# NumPy has its own from version 2.
count_bits = getattr(np, "bitwise_count", _count_bits)


@dataclass(frozen=True, eq=False)
class Transactions:
    """Weighted patterns as one bitset for each item.

    Patterns of equal weight share words, so a support is the words' bit counts times their weights.
    """

    #: Shape (items, words). Each pattern has one bit, its slot; the slots left over are 0 in every item.
    items: Words
    slot_weights: Floats
    #: The greatest weight in each word.
    word_weights: Floats
    #: Whether each word's patterns weigh the same. Survey weights are too varied for that, and only sorted.
    uniform: bool

    @classmethod
    def of(cls, items: Packed, weights: Floats) -> Self:
        """Lay out the transactions.

        `items` has a packed row for each item, over patterns of positive weight.
        """
        if items.ndim != 2 or items.shape[1] != -(-len(weights) // 8):
            raise ValueError(f"items needs a packed row of {len(weights):,} bits for each item.")
        _, sizes = np.unique(weights, return_counts=True)
        uniform = len(sizes) <= max(len(weights) // 16, 256)
        padding = -sizes % 64 if uniform else np.zeros_like(sizes)
        slots = np.empty(len(weights), dtype=np.intp)
        shifts = (np.cumsum(padding) - padding).repeat(sizes)
        slots[np.argsort(weights, kind="stable")] = np.arange(len(weights)) + shifts
        n_words = -(-(len(weights) + int(padding.sum())) // 64)
        slot_weights = np.zeros(64 * n_words)
        slot_weights[slots] = weights
        words = np.zeros((len(items), n_words), dtype=np.uint64)
        spread = np.zeros(64 * n_words, dtype=np.uint8)
        for row, item in zip(words, items, strict=True):
            spread[slots] = np.unpackbits(item, count=len(weights))
            row[:] = np.packbits(spread).view(np.uint64)
        return cls(words, slot_weights, slot_weights.reshape(-1, 64).max(axis=1), uniform)

    @property
    def total(self) -> float:
        return float(self.slot_weights.sum())

    def cover(self, itemset: Sequence[int] | Ints) -> Words:
        """The patterns that hold every item of a set that is not empty."""
        return np.asarray(np.bitwise_and.reduce(self.items.take(itemset, axis=0), axis=0))

    def supports(self, covers: Words, least: float) -> Floats:
        """The weight of the patterns in each row of `covers`. Below `least` it may be only an upper bound."""
        supports: Floats = count_bits(covers) @ self.word_weights
        if not self.uniform:
            for row in np.flatnonzero(supports >= least):
                supports[row] = np.einsum("i,i", unpack(covers[row]), self.slot_weights)
        return supports

    def holding_all(self, cover: Words, known: Bools) -> Bools:
        """Which items every pattern of a cover holds, given some that are known to."""
        # A few words rule out nearly every item, so that only the rest are read in full.
        live = np.flatnonzero(cover)
        probe = live[:: max(len(live) // 8, 1)]
        holds = np.asarray(~(cover[probe] & ~self.items.take(probe, axis=1)).any(axis=1))
        if len(probe) < len(live) and len(doubtful := np.flatnonzero(holds & ~known)):
            holds[doubtful] = ~(cover & ~self.items[doubtful]).any(axis=1)
        return holds

    @property
    def block_rows(self) -> int:
        """How many covers may be unpacked at once."""
        return max(_BLOCK_BITS // max(len(self.slot_weights), 1), 1)
