"""How each group of rows differs from all of them, column by column: the figures of `describe`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..utilities._arrays import Floats, ratio
from ._column_counts import ColumnCounts
from ._test_values import count_test_values, mean_test_values

MEAN = "(mean)"
EVERY_GROUP = slice(None)
_FIGURES = ("share", "overall", "lift", "test_value", "rest", "count", "mean", "overall_mean")


@dataclass(frozen=True, eq=False)
class Contrast:
    """One column's figures. Arrays are by group, and then by category; group 0 is not among them."""

    source: ColumnCounts
    counts: Floats
    #: By category, in all the rows that the groups are compared with.
    totals: Floats
    test_values: Floats
    #: For a column of quantities: each group's mean and its test value, and the overall mean.
    means: Floats | None
    mean_test_values: Floats | None
    mean: float

    @property
    def shares(self) -> Floats:
        return ratio(self.counts, self.counts.sum(axis=1, keepdims=True), np.nan)

    @property
    def overall(self) -> Floats:
        return ratio(self.totals, self.totals.sum(), np.nan)

    @property
    def rest(self) -> Floats:
        """The shares among the rows outside each group."""
        others = (self.totals - self.counts).clip(min=0)
        return ratio(others, others.sum(axis=1, keepdims=True), np.nan)


def contrasts_of(columns: Sequence[ColumnCounts], compared: slice = EVERY_GROUP) -> list[Contrast]:
    """`compared` is the groups whose rows together are the "overall" that each is compared with."""
    if not columns:
        return []
    every = np.concatenate([one.counts for one in columns], axis=1) * columns[0].rows_per_weight
    sizes = columns[0].counts.sum(axis=1, keepdims=True) * columns[0].rows_per_weight
    values = count_test_values(every[1:], sizes[1:], every[compared].sum(axis=0), sizes[compared].sum())
    ends = np.cumsum([one.column.size for one in columns])
    found = []
    for one, own in zip(columns, np.split(values, ends[:-1], axis=1), strict=True):
        means, tests, mean = None, None, np.nan
        if one.moments is not None:
            n_rows, mean, spread = one.moments.pooled(compared)
            means = one.moments.means[1:]
            tests = mean_test_values(means, one.moments.sizes[1:], mean, spread, n_rows)
        found.append(Contrast(one, one.counts[1:], one.counts[compared].sum(axis=0), own, means, tests, mean))
    return found


def description_frame(contrasts: Sequence[Contrast], groups: Sequence[int | str]) -> pd.DataFrame:
    """A row for each group and value, and one for each mean. Within a group the strongest are first."""
    names: list[object] = []
    values: list[object] = []
    clustered: list[bool] = []
    blocks, times = [np.empty((len(_FIGURES), len(groups), 0))], {}
    for one in contrasts:
        column, used = one.source.column, np.flatnonzero(one.totals)
        shares, lifts = one.shares, ratio(one.shares, one.overall, np.nan)
        figures: tuple[Floats | float, ...] = (
            shares,
            one.overall,
            lifts,
            one.test_values,
            one.rest,
            one.counts,
            np.nan,
            np.nan,
        )
        blocks.append(np.array(np.broadcast_arrays(*figures))[..., used])
        own = [column.values[code] for code in used]
        if one.means is not None and one.mean_test_values is not None and one.source.moments:
            figures = (np.nan, np.nan, np.nan, one.mean_test_values, np.nan, np.nan, one.means, one.mean)
            blocks.append(np.array(np.broadcast_arrays(*figures))[..., None])
            own.append(MEAN)
            if column.unit and column.unit.quantity != "number":
                times[len(values) + len(used)] = column.unit
        names += [column.name] * len(own)
        clustered += [one.source.is_clustered] * len(own)
        values += own
    table = dict(zip(_FIGURES, np.concatenate(blocks, axis=2), strict=True))
    strength = np.round(table["test_value"], 9)
    order = np.lexsort((strength < 0, -np.abs(strength)), axis=1)
    cells: dict[str, Any] = {name: np.take_along_axis(one, order, 1).ravel() for name, one in table.items()}
    places = order.ravel()
    for name in ("mean", "overall_mean") if times else ():
        pairs = zip(places.tolist(), cells[name].tolist(), strict=True)
        cells[name] = _objects([times[place].value(one) if place in times else one for place, one in pairs])
    return pd.DataFrame(
        {
            "cluster": np.repeat(np.array(groups, dtype=None if groups else np.int64), len(values)),
            "column": _objects(names).take(places).reset_index(drop=True),
            "value": _objects(values).take(places).reset_index(drop=True),
            **cells,
            "clustered": np.array(clustered, dtype=bool)[places],
        }
    )


def _objects(values: list[Any]) -> "pd.Series[Any]":
    """The values as they are: pandas would make None a NaN, and 1 beside 2.5 a float."""
    return pd.Series(values, dtype=object)
