"""Counting the rows in memory over axes: along whole paths, or for pairs of axes when paths are too many."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import prod
from typing import Protocol, TypeVar

from ..table._distinct import Distinct, distinct_rows
from ..utilities._arrays import Bools, Floats, Ints, code_type, tally

_JOINT_CELLS = 1 << 16


class Counted(Protocol):
    """Anything that puts each row in one of at most 256 categories."""

    @property
    def codes(self) -> Ints: ...

    @property
    def size(self) -> int: ...


class Keyed(Counted, Protocol):
    @property
    def key(self) -> str: ...


C = TypeVar("C", bound=Counted)


@dataclass(frozen=True, eq=False)
class Codes:
    codes: Ints
    size: int


@dataclass(frozen=True, eq=False)
class Paths:
    """The distinct combinations of categories over some axes."""

    codes: dict[str, Ints]
    counts: Floats
    #: The path of each row.
    inverse: Ints

    def weigh(self, rows: Bools, weights: Floats | None) -> Floats:
        """How much of each path some rows make up."""
        return tally(self.inverse[rows], len(self.counts), None if weights is None else weights[rows])


def combinations_of(axes: Sequence[Keyed], n_rows: int) -> Distinct:
    """The distinct rows over the axes' categories."""
    return distinct_rows(((axis.codes, axis.size) for axis in axes), n_rows)


def count_paths(
    columns: Distinct, axes: Sequence[Keyed], extra: Keyed | None, weights: Floats | None
) -> Paths:
    """The paths over `axes` and `extra`.

    `columns` are the combinations of `axes`, which change less often.
    """
    found = columns
    if extra is not None:
        parts = [(columns.inverse, len(columns.examples)), (extra.codes, extra.size)]
        found, axes = distinct_rows(parts, len(columns.inverse)), [*axes, extra]
    codes = {axis.key: axis.codes[found.examples] for axis in axes}
    return Paths(codes, tally(found.inverse, len(found.examples), weights), found.inverse)


def joint_counts(axes: Sequence[Counted], weights: Floats | None, rows: Bools | None = None) -> Floats:
    """Rows by the categories of each axis, with one dimension an axis."""
    shape = [axis.size for axis in axes]
    joint = axes[0].codes.astype(code_type(prod(shape)))
    for axis in axes[1:]:
        joint *= axis.size
        joint += axis.codes
    if rows is not None:
        joint, weights = joint[rows], None if weights is None else weights[rows]
    return tally(joint, prod(shape), weights).reshape(shape)


def count_pairs(
    route: Sequence[Counted], color: Counted | None, weights: Floats | None, rows: Bools | None = None
) -> list[Floats]:
    """For each pair of neighbouring axes, rows by (colour, left category, right category)."""
    return pair_counts_from(lambda axes: joint_counts(axes, weights, rows), route, color)


def pair_counts_from(
    count: Callable[[Sequence[C]], Floats], route: Sequence[C], color: C | None
) -> list[Floats]:
    """As `count_pairs`, where `count` gives the joint counts of some axes."""
    lead = [] if color is None else [color]
    pair_counts = []
    start = 0
    while start < len(route) - 1:
        # One pass over the rows serves as many neighbours as fit in a small table.
        end = start + 2
        while end < len(route) and prod(a.size for a in (*lead, *route[start : end + 1])) < _JOINT_CELLS:
            end += 1
        joint = count([*lead, *route[start:end]])
        joint = joint if lead else joint[None]
        for left in range(1, end - start):
            others = tuple(i for i in range(1, joint.ndim) if i not in (left, left + 1))
            pair_counts.append(joint.sum(axis=others))
        start = end - 1
    return pair_counts
