"""The coded table that every measure and method works on."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import prod
from typing import Self

import numpy as np
import pandas as pd

from ..utilities._arrays import Bools, Floats, Ints, code_type, cross_tally, tally
from ._column import Coded, Column, column_at
from ._distinct import distinct_rows

#: Columns are counted together in a table that fits the cache, and has so many patterns for each cell.
_MOST_JOINT_CELLS, _PATTERNS_A_CELL = 1 << 14, 32
_PROBE = 2000


@dataclass(frozen=True, eq=False)
class Table:
    """Distinct rows ("patterns") with their counts, sorted by content. Cluster centres are a `Table` too."""

    columns: tuple[Column, ...]
    #: Shape (columns, patterns). In rows to predict, a column's `size` marks a value that it never held.
    codes: Ints
    #: How many rows each pattern stands for; always positive.
    counts: Floats
    priorities: Floats
    #: Exact numbers by column position, NaN for missing values. Empty when the method works on bins.
    exact: Mapping[int, Floats] = field(default_factory=dict)
    #: Whether rows are compared only on the columns that both have.
    ignores_missing: bool = False
    #: A row with fewer answers than this joins no cluster.
    least_answers: float = 0.0

    def __len__(self) -> int:
        return len(self.counts)

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    @property
    def names(self) -> list[Hashable]:
        return [column.name for column in self.columns]

    @property
    def sources(self) -> list[Hashable]:
        """The columns of the input that these are read from."""
        return list(dict.fromkeys(column.source for column in self.columns))

    @property
    def typical_priority(self) -> float:
        """The priority of a whole question, of which the options of a question each have a part."""
        whole = self.priorities[[column.option is None for column in self.columns]]
        return float(np.median(whole) if len(whole) else self.priorities.max())

    @property
    def answers(self) -> Floats:
        """How many questions each pattern has answered."""
        found = np.zeros(len(self))
        for column, codes in zip(self.columns, self.codes, strict=True):
            counts = column.answer_counts[: int(codes.max(initial=0)) + 1]
            # Most columns are answered throughout, and need no look at each pattern.
            found += counts.take(codes) if np.ptp(counts) else counts[0]
        return found

    @property
    def answered(self) -> Bools:
        """Which patterns have enough answers to be clustered."""
        return self.answers >= self.least_answers if self.least_answers else np.ones(len(self), dtype=bool)

    def numbers(self, position: int) -> Floats:
        """A column's places on its scale: exact where known, else those of its categories."""
        return Coded(self.columns[position], self.codes[position], self.exact.get(position)).numbers

    def present(self, position: int) -> Bools:
        """Which patterns take part in comparisons on a column."""
        if not self.ignores_missing:
            return np.ones(len(self), dtype=bool)
        column = self.columns[position]
        if position in self.exact:
            return ~np.isnan(self.exact[position])
        return np.asarray(self.codes[position] != column.missing_code)

    def frequencies(self, position: int) -> Floats:
        return tally(self.codes[position], self.columns[position].size, self.counts)

    def frequencies_by(self, labels: Ints, n_groups: int, position: int) -> Floats:
        """Rows by group and category, with shape (groups, categories). Label -1 is left out."""
        shape = (n_groups + 1, self.columns[position].size)
        return cross_tally(labels + 1, self.codes[position], shape, self.counts)[1:]

    def all_frequencies_by(self, labels: Ints, n_groups: int) -> Iterator[Floats]:
        """`frequencies_by` for each column in turn. On a long table, one pass counts several columns."""
        most, start = min(len(self) // _PATTERNS_A_CELL, _MOST_JOINT_CELLS), 0
        groups = (labels + 1).astype(code_type(max(most, n_groups + 1)))
        sizes = [column.size for column in self.columns]
        while start < len(sizes):
            shape, joint = [n_groups + 1], groups
            while start + 1 < len(sizes) and prod(shape) * sizes[start] * sizes[start + 1] <= most:
                joint = joint * groups.dtype.type(sizes[start]) + self.codes[start].astype(groups.dtype)
                shape, start = [*shape, sizes[start]], start + 1
            counts = cross_tally(joint, self.codes[start], (prod(shape), sizes[start]), self.counts)
            counts, axes, start = counts.reshape(*shape, -1)[1:], range(1, len(shape) + 1), start + 1
            yield from (counts.sum(axis=tuple(other for other in axes if other != axis)) for axis in axes)

    def take(self, patterns: Ints | Bools | slice) -> Self:
        index = (
            np.flatnonzero(patterns)
            if isinstance(patterns, np.ndarray) and patterns.dtype == bool
            else patterns
        )
        return replace(
            self,
            codes=self.codes[:, index] if isinstance(index, slice) else self.codes.take(index, axis=1),
            counts=self.counts[index],
            exact={position: numbers[index] for position, numbers in self.exact.items()},
        )

    def each(self) -> Iterator[Self]:
        """Each pattern as a table of its own."""
        return (self.take(slice(place, place + 1)) for place in range(len(self)))

    def sample_patterns(self, size: int, seed: int = 0) -> tuple[Ints, Floats]:
        """At most `size` patterns drawn in proportion to their counts, and the rows each then stands for."""
        if len(self) <= size:
            return np.arange(len(self)), self.counts
        running = np.cumsum(self.counts)
        step = running[-1] / size
        marks = (np.arange(size) + np.random.default_rng(seed).random(size)) * step
        patterns, hits = np.unique(
            np.searchsorted(running, marks).clip(max=len(self) - 1), return_counts=True
        )
        return patterns, hits * step

    def sample(self, size: int, seed: int = 0) -> Self:
        """The table of `sample_patterns`, with the same total count."""
        patterns, counts = self.sample_patterns(size, seed)
        return self if len(self) <= size else replace(self.take(patterns), counts=counts)

    def to_frame(self) -> pd.DataFrame:
        """The patterns in the user's own values."""
        cells = {}
        for position, column in enumerate(self.columns):
            if position in self.exact and column.unit:
                cells[position] = [column.unit.value(number) for number in self.exact[position]]
            else:
                cells[position] = [column.values[code] for code in self.codes[position]]
        return pd.DataFrame(cells).set_axis(pd.Index(self.names, tupleize_cols=False), axis=1)

    def encode(self, frame: pd.DataFrame) -> tuple[Self, Ints]:
        """New rows as a table with these columns, and the pattern that each row became."""
        labels: list[Hashable] = list(frame.columns)
        coded = [column.encode(column_at(frame, labels.index(column.source))) for column in self.columns]
        table, inverse = build_table(coded, None, exact=bool(self.exact))
        return replace(self, codes=table.codes, counts=table.counts, exact=table.exact), inverse


def build_table(coded: Sequence[Coded], weights: Floats | None, exact: bool) -> tuple[Table, Ints]:
    """The distinct rows, and the pattern of each input row. A row of weight zero may have no pattern: -1."""
    n_rows = len(coded[0].codes)
    numbers = {i: one.numbers for i, one in enumerate(coded) if exact and one.column.kind == "numeric"}
    found = distinct_rows(_keys(coded, numbers), n_rows)
    examples, inverse = found.examples, found.inverse
    counts = np.zeros(len(examples))
    # Unlike `bincount`, this makes no wider copy of the rows' patterns.
    np.add.at(counts, inverse, 1.0 if weights is None else weights)
    if weights is not None and not counts.all():
        kept = counts > 0
        examples, counts = examples[kept], counts[kept]
        inverse = np.where(kept, np.cumsum(kept) - 1, -1)[inverse]
    codes = np.empty((len(coded), len(examples)), dtype=code_type(max(one.column.size for one in coded)))
    for position, one in enumerate(coded):
        codes[position] = one.codes.take(examples)
    columns = tuple(one.column for one in coded)
    kept_numbers = {position: values[examples] for position, values in numbers.items()}
    return with_skips(Table(columns, codes, counts, np.ones(len(coded)), kept_numbers)), inverse


def with_skips(table: Table) -> Table:
    """The table with each blank tick box missing where its `filter_column` shows that it was not asked."""
    if not any(column.filter_column for column in table.columns):
        return table
    codes, positions = table.codes.copy(), {name: position for position, name in enumerate(table.names)}
    for own, column in zip(codes, table.columns, strict=True):
        if column.filter_column and column.filter_column.name in positions:
            is_skipped = np.isin(codes[positions[column.filter_column.name]], column.filter_codes)
            own[is_skipped & (own == column.code_of(None))] = column.missing_code
    return replace(table, codes=codes)


def _keys(coded: Sequence[Coded], numbers: Mapping[int, Floats]) -> Iterator[tuple[Ints, int]]:
    for position, one in enumerate(coded):
        if position not in numbers or one.exact is None:
            yield one.codes, one.column.size + 1
            continue
        levels, ranks = _ranked(numbers[position])
        yield ranks, max(len(levels), 1)
        if len(levels) == len(ranks):
            # Every row now stands alone, so ranking the other columns would change nothing.
            return


def _ranked(numbers: Floats) -> tuple[Floats, Ints]:
    """The distinct numbers, rising and with NaN last, and the place of each number among them."""
    probe = numbers[:: len(numbers) // _PROBE + 1]
    if len(np.unique(probe)) > 0.9 * len(probe):
        return np.unique(numbers, return_inverse=True)
    # Where numbers repeat, hashing them and sorting the few is several times quicker than sorting all.
    found, levels = pd.factorize(numbers)
    order = np.argsort(levels)
    places = np.append(np.argsort(order), len(order)).astype(code_type(len(order)))
    return np.append(levels[order], [np.nan] * bool(found.min() < 0)), places[found]
