"""The keywords of `cluster`, for editors. `make generate` writes this file."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypedDict


class Keywords(TypedDict, total=False):
    method: str | None
    columns: Iterable[Hashable] | None
    kinds: Mapping[Any, str] | None
    bins: Mapping[Any, int | Iterable[Any]] | int | None
    priorities: Mapping[Any, float] | None
    primary: Hashable | list[Any] | None
    threshold: float | None
    n_clusters: int | None
    n_init: int | None
    random_state: int | None
    measure: str | None
    baskets: bool | None
    weights: Hashable | None
    missing: str | None
    na_values: Iterable[Any] | Mapping[Any, Iterable[Any]] | None
    spellings: str | None
    truth: Hashable | None
    clusters: Any
    init: str | None
    linkage: str | None
    min_support: float | None
    min_new: float | None
