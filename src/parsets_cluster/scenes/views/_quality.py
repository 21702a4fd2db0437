"""The silhouette of each cluster, and a score against the number of clusters."""

from ...explore._exploration import Exploration
from ...queries._counts import joint_counts
from ...utilities._arrays import Bools
from ...utilities._progress import Progress
from .._parsets import describe_axis
from ._truth import describe_truth
from ._view import Options, ViewScene, finite, needing_clusters


def quality(state: Exploration, options: Options, progress: Progress) -> ViewScene:
    cluster, result, fitted = needing_clusters(state), state.clusters.result, state.clusters.fitted
    progress(0, "Taking silhouettes")
    widths = result.silhouette.by_cluster(result.n_clusters)
    curve = fitted.fit.k_curve(progress) if fitted.fit.k_curve else None
    content = {
        "cluster": describe_axis(cluster),
        "silhouettes": dict(zip(map(str, result.cluster_ids), map(finite, widths), strict=True)),
        "mean": finite(result.silhouette.mean),
        "measure": result.fit.measure,
        "k": fitted.n_clusters,
        "curve": curve
        and {
            "figure": curve.figure,
            "points": [
                [int(k), float(y)]
                for k, y in zip(curve.values, curve.figures, strict=True)
                if finite(y) is not None
            ],
        },
        "truth": describe_truth(state),
    }

    def light(rows: Bools | None) -> list[float] | None:
        return None if rows is None else joint_counts([cluster], state.dataset.weights, rows).tolist()

    return ViewScene(content, light)
