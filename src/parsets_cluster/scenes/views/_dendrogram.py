"""The top of the hierarchy, with the rows under each of its tips."""

import numpy as np

from ...analysis._profiles import describe, marks_of
from ...analysis._tree import branch_of_lines, crown_of
from ...explore._counts import Codes, joint_counts
from ...explore._exploration import Exploration
from ...methods._method import Progress
from .._packing import pack_counts
from ._view import Built, Options, shading

_TIPS = 48


def dendrogram(state: Exploration, options: Options, progress: Progress) -> Built:
    fitted, weights = state.clusters.fitted, state.dataset.weights
    tree = fitted._fit.tree
    if tree is None:
        return Built({"tree": None, "canSwitch": state.parameters.clusters is None})
    crown = crown_of(tree, max(_TIPS, fitted.n_clusters + 8))
    n_tips = len(crown.merges) + 1
    line_tips = branch_of_lines(tree, crown.nodes[:n_tips])
    tips = Codes(line_tips.astype(np.uint8)[fitted._lines], n_tips)
    shade, described = shading(state)
    content = {
        "tree": {"nodes": crown.nodes, "merges": crown.merges, "heights": crown.heights},
        "words": describe(fitted._table, line_tips, marks_of(fitted._table, line_tips, n_tips)),
        "leaves": len(tree.merges) + 1,
        "k": fitted.n_clusters,
        "key": state.keys.branch,
        "shade": described,
        "counts": pack_counts(joint_counts([tips, shade], weights)),
    }
    return Built(
        content,
        lambda rows: None if rows is None else pack_counts(joint_counts([tips, shade], weights, rows)),
    )
