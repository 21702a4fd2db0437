"""Carrying settings over to another table: those that still apply stay, and the user is told of the rest."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..fitting._parameters import Parameters
from ..fitting._prepare import open_dataset, set_aside
from ..fitting._record import FitRecord
from ..saving._fingerprints import cell_hashes
from ..saving._reopening import assigned_rows, has_unseen_values
from ..saving._row_keys import RowKeys, RowMatch, refined
from ..table._dataset import Dataset
from ..utilities._arrays import Ints
from ._clusters import Clusters
from ._display import DisplaySettings
from ._hand import moves_on
from ._reopened import on_dataset

_NAMING_PARAMETERS = (
    "columns",
    "kinds",
    "bins",
    "priorities",
    "primary",
    "weights",
    "truth",
    "clusters",
    "na_values",
)
_NAMING_DISPLAY = ("axes", "category_order", "pinned", "merges", "titles", "detail", "color_by")


def matched_rows(new: Dataset, clusterings: list[Clusters]) -> RowMatch:
    """Where the rows of some clusterings of one table are in another."""
    old, present = clusterings[0].dataset, set(new.loaded_names)
    marks: Ints = np.zeros(len(old), dtype=np.int64)
    for one in clusterings:
        moved = (move.rows(len(old)) for move in (*one.moves, *one.undone))
        marks = refined(marks, [one.fitted.row_labels + 1, *moved])
    # Rows that agree only on a few columns are not the same rows.
    needed = {*clusterings[0].fitted.table.sources} - old.items
    shared = [name for name in old.loaded_names if name in present] if needed <= present else []
    return RowKeys.of(old, shared).match(new, marks, is_other_table=True)


def on_new_rows(clusters: Clusters, dataset: Dataset, match: RowMatch) -> tuple[Clusters, list[str]]:
    """The clusters made ready for `refitted` on another table, and a notice of hand edits that are lost."""
    moves, undone, notices = moves_on(match, clusters.moves, clusters.undone)
    fitted, labels = clusters.fitted, match.carry(clusters.fitted.row_labels, -1)
    model = fitted.model_record
    is_readable = set(model.table.sources) - model.items <= set(dataset.loaded_names)
    if not match.is_substantial and model.fit.model and is_readable:
        # With few rows in common, names go by the clusters that the old model would put the new rows in.
        assigned = assigned_rows(model, dataset)
        places = [fitted.cluster_ids.index(i) if i in fitted.cluster_ids else -1 for i in model.cluster_ids]
        labels = np.where(has_unseen_values(assigned), -1, np.array([*places, -1])[assigned.row_labels])
    return replace(clusters, fitted=replace(fitted, row_labels=labels), moves=moves, undone=undone), notices


def given_labels(record: FitRecord, places: Ints) -> NDArray[Any]:
    """Places among a record's clusters as the labels that the user gave."""
    values = [name or label for name, label in zip(record.names, record.cluster_ids, strict=True)]
    return np.array([*values, -1], dtype=object if any(record.names) else np.int64)[places]


def with_labels_on(parameters: Parameters, clusters: Clusters, match: RowMatch) -> Parameters:
    """Labels that were given for each row follow their rows. They are dropped if few rows are the same."""
    if isinstance(parameters.clusters, Hashable):
        return parameters
    labels = given_labels(clusters.fitted, match.carry(clusters.fitted.row_labels, -1))
    return replace(parameters, clusters=labels if match.is_substantial else None)


def kept_on(
    dataset: Dataset, parameters: Parameters, clusters: Clusters, match: RowMatch
) -> tuple[Parameters, Clusters, list[str]] | None:
    """A kept clustering on another table, unless its columns have changed. Its model labels any new rows."""
    old, names = clusters.dataset, clusters.fitted.table.sources
    needed = [name for name in (*names, *set_aside(parameters).values()) if name in old.loaded_names]
    if carried_over(parameters, DisplaySettings(), dataset)[2] or not set(needed) <= set(
        dataset.loaded_names
    ):
        return None
    found = np.flatnonzero(match.sources >= 0)
    pairs = ((cell_hashes(dataset.series(n))[found], cell_hashes(old.series(n))) for n in needed)
    if any((now != before[match.sources[found]]).any() for now, before in pairs):
        return None
    parameters = with_labels_on(parameters, clusters, match).changed(
        {"columns": clusters.fitted.params["columns"]}
    )
    moves, undone, notices = moves_on(match, clusters.moves, clusters.undone)
    new = on_dataset(*clusters.as_saved(), open_dataset(dataset.data, parameters, dataset), parameters)[0]
    titles = {name: title for name, title in clusters.titles.items() if name in new.dataset.columns}
    new = replace(
        new, titles=titles, saved_titles=titles, hand_styles=clusters.hand_styles, moves=moves, undone=undone
    )
    return parameters, new.replayed(), notices


def carried_over(
    parameters: Parameters, display: DisplaySettings, dataset: Dataset
) -> tuple[Parameters, DisplaySettings, list[str]]:
    """The settings without the columns that the new table lacks, and the names of those that lost any."""
    present = set(dataset.columns)

    def pruned(setting: str, value: Any) -> Any:
        if setting == "clusters" and not isinstance(value, Hashable):
            return value
        if setting == "na_values" and not isinstance(value, Mapping):
            return value
        if isinstance(value, Mapping):
            return value if present.issuperset(value) else {n: v for n, v in value.items() if n in present}
        if setting in ("columns", "axes") and value and 2 * len(present.intersection(value)) <= len(value):
            # The few names that two unlike tables share are no choice of columns.
            return None
        if isinstance(value, list):
            return value if present.issuperset(value) else [name for name in value if name in present] or None
        return value if value is None or value in present or setting in ("bins", "detail") else None

    def losses(settings: object, names: tuple[str, ...]) -> dict[str, Any]:
        values = {name: getattr(settings, name) for name in names}
        return {name: new for name, value in values.items() if (new := pruned(name, value)) is not value}

    lost_parameters, lost_display = losses(parameters, _NAMING_PARAMETERS), losses(display, _NAMING_DISPLAY)
    return (
        parameters.changed(lost_parameters),
        display.changed(lost_display),
        [*lost_parameters, *lost_display],
    )
