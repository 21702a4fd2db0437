"""The top of the hierarchy, with the rows under each of its tips."""

from typing import TypedDict

import numpy as np

from ...analysis.rules import rule_words
from ...explore._exploration import Exploration
from ...fitting._explanation import rules_of
from ...methods._tree import Tree, branch_of_patterns, truncate_tree
from ...queries._counts import Codes
from .._packing import Packed, pack_counts
from .._parsets import SceneAxis
from ._view import NotApplicable, Remedy, ViewInput, ViewScene, linked_view

_TIPS = 48


class TruncatedTree(TypedDict):
    """The tips from left to right, then the merges. Each merge names its children by their places."""

    nodes: list[int]
    merges: list[tuple[int, int]]
    heights: list[float]


class DendrogramContent(TypedDict):
    tree: TruncatedTree
    #: What sets each tip apart.
    words: list[str]
    leaves: int
    k: int
    #: The key of a selection of branches.
    key: str
    shade: SceneAxis | None
    #: The rows by tip and shade.
    counts: Packed


def _needs_tree(state: Exploration) -> Tree:
    tree = state.clusters.fitted.fit.tree
    if tree is None:
        remedy = Remedy(label="Use hierarchical clustering", settings={"method": "hierarchical"})
        raise NotApplicable(
            "Only hierarchical clustering has a tree.", remedy if state.parameters.clusters is None else None
        )
    return tree


@linked_view("Dendrogram", "The tree of hierarchical clustering", requires=_needs_tree)
def dendrogram(view: ViewInput) -> ViewScene[DendrogramContent, Packed]:
    fitted, tree, shade = view.state.clusters.fitted, _needs_tree(view.state), view.shade
    top = truncate_tree(tree, max(_TIPS, fitted.n_clusters + 8))
    n_tips = len(top.merges) + 1
    pattern_tips = branch_of_patterns(tree, top.nodes[:n_tips])
    tips = Codes(pattern_tips.astype(np.uint8)[fitted.row_patterns], n_tips)
    content: DendrogramContent = {
        "tree": {"nodes": top.nodes, "merges": top.merges, "heights": top.heights},
        "words": rule_words(
            rules_of(fitted.table, pattern_tips, n_tips), fitted.table.columns, fitted.titles
        ),
        "leaves": len(tree.merges) + 1,
        "k": fitted.n_clusters,
        "key": view.state.keys.branch,
        "shade": view.describe_shade(),
        "counts": pack_counts(view.rows.counts(tips, shade)),
    }
    return ViewScene(content, lambda selected: pack_counts(selected.counts(tips, shade)))
