"""Finding the distinct rows of coded columns, in an order that depends on content alone."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .._arrays import Ints

#: Up to this many combinations, counting is quicker than sorting.
_COUNTABLE = 1 << 20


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
    rows = np.arange(len(keys), dtype=np.uint32)
    if span <= min(_COUNTABLE, 16 * len(keys)):
        example = np.full(span, -1, dtype=np.int64)
        example[keys] = rows
        seen = example >= 0
        return Distinct(example[seen], (np.cumsum(seen, dtype=np.int32) - 1).take(keys))
    if span < 1 << (64 - row_bits):
        # Sorting the keys with the row numbers in their low bits is several times quicker than argsort.
        packed = keys.astype(np.uint64)
        packed <<= np.uint64(row_bits)
        packed |= rows
        packed.sort()
        order = (packed & np.uint64((1 << row_bits) - 1)).view(np.int64)
        packed >>= np.uint64(row_bits)
    else:
        order = np.argsort(keys)
        packed = keys[order].astype(np.uint64)
    starts = np.ones(len(keys), dtype=bool)
    np.not_equal(packed[1:], packed[:-1], out=starts[1:])
    inverse = np.empty(len(keys), dtype=np.int32)
    inverse[order] = np.cumsum(starts, dtype=np.int32) - 1
    return Distinct(order[starts], inverse)
