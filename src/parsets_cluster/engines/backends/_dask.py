"""Dask DataFrames.

narwhals sees only their pandas partitions: a node in the graph for every term would be slow to plan, and
its own support for Dask is moving to another package.
"""

from collections.abc import Hashable, Sequence
from datetime import tzinfo
from functools import partial
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
import pandas as pd

from ._backend import SEED, Backend, Figures, Form, Lookup, Step, plain, raw

#: Rows at a time, since pandas keeps every intermediate column whole.
_BLOCK = 100_000


class Dask(Backend):
    title = "Dask"

    def renamed(self, frame: Any, names: Sequence[Hashable]) -> Any:
        return frame.rename(columns=dict(zip(frame.columns, names, strict=True)))

    def categories(self, position: int) -> pd.CategoricalDtype | None:
        column = self.frame[raw(position)]
        return column.dtype if isinstance(column.dtype, pd.CategoricalDtype) and column.cat.known else None

    def zone(self, position: int) -> tzinfo | None:
        own: tzinfo | None = getattr(self.frame._meta[raw(position)].dtype, "tz", None)
        return own or super().zone(position)

    def is_cast_to_text(self, position: int) -> bool:
        # Dask itself turns a column of Python objects into text.
        return self.forms[position] == "text" and self.categories(position) is None

    def read(self, positions: Sequence[int], with_raw: bool = False) -> Any:
        frame = self.frame if with_raw else self.frame[[raw(position) for position in positions]]
        forms = {position: self.forms[position] for position in positions}
        return _each_partition(frame, partial(_read, forms, with_raw))

    def computed(self, frame: Any, steps: Sequence[Step], kept: Sequence[str]) -> Any:
        return _each_partition(frame, partial(_computed, tuple(steps), list(kept)))

    def sampled(self, frame: Any, share: float) -> Any:
        return frame.sample(frac=share, random_state=SEED)

    def joined(self, frame: Any, lookup: Lookup) -> Any:
        added = (name for name in lookup.table.columns if name not in lookup.on)
        return self.computed(frame, [lookup], [*frame.columns, *added])

    def filtered(self, frame: Any, flag: str) -> Any:
        return frame[frame[flag]].drop(columns=flag)

    def grouped(self, frame: Any, keys: Sequence[str], figures: Figures) -> Any:
        named = {name: figure or (name, "sum") for name, figure in figures.items()}
        ones = {name: 1 for name, figure in figures.items() if figure is None}
        groups = frame.assign(**ones).groupby(list(keys), dropna=False, sort=False)
        return groups.agg(**named).reset_index()

    def count(self) -> int:
        return len(self.frame)

    def first(self, frame: Any, most: int) -> "nw.DataFrame[Any]":
        # A filter may leave the first partitions with few rows, or none.
        count = 1
        while (
            len(found := self.fetched(frame.partitions[:count], most)) < most // 20
            and count < frame.npartitions
        ):
            count *= 8
        return found

    def fetched(self, frame: Any, most: int) -> "nw.DataFrame[Any]":
        # With `head`, Dask warns when there are fewer rows, and may take the limit before an earlier step.
        limited = partial(pd.DataFrame.head, n=most)
        found: pd.DataFrame = _each_partition(
            _each_partition(frame, limited).repartition(npartitions=1), limited
        ).compute()
        return nw.from_native(found.reset_index(drop=True))

    def _dtypes_of(self, frame: Any) -> list[Any]:
        return [_dtype_of(column) for _, column in frame._meta.items()]


def _dtype_of(column: "pd.Series[Any]") -> Any:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return nw.Categorical()
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        # narwhals reads a zone from its name, which not every zone has.
        return nw.Datetime("us", "UTC")
    dtype = nw.from_native(column, series_only=True).dtype
    return nw.String() if dtype == nw.Object else dtype


def _each_partition(frame: Any, work: Any) -> Any:
    return frame.map_partitions(work, meta=work(frame._meta))


def _read(forms: dict[int, Form | None], with_raw: bool, part: pd.DataFrame) -> pd.DataFrame:
    columns = {plain(position): _plain(part[raw(position)], form) for position, form in forms.items()}
    return part.assign(**columns) if with_raw else pd.DataFrame(columns, part.index)


def _plain(column: "pd.Series[Any]", form: Form | None) -> Any:
    """In one type for every partition, whether or not it has missing values."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        # Cast row by row, whole numbers would be written as floats wherever one is missing.
        texts = pd.array([str(category) for category in column.cat.categories], dtype="string")
        return texts.take(column.cat.codes.to_numpy(), allow_fill=True)
    if form == "time":
        if column.dtype.kind == "m":
            times = pd.TimedeltaIndex(column).to_numpy("m8[us]")
        else:
            times = pd.DatetimeIndex(pd.to_datetime(column, utc=True)).tz_convert(None).to_numpy("M8[us]")
        return pd.arrays.IntegerArray(times.view(np.int64), np.isnat(times))
    if form == "real":
        return column.to_numpy(np.float64, na_value=np.nan)
    if form == "whole":
        return column.astype("UInt64" if column.dtype.kind == "u" else "Int64").array
    return column.astype("boolean" if form == "flag" else "string").array


def _computed(steps: Sequence[Step], kept: list[str], part: pd.DataFrame) -> pd.DataFrame:
    blocks = []
    for start in range(0, max(len(part), 1), _BLOCK):
        block = part.iloc[start : start + _BLOCK].reset_index(drop=True)
        for step in steps:
            if isinstance(step, Lookup):
                keys = {key: block[key].dtype for key in step.on}
                block = block.merge(step.table.to_native().astype(keys), how="left", on=list(step.on))
            else:
                block = nw.from_native(block).with_columns(**step).to_native()
        blocks.append(block[kept])
    return pd.concat(blocks).set_axis(part.index)


BACKEND = Dask
