"""What a user can do besides changing a setting."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from ..queries._formula import every
from ..queries._groups import category_groups
from ..queries._rows import rows_of
from ..utilities._messages import counted, quoted
from ._axis import column_axis
from ._categories import standing_orders
from ._clusters import Clusters
from ._exploration import Exploration
from ._layout import holding_detail
from ._selection import conditions_of


def untangle(state: Exploration, axes: bool = True, categories: bool = True) -> Exploration:
    """This releases what the user had dragged, but not what they pinned."""
    display, picture = state.display, state.picture
    loose = {axis.key: axis for axis in picture.route if axis.name not in display.pinned}
    movable = [key for key in loose if key != state.keys.cluster] if axes else []
    picture = picture.untangled(loose if categories else (), movable)
    if categories:
        released = {axis.name for axis in loose.values() if not axis.ordered}
        user_set = {name: order for name, order in display.category_order.items() if name not in released}
        display = replace(display, category_order=user_set, cluster_order=None)
    if display.axes is not None:
        display = replace(display, axes=[axis.name for axis in picture.columns])
    display = holding_detail(display, picture, state.clusters)
    return replace(state, display=display, picture=picture, remarks=())


def open_up(state: Exploration, name: Hashable) -> Exploration:
    """Draw a simplified axis in full detail."""
    state.dataset.check_name(name, "detail")
    orders = {other: order for other, order in state.display.category_order.items() if other != name}
    display = replace(state.display.with_detail({name: "full"}), category_order=orders)
    return replace(state, display=display, remarks=()).showing(state.clusters)


def retitle(state: Exploration, name: Hashable, title: object) -> Exploration:
    """Give a column another title. An empty one puts the default back."""
    return state.changed({"titles": {**state.display.titles, name: title}})


def merge(state: Exploration, name: Hashable, ids: list[object]) -> Exploration:
    """Draw some categories of a column as one. It goes where the first of them was."""
    state.dataset.check_name(name, "merges")
    if (drawn := state.picture.counted.get(state.keys.key(name))) and drawn.simplified:
        raise ValueError(f"The axis {quoted(drawn.title.short)} is simplified. Open it up before merging.")
    merges = state.display.merges.get(name, [])
    axis = column_axis(state.dataset, name, state.keys.key(name), merges)
    labels = state.dataset.coded(name).column.labels
    group = [labels[code] for one in ids for code in np.flatnonzero(axis.members([one]))]
    others = [other for other in merges if not set(other) & set(group)]
    changes: dict[str, object] = {"merges": {**state.display.merges, name: [*others, group]}}
    if axis.key in state.picture.orders and not axis.ordered:
        order = [one for one in state.picture.ids_in_order(axis) if one not in ids[1:]]
        changes["category_order"] = {
            **standing_orders(state.display, state.clusters),
            name: axis.with_parts(order),
        }
    return state.changed(changes)


def assign(state: Exploration, cluster: object) -> Exploration:
    rows = state.selected_rows
    if rows is None:
        # Everything in one cluster is a fair place to start from, and undo takes it back.
        rows = np.ones(len(state.dataset), dtype=bool)
    conditions, all_rows = conditions_of(state.terms), rows_of(state.dataset)
    condition = all_rows.compiled(lambda coder: every([one.formula(coder) for one in conditions]))
    if not rows.any() and not all_rows.counts([category_groups(None, len(rows))], conditions).any():
        raise ValueError("The selection has no rows, so there is nothing to assign. Select some first.")
    where = "; ".join(term.text for term in state.terms) or f"all {counted(state.dataset.total, 'row')}"
    return _showing(state, state.clusters.assigned(rows, cluster, where, condition))


def undo(state: Exploration) -> Exploration:
    return _showing(state, state.clusters.undo())


def redo(state: Exploration) -> Exploration:
    return _showing(state, state.clusters.redo())


def restyle(state: Exploration, cluster: object, name: object = None, color: object = None) -> Exploration:
    return _showing(state, state.clusters.restyled(cluster, name, color))


def _showing(state: Exploration, clusters: Clusters) -> Exploration:
    return replace(state, remarks=()).showing(clusters)
