"""The kept clusterings in shared colours: as strips of rows, and as parallel sets with an axis each."""

from dataclasses import asdict, replace
from typing import Any

from ...analysis._comparison import MOST_COLORS, SideBySide
from ...explore._axis import cluster_axis
from ...explore._exploration import Exploration
from ...explore._kept import same_labels, sweep_values, title_of
from ...explore._kept_colors import group_styles, side_by_side
from ...queries._counts import combinations_of, count_paths
from ...results._strips import itemset_line
from ...utilities._arrays import Bools
from ...utilities._palette import NEUTRAL
from ...utilities._progress import Progress
from .._packing import pack_counts
from .._parsets import describe_axis, describe_paths
from ._view import Options, ViewScene, finite


def compare(state: Exploration, options: Options, progress: Progress) -> ViewScene:
    kept_clusterings, weights = state.kept_clusterings, state.dataset.weights
    parameter, values = sweep_values(state.clusters.fitted)
    frame = {"sweep": {"parameter": parameter, "values": values} if values else None}
    if not kept_clusterings:
        return ViewScene(frame | {"pins": []})
    both = side_by_side(state)
    colors = _group_colors(state, both)
    axes, strips = [], []
    for index, kept in enumerate(kept_clusterings):
        result, key = kept.clusters.result, state.keys.kept_clusterings[kept.number - 1]
        shared = {
            str(label): colors[group]
            for label, group in zip(result.cluster_ids, both.group_of[index], strict=True)
        }
        axis = cluster_axis(kept.clusters, key)
        axes.append(
            replace(axis, colors=[shared.get(i, own) for i, own in zip(axis.ids, axis.colors, strict=True)])
        )
        clusters = [
            {"id": label, "color": color, "items": items, "line": itemset_line(items), "count": float(size)}
            for (label, color), items, size in zip(
                shared.items(), both.partitions[index].listed, result.sizes[1:], strict=True
            )
        ]
        strips.append(
            {
                "number": kept.number,
                "key": key,
                "title": title_of(kept, kept_clusterings),
                "current": same_labels(kept.clusters, state.clusters),
                "clusters": clusters,
                "blocks": list(map(asdict, both.strip(index))),
                "agreement": finite(both.agreement(index - 1, index)) if index else None,
            }
        )
    paths = count_paths(combinations_of(axes, len(state.dataset)), axes, None, weights)
    flows = {
        "total": state.dataset.total,
        "axes": [
            describe_axis(a) | {"painted": True, "title": f"{s['number']}. {s['title']}"}
            for a, s in zip(axes, strips, strict=True)
        ],
        "cluster": None,
        "color": None,
        "paths": describe_paths(axes, paths),
    }

    def light(rows: Bools | None) -> dict[str, Any] | None:
        if rows is None:
            return None
        return {"held": pack_counts(paths.weigh(rows, weights)), "outside": both.stretches_outside(rows)}

    score = {"score": both.colors.score, "exact": both.colors.exact, "groups": len(both.colors.groups)}
    return ViewScene(frame | score | {"pins": strips, "flows": flows, "mostColors": MOST_COLORS}, light)


def _group_colors(state: Exploration, both: SideBySide) -> list[str]:
    styles, worn = group_styles(state, both), state.clusters.all_styles
    colored = sorted(styles, key=lambda group: styles[group] not in worn)[:MOST_COLORS]
    return [style.shown_color if group in colored else NEUTRAL for group, style in styles.items()]
