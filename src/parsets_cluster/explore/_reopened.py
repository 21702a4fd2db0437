"""Saved clusters, with their names and colours, on the rows of a table."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from ..fitting._parameters import Parameters
from ..fitting._record import FitRecord
from ..saving._reopening import reopened
from ..saving._saved_fit import SavedFit
from ..table._dataset import Dataset
from ..utilities._messages import listing, quoted
from ..utilities._notices import Notice
from ._clusters import Clusters
from ._styles import Style, UnmatchedStyle, center_items, complete_styles


def on_dataset(
    saved: SavedFit, styles: Sequence[Style], dataset: Dataset, parameters: Parameters
) -> tuple[Clusters, dict[int, int], list[str]]:
    """The clusters, the label that each saved one has now, and a notice of those that have no rows here."""
    model = saved.record
    dataset, fitted = reopened(saved, dataset, parameters)
    places = {key: place for place, key in enumerate(_identities(fitted))}
    pairs = {before: places[key] for before, key in enumerate(_identities(model)) if key in places}
    found, _ = complete_styles(fitted, {after: styles[before] for before, after in pairs.items()}, (), ())
    absent = [before for before in range(model.n_clusters) if before not in pairs]
    centers = center_items(model)
    clusters = replace(
        Clusters.of(dataset, fitted),
        styles=found,
        waiting=tuple(UnmatchedStyle(centers[i], i, styles[i]) for i in absent if styles[i].is_users),
        source=None if fitted.origin is None else (saved, tuple(styles)),
    )
    ids = {model.cluster_ids[before]: fitted.cluster_ids[after] for before, after in pairs.items()}
    names = listing(quoted(styles[i].name or model.shown_names[i]) for i in absent)
    notices: list[str] = [Notice(f"No row here is in {names}.", "warning")] if absent else []
    return clusters, ids | {-1: -1}, notices


def _identities(record: FitRecord) -> list[Hashable]:
    """What each cluster is known by: the text of its given label, or else its number."""
    names = record.names or (None,) * record.n_clusters
    return [name or str(label) for name, label in zip(names, record.cluster_ids, strict=True)]
