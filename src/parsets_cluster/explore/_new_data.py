"""Carrying settings over to another table: those that still apply stay, and the user is told of the rest."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from hashlib import sha256
from typing import Any

import numpy as np

from .._parameters import Parameters
from ..table._column import factorize
from ..table._dataset import Dataset
from ._look import Look

_NAMING_PARAMETERS = ("columns", "kinds", "bins", "priorities", "primary", "weights", "truth", "clusters")
_NAMING_LOOKS = ("axes", "category_order", "pinned", "merges", "color_by")
_DIGESTED_COLUMNS = 12


def digest(dataset: Dataset, name: Hashable) -> str:
    """A fingerprint of which rows of a column are equal. Its type and its coding make no difference."""
    return sha256(np.asarray(factorize(dataset.series(name))[0], dtype="<i4").tobytes()).hexdigest()[:16]


def digests(dataset: Dataset) -> dict[Hashable, str]:
    return {name: digest(dataset, name) for name in dataset.held[:_DIGESTED_COLUMNS]}


def has_rows_of(dataset: Dataset, n_rows: int, known: Mapping[Hashable, str]) -> bool:
    """Whether these are the same rows in the same order, allowing that a few columns were edited."""
    shared = [name for name in dataset.held if name in known]
    return len(dataset) == n_rows and 2 * sum(digest(dataset, name) == known[name] for name in shared) > len(
        shared
    )


def carried_over(
    parameters: Parameters, look: Look, dataset: Dataset, same_rows: bool
) -> tuple[Parameters, Look, list[str]]:
    """The settings without the columns that the new table lacks, and the names of those that lost any."""
    present = set(dataset.columns)

    def pruned(setting: str, value: Any) -> Any:
        if setting == "clusters" and not isinstance(value, Hashable):
            return value if same_rows else None
        if isinstance(value, Mapping):
            return value if present.issuperset(value) else {n: v for n, v in value.items() if n in present}
        if isinstance(value, list):
            return value if present.issuperset(value) else [name for name in value if name in present] or None
        return value if value is None or value in present or (setting == "bins") else None

    def losses(settings: object, names: tuple[str, ...]) -> dict[str, Any]:
        values = {name: getattr(settings, name) for name in names}
        return {name: new for name, value in values.items() if (new := pruned(name, value)) is not value}

    lost_parameters, lost_looks = losses(parameters, _NAMING_PARAMETERS), losses(look, _NAMING_LOOKS)
    look = replace(look.changed(lost_looks), cluster_order=look.cluster_order if same_rows else None)
    return parameters.changed(lost_parameters), look, [*lost_parameters, *lost_looks]
