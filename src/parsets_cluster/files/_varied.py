"""Typing long columns in which few cells repeat, with Arrow.

The general reading looks at each distinct text in Python, which is slow for measurements, timestamps and
identifiers. These functions take such a column only if its form leaves nothing to guess, and then give
what the general reading would.
"""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ._cells import MOST_ODD_VALUES
from ._dates import looks_like_date
from ._numbers import number_array, read_numbers
from ._text_column import TextColumn

_SAMPLE_ROWS = 1000
_MANY_TEXTS = 400
_NUMBER = r"-?(0|[1-9][0-9]{0,17})(\.[0-9]+)?([eE][-+]?[0-9][0-9]?)?"
#: A point here may part thousands.
_THREE_DECIMALS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}([eE].*)?")
#: Within the years that every version of pandas can hold.
_DAY = r"(1[7-9]|2[01])[0-9]{2}-[0-9]{2}-[0-9]{2}"
_TIME = r"[T ][0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]{1,6})?)?"
_TIMESTAMPS = {f"{_DAY}({_TIME})?": None, f"{_DAY}{_TIME}(Z|[+-][01][0-9]:[0-5][0-9])": "UTC"}


@dataclass(frozen=True, eq=False)
class Typed:
    values: Any
    #: The texts that were read as gaps.
    markers: Collection[str]
    #: The decimal mark, if the column leaves no doubt about it.
    mark: str | None = None


def varied_sample(column: TextColumn) -> list[str]:
    """Distinct texts from all along the column, or none if it is not long and varied."""
    if isinstance(column.cells, np.ndarray):
        return []
    step = max(len(column.cells) // _SAMPLE_ROWS, 1)
    texts = dict.fromkeys(text for chunk in column.cells.chunks for text in chunk[::step].to_pylist())
    return list(texts) if len(texts) > _MANY_TEXTS else []


def plain_quantities(
    cells: Any,
    sample: list[str],
    present: Callable[[list[str]], list[str]],
    declared: Collection[str],
    decimal: str | None,
) -> Typed | None:
    """Read numbers as Python writes them, or ISO timestamps.

    `present` keeps the texts that are not gaps, as those in `sample` are not. `declared` are gaps whatever
    their form.
    """
    import pyarrow as pa
    import pyarrow.compute as pc

    shapes = (_NUMBER, *_TIMESTAMPS)
    shape = next((one for one in shapes if all(map(re.compile(one).fullmatch, sample))), None)
    if shape is None or len(sample) < _MANY_TEXTS:
        return None
    fits = pc.match_substring_regex(cells, rf"\A(?:{shape})\z")
    if declared:
        fits = pc.and_not(fits, _among(cells, declared))
    markers = cells.filter(pc.invert(fits)).unique().to_pylist()
    if present(markers):
        return None
    try:
        if shape == _NUMBER:
            return _numbers(cells.filter(fits) if markers else cells, fits, sample, markers, decimal)
        instants = pc.if_else(fits, cells, None).cast(pa.timestamp("us", _TIMESTAMPS[shape]))
    except pa.ArrowInvalid:
        return None
    dates = pd.DatetimeIndex(instants.to_numpy(), tz=_TIMESTAMPS[shape])
    return Typed(dates.array, markers)


def _numbers(
    cells: Any, fits: Any, sample: list[str], markers: list[str], decimal: str | None
) -> Typed | None:
    import pyarrow as pa

    mark: str | None
    if decimal != "," and any("." in text and not _THREE_DECIMALS.fullmatch(text) for text in sample):
        numbers, mark = cells.cast(pa.float64()), "."
    else:
        # This raises on any point, which leaves the doubt to the general reading.
        numbers, mark = cells.cast(pa.int64()), decimal
    return Typed(number_array(numbers.to_numpy(), fits.to_numpy()), markers, mark)


def is_plainly_text(sample: list[str]) -> bool:
    """Whether a column with these texts, none of them a gap, can be neither numbers nor dates."""
    words = [text for text in sample[:100] if not any(read_numbers([text], mark) for mark in ".,")]
    return len(words) > MOST_ODD_VALUES and not all(map(looks_like_date, words))


def plain_texts(cells: Any, gaps: Collection[str]) -> Typed:
    """Keep the cells as they are written, but for those in `gaps`."""
    import pyarrow.compute as pc

    markers = texts_among(cells, gaps) if gaps else set()
    texts = pc.if_else(_among(cells, markers), None, cells) if markers else cells
    # pandas holds text as objects before version 3, and since then in a type of its own.
    dtype = pd.Series([""]).dtype
    if isinstance(dtype, np.dtype):
        return Typed(np.where(texts.is_null().to_numpy(), np.nan, texts.to_numpy()), markers)
    return Typed(pd.array(texts, dtype=dtype), markers)


def texts_among(cells: Any, texts: Collection[str]) -> set[str]:
    """Those of `texts` that are in the column."""
    return set(cells.filter(_among(cells, texts)).unique().to_pylist())


def _among(cells: Any, texts: Collection[str]) -> Any:
    import pyarrow as pa
    import pyarrow.compute as pc

    return pc.is_in(cells, value_set=pa.array(list(texts), pa.large_string()))
