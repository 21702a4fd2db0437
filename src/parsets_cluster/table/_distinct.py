"""Finding the distinct rows of coded columns, in an order that depends on content alone."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..utilities._arrays import Ints

#: Up to this many combinations, counting is quicker than sorting.
_COUNTABLE = 1 << 20
#: Rows at a time. Scratch arrays as long as a large table cost more to allocate than to fill.
_BLOCK = 1 << 16


@dataclass(frozen=True, eq=False)
class Distinct:
    #: One row of the input for each distinct row, in lexicographic order of the codes.
    examples: Ints
    #: The distinct row that each input row is.
    inverse: Ints


def distinct_rows(columns: Iterable[tuple[Ints, int]], n_rows: int) -> Distinct:
    """`columns` gives each column's codes with a bound that all of them are below."""
    row_bits = max(n_rows - 1, 1).bit_length()
    keys = np.zeros(n_rows, dtype=np.uint32)
    span = 1
    for codes, size in columns:
        if span * size >= 1 << (63 - row_bits):
            found = _group(keys, span, row_bits)
            if len(found.examples) == n_rows:
                return found
            keys, span = found.inverse.astype(np.uint32), len(found.examples)
        span *= size
        if span >= 1 << 32 and keys.itemsize < 8:
            keys = keys.astype(np.uint64)
        keys *= size
        np.add(keys, codes, out=keys, casting="unsafe", dtype=keys.dtype)
    return _group(keys, span, row_bits)


def _group(keys: Ints, span: int, row_bits: int) -> Distinct:
    """The keys may be overwritten."""
    blocks = [slice(start, min(start + _BLOCK, len(keys))) for start in range(0, len(keys), _BLOCK)]
    inverse = np.empty(len(keys), dtype=np.int32)
    if span <= min(_COUNTABLE, 16 * len(keys)):
        example = np.full(span, -1, dtype=np.int64)
        for block in blocks:
            example[keys[block]] = np.arange(block.start, block.stop)
        seen = example >= 0
        numbers = np.cumsum(seen, dtype=np.int32) - 1
        for block in blocks:
            inverse[block] = numbers.take(keys[block])
        return Distinct(example[seen], inverse)
    examples, count, last = [np.empty(0, dtype=np.int64)], 0, None
    for rising, rows in _sorted_blocks(keys, span, row_bits, blocks):
        starts = np.append(rising[0] != last, rising[1:] != rising[:-1])
        inverse[rows] = np.cumsum(starts, dtype=np.int32) + (count - 1)
        examples.append(rows[starts])
        count, last = count + len(examples[-1]), rising[-1]
    return Distinct(np.concatenate(examples), inverse)


def _sorted_blocks(keys: Ints, span: int, row_bits: int, blocks: list[slice]) -> Iterator[tuple[Ints, Ints]]:
    """The keys in rising order, and the row that each came from."""
    if span >= 1 << (64 - row_bits):
        order = np.argsort(keys)
        yield from ((keys[order[block]], order[block]) for block in blocks)
        return
    # Sorting the keys with the row numbers in their low bits is several times quicker than argsort.
    packed, bits = keys.astype(np.uint64, copy=False), np.uint64(row_bits)
    for block in blocks:
        packed[block] = packed[block] << bits | np.arange(block.start, block.stop, dtype=np.uint64)
    packed.sort()
    for block in blocks:
        yield packed[block] >> bits, (packed[block] & np.uint64((1 << row_bits) - 1)).view(np.int64)
