"""Selections that are not of a column's values: a lasso in a scatter, and branches of the dendrogram."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..methods._branches import NearestBranch
from ..methods._tree import branch_of_patterns
from ..queries._coder import Coder
from ..queries._conditions import InClusters, InPolygon
from ..queries._formula import Formula
from ..queries._groups import Labels
from ..utilities._arrays import Floats
from ..utilities._checks import whole_number
from ..utilities._memo import Memo
from ..utilities._messages import listing, not_among, quoted
from ._clusters import Clusters
from ._keys import Keys
from ._scatter import dimension_of, projected_table, projection_key
from ._selection import Term

MOST_CORNERS = 5000
_LASSO_PARTS = ("dimensions", "polygon", "projection", "plane")


def lasso_term(clusters: Clusters, keys: Keys, memo: Memo, value: Any) -> Term:
    """`dimensions` are two or three columns or component numbers; `plane` maps three onto two."""
    if not isinstance(value, Mapping) or not isinstance(value.get("dimensions"), list | tuple):
        raise ValueError(
            f"A lasso is a dict with 'dimensions' and a 'polygon' of points; got {quoted(value)}."
        )
    for part in value:
        if part not in _LASSO_PARTS:
            raise ValueError(not_among("part of a lasso", part, _LASSO_PARTS))
    dimensions, projection = list(value["dimensions"]), value.get("projection") or "auto"
    if len(dimensions) not in (2, 3):
        raise ValueError(f"A lasso needs two or three dimensions; got {quoted(dimensions)}.")
    polygon = _matrix(value.get("polygon"), "polygon", range(3, MOST_CORNERS + 1), 2)
    plane = np.eye(2, len(dimensions))
    if value.get("plane") is not None:
        plane = _matrix(value["plane"], "plane", range(2, 3), len(dimensions))
    along = [dimension_of(clusters, keys, memo, projection, dimension) for dimension in dimensions]
    projected = any(not isinstance(dimension, str) for dimension in dimensions)
    text = f"lasso on {listing(d if isinstance(d, str) else f'PC{d}' for d in dimensions)}"
    if projected:
        text += f" ({projected_table(clusters, memo, projection).components.method.upper()})"
    kept = {"dimensions": dimensions, "projection": projection, "polygon": polygon.tolist()}
    kept |= {} if value.get("plane") is None else {"plane": plane.tolist()}
    condition = InPolygon(along, plane, polygon)
    return Term(keys.lasso, kept, text, None, condition, projection_key(clusters) if projected else None)


def _matrix(value: Any, name: str, lengths: range, width: int) -> Floats:
    try:
        matrix = np.array(value, dtype=np.float64)
    except (TypeError, ValueError):
        matrix = np.zeros(0)
    if matrix.shape[1:] != (width,) or len(matrix) not in lengths or not np.isfinite(matrix).all():
        count = " to ".join(f"{n:,}" for n in sorted({lengths[0], lengths[-1]}))
        raise ValueError(f"A lasso's {name} must be {count} lists of {width} numbers; got {quoted(value)}.")
    return matrix


def branch_term(clusters: Clusters, key: str, value: Any) -> Term:
    """Branches go by their node numbers, as in SciPy's linkage matrix."""
    fitted = clusters.fitted
    tree = fitted.fit.tree
    if tree is None:
        raise ValueError(
            "These clusters have no tree, so no branch can be selected. Use method='hierarchical'."
        )
    check = whole_number(0, 2 * len(tree.merges))
    nodes = [check("A branch", node) for node in (value if isinstance(value, list | tuple) else [value])]
    leaves = np.arange(len(tree.merges) + 1)
    under = np.append(branch_of_patterns(replace(tree, leaves=leaves), set(nodes)) >= 0, False)
    model = fitted.fit.model

    def leaf_formula(coder: Coder) -> Formula:
        assert isinstance(model, NearestBranch)
        return model.nearest_formula(coder)

    condition = InClusters(Labels(np.append(tree.leaves, -1)[fitted.row_patterns], leaf_formula), under)
    return Term(key, nodes, "part of the dendrogram", None, condition, tree.merges.tobytes())
