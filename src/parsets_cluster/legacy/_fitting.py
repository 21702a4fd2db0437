"""The coding and the clusters that version 0.1 gave for some settings."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from functools import partial

from ..fitting._parameters import Parameters
from ..fitting._prepare import set_aside
from ..fitting._record import FitRecord
from ..fitting._run import method_for, run
from ..methods._method import Fit, Job, Method
from ..table._column import Coded
from ..table._dataset import Dataset
from ..utilities._memo import Memo
from ..utilities._messages import listing
from ..utilities._progress import Progress
from ._names import released_descriptions
from .columns._coding import code_column
from .columns._identifiers import names_rows
from .columns._summary import summarize
from .mixture._auto import fit_auto
from .mixture._fit import fit_mixture


def released_fit(
    dataset: Dataset,
    parameters: Parameters,
    names: Sequence[Hashable],
    shown: Collection[Hashable],
    n_clusters: int,
    progress: Progress,
) -> tuple[Dataset, FitRecord]:
    """The coding and the clusters that version 0.1 gave. `names` were clustered on, and `shown` drawn."""
    wanted = {*names, *shown, parameters.truth}
    coded = {
        name: own
        for name in dataset.loaded_names
        if name in wanted and (own := dataset.coded_by(name, partial(_coded, dataset, parameters, name)))
    }
    dataset = dataset.coded_as(coded)
    method = method_for(parameters)
    frozen = method and replace(method, fit=partial(_fit, method, n_clusters))
    record = run(
        dataset,
        parameters.changed({"columns": names, "missing": parameters.missing or "category"}),
        progress,
        frozen,
    )
    others = [name for name in dataset.names if name not in {*names, *set_aside(parameters).values()}]
    left_out = [f"Left out {listing(others)}, as the saved clusters did."] if others else []
    notices = (*record.notices, *(left_out if parameters.columns is None else ()))
    return dataset, replace(record, notices=notices, saved_descriptions=released_descriptions(record))


def _coded(dataset: Dataset, parameters: Parameters, name: Hashable) -> Coded:
    found = summarize(name, dataset.series(name), dataset.row_counts)
    kind, bins = (parameters.kinds or {}).get(name), parameters.bins or {}
    kind = "nominal" if kind == "multiple" else kind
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
