"""Labelling the rows of a lazy frame by a model, whatever table that was fitted on."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..methods._method import Model, NoFormula
from ..queries._formula import in_order
from ..table._table import Table
from ..utilities._messages import listing, quoted
from . import _limits
from ._coder import ScanCoder
from ._columns import may_fit
from ._scan import Scan
from .backends._backend import Lookup

#: An engine takes longer to plan a formula of more parts than this than to find the distinct rows.
_LONG_FORMULA = 2000


def predicted(model: Model, table: Table, ids: Sequence[int], data: Any) -> Any:
    """The lazy frame with a "cluster" column. `table` has the model's columns, and `ids` its labels."""
    scan = Scan(data)
    if lacking := [name for name in table.sources if name not in scan.countable]:
        raise ValueError(
            f"predict needs the columns clustered on, and lacks {listing(map(quoted, lacking))}."
        )
    try:
        labels = model.formula(table, ScanCoder(scan)).pick([-1, *ids], first=-1)
    except NoFormula:
        labels = None
    is_long = labels is None or len(in_order([labels])) > _LONG_FORMULA
    if is_long and (lookup := _by_distinct_rows(model, table, ids, scan)) is not None:
        return scan.with_labels("cluster", lookup)
    if labels is None:
        raise ValueError(
            f"This tree has too many leaves to be applied in {scan.backend.title} to over "
            f"{_limits.cap(len(table.sources)):,} distinct rows. Cluster that table itself, or predict with "
            "another method."
        )
    return scan.with_labels("cluster", labels)


def _by_distinct_rows(model: Model, table: Table, ids: Sequence[int], scan: Scan) -> Lookup | None:
    """The labels of the distinct rows, worked out in memory, unless those are over the cap."""
    groups = scan.groups(table.sources) if may_fit(scan, table.sources) else None
    if groups is None:
        return None
    coded, patterns = table.encode(groups.frame())
    return groups.lookup({"out": np.array([*ids, -1])[model.assign(coded)[patterns]]})
