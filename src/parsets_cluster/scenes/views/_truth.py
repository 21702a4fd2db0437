"""The clusters against the known classes, beside what k-means would score."""

from typing import TypedDict

from ...explore._scatter import projection_key
from ...fitting._run import run
from ...methods._parameters import MAX_CLUSTERS
from .._packing import Packed, pack_counts
from .._parsets import SceneAxis, describe_axis
from ._view import ViewInput


class Truth(TypedDict):
    accuracy: float
    ari: float
    #: The accuracy of the plain method for such columns, and its name.
    baseline: float
    baseline_name: str
    classes: SceneAxis
    cluster: SceneAxis | None
    #: The rows by cluster and class.
    counts: Packed | None


def describe_truth(view: ViewInput) -> Truth | None:
    state = view.state
    name, cluster, result = state.parameters.truth, state.picture.cluster, state.clusters.result
    if name is None or result.truth is None or "accuracy" not in result.scores:
        return None
    n_classes = min(result.truth.column.missing_code, MAX_CLUSTERS)
    columns = result.table.columns

    def baseline() -> float:
        unset = dict.fromkeys(("clusters", "primary", "threshold", "init", "n_init", "measure"))
        wanted = {"method": "kprototypes", "n_clusters": n_classes, "columns": result.table.names}
        return run(state.dataset, state.parameters.changed(unset | wanted)).scores["accuracy"]

    classes = view.axis(name)
    numeric = [column.unit is not None for column in columns]
    return {
        "accuracy": result.scores["accuracy"],
        "ari": result.scores["ari"],
        "baseline": state.memo.get(("baseline", name, projection_key(state.clusters)), baseline),
        "baseline_name": "k-means" if all(numeric) else "k-prototypes" if any(numeric) else "k-modes",
        "classes": describe_axis(classes),
        "cluster": describe_axis(cluster) if cluster else None,
        "counts": pack_counts(view.rows.counts(cluster, classes)) if cluster else None,
    }
