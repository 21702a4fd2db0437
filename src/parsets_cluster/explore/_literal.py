"""Accepting values and labels that a column has only when it is taken literally, with -99 as a number."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ..table._column import Column, is_missing
from ..table._dataset import Dataset
from ._axis import column_axis

_CHANGING_CATEGORIES = ("tick box", "non-answers", "open ends")


def is_literal(dataset: Dataset, name: Hashable, value: Any) -> bool:
    """Whether a value, a bar's label or a range means something only in the column taken literally."""
    coded = dataset.coded(name)
    if not any(guess.sort in _CHANGING_CATEGORIES for guess in coded.guesses):
        return False
    column = coded.column
    if isinstance(value, Mapping):
        return bool(column.unit) and any(_is_absent(column, end) for end in value.values())
    if not isinstance(value, Hashable) or is_missing(value) or value in column.labels:
        return False
    if column.code_of(value) < column.missing_code or value in column_axis(dataset, name, "", ()).ids:
        return False
    return _is_absent(column, value) or bool(_literal_codes(dataset, name, value))


def present_labels(dataset: Dataset, name: Hashable, values: Iterable[Any]) -> list[Any]:
    """The values, with each literal one replaced by the labels of the categories that mostly
    hold its rows.
    """
    values, coded = list(values), dataset.coded(name)
    literal = [is_literal(dataset, name, value) for value in values]
    if not any(literal):
        return values
    found = []
    for value, is_own in zip(values, literal, strict=True):
        if not is_own:
            found.append(value)
            continue
        rows = np.isin(dataset.literal.coded(name).codes, _literal_codes(dataset, name, value))
        held, sizes = (
            np.bincount(own, minlength=coded.column.size) for own in (coded.codes[rows], coded.codes)
        )
        if held[: coded.column.missing_code].any():
            held[coded.column.missing_code :] = 0
        codes = np.flatnonzero((2 * held > sizes) | (np.arange(len(held)) == held.argmax()))
        found += [coded.column.labels[code] for code in codes]
    return list(dict.fromkeys(found))


def _is_absent(column: Column, value: object) -> bool:
    return column.unit is not None and column.unit.number(value) in column.unit.absent


def _literal_codes(dataset: Dataset, name: Hashable, value: Hashable) -> list[int]:
    column, axis = dataset.literal.coded(name).column, column_axis(dataset.literal, name, "", ())
    if value in axis.ids:
        return np.flatnonzero(axis.members([value])).tolist()
    code = column.labels.index(value) if value in column.labels else column.code_of(value)
    return [code] if code < column.size else []
