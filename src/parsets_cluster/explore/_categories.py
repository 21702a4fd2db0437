"""Checking the categories that the user's orders and merges name."""

from collections.abc import Collection, Hashable
from dataclasses import replace
from typing import Any

from ..table._dataset import Dataset
from ..utilities._messages import quoted
from ._axis import column_axis, label_of
from ._display import DisplaySettings


def checked_display(
    display: DisplaySettings, dataset: Dataset, given: Collection[str]
) -> tuple[DisplaySettings, list[str]]:
    """With categories as labels. A slip in a setting just `given` raises; older ones shed what is gone."""
    named: dict[str, Collection[Hashable]] = {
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
            name: _order(dataset, display, name, order) for name, order in display.category_order.items()
        }
        display = replace(display, category_order=orders)
    return display, notices


def standing_orders(display: DisplaySettings, dataset: Dataset) -> dict[Hashable, list[str]]:
    """The user's orders without the categories that new bins or new data have done away with."""
    orders = {}
    for name, order in display.category_order.items():
        known = {
            *column_axis(dataset, name, "", display.merges.get(name, ())).ids,
            *dataset.coded(name).column.labels,
        }
        orders[name] = [label for label in order if label in known]
    return orders


def _groups(dataset: Dataset, name: Hashable, groups: list[list[Any]], strict: bool) -> list[list[str]]:
    column = dataset.coded(name).column
    if strict:
        groups = [[label_of(column, one) for one in group] for group in groups]
    groups = [[one for one in group if one in column.labels] for group in groups]
    _refuse_repeats("merges", name, [one for group in groups for one in group])
    return [group for group in groups if len(group) > 1]


def _order(dataset: Dataset, display: DisplaySettings, name: Hashable, order: list[Any]) -> list[str]:
    axis = column_axis(dataset, name, "", display.merges.get(name, ()))
    column = dataset.coded(name).column
    labels = [one if isinstance(one, str) and one in axis.ids else label_of(column, one) for one in order]
    _refuse_repeats("category_order", name, labels)
    return labels


def _refuse_repeats(setting: str, name: Hashable, labels: list[str]) -> None:
    if len(set(labels)) < len(labels):
        repeated = next(one for one in labels if labels.count(one) > 1)
        raise ValueError(f"{setting}[{quoted(name)}] names {quoted(repeated)} twice. Give it once.")
