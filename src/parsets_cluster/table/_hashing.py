"""Numbering a column's distinct values, with no more memory than the numbers need."""

from typing import Any

import numpy as np
import pandas as pd

from ..utilities._arrays import Floats, Ints, code_type, tally
from ._column import factorize

#: Rows at a time, where numpy would otherwise widen a whole column to eight bytes a row.
_BLOCK = 1 << 16


def narrow_codes(series: "pd.Series[Any]") -> "tuple[Ints, pd.Index[Any]]":
    """Each row's position among the distinct values, which come second.

    A missing value is one past the last.
    """
    if series.dtype.kind in "OU" and getattr(series.dtype, "storage", "").startswith("pyarrow"):
        column = series.array.__arrow_array__()
        if str(column.type) in ("string", "large_string"):
            return _of_arrow_text(column, series.dtype)
    found, values = factorize(series)
    codes = found.astype(code_type(len(values)))
    # The -1 of a missing value has wrapped round to the greatest code.
    return np.minimum(codes, codes.dtype.type(len(values)), out=codes), values


def _of_arrow_text(column: Any, dtype: Any) -> "tuple[Ints, pd.Index[Any]]":
    """What `pandas.factorize` does, less its copies of the codes."""
    chunks = column.dictionary_encode().chunks
    values = pd.Index(pd.array(chunks[-1].dictionary, dtype=dtype))
    codes = np.empty(len(column), dtype=code_type(len(values)))
    start = 0
    for chunk in chunks:
        indices = chunk.indices.fill_null(len(values)) if chunk.null_count else chunk.indices
        codes[start : start + len(chunk)] = indices.to_numpy()
        start += len(chunk)
    return codes, values


def code_totals(codes: Ints, size: int, weights: Floats | None) -> Floats:
    """The weight of each code up to and including `size`."""
    if weights is not None or size > _BLOCK // 8:
        return tally(codes, size + 1, weights)
    totals = np.zeros(size + 1)
    for start in range(0, len(codes), _BLOCK):
        totals += tally(codes[start : start + _BLOCK], size + 1)
    return totals
