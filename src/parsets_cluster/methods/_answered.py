"""Clustering only the rows that have enough answers, and leaving the others unassigned."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..queries._coder import Coder
from ..queries._formula import Formula, total, where
from ..queries._groups import Groups
from ..table._column import Column
from ..table._table import Table
from ..utilities._arrays import Floats, Ints
from ..utilities._memo import Memo
from ._method import Fit, Job, Model


@dataclass(frozen=True, eq=False)
class Answered:
    """A model that gives no cluster to a row with fewer answers than its table's `least_answers`."""

    model: Model

    def assign(self, table: Table) -> Ints:
        return np.where(table.answered, self.model.assign(table), -1)

    def formula(self, table: Table, coder: Coder) -> Formula:
        return where(answered_formula(table, coder), self.model.formula(table, _Filtering(coder)), -1)

    def memberships(self, table: Table) -> Floats:
        """A row with too few answers is a member of no cluster."""
        own = self.model.memberships  # type: ignore[attr-defined]
        return np.asarray(own(table) * table.answered[:, None])


@dataclass(frozen=True)
class _Filtering(Coder):
    """The engine form of `with_skips`."""

    coder: Coder

    def by_code(self, column: Column, results: ArrayLike) -> Formula:
        if (by := column.filter_column) is None:
            return self.coder.by_code(column, results)
        is_skipped = self.coder.by_code(by, np.isin(np.arange(by.size + 1), column.filter_codes))
        if_skipped = np.array(results, dtype=np.float64)
        if_skipped[column.code_of(None)] = if_skipped[column.missing_code]
        return where(is_skipped, self.coder.by_code(column, if_skipped), self.coder.by_code(column, results))

    def numbers(self, column: Column, exact: bool) -> tuple[Formula, Formula]:
        return self.coder.numbers(column, exact)


def answered_formula(table: Table, coder: Coder) -> Formula:
    """The engine form of `Table.answered`."""
    return (
        total(coder.by_code(column, column.answer_counts) for column in table.columns) >= table.least_answers
    )


def fit_answered(fit: Callable[[Job], Fit], job: Job) -> Fit:
    """Run a method on the patterns that have enough answers. The result has a label for every pattern."""
    table = job.table
    if not table.least_answers and not any(column.filter_column for column in table.columns):
        return fit(job)
    answered = job.memo.get("answered", lambda: table.answered)

    def count_rows(some: Table, groups: Groups) -> Floats:
        # Rows in an engine that have too few answers are counted in a group of their own, and dropped.
        def formula(coder: Coder) -> Formula:
            return where(answered_formula(some, coder), groups.formula(_Filtering(coder)), groups.size)

        return job.count_rows(some, Groups(groups.codes, groups.size + 1, formula))[:-1]

    some = job.memo.get("answered table", lambda: table if answered.all() else table.take(answered))
    memo = job.memo.get("answered fits", lambda: Memo(48))
    found = fit(replace(job, table=some, memo=memo, count_rows=count_rows))

    def spread(values: Ints) -> Ints:
        every = np.full(len(table), -1, dtype=np.promote_types(values.dtype, np.int16))
        every[answered] = values
        return every

    model = None if found.model is None else Answered(found.model)
    return replace(
        found,
        labels=spread(found.labels),
        model=model,
        tree=found.tree and replace(found.tree, leaves=spread(found.tree.leaves)),
        memberships=model.memberships if model and found.memberships else None,
    )
