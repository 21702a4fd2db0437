"""Coding a table's rows with the columns of a saved model, whatever dtypes they now come in."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..table._column import Coded, Column, factorize, is_missing
from ..table._dataset import Dataset
from ..table._inputs import Source
from ..table._table import Table, build_table
from ..utilities._arrays import Floats, Ints
from ._fingerprints import MISSING, Hashes, cell_hashes, mixed, number_hashes, row_hashes


def encoded(column: Column, dataset: Dataset) -> Coded:
    """The dataset's rows in a saved column's categories. An item that no basket holds is false throughout."""
    if column.source not in dataset.columns:
        return column.encode(pd.Series(np.zeros(len(dataset), dtype=bool)))
    series = dataset.series(column.source)
    if column.option:
        return column.encode(series.mask(cell_hashes(series) == MISSING))
    if column.unit and column.unit.quantity == "number":
        series = _in_precision(series, column)
    elif column.unit and column.unit.quantity == "date" and not column.unit.date_format:
        series = _as_dates(series, column.unit.period)
    coded = column.encode(series)
    unseen = coded.codes == column.size
    if column.bins or not unseen.any():
        return coded
    # 1 may have become "1", True "True", and a missing value "nan".
    values = pd.Series(list(column.codes_by_value), dtype=object)
    known = dict(zip(cell_hashes(values).tolist(), column.codes_by_value.values(), strict=True))
    found, hashes = pd.factorize(cell_hashes(series[unseen]))
    known[MISSING] = column.code_of(None)
    codes = coded.codes.copy()
    codes[unseen] = np.array([known.get(one, column.size) for one in hashes.tolist()])[found]
    return replace(coded, codes=codes)


def _as_dates(series: "pd.Series[Any]", period: str | None) -> "pd.Series[Any]":
    """Dates or periods that have been written as text, read back."""
    codes, values = factorize(series)
    if not len(values) or not all(isinstance(value, str) for value in values):
        return series
    if period:
        with suppress(ValueError):
            return pd.Series(pd.PeriodIndex([*values, None], freq=period)[codes])
    dates = pd.to_datetime(pd.Index([*values, None], dtype=object), format="mixed", utc=True, errors="coerce")
    return pd.Series(dates[codes])


def _in_precision(series: "pd.Series[Any]", column: Column) -> "pd.Series[Any]":
    """The numbers as floats of the saved column's size, so that none slips over the edge of a bin."""
    assert column.unit is not None
    is_single = series.dtype.kind == "f" and getattr(series.dtype, "itemsize", 8) == 4
    if is_single == column.unit.is_single or (column.unit.is_single and not column.bins):
        return series
    if column.unit.is_single:
        with np.errstate(over="ignore"):
            return pd.Series(column.unit.numbers(series).astype(np.float32))
    codes, values = factorize(series)
    shortest = values.to_numpy(np.float32).astype(str).astype(np.float64)
    return pd.Series(np.append(shortest, np.nan)[codes])


def frame_for(model: Table, source: Source) -> pd.DataFrame:
    """The rows for a model to label. Rows of header are read as answers if it was fitted on them as such."""
    if source.blanked is None or not set(model.sources) <= set(source.columns):
        return source.frame
    first = dict(zip(source.columns, source.given.iloc[0], strict=True))
    cells = [
        (c, first[c.source]) for c in model.columns if not (c.unit or c.option or is_missing(first[c.source]))
    ]
    was_fitted = bool(cells) and all(column.code_of(cell) < column.size for column, cell in cells)
    return source.given if was_fitted and not any(c.is_tick_box for c in model.columns) else source.frame


def encoded_table(model: Table, coded: Sequence[Coded], weights: Floats | None) -> tuple[Table, Ints]:
    """Rows as a table like the model's, and the pattern of each."""
    table, patterns = build_table(coded, weights, exact=bool(model.exact))
    return replace(model, codes=table.codes, counts=table.counts, exact=table.exact), patterns


def column_fingerprint(coded: Coded, weights: Floats | None) -> int:
    """Stands for how often each category and number occurs, in any order of rows."""
    numbers = [] if coded.exact is None or not coded.column.bins else [number_hashes(coded.exact)]
    hashes = row_hashes([coded.codes.astype(np.uint64), *numbers], len(coded.codes))
    return _in_any_order(hashes, weights)


def pattern_hashes(table: Table) -> Hashes:
    numbers = (number_hashes(table.exact[position]) for position in sorted(table.exact))
    codes = (one.astype(np.uint64) for one in table.codes)
    return row_hashes((hashes for part in (codes, numbers) for hashes in part), len(table))


def table_fingerprint(table: Table, labels: Ints) -> int:
    """Stands for the coded rows and their clusters, in any order of rows."""
    return _in_any_order(mixed(pattern_hashes(table)) ^ (labels + 1).astype(np.uint64), table.counts)


def _in_any_order(hashes: Hashes, weights: Floats | None) -> int:
    """A weighted sum, so that a row of weight 2 is the same as two rows. It fits a JSON number."""
    if weights is not None:
        hashes = hashes * np.round(weights * 1024).clip(max=2.0**62).astype(np.uint64)
    else:
        hashes = hashes * np.uint64(1024)
    return int(hashes.sum()) >> 12


def lacking(table: Table, items: frozenset[Hashable], dataset: Dataset) -> list[Hashable]:
    """The columns that a model needs and a dataset does not have."""
    present = {*dataset.columns, *items}
    return [name for name in table.sources if name not in present]
