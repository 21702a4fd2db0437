"""From data and parameters to the table that a method sees, with a notice for each choice made."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from functools import partial

from ..engines._open import open_engine
from ..measures import MEASURES
from ..methods import METHODS
from ..table._dataset import Dataset
from ..table._guesses import guess_notices
from ..table._inputs import Source, open_source
from ..table._table import Table
from ..utilities._arrays import Ints
from ..utilities._lazy import engine_of
from ..utilities._messages import listing, not_among, quoted
from ._gaps import as_answers, treatment_of
from ._parameters import Parameters
from ._questions import priorities_of, with_options


def open_dataset(data: object, parameters: Parameters, previous: Dataset | None = None) -> Dataset:
    """The coded data. `previous` is returned, or lends its columns, if it is of the same data."""
    previous = previous if previous is not None and previous.data is data else None
    known = read_dataset(data, parameters, previous)
    kinds, merges, absent = (
        dict(parameters.kinds or {}),
        parameters.spellings == "merge",
        parameters.na_values,
    )
    if not isinstance(parameters.bins, int):
        return known.recoded(parameters.weights, kinds, dict(parameters.bins or {}), merges, absent)
    plain = known.recoded(parameters.weights, kinds, {}, merges, absent)
    binned = [name for name in plain.names if not plain.is_identifier(name) and plain.first_column(name).bins]
    bins = dict.fromkeys(binned, parameters.bins)
    return (known if known is previous else plain).recoded(parameters.weights, kinds, bins, merges, absent)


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
    }
    for setting, names in named.items():
        for column in names:
            dataset.check_name(column, setting)
    for role, column in set_aside(parameters).items():
        dataset.check_input(column, role)
        if column in parameters.primaries:
            raise ValueError(
                f"Column {quoted(column)} is the {role}, so it cannot be the primary. Choose another."
            )


def set_aside(parameters: Parameters) -> dict[str, Hashable]:
    """The columns that are never clustered on, by their role."""
    roles = {"weights": parameters.weights, "truth": parameters.truth, "clusters": parameters.clusters}
    return {role: name for role, name in roles.items() if name is not None and isinstance(name, Hashable)}


def prepared_table(
    dataset: Dataset, parameters: Parameters, names: list[Hashable], exact: bool
) -> tuple[Table, Ints]:
    """The distinct rows, with their priorities and their treatment of gaps; and each row's pattern."""
    names, treatment = with_options(dataset, parameters, names), treatment_of(parameters)
    table, patterns = dataset.table(names, exact, answers_only=treatment != "category")
    if treatment == "auto":
        table = dataset.memo.get(("answers", tuple(names), exact), partial(as_answers, table))
    elif treatment == "ignore":
        table = replace(table, ignores_missing=True)
    return replace(table, priorities=priorities_of(dataset, parameters, names)), patterns


def reading_notices(dataset: Dataset, names: Iterable[Hashable]) -> list[str]:
    """What was guessed in coding some columns, with one notice for each kind of guess."""
    names = list(names)
    worded = [notice for name in names for notice in dataset.coded(name).notices]
    return [*worded, *guess_notices(guess for name in names for guess in dataset.guesses(name))]


def coding_notices(dataset: Dataset, table: Table) -> list[str]:
    notices = reading_notices(dataset, table.names)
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
