"""The clusters against the known classes, beside what k-means would score."""

from typing import Any

from ...explore._axis import column_axis
from ...explore._exploration import Exploration
from ...explore._scatter import projection_key
from ...fitting._run import run
from ...methods._parameters import MAX_CLUSTERS
from ...queries._counts import joint_counts
from .._packing import pack_counts
from .._parsets import describe_axis


def describe_truth(state: Exploration) -> dict[str, Any] | None:
    name, cluster, result = state.parameters.truth, state.picture.cluster, state.clusters.result
    if name is None or result.truth is None or "accuracy" not in result.scores:
        return None
    n_classes = min(result.truth.column.missing_code, MAX_CLUSTERS)
    columns = result.table.columns

    def baseline() -> float:
        unset = dict.fromkeys(("clusters", "primary", "threshold", "init", "n_init", "measure"))
        wanted = {"method": "kprototypes", "n_clusters": n_classes, "columns": result.table.names}
        return run(state.dataset, state.parameters.changed(unset | wanted)).scores["accuracy"]

    classes = column_axis(state.dataset, name, state.keys.key(name), state.display.merges.get(name, ()))
    numeric = [column.unit is not None for column in columns]
    return {
        "accuracy": result.scores["accuracy"],
        "ari": result.scores["ari"],
        "baseline": state.memo.get(("baseline", name, projection_key(state.clusters)), baseline),
        "baselineName": "k-means" if all(numeric) else "k-prototypes" if any(numeric) else "k-modes",
        "classes": describe_axis(classes),
        "cluster": cluster and describe_axis(cluster),
        "counts": cluster and pack_counts(joint_counts([cluster, classes], state.dataset.weights)),
    }
