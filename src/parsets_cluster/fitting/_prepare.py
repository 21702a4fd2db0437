"""From data and parameters to the table that a method sees, with a notice for each choice made."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from ..engines._open import open_engine
from ..measures import MEASURES
from ..methods import METHODS
from ..table._dataset import Dataset
from ..table._inputs import Source, open_source
from ..table._table import Table
from ..utilities._arrays import Ints
from ..utilities._lazy import engine_of
from ..utilities._messages import listing, not_among, quoted
from ._parameters import Parameters

_COUNT_NAMES = ("freq", "frequency", "count", "counts", "n")


def open_dataset(data: object, parameters: Parameters, previous: Dataset | None = None) -> Dataset:
    """The coded data. `previous` is returned, or lends its columns, if it is of the same data."""
    previous = previous if previous is not None and previous.data is data else None
    known = read_dataset(data, parameters, previous)
    kinds, merges = dict(parameters.kinds or {}), parameters.spellings == "merge"
    if not isinstance(parameters.bins, int):
        return known.recoded(parameters.weights, kinds, dict(parameters.bins or {}), merges)
    plain = known.recoded(parameters.weights, kinds, {}, merges)
    binned = [name for name in plain.names if not plain.is_identifier(name) and plain.coded(name).column.bins]
    bins = dict.fromkeys(binned, parameters.bins)
    return (known if known is previous else plain).recoded(parameters.weights, kinds, bins, merges)


def read_dataset(data: object, parameters: Parameters, previous: Dataset | None = None) -> Dataset:
    """The data, before the names in the parameters are checked against it."""
    if engine_of(data):
        return open_engine(data, parameters, previous)
    return previous or Dataset(data, source=source_for(data, parameters))


def open_in_memory(data: object, parameters: Parameters) -> Dataset:
    """For results that have an entry for each row. A table in an engine is refused."""
    return open_dataset(data, parameters, Dataset(data, source=source_for(data, parameters)))


def source_for(data: object, parameters: Parameters) -> Source:
    return open_source(data, parameters.baskets, expects_baskets=parameters.method == "ecclat")


def check_choices(dataset: Dataset, parameters: Parameters) -> None:
    """Check every name, even one that the present method does not use, so that no typing slip lies hidden."""
    if parameters.method is not None and parameters.method not in METHODS:
        raise ValueError(not_among("method", parameters.method, [*METHODS, None]))
    offered: dict[str, dict[str, None]] = {"measure": dict.fromkeys(MEASURES)}
    for method in METHODS.values():
        for control in method.controls:
            if control.choices:
                offered.setdefault(control.parameter, {}).update(dict.fromkeys(control.choices))
    for name, choices in offered.items():
        value = parameters.get(name)
        if value is not None and value not in choices:
            raise ValueError(not_among(name, value, choices))
    named = {
        "columns": parameters.columns or (),
        "priorities": parameters.priorities or (),
        "primary": parameters.primaries,
        **{role: [name] for role, name in set_aside(parameters).items()},
    }
    for setting, names in named.items():
        for column in names:
            dataset.check_name(column, setting)
    for role, column in set_aside(parameters).items():
        if column in parameters.primaries:
            raise ValueError(
                f"Column {quoted(column)} is the {role}, so it cannot be the primary. Choose another."
            )


def set_aside(parameters: Parameters) -> dict[str, Hashable]:
    """The columns that are never clustered on, by their role."""
    roles = {"weights": parameters.weights, "truth": parameters.truth, "clusters": parameters.clusters}
    return {role: name for role, name in roles.items() if name is not None and isinstance(name, Hashable)}


def choose_columns(dataset: Dataset, parameters: Parameters) -> tuple[list[Hashable], list[str]]:
    aside = set(set_aside(parameters).values())
    notices = []
    if parameters.columns is not None:
        names = list(dict.fromkeys([*parameters.columns, *parameters.primaries]))
        if both := [name for name in names if name in aside]:
            notices.append(f"Did not cluster on {listing(both)}: weights and known labels are set aside.")
        names = [name for name in names if name not in aside]
    else:
        names = [name for name in dataset.names if name not in aside]
        asked = {*parameters.primaries, *(parameters.priorities or ()), *dataset.kinds, *dataset.bins}
        for reason, applies in (
            ("no values", dataset.is_empty),
            ("identifier or free text", dataset.is_identifier),
        ):
            dropped = dict.fromkeys(name for name in names if name not in asked and applies(name))
            if 0 < len(dropped) < len(names):
                names = [name for name in names if name not in dropped]
                notices.append(f"Left out {listing(dropped)} ({reason}); columns= brings a column back.")
    if parameters.weights is None and (counts := _count_column(dataset, names)) is not None:
        notices.insert(0, f"{counts} looks like a count of rows. If it is, pass weights={quoted(counts)}.")
    if not names:
        raise ValueError("No column is left to work on: weights, truth and clusters are set aside. Add one.")
    if all(dataset.is_empty(name) for name in names):
        raise ValueError(
            f"Every value is missing in {listing(map(quoted, names))}. Pass a table with values."
        )
    return names, notices


def _count_column(dataset: Dataset, names: list[Hashable]) -> Hashable | None:
    """The counts of a frequency table: named as such, and the only numbers beside columns of categories."""
    named = [name for name in names if str(name).casefold() in _COUNT_NAMES]
    if len(named) != 1 or len(names) < 2:
        return None
    columns = {name: dataset.coded(name).column for name in names}
    own = columns.pop(named[0])
    is_count = own.unit is not None and not own.has_missing and own.positions.min() >= 0
    return named[0] if is_count and not any(column.bins for column in columns.values()) else None


def prepared_table(
    dataset: Dataset, parameters: Parameters, names: list[Hashable], exact: bool
) -> tuple[Table, Ints]:
    """The distinct rows with their priorities and their treatment of missing values, and each
    row's pattern.
    """
    table, patterns = dataset.table(names, exact)
    priorities = np.array([(parameters.priorities or {}).get(name, 1.0) for name in names])
    return replace(table, priorities=priorities, ignores_missing=parameters.missing == "ignore"), patterns


def coding_notices(dataset: Dataset, table: Table) -> list[str]:
    notices = [notice for name in table.names for notice in dataset.coded(name).notices]
    if binned := binned_for_fit(dataset, table):
        notices.append(f"Binned {listing(binned, 3)} by quantile; bins= changes that.")
    return notices


def has_chosen_bins(dataset: Dataset, name: Hashable) -> bool:
    return dataset.coded(name).column.bins is not None and name not in dataset.bins


def binned_for_fit(dataset: Dataset, table: Table) -> list[Hashable]:
    """The columns that a method sees only by bins which the user did not set."""
    return [
        name
        for position, name in enumerate(table.names)
        if position not in table.exact and has_chosen_bins(dataset, name)
    ]
