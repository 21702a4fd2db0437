"""Labelling the rows of a lazy frame by a model, whatever table that was fitted on."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..methods._method import Model, NoFormula
from ..table._table import Table
from ..utilities._messages import listing, quoted
from . import _limits
from ._coder import ScanCoder
from ._columns import may_fit
from ._scan import Scan


def predicted(model: Model, table: Table, ids: Sequence[int], data: Any) -> Any:
    """The lazy frame with a "cluster" column. `table` has the model's columns, and `ids` its labels."""
    scan = Scan(data)
    if lacking := [name for name in table.sources if name not in scan.countable]:
        raise ValueError(
            f"predict needs the columns clustered on, and lacks {listing(map(quoted, lacking))}."
        )
    try:
        labels = model.formula(table, ScanCoder(scan))
    except NoFormula:
        return _by_distinct_rows(model, table, ids, scan)
    return scan.with_labels("cluster", labels.pick([-1, *ids], first=-1))


def _by_distinct_rows(model: Model, table: Table, ids: Sequence[int], scan: Scan) -> Any:
    """Label the distinct rows in memory, and join the labels back."""
    groups = scan.groups(table.sources) if may_fit(scan, table.sources) else None
    if groups is None:
        raise ValueError(
            f"This tree has too many leaves to be applied in {scan.backend.title} to over "
            f"{_limits.cap(len(table.sources)):,} distinct rows. Cluster that table itself, or predict with "
            "another method."
        )
    coded, patterns = table.encode(groups.frame())
    return scan.with_labels(
        "cluster", groups.lookup({"out": np.array([*ids, -1])[model.assign(coded)[patterns]]})
    )
