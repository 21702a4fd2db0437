"""The types of the parameters' traits, for editors. `make generate` writes this file."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ._synced import Setting


class ParameterTraits:
    method: Setting[str | None]
    columns: Setting[Iterable[Hashable] | None]
    kinds: Setting[Mapping[Any, str] | None]
    bins: Setting[Mapping[Any, int | Iterable[Any]] | int | None]
    priorities: Setting[Mapping[Any, float] | None]
    primary: Setting[Hashable | list[Any] | None]
    threshold: Setting[float | None]
    n_clusters: Setting[int | None]
    n_init: Setting[int | None]
    random_state: Setting[int | None]
    measure: Setting[str | None]
    baskets: Setting[bool | None]
    weights: Setting[Hashable | None]
    missing: Setting[str | None]
    na_values: Setting[Iterable[Any] | Mapping[Any, Iterable[Any]] | None]
    spellings: Setting[str | None]
    truth: Setting[Hashable | None]
    clusters: Setting[Any]
    init: Setting[str | None]
    linkage: Setting[str | None]
    min_support: Setting[float | None]
    min_new: Setting[float | None]
