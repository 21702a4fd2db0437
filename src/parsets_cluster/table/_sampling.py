"""Telling the columns that say how a survey's sample was drawn: its weights, strata and sampling units."""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from ..utilities._arrays import Floats
from ._dataset import Dataset
from ._metadata import coded_columns, is_questionnaire, name_words

_ROLE = r"(survey|sampling|design|post ?strat\w*|raked|panel|population)"
#: Names of weights that leave no doubt, and names that need the values to bear them out.
_WEIGHT_NAME = re.compile(
    rf"{_ROLE} ?(weight|wgt|wt)s?|(weight|wgt|wt) ?{_ROLE}|"
    r"(p|d|an|pw)weight|pspwght|fnlwgt|perwt|hhwt|pwgtp|wtss\w*|wt(int|mec)\d\w*|weight w\d+\w*|llcpwt|"
    r"fexp|(expansion|weighting) factor|factor (de )?expansi[oó]n|ponderador|pondera|gewichtungsfaktor"
)
_MAYBE_WEIGHT = re.compile(r"weight|wg?h?t|^w$|gewicht|peso|poids|pond")
#: A feeding trial has a final weight too, and a laboratory a sample weight.
_LIKELY_WEIGHT = re.compile(
    r"(final|sample|person) ?(weight|wgt|wt)s?|(weight|wgt|wt) ?(final|sample|person)"
)
_JUST_WEIGHT = re.compile(r"(weight|wg?t|wght|gewicht|peso|poids)s? ?\d*")
#: Beside one of these, "weight" is that of a body or a thing.
_SIZE_NAME = re.compile(r"height|\bht\b|length|bmi|gr(ö|oe)(ß|ss)e|altura|estatura|talla|taille")
_UNIT_NAME = re.compile(r"(sdmv|v)?psu|primary sampling unit")
_DESIGN_NAME = re.compile(
    r"(sampling )?strat(um|a)|sdmvstra|vstrat|fpc|((inclusion|selection|sampling) )?prob(ability)?"
)
#: People's weights vary by about a quarter of their mean, and survey weights mostly by more than this.
_WIDE = 0.4
#: A weight that is set for whole groups of respondents has at least this many rows to a value.
_ROWS_A_GROUP = 20


def survey_weights(dataset: Dataset, names: Sequence[Hashable]) -> list[Hashable]:
    """Those of the columns that weigh the rows: positive numbers, known by their name and their values."""
    columns, found = coded_columns(dataset, names), []
    for name, column in columns.items():
        if column.kind != "numeric" or not column.unit or column.unit.quantity != "number":
            continue
        places, words = column.positions[: column.scale_size], name_words(name)
        if len(places) < 2 or (column.bins.lows if column.bins else places)[0] < 0:
            continue
        rows = dataset.frequencies(name)[: len(places)]
        off = abs(places @ (rows / rows.sum()) - 1)
        is_named = bool(_MAYBE_WEIGHT.search(words))
        if (
            _WEIGHT_NAME.fullmatch(words)
            or (is_named and off < 0.01)
            or (off < (0.2 if is_named else 1e-4) and is_questionnaire(list(columns.values())))
        ):
            found.append(name)
        elif _LIKELY_WEIGHT.fullmatch(words):
            if off < 0.2 or _varies_widely(dataset.numbers(name)):
                found.append(name)
        elif _JUST_WEIGHT.fullmatch(words) and not any(_SIZE_NAME.search(name_words(one)) for one in names):
            numbers = dataset.numbers(name)
            is_wide = not column.has_missing and _varies_widely(numbers)
            if is_wide and (_is_set_by_group(numbers) or is_questionnaire(list(columns.values()))):
                found.append(name)
    return found


def _varies_widely(numbers: Floats) -> bool:
    return bool(np.nanstd(numbers) > _WIDE * np.nanmean(numbers))


def _is_set_by_group(numbers: Floats) -> bool:
    """Whether a few long numbers such as 4287.85 recur, which no weighing would give."""
    levels = np.unique(numbers)
    are_long = (levels > 100) & (np.abs(levels - levels.round(1)) > 1e-3)
    return bool(len(levels) * _ROWS_A_GROUP <= len(numbers) and are_long.mean() > 0.5)


def sampling_design(names: Sequence[Hashable]) -> list[Hashable]:
    """The sampling units, strata and chances of selection. One such name alone may mean something else."""
    words = {name: name_words(name) for name in names}
    units = {name for name in names if _UNIT_NAME.fullmatch(words[name])}
    found = [name for name in names if name in units or _DESIGN_NAME.fullmatch(words[name])]
    has_weight = any(map(_WEIGHT_NAME.fullmatch, words.values()))
    return found if has_weight or 0 < len(units) < len(found) else []
