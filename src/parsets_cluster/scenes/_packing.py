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


def in_one_buffer(value: Any) -> dict[str, Any]:
    """The value with all its arrays' bytes joined under "buffer", and each array's span in their place.

    nbclient stores every path at which a widget has ever sent bytes, and an exported page draws nothing if
    one of them is no longer in the state. So the path must be the same, whatever the value.
    """
    # Never empty, as not every host is known to pass on an empty buffer.
    buffer = bytearray(1)

    def spanned(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: spanned(part) for key, part in item.items()}
        if isinstance(item, list | tuple):
            return list(map(spanned, item))
        if not isinstance(item, bytes):
            return item
        buffer.extend(item)
        return [len(buffer) - len(item), len(buffer)]

    return {"value": spanned(value), "buffer": bytes(buffer)}


def as_text(value: Any) -> Any:
    """A copy with every array's bytes in base64, for where only JSON can go."""
    if isinstance(value, dict):
        return {key: as_text(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(as_text, value))
    return b64encode(value).decode() if isinstance(value, bytes) else value
