"""The silhouette of each cluster, and a score against the number of clusters."""

from typing import TypedDict

from .._packing import finite
from .._parsets import SceneAxis, describe_axis
from ._truth import Truth, describe_truth
from ._view import ViewInput, ViewScene, linked_view, needs_clusters


class ScoreCurve(TypedDict):
    figure: str
    #: Pairs of k and the score.
    points: list[tuple[int, float]]


class QualityContent(TypedDict):
    cluster: SceneAxis
    #: By the id of each cluster.
    silhouettes: dict[str, float | None]
    mean: float | None
    measure: str
    k: int
    curve: ScoreCurve | None
    truth: Truth | None


@linked_view("Quality", "How good the clusters are, and how many to make", requires=needs_clusters)
def quality(view: ViewInput) -> ViewScene[QualityContent, list[float]]:
    cluster, result, fitted = view.clusters, view.state.clusters.result, view.state.clusters.fitted
    view.progress(0, "Taking silhouettes")
    widths = result.silhouette.by_cluster(result.n_clusters)
    curve = fitted.fit.k_curve(view.progress) if fitted.fit.k_curve else None
    content: QualityContent = {
        "cluster": describe_axis(cluster),
        "silhouettes": dict(zip(map(str, result.cluster_ids), map(finite, widths), strict=True)),
        "mean": finite(result.silhouette.mean),
        "measure": result.fit.measure,
        "k": fitted.n_clusters,
        "curve": None
        if curve is None
        else {
            "figure": curve.figure,
            "points": [
                (int(k), float(y))
                for k, y in zip(curve.values, curve.figures, strict=True)
                if finite(y) is not None
            ],
        },
        "truth": describe_truth(view),
    }
    return ViewScene(content, lambda selected: selected.counts(cluster).tolist())
