"""Choosing the columns to cluster on."""

from collections.abc import Hashable

import numpy as np

from ..table._dataset import Dataset
from ..table._guesses import some_columns
from ..table._metadata import export_metadata
from ..table._sampling import sampling_design, survey_weights
from ..utilities._messages import listing, quoted
from ._parameters import Parameters
from ._prepare import set_aside

_COUNT_NAMES = ("freq", "frequency", "count", "counts", "n")
#: The reasons to leave a column out.
METADATA, DESIGN, WEIGHT, EMPTY, IDENTIFIER = (
    "export metadata",
    "sampling design",
    "survey weight",
    "no values",
    "identifier or free text",
)


def choose_columns(dataset: Dataset, parameters: Parameters) -> tuple[list[Hashable], list[str]]:
    """The columns to cluster on, with a question of several choices as one, and notices of the choice."""
    aside = set(set_aside(parameters).values())
    notices = []
    if parameters.columns is not None:
        names = list(dict.fromkeys([*parameters.columns, *parameters.primaries]))
        if both := [name for name in names if name in aside]:
            notices.append(f"Did not cluster on {listing(both)}: weights and known labels are set aside.")
        names = [name for name in names if name not in aside]
    else:
        reasons = left_out(dataset, parameters)
        names = [name for name in dataset.names if name not in aside and name not in reasons]
        names += [name for name in parameters.primaries if name not in names]
        notices += _left_out_notices(reasons)
        if parameters.weights is None and (kept := set(names).intersection(_weights(dataset))):
            first = min(kept, key=names.index)
            notices.append(f"{first} looks like a survey weight. If it is, pass weights={quoted(first)}.")
    if parameters.weights is None and (counts := _count_column(dataset, names)) is not None:
        notices.insert(0, f"{counts} looks like a count of rows. If it is, pass weights={quoted(counts)}.")
    if not names:
        raise ValueError("No column is left to work on: weights, truth and clusters are set aside. Add one.")
    if all(dataset.is_empty(name) for name in names):
        raise ValueError(
            f"Every value is missing in {listing(map(quoted, names))}. Pass a table with values."
        )
    return names, notices


def left_out(dataset: Dataset, parameters: Parameters) -> dict[Hashable, str]:
    """The columns that are not clustered on unless they are asked for, each with the reason."""
    aside = set(set_aside(parameters).values())
    names = [name for name in dataset.names if name not in aside]
    asked = {*parameters.primaries, *(parameters.priorities or ()), *dataset.kinds, *dataset.bins}
    is_left_to_us = parameters.method in ("auto", None)
    weights = _weights(dataset) if is_left_to_us or parameters.weights else set()
    design = set(sampling_design(dataset.columns) if is_left_to_us else ())
    is_survey = is_left_to_us and bool(design or weights)
    metadata = dataset.memo.get(
        ("metadata", is_survey), lambda: set(export_metadata(dataset, dataset.names, is_survey))
    )
    reasons: dict[Hashable, str] = {}
    for reason, applies in (
        (METADATA, metadata.__contains__),
        (DESIGN, design.__contains__),
        (WEIGHT, weights.__contains__),
        (EMPTY, dataset.is_empty),
        (IDENTIFIER, dataset.is_identifier),
    ):
        dropped = [name for name in names if name not in asked and name not in reasons and applies(name)]
        if len(dropped) + len(reasons) < len(names):
            reasons |= dict.fromkeys(dropped, reason)
    return reasons


def _weights(dataset: Dataset) -> set[Hashable]:
    return dataset.memo.get("survey weights", lambda: set(survey_weights(dataset, dataset.names)))


def _left_out_notices(reasons: dict[Hashable, str]) -> list[str]:
    groups = {why: [name for name in reasons if reasons[name] == why] for why in reasons.values()}
    weights, notices = groups.pop(WEIGHT, []), []
    if groups:
        parts = (f"{some_columns(names, 6)} ({why})" for why, names in groups.items())
        notices.append(f"Left out {'; '.join(parts)}; columns= brings a column back.")
    if weights:
        looks = "looks like a survey weight" if len(weights) == 1 else "look like survey weights"
        notices.append(
            f"Left out {some_columns(weights)}, which {looks}. weights={quoted(weights[0])} weighs the rows "
            "by it, and columns= brings it back."
        )
    return notices


def _count_column(dataset: Dataset, names: list[Hashable]) -> Hashable | None:
    """The counts of a frequency table: named as such, and the only numbers beside columns of categories."""
    named = [name for name in names if str(name).casefold() in _COUNT_NAMES]
    if len(named) != 1 or len(names) < 2:
        return None
    columns = {name: dataset.first_column(name) for name in names}
    own = columns.pop(named[0])
    is_count = own.unit is not None and not own.has_missing and np.nanmin(own.positions) >= 0
    return named[0] if is_count and not any(column.bins for column in columns.values()) else None
