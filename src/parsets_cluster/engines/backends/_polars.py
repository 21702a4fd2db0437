"""Polars LazyFrames, on the streaming engine."""

from collections.abc import Hashable, Sequence
from typing import Any

import narwhals.stable.v2 as nw
import polars as pl

from ._backend import SEED, Backend, Lookup, plain, raw

_TICKETS = 1 << 40


class Polars(Backend):
    title = "Polars"

    def _names_of(self, data: Any) -> list[Hashable]:
        return list(data.collect_schema().names())

    def renamed(self, frame: Any, names: Sequence[Hashable]) -> Any:
        # In an expression, even `nth`, some versions take a name such as "^a$" for a pattern of names.
        return frame.rename(dict(zip(self._names_of(frame), map(str, names), strict=True)))

    def read(self, positions: Sequence[int], with_raw: bool = False) -> Any:
        columns = {plain(position): self._plain(position) for position in positions}
        return self.frame.with_columns(**columns) if with_raw else self.frame.select(**columns)

    def _plain(self, position: int) -> pl.Expr:
        column, form, dtype = pl.col(raw(position)), self.forms[position], self.dtypes[position]
        if form == "real":
            return column.fill_nan(None) if dtype.is_float() else column.cast(pl.Float64)
        if form == "time":
            return column.dt.total_microseconds() if dtype == nw.Duration else column.dt.epoch("us")
        if dtype == nw.Time:
            return column.dt.to_string("%H:%M:%S%.6f")
        return column.cast(pl.String) if form == "text" else column

    def sampled(self, frame: Any, share: float) -> Any:
        drawn = pl.col("place").hash(SEED) % _TICKETS < round(share * _TICKETS)
        return frame.with_row_index("place").filter(drawn).drop("place")

    def joined(self, frame: Any, lookup: Lookup) -> Any:
        added = lookup.table.to_native().lazy()
        return frame.join(added, on=lookup.on, how="left", nulls_equal=True, maintain_order="left")

    def fetched(self, frame: Any, most: int) -> "nw.DataFrame[Any]":
        found: pl.DataFrame = frame.head(most).collect(engine="streaming")
        return nw.from_native(found)


BACKEND = Polars
