"""From the clusters and the display settings to a picture: its axes, their detail, and their order."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..analysis._waves import waves_among
from ..fitting._parameters import Parameters
from ..table._dataset import Dataset
from ..table.titles import Title, titles_of
from ..utilities._arrays import Ints
from ..utilities._memo import Memo
from ._arrange import opening_columns, primaries_of
from ._axis import Axis, cluster_axis, column_axis
from ._bars import bars_of, simplified_axis
from ._categories import orders_simplified_bars, standing_orders
from ._clusters import Clusters
from ._display import DisplaySettings
from ._keys import Keys
from ._picture import Picture


def arranged(
    clusters: Clusters,
    keys: Keys,
    display: DisplaySettings,
    parameters: Parameters,
    previous: Picture | None,
    afresh: bool,
) -> Picture:
    """Arrange whatever the user has not fixed: all of it when `afresh`, and otherwise only new axes."""
    names = display.axes
    if names is None and previous and not afresh:
        names = [axis.name for axis in previous.columns]
    names = names or opening_columns(clusters.result, parameters.truth)
    picture = _unordered(clusters, keys, display, parameters, names, previous)
    fixed_orders = {keys.key(name): order for name, order in standing_orders(display, clusters).items()}
    if display.cluster_order is not None:
        fixed_orders[keys.cluster] = list(map(str, display.cluster_order))
    kept = {axis.key: None if afresh else _kept_order(axis, picture, previous) for axis in picture.route}
    orders, free = {}, []
    for axis in picture.route:
        if axis.key in fixed_orders:
            orders[axis.key] = axis.arranged(fixed_orders[axis.key])
        elif (order := kept[axis.key]) is not None:
            orders[axis.key] = order
        else:
            orders[axis.key] = np.arange(axis.size)
            free.append(axis.key)
    fixed = [*primaries_of(clusters.fitted), *display.pinned] if afresh and display.axes is None else names
    movable = [axis.key for axis in picture.columns if axis.name not in fixed]
    return replace(picture, orders=orders).untangled(free, movable)


def as_saved(
    clusters: Clusters,
    keys: Keys,
    display: DisplaySettings,
    parameters: Parameters,
    names: Sequence[Hashable],
    orders: Mapping[str, Sequence[str]],
) -> Picture:
    """The picture with those axes, and those orders of their categories, by key."""
    picture = _unordered(clusters, keys, display, parameters, names, None)
    return replace(
        picture, orders={axis.key: axis.arranged(orders.get(axis.key, ())) for axis in picture.route}
    )


def holding_detail(display: DisplaySettings, picture: Picture, clusters: Clusters) -> DisplaySettings:
    """The settings, with a `detail` under which the picture's axes keep their bars and their direction.

    A drag in the picture changes `axes` or `category_order`, but the user has named no column by it.
    """
    if display.detail == "full":
        return display
    held = {}
    for axis in picture.columns:
        is_left = _is_left_to_us(clusters, display, axis.name)
        if not is_left and (
            axis.simplified or (axis.key in picture.simplifiable and picture.is_reversed(axis))
        ):
            held[axis.name] = "auto"
        elif is_left and not axis.simplified and bars_of(clusters, axis.name):
            held[axis.name] = "full"
    return display.with_detail(held)


def _is_left_to_us(clusters: Clusters, display: DisplaySettings, name: Hashable) -> bool:
    """Whether a column may be simplified and reversed. One that the user has named is drawn in full."""
    wanted = display.detail_of(name)
    if (
        wanted == "full"
        or name in clusters.dataset.bins
        or name in display.merges
        or name == display.color_by
    ):
        return False
    if name in display.category_order:
        return orders_simplified_bars(clusters, display, name)
    return wanted == "auto" or name not in (display.axes or ())


def _unordered(
    clusters: Clusters,
    keys: Keys,
    display: DisplaySettings,
    parameters: Parameters,
    names: Sequence[Hashable],
    previous: Picture | None,
) -> Picture:
    """The picture without its orders. An axis that has not changed is the same object as in `previous`."""
    dataset = clusters.dataset
    before = previous.counted if previous else {}
    is_same_table = previous is not None and previous.dataset is dataset
    titles = titles_of(dataset, display.titles)
    waves = _waves(dataset, names, titles)
    # Waves are read against each other, and these others against the clusters, category by category.
    worded = [name for wave in waves for name in wave if not dataset.coded(name).column.bins]
    whole = [*worded, parameters.truth, *primaries_of(clusters.fitted)]
    ours = [name for name in names if name not in whole and _is_left_to_us(clusters, display, name)]
    ours = ours if clusters.fitted.n_clusters > 1 else []

    def axis_of(name: Hashable) -> Axis:
        key, merges = keys.key(name), display.merges.get(name, ())
        bars = bars_of(clusters, name) if name in ours else None
        axis = before.get(key)
        is_current = axis and (is_same_table or axis.source is dataset.coded(name))
        if axis is None or not is_current or (axis.merges, axis.bars) != (merges, bars):
            axis = (bars and simplified_axis(clusters, name, key)) or column_axis(dataset, name, key, merges)
        return axis if axis is before.get(key) and axis.title == titles[name] else axis.titled(titles[name])

    cluster = before.get(keys.cluster)
    if cluster is None or cluster.source is not clusters:
        cluster = cluster_axis(clusters, keys.cluster) if clusters.ids else None
    columns = {name: axis_of(name) for name in names}
    color = (
        cluster if display.color_by is None else columns.get(display.color_by) or axis_of(display.color_by)
    )
    memo = previous.memo if previous and is_same_table else Memo(3)
    our_keys, wave_keys = keys.keyed(ours), [keys.keyed(wave) for wave in waves]
    return Picture(dataset, cluster, tuple(columns.values()), color, {}, memo, titles, our_keys, wave_keys)


def _waves(
    dataset: Dataset, names: Sequence[Hashable], titles: Mapping[Hashable, Title]
) -> list[list[Hashable]]:
    """The waves among some columns, by their names or else their wording, whose answers are of one sort."""

    def are_alike(wave: list[Hashable]) -> bool:
        columns = [dataset.coded(name).column for name in wave]
        answers = [set(column.labels[: column.scale_size]) for column in columns]
        return all(column.unit for column in columns) or all(answers[0] & own for own in answers)

    found = waves_among({name: str(name) for name in names})
    found += waves_among({name: titles[name].full for name in names if not any(name in w for w in found)})
    return list(filter(are_alike, found))


def _kept_order(axis: Axis, picture: Picture, previous: Picture | None) -> Ints | None:
    """The order that an axis had in the previous picture, unless it is new there or has other bars."""
    if previous is None or axis.key not in previous.orders:
        return None
    old = previous.counted[axis.key]
    if not axis.ordered:
        return axis.arranged(old.with_parts(previous.ids_in_order(old))) if old.bars == axis.bars else None
    order, head = np.arange(axis.size), axis.size - axis.tail
    if all(axis.key in one.simplifiable for one in (picture, previous)) and previous.is_reversed(old):
        order[:head] = order[:head][::-1]
    return order
