"""Finding what stands in a column where no answer was given: "Refused", "Don't know", -99."""

import re
from collections.abc import Sequence

import numpy as np

from ..utilities._arrays import Bools, Floats
from ._spellings import plain_spelling
from .scales import is_non_answer, is_refusal

#: Codes that questionnaires use besides single digits: 77, 88, 96 to 99, 997, 9999 and the like.
_LONG_CODE = re.compile(r"9+[6-9]|66+|77+|88+")
_LONG_NEGATIVE_CODE = re.compile(r"9+[0-9]|66+|77+|88+")
#: The General Social Survey's. These are likelier to be amounts, so they must also be common.
_ROUND_CODES = (40, 60, 70, 80, 100)
_MOST_CODES = 8
#: A code lies at least this many of the column's own steps away from the answers.
_FAR = 5
#: A scale's last step holds this share of the rows. The last of a count, such as of children, holds fewer.
_LAST_STEP = 0.03
_FEWEST_ROWS = 30
_MOST_WORDS = 1000
_MANY_NUMBERS = 20


def non_answer_words(values: Sequence[object], on_scale: bool) -> Bools:
    """Which values say that there is no answer. Except beside a scale, "Don't know" is an answer."""
    found = np.zeros(len(values), dtype=bool)
    if len(values) <= _MOST_WORDS:
        test = is_non_answer if on_scale else is_refusal
        found[:] = [isinstance(value, str | int) and test(str(value)) for value in values]
        if not any(isinstance(value, str) for value in values):
            found[:] = False
        elif not _are_abbreviations(values):
            found |= [value == "NA" for value in values]
    # "Applicable" and "Not applicable" are two answers.
    return found if np.count_nonzero(~found) >= 2 else np.zeros_like(found)


def _are_abbreviations(values: Sequence[object]) -> bool:
    """Whether "NA" would be one of them: North America beside "EU", or Namibia beside "NL"."""
    others = {str(value) for value in values} - {"NA", "Y", "N", "YES", "NO", "TRUE", "FALSE"}
    return sum(len(text) <= 5 and text.isalpha() and text.isupper() for text in others) > len(others) / 2


def non_answer_codes(levels: Floats, weights: Floats) -> tuple[float, ...]:
    """Those of a column's rising numbers that are codes: shaped like one, and apart from all the others."""
    if len(levels) < 3 or weights.sum() < _FEWEST_ROWS:
        return ()
    start = _negative_codes(levels, weights)
    end = len(levels) - _high_codes(levels[start:], weights[start:])
    return (*levels[:start].tolist(), *levels[end:].tolist())


def _negative_codes(levels: Floats, weights: Floats) -> int:
    """How many of the lowest numbers are codes."""
    count = int(np.searchsorted(levels, 0))
    if not 0 < count <= min(_MOST_CODES, len(levels) - 2):
        # Among numbers that are themselves negative, only a long code stands out.
        is_long = count > 0 and _is_code(-levels[0], _LONG_NEGATIVE_CODE) and levels[0] <= -99
        return int(is_long and levels[0] < -_FAR * np.abs(levels[[1, -1]]).max())
    codes, answers = -levels[:count], levels[count:]
    is_common = weights[:count].sum() >= max(3, 2 * weights[count])
    may_be_round = is_common or _is_scale(answers) or weights[:count].sum() >= _LAST_STEP * weights.sum()
    are_long = [_is_code(c, _LONG_NEGATIVE_CODE) or (may_be_round and c in _ROUND_CODES) for c in codes]
    if not all(is_long or code in range(1, 10) for is_long, code in zip(are_long, codes, strict=True)):
        return 0
    if not (any(are_long) or np.isin(codes, (1, 7, 8, 9)).any()):
        return 0
    gap, step = answers[0] + codes[-1], float(np.median(np.diff(answers[:10])))
    if answers[0] == 0 and codes[-1] == 1 and 2 not in codes and _are_whole(answers[:100]):
        # No scale runs from -1 to 4 or more, and numbers that often reach -1 would sometimes reach -2.
        if _is_scale(answers):
            return count if answers[-1] >= 4 and weights[-1] >= _LAST_STEP * weights.sum() else 0
        if len(answers) > _MANY_NUMBERS and weights[count - 1] >= max(_MANY_NUMBERS, weights[count] / 2):
            return count
    if _is_scale(answers):
        # -2, -1, 1, 2 is a scale with no middle, and -1, 0, 1, 2 has no gap.
        return count if gap > 1 and not np.array_equal(codes[::-1], answers[answers > 0]) else 0
    is_far = gap >= _FAR * step and (is_common or gap >= 2 * _FAR * step)
    if not _are_whole(answers[:100]):
        return count if is_far and (is_common or all(are_long)) else 0
    return count if is_far or (gap >= 2 * step and is_common) else 0


def _high_codes(levels: Floats, weights: Floats) -> int:
    """How many of the highest numbers are codes."""
    for count in range(min(_MOST_CODES, len(levels) - 2), 0, -1):
        codes, answers = levels[-count:], levels[:-count]
        gap, step = codes[0] - answers[-1], float(np.diff(answers[-5:]).mean())
        if all(_is_code(code, _LONG_CODE) for code in codes):
            is_common = weights[-count:].sum() >= max(3, weights[-count - 1])
            is_far = codes[0] >= (2 if codes[-1] >= 99 else _FAR) * max(answers[-1], np.ptp(answers))
            if gap >= _FAR * step and (is_far or (is_common and codes[-1] >= 98)):
                return count
        elif _is_scale(answers) and all(code in (6, 7, 8, 9) or _is_code(code, _LONG_CODE) for code in codes):
            # A count may well skip to 6 or 8, so a short code needs the company of 9, or a wide gap.
            is_apart = (gap >= 2 and codes[-1] >= 9) or (gap >= 3 and len(answers) > 3)
            if is_apart and (codes[0] > 6 or count > 2) and weights[-count - 1] >= _LAST_STEP * weights.sum():
                return count
    return 0


def _is_code(number: float, shape: re.Pattern[str]) -> bool:
    return float(number).is_integer() and number < 1e12 and bool(shape.fullmatch(str(int(number))))


def _is_scale(levels: Floats) -> bool:
    """Whether the numbers count up from 0 or 1, as the steps of a scale do."""
    return len(levels) <= 11 and levels[0] in (0, 1) and bool(np.all(np.diff(levels) == 1))


def _are_whole(levels: Floats) -> bool:
    return bool(np.all(levels == np.round(levels)))


def matching(values: Sequence[object], wanted: Sequence[object]) -> Bools:
    """Which values are among the wanted ones. -99 is also "-99", and "Refused" also "refused "."""
    keys = set(map(_key, wanted))
    return np.array([_key(value) in keys for value in values], dtype=bool)


def _key(value: object) -> object:
    if isinstance(value, bool | np.bool_):
        return str(value)
    if not isinstance(value, str):
        return value
    try:
        return float(value)
    except ValueError:
        return plain_spelling(value)
