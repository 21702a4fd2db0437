"""Carrying settings over to another table: those that still apply stay, and the user is told of the rest."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from hashlib import sha256
from itertools import islice
from typing import Any
from zlib import crc32

import numpy as np
import pandas as pd

from ..fitting._parameters import Parameters
from ..fitting._prepare import open_dataset, set_aside
from ..fitting._run import run
from ..table._column import factorize
from ..table._dataset import Dataset
from ..table._units import Unit
from ._clusters import Clusters
from ._display import DisplaySettings

_NAMING_PARAMETERS = ("columns", "kinds", "bins", "priorities", "primary", "weights", "truth", "clusters")
_NAMING_DISPLAY = ("axes", "category_order", "pinned", "merges", "color_by")
_DIGESTED_COLUMNS = 12


def digest(dataset: Dataset, name: Hashable) -> str | None:
    """Fingerprints of a column's values, in their order and in any; None if it is constant.

    The column's type makes no difference, so that a table still matches after a trip through a file.
    """
    codes, values = factorize(dataset.series(name))
    if codes.min() == codes.max():
        return None
    if isinstance(values, pd.CategoricalIndex):
        values = values.astype(values.categories.dtype)
    if unit := Unit.of(values):
        with np.errstate(over="ignore"):
            marks = unit.numbers(values).astype("<f4" if unit.quantity == "number" else "<f8").astype("<f8")
    else:
        marks = np.array([crc32(str(value).encode("utf-8", "replace")) for value in values], dtype="<f8")
    rows = np.append(np.nan_to_num(marks, nan=np.inf), np.inf).astype("<f8")[codes]
    return ":".join(sha256(part.tobytes()).hexdigest()[:16] for part in (rows, np.sort(rows)))


def digests(dataset: Dataset) -> dict[Hashable, str]:
    found = ((name, digest(dataset, name)) for name in dataset.loaded_names)
    return dict(islice(((name, one) for name, one in found if one), _DIGESTED_COLUMNS))


def has_rows_of(dataset: Dataset, n_rows: int, known: Mapping[Hashable, str]) -> bool:
    """Whether these are the same rows in the same order, though columns be renamed or a few edited."""
    if len(dataset) != n_rows:
        return False
    present = digests(dataset)
    present |= {
        n: one
        for n in known
        if n in dataset.loaded_names and n not in present and (one := digest(dataset, n))
    }
    changed = {name: one for name, one in known.items() if one not in present.values()}
    shuffled = {one[-16:] for one in changed.values()} & {
        one[-16:] for one in present.values() if one not in known.values()
    }
    edited = sum(name in dataset.loaded_names for name in changed)
    return not shuffled and (len(known) - len(changed) > edited or not (known or present))


def refitted_on(
    dataset: Dataset, parameters: Parameters, clusters: Clusters
) -> tuple[Parameters, Clusters] | None:
    """A kept clustering over another table of the same rows, if the columns that made it are unchanged."""
    old, names = clusters.dataset, clusters.fitted.table.names
    needed = [*names, *set_aside(parameters).values()]
    if carried_over(parameters, DisplaySettings(), dataset, True)[2] or any(
        name not in dataset.loaded_names or digest(dataset, name) != digest(old, name) for name in needed
    ):
        return None
    parameters = parameters.changed({"columns": names})
    opened = open_dataset(dataset.data, parameters, dataset)
    return parameters, clusters.refitted(opened, run(opened, parameters), same_rows=True)[0]


def carried_over(
    parameters: Parameters, display: DisplaySettings, dataset: Dataset, same_rows: bool
) -> tuple[Parameters, DisplaySettings, list[str]]:
    """The settings without the columns that the new table lacks, and the names of those that lost any."""
    present = set(dataset.columns)

    def pruned(setting: str, value: Any) -> Any:
        if setting == "clusters" and not isinstance(value, Hashable):
            return value if same_rows else None
        if isinstance(value, Mapping):
            return value if present.issuperset(value) else {n: v for n, v in value.items() if n in present}
        if setting in ("columns", "axes") and value and 2 * len(present.intersection(value)) <= len(value):
            # The few names that two unlike tables share are no choice of columns.
            return None
        if isinstance(value, list):
            return value if present.issuperset(value) else [name for name in value if name in present] or None
        return value if value is None or value in present or (setting == "bins") else None

    def losses(settings: object, names: tuple[str, ...]) -> dict[str, Any]:
        values = {name: getattr(settings, name) for name in names}
        return {name: new for name, value in values.items() if (new := pruned(name, value)) is not value}

    lost_parameters, lost_display = losses(parameters, _NAMING_PARAMETERS), losses(display, _NAMING_DISPLAY)
    display = replace(
        display.changed(lost_display), cluster_order=display.cluster_order if same_rows else None
    )
    return parameters.changed(lost_parameters), display, [*lost_parameters, *lost_display]
