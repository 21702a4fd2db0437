"""The call with no arguments on tables of known model, beside the oracle and plain BIC.

Pass seeds to use others than the default ones, and --no-peers to leave out BIC.
"""

import sys

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score

from parsets_cluster import Clustering, cluster

from ._harness import print_table
from ._simulate import settings, simulate

#: The default was developed on other seeds.
SEEDS = (10,)
GROUPS = {
    "2 to 4 classes": "twist == 'plain' and 2 <= k <= 4",
    "6 and 8 classes": "twist == 'plain' and 6 <= k <= 8",
    "12 and 20 classes": "k >= 12",
    "Skewed sizes": "twist == 'skewed'",
    "20 columns of noise": "twist == 'noise'",
    "Missing at random": "twist == 'missing'",
    "A dependent block": "twist == 'dependent'",
    "All with two classes or more": "k >= 2",
}


def by_bic(frame: pd.DataFrame) -> Clustering:
    """The mixture of least BIC, trying one more cluster until two in a row are no better."""
    fits: list[Clustering] = []
    best = 0
    while len(fits) < best + 3:
        fits.append(cluster(frame, method="mixture", missing="ignore", n_clusters=len(fits) + 1, n_init=1))
        best = int(np.argmin([fit.scores["bic"] for fit in fits]))
    return fits[best]


def finds_last_class(truth: np.ndarray, labels: pd.Series) -> bool:
    """Whether some cluster has a Jaccard coefficient of a half or more with it."""
    last = truth == truth.max()
    return any(
        np.sum(last & (labels == one)) >= np.sum(last | (labels == one)) / 2 for one in labels.unique()
    )


def measure(setting: tuple[str, int, int, str, str], seed: int, with_peers: bool) -> dict[str, object]:
    _, frame, truth, count, oracle = simulate(*setting, seed=seed)
    ours = cluster(frame)
    row = {"k": count, "separation": setting[3], "twist": setting[4], "verdict": ours.verdict}
    for name, result in {"ours": ours, **({"bic": by_bic(frame)} if with_peers else {})}.items():
        row |= {name: adjusted_rand_score(truth, result.labels), f"{name}_k": result.n_clusters == count}
    found = setting[4] == "rare" and finds_last_class(truth, ours.labels)
    return row | {"oracle": adjusted_rand_score(truth, oracle), "found": found}


def report(runs: pd.DataFrame) -> None:
    names = {"oracle": "Oracle", "ours": "No arguments", "ours_k": "Its k is true"}
    names |= {"bic": "Plain BIC", "bic_k": "Its k is true"} if "bic" in runs else {}
    print_table(
        ["Adjusted Rand index", *names.values()],
        (
            [title, *(format(runs.query(query)[n].mean(), ".0%" if "_" in n else ".3f") for n in names)]
            for title, query in GROUPS.items()
        ),
    )
    checks = {
        "A class of 0.5% in 100,000 rows is found": ("twist == 'rare'", "found"),
        "A continuum is called one": ("twist == 'continuum'", "verdict == 'continuum'"),
        "Well-separated classes are called one": (
            "k >= 2 and separation == 'high'",
            "verdict == 'continuum'",
        ),
        "Independent columns get no clusters": ("k == 1 and twist == 'plain'", "verdict == 'none'"),
    }
    hits = {title: runs.query(among).eval(test) for title, (among, test) in checks.items()}
    print_table(["", "Runs"], ([title, f"{hit.sum()} of {len(hit)}"] for title, hit in hits.items()))


if __name__ == "__main__":
    seeds = [int(word) for word in sys.argv[1:] if word.isdecimal()] or SEEDS
    peers = "--no-peers" not in sys.argv
    report(pd.DataFrame([measure(setting, seed, peers) for seed in seeds for setting in settings()]))
