"""Numbers as files write them: "1.234,5", "$1,200", "(3.5)", "45 %"."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..utilities._arrays import Bools
from ._cells import LEADING_ZERO, MOST_ODD_VALUES

_PLAIN = re.compile(r"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[iI]nf(inity)?)")
_DRESSED = re.compile(
    r"(?P<open>\()?(?P<sign>[-+])?(?P<before>[$€£¥₹] ?)?(?P<inner>-)?(?P<digits>[0-9][0-9.,' ]*?)"
    r"(?P<power>[eE][-+]?[0-9]+)?(?P<after> ?[%$€£¥₹]| ?°[CF]?| [^\W\d]{1,3})?(?P<close>[-)])?"
)
_DIGITS = {
    decimal: re.compile(
        rf"([0-9]+|[1-9][0-9]{{0,2}}(?P<mark>[{thousands}' ])[0-9]{{3}}((?P=mark)[0-9]{{3}})*)"
        rf"([{decimal}][0-9]+)?"
    )
    for decimal, thousands in (".,", ",.")
}


@dataclass(frozen=True)
class Reading:
    """Texts read with one decimal mark."""

    #: Each text that is a number, as Python writes it.
    plain: dict[str, str]
    #: The texts that are not.
    odd: list[str]
    #: The currency or unit that was taken off, if any.
    symbol: str

    @property
    def is_padded(self) -> bool:
        return any(LEADING_ZERO.match(text) for text in self.plain.values())


def read_numbers(texts: list[str], decimal: str) -> Reading | None:
    """None unless nearly all of the texts are numbers, in one currency or unit."""
    plain, odd, symbols = {}, [], set()
    for text in texts:
        if _PLAIN.fullmatch(text) and (decimal == "." or "." not in text):
            plain[text] = text
        elif found := _undressed(text, decimal):
            plain[text] = found[0]
            symbols.add(found[1])
        else:
            odd.append(text)
            if len(odd) > MOST_ODD_VALUES:
                return None
    symbols.discard("")
    if not plain or len(symbols) > 1 or len(odd) > len(plain) / 3:
        return None
    symbol = min(symbols, default="")
    # A word beside only some of the numbers, as in "1", "2", "3 up", is part of the answer.
    if symbol.isalpha() and not all(symbol in text for text in plain):
        return None
    return Reading(plain, odd, symbol)


def number_array(numbers: NDArray[Any], is_present: Bools) -> Any:
    """Put the numbers where `is_present`, between gaps. They become integers if all are whole."""
    # pandas writes 12 as 12.0 in a column with gaps.
    if numbers.dtype.kind == "f" and _are_whole(numbers[:100]) and _are_whole(numbers):
        numbers = numbers.astype(np.int64)
    if is_present.all():
        # What Arrow hands over may be read-only.
        return np.require(numbers, requirements="W")
    is_whole = numbers.dtype.kind == "i"
    values = np.full(len(is_present), 0 if is_whole else np.nan, dtype=numbers.dtype)
    values[is_present] = numbers
    return pd.arrays.IntegerArray(values, ~is_present) if is_whole else values


def _are_whole(numbers: NDArray[Any]) -> bool:
    return bool(np.all(np.abs(numbers) < 2**53) and np.all(numbers == np.round(numbers)))


def _undressed(text: str, decimal: str) -> tuple[str, str] | None:
    match = _DRESSED.fullmatch(unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'"))
    if not match or not _DIGITS[decimal].fullmatch(match["digits"]):
        return None
    if bool(match["open"]) != (match["close"] == ")"):
        return None
    digits = re.sub(f"[^0-9{decimal}]", "", match["digits"]).replace(",", ".")
    sign = "-" if match["sign"] == "-" or match["inner"] or match["close"] else ""
    symbol = (match["before"] or "").strip() + (match["after"] or "").strip()
    return sign + digits + (match["power"] or ""), symbol
