"""What the browser needs to draw the parallel sets, and to light a selection in them."""

from collections.abc import Sequence
from typing import Any

from ..explore._axis import Axis
from ..explore._picture import Picture
from ..explore._selection import Term
from ..queries._counts import Paths
from ._packing import pack, pack_counts


def describe_axis(axis: Axis) -> dict[str, Any]:
    parts = {axis.place_of(group[0]): list(group) for group in axis.merges}
    categories = [
        {"id": one, "label": label, "count": float(count), "color": color, "parts": parts.get(place)}
        for place, (one, label, count, color) in enumerate(
            zip(axis.ids, axis.labels, axis.counts, axis.colors, strict=True)
        )
    ]
    return {"key": axis.key, "ordered": axis.ordered, "tail": axis.tail, "categories": categories}


def describe_paths(axes: Sequence[Axis], paths: Paths) -> dict[str, Any]:
    return {"codes": [pack(paths.codes[axis.key]) for axis in axes], "counts": pack_counts(paths.counts)}


def describe_picture(picture: Picture, paths: Paths | None) -> dict[str, Any]:
    """With no paths, counts for neighbouring axes take their place."""
    axes = list(picture.counted.values())
    return {
        "total": picture.dataset.total,
        "axes": [describe_axis(axis) for axis in axes],
        "cluster": picture.cluster and picture.cluster.key,
        "color": picture.color and picture.color.key,
        "allowsTree": picture.allows_tree(),
        "paths": paths and describe_paths(axes, paths),
        "gaps": None if paths else describe_pairs(picture, ()),
    }


def describe_pairs(picture: Picture, terms: Sequence[Term]) -> list[dict[str, Any]]:
    route = picture.route
    pair_counts = picture.selected_pair_counts(terms)
    return [
        {"from": route[i].key, "to": route[i + 1].key, "counts": pack_counts(c)}
        for i, c in enumerate(pair_counts)
    ]
