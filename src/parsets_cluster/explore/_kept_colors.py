"""Colours for the kept clusterings, in step with one another and with the picture."""

from dataclasses import replace
from itertools import combinations, count

import numpy as np

from ..analysis._comparison import SideBySide
from ._exploration import Exploration, KeptClustering
from ._styles import Style, match_clusters


def side_by_side(state: Exploration) -> SideBySide:
    """Two clusters count as alike only if the picture would pass a colour from one to the other."""
    results = [kept.clusters.result for kept in state.kept_clusterings]
    starts = np.cumsum([0, *(result.n_clusters for result in results)])
    alike = np.zeros((starts[-1], starts[-1]))
    for first, second in combinations(range(len(results)), 2):
        for after, (before, overlap) in match_clusters(results[first], results[second]).items():
            alike[starts[first] + before, starts[second] + after] = overlap
    return SideBySide([result.partition for result in results], state.dataset.weights, alike + alike.T)


def group_styles(state: Exploration, both: SideBySide) -> dict[int, Style]:
    """Groups take the picture's colours first, then those that they were kept in, and then spare ones."""
    present, worn = state.clusters.result, state.clusters.result_styles
    claims = [
        (
            kept.clusters.outcome is not state.clusters.outcome,
            -overlap,
            both.group_of[index][cluster],
            worn[place],
        )
        for index, kept in enumerate(state.kept_clusterings)
        for cluster, (place, overlap) in match_clusters(present, kept.clusters.result).items()
    ]
    styles: dict[int, Style] = {}
    for *_, group, style in sorted(claims, key=lambda claim: claim[:-1]):
        if group not in styles and style not in styles.values():
            styles[group] = style
    used = {style.slot for style in state.clusters.all_styles}
    kept = [kept.clusters.result_styles for kept in state.kept_clusterings]
    for group, members in enumerate(both.colors.groups):
        own = (kept[index][cluster] for index, cluster in members)
        if group not in styles and (free := next((one for one in own if one.slot not in used), None)):
            styles[group] = free
            used.add(free.slot)
    spare = (Style(slot) for slot in count() if slot not in used)
    return {group: styles.get(group) or next(spare) for group in range(len(both.colors.groups))}


def recolored_kept(state: Exploration) -> tuple[KeptClustering, ...]:
    """In the colours that they are compared in, so that going back to one changes none."""
    both = side_by_side(state)
    styles = group_styles(state, both)
    return tuple(
        replace(kept, clusters=kept.clusters.recolored([styles[group] for group in groups]))
        for kept, groups in zip(state.kept_clusterings, both.group_of, strict=True)
    )
