"""PySpark DataFrames."""

from collections.abc import Hashable, Sequence
from importlib import import_module
from typing import Any

import narwhals.stable.v2 as nw

from ..sql.dialects import DIALECTS
from ._backend import SEED, Backend, Lookup, plain, raw

# By name, so that checking types needs no PySpark.
_sql: Any = import_module("pyspark.sql.functions")


class Spark(Backend):
    title = "Spark"
    dialect = DIALECTS["spark"]

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        for position, field in enumerate(self.frame.schema):
            if field.dataType.typeName() == "daytimeinterval":
                self.dtypes[position], self.forms[position] = nw.Duration(), "time"
            elif field.dataType.typeName() == "timestamp":
                # narwhals keeps the first zone that it saw a session have.
                self.dtypes[position] = nw.Datetime(
                    "us", data.sparkSession.conf.get("spark.sql.session.timeZone")
                )
            elif field.dataType.typeName().partition("(")[0] == "time":
                self.dtypes[position] = nw.Time()

    def renamed(self, frame: Any, names: Sequence[Hashable]) -> Any:
        return frame.toDF(*names)

    def selected(self, frame: Any, columns: Sequence[str]) -> Any:
        return frame.selectExpr(*columns)

    def read(self, positions: Sequence[int], with_raw: bool = False) -> Any:
        columns = [f"{self._plain(position)} AS {plain(position)}" for position in positions]
        return self.frame.selectExpr(*["*"] * with_raw, *columns)

    def _plain(self, position: int) -> str:
        column, form, dtype = raw(position), self.forms[position], self.dtypes[position]
        if form == "real":
            return f"if(isnan({column}), NULL, {column})" if dtype.is_float() else f"double({column})"
        if dtype == nw.Date:
            return f"unix_date({column}) * 86400000000"
        if form == "time" and getattr(dtype, "time_zone", None):
            return f"unix_micros({column})"
        if form == "time":
            # A cast to a timestamp would go through the session's time zone.
            span = column if dtype == nw.Duration else f"{column} - TIMESTAMP_NTZ '1970-01-01 00:00:00'"
            return f"bigint(cast(cast({span} AS INTERVAL SECOND) AS DECIMAL(25, 6)) * 1000000)"
        return f"string({column})" if form == "text" else column

    def sampled(self, frame: Any, share: float) -> Any:
        return frame.sample(fraction=share, seed=SEED)

    def joined(self, frame: Any, lookup: Lookup) -> Any:
        keys = {key: f"known_{key}" for key in lookup.on}
        added = frame.sparkSession.createDataFrame(lookup.table.rename(keys).to_native())
        matches = _sql.expr(" AND ".join(f"{key} <=> {known}" for key, known in keys.items()))
        return frame.join(_sql.broadcast(added), matches, "left").drop(*keys.values())

    def filtered(self, frame: Any, flag: str) -> Any:
        # A filter is pushed down by writing out every shared column that it rests on, which can be vast.
        guarded = frame.withColumn(flag, _sql.expr(f"{flag} OR spark_partition_id() < 0"))
        return super().filtered(guarded, flag)


BACKEND = Spark
