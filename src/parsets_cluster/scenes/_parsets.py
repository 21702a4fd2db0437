"""What the browser needs to draw the parallel sets, and to highlight a selection in them."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict

from ..explore._axis import Axis
from ..explore._clusters import Clusters
from ..explore._picture import Picture
from ..explore._selection import Term
from ..queries._counts import Paths
from ._conditions import Selection
from ._packing import Packed, pack, pack_counts


class Category(TypedDict):
    id: str
    label: str
    count: float
    color: str
    #: For a merged category, the labels of its parts.
    parts: list[str] | None
    #: For a cluster, its label in Python.
    number: int | None


class SceneAxis(TypedDict):
    """Categories are in their natural order. The last `tail` of them (folded, missing) stay last."""

    key: str
    #: What the axis is called in the picture.
    title: str
    #: The wording that it shares with other columns, which the title leaves out. Empty if there is none.
    opening: str
    #: The whole question.
    full_title: str
    #: Whether categories that the clusters do not tell apart are drawn as one.
    simplified: bool
    ordered: bool
    tail: int
    categories: list[Category]
    #: Whether its bars, and the ribbons that leave them, have its own colours.
    painted: NotRequired[bool]


class ScenePaths(TypedDict):
    #: An array for each axis of the scene.
    codes: list[Packed]
    counts: Packed


class PairCounts(TypedDict):
    """The rows of an axis pair, by colour, then left category, then right category."""

    left: str
    right: str
    counts: Packed


class ParallelSetsScene(TypedDict):
    total: float
    axes: list[SceneAxis]
    #: The keys of the axis of clusters, and of the axis that gives the colours.
    cluster: str | None
    color: str | None
    allows_tree: bool
    #: With too many paths, `pairs` is sent instead.
    paths: ScenePaths | None
    pairs: list[PairCounts] | None


class Scene(ParallelSetsScene):
    """The main picture."""

    scene_id: int


class Highlight(TypedDict):
    """The part of the selection that only Python can count."""

    scene_id: int
    #: The conditions that this answers.
    conditions: Selection
    #: The rows that meet them: on each path, or where the scene has no paths, in each axis pair.
    path_counts: Packed | None
    pairs: list[PairCounts] | None


def cluster_numbers(axis: Axis) -> list[int | None]:
    """The label in Python of each category that is a cluster, and None for any other."""
    clusters = axis.size - axis.tail if isinstance(axis.source, Clusters) else 0
    return [int(one) if place < clusters else None for place, one in enumerate(axis.ids)]


def describe_axis(axis: Axis) -> SceneAxis:
    categories = [
        Category(id=one, label=label, count=float(count), color=color, parts=axis.parts(place), number=number)
        for place, (one, label, count, color, number) in enumerate(
            zip(axis.ids, axis.labels, axis.counts, axis.colors, cluster_numbers(axis), strict=True)
        )
    ]
    return {
        "key": axis.key,
        "title": axis.title.short,
        "opening": axis.title.opening,
        "full_title": axis.title.full,
        "simplified": axis.simplified,
        "ordered": axis.ordered,
        "tail": axis.tail,
        "categories": categories,
    }


def describe_paths(axes: Sequence[Axis], paths: Paths) -> ScenePaths:
    return {"codes": [pack(paths.codes[axis.key]) for axis in axes], "counts": pack_counts(paths.counts)}


def describe_picture(picture: Picture, paths: Paths | None, scene_id: int) -> Scene:
    """The main picture. With no paths, the counts of neighbouring axes take their place."""
    axes = list(picture.counted.values())
    return {
        "scene_id": scene_id,
        "total": picture.dataset.total,
        "axes": [describe_axis(axis) for axis in axes],
        "cluster": picture.cluster.key if picture.cluster else None,
        "color": picture.color.key if picture.color else None,
        "allows_tree": picture.allows_tree(),
        "paths": describe_paths(axes, paths) if paths else None,
        "pairs": None if paths else describe_pairs(picture, ()),
    }


def describe_pairs(picture: Picture, terms: Sequence[Term]) -> list[PairCounts]:
    """The rows that meet the terms, for each pair of neighbouring axes."""
    route = picture.route
    return [
        {"left": route[pair].key, "right": route[pair + 1].key, "counts": pack_counts(counts)}
        for pair, counts in enumerate(picture.selected_pair_counts(terms))
    ]
