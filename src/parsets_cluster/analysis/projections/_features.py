"""How a column enters a projection: as one number a pattern, or as an indicator for each of its levels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...table._column import Column
from ...table._table import Table
from ...utilities._arrays import Floats, Ints, tally
from ...utilities._messages import counted, listing

#: A column's rarest categories are pooled to leave at most this many levels.
MOST_LEVELS = 200
#: The eigenproblem is cubic in all the levels together, so columns are pooled harder to get down to this,
_WANTED_LEVELS = 1500
#: though never to fewer than this each.
_LEAST_LEVELS = 10


class CannotProject(ValueError):
    """These columns have no such projection. The message says why, and what to try instead."""


@dataclass(frozen=True, eq=False)
class Number:
    """The feature (number - origin) / scale, with `mean` standing in for a missing value."""

    position: int
    origin: float
    scale: float
    mean: float

    def values(self, table: Table) -> Floats:
        numbers = table.numbers(self.position)
        values = (numbers - self.origin) / self.scale
        values[np.isnan(numbers)] = (self.mean - self.origin) / self.scale
        return values


@dataclass(frozen=True, eq=False)
class Scored:
    """One feature, which gives each category a score."""

    position: int
    #: By code, the unseen code included.
    scores: Floats

    def values(self, table: Table) -> Floats:
        return np.asarray(self.scores.take(table.codes[self.position]))


@dataclass(frozen=True, eq=False)
class Levels:
    """A feature for each level: (indicator - share) * scale. A pattern with no level is 0 in all of them."""

    position: int
    #: By code, the unseen code included; `size` where the category has no level.
    level_of: Ints
    shares: Floats
    scales: Floats

    @property
    def size(self) -> int:
        return len(self.shares)

    def levels(self, table: Table) -> Ints:
        return np.asarray(self.level_of.take(table.codes[self.position]))


Single = Number | Scored


@dataclass(frozen=True, eq=False)
class Features:
    """What a method makes of a table. The components are the eigenvectors of their mean products."""

    singles: Sequence[Single]
    levels: Sequence[Levels]
    notices: tuple[str, ...]


def holds_numbers(column: Column) -> bool:
    return column.unit is not None and column.kind != "nominal"


def varies(table: Table, position: int) -> bool:
    if holds_numbers(table.columns[position]):
        numbers = table.numbers(position)
        return bool(np.fmin.reduce(numbers) < np.fmax.reduce(numbers))
    return bool(np.count_nonzero(_frequencies(table, position)) > 1)


def split_by_kind(table: Table, positions: Sequence[int]) -> tuple[list[int], list[int]]:
    """The columns of numbers, and those of categories."""
    numeric = [position for position in positions if holds_numbers(table.columns[position])]
    return numeric, sorted(set(positions) - set(numeric))


def number_features(
    table: Table, positions: Sequence[int], standardize: bool
) -> tuple[list[Number], list[str]]:
    """Numbers with mean 0 and variance 1, or else from 0 to 1; then stretched by the root of the priority."""
    features, filled, total = [], [], table.total
    for position in positions:
        numbers, counts = table.numbers(position), table.counts
        missing = np.isnan(numbers)
        if missing.any():
            filled.append(f"{table.columns[position].name} ({counted(counts[missing].sum(), 'row')})")
            numbers, counts = numbers[~missing], counts[~missing]
        # On a scale of 0 to 1, squares neither overflow nor vanish, whatever the unit.
        low, span = float(numbers.min()), float(numbers.max()) - float(numbers.min())
        if not np.isfinite(span):
            raise CannotProject(f"The numbers in {table.columns[position].name} are too large. Rescale them.")
        scaled = (numbers - low) / span
        middle = float(scaled @ counts / counts.sum())
        origin, scale, mean = low, span, low + span * middle
        if standardize:
            scaled -= middle
            origin, scale = mean, span * float(np.sqrt(np.square(scaled, out=scaled) @ counts / total))
        features.append(Number(position, origin, scale / float(np.sqrt(table.priorities[position])), mean))
    notice = f"Projected gaps and infinite values at the column's mean: {listing(filled, 3)}."
    return features, [notice] if filled else []


def level_features(table: Table, positions: Sequence[int]) -> tuple[list[Levels], list[str]]:
    """Indicators scaled as in correspondence analysis, by one over the root of their share."""
    frequencies = [_frequencies(table, position) for position in positions]
    sizes = np.array([np.count_nonzero(one) for one in frequencies])
    most = MOST_LEVELS
    while most > _LEAST_LEVELS and np.minimum(sizes, most).sum() > _WANTED_LEVELS:
        most -= 1
    features = []
    for position, counts in zip(positions, frequencies, strict=True):
        used = np.flatnonzero(counts)
        size = min(len(used), most)
        level_of = np.full(len(counts) + 1, size, dtype=np.uint8)
        if len(used) > most:
            used = used[np.argsort(-counts[used].round(9), kind="stable")]
        level_of[used] = np.minimum(np.arange(len(used)), size - 1)
        shares = tally(level_of[:-1], size, counts) / counts.sum()
        features.append(Levels(position, level_of, shares, np.sqrt(table.priorities[position] / shares)))
    columns = [table.columns[position] for position in positions]
    notices = []
    if pooled := [column.name for column, size in zip(columns, sizes, strict=True) if size > most]:
        notices.append(f"Pooled all but the {most - 1} commonest categories of {listing(pooled, 3)}.")
    if incomplete := [column.name for column in columns if column.has_missing]:
        treatment = "at the column's average" if table.ignores_missing else "as a category"
        notices.append(f"Projected gaps in {listing(incomplete, 3)} {treatment}.")
    return features, notices


def _frequencies(table: Table, position: int) -> Floats:
    column, frequencies = table.columns[position], table.frequencies(position)
    if table.ignores_missing and column.has_missing:
        frequencies[column.missing_code] = 0
    return frequencies
