"""Arrays and the values of a user's cells as JSON, and back. Each is an object with one key: its tag."""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal
from math import isfinite, prod
from typing import Any
from uuid import UUID
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

#: An array of up to this many numbers is written out; a longer one is compressed.
_LISTED = 256
_DTYPES = frozenset(
    ["bool", "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64", "float32", "float64"]
)


class ValueText(str):
    """The text of a value whose class JSON cannot hold, such as a member of an enum."""

    __slots__ = ()


def write_array(array: NDArray[Any]) -> dict[str, Any]:
    described = {"dtype": array.dtype.name, "shape": list(array.shape)}
    if array.dtype.name not in _DTYPES:
        raise TypeError(f"An array of {array.dtype} cannot be saved. Keep such values in a tuple.")
    if array.size <= _LISTED and np.isfinite(array).all():
        return {"$array": described | {"values": array.ravel().tolist()}}
    raw = array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes()
    return {"$array": described | {"zlib": b64encode(zlib.compress(raw, 3)).decode()}}


def array_bytes(saved: dict[str, Any]) -> int:
    """The memory that a saved array will take."""
    if saved["dtype"] not in _DTYPES or not all(type(n) is int and n >= 0 for n in saved["shape"]):
        raise TypeError("an array has no valid type and shape")
    return int(prod(saved["shape"]) * np.dtype(saved["dtype"]).itemsize)


def read_array(saved: dict[str, Any]) -> NDArray[Any]:
    dtype = np.dtype(saved["dtype"])
    if "values" in saved:
        return np.array(saved["values"], dtype=dtype).reshape(saved["shape"])
    raw = zlib.decompressobj().decompress(b64decode(saved["zlib"]), array_bytes(saved) + 1)
    return np.frombuffer(raw, dtype.newbyteorder("<")).astype(dtype).reshape(saved["shape"])


def write_value(value: Any) -> Any:
    """A value that holds no others, as JSON. One of a class that is not known here becomes its text."""
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = pd.Timestamp(value) if isinstance(value, np.datetime64) else pd.Timedelta(value)
    elif isinstance(value, np.generic):
        value = value.item()
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    if type(value) in (str, bool, int) or (type(value) is float and isfinite(value)):
        return value
    if isinstance(value, tzinfo):
        return {"$zone": _zone_name(value)}
    if isinstance(value, datetime):
        zone = None if value.tzinfo is None else _zone_name(value.tzinfo)
        return {"$timestamp" if isinstance(value, pd.Timestamp) else "$datetime": [value.isoformat(), zone]}
    if isinstance(value, timedelta):
        return {"$duration": pd.Timedelta(value).isoformat()}
    if isinstance(value, pd.Period):
        return {"$period": [value.ordinal, value.freqstr]}
    if isinstance(value, pd.Interval):
        return {"$interval": [write_value(value.left), write_value(value.right), value.closed]}
    if isinstance(value, bytes):
        return {"$bytes": b64encode(value).decode()}
    return {_TAGS.get(type(value), "$text"): str(value)}


def read_value(saved: Any) -> Any:
    if not isinstance(saved, dict):
        return saved
    ((tag, content),) = saved.items()
    return _READERS[tag](content)


def _zone_name(zone: tzinfo) -> str | float:
    """The name in the time zone database, or else the offset from UTC in seconds."""
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    path = str(getattr(zone, "_filename", ""))
    if name or "zoneinfo/" in path:
        return str(name or path.rpartition("zoneinfo/")[2])
    return (zone.utcoffset(datetime(2000, 1, 1)) or timedelta()).total_seconds()


def _zone(name: str | float) -> tzinfo:
    if name in (0, "UTC"):
        return UTC
    return ZoneInfo(name) if isinstance(name, str) else timezone(timedelta(seconds=name))


def _in_zone(moment: datetime, zone: str | float | None) -> datetime:
    return moment if zone is None else moment.astimezone(_zone(zone))


_FROM_TEXT: dict[str, tuple[type, Callable[[str], Any]]] = {
    "$float": (float, float),
    "$complex": (complex, complex),
    "$decimal": (Decimal, Decimal),
    "$uuid": (UUID, UUID),
    "$date": (date, date.fromisoformat),
    "$time": (time, time.fromisoformat),
    "$text": (ValueText, ValueText),
}
_TAGS = {kind: tag for tag, (kind, _) in _FROM_TEXT.items()}
_READERS: dict[str, Callable[[Any], Any]] = {
    **{tag: read for tag, (_, read) in _FROM_TEXT.items()},
    "$zone": _zone,
    "$timestamp": lambda parts: _in_zone(pd.Timestamp(parts[0]), parts[1]),
    "$datetime": lambda parts: _in_zone(datetime.fromisoformat(parts[0]), parts[1]),
    "$duration": pd.Timedelta,
    "$period": lambda parts: pd.Period(ordinal=parts[0], freq=parts[1]),
    "$interval": lambda parts: pd.Interval(read_value(parts[0]), read_value(parts[1]), parts[2]),
    "$bytes": b64decode,
}
