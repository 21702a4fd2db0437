"""Polars and Arrow tables, mirrored in pandas. Polars needs no pyarrow for this."""

import sys
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
import pandas as pd

from ..utilities._arrays import Ints


def foreign_frame(data: Any) -> "nw.DataFrame[Any] | None":
    """A Polars or Arrow table (or one column of one) that shares its memory with `data`, else None."""
    arrow = sys.modules.get("pyarrow")
    if nw.dependencies.is_polars_series(data):
        data = data.to_frame()
    elif arrow and isinstance(data, arrow.RecordBatch):
        data = arrow.Table.from_batches([data])
    elif arrow and isinstance(data, arrow.Array | arrow.ChunkedArray):
        data = arrow.table({"value": data})
    if nw.dependencies.is_polars_dataframe(data) or nw.dependencies.is_pyarrow_table(data):
        frame: nw.DataFrame[Any] = nw.from_native(data, eager_only=True)
        return frame.clone()
    return None


def to_pandas(frame: "nw.DataFrame[Any]") -> pd.DataFrame:
    convert = _from_polars if frame.implementation.is_polars() else _from_arrow
    return pd.DataFrame({name: convert(frame.get_column(name)) for name in frame.columns}, copy=False)


def with_values(frame: "nw.DataFrame[Any]", name: str, values: "pd.Series[Any]") -> "nw.DataFrame[Any]":
    cells: Any = values.to_numpy(copy=True)
    if cells.dtype.kind == "O" or not isinstance(values.dtype, np.dtype):
        cells = [
            None if missing_code else cell
            for cell, missing_code in zip(values.tolist(), values.isna(), strict=True)
        ]
    return frame.with_columns(nw.new_series(name, cells, backend=frame.implementation))


def take_rows(frame: "nw.DataFrame[Any]", positions: Ints) -> Any:
    """The rows at these positions, as a table of the library and the column types that came in."""
    table = frame.to_native()
    if frame.implementation.is_polars() or not any(map(_has_views, table.schema.types)):
        return frame[positions].to_native()
    # Arrow cannot take rows from string views, in which Polars and DuckDB hand over their text.
    plain = sys.modules["pyarrow"].schema([one.with_type(_without_views(one.type)) for one in table.schema])
    return table.cast(plain).take(positions).cast(table.schema)


def _has_views(kind: Any) -> bool:
    return bool(_without_views(kind) != kind)


def _without_views(kind: Any) -> Any:
    """An Arrow type with plain text and bytes in place of views, at any depth."""
    pa = sys.modules["pyarrow"]
    fields = [kind.field(i).with_type(_without_views(kind.field(i).type)) for i in range(kind.num_fields)]
    if pa.types.is_struct(kind):
        return pa.struct(fields)
    if pa.types.is_large_list(kind):
        return pa.large_list(fields[0])
    if pa.types.is_list(kind):
        return pa.list_(fields[0])
    if pa.types.is_fixed_size_list(kind):
        return pa.list_(fields[0], kind.list_size)
    return {"string_view": pa.large_string(), "binary_view": pa.large_binary()}.get(str(kind), kind)


def _from_arrow(series: "nw.Series[Any]") -> "pd.Series[Any]":
    import pyarrow as pa

    column = series.to_native()
    if _has_views(column.type):
        column = column.cast(_without_views(column.type))
    # Left in Arrow's memory, text is not copied, and integers with missing values stay integers.
    if str(column.type) in ("string", "large_string", "bool") or pa.types.is_integer(column.type):
        return pd.Series(pd.arrays.ArrowExtensionArray(column), copy=False)
    return pd.Series(column.to_pandas(), copy=False)


def _from_polars(series: "nw.Series[Any]") -> "pd.Series[Any]":
    # Polars would take a name such as "^a$" or "*" for a pattern of names.
    series = series.alias("value")
    dtype = series.dtype
    if dtype in (nw.String, nw.Categorical, nw.Enum):
        return pd.Series(_categorical(series.to_native()), copy=False)
    if isinstance(dtype, nw.Datetime) and dtype.time_zone:
        instants = series.dt.convert_time_zone("UTC").dt.replace_time_zone(None).to_numpy()
        return pd.Series(pd.DatetimeIndex(instants, tz="UTC").tz_convert(dtype.time_zone))
    if dtype.is_float() or dtype in (nw.Date, nw.Datetime, nw.Duration):
        return pd.Series(series.to_numpy(), copy=False)
    if dtype == nw.Boolean or (dtype.is_integer() and dtype not in (nw.Int128, nw.UInt128)):
        if not series.null_count():
            return pd.Series(series.to_numpy(), copy=False)
        masked: Any = pd.arrays.BooleanArray if dtype == nw.Boolean else pd.arrays.IntegerArray
        filled = series.fill_null(False if dtype == nw.Boolean else 0)
        return pd.Series(masked(filled.to_numpy(), series.is_null().to_numpy()), copy=False)
    return pd.Series(series.to_list(), dtype=object)


def _categorical(series: Any) -> "pd.Categorical[Any]":
    """Text as codes, since a Python string for every cell would be many times the size of the table."""
    polars = sys.modules["polars"]
    ordered = isinstance(series.dtype, polars.Enum)
    if not ordered:
        texts = series.unique().drop_nulls().cast(polars.String).sort()
        series = series.cast(polars.String).cast(polars.Enum(texts))
    codes = series.to_physical().cast(polars.Int32).fill_null(-1).to_numpy()
    return pd.Categorical.from_codes(codes, pd.Index(series.dtype.categories.to_list()), ordered=ordered)
