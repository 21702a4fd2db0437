"""The kept clusterings in shared colours: as strips of rows, and as parallel sets with an axis each."""

from dataclasses import replace
from typing import TypedDict

from ...analysis._comparison import MOST_COLORS, SideBySide
from ...explore._axis import cluster_axis
from ...explore._exploration import Exploration
from ...explore._kept import same_labels, sweep_values, title_of
from ...explore._kept_colors import group_styles, side_by_side
from ...queries._counts import combinations_of, count_paths
from ...results._strips import itemset_line
from ...utilities._palette import NEUTRAL
from .._packing import Packed, finite, pack_counts
from .._parsets import ParallelSetsScene, describe_axis, describe_paths
from ._view import RowCounter, ViewInput, ViewScene, linked_view


class KeptCluster(TypedDict):
    id: str
    name: str
    color: str
    #: The values that its rows have in common, and the same in one line.
    items: list[str]
    line: str
    count: float


class StripBlock(TypedDict):
    """A stretch of a strip, from 0 to 1, in one cluster. Where clusters overlap, each takes a lane."""

    start: float
    end: float
    cluster: int
    lane: int
    lanes: int


class KeptStrip(TypedDict):
    """One kept clustering."""

    number: int
    key: str
    title: str
    current: bool
    clusters: list[KeptCluster]
    blocks: list[StripBlock]
    #: The adjusted Rand index against the one before.
    agreement: float | None


class SweepOffer(TypedDict):
    parameter: str
    values: list[float]


class Comparison(TypedDict):
    #: It has an axis for each kept clustering, in their order.
    flows: ParallelSetsScene
    #: How well the colours match, whether the best matching was found, and how many colours it needs.
    score: float
    exact: bool
    groups: int
    most_colors: int


class CompareContent(TypedDict):
    sweep: SweepOffer | None
    kept: list[KeptStrip]
    comparison: Comparison | None


class CompareHighlight(TypedDict):
    path_counts: Packed
    #: The stretches of a strip that stand for the other rows.
    outside: list[tuple[float, float]]


@linked_view("Compare", "Several clusterings side by side")
def compare(view: ViewInput) -> ViewScene[CompareContent, CompareHighlight]:
    state = view.state
    parameter, values = sweep_values(state.clusters.fitted)
    sweep = SweepOffer(parameter=parameter, values=list(values)) if values else None
    if not state.kept_clusterings:
        return ViewScene({"sweep": sweep, "kept": [], "comparison": None})
    both = side_by_side(state)
    colors = _group_colors(state, both)
    strips = [_strip(state, both, index, colors) for index in range(len(state.kept_clusterings))]
    axes = []
    for kept, strip in zip(state.kept_clusterings, strips, strict=True):
        axis, shared = (
            cluster_axis(kept.clusters, strip["key"]),
            {c["id"]: c["color"] for c in strip["clusters"]},
        )
        axes.append(replace(axis, colors=list(map(shared.get, axis.ids, axis.colors))))
    paths = count_paths(combinations_of(axes, len(state.dataset)), axes, None, state.dataset.weights)
    flows: ParallelSetsScene = {
        "total": state.dataset.total,
        "axes": [
            {**describe_axis(axis), "painted": True, "title": f"{strip['number']}. {strip['title']}"}
            for axis, strip in zip(axes, strips, strict=True)
        ],
        "cluster": None,
        "color": None,
        "allows_tree": False,
        "paths": describe_paths(axes, paths),
        "pairs": None,
    }
    comparison: Comparison = {
        "flows": flows,
        "score": both.colors.score,
        "exact": both.colors.exact,
        "groups": len(both.colors.groups),
        "most_colors": MOST_COLORS,
    }

    def highlight(selected: RowCounter) -> CompareHighlight:
        outside = [] if selected.mask is None else both.stretches_outside(selected.mask)
        return {"path_counts": pack_counts(selected.path_counts(paths)), "outside": outside}

    return ViewScene({"sweep": sweep, "kept": strips, "comparison": comparison}, highlight)


def _strip(state: Exploration, both: SideBySide, index: int, colors: list[str]) -> KeptStrip:
    kept = state.kept_clusterings[index]
    result = kept.clusters.result
    name_of = dict(zip(kept.clusters.ids, kept.clusters.names, strict=True))
    clusters = zip(
        result.cluster_ids, both.group_of[index], both.partitions[index].listed, result.sizes[1:], strict=True
    )
    return {
        "number": kept.number,
        "key": state.keys.kept_clusterings[kept.number - 1],
        "title": title_of(kept, state.kept_clusterings),
        "current": same_labels(kept.clusters, state.clusters),
        "clusters": [
            KeptCluster(
                id=str(label),
                name=name_of[label],
                color=colors[group],
                items=items,
                line=itemset_line(items),
                count=float(n),
            )
            for label, group, items, n in clusters
        ],
        "blocks": [
            StripBlock(start=one.start, end=one.end, cluster=one.cluster, lane=one.lane, lanes=one.lanes)
            for one in both.strip(index)
        ],
        "agreement": finite(both.agreement(index - 1, index)) if index else None,
    }


def _group_colors(state: Exploration, both: SideBySide) -> list[str]:
    styles, worn = group_styles(state, both), state.clusters.all_styles
    colored = sorted(styles, key=lambda group: styles[group] not in worn)[:MOST_COLORS]
    return [style.shown_color if group in colored else NEUTRAL for group, style in styles.items()]
