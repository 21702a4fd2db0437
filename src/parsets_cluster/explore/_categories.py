"""Checking the categories that the user's orders and merges name."""

from collections.abc import Collection, Hashable
from dataclasses import replace
from typing import Any

from .._messages import quoted
from ..table._dataset import Dataset
from ._axis import column_axis, label_of
from ._look import Look


def checked_look(look: Look, dataset: Dataset, given: Collection[str]) -> tuple[Look, list[str]]:
    """With categories as labels. A slip in a setting just `given` raises; older ones shed what is gone."""
    named: dict[str, Collection[Hashable]] = {
        "axes": look.axes or (),
        "category_order": look.category_order,
        "pinned": look.pinned,
    }
    named |= {"merges": look.merges, "color_by": [] if look.color_by is None else [look.color_by]}
    for setting, names in named.items():
        for name in names:
            dataset.check_name(name, setting)
    merges = {name: _groups(dataset, name, groups, "merges" in given) for name, groups in look.merges.items()}
    undone = [name for name in merges if "merges" not in given and merges[name] != look.merges[name]]
    notices = [f"Undid a merge in {name}, whose categories have changed." for name in undone]
    look = replace(look, merges={name: groups for name, groups in merges.items() if groups})
    if "category_order" in given:
        orders = {name: _order(dataset, look, name, order) for name, order in look.category_order.items()}
        look = replace(look, category_order=orders)
    return look, notices


def standing_orders(look: Look, dataset: Dataset) -> dict[Hashable, list[str]]:
    """The user's orders without the categories that new bins or new data have done away with."""
    orders = {}
    for name, order in look.category_order.items():
        known = {
            *column_axis(dataset, name, "", look.merges.get(name, ())).ids,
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


def _order(dataset: Dataset, look: Look, name: Hashable, order: list[Any]) -> list[str]:
    axis = column_axis(dataset, name, "", look.merges.get(name, ()))
    column = dataset.coded(name).column
    labels = [one if isinstance(one, str) and one in axis.ids else label_of(column, one) for one in order]
    _refuse_repeats("category_order", name, labels)
    return labels


def _refuse_repeats(setting: str, name: Hashable, labels: list[str]) -> None:
    if len(set(labels)) < len(labels):
        repeated = next(one for one in labels if labels.count(one) > 1)
        raise ValueError(f"{setting}[{quoted(name)}] names {quoted(repeated)} twice. Give it once.")
