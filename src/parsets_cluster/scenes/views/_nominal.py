"""The nominal cluster scatter: a dot for each pair of categories and each cluster."""

import numpy as np

from ...analysis._nominal_scatter import dot_sizes, leaf_order
from ...explore._axis import column_axis
from ...explore._exploration import Exploration
from ...queries._counts import joint_counts
from ...utilities._progress import Progress
from .._packing import pack, pack_counts
from .._parsets import describe_axis
from ._view import Options, ViewScene, column_option, shading


def nominal(state: Exploration, options: Options, progress: Progress) -> ViewScene:
    dataset = state.dataset
    shade, described = shading(state)
    # The more categories, the more there is to see.
    shown = sorted(state.picture.columns, key=lambda axis: (axis.ordered, -min(axis.size, 8), axis.key))
    asked = [column_option(state, options.get(side)) for side in "xy"]
    spare = iter([axis.name for axis in shown if axis.name not in asked] + [shown[0].name] * 2)
    names = [next(spare) if name is None else name for name in asked]
    axes = [column_axis(dataset, n, state.keys.key(n), state.display.merges.get(n, ())) for n in names]
    counts = joint_counts([*axes, shade], dataset.weights)
    orders = []
    for axis, by_cluster in zip(axes, (counts.sum(axis=1), counts.sum(axis=0)), strict=True):
        free = 0 if axis.ordered else axis.size - axis.tail
        orders.append([*leaf_order(by_cluster[:free]).tolist(), *range(free, axis.size)])
    content = {
        "axes": [describe_axis(axis) for axis in axes],
        "orders": orders,
        "shade": described,
        "counts": pack_counts(counts),
        "sizes": pack(dot_sizes(counts).astype(np.float32)),
    }
    return ViewScene(
        content,
        lambda rows: (
            None if rows is None else pack_counts(joint_counts([*axes, shade], dataset.weights, rows))
        ),
    )
