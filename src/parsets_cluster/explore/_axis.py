"""A column, or the clusters, as it is drawn: some categories merged by the user, the rarest folded away."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..queries._coder import Coder
from ..queries._formula import Formula
from ..table._column import Coded, Column, distinct_labels
from ..table._dataset import Dataset
from ..utilities._arrays import Bools, Floats, Ints, tally
from ..utilities._messages import not_among, quoted
from ..utilities._palette import GREY, NEUTRAL, distinct_color, ramp_colors
from ._clusters import UNASSIGNED, Clusters

MOST_CATEGORIES = 12
MOST_ORDERED = 24
MOST_CLUSTERS = 30
_OTHER_ID = "other"


@dataclass(frozen=True, eq=False)
class Axis:
    """Categories are in their natural order here. The last `tail` (folded ones, missing values) stay last."""

    key: str
    name: Hashable
    source: Coded | Clusters
    #: What orders and selections call each category. For a column these are its labels.
    ids: list[str]
    labels: list[str]
    colors: list[str]
    counts: Floats
    #: The drawn category of each of the source's codes, or -1 where it has no rows.
    drawn: Ints
    tail: int
    ordered: bool = False
    folded: int = 0
    merges: Sequence[Sequence[str]] = ()

    @property
    def size(self) -> int:
        return len(self.ids)

    @cached_property
    def codes(self) -> Ints:
        """The drawn category of each row."""
        own = self.source.codes if isinstance(self.source, Coded) else self.source.outcome.labels
        if isinstance(self.source, Coded) and np.array_equal(self.drawn, np.arange(self.size)):
            return own.astype(np.uint8, copy=False)
        return self.drawn.clip(min=0).astype(np.uint8).take(own)

    def formula(self, coder: Coder) -> Formula:
        """The engine form of `codes`."""
        drawn = self.drawn.clip(min=0)
        if isinstance(self.source, Clusters):
            return self.source.outcome.labelling.result_formula(drawn, coder)
        return coder.by_code(self.source.column, np.append(drawn, 0))

    def members(self, ids: Sequence[object]) -> Bools:
        """Which of the source's codes some drawn categories stand for."""
        for one in ids:
            if one not in self.ids:
                raise ValueError(not_among(f"category of {self.key}", one, self.ids))
        return np.isin(self.drawn, [self.ids.index(str(one)) for one in ids])

    def ids_of(self, allowed: Bools) -> list[str] | None:
        """The drawn categories that hold exactly the allowed codes, if there are such."""
        used = self.drawn >= 0
        inside, outside = set(self.drawn[used & allowed].tolist()), set(self.drawn[used & ~allowed].tolist())
        return None if inside & outside else [self.ids[place] for place in sorted(inside)]

    def place_of(self, label: str) -> int:
        """The drawn category that one of a column's own is in."""
        assert isinstance(self.source, Coded)
        return int(self.drawn[self.source.column.labels.index(label)])

    def with_parts(self, ids: Sequence[str]) -> list[str]:
        """With each merged category as its parts, so that the order still holds when they come apart."""
        parts = {self.ids[self.place_of(group[0])]: group for group in self.merges}
        return [one for whole in ids for one in parts.get(whole, [whole])]

    def arranged(self, wanted: Sequence[str]) -> Ints:
        """The categories in the wanted order. A merged one goes where its first part was; the rest follow."""
        places = {one: place for place, one in enumerate(self.ids)}
        places = {one: self.place_of(one) for group in self.merges for one in group} | places
        head = [places[one] for one in wanted if places.get(one, -1) >= 0]
        if len(set(head)) < self.size:
            head = [place for place in head if place < self.size - self.tail]
        return np.array(list(dict.fromkeys([*head, *range(self.size)])))


def label_of(column: Column, value: object) -> str:
    """The label of a category that the user gave by its label or by its value."""
    if isinstance(value, str) and value in column.labels:
        return value
    if isinstance(value, Hashable) and (code := column.code_of(value)) < column.size:
        return column.labels[code]
    raise ValueError(not_among(f"category of {quoted(column.name)}", value, column.labels))


def column_axis(dataset: Dataset, name: Hashable, key: str, merges: Sequence[Sequence[str]]) -> Axis:
    coded, counts = dataset.coded(name), dataset.frequencies(name)
    column = coded.column
    # Each category is led by the first of those that it is drawn with.
    leader = np.arange(column.size)
    for group in merges:
        parts = [column.labels.index(label) for label in group]
        leader[parts] = min(parts)
    totals = tally(leader, column.size, counts)
    heads = np.flatnonzero(totals[: column.missing_code])
    missing = np.flatnonzero(totals[column.missing_code :]) + column.missing_code
    ordered = column.kind != "nominal"
    rest = heads[:0]
    if ordered and len(heads) > MOST_ORDERED:
        runs = np.array_split(heads, MOST_ORDERED)
        into = np.arange(column.size)
        for run in runs:
            into[run] = run[0]
        leader, heads = into[leader], np.array([run[0] for run in runs])
    elif not ordered and len(heads) > MOST_CATEGORIES:
        by_size = heads[np.argsort(-totals[heads], kind="stable")]
        heads, rest = np.sort(by_size[: MOST_CATEGORIES - 1]), by_size[MOST_CATEGORIES - 1 :]
    texts = [_group_text(column, np.flatnonzero(leader == head)) for head in (*heads, *missing)]
    place = np.full(column.size, -1)
    place[heads], place[rest] = np.arange(len(heads)), len(heads)
    place[missing] = len(heads) + bool(len(rest))
    if len(rest):
        texts.insert(len(heads), f"other ({len(rest):,})")
    labels, drawn = distinct_labels(texts), np.where(counts > 0, place[leader], -1)
    colors = (
        ramp_colors(len(heads))
        if ordered and len(heads) > 2
        else list(map(distinct_color, range(len(heads))))
    )
    tail = len(labels) - len(heads)
    colors += [NEUTRAL, GREY][2 - tail :]
    sizes = tally(drawn[drawn >= 0], len(labels), counts[drawn >= 0])
    folded = len(rest) or (column.missing_code if ordered and column.missing_code > MOST_ORDERED else 0)
    return Axis(key, name, coded, labels, labels, colors, sizes, drawn, tail, ordered, folded, merges)


def _group_text(column: Column, codes: Ints) -> str:
    if len(codes) == 1:
        return column.labels[int(codes[0])]
    is_run = column.kind != "nominal" and np.ptp(codes) == len(codes) - 1 and codes[-1] < column.missing_code
    if is_run and column.bins and column.unit:
        return " to ".join(
            column.unit.texts(np.array([column.bins.lows[codes[0]], column.bins.highs[codes[-1]]]))
        )
    if is_run and (len(codes) > 2 or column.unit):
        return f"{column.labels[codes[0]]} to {column.labels[codes[-1]]}"
    return " + ".join(column.labels[code] for code in codes)


def cluster_axis(clusters: Clusters, key: str) -> Axis:
    """The source's codes are the clusters' places, and the unassigned come after them."""
    sizes, count = clusters.sizes, len(clusters.ids)
    shown = np.arange(count)
    if count > MOST_CLUSTERS:
        shown = np.sort(np.argsort(-sizes[:-1], kind="stable")[: MOST_CLUSTERS - 1])
    entries = [(str(clusters.ids[i]), clusters.names[i], clusters.colors[i]) for i in shown]
    drawn = np.full(count + 1, len(shown))
    drawn[shown] = np.arange(len(shown))
    if folded := count - len(shown):
        entries.append((_OTHER_ID, f"other ({folded} clusters)", NEUTRAL))
    drawn[-1] = len(entries) if sizes[-1] else -1
    if sizes[-1]:
        entries.append(("-1", UNASSIGNED, GREY))
    ids, labels, colors = (list(part) for part in zip(*entries, strict=True))
    counts = tally(drawn[drawn >= 0], len(ids), sizes[drawn >= 0])
    return Axis(key, key, clusters, ids, labels, colors, counts, drawn, len(ids) - len(shown), folded=folded)
