"""The rows that a query brought back: in the user's own values, and in the engine's for joining."""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import time
from typing import Any, Self

import narwhals.stable.v2 as nw
import numpy as np
import pandas as pd

from ..table._distinct import distinct_rows
from ..table._foreign import to_pandas
from ..table._hashing import narrow_codes
from ..utilities._arrays import Bools, Floats, Ints
from .backends._backend import Backend, Lookup, plain


@dataclass(frozen=True, eq=False)
class Collected:
    """`order` gives the row of `keys` behind each row of the others, which spares sorting its text."""

    keys: "nw.DataFrame[Any]"
    order: Ints
    columns: dict[Hashable, "pd.Series[Any]"]
    #: Each row's count or weight.
    weights: Floats

    def __len__(self) -> int:
        return len(self.weights)

    def series(self, name: Hashable) -> "pd.Series[Any]":
        return self.columns[name]

    def frame(self) -> pd.DataFrame:
        frame = pd.DataFrame(dict(enumerate(self.columns.values())), copy=False)
        return frame.set_axis(pd.Index(list(self.columns), tupleize_cols=False), axis=1)

    def groups(self, names: Sequence[Hashable]) -> Ints:
        """A number for each row, in order of content, which is the same for rows equal on those columns."""
        return distinct_rows((_ranks(self.columns[name]) for name in names), len(self)).inverse

    def sorted(self) -> Self:
        """Engines give rows in any order, but hand edits and saved states go by position."""
        if not len(self):
            return self
        order = np.lexsort((self.weights, self.groups(list(self.columns))))
        columns = {name: one.take(order).reset_index(drop=True) for name, one in self.columns.items()}
        return replace(self, order=self.order[order], columns=columns, weights=self.weights[order])

    def lookup(self, results: Mapping[str, Any], only: Bools | None = None) -> Lookup:
        """A table that gives each row of the engine the results of the row here that it equals."""
        added = []
        for name, result in results.items():
            placed = np.empty(len(self))
            placed[self.order] = result
            added.append(nw.new_series(name, placed, backend=self.keys.implementation))
        table = self.keys.with_columns(*added)
        return Lookup(table if only is None else table[self.order[only]], tuple(self.keys.columns))

    def places_of(self, others: "Collected", name: Hashable) -> Ints:
        """Where these are a column's distinct values: the one that each of some other rows holds."""
        both = pd.concat([self.series(name).astype(object), others.series(name).astype(object)])
        return np.asarray(pd.factorize(both, use_na_sentinel=False)[0][len(self) :])


def collected(table: "nw.DataFrame[Any]", backend: Backend) -> Collected:
    weights = table["w"].to_numpy().astype(np.float64) if "w" in table.columns else np.ones(len(table))
    keys = table.drop("w", strict=False)
    present = set(keys.columns)
    columns = {
        name: _restored(keys.select(plain(position)), backend, position)
        for position, name in enumerate(backend.names)
        if plain(position) in present
    }
    return Collected(keys, np.arange(len(table)), columns, weights)


def _restored(column: "nw.DataFrame[Any]", backend: Backend, position: int) -> "pd.Series[Any]":
    frame = column.to_native() if column.implementation.is_pandas() else to_pandas(column)
    series: pd.Series[Any] = frame[plain(position)]
    dtype = backend.dtypes[position]
    if backend.forms[position] == "time":
        micros = series.astype("Int64").to_numpy(np.int64, na_value=np.iinfo(np.int64).min)
        times = pd.Series(micros.view("m8[us]" if dtype == nw.Duration else "M8[us]"))
        zone = backend.zone(position)
        return times.dt.tz_localize("UTC").dt.tz_convert(zone) if zone else times
    if backend.forms[position] != "text" or not len(series):
        return series
    codes, found = narrow_codes(series)
    texts, declared = found.tolist(), backend.categories(position)
    kind = pd.CategoricalDtype(pd.Index(sorted(texts), dtype=object)) if declared is None else declared
    place_of = {str(category): place for place, category in enumerate(kind.categories)}
    places = np.array([*(place_of.get(text, -1) for text in texts), -1], dtype=np.int32)
    values = pd.Categorical.from_codes(places[codes], dtype=kind)
    if dtype == nw.Time:
        # They stay text if Python cannot tell them apart or read them, as with DuckDB's 24:00.
        with suppress(ValueError):
            values = values.rename_categories(time.fromisoformat)
    return pd.Series(values)


def _ranks(series: "pd.Series[Any]") -> tuple[Ints, int]:
    if isinstance(series.dtype, pd.CategoricalDtype):
        return series.cat.codes.to_numpy().astype(np.int32) + 1, len(series.cat.categories) + 1
    codes, values = pd.factorize(series, sort=True)
    return codes + 1, len(values) + 1
