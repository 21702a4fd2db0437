"""The number of clusters: its control, the numbers that are tried, and how clusters are numbered."""

from collections.abc import Callable, Iterable

import numpy as np

from ..utilities._arrays import Floats, Ints, tally
from ..utilities._messages import counted
from ._method import Control, Curve
from ._parameters import MAX_CLUSTERS

#: More clusters than this are hard to read, so no more are made unless they are asked for.
MOST_CHOSEN = 10

N_CLUSTERS = Control(
    "n_clusters", "Clusters", "integer", "How many clusters to make.", least=1, most=MAX_CLUSTERS
)
N_INIT = Control("n_init", "Starts", "integer", "The best of this many tries is kept.", least=1, most=1000)
SEED = Control("random_state", "Seed", "integer", "Another seed gives other starts.", most=2**32 - 1)


def counts_to_try(n_patterns: int, given: int | None = None) -> list[int]:
    """From 2 up, and the number in use if it lies beyond them. Just 1 for a single pattern."""
    return sorted({min(k, n_patterns) for k in (*range(2, MOST_CHOSEN + 1), max(given or 2, 2))})


def usual_counts(present: int) -> list[int]:
    """The numbers of clusters that a result is compared with: the small ones, and those around its own."""
    return sorted({*range(1, 9), *range(max(present - 2, 1), min(present + 2, MAX_CLUSTERS) + 1)})


def silhouette_curve(counts: Iterable[int], score: Callable[[int], float]) -> Curve:
    values = tuple(counts)
    return Curve("n_clusters", "silhouette", values, tuple(map(score, values)))


def best_count(curve: Curve) -> int:
    """A tie goes to the fewer clusters."""
    return int(curve.values[int(np.argmax(np.round(curve.figures, 9)))])


def by_size(labels: Ints, n_clusters: int, counts: Floats) -> Ints:
    """The clusters that have patterns, largest first.

    Of two equal ones, the first has the earlier pattern.
    """
    sizes = tally(labels, n_clusters, counts).round(6)
    tied = len(np.unique(sizes)) < n_clusters
    firsts = [np.argmax(labels == label) if tied else 0 for label in range(n_clusters)]
    order = np.lexsort((np.array(firsts), -sizes))
    return order[sizes[order] > 0]


def places(order: Ints, n_clusters: int) -> Ints:
    """Each cluster's place in `order`."""
    found = np.zeros(n_clusters, dtype=np.int16)
    found[order] = np.arange(len(order))
    return found


def chosen_notices(count: int, figure: str) -> list[str]:
    """How the number was chosen. The verdict explains a single cluster."""
    return [f"Chose {count} clusters, the number with the best {figure}."] if count > 1 else []


def shortfall(made: int, wanted: int, n_patterns: int) -> list[str]:
    if made >= wanted:
        return []
    reason = f"the table has {counted(n_patterns, 'distinct row')}"
    if made < n_patterns:
        reason = "the method could tell no more apart"
    return [f"Made {counted(made, 'cluster')}, not {wanted}: {reason}."]
