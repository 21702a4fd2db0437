"""Exact counts for a table of which only a sample is in memory. Every row is labelled in the engine."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import isclose, prod
from typing import Any, Self

import numpy as np

from .._arrays import Floats, Ints, tally
from .._clustering import Clustering
from .._given import GivenLabels, labels_of
from .._messages import listing
from ..explore._axis import Axis
from ..explore._clusters import Clusters
from ..explore._counts import Paths
from ..explore._hand import Move
from ..explore._selection import Term
from ..methods._method import Fit, Job, Method
from ..methods._parallelogram import STEPS, Seeds
from ..table._column import Coded, Column
from ..table._distinct import distinct_rows
from ..table._table import Table
from . import _limits
from ._branches import by_branches
from ._coder import Coder
from ._formula import Formula, constant, every, total, where
from ._rules import rule_of, threshold_step
from ._scan import CHANGED, Cells, EngineError, Scan
from ._selecting import by_cluster, category_of, formula_of


@dataclass(frozen=True, eq=False)
class Whole:
    """A clustering of all the rows in an engine. It is plain data, and pickles."""

    #: A row's label, or -1.
    rule: Formula
    #: Weight by label (the unassigned first) and known class, of which there is one if none are known.
    counts: Floats

    @property
    def sizes(self) -> Floats:
        return np.asarray(self.counts.sum(axis=1))

    def keeping(self, kept: Ints) -> Self:
        """With only some clusters, numbered anew. The others must be empty."""
        labels = np.full(len(self.counts), -1)
        labels[kept + 1] = np.arange(len(kept))
        return replace(self, rule=self.rule.pick(labels, first=-1), counts=self.counts[[0, *(kept + 1)]])


class Census:
    def __init__(self, scan: Scan, weight: float) -> None:
        self._scan, self._weight = scan, weight
        self.coder = Coder(scan)

    def fit(self, method: Method, job: Job) -> Fit:
        def rows_by_step(seeds: Seeds) -> Floats:
            return self._joint([threshold_step(seeds, self.coder)], [STEPS + 2], "Measuring distances")

        fit = by_branches(method.fit(replace(job, rows_by_step=rows_by_step)), job.table)
        return replace(fit, notices=(*fit.notices, *_unseeded(fit, job.table)))

    def given(self, name: Hashable) -> tuple[GivenLabels, Formula]:
        """The labels in a column, for the sample's rows and for all."""
        scan = self._scan
        series, values = scan.distinct(name), scan.values(name)
        assert values is not None
        given = labels_of(series, values.weights)
        places = values.places_of(scan.sample, name)
        return replace(given, labels=given.labels[places]), self.coder.by_value(name, given.labels)

    def counted(self, result: Clustering, column: Hashable | None) -> Clustering:
        """With every row labelled: by the model, or else by the labels in a column."""
        rule = (
            rule_of(result._fit.model, result._table, self.coder) if column is None else self.given(column)[1]
        )
        return self.with_whole(result, self._whole(rule, result.n_clusters, result._truth)[0])

    def moved(
        self, fitted: Clustering, moves: Sequence[Move], targets: Sequence[int], count: int
    ) -> tuple[Whole, float]:
        """The `count` clusters after some moves, and the weight of the rows that any of them took."""
        assert fitted._whole is not None
        rule, tests = fitted._whole.rule, []
        for move, target in zip(moves, targets, strict=True):
            if move.condition is None:
                raise ValueError("Its hand edits are of rows in memory. Open it with that table.")
            rule = where(move.condition, target, rule)
            tests.append(move.condition)
        return self._whole(rule, count, fitted._truth, total(tests) > 0)

    def with_whole(self, result: Clustering, whole: Whole) -> Clustering:
        unseen = np.flatnonzero(result._fit.centers.counts == 0)
        notices = result._notices
        if len(unseen):
            names = listing(result._cluster_ids[place] for place in unseen)
            notices = (f"The sample has no row of cluster {names}, so its centre means nothing.", *notices)
        return replace(result, _whole=whole, _notices=tuple(dict.fromkeys(notices)))

    def condition(self, terms: Sequence[Term]) -> Formula:
        return every([formula_of(term.condition, self.coder) for term in terms])

    def weight_where(self, condition: Formula) -> float:
        return float(self._joint([condition], [2], "Counting the selection")[1])

    def rows(self, terms: Sequence[Term]) -> Any:
        return self._scan.rows_where(self.condition(terms)) if terms else self._scan.data

    def with_labels(self, name: str, clusters: Clusters) -> Any:
        return self._scan.with_labels(name, by_cluster(clusters, [*clusters.ids, -1]))

    def paths(self, axes: Sequence[Axis], sampled: Paths) -> Paths | None:
        """Unless they are over the cap. `inverse` gives the paths of the sample's rows."""
        most = _limits.cap(len(axes))
        if not _limits.may_fit(sampled.inverse, self._scan.n_rows, most):
            return None
        cells = self._cells([category_of(axis, self.coder) for axis in axes], most, "Counting the ribbons")
        if cells is None:
            return None
        codes, places, own = _matched(axes, cells.keys, sampled)
        return Paths(codes, tally(places, len(codes[axes[0].key]), cells.weights), own[sampled.inverse])

    def weigh(self, axes: Sequence[Axis], paths: Paths, terms: Sequence[Term]) -> Floats:
        """How much of each path is selected."""
        drawn = {axis.name: axis for axis in axes}
        lit = paths.counts
        for term in terms:
            axis = drawn.get(term.name)
            ids = None if axis is None or term.allowed is None else axis.ids_of(term.allowed)
            if axis is None or ids is None:
                break
            lit = lit * np.isin(axis.ids, ids)[paths.codes[axis.key]]
        else:
            # A brush on the drawn categories takes whole paths, and needs no scan.
            return lit
        formulas = [*(category_of(axis, self.coder) for axis in axes), self.condition(terms)]
        cells = self._cells(formulas, 2 * len(paths.counts), "Counting the selection")
        if cells is None:
            raise EngineError(CHANGED)
        codes, places, own = _matched(axes, cells.keys[:-1], paths)
        return tally(places, len(codes[axes[0].key]), cells.weights * cells.keys[-1])[own]

    def joint(self, axes: Sequence[Axis], terms: Sequence[Term]) -> Floats:
        """As `joint_counts`."""
        formulas = [*(category_of(axis, self.coder) for axis in axes), self.condition(terms)]
        purpose = "Counting the selection" if terms else "Counting the ribbons"
        return self._joint(formulas, [*(axis.size for axis in axes), 2], purpose)[..., 1]

    def codes(self, columns: Sequence[Column]) -> Cells | None:
        """The distinct rows of codes, unless they are over the cap."""
        formulas = [self.coder.by_code(column, np.arange(column.size + 1)) for column in columns]
        return self._cells(formulas, _limits.cap(len(columns)), "Counting distinct rows")

    def _whole(
        self, rule: Formula, count: int, truth: Coded | None, marked: Formula | None = None
    ) -> tuple[Whole, float]:
        size = truth.column.size if truth else 1
        classes = self.coder.by_code(truth.column, [*range(size), 0]) if truth else constant(0)
        counts = self._joint(
            [rule + 1, classes, marked or constant(0)], [count + 1, size, 2], "Assigning rows"
        )
        return Whole(rule, counts.sum(axis=2)), float(counts[..., 1].sum())

    def _joint(self, formulas: Sequence[Formula], shape: Sequence[int], purpose: str) -> Floats:
        cells = self._cells(formulas, prod(shape), purpose)
        if cells is None:
            raise EngineError(CHANGED)
        return tally(np.ravel_multi_index(tuple(cells.keys), shape), prod(shape), cells.weights).reshape(
            shape
        )

    def _cells(self, formulas: Sequence[Formula], most: int, purpose: str) -> Cells | None:
        cells = self._scan.cells(formulas, most, purpose)
        if cells is not None and not isclose(cells.weights.sum(), self._weight, rel_tol=1e-10):
            raise EngineError(CHANGED)
        return cells


def _unseeded(fit: Fit, table: Table) -> Iterator[str]:
    """A notice for each primary column with categories that the sample missed."""
    primary = fit.used.get("primary")
    for position, column in enumerate(table.columns):
        if column.name in (primary if isinstance(primary, list) else [primary]):
            lacking = [column.labels[code] for code in np.flatnonzero(table.frequencies(position) == 0)]
            if lacking:
                rare = f"{listing(lacking, 3)} in {column.name}"
                yield f"No cluster starts from {rare}: too rare to be sampled."


def _matched(axes: Sequence[Axis], keys: Ints, paths: Paths) -> tuple[dict[str, Ints], Ints, Ints]:
    """The paths that are in either, and the place among them of each of `keys` and each of `paths`."""
    both = [
        np.concatenate([own.astype(np.uint8), paths.codes[a.key]]) for a, own in zip(axes, keys, strict=True)
    ]
    found = distinct_rows(((codes, axis.size) for codes, axis in zip(both, axes, strict=True)), len(both[0]))
    codes = {axis.key: own[found.examples] for axis, own in zip(axes, both, strict=True)}
    return codes, found.inverse[: keys.shape[1]], found.inverse[keys.shape[1] :]
