"""ECCLAT, and the colour allocation beside the greedy baseline, as in Table 5 of Durand et al."""

import numpy as np

from benchmarks._harness import DATA, print_table, real_table, seconds
from parsets_cluster import cluster, compare
from parsets_cluster.analysis._color_groups import color_groups
from tests.greedy_colors import greedy_color_groups

#: The paper's number of runs for each table, each as (support, new rows). It does not give their settings.
RUNS = {
    "mushroom": [(0.1, 0.1), (0.15, 0.1), (0.2, 0.1), (0.25, 0.1), (0.3, 0.1)],
    "votes": [(0.2, 0.05), (0.25, 0.05), (0.3, 0.05)],
    "titanic": [(0.02, 0.03), (0.05, 0.03), (0.1, 0.03), (0.15, 0.03)],
}


def scores(name):
    frame = real_table(name).drop(columns="class", errors="ignore")
    found = compare([cluster(frame, method="ecclat", min_support=s, min_new=m) for s, m in RUNS[name]])
    itemsets = [list(own.values()) for own in found.itemsets.values()]
    baseline = greedy_color_groups(itemsets).score
    sizes = ", ".join(str(len(own)) for own in itemsets)
    return [name, sizes, baseline, found.score, f"{found.score / baseline - 1:+.0%}"]


def main():
    print_table(["Table", "Clusters in each run", "Baseline", "Ours", "Gain"], map(scores, RUNS))
    mushroom = real_table("mushroom").drop(columns="class")
    groceries = [line.split(",") for line in (DATA / "groceries.csv").read_text().splitlines()]
    random = np.random.default_rng(0)
    unlike = [[frozenset([(i, j), *random.choice(20, 5).tolist()]) for j in range(10)] for i in range(8)]
    rows = [
        ["ECCLAT, mushroom at 20%", seconds(lambda: cluster(mushroom, method="ecclat", min_support=0.2))],
        ["ECCLAT, groceries at 1%", seconds(lambda: cluster(groceries, method="ecclat", min_support=0.01))],
        ["Colours for 8 clusterings of 10, no itemset in common", seconds(lambda: color_groups(unlike))],
    ]
    print_table(["Work", "s"], rows)


if __name__ == "__main__":
    main()
