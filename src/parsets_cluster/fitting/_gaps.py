"""How missing values are treated, and how many answers a row needs."""

from dataclasses import replace

import numpy as np

from ..table._skip_logic import with_unasked_boxes
from ..table._table import Table
from ..utilities._arrays import Floats, tally
from ._parameters import Parameters

#: A row needs this share of the answers that a full row has.
_ENOUGH = 1 / 3
#: A full row has as many answers as this share of the rows do not exceed.
_FULL = 0.9
#: Keeps a sum of fractions that is just enough from being rounded to too little.
_MARGIN = 1e-6


def treatment_of(parameters: Parameters) -> str:
    """What `missing` stands for. Unset, it is "auto" if the method is left to us too."""
    is_left_to_us = parameters.method == "auto" and parameters.clusters is None
    is_steered = parameters.primary is not None or parameters.threshold is not None
    return parameters.missing or ("auto" if is_left_to_us and not is_steered else "category")


def as_answers(table: Table) -> Table:
    """The table as `missing="auto"` has it: a gap is no evidence, and a row needs enough answers."""
    table = with_unasked_boxes(table)
    if not any(column.has_missing for column in table.columns):
        return table
    return replace(table, ignores_missing=True, least_answers=_least_answers(table))


def _least_answers(table: Table) -> float:
    """How many answers a row needs: a third of a full row's, but never more than half of the rows have.

    Ticks count towards it, but are not asked of anyone, since a blank is an answer too.
    """
    answers = table.answers
    questions = answers.copy()
    for column, codes in zip(table.columns, table.codes, strict=True):
        if column.is_tick_box:
            questions -= codes == 0
    full = _quantile(questions.round(6), table.counts, _FULL)
    least = min(float(np.ceil(_ENOUGH * full - _MARGIN)), _quantile(answers.round(), table.counts, 0.5))
    return max(least, min(full, 1)) - _MARGIN if full else 0.0


def _quantile(values: Floats, counts: Floats, share: float) -> float:
    running = np.cumsum(tally(values.round().astype(np.intp), int(values.max()) + 2, counts))
    return float(np.searchsorted(running, share * running[-1]))
