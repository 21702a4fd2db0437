"""Each cluster's colour and given name, and how they pass to its successor when the clusters change."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from ..analysis._color_groups import color_groups, itemset_overlaps
from ..fitting._record import FitRecord
from ..utilities._arrays import Floats, cross_tally, ratio
from ..utilities._messages import quoted
from ..utilities._palette import distinct_color

#: A name or a chosen colour passes only to a cluster at least this like the one that had it.
_SAME_CLUSTER = 0.5
Items = frozenset[tuple[str, str]]


@dataclass(frozen=True)
class Style:
    #: The place in the palette.
    slot: int
    name: str | None = None
    color: str | None = None

    @property
    def shown_color(self) -> str:
        return self.color or distinct_color(self.slot)

    @property
    def is_users(self) -> bool:
        return self.name is not None or self.color is not None


@dataclass(frozen=True)
class UnmatchedStyle:
    """A style that has no cluster at present, with the centre and label of the one that it had."""

    center: Items
    label: int
    style: Style


def checked_color(color: object) -> str:
    if not (isinstance(color, str) and re.fullmatch("#[0-9a-fA-F]{6}", color)):
        raise ValueError(f"A colour must be written like '#1f77b4'; got {quoted(color)}.")
    return color.lower()


def best_pairs(similarity: Floats) -> list[tuple[int, int]]:
    """The (row, column) pairs that share a colour, by the same allocation that the compare view uses."""
    if not similarity.any():
        return []
    groups = color_groups([range(size) for size in similarity.shape], similarity / similarity.max()).groups
    return [(group[0][1], group[1][1]) for group in groups if len(group) == 2]


def center_items(result: FitRecord) -> list[Items]:
    centers = result.fit.centers
    return [
        frozenset((str(c.name), c.labels[code]) for c, code in zip(centers.columns, codes, strict=True))
        for codes in centers.codes.T.tolist()
    ]


def match_clusters(old: FitRecord, new: FitRecord) -> dict[int, tuple[int, float]]:
    """For each new cluster that continues an old one: that one, and how much the two overlap."""
    if old.fit.centers is new.fit.centers:
        return {label: (label, 1.0) for label in range(new.n_clusters)}
    overlap = _overlaps(old, new)
    return {after: (before, float(overlap[before, after])) for before, after in best_pairs(overlap)}


def _overlaps(old: FitRecord, new: FitRecord) -> Floats:
    """Jaccard coefficients: of the itemsets where these define the clusters, and otherwise of the rows."""
    if old.fit.itemsets and new.fit.itemsets:
        return itemset_overlaps(old.fit.itemsets, new.fit.itemsets)
    shape = (old.n_clusters + 1, new.n_clusters + 1)
    # Rows that either leaves unassigned say nothing about which cluster became which.
    shared = cross_tally(old.row_labels + 1, new.row_labels + 1, shape, new.weights)[1:, 1:]
    return ratio(shared, shared.sum(axis=0) + shared.sum(axis=1, keepdims=True) - shared)


def inherit_styles(
    old: FitRecord, styles: Sequence[Style], matches: dict[int, tuple[int, float]]
) -> tuple[dict[int, Style], list[UnmatchedStyle]]:
    """The styles that new clusters inherit, and the user's own that must wait."""
    inherited = {
        label: styles[before] if overlap >= _SAME_CLUSTER else Style(styles[before].slot)
        for label, (before, overlap) in matches.items()
    }
    centers = center_items(old) if any(style.is_users for style in styles) else []
    passed = set(inherited.values())
    waiting = [
        UnmatchedStyle(centers[i], i, s) for i, s in enumerate(styles) if s.is_users and s not in passed
    ]
    return inherited, waiting


def complete_styles(
    result: FitRecord,
    inherited: dict[int, Style],
    waiting: Sequence[UnmatchedStyle],
    taken: Iterable[int],
    likeness: float = 1.0,
) -> tuple[tuple[Style, ...], tuple[UnmatchedStyle, ...]]:
    """A style for every cluster. A waiting one returns to a centre that is `likeness` like its own."""
    styles, left = dict(inherited), list(waiting)
    if waiting:
        alike = _likenesses(waiting, center_items(result))
        alike[alike < likeness] = 0
        alike[:, [label for label, style in styles.items() if style.is_users]] = 0
        for position, label in best_pairs(alike):
            style = waiting[position].style
            clashes = any(other.slot == style.slot for at, other in styles.items() if at != label)
            styles[label] = (
                replace(style, slot=styles[label].slot if label in styles else -1) if clashes else style
            )
            left.remove(waiting[position])
    used = {*taken, *(style.slot for style in styles.values())}
    free = (slot for slot in count() if slot not in used)
    found = [styles.get(label, Style(-1)) for label in range(result.n_clusters)]
    return tuple(replace(style, slot=next(free)) if style.slot < 0 else style for style in found), tuple(left)


def _likenesses(waiting: Sequence[UnmatchedStyle], centers: list[Items]) -> Floats:
    alike = np.zeros((len(waiting), len(centers)))
    for position, one in enumerate(waiting):
        for label, center in enumerate(centers):
            # Clusters can share a centre; the label then decides.
            alike[position, label] = len(one.center & center) / len(center) + 1e-6 * (one.label == label)
    return alike
