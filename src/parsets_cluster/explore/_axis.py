"""A column, or the clusters, as it is drawn: some categories merged by the user, the rarest folded away."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Self

import numpy as np

from ..queries._coder import Coder
from ..queries._formula import Formula
from ..table._column import NOT_TICKED, TICKED, Coded, Column, distinct_labels
from ..table._dataset import Dataset
from ..table.scales import spanning_range
from ..table.titles import Title, short_answers
from ..utilities._arrays import Bools, Floats, Ints, tally
from ..utilities._messages import not_among, quoted
from ..utilities._palette import GREY, NEUTRAL, distinct_color, ramp_colors
from ._clusters import Clusters

MOST_CATEGORIES = 12
MOST_ORDERED = 24
MOST_CLUSTERS = 30
_OTHER_ID = "other"
#: The label of a joined bar names its categories up to about this many characters.
_LONGEST_LIST = 28


@dataclass(frozen=True)
class Bars:
    """How a column is simplified: its categories are joined, or its numbers cut anew."""

    #: The labels of the categories in each bar that has several.
    groups: tuple[tuple[str, ...], ...] = ()
    #: The least number of each bar but the first.
    cuts: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Axis:
    """Categories are in their natural order here.

    The last `tail` (folded, off the scale, missing) stay last.
    """

    key: str
    name: Hashable
    title: Title
    #: For numbers that are cut anew, this is not the dataset's own coding of the column.
    source: Coded | Clusters
    #: What orders and selections call each category. For a column these are its labels.
    ids: list[str]
    #: What is drawn: a column's labels with the long ones shortened.
    labels: list[str]
    colors: list[str]
    counts: Floats
    #: The drawn category of each of the source's codes, or -1 where it has no rows.
    drawn: Ints
    tail: int
    ordered: bool = False
    folded: int = 0
    merges: Sequence[Sequence[str]] = ()
    bars: Bars | None = None

    @property
    def simplified(self) -> bool:
        return self.bars is not None

    @property
    def is_recut(self) -> bool:
        return self.bars is not None and bool(self.bars.cuts)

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

    def titled(self, title: Title) -> Self:
        """With a title. The label of a tick box that would only repeat it reads "ticked"."""
        is_box = isinstance(self.source, Coded) and self.source.column.is_tick_box and self.size <= 2
        option = " ".join(self.ids[0].split())
        repeats = is_box and option != NOT_TICKED and len(option) > len(TICKED) and option in title.full
        return replace(self, title=title, labels=[TICKED, *self.labels[1:]] if repeats else self.labels)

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

    def parts(self, place: int) -> list[str] | None:
        """The labels of the categories in a merged or joined bar; None for any other bar."""
        groups = self.bars.groups if self.bars else self.merges
        return next((list(group) for group in groups if self.place_of(group[0]) == place), None)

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
    """A column in full detail."""
    return axis_over(dataset.coded(name), dataset.frequencies(name), key, merges)


def axis_over(
    coded: Coded, counts: Floats, key: str, merges: Sequence[Sequence[str]], bars: Bars | None = None
) -> Axis:
    """The axis of a coded column whose categories have those counts."""
    column = coded.column
    # Each category is led by the first of those that it is drawn with.
    leader = np.arange(column.size)
    groups = bars.groups if bars else merges
    code_of = {label: code for code, label in enumerate(column.labels)} if groups else {}
    for group in groups:
        parts = [code_of[label] for label in group]
        leader[parts] = min(parts)
    totals = tally(leader, column.size, counts)
    ordered = column.kind != "nominal"
    # What stands beside a scale, such as "Don't know", comes after it with the missing value.
    n_heads = column.scale_size if ordered else column.missing_code
    heads, beside = np.flatnonzero(totals[:n_heads]), np.flatnonzero(totals[n_heads:]) + n_heads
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
    members = [np.flatnonzero(leader == head) for head in (*heads, *beside)]
    texts, briefs = _bar_texts(column, members, None if bars is None else counts)
    place = np.full(column.size, -1)
    place[heads], place[rest] = np.arange(len(heads)), len(heads)
    place[beside] = len(heads) + bool(len(rest)) + np.arange(len(beside))
    if len(rest):
        for own in (texts, briefs):
            own.insert(len(heads), f"other ({len(rest):,})")
    ids, labels = distinct_labels(texts), distinct_labels(briefs)
    drawn = np.where(counts > 0, place[leader], -1)
    colors = (
        ramp_colors(len(heads))
        if ordered and len(heads) > 2
        else list(map(distinct_color, range(len(heads))))
    )
    tail = len(labels) - len(heads)
    colors += [*map(distinct_color, range(tail - 2)), NEUTRAL, GREY][max(2 - tail, 0) :]
    sizes = tally(drawn[drawn >= 0], len(labels), counts[drawn >= 0])
    folded = len(rest) or (n_heads if ordered and n_heads > MOST_ORDERED else 0)
    return Axis(
        *(key, column.name, Title(key, "", key), coded, ids, labels, colors, sizes, drawn, tail, ordered),
        *(0 if bars else folded, merges, bars),
    )


def _bar_texts(column: Column, members: Sequence[Ints], counts: Floats | None) -> tuple[list[str], list[str]]:
    """The full and the short label of each bar. With `counts`, a long list names only its largest."""
    worded = [_wording(column, codes, counts) for codes in members]
    named = tuple(dict.fromkeys(label for _, labels in worded for label in labels))
    short = dict(zip(named, short_answers(named), strict=True))
    return (
        [form.format(*labels) for form, labels in worded],
        [form.format(*_elided([short[one] for one in labels])) for form, labels in worded],
    )


def _elided(labels: list[str]) -> list[str]:
    """Two long labels with the same last word say it once: "Somewhat + Very favourable"."""
    if len(labels) != 2 or len("".join(labels)) <= _LONGEST_LIST:
        return labels
    (first, _, ending), (second, _, other) = (label.rpartition(" ") for label in labels)
    return [first, labels[1]] if first and second and ending == other and ending.isalpha() else labels


def _wording(column: Column, codes: Ints, counts: Floats | None) -> tuple[str, list[str]]:
    """A format for a bar's label, and the texts that go in it."""
    is_run = column.kind != "nominal" and np.ptp(codes) == len(codes) - 1 and codes[-1] < column.scale_size
    if is_run and len(codes) > 1 and column.bins and counts is not None:
        # Written like the bins beside it. A merge keeps its own form, which saved settings may name.
        first, last = (re.split("(–| to )", column.labels[code]) for code in (codes[0], codes[-1]))
        return "{} to {}" if " to " in (*first, *last) or "-" in first[0] else "{}–{}", [first[0], last[-1]]
    if is_run and len(codes) > 1 and column.bins and column.unit:
        ends = np.array([column.bins.lows[codes[0]], column.bins.highs[codes[-1]]])
        return "{} to {}", column.unit.texts(ends)
    outer = [column.labels[codes[0]], column.labels[codes[-1]]]
    if is_run and len(codes) > 1 and counts is not None and (span := spanning_range(*outer)):
        return "{}", [span]
    if is_run and len(codes) > (1 if column.unit else 2):
        # "10 to 19 to 30 to 39" would not show where each answer ends.
        are_ranges = counts is not None and any(" to " in label for label in outer)
        return "{} … {}" if are_ranges else "{} to {}", outer
    if counts is not None and not is_run:
        by_size = codes[np.argsort(-counts[codes], kind="stable")]
        codes = by_size if counts[codes].max() > 2 * counts[codes].min() else codes
        largest = [column.labels[code] for code in by_size]
        fitting = sum(end <= _LONGEST_LIST for end in accumulate(len(label) + 3 for label in largest))
        if (shown := max(fitting, 1)) < len(codes) - 1:
            return "{} + " * shown + f"{len(codes) - shown:,} more", largest[:shown]
    return " + ".join(["{}"] * len(codes)), [column.labels[code] for code in codes]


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
        entries.append(("-1", clusters.result.explanation.unassigned_name, GREY))
    ids, labels, colors = (list(part) for part in zip(*entries, strict=True))
    counts = tally(drawn[drawn >= 0], len(ids), sizes[drawn >= 0])
    title, tail = Title(key, "", key), len(ids) - len(shown)
    return Axis(key, key, title, clusters, ids, labels, colors, counts, drawn, tail, folded=folded)
