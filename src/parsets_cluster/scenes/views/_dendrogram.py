"""The top of the hierarchy, with the rows under each of its tips."""

import numpy as np

from ...analysis._profiles import describe, marks_of
from ...explore._exploration import Exploration
from ...methods._tree import branch_of_patterns, truncate_tree
from ...queries._counts import Codes, joint_counts
from ...utilities._progress import Progress
from .._packing import pack_counts
from ._view import Options, ViewScene, shading

_TIPS = 48


def dendrogram(state: Exploration, options: Options, progress: Progress) -> ViewScene:
    fitted, weights = state.clusters.fitted, state.dataset.weights
    tree = fitted.fit.tree
    if tree is None:
        return ViewScene({"tree": None, "canSwitch": state.parameters.clusters is None})
    top = truncate_tree(tree, max(_TIPS, fitted.n_clusters + 8))
    n_tips = len(top.merges) + 1
    pattern_tips = branch_of_patterns(tree, top.nodes[:n_tips])
    tips = Codes(pattern_tips.astype(np.uint8)[fitted.row_patterns], n_tips)
    shade, described = shading(state)
    content = {
        "tree": {"nodes": top.nodes, "merges": top.merges, "heights": top.heights},
        "words": describe(fitted.table, pattern_tips, marks_of(fitted.table, pattern_tips, n_tips)),
        "leaves": len(tree.merges) + 1,
        "k": fitted.n_clusters,
        "key": state.keys.branch,
        "shade": described,
        "counts": pack_counts(joint_counts([tips, shade], weights)),
    }
    return ViewScene(
        content,
        lambda rows: None if rows is None else pack_counts(joint_counts([tips, shade], weights, rows)),
    )
