"""Agreement with known classes, beside kmodes and StepMix. Pass --no-peers to run only this package."""

import sys
import warnings

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score

from parsets_cluster import cluster

from ._harness import print_table, real_table

CATEGORICAL = (
    "soybean_small",
    "soybean_large",
    "zoo",
    "votes",
    "mushroom",
    "breast_cancer_wisconsin",
    "splice",
    "heart",
)
#: Matched accuracy in Kwak (2023): of k-means on unscaled columns, and of clustering by hand.
NUMERIC = {
    "algerian_forest_fires": (0.62963, 0.88889),
    "wdbc": (0.85413, 0.86995),
    "dry_bean": (0.54478, 0.80736),
}
OTHERS = ("iris", "wine", "yeast", "penguins", "breast_cancer", "adult")
OUR_METHODS = ("mixture", "kmodes", "kprototypes", "hierarchical")


def labelled_table(name: str) -> pd.DataFrame:
    """The fires keep only their measurements, as in Kwak (2023)."""
    frame = real_table(name)
    return (
        frame.drop(columns=["region", "day", "month", "year"]) if name == "algerian_forest_fires" else frame
    )


def integer_codes(frame: pd.DataFrame) -> np.ndarray:
    """What the peers take: no class or names, numbers in five quantile bins, and gaps as a category."""
    columns = []
    for _, values in frame.drop(columns=["class", "animal"], errors="ignore").items():
        binned = pd.api.types.is_numeric_dtype(values) and values.nunique() > 10
        values = pd.qcut(values, 5, labels=False, duplicates="drop") if binned else values
        columns.append(pd.factorize(values, sort=True, use_na_sentinel=False)[0])
    return np.column_stack(columns)


def fit_stepmix(codes: np.ndarray, n_clusters: int):
    from stepmix import StepMix

    model = StepMix(
        n_clusters, measurement="categorical", n_init=10, random_state=0, verbose=0, progress_bar=0
    )
    with warnings.catch_warnings(action="ignore"):
        return model.fit(codes)


def peer_scores(frame: pd.DataFrame, n_clusters: int) -> list[float]:
    from kmodes.kmodes import KModes

    codes = integer_codes(frame)
    found = (
        KModes(n_clusters, init="Cao", n_init=1).fit_predict(codes),
        fit_stepmix(codes, n_clusters).predict(codes),
    )
    return [adjusted_rand_score(frame["class"], labels) for labels in found]


def rand_table(names: tuple[str, ...], with_peers: bool) -> None:
    rows = []
    for name in names:
        frame = labelled_table(name)
        count = frame["class"].nunique()
        free = cluster(frame, truth="class")
        told = [cluster(frame, truth="class", n_clusters=count, method=m) for m in ("auto", *OUR_METHODS)]
        scores = [result.scores["ari"] for result in (free, *told)]
        rows.append(
            [name, count, free.n_clusters, *scores, *(peer_scores(frame, count) if with_peers else [])]
        )
    rows.append(["mean", "", "", *np.mean([row[3:] for row in rows], axis=0)])
    peers = ["kmodes package, Cao", "StepMix, 10 starts"] if with_peers else []
    print_table(
        ["adjusted Rand index", "true k", "chosen k", "no arguments", "auto, told k", *OUR_METHODS, *peers],
        ([*row[:3], *(f"{score:.3f}" for score in row[3:])] for row in rows),
    )


def numeric_table() -> None:
    rows = []
    for name, published in NUMERIC.items():
        frame = labelled_table(name)
        ours = cluster(frame, truth="class", n_clusters=frame["class"].nunique()).scores["accuracy"]
        rows.append([name, *(f"{share:.1%}" for share in (ours, *published))])
    print_table(["matched accuracy", "auto, told k", "k-means in Kwak", "by hand in Kwak"], rows)


if __name__ == "__main__":
    rand_table(CATEGORICAL, with_peers="--no-peers" not in sys.argv)
    numeric_table()
    rand_table((*NUMERIC, *OTHERS), with_peers=False)
