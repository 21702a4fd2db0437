"""Running a method that compares bins on a table that also has the exact numbers."""

from dataclasses import replace

from ..table._distinct import distinct_rows
from ..table._table import Table
from ..utilities._arrays import Ints, tally
from ..utilities._memo import Memo
from ._method import Fit, Job, Method


def run_method(method: Method, job: Job) -> Fit:
    """The method's fit. Gower's silhouette needs the numbers even where the method does not."""
    if not job.table.exact or method.needs_numbers(job.parameters):
        return method.fit(job)
    table, patterns, memo = job.memo.get("binned", lambda: (*_binned(job.table), Memo(48)))
    fit = method.fit(replace(job, table=table, memo=memo))
    return replace(fit, labels=fit.labels[patterns])


def _binned(table: Table) -> tuple[Table, Ints]:
    """The patterns that differ in their codes, and the one that each of the table's own has become."""
    keys = ((codes, column.size + 1) for codes, column in zip(table.codes, table.columns, strict=True))
    found = distinct_rows(keys, len(table))
    counts = tally(found.inverse, len(found.examples), table.counts)
    return replace(table.take(found.examples), counts=counts, exact={}), found.inverse
