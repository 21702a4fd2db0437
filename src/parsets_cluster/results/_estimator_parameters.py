"""The parameters of `Clusterer`, in scikit-learn's form. `make generate` writes this file."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any


class EstimatorParameters:
    def __init__(
        self,
        *,
        method: str | None = "auto",
        columns: Iterable[Hashable] | None = None,
        kinds: Mapping[Any, str] | None = None,
        bins: Mapping[Any, int | Iterable[Any]] | int | None = None,
        priorities: Mapping[Any, float] | None = None,
        primary: Hashable | list[Any] | None = None,
        threshold: float | None = None,
        n_clusters: int | None = None,
        n_init: int | None = None,
        random_state: Any = None,
        measure: str | None = None,
        baskets: bool | None = None,
        weights: Hashable | None = None,
        missing: str | None = None,
        na_values: Iterable[Any] | Mapping[Any, Iterable[Any]] | None = None,
        spellings: str | None = "merge",
        truth: Hashable | None = None,
        clusters: Any = None,
        init: str | None = None,
        linkage: str | None = None,
        min_support: float | None = None,
        min_new: float | None = None,
    ) -> None:
        self.method = method
        self.columns = columns
        self.kinds = kinds
        self.bins = bins
        self.priorities = priorities
        self.primary = primary
        self.threshold = threshold
        self.n_clusters = n_clusters
        self.n_init = n_init
        self.random_state = random_state
        self.measure = measure
        self.baskets = baskets
        self.weights = weights
        self.missing = missing
        self.na_values = na_values
        self.spellings = spellings
        self.truth = truth
        self.clusters = clusters
        self.init = init
        self.linkage = linkage
        self.min_support = min_support
        self.min_new = min_new
