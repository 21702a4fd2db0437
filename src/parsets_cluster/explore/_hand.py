"""Rows that the user has moved by hand. The moves lie over whatever a method finds, so they outlast it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from .._arrays import Bools, Ints, tally
from .._clustering import Clustering
from .._given import GivenLabels, fit_labels
from .._messages import counted
from ..table._dataset import Dataset

if TYPE_CHECKING:
    from ..engines._formula import Formula


@dataclass(frozen=True)
class Move:
    #: A bit for each row of the table.
    bits: bytes
    #: The name of the cluster that the rows went to; None for unassigned.
    target: str | None
    #: In words, how the rows were selected.
    where: str
    #: Where the table's rows are a sample: what selected them, which holds for the rows in the engine too.
    condition: "Formula | None" = None

    def rows(self, n_rows: int) -> Bools:
        return np.unpackbits(np.frombuffer(self.bits, dtype=np.uint8), count=n_rows).view(bool)

    def includes(self, row: int) -> bool:
        return bool(self.bits[row >> 3] >> (7 - (row & 7)) & 1)


@dataclass(frozen=True, eq=False)
class Outcome:
    """The clusters with the moves made. Here an emptied cluster keeps its place; in `result` it has none."""

    result: Clustering
    #: Each row's place in `ids`, or -1.
    labels: Ints
    ids: tuple[int, ...]
    #: The names of the clusters that exist by hand alone, which come last.
    made: tuple[str, ...] = ()


def make_moves(
    dataset: Dataset, fitted: Clustering, names: Sequence[str | None], moves: Sequence[Move]
) -> Outcome:
    if not moves:
        return Outcome(fitted, fitted._row_labels, fitted._cluster_ids)
    made = tuple(dict.fromkeys(m.target for m in moves if m.target is not None and m.target not in names))
    names = [*names, *made]
    first_new = max(fitted._cluster_ids, default=-1) + 1
    ids = (*fitted._cluster_ids, *range(first_new, first_new + len(made)))
    labels = fitted._row_labels.astype(np.int16)
    moved = np.zeros(len(dataset), dtype=bool)
    targets = [-1 if move.target is None else names.index(move.target) for move in moves]
    for move, target in zip(moves, targets, strict=True):
        rows = move.rows(len(dataset))
        labels[rows] = target
        moved |= rows
    if census := dataset.census:
        whole, total = census.moved(fitted, moves, targets, len(ids))
        sizes = whole.sizes
    else:
        total = moved.sum() if dataset.weights is None else dataset.weights[moved].sum()
        sizes = tally(labels + 1, len(ids) + 1, dataset.weights)
    kept = np.flatnonzero(sizes[1:])
    place = np.full(len(ids) + 1, -1, dtype=np.int16)
    place[kept] = np.arange(len(kept))
    given = GivenLabels(place[labels], tuple(names[i] for i in kept), tuple(ids[i] for i in kept))
    table, lines, fit = fit_labels(dataset, fitted._table, fitted._lines, given)
    notice = f"Assigned {counted(total, 'row')} by hand; that holds when settings change, until undone."
    result = replace(
        fitted,
        _table=table,
        _fit=replace(fit, method=fitted.method, used=fitted._fit.used, measure=fitted._fit.measure),
        _lines=lines,
        _row_labels=given.labels,
        _names=given.names,
        _ids=given.ids,
        _notices=(notice, *dataset.fit_notices(table), *fitted._notices),
    )
    return Outcome(census.with_whole(result, whole.keeping(kept)) if census else result, labels, ids, made)
