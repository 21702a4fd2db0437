"""Arrays as the bytes that the browser reads."""

from base64 import b64encode
from typing import Any, TypedDict

import numpy as np
from numpy.typing import NDArray


class Packed(TypedDict):
    """An array of numbers. In the browser it is a flat typed array."""

    dtype: str
    bytes: bytes


def pack(array: NDArray[Any]) -> Packed:
    return {
        "dtype": array.dtype.name,
        "bytes": array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes(),
    }


def pack_counts(counts: NDArray[Any]) -> Packed:
    """Counts, in the narrowest type that holds them exactly."""
    most = counts.max(initial=0)
    if most < 2**32 and np.all(counts == np.round(counts)):
        return pack(counts.astype(np.min_scalar_type(int(most))))
    return pack(counts.astype(np.float64))


def finite(number: float) -> float | None:
    """The number, or None for NaN and infinity, which JSON lacks."""
    return float(number) if np.isfinite(number) else None


def as_text(value: Any) -> Any:
    """A copy with every array's bytes in base64, for where only JSON can go."""
    if isinstance(value, dict):
        return {key: as_text(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(as_text, value))
    return b64encode(value).decode() if isinstance(value, bytes) else value
