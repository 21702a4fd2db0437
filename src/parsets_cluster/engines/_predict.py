"""Labelling the rows of a lazy frame by a clustering, whatever table that was fitted on."""

from typing import Any

import numpy as np

from .._clustering import Clustering
from .._messages import listing, quoted
from ..methods._hierarchical import NearestLeaf
from . import _limits
from ._coder import Coder
from ._columns import may_fit
from ._rules import rule_of
from ._scan import Scan


def predicted(result: Clustering, data: Any) -> Any:
    scan, table, model = Scan(data), result._table, result._fit.model
    if lacking := [name for name in table.names if name not in scan.countable]:
        raise ValueError(
            f"predict needs the columns clustered on, and lacks {listing(map(quoted, lacking))}."
        )
    ids = np.array([-1, *result._cluster_ids])
    if not isinstance(model, NearestLeaf):
        return scan.with_labels("cluster", rule_of(model, table, Coder(scan)).pick(ids, first=-1))
    most = _limits.cap(len(table.names))
    groups = scan.groups(table.names) if may_fit(scan, table.names) else None
    if groups is None:
        raise ValueError(
            f"This tree has too many leaves to be applied in {scan.backend.title} to over {most:,} distinct "
            "rows. Cluster that table itself, or predict with another method."
        )
    labels = result.predict(groups.frame()).to_numpy()
    return scan.with_labels("cluster", groups.lookup({"out": labels}))
