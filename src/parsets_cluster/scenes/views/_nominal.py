"""The nominal cluster scatter: a dot for each pair of categories and each cluster."""

from typing import TypedDict

import numpy as np

from ...analysis._nominal_scatter import dot_sizes, leaf_order
from .._packing import Packed, pack, pack_counts
from .._parsets import SceneAxis, describe_axis
from ._view import ViewInput, ViewScene, linked_view


class NominalContent(TypedDict):
    #: Across, and down. Each has its categories in an order that puts alike ones together.
    axes: tuple[SceneAxis, SceneAxis]
    orders: tuple[list[int], list[int]]
    shade: SceneAxis | None
    #: Both by x, y and shade. Sizes run from 1 to 6.
    counts: Packed
    sizes: Packed


@linked_view("Two columns", "The clusters over any two columns")
def nominal(view: ViewInput) -> ViewScene[NominalContent, Packed]:
    state, shade = view.state, view.shade
    # The more categories, the more there is to see.
    shown = sorted(state.picture.columns, key=lambda axis: (axis.ordered, -min(axis.size, 8), axis.key))
    asked = [view.column_named(view.options.get(side)) for side in "xy"]
    spare = iter([axis.name for axis in shown if axis.name not in asked] + [shown[0].name] * 2)
    names = [next(spare) if name is None else name for name in asked]
    axes = list(map(view.axis, names))
    counts = view.rows.counts(*axes, shade)
    orders = []
    for axis, by_cluster in zip(axes, (counts.sum(axis=1), counts.sum(axis=0)), strict=True):
        free = 0 if axis.ordered else axis.size - axis.tail
        orders.append([*leaf_order(by_cluster[:free]).tolist(), *range(free, axis.size)])
    content: NominalContent = {
        "axes": (describe_axis(axes[0]), describe_axis(axes[1])),
        "orders": (orders[0], orders[1]),
        "shade": view.describe_shade(),
        "counts": pack_counts(counts),
        "sizes": pack(dot_sizes(counts).astype(np.float32)),
    }
    return ViewScene(content, lambda selected: pack_counts(selected.counts(*axes, shade)))
