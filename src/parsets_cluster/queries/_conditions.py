"""Which rows: each kind of condition, in its numpy form and its engine form."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from ..table._dataset import Dataset
from ..utilities._arrays import Bools, Floats
from ._coder import Coder
from ._formula import Formula, every, total
from ._groups import Groups, Labels

#: Dates make the round trip through the browser to the microsecond.
_TIME_ROUNDING = 1e-6


class Condition(ABC):
    @cached_property
    def rows(self) -> Bools:
        """Which of the rows in memory meet it."""
        return self.find_rows()

    @abstractmethod
    def find_rows(self) -> Bools: ...

    @abstractmethod
    def formula(self, coder: Coder) -> Formula:
        """Whether a row in an engine meets it."""


def rows_meeting(conditions: Iterable[Condition]) -> Bools | None:
    """The rows in memory that meet every condition. None stands for all of them."""
    rows = None
    for condition in conditions:
        rows = condition.rows if rows is None else rows & condition.rows
    return rows


def groups_meeting(conditions: Sequence[Condition], n_rows: int) -> Groups:
    """Group 1 is the rows that meet every condition, and group 0 the others."""
    rows = rows_meeting(conditions)
    codes = np.ones(n_rows, dtype=np.uint8) if rows is None else rows.view(np.uint8)
    return Groups(codes, 2, lambda coder: every([condition.formula(coder) for condition in conditions]))


class Dimension(Protocol):
    """Something that rows have a place along."""

    def places(self) -> Floats:
        """The place of each row in memory, or NaN."""

    def formulas(self, coder: Coder) -> tuple[Formula, Formula]:
        """The place of a row in an engine, and whether it has one."""


@dataclass(frozen=True, eq=False)
class ColumnDimension:
    dataset: Dataset
    name: Hashable

    def places(self) -> Floats:
        return self.dataset.numbers(self.name)

    def formulas(self, coder: Coder) -> tuple[Formula, Formula]:
        column = self.dataset.coded(self.name).column
        return coder.numbers(column, exact=column.bins is not None)


@dataclass(frozen=True, eq=False)
class InRange(Condition):
    dimension: Dimension
    low: float
    high: float

    def find_rows(self) -> Bools:
        places = self.dimension.places()
        return (places >= self.low) & (places <= self.high)

    def formula(self, coder: Coder) -> Formula:
        place, known = self.dimension.formulas(coder)
        above = [place >= self.low] if self.low > -np.inf else []
        below = [place <= self.high] if self.high < np.inf else []
        return every([known, *above, *below])


def in_column_range(dataset: Dataset, name: Hashable, low: float, high: float) -> InRange:
    """The rows whose number lies in a range that the user gave, ends included."""
    unit = dataset.coded(name).column.unit
    slack = _TIME_ROUNDING if unit and unit.quantity != "number" else 0.0
    return InRange(ColumnDimension(dataset, name), low - slack, high + slack)


@dataclass(frozen=True, eq=False)
class InCategories(Condition):
    dataset: Dataset
    name: Hashable
    #: By code, the unseen one included.
    allowed: Bools
    #: Numbers that are allowed besides.
    numbers: Sequence[float] = ()

    def find_rows(self) -> Bools:
        rows: Bools = self.allowed.take(self.dataset.coded(self.name).codes)
        return rows | np.isin(self.dataset.numbers(self.name), self.numbers) if self.numbers else rows

    def formula(self, coder: Coder) -> Formula:
        along = ColumnDimension(self.dataset, self.name)
        exactly = (InRange(along, number, number).formula(coder) for number in self.numbers)
        return total([coder.by_code(self.dataset.coded(self.name).column, self.allowed), *exactly]) > 0


@dataclass(frozen=True, eq=False)
class AnyOf(Condition):
    conditions: Sequence[Condition]

    def find_rows(self) -> Bools:
        return np.asarray(np.any([condition.rows for condition in self.conditions], axis=0))

    def formula(self, coder: Coder) -> Formula:
        return total([condition.formula(coder) for condition in self.conditions]) > 0


@dataclass(frozen=True, eq=False)
class InClusters(Condition):
    labels: Labels
    #: By label, with the unassigned last.
    allowed: Bools

    def find_rows(self) -> Bools:
        return self.allowed[self.labels.codes]

    def formula(self, coder: Coder) -> Formula:
        return self.labels.result_formula(self.allowed, coder)


@dataclass(frozen=True, eq=False)
class InPolygon(Condition):
    dimensions: Sequence[Dimension]
    #: Maps a row's places along the dimensions onto the plane of the polygon.
    plane: Floats
    polygon: Floats

    def find_rows(self) -> Bools:
        x, y = self.plane @ np.array([dimension.places() for dimension in self.dimensions])
        return _inside(x, y, self.polygon)

    def formula(self, coder: Coder) -> Formula:
        places, known = zip(*(dimension.formulas(coder) for dimension in self.dimensions), strict=True)
        x, y = (
            total(p * factor for p, factor in zip(places, row, strict=True) if factor) for row in self.plane
        )
        return every([*known, _inside_formula(x, y, self.polygon)])


def _inside(x: Floats, y: Floats, polygon: Floats) -> Bools:
    """Which points lie in the polygon, by the even-odd rule. A point with a NaN is outside."""
    (left, bottom), (right, top) = polygon.min(axis=0), polygon.max(axis=0)
    near = np.flatnonzero((x >= left) & (x <= right) & (y >= bottom) & (y <= top))
    # Sorted by height, the points that an edge can matter to are one slice.
    near = near[np.argsort(y[near])]
    across, up = x[near], y[near]
    odd = np.zeros(len(near), dtype=bool)
    for (x0, y0), (x1, y1) in zip(polygon, np.roll(polygon, 1, axis=0), strict=True):
        first, last = np.searchsorted(up, sorted((y0, y1)))
        if first < last:
            odd[first:last] ^= across[first:last] < x0 + (up[first:last] - y0) / (y1 - y0) * (x1 - x0)
    found = np.zeros(len(x), dtype=bool)
    found[near] = odd
    return found


def _inside_formula(x: Formula, y: Formula, polygon: Floats) -> Formula:
    crossings = [
        (y >= min(y0, y1)) * (y < max(y0, y1)) * (x < (y - y0) / (y1 - y0) * (x1 - x0) + x0)
        for (x0, y0), (x1, y1) in zip(polygon.tolist(), np.roll(polygon, 1, axis=0).tolist(), strict=True)
        if y0 != y1
    ]
    return Formula("odd", total(crossings))
