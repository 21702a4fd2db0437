"""Checking the categories that the user's orders and merges name."""

from collections.abc import Collection, Hashable
from dataclasses import replace
from typing import Any

from ..table._dataset import Dataset
from ..utilities._messages import quoted
from ._axis import column_axis, label_of
from ._bars import simplified_axis
from ._clusters import Clusters
from ._display import DisplaySettings
from ._literal import present_labels
from ._picture import Picture


def checked_display(
    display: DisplaySettings, clusters: Clusters, given: Collection[str]
) -> tuple[DisplaySettings, list[str]]:
    """With categories as labels. A slip in a setting just `given` raises; older ones shed what is gone."""
    dataset = clusters.dataset
    named: dict[str, Collection[Hashable]] = {
        "titles": display.titles,
        "detail": () if isinstance(display.detail, str) else display.detail,
        "axes": display.axes or (),
        "category_order": display.category_order,
        "pinned": display.pinned,
    }
    named |= {"merges": display.merges, "color_by": [] if display.color_by is None else [display.color_by]}
    for setting, names in named.items():
        for name in names:
            dataset.check_name(name, setting)
    merges = {
        name: _groups(dataset, name, groups, "merges" in given) for name, groups in display.merges.items()
    }
    undone = [name for name in merges if "merges" not in given and merges[name] != display.merges[name]]
    notices = [f"Undid a merge in {name}, whose categories have changed." for name in undone]
    display = replace(display, merges={name: groups for name, groups in merges.items() if groups})
    if "category_order" in given:
        orders = {
            name: _order(clusters, display, name, order) for name, order in display.category_order.items()
        }
        display = replace(display, category_order=orders)
    return display, notices


def standing_orders(display: DisplaySettings, clusters: Clusters) -> dict[Hashable, list[str]]:
    """The user's orders without the categories that new bins, data or clusters have done away with."""
    orders = {}
    for name, order in display.category_order.items():
        known = _full_labels(clusters.dataset, display, name)
        if known.issuperset(order) or not _lists_simplified_bars(clusters, name, order):
            order = [label for label in order if label in known]
        orders[name] = order
    return orders


def without_lost_bars(display: DisplaySettings, before: Picture, clusters: Clusters) -> DisplaySettings:
    """The settings without any order of simplified bars that the new clusters no longer have."""
    orders = dict(display.category_order)
    for axis in before.columns:
        order = orders.get(axis.name)
        if axis.simplified and order and set(order) <= set(axis.ids):
            is_full = _full_labels(clusters.dataset, display, axis.name).issuperset(order)
            if not is_full and not _lists_simplified_bars(clusters, axis.name, order):
                del orders[axis.name]
    return display if len(orders) == len(display.category_order) else replace(display, category_order=orders)


def orders_simplified_bars(clusters: Clusters, display: DisplaySettings, name: Hashable) -> bool:
    """Whether the user's order for a column is one of its simplified bars, and not of all its categories."""
    order = display.category_order[name]
    is_full = _full_labels(clusters.dataset, display, name).issuperset(order)
    return not is_full and _lists_simplified_bars(clusters, name, order)


def _full_labels(dataset: Dataset, display: DisplaySettings, name: Hashable) -> set[str]:
    axis = column_axis(dataset, name, "", display.merges.get(name, ()))
    return {*axis.ids, *dataset.coded(name).column.labels}


def _lists_simplified_bars(clusters: Clusters, name: Hashable, order: list[Any]) -> bool:
    axis = simplified_axis(clusters, name, "")
    return axis is not None and all(isinstance(one, str) and one in axis.ids for one in order)


def _groups(dataset: Dataset, name: Hashable, groups: list[list[Any]], strict: bool) -> list[list[str]]:
    column = dataset.coded(name).column
    if strict:
        present = [present_labels(dataset, name, group) for group in groups]
        is_translated = present != groups
        groups = [[label_of(column, one) for one in group] for group in present]
        if is_translated:
            # Values that were apart may now share a category, which goes to the first of their groups.
            firsts = {one: place for place, group in reversed(list(enumerate(groups))) for one in group}
            groups = [[one for one in firsts if firsts[one] == place] for place in range(len(groups))]
    groups = [[one for one in group if one in column.labels] for group in groups]
    _refuse_repeats("merges", name, [one for group in groups for one in group])
    return [group for group in groups if len(group) > 1]


def _order(clusters: Clusters, display: DisplaySettings, name: Hashable, order: list[Any]) -> list[str]:
    axis = column_axis(clusters.dataset, name, "", display.merges.get(name, ()))
    column = clusters.dataset.coded(name).column
    if not _lists_simplified_bars(clusters, name, order):
        order = present_labels(clusters.dataset, name, order)
    try:
        labels = [one if isinstance(one, str) and one in axis.ids else label_of(column, one) for one in order]
    except ValueError:
        if not _lists_simplified_bars(clusters, name, order):
            raise
        labels = order
    _refuse_repeats("category_order", name, labels)
    return labels


def _refuse_repeats(setting: str, name: Hashable, labels: list[str]) -> None:
    if len(set(labels)) < len(labels):
        repeated = next(one for one in labels if labels.count(one) > 1)
        raise ValueError(f"{setting}[{quoted(name)}] names {quoted(repeated)} twice. Give it once.")
