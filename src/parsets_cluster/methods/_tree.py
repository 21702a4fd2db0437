"""A hierarchy of clusters, and its top, which is small enough to draw."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ..utilities._arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Tree:
    """A hierarchy over n leaves. Merge i makes node n + i, and undoing the last k - 1 leaves k clusters."""

    #: Shape (n - 1, 2).
    merges: Ints
    heights: Floats
    #: The leaf of each pattern of the table. A pattern outside the fitted sample has its nearest.
    leaves: Ints


@dataclass(frozen=True, eq=False)
class TruncatedTree:
    """The last merges of a tree. Its tips are the branches that those merges start from."""

    #: The tree's own number for each node: the tips from left to right, then the merges.
    nodes: list[int]
    #: The two children of each merge, as places in `nodes`.
    merges: list[tuple[int, int]]
    heights: list[float]


def truncate_tree(tree: Tree, most_tips: int) -> TruncatedTree:
    n_leaves = len(tree.merges) + 1
    first = max(n_leaves - most_tips, 0)
    tips, waiting = [], [2 * n_leaves - 2]
    while waiting:
        node = waiting.pop()
        if node >= n_leaves + first:
            waiting += tree.merges[node - n_leaves].tolist()[::-1]
        else:
            tips.append(node)
    nodes = [*tips, *range(n_leaves + first, 2 * n_leaves - 1)]
    merges = [(nodes.index(left), nodes.index(right)) for left, right in tree.merges[first:].tolist()]
    return TruncatedTree(nodes, merges, tree.heights[first:].tolist())


def branch_of_patterns(tree: Tree, branches: Collection[int]) -> Ints:
    """For each pattern, the place in `branches` of the lowest that it is under, or -1."""
    n_leaves = len(tree.merges) + 1
    owner = np.full(2 * n_leaves - 1, -1)
    owner[list(branches)] = np.arange(len(branches))
    for merge, children in reversed(list(enumerate(tree.merges.tolist()))):
        for child in children:
            if owner[child] < 0:
                owner[child] = owner[n_leaves + merge]
    return owner[tree.leaves]
