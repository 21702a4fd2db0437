"""The distance from a row in an engine to each of a few lines, as the measures have it."""

from typing import Any

import numpy as np

from .._arrays import Floats
from ..measures import Measure
from ..measures._dice import dice_from_share
from ..measures._gower import Gower
from ..measures._nominal import Nominal
from ..measures._scores import FORMULAS, LEAST_SIMILARITY, Score, odds_against
from ..table._table import Table
from ._coder import Coder
from ._formula import Formula, ratio, total, where


def distances_to(lines: Table, measure: Measure, coder: Coder) -> list[Formula]:
    if isinstance(measure, Gower):
        return [_gower(lines.take(slice(i, i + 1)), measure, coder) for i in range(len(lines))]
    if isinstance(measure, Nominal):
        return [_nominal(lines.take(slice(i, i + 1)), measure, coder) for i in range(len(lines))]
    shares: list[Any] = mismatch_shares(lines, coder)
    distances: list[Any] = list(map(dice_from_share, shares))
    return distances


def mismatch_shares(lines: Table, coder: Coder) -> list[Formula]:
    def share(line: Table) -> Formula:
        differing = (
            coder.by_code(column, _weights(line, position) * (np.arange(column.size + 1) != code))
            for position, (column, code) in enumerate(zip(line.columns, line.codes[:, 0], strict=True))
        )
        return _over_compared(total(differing), line, coder)

    return [share(lines.take(slice(i, i + 1))) for i in range(len(lines))]


def _weights(line: Table, position: int) -> Floats:
    """By a row's code, what the column counts for in comparing it with the line."""
    column = line.columns[position]
    ignored = (np.arange(column.size + 1) == column.gap) & line.ignores_gaps
    return np.asarray(line.priorities[position] * line.present(position)[0] * ~ignored)


def _compared(line: Table, coder: Coder) -> Formula:
    return total(coder.by_code(c, _weights(line, position)) for position, c in enumerate(line.columns))


def _over_compared(part: Formula, line: Table, coder: Coder) -> Formula:
    return ratio(part, _compared(line, coder), 1) if line.ignores_gaps else part / line.priorities.sum()


def _gower(line: Table, measure: Gower, coder: Coder) -> Formula:
    terms = []
    for position, column in enumerate(line.columns):
        weights = _weights(line, position)
        if position not in measure.ranges:
            differs = np.arange(column.size + 1) != line.codes[position, 0]
            terms.append(coder.by_code(column, weights * differs))
            continue
        (number, known), own = coder.numbers_in(line, position), line.numbers(position)[0]
        weight, weight_of_gap = weights[0], weights[column.gap]
        if np.isnan(own):
            terms.append(known * weight)
        else:
            terms.append(where(known, abs(number - own) * (weight / measure.ranges[position]), weight_of_gap))
    return _over_compared(total(terms), line, coder)


def _nominal(line: Table, measure: Nominal, coder: Coder) -> Formula:
    formula = FORMULAS[measure.name]

    def summed(score: Score) -> Formula:
        terms = []
        for position, column in enumerate(line.columns):
            scores = measure.scored(score, position, np.arange(column.size + 1), line.codes[position])
            terms.append(coder.by_code(column, _weights(line, position) * np.ravel(scores)))
        return total(terms)

    similarity: Any = ratio(summed(formula.score), summed(formula.scale), 1)
    if line.ignores_gaps:
        similarity = where(_compared(line, coder), similarity, 0)
    if formula.distance is odds_against:
        distance: Any = where(
            similarity > LEAST_SIMILARITY, (1 - similarity) / similarity.clip(1e-300, 1), measure.farthest
        )
    else:
        distance = formula.distance(similarity)
    return where(distance > 0, distance, 0)
