"""The baseline of the VisuMClust paper, which the search for colours is compared with."""

import numpy as np

from parsets_cluster.analysis._color_groups import _read
from parsets_cluster.analysis._transversal import ROUNDING


def greedy_color_groups(clusterings, similarity=None):
    """The paper's baseline: start from the first cluster left, and add each later clustering's most similar.

    It depends on the order of its input. It has no search to cut short, so it is always `exact`.
    """
    clusters = _read(clusterings, similarity, by_content=False)
    free = np.ones(len(clusters.members), dtype=bool)
    groups = []
    for first in range(len(free)):
        if not free[first]:
            continue
        group = [first]
        for edge in range(int(clusters.edge_of[first]) + 1, clusters.n_clusterings):
            gains = clusters.similarity[group].sum(axis=0) * (free & (clusters.edge_of == edge))
            if gains.any():
                group.append(int(np.argmax(gains >= gains.max() * (1 - ROUNDING))))
        free[group] = False
        if len(group) > 1:
            groups.append(group)
    return clusters.grouped(groups, exact=True)
