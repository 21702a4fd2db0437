"""Everything that a widget shows, and how a change of settings leads from one such state to the next."""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from ..fitting._parameters import PARAMETER_NAMES, Parameters
from ..fitting._prepare import binned_for_fit, has_chosen_bins, open_dataset, read_dataset
from ..fitting._run import run
from ..queries._conditions import rows_meeting
from ..queries._rows import rows_of
from ..table._dataset import Dataset
from ..utilities._arrays import Bools
from ..utilities._memo import Memo
from ..utilities._messages import counted, listing, not_among, quoted
from ..utilities._notices import in_reading_order, level_of
from ..utilities._progress import Progress, no_progress
from ._categories import checked_display, without_lost_bars
from ._clusters import Clusters
from ._display import DISPLAY_NAMES, DisplaySettings
from ._keys import Keys
from ._layout import arranged, holding_detail
from ._membership import membership_term
from ._new_data import carried_over, kept_on, matched_rows, on_new_rows, with_labels_on
from ._picture import Picture
from ._regions import branch_term, lasso_term
from ._selection import Term, cluster_term, column_term, conditions_of

SETTING_NAMES = ("data", *PARAMETER_NAMES, *DISPLAY_NAMES, "selection")
#: Settings that change neither the clusters nor the arrangement.
_DRAWING_ONLY = {"selection", "view", "view_options", "ribbons", "orientation", "height", "numbers"}


@dataclass(frozen=True, eq=False)
class KeptClustering:
    """A clustering kept for comparison."""

    number: int
    parameters: Parameters
    clusters: Clusters


@dataclass(frozen=True, eq=False)
class Exploration:
    """Each part is the same object as in the state before, unless a change outdated it."""

    parameters: Parameters
    display: DisplaySettings
    keys: Keys
    clusters: Clusters
    picture: Picture
    terms: tuple[Term, ...] = ()
    kept_clusterings: tuple[KeptClustering, ...] = ()
    #: What the last change did beyond what was asked.
    remarks: tuple[str, ...] = ()
    #: For what the linked views compute. It lasts as long as the dataset.
    memo: Memo = field(default_factory=lambda: Memo(12))

    @classmethod
    def start(cls, data: object, settings: Mapping[str, Any], progress: Progress = no_progress) -> Self:
        check_names(settings)
        parameters = Parameters().changed(_only(settings, PARAMETER_NAMES))
        dataset = open_dataset(data, parameters)
        parameters = _keeping_baskets(parameters, dataset)
        clusters = Clusters.of(dataset, run(dataset, parameters, progress))
        return cls.of(parameters, clusters, _only(settings, DISPLAY_NAMES)).selecting(
            settings.get("selection")
        )

    @classmethod
    def of(cls, parameters: Parameters, clusters: Clusters, display_changes: Mapping[str, Any]) -> Self:
        display, _ = checked_display(DisplaySettings().changed(display_changes), clusters, display_changes)
        keys, clusters = Keys(clusters.dataset.columns), clusters.titled(display.titles)
        return cls(
            parameters, display, keys, clusters, arranged(clusters, keys, display, parameters, None, True)
        )

    @property
    def dataset(self) -> Dataset:
        return self.clusters.dataset

    @property
    def selection(self) -> dict[Hashable, Any]:
        return {term.name: term.value for term in self.terms}

    @property
    def selected_rows(self) -> Bools | None:
        return rows_meeting(conditions_of(self.terms))

    def selected_frame(self) -> Any:
        return rows_of(self.dataset).filtered(conditions_of(self.terms))

    def labelled_frame(self) -> Any:
        labels = self.clusters.outcome.labelling.mapped(np.array([*self.clusters.ids, -1], dtype=np.int64))
        return rows_of(self.dataset).labelled(self.keys.cluster, labels)

    @property
    def notices(self) -> list[str]:
        of_view = self.dataset.view_notices(self.display.view) if self.display.view else []
        # The verdict of the fit may be outdated by moves made by hand, or not be among its notices.
        of_fit = [notice for notice in self.clusters.result.notices if level_of(notice) != "verdict"]
        notices = [*self.clusters.result.verdict_notices, *of_view, *of_fit]
        shown, clustered = len(self.picture.columns), len(self.clusters.result.table.columns)
        if self.display.axes is None and shown < clustered:
            which = (
                "that best separate the clusters" if self.clusters.result.n_clusters > 1 else "to start with"
            )
            notices.append(f"Showing {shown} of {clustered} columns {which}.")
        told = binned_for_fit(self.dataset, self.clusters.result.table)
        if drawn := [
            axis.title.short
            for axis in self.picture.columns
            if axis.name not in told and not axis.is_recut and has_chosen_bins(self.dataset, axis.name)
        ]:
            notices.append(f"Drew {listing(drawn, 3)} in quantile bins; bins= changes that.")
        if self.parameters.clusters is not None and self.parameters.method not in ("auto", None):
            notices.append(
                f"Did not run {self.parameters.method}: the given clusters are shown while they are set."
            )
        # What the last action did to the user's work comes before anything else.
        lasting = in_reading_order([*notices, *self.picture.notices(self.display)])
        return list(dict.fromkeys([*self.remarks, *lasting]))

    def changed(self, changes: Mapping[str, Any], progress: Progress = no_progress) -> Self:
        check_names(changes)
        state, known = replace(self, remarks=()), self.dataset
        new_parameters = _only(changes, PARAMETER_NAMES)
        if "data" not in changes:
            # So that clusters which were saved are not fitted again for nothing.
            new_parameters = _differing(new_parameters, self.parameters)
        if new_parameters or "data" in changes:
            wanted = self.parameters.changed(new_parameters)
            if "data" not in changes and _reads_otherwise(known, self.parameters, wanted):
                changes = {"data": known.data, **changes}
            if "data" in changes:
                # Labels for the rows of the old table say nothing of how to read the new one.
                is_stale = "clusters" not in new_parameters and not isinstance(wanted.clusters, Hashable)
                known = read_dataset(changes["data"], replace(wanted, clusters=None) if is_stale else wanted)
                state = state._leaving_for(known)
            state = replace(
                state, parameters=_keeping_baskets(state.parameters.changed(new_parameters), known)
            )
        display = state.display.changed(_only(changes, DISPLAY_NAMES))
        if "pinned" in changes:
            display = self._holding_pinned(display)
        clusters, ids = state.clusters, None
        if new_parameters or "data" in changes:
            dataset = open_dataset(known.data, state.parameters, known)
            if dataset.frame is not known.frame or dataset.columns != known.columns:
                # An engine has grouped its rows by other columns, or a column is split into other options.
                state = replace(
                    replace(state, clusters=self.clusters)._leaving_for(dataset), terms=state.terms
                )
                display = carried_over(state.parameters, display, dataset)[1].changed(
                    _only(changes, DISPLAY_NAMES)
                )
            clusters, ids = state.clusters.refitted(dataset, run(dataset, state.parameters, progress))
        if set(changes) <= _DRAWING_ONLY:
            state = replace(state, display=display)
        else:
            display, remarks = checked_display(display, clusters, changes)
            state = replace(state, display=display, remarks=(*state.remarks, *remarks))
            released = "axes" in changes and changes["axes"] is None
            state = state.showing(clusters, ids, afresh=released or "data" in changes or "truth" in changes)
        return state.selecting(changes["selection"]) if "selection" in changes else state

    def refitted(self, progress: Progress = no_progress) -> Self:
        """Clustered afresh with the present settings.

        Names and colours go by the rows that clusters share.
        """
        dataset = open_dataset(self.dataset.data, self.parameters, self.dataset).coded_as({})
        clusters, ids = self.clusters.refitted(dataset, run(dataset, self.parameters, progress))
        _, display, lost = carried_over(self.parameters, self.display, dataset)
        display, remarks = checked_display(display, clusters, ())
        remarks += [f"Dropped what the table lacks from {listing(lost)}."] if lost else []
        # Every name that is left without a cluster is reported, not only those that lose theirs now.
        before = replace(self.clusters, waiting=())
        state = replace(
            self, display=display, keys=Keys(dataset.columns), clusters=before, remarks=tuple(remarks)
        )
        return state.showing(clusters, ids, afresh=True)

    def showing(self, clusters: Clusters, ids: Mapping[int, int] | None = None, afresh: bool = False) -> Self:
        """With other clusters. `ids` says which continues which, where they were found anew."""
        selection, remarks = self.selection, list(self.remarks)
        display = without_lost_bars(self.display, self.picture, clusters)
        clusters = clusters.titled(display.titles)
        if ids is not None:
            if display.cluster_order is not None:
                display = replace(
                    display, cluster_order=[ids[one] for one in display.cluster_order if one in ids]
                )
            if self.keys.cluster in selection:
                selection[self.keys.cluster] = [ids.get(one, "") for one in selection[self.keys.cluster]]
            lost = {one.style.name for one in clusters.waiting} - {
                one.style.name for one in self.clusters.waiting
            }
            if lost := lost - {None, *clusters.names}:
                names = listing(sorted(map(quoted, lost)))
                remarks.append(f"No cluster now matches {names}. A name returns when its cluster does.")
        # While only the threshold moves, the clusters are the same ones, and the picture holds still.
        afresh |= clusters.fitted.fit.centers is not self.clusters.fitted.fit.centers and ids is not None
        picture = arranged(clusters, self.keys, display, self.parameters, self.picture, afresh)
        memo = self.memo if clusters.dataset is self.dataset else Memo(12)
        state = replace(self, display=display, clusters=clusters, picture=picture, memo=memo)
        if clusters is self.clusters:
            return state
        terms = []
        for term in self.terms:
            lasts = clusters.dataset is self.dataset and term.name != self.keys.cluster and term.basis is None
            with suppress(ValueError):
                renewed = term if lasts else state._term(term.name, selection[term.name])
                if renewed.basis == term.basis:
                    terms.append(renewed)
                    continue
            remarks.append(f"Cleared the selection on {term.name}, which no longer applies.")
        return replace(state, terms=tuple(terms), remarks=tuple(remarks))

    def selecting(self, selection: Any) -> Self:
        if selection is None:
            selection = {}
        if not isinstance(selection, Mapping):
            raise TypeError(
                f"selection must be a dict such as {{'Sex': ['Female']}}; got {quoted(selection)}."
            )
        kept = {term.name: term for term in self.terms}
        terms = (
            kept[name] if name in kept and kept[name].value is value else self._term(name, value)
            for name, value in selection.items()
        )
        return replace(self, terms=tuple(terms))

    def clusters_called(self, name: Hashable) -> Clusters | None:
        """The present or the kept clusters that a key of the selection stands for."""
        known: dict[Hashable, Clusters] = {
            self.keys.kept_clusterings[kept.number - 1]: kept.clusters for kept in self.kept_clusterings
        }
        return self.clusters if name == self.keys.cluster else known.get(name)

    def _term(self, name: Hashable, value: Any) -> Term:
        if (clusters := self.clusters_called(name)) is not None:
            return cluster_term(clusters, str(name), value)
        if name == self.keys.lasso:
            return lasso_term(self.clusters, self.keys, self.memo, value)
        if name == self.keys.branch:
            return branch_term(self.clusters, self.keys.branch, value)
        if name == self.keys.membership:
            return membership_term(self.clusters.fitted, self.keys.membership, value)
        if name not in self.keys or name in self.keys.special:
            raise ValueError(
                f"selection: {not_among('column', name, [*self.dataset.names, self.keys.cluster])}"
            )
        drawn = self.picture.counted.get(self.keys.key(name))
        return column_term(self.dataset, name, value, self.display.merges.get(name, ()), drawn)

    def _holding_pinned(self, display: DisplaySettings) -> DisplaySettings:
        shown = {axis.name: axis for axis in self.picture.columns}
        orders = {name: self.picture.ids_in_order(shown[name]) for name in display.pinned if name in shown}
        axes = display.axes or (list(shown) if orders else None)
        held = replace(display, axes=axes, category_order={**orders, **display.category_order})
        return held if display.axes else holding_detail(held, self.picture, self.clusters)

    def _leaving_for(self, dataset: Dataset) -> Self:
        """With what still applies to another table. Its clusters are only fit to be `refitted`."""
        match = matched_rows(dataset, [self.clusters, *(kept.clusters for kept in self.kept_clusterings)])
        clusters, remarks = on_new_rows(self.clusters, dataset, match)
        parameters = with_labels_on(self.parameters, self.clusters, match)
        parameters, display, lost = carried_over(parameters, self.display, dataset)
        if self.parameters.clusters is not None and parameters.clusters is None and "clusters" not in lost:
            lost.append("clusters")
        if lost:
            remarks.append(f"Dropped what the new table lacks from {listing(lost)}.")
        if not isinstance(parameters.clusters, Hashable) and (
            others := int(np.count_nonzero(match.sources < 0))
        ):
            remarks.append(f"Left {counted(others, 'row')} unassigned, for which clusters= has no label.")
        kept_clusterings = []
        for kept in self.kept_clusterings if match.is_substantial else ():
            if found := kept_on(dataset, kept.parameters, kept.clusters, match):
                kept_clusterings.append(KeptClustering(kept.number, *found[:2]))
                remarks += [f"Kept {kept.number}: {said}" for said in found[2]]
        if len(kept_clusterings) < len(self.kept_clusterings):
            why = " whose columns have changed" if match.is_substantial else ", which were of other rows"
            remarks.append(f"Dropped the kept clusterings{why}.")
        return replace(
            self,
            parameters=parameters,
            display=display,
            keys=Keys(dataset.columns),
            clusters=clusters,
            terms=(),
            kept_clusterings=tuple(kept_clusterings),
            remarks=tuple(remarks),
        )


def _differing(changes: Mapping[str, Any], parameters: Parameters) -> dict[str, Any]:
    """The changes that are not of a parameter to the value that it has."""
    changed = parameters.changed(changes)
    return {
        name: value
        for name, value in changes.items()
        if repr(changed.get(name)) != repr(parameters.get(name))
        or (name == "clusters" and not isinstance(value, Hashable))
    }


def _reads_otherwise(dataset: Dataset, old: Parameters, new: Parameters) -> bool:
    """Whether the new parameters make other rows of the same data: baskets, or no longer baskets."""
    if new.baskets != old.baskets:
        return True
    is_switch = new.method == "ecclat" != old.method and new.baskets is None
    return is_switch and not dataset.items and dataset.could_be_baskets


def _keeping_baskets(parameters: Parameters, dataset: Dataset) -> Parameters:
    """So that the rows stay baskets, in saved states and in code too, whatever the method becomes."""
    return (
        replace(parameters, baskets=True) if dataset.items and parameters.method == "ecclat" else parameters
    )


def check_names(settings: Mapping[str, Any]) -> None:
    for name in settings:
        if name not in SETTING_NAMES:
            raise TypeError(not_among("keyword", name, SETTING_NAMES))


def _only(settings: Mapping[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if name in names}
