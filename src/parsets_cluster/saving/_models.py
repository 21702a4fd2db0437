"""A fitted model without its rows, in a file of its own."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..fitting._record import FitRecord
from ._document import (
    MODEL,
    FilePath,
    document_text,
    read_document,
    reading,
    sealed,
    target_of,
    unsealed,
    write_whole,
)
from ._graph import Damaged
from ._saved_fit import NO_ROWS, without_rows

#: What a loaded `Clustering` works out from its model.
FROM_THE_MODEL = (
    "centers",
    "describe",
    "method",
    "n_clusters",
    "notices",
    "params",
    "predict",
    "rules",
    "save",
    "sizes",
    "to_sql",
)
#: What it answers as the saved one did. A method is saved as called with no arguments. The rest needs rows.
REMEMBERED = ("itemsets", "profile", "scores", "silhouette", "verdict")


def save_model(path: FilePath, record: FitRecord, clustering: object) -> None:
    """Write the model of a record, with what its `Clustering` is to remember."""
    target = target_of(path)
    members = ((name, getattr(clustering, name)) for name in REMEMBERED)
    answers = {name: member() if callable(member) else member for name, member in members}
    model = without_rows(record.explained(other_columns=False))
    write_whole(target, document_text(MODEL, {"model": sealed([model, answers])}))


def load_model(path: FilePath) -> tuple[FitRecord, Mapping[str, Any]]:
    saved = read_document(path, MODEL)
    with reading(path):
        record, answers = unsealed(saved["model"])
        return checked(record), {**answers}


def checked(record: object) -> FitRecord:
    """A record from a file, once its parts are seen to fit one another."""
    if not isinstance(record, FitRecord):
        raise Damaged("it holds no model")
    source, count = record.model_record, record.n_clusters
    centers, model = source.fit.centers, source.fit.model
    try:
        centers.to_frame()
        labels = model.assign(centers) if model and len(centers) else NO_ROWS
        lengths = {len(record.sizes) - 1, len(record.cluster_ids), len(record.shown_names)}
    except ValueError as error:
        raise Damaged(f"the parts of its model do not fit: {error}") from error
    # A tree has a label for each leaf, and the centres reach only a few of those.
    labels = np.append(labels, getattr(model, "labels", ()))
    if lengths != {count} or not np.isin(labels, range(-1, source.n_clusters)).all():
        raise Damaged("the parts of its model do not fit")
    if not np.all(centers.priorities >= 0):
        raise Damaged("a column has a priority below 0")
    if any(column.bins and column.unit is None for column in centers.columns):
        raise Damaged("a binned column has no unit")
    return record
