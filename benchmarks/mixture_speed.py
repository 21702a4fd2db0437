"""The mixture and the no-argument call beside StepMix on mushroom, and the no-argument call at scale."""

import time

import numpy as np
import pandas as pd

from parsets_cluster import cluster, datasets

from ._harness import print_table, real_table, seconds
from .accuracy import fit_stepmix, integer_codes


def beside_stepmix() -> None:
    frame = real_table("mushroom").drop(columns="class")
    codes = integer_codes(frame)
    fit_stepmix(codes[::40], 2)
    start = time.perf_counter()
    peer = fit_stepmix(codes, 2)
    peer_time = time.perf_counter() - start
    rows = [["StepMix, k = 2, 10 starts", peer_time, f"{peer.score(codes) * len(codes):,.2f}", ""]]
    told = {"method": "mixture", "n_clusters": 2, "n_init": 10}
    for name, parameters in {"mixture, k = 2, 10 starts": told, "no arguments": {}}.items():
        taken = seconds(lambda parameters=parameters: cluster(frame, **parameters), repeats=5)
        likelihood = f"{cluster(frame, **parameters).scores['log_likelihood']:,.2f}" if parameters else ""
        rows.append([name, taken, likelihood, peer_time / taken])
    print_table(["mushroom", "seconds", "log-likelihood", "times faster"], rows)


def mixed(n_rows: int) -> pd.DataFrame:
    """Five planted text columns, and five Gaussian ones around the same clusters."""
    frame = datasets.planted(n_rows, 5)
    groups = pd.factorize(frame.pop("planted"))[0]
    random = np.random.default_rng(0)
    numbers = 2 * random.normal(size=(6, 5))[groups] + random.normal(size=(n_rows, 5))
    return frame.join(pd.DataFrame(numbers).add_prefix("x"))


def no_arguments() -> None:
    tables = {
        "titanic": datasets.titanic,
        "penguins": lambda: real_table("penguins"),
        "adult": lambda: real_table("adult"),
        "planted": lambda: datasets.planted(100_000).drop(columns="planted"),
        "planted, long": lambda: datasets.planted(1_000_000).drop(columns="planted"),
        "planted, wide": lambda: datasets.planted(10_000, 500).drop(columns="planted"),
        "mixed": lambda: mixed(100_000),
        "mixed, long": lambda: mixed(1_000_000),
    }
    rows = []
    for name, make in tables.items():
        frame = make()
        taken = seconds(lambda frame=frame: cluster(frame))
        floor = seconds(lambda frame=frame: [pd.factorize(values) for _, values in frame.items()])
        rows.append(
            [name, f"{len(frame):,} × {frame.shape[1]}", cluster(frame).n_clusters, taken, taken / floor]
        )
    print_table(["no arguments", "table", "clusters", "seconds", "times pandas.factorize"], rows)


if __name__ == "__main__":
    beside_stepmix()
    no_arguments()
