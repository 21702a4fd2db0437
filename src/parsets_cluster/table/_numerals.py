"""Writing numbers for labels."""

from math import floor, isfinite, log10

import numpy as np

from ..utilities._arrays import Floats

MOST_DIGITS = 17
_SUFFIXES = ((1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k"))
_LENGTHS = ((86_400, "d"), (3600, "h"), (60, "min"))


def exact_digits(numbers: Floats) -> int:
    """The significant digits that write every number in full, but for the noise of a 32-bit float."""
    digits = 1
    for number in numbers[np.isfinite(numbers)].tolist():
        noise = 0.0 if number.is_integer() else 1e-7 * abs(number)
        while digits < MOST_DIGITS and abs(_rounded(number, digits) - number) > noise:
            digits += 1
    return digits


def number_texts(numbers: Floats, digits: int) -> list[str]:
    """The numbers to so many significant digits, all in the one style that suits the largest."""
    largest = np.abs(numbers[np.isfinite(numbers)]).max(initial=0)
    compact = largest >= 1e5 and digits <= 4
    # Years read better without a separator.
    return [_number_text(number, digits, largest >= 1e4, compact) for number in numbers.tolist()]


def duration_text(seconds: float, digits: int) -> str:
    length, name = next((pair for pair in _LENGTHS if abs(seconds) >= pair[0]), (1, "s"))
    return f"{_number_text(seconds / length, digits)} {name}"


def _rounded(number: float, digits: int) -> float:
    return float(f"{number:.{digits - 1}e}")


def _number_text(number: float, digits: int, grouped: bool = False, compact: bool = False) -> str:
    size = abs(_rounded(number, digits))
    if size >= 1e15 or 0 < size < 1e-4 or not isfinite(size):
        return f"{number:.{digits}g}"
    if compact and size >= 1e3:
        scale, suffix = next(pair for pair in _SUFFIXES if size >= pair[0])
        return _number_text(_rounded(number, digits) / scale, digits) + suffix
    decimals = max(0, digits - 1 - floor(log10(size))) if size else 0
    text = f"{number + 0.0:{',' if grouped else ''}.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
