"""Rows that the user has moved by hand. The moves lie over whatever a method finds, so they outlast it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..fitting._given import GivenLabels, fit_labels
from ..fitting._record import FitRecord
from ..fitting._run import unsampled_notices
from ..queries._coder import Coder
from ..queries._formula import Formula, total, where
from ..queries._groups import Groups, Labels, category_groups
from ..queries._rows import formula_or_error, rows_of
from ..saving._row_keys import RowMatch
from ..table._dataset import Dataset
from ..utilities._arrays import Bools, Ints
from ..utilities._messages import counted, listing, quoted
from ..utilities._notices import Notice


@dataclass(frozen=True)
class Move:
    #: A bit for each row of the table.
    bits: bytes
    #: The name of the cluster that the rows went to; None for unassigned.
    target: str | None
    #: In words, how the rows were selected.
    where: str
    #: Where the table's rows are a sample: what selected them, which holds for the rows in the engine too.
    condition: Formula | None = None

    def rows(self, n_rows: int) -> Bools:
        return np.unpackbits(np.frombuffer(self.bits, dtype=np.uint8), count=n_rows).view(bool)

    def includes(self, row: int) -> bool:
        return bool(self.bits[row >> 3] >> (7 - (row & 7)) & 1)


@dataclass(frozen=True, eq=False)
class Outcome:
    """The clusters with the moves made. Here an emptied cluster keeps its place; in `result` it has none."""

    result: FitRecord
    #: Each row's place in `ids`, or -1.
    labelling: Labels
    ids: tuple[int, ...]
    #: The names of the clusters that exist by hand alone, which come last.
    made: tuple[str, ...] = ()

    @property
    def labels(self) -> Ints:
        return self.labelling.codes


def make_moves(
    dataset: Dataset, fitted: FitRecord, names: Sequence[str | None], moves: Sequence[Move]
) -> Outcome:
    if not moves:
        return Outcome(fitted, fitted.labels, fitted.cluster_ids)
    made = tuple(dict.fromkeys(m.target for m in moves if m.target is not None and m.target not in names))
    names = [*names, *made]
    first_new = max((*fitted.cluster_ids, *fitted.model_record.cluster_ids), default=-1) + 1
    ids = (*fitted.cluster_ids, *range(first_new, first_new + len(made)))
    targets = [-1 if move.target is None else names.index(move.target) for move in moves]
    rows, (labels, moved) = rows_of(dataset), _overridden(fitted.labels, moves, targets)
    classes = category_groups(fitted.truth, len(dataset))
    counts = rows.counts([labels.groups(len(ids)), classes, moved], purpose="Assigning rows")
    kept = np.flatnonzero(counts.sum(axis=(1, 2))[1:])
    place = np.full(len(ids) + 1, -1, dtype=np.int16)
    place[kept] = np.arange(len(kept))
    renumbered = labels.mapped(place)
    given = GivenLabels(renumbered.codes, tuple(names[i] for i in kept), tuple(ids[i] for i in kept))
    table, patterns, fit = fit_labels(dataset, fitted.table, fitted.row_patterns, given)
    result = replace(
        fitted,
        table=table,
        fit=replace(
            fitted.fit,
            labels=fit.labels,
            centers=fit.centers,
            model=fit.model,
            tree=None,
            memberships=None,
            itemsets=None,
            verdict=None,
        ),
        origin=fitted,
        overridden=moved.codes > 0,
        row_patterns=patterns,
        row_labels=given.labels,
        names=given.names,
        ids=given.ids,
        saved_descriptions=(),
        rule=rows.compiled(renumbered.formula),
        counts=counts.sum(axis=2)[[0, *(kept + 1)]],
    )
    by_hand = counted(counts[..., 1].sum(), "row")
    notice = f"Assigned {by_hand} by hand; that holds when settings change, until undone."
    notices = (*unsampled_notices(result), notice, *dataset.fit_notices(table), *fitted.notices)
    return Outcome(replace(result, notices=tuple(dict.fromkeys(notices))), labels, ids, made)


def moves_on(
    match: RowMatch, moves: Sequence[Move], undone: Sequence[Move]
) -> tuple[tuple[Move, ...], tuple[Move, ...], list[str]]:
    """The moves and the undone ones on the rows of another table, and a notice of what was not applied."""
    if match.is_same_order:
        return tuple(moves), tuple(undone), []
    n_rows = len(match.ambiguous)

    def followed(some: Sequence[Move]) -> tuple[Move, ...]:
        carried = ((move, match.carry(move.rows(n_rows), False)) for move in some)
        return tuple(replace(move, bits=np.packbits(rows).tobytes()) for move, rows in carried if rows.any())

    edited = np.zeros(n_rows, dtype=bool)
    for move in moves:
        edited |= move.rows(n_rows)
    kept, lost = followed(moves), edited & ~match.found
    unsure, absent = np.count_nonzero(lost & match.ambiguous), np.count_nonzero(lost & ~match.ambiguous)
    if not lost.any() and len(kept) == len(moves):
        return kept, followed(undone), []
    causes = [f"{absent:,} not found in this table"] * bool(absent)
    causes += [f"{unsure:,} that cannot be told from identical rows"] * bool(unsure)
    said = f"Hand edits of {counted(int(absent + unsure), 'row')} were not applied: {listing(causes)}."
    if gone := {move.target for move in moves} - {None, *(move.target for move in kept)}:
        said += f" None is left for {listing(sorted(map(quoted, gone)))}."
    return kept, followed(undone), [Notice(said, "warning")]


def _overridden(labels: Labels, moves: Sequence[Move], targets: Sequence[int]) -> tuple[Labels, Groups]:
    """The labels with each move's rows in its target, and whether any move took each row."""
    codes, moved = labels.codes.astype(np.int16), np.zeros(len(labels.codes), dtype=np.uint8)
    for move, target in zip(moves, targets, strict=True):
        rows = move.rows(len(codes))
        codes[rows], moved[rows] = target, 1
    tests = [formula_or_error(move.condition) for move in moves]

    def formula(coder: Coder) -> Formula:
        rule = labels.formula(coder)
        for test, target in zip(tests, targets, strict=True):
            rule = where(test(coder), target, rule)
        return rule

    return Labels(codes, formula), Groups(moved, 2, lambda coder: total(test(coder) for test in tests) > 0)
