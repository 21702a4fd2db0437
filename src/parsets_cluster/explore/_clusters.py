"""The clusters as the user sees them: a method's result, with their names, colours and moves by hand."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from numbers import Integral
from typing import Self

import numpy as np

from ..fitting._record import FitRecord
from ..methods._parameters import MAX_CLUSTERS
from ..queries._formula import Formula
from ..results._clustering import Clustering
from ..saving._saved_fit import SavedFit
from ..table._dataset import Dataset
from ..table.titles import titles_of
from ..utilities._arrays import Bools, Floats
from ..utilities._messages import not_among, quoted
from ._hand import Move, Outcome, make_moves
from ._styles import Style, UnmatchedStyle, checked_color, complete_styles, inherit_styles, match_clusters

UNASSIGNED = "Unassigned"
_UNASSIGNED_NAMES = (UNASSIGNED, "Too few answers")
_LONGEST_NAME = 200


@dataclass(frozen=True, eq=False)
class Clusters:
    """A cluster's place is its position in `ids`; its id is the label that users see."""

    dataset: Dataset
    fitted: FitRecord
    outcome: Outcome
    #: One for each cluster of `fitted`.
    styles: tuple[Style, ...]
    #: By name, for the clusters that exist by hand alone.
    hand_styles: Mapping[str, Style] = field(default_factory=dict)
    waiting: tuple[UnmatchedStyle, ...] = ()
    moves: tuple[Move, ...] = ()
    undone: tuple[Move, ...] = ()
    #: Where a model of other rows assigned these: that model, and a style for each of its clusters.
    source: tuple[SavedFit, tuple[Style, ...]] | None = None
    #: What the user calls some columns, which default names follow.
    titles: Mapping[Hashable, str] = field(default_factory=dict)
    #: The `titles` that the saved default names were worded with.
    saved_titles: Mapping[Hashable, str] = field(default_factory=dict)

    @classmethod
    def of(cls, dataset: Dataset, fitted: FitRecord) -> Self:
        styles = tuple(map(Style, range(fitted.n_clusters)))
        return cls(dataset, fitted, make_moves(dataset, fitted, (), ()), styles)

    @property
    def ids(self) -> tuple[int, ...]:
        return self.outcome.ids

    @cached_property
    def all_styles(self) -> list[Style]:
        return [*self.styles, *(self.hand_styles[name] for name in self.outcome.made)]

    @property
    def result_styles(self) -> list[Style]:
        """Those of the clusters of `result`, which has no emptied ones."""
        return [self.all_styles[self.ids.index(label)] for label in self.result.cluster_ids]

    @property
    def colors(self) -> list[str]:
        return [style.shown_color for style in self.all_styles]

    @cached_property
    def result(self) -> FitRecord:
        result, given = (
            self._with_titles(self.outcome.result),
            dict(zip(self.ids, self._given_names, strict=True)),
        )
        names = tuple(given[label] for label in result.cluster_ids)
        return result if not any(names) or names == result.names else replace(result, names=names)

    @cached_property
    def clustering(self) -> Clustering:
        """`result` as users get it. It is the same object for as long as these clusters last."""
        return Clustering(self.result)

    @cached_property
    def names(self) -> list[str]:
        present = dict(zip(self.result.cluster_ids, self.result.shown_names, strict=True))
        names = [
            present.get(label) or given for label, given in zip(self.ids, self._given_names, strict=True)
        ]
        for place, name in enumerate(names):
            if name is None:
                # An emptied cluster keeps its description, which another may have come to share.
                old = self._with_titles(self.fitted).shown_names[place]
                names[place] = f"{old} ({self.ids[place]})" if old in names else old
        return list(map(str, names))

    @cached_property
    def sizes(self) -> Floats:
        """By place, with the unassigned last."""
        result = self.outcome.result
        sizes = dict(zip((-1, *result.cluster_ids), result.sizes, strict=True))
        return np.array([sizes.get(label, 0.0) for label in (*self.ids, -1)])

    def titled(self, titles: Mapping[Hashable, str]) -> Self:
        return self if titles == self.titles else replace(self, titles=titles)

    def place_of(self, cluster: object) -> int:
        """From an id or a name. The unassigned, which None also means, are at -1."""
        if isinstance(cluster, str) and cluster in self.names:
            return self.names.index(cluster)
        if cluster is None or (isinstance(cluster, Integral | str) and cluster in (-1, *_UNASSIGNED_NAMES)):
            return -1
        if isinstance(cluster, Integral) and cluster in self.ids:
            return self.ids.index(cluster)
        raise ValueError(not_among("cluster", cluster, [*self.ids, -1, *self.names]))

    def refitted(self, dataset: Dataset, fitted: FitRecord) -> tuple[Self, dict[int, int]]:
        """These names, colours and moves over another result, and the new id of each cluster that goes on."""
        matches = match_clusters(self.fitted, fitted)
        inherited, waiting = inherit_styles(self.fitted, self.styles, matches)
        taken = (self.hand_styles[name].slot for name in self.outcome.made if name in self.hand_styles)
        styles, left = complete_styles(fitted, inherited, [*self.waiting, *waiting], taken)
        new = replace(
            self, dataset=dataset, fitted=fitted, styles=styles, waiting=left, source=None, saved_titles={}
        ).replayed()
        ids = {self.ids[before]: new.ids[after] for after, (before, _) in matches.items()}
        by_name = dict(zip(new._given_names, new.ids, strict=True))
        ids |= {
            old: by_name[n] for n, old in zip(self._given_names, self.ids, strict=True) if n and n in by_name
        }
        return new, ids | {-1: -1}

    def as_saved(self, drawn: Collection[Hashable] = ()) -> tuple[SavedFit, tuple[Style, ...]]:
        """The model without its rows, and a style for each of its clusters."""
        if self.source is None:
            return SavedFit.of(self.dataset, self._with_titles(self.fitted), drawn), self.styles
        saved, styles = self.source
        present = dict(zip(self.fitted.cluster_ids, self.styles, strict=True))
        return saved, tuple(map(present.get, saved.record.cluster_ids, styles))

    def described(self, words: Mapping[int | None, str]) -> Self:
        """With these default names, by label, until the clusters next change."""
        result = self.outcome.result
        texts = tuple(
            words.get(label) or result.descriptions[i] for i, label in enumerate(result.cluster_ids)
        )
        return replace(self, outcome=replace(self.outcome, result=replace(result, saved_descriptions=texts)))

    def replayed(self) -> Self:
        outcome = make_moves(self.dataset, self.fitted, self._fitted_names, self.moves)
        if len(outcome.ids) > MAX_CLUSTERS:
            raise ValueError(f"That would make over {MAX_CLUSTERS} clusters. Assign to one that exists.")
        hand_styles, used = dict(self.hand_styles), {style.slot for style in self.styles}
        for name in outcome.made:
            style = hand_styles.get(name) or Style(-1, name)
            if style.slot < 0 or style.slot in used:
                style = replace(style, slot=next(slot for slot in count() if slot not in used))
            hand_styles[name] = style
            used.add(style.slot)
        replayed = replace(self, outcome=outcome, hand_styles=hand_styles)
        if self.moves and self.source is not None:
            # The names are those of the model's own rows, so they do not follow these.
            return replayed.described(
                dict(zip(self.fitted.cluster_ids, self.fitted.descriptions, strict=True))
            )
        return replayed

    def assigned(self, rows: Bools, cluster: object, where: str, condition: Formula | None = None) -> Self:
        """With `rows` moved to a cluster: an id, the name of one, or a new name."""
        clusters, target = self, None
        if isinstance(cluster, str) and cluster.strip() not in (*self.names, *_UNASSIGNED_NAMES):
            target = _checked_name(cluster)
        elif (place := self.place_of(cluster.strip() if isinstance(cluster, str) else cluster)) >= 0:
            # Moves find their cluster by name, so its description stops following its rows.
            target = self.names[place]
            clusters = self._with_style(place, replace(self.all_styles[place], name=target))
        move = Move(np.packbits(rows).tobytes(), target, where, condition)
        return replace(clusters, moves=(*self.moves, move), undone=()).replayed()

    def undo(self) -> Self:
        if not self.moves:
            return self
        return replace(self, moves=self.moves[:-1], undone=(*self.undone, self.moves[-1])).replayed()

    def redo(self) -> Self:
        if not self.undone:
            return self
        return replace(self, moves=(*self.moves, self.undone[-1]), undone=self.undone[:-1]).replayed()

    def restyled(self, cluster: object, name: object = None, color: object = None) -> Self:
        """None leaves a name or colour as it is, and "" puts the default back."""
        place = self.place_of(cluster)
        if place < 0:
            raise ValueError(
                "The unassigned rows keep their name and colour. Assign them to a cluster first."
            )
        style, old = self.all_styles[place], self._given_names[place]
        if color is not None:
            style = replace(style, color=None if color == "" else checked_color(color))
        is_target = old is not None and any(move.target == old for move in (*self.moves, *self.undone))
        if name is None or name == self.names[place] or (name == "" and is_target):
            return self._with_style(place, style)
        new = None if name == "" else _checked_name(name)
        if new in (*self.names, *_UNASSIGNED_NAMES):
            raise ValueError(f"Another cluster is already called {quoted(new)}. Choose a different name.")

        def follow(moves: tuple[Move, ...]) -> tuple[Move, ...]:
            return tuple(replace(m, target=new) if is_target and m.target == old else m for m in moves)

        renamed = self._with_style(place, replace(style, name=new))
        waiting = tuple(one for one in self.waiting if new is None or one.style.name not in (new, old))
        renamed = replace(
            renamed, moves=follow(self.moves), undone=follow(self.undone), waiting=waiting
        ).replayed()
        result = self.outcome.result
        if result.saved_descriptions and renamed.outcome.result.cluster_ids == result.cluster_ids:
            return renamed.described(dict(zip(result.cluster_ids, result.saved_descriptions, strict=True)))
        return renamed

    def recolored(self, styles: Sequence[Style]) -> Self:
        """With a colour for each cluster of `result`. Names, and colours that the user chose, stay."""
        clusters = self
        for label, own, new in zip(self.result.cluster_ids, self.result_styles, styles, strict=True):
            style = replace(own, slot=new.slot, color=own.color or new.color)
            clusters = clusters._with_style(self.ids.index(label), style)
        return clusters

    def _with_titles(self, record: FitRecord) -> FitRecord:
        if not (self.titles or self.saved_titles):
            return record
        shorts = {name: title.short for name, title in titles_of(self.dataset, self.titles).items()}
        differs = any(shorts[name] != record.titles.get(name, name) for name in record.table.names)
        is_reworded = differs and self.titles != self.saved_titles
        return replace(
            record, titles=shorts, saved_descriptions=() if is_reworded else record.saved_descriptions
        )

    def _with_style(self, place: int, style: Style) -> Self:
        if place < len(self.styles):
            return replace(self, styles=(*self.styles[:place], style, *self.styles[place + 1 :]))
        return replace(self, hand_styles={**self.hand_styles, str(style.name): style})

    @property
    def _fitted_names(self) -> list[str | None]:
        own = self.fitted.names or (None,) * len(self.styles)
        return [style.name or name for style, name in zip(self.styles, own, strict=True)]

    @property
    def _given_names(self) -> list[str | None]:
        return [*self._fitted_names, *self.outcome.made]


def _checked_name(name: object) -> str:
    if not isinstance(name, str) or not 0 < len(name.strip()) <= _LONGEST_NAME:
        raise ValueError(
            f"A cluster's name must be text of 1 to {_LONGEST_NAME} characters; got {quoted(name)}."
        )
    return name.strip()
