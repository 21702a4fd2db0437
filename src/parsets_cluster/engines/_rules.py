"""Each method's model as a formula for a row's label. Every one mirrors the model's own `assign`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._arrays import Floats
from .._given import NearestCenter
from ..measures._dice import dice_from_share
from ..methods._ecclat import Itemsets
from ..methods._method import Model
from ..methods._mixture._model import Mixture
from ..methods._mixture._terms import Scale
from ..methods._parallelogram import ROUNDING, STEPS, Seeds, WithinThreshold
from ..methods._prototypes import NearestPrototype
from ..table._table import Table
from ._branches import NearestBranch
from ._coder import Coder
from ._distances import distances_to, mismatch_shares
from ._formula import Formula, constant, total, where

#: More than the most clusters, so that a match on a primary column outranks any seed's weight.
_SEED_RANKS = 128
#: Shares are compared this much more finely than costs, to stay well inside the threshold's own rounding.
_SHARE_SCALE = 1000


def rule_of(model: Model | None, table: Table, coder: Coder) -> Formula:
    """A row's label, or -1. `table` is the one that the model was fitted on."""
    match model:
        case None:
            return constant(-1)
        case WithinThreshold():
            label, distance = _nearest_seed(model.seeds, coder)
            return where(distance <= model.threshold + ROUNDING, label, -1)
        case NearestPrototype():
            return cheapest(_prototype_costs(model, table, coder)).pick(model.labels)
        case Mixture():
            return cheapest([0 - score for score in _mixture_scores(model, table, coder)]).pick(model.labels)
        case NearestBranch():
            return branch_of(model, coder).pick(model.labels)
        case NearestCenter():
            return cheapest(mismatch_shares(model.centers, coder))
        case Itemsets():
            return _first_itemset(model, table, coder)
    raise TypeError(f"A {type(model).__name__} has no formula.")


def cheapest(costs: Sequence[Formula]) -> Formula:
    """The place of the least cost. A tie goes to the first."""
    return Formula("rank of", _least(costs, range(len(costs))))


def branch_of(model: NearestBranch, coder: Coder) -> Formula:
    return cheapest(distances_to(model.centers, model.measure, coder))


def threshold_step(seeds: Seeds, coder: Coder) -> Formula:
    """The first step of the threshold that assigns a row."""
    return (0 - _nearest_seed(seeds, coder)[1]).steps(
        -(np.arange(STEPS + 1) / STEPS + ROUNDING)[::-1], np.arange(STEPS + 2)[::-1]
    )


def _least(costs: Sequence[Formula], ranks: Sequence[Formula | float]) -> Formula:
    return Formula("least", *(part for pair in zip(costs, ranks, strict=True) for part in pair))


def _nearest_seed(seeds: Seeds, coder: Coder) -> tuple[Formula, Formula]:
    by_weight = seeds.by_weight
    lines = seeds.lines.take(by_weight)

    def rank(place: int) -> Formula:
        columns = [(lines.columns[position], lines.codes[position, place]) for position in seeds.primary]
        misses = (coder.by_code(c, _SEED_RANKS * (np.arange(c.size + 1) != code)) for c, code in columns)
        return total(misses, place)

    shares = [share * _SHARE_SCALE for share in mismatch_shares(lines, coder)]
    least = _least(shares, [rank(place) for place in range(len(lines))])
    labels = np.tile(np.pad(by_weight, (0, _SEED_RANKS - len(lines)), "edge"), len(seeds.primary) + 1)
    share: Any = Formula("cost of", least) / _SHARE_SCALE
    distance: Any = dice_from_share(share)
    return Formula("rank of", least).pick(labels), distance


def _prototype_costs(model: NearestPrototype, table: Table, coder: Coder) -> list[Formula]:
    space, costs = model.space, []
    numbers = {position: coder.numbers_in(table, position) for position in space.scaled}
    for modes, means in zip(model.centers.modes, model.centers.means, strict=True):
        terms = []
        for position, mode in zip(space.matched, modes, strict=False):
            column = table.columns[position]
            codes = np.arange(column.size + 1)
            differs = (codes != mode) & ~((codes == column.gap) & table.ignores_gaps)
            terms.append(coder.by_code(column, table.priorities[position] * differs))
        for position, is_gap in zip(space.flagged, modes[len(space.matched) :], strict=True):
            known = numbers[position][1]
            terms.append((known if is_gap else 1 - known) * table.priorities[position])
        for position, origin, factor, mean in zip(
            space.scaled, space.origins, space.factors, means, strict=True
        ):
            number, known = numbers[position]
            apart = (number - origin) * factor - mean
            terms.append(where(known, apart * apart, 0))
        # Priorities may be of any size, and costs are compared to a fixed fineness.
        costs.append(total(terms) / float(table.priorities.mean()))
    return costs


def _standard(scale: Scale, number: Formula) -> Formula:
    number = number.clip(scale.low, scale.high)
    if scale.origin is not None:
        number = Formula("log", abs(number - scale.origin))
    return (number - scale.mean) / scale.spread


def _mixture_scores(model: Mixture, table: Table, coder: Coder) -> list[Formula]:
    found = [coder.numbers_in(table, scale.position) for scale in model.scales]
    numbers = [_standard(scale, number) for scale, (number, _) in zip(model.scales, found, strict=True)]
    alone = [known for _, known in found]
    scores = [
        [
            coder.by_code(table.columns[position], logs[one])
            for position, logs in model.log_probabilities.items()
        ]
        for one in range(len(model.labels))
    ]
    if model.covariances is not None and model.joint_means is not None:
        size = model.joint_means.shape[1]
        complete = total(alone[:size]) >= size
        alone[:size] = [known * (1 - complete) for known in alone[:size]]
        for terms, whitener, mean in zip(scores, model.whiteners, model.joint_means, strict=True):
            apart = [number - middle for number, middle in zip(numbers, mean, strict=False)]
            terms.append(where(complete, _joint_cost(apart, whitener) * (-model.scales[0].priority / 2), 0))
    for terms, means, variances in zip(scores, model.means, model.variances, strict=True):
        for scale, number, known, mean, variance in zip(
            model.scales, numbers, alone, means, variances, strict=True
        ):
            off = number - mean
            cost = off * off / variance + np.log(2 * np.pi * variance)
            terms.append(where(known, cost * (-scale.priority / 2), 0))
    return [total(terms, float(weight)) for terms, weight in zip(scores, model.log_weights, strict=True)]


def _joint_cost(apart: list[Formula], whitener: Floats) -> Formula:
    """Twice the negative log density."""
    whites = [
        total(one * factor for one, factor in zip(apart[: row + 1], factors, strict=False))
        for row, factors in enumerate(whitener)
    ]
    volume = len(apart) * np.log(2 * np.pi) - 2 * np.log(whitener.diagonal()).sum()
    return total((white * white for white in whites), float(volume))


def _first_itemset(model: Itemsets, table: Table, coder: Coder) -> Formula:
    def lacks(position: int, code: int) -> Formula:
        column = table.columns[position]
        return coder.by_code(column, np.arange(column.size + 1) != code)

    lacking = [total(lacks(*item) for item in itemset) for itemset in model.itemsets]
    # A last one that every row holds stands for the unassigned.
    return cheapest([*lacking, constant(0)]).pick([*range(len(lacking)), -1])
