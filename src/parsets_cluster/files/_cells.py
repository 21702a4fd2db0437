"""What a cell of text may stand for, whether it comes from a file or a frame."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

#: What spreadsheets and people write where a number is lacking.
NO_NUMBER = re.compile(r"#[A-Z/0]+[!?]?|[-–—?.*]*|n[/.]?a\.?|<na>|na[nt]|null|none|missing", re.IGNORECASE)
LEADING_ZERO = re.compile(r"0[0-9]")
MOST_ODD_VALUES = 12
#: A column of quantities with no more distinct values than this is drawn value by value.
FEW_VALUES = 10
Row = list[str]


def filled(cells: Sequence[str]) -> list[str]:
    """The cells that are not empty, without their padding."""
    return [text for cell in cells if (text := cell.strip())]


def extent(cells: Sequence[str]) -> int:
    """The number of cells, less the empty ones at the end."""
    return next((len(cells) - i for i, cell in enumerate(reversed(cells)) if cell.strip()), 0)


def none_is_a_count(words: list[str], numbers: ArrayLike) -> bool:
    """Whether "None" is the answer below 1, 2 and 3, and not a missing number."""
    return any(word.lower() == "none" for word in words) and bool(np.isin(numbers, range(1, 11)).all())
