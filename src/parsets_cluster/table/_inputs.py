"""Accepting the user's table, and handing rows back in the same kind of frame."""

import os
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence, Set, Sized
from dataclasses import dataclass, replace
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
import pandas as pd

from ..files import read_file
from ..utilities._arrays import Bools, Ints
from ..utilities._lazy import engine_of
from ..utilities._messages import counted, listing, quoted
from ._baskets import Baskets, find_baskets, is_basket_list
from ._foreign import foreign_frame, take_rows, to_pandas, with_values
from ._header_rows import Blanked, blank_header_rows
from ._misread import misread_notices

MAX_COLUMNS = 10_000


@dataclass(frozen=True, eq=False)
class Source:
    """The input as it was when it came: later edits to the original do not reach it."""

    given: pd.DataFrame
    #: The Polars or Arrow table that `given` mirrors, if that is what came.
    foreign: "nw.DataFrame[Any] | None" = None
    baskets: Baskets | None = None
    blanked: Blanked | None = None

    @property
    def frame(self) -> pd.DataFrame:
        """The rows to cluster."""
        read = self.baskets or self.blanked
        return read.frame if read else self.given

    @property
    def columns(self) -> list[Hashable]:
        return list(self.frame.columns)

    @property
    def notices(self) -> tuple[str, ...]:
        kept = self.given.attrs.get("notices")
        guesses = [text for text in kept if isinstance(text, str)] if isinstance(kept, list | tuple) else []
        if self.blanked:
            return (*guesses, self.blanked.notice, *misread_notices(self.blanked.frame))
        return (*guesses, *(self.baskets.notices if self.baskets else misread_notices(self.given)))

    def rows(self, mask: Bools | None) -> Any:
        if mask is None:
            return _snapshot(self.given) if self.foreign is None else self.foreign.clone().to_native()
        mask = np.asarray(mask)
        if mask.dtype != bool or mask.shape != (len(self.frame),):
            raise ValueError(
                f"Rows are chosen by one True or False for each of the {counted(len(self.frame), 'row')}; "
                f"got {mask.dtype} of shape {mask.shape}."
            )
        chosen = np.flatnonzero(mask[self._owners])
        return self.given.take(chosen) if self.foreign is None else take_rows(self.foreign, chosen)

    def with_column(self, name: str, values: Any) -> Any:
        if len(values) != len(self.frame):
            raise ValueError(
                f"Column {quoted(name)} needs {counted(len(self.frame), 'value')}; got {len(values):,}."
            )
        free, number = name, 1
        while free in self.given.columns.get_level_values(0) or free in self.frame.columns:
            number += 1
            free = f"{name}_{number}"
        series = pd.Series(values).iloc[self._owners]
        if self.foreign is not None:
            return with_values(self.foreign, free, series).to_native()
        frame = _snapshot(self.given)
        levels = frame.columns.nlevels
        frame[(free, *[""] * (levels - 1)) if levels > 1 else free] = series.array.copy()
        return frame

    @property
    def _owners(self) -> Ints | slice:
        """The row of `frame` that each given row belongs to."""
        return slice(None) if self.baskets is None or self.baskets.owners is None else self.baskets.owners


def open_source(data: object, baskets: bool | None = None, expects_baskets: bool = False) -> Source:
    """With `baskets` unset, what could be either is read as baskets only if the method expects them."""
    wanted = expects_baskets if baskets is None else baskets
    if baskets is not False and is_basket_list(data, wanted):
        assert isinstance(data, Sequence)
        data = pd.DataFrame({"items": [set(one) if isinstance(one, Set) else list(one) for one in data]})
    source = _open_table(data)
    found = None if baskets is False else find_baskets(source.given, wanted, certain=baskets is True)
    return replace(source, baskets=found, blanked=None if found else blank_header_rows(source.given))


def _open_table(data: object) -> Source:
    if engine := engine_of(data):
        raise TypeError(
            f"This needs rows in memory and in order, but the table is in {engine}. Collect a sample of it "
            "first. Only cluster, ParSetsCluster and predict take a lazy frame."
        )
    if nw.dependencies.is_pyarrow_table(data):
        _check_unique(data.column_names)
    foreign = foreign_frame(data)
    if foreign is not None:
        _check_width(len(foreign.columns))
        return Source(to_pandas(foreign), foreign)
    frame = _pandas_frame(data)
    check_columns(frame.columns)
    return Source(frame)


def _snapshot(frame: pd.DataFrame) -> pd.DataFrame:
    # With copy-on-write, whichever side is edited first makes the copy.
    copies_on_write = int(pd.__version__.split(".")[0]) >= 3 or pd.get_option("mode.copy_on_write") is True
    return frame.copy(deep=not copies_on_write)


def _pandas_frame(data: object) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return _snapshot(data)
    if isinstance(data, str | os.PathLike):
        return read_file(data)
    if isinstance(data, pd.Series):
        return _snapshot(data.to_frame())
    if isinstance(data, pd.Index | pd.api.extensions.ExtensionArray):
        return pd.Series(data, copy=True).to_frame()
    if isinstance(data, np.ndarray):
        return _from_array(data)
    if isinstance(data, Mapping):
        return _from_columns(data)
    if isinstance(data, Sequence) and not isinstance(data, bytes):
        return _from_records(data)
    raise TypeError(
        "data must be a pandas, Polars or Arrow table, a numpy array, a dict of columns, a list of "
        f"records or the path of a file; got {type(data).__name__}. Convert it to one of those."
    )


def _from_array(array: "np.ndarray[Any, Any]") -> pd.DataFrame:
    fields = array.dtype.names
    if array.ndim not in ((1,) if fields else (1, 2)):
        raise ValueError(f"An array of shape {array.shape} is not a table. Reshape it to (rows, columns).")
    if fields:
        return _from_columns({name: array[name] for name in fields})
    _check_width(array.shape[1] if array.ndim == 2 else 1)
    if isinstance(array, np.ma.MaskedArray) and array.dtype.kind not in "iuf":
        array = np.where(np.ma.getmaskarray(array), np.array(None), array.astype(object))
    return pd.DataFrame(array, copy=True)


def _from_columns(columns: Mapping[Any, Any]) -> pd.DataFrame:
    for name, values in columns.items():
        is_flat = getattr(values, "ndim", 1) == 1 and not isinstance(values, str | bytes | set | frozenset)
        if not isinstance(values, Sized) or not is_flat:
            raise TypeError(
                f"Column {quoted(name)} must be a flat list with one value a row; got {quoted(values)}. "
                "For a single record, pass a list that holds the dict."
            )
    lengths = {len(v): name for name, v in columns.items() if not isinstance(v, pd.Series | Mapping)}
    if len(lengths) > 1:
        found = listing(f"{quoted(name)} has {length:,}" for length, name in lengths.items())
        raise ValueError(f"Columns must have the same number of values, but {found}. Pad with None.")
    return pd.DataFrame(dict(columns), copy=True)


def _from_records(records: Sequence[Any]) -> pd.DataFrame:
    types = set(map(type, records))
    named = [issubclass(one, Mapping) for one in types]
    plain = [issubclass(one, list | tuple | np.ndarray) for one in types]
    if (any(named) and not all(named)) or (any(plain) and not all(plain)):
        found = listing(sorted(one.__name__ for one in types))
        raise TypeError(f"The list mixes {found}. Make every record a dict, or every one a list or tuple.")
    if any(plain) and len(set(map(len, records))) > 1:
        row = next(i for i, record in enumerate(records) if len(record) != len(records[0]))
        raise ValueError(
            f"Record {row} has {counted(len(records[row]), 'value')}, but record 0 has "
            f"{len(records[0])}. Pad the short ones with None, or use dicts."
        )
    return pd.DataFrame(list(records))


def check_columns(names: Collection[Hashable]) -> None:
    _check_width(len(names))
    _check_unique(names)


def _check_width(width: int) -> None:
    if width > MAX_COLUMNS:
        raise ValueError(
            f"The table has {width:,} columns, and the limit is {MAX_COLUMNS:,}. Select the ones that "
            "matter first, or transpose it if its rows and columns are swapped."
        )


def _check_unique(names: Iterable[Hashable]) -> None:
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise ValueError(
            f"Column names must be unique, but the table repeats {listing(map(quoted, repeated))}. "
            "Rename or drop the extra ones."
        )
