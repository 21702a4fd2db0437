"""Transactions, in whatever form they come, as a true/false column for each item."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from ..utilities._arrays import Ints
from ..utilities._messages import counted, quoted
from ._column import column_at, is_missing
from ._order import natural_order

MOST_ITEMS = 2000
_MOST_CELLS = 500_000_000
_CONTAINERS = (list, set, frozenset, np.ndarray)


@dataclass(frozen=True, eq=False)
class Baskets:
    #: A row for each basket. Columns of the input that held no baskets are kept.
    frame: pd.DataFrame
    items: frozenset[Hashable]
    notices: tuple[str, ...]
    #: For a long table, the basket of each of its rows.
    owners: Ints | None = None


def is_basket_list(data: object, wanted: bool) -> bool:
    """Lists of one length could as well be records, so they are baskets only when those are `wanted`."""
    if isinstance(data, str | bytes) or not isinstance(data, Sequence) or not data:
        return False
    if not all(isinstance(one, (*_CONTAINERS, tuple)) for one in data) or not _are_items(data):
        return False
    return wanted or isinstance(data[0], set | frozenset) or len(set(map(len, data))) > 1


def find_baskets(frame: pd.DataFrame, wanted: bool, certain: bool) -> Baskets | None:
    """Columns of lists or sets are always baskets; a long (id, item) table only when those are `wanted`."""
    holding = [p for p in range(len(frame.columns)) if _holds_baskets(column_at(frame, p), wanted)]
    if holding:
        return _from_cells(frame, holding)
    if wanted and len(frame.columns) == 2 and len(frame) and (certain or _looks_long(frame)):
        return _from_pairs(frame)
    return None


def _are_items(baskets: Any) -> bool:
    """Items are all text or all whole numbers. Anything else is a record or a vector."""
    types = {type(item) for item in chain.from_iterable(baskets) if not is_missing(item)}
    return all(issubclass(t, str) for t in types) or all(issubclass(t, int | np.integer) for t in types)


def _holds_baskets(series: "pd.Series[Any]", wanted: bool) -> bool:
    if series.dtype.kind != "O" or isinstance(series.dtype, pd.StringDtype | pd.CategoricalDtype):
        return False
    containers = (*_CONTAINERS, tuple) if wanted else _CONTAINERS
    first = next((cell for cell in series if not is_missing(cell)), None)
    if not isinstance(first, containers):
        return False
    cells = series.dropna().tolist()
    return (
        all(isinstance(cell, containers) for cell in cells)
        and (wanted or any(map(len, cells)))
        and _are_items(cells)
    )


def _looks_long(frame: pd.DataFrame) -> bool:
    """Each id comes back with other items, where a table of two plain columns would repeat its rows."""
    ids, items = (column_at(frame, position).nunique() for position in (0, 1))
    return 4 < ids < len(frame) and 2 < items < len(frame) and frame.duplicated().mean() < 0.2


def _from_cells(frame: pd.DataFrame, holding: list[int]) -> Baskets:
    others = frame.iloc[:, [p for p in range(len(frame.columns)) if p not in holding]]
    parts, notices = [others], []
    for position in holding:
        name = frame.columns[position]
        cells = [() if is_missing(cell) else cell for cell in column_at(frame, position).tolist()]
        owners = np.repeat(np.arange(len(cells)), list(map(len, cells)))
        table, notes = _item_table(owners, pd.Series(list(chain.from_iterable(cells))), frame.index)
        if any(item in part.columns for part in parts for item in table.columns):
            table = table.add_prefix(f"{name}: ")
        parts.append(table)
        notices += [f"Read {quoted(name)} as baskets of {counted(len(table.columns), 'item')}.", *notes]
    items = frozenset(chain.from_iterable(part.columns for part in parts[1:]))
    return Baskets(pd.concat(parts, axis=1), items, tuple(notices))


def _from_pairs(frame: pd.DataFrame) -> Baskets:
    owners, ids = pd.factorize(column_at(frame, 0), use_na_sentinel=False)
    table, notes = _item_table(owners, column_at(frame, 1), pd.Index(ids, name=frame.columns[0]))
    notice = (
        f"Read {counted(len(ids), 'basket')}, one for each {frame.columns[0]}, with the items in "
        f"{frame.columns[1]}. baskets=False keeps the rows as they are."
    )
    return Baskets(table, frozenset(table.columns), (notice, *notes), owners)


def _item_table(
    owners: Ints, items: "pd.Series[Any]", index: "pd.Index[Any]"
) -> tuple[pd.DataFrame, list[str]]:
    codes, names = pd.factorize(items)
    owners, codes = owners[codes >= 0], codes[codes >= 0]
    kept = np.array(natural_order(names.tolist()), dtype=np.intp)
    most, notices = max(min(MOST_ITEMS, _MOST_CELLS // len(index)), 1), []
    if len(kept) > most:
        kept = kept[np.sort(np.argsort(-np.bincount(codes)[kept], kind="stable")[:most])]
        notices.append(f"Kept the {most:,} commonest of {len(names):,} items.")
    # The last row takes the items that are not kept.
    place = np.full(len(names), len(kept))
    place[kept] = np.arange(len(kept))
    holds = np.zeros((len(kept) + 1, len(index)), dtype=bool)
    holds[place[codes], owners] = True
    return pd.DataFrame(holds[:-1].T, index, pd.Index(names.take(kept).tolist()), copy=False), notices
