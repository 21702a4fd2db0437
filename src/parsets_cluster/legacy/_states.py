"""Finding again the clusters of a state of format version 1, which holds only their settings."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from hashlib import sha256
from itertools import islice
from typing import Any
from zlib import crc32

import numpy as np
import pandas as pd

from ..fitting._parameters import Parameters
from ..fitting._prepare import set_aside
from ..fitting._record import FitRecord
from ..fitting._run import method_for, run
from ..methods._method import Fit, Job, Method
from ..queries._rows import rows_of
from ..table._column import Coded, factorize
from ..table._dataset import Dataset
from ..table._units import Unit
from ..utilities._memo import Memo
from ..utilities._messages import listing
from ..utilities._progress import Progress
from ._names import released_descriptions
from .columns._coding import code_column
from .columns._identifiers import names_rows
from .columns._summary import summarize
from .mixture._auto import fit_auto
from .mixture._fit import fit_mixture

_DIGESTED_COLUMNS = 12


def released_fit(
    dataset: Dataset,
    parameters: Parameters,
    names: Sequence[Hashable],
    shown: Collection[Hashable],
    n_clusters: int,
    progress: Progress,
) -> tuple[Dataset, FitRecord]:
    """The coding and the clusters that version 0.1 gave. `names` were clustered on, and `shown` drawn."""
    if not rows_of(dataset).is_sample:
        wanted = {*names, *shown, parameters.truth}
        coded = {name: _coded(dataset, parameters, name) for name in dataset.loaded_names if name in wanted}
        dataset = dataset.coded_as(coded)
    method = method_for(parameters)
    frozen = method and replace(method, fit=partial(_fit, method, n_clusters))
    record = run(dataset, parameters.changed({"columns": names}), progress, frozen)
    others = [name for name in dataset.names if name not in {*names, *set_aside(parameters).values()}]
    left_out = [f"Left out {listing(others)}, as the saved clusters did."] if others else []
    notices = (*record.notices, *(left_out if parameters.columns is None else ()))
    return dataset, replace(record, notices=notices, saved_descriptions=released_descriptions(record))


def _coded(dataset: Dataset, parameters: Parameters, name: Hashable) -> Coded:
    found = summarize(name, dataset.series(name), dataset.row_counts)
    kind, bins = (parameters.kinds or {}).get(name), parameters.bins or {}
    merges = parameters.spellings == "merge"
    if not isinstance(bins, int):
        return code_column(found, kind, bins.get(name), merges)
    plain = code_column(found, kind, None, merges)
    return code_column(found, kind, bins, merges) if plain.column.bins and not names_rows(found) else plain


def _fit(method: Method, n_clusters: int, job: Job) -> Fit:
    """The methods other than the mixture are as they were, once told the number of clusters
    that was saved.
    """
    parameters = job.parameters
    steered = parameters.primary is not None or parameters.threshold is not None
    if parameters.method == "mixture" or (parameters.method == "auto" and not steered):
        fit = fit_mixture if parameters.method == "mixture" else fit_auto
        return fit(replace(job, memo=job.memo.get("version 1", lambda: Memo(16))))
    by_category = parameters.get("init") in ("column", "occurrence")
    if parameters.method == "hierarchical" or (
        parameters.method in ("kmodes", "kprototypes") and not by_category
    ):
        job = replace(job, parameters=replace(parameters, n_clusters=parameters.n_clusters or n_clusters))
    return method.fit(job)


def has_rows_of(dataset: Dataset, n_rows: int, known: Mapping[Any, str]) -> bool:
    """Whether the state's digests are of these rows in this order, though a few columns be edited."""
    if len(dataset) != n_rows:
        return False
    found = ((name, _digest(dataset, name)) for name in dataset.loaded_names)
    present = dict(islice(((name, one) for name, one in found if one), _DIGESTED_COLUMNS))
    others = (name for name in known if name in dataset.loaded_names and name not in present)
    present |= {name: one for name in others if (one := _digest(dataset, name))}
    changed = {name: one for name, one in known.items() if one not in present.values()}
    shuffled = {one[-16:] for one in changed.values()} & {
        one[-16:] for one in present.values() if one not in known.values()
    }
    edited = sum(name in dataset.loaded_names for name in changed)
    return not shuffled and (len(known) - len(changed) > edited or not (known or present))


def _digest(dataset: Dataset, name: Hashable) -> str | None:
    """Fingerprints of a column's values, in their order and in any; None if it is constant."""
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
