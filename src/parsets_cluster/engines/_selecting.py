"""Selections and drawn axes as formulas."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats
from ..analysis._tree import branch_of_lines
from ..analysis.projections._features import Number
from ..explore._axis import Axis
from ..explore._clusters import Clusters
from ..explore._conditions import (
    Component,
    Condition,
    InBranches,
    InCategories,
    InClusters,
    InPolygon,
    InRange,
)
from ..table._column import Column
from ._branches import NearestBranch
from ._coder import Coder
from ._formula import Formula, constant, every, total, where
from ._rules import branch_of


def formula_of(condition: Condition, coder: Coder) -> Formula:
    match condition:
        case InCategories(column, allowed, numbers):
            exactly = (formula_of(InRange(column, number, number), coder) for number in numbers)
            return total([coder.by_code(column, allowed), *exactly]) > 0
        case InRange(column, low, high):
            number, known = _place(column, coder)
            ends = [number >= low] * bool(low > -np.inf) + [number <= high] * bool(high < np.inf)
            return every([known, *ends])
        case InClusters(clusters, allowed):
            return by_cluster(clusters, allowed)
        case InPolygon(dimensions, plane, polygon):
            places, placed = zip(*(_place(one, coder) for one in dimensions), strict=True)
            x, y = (
                total(p * factor for p, factor in zip(places, row, strict=True) if factor) for row in plane
            )
            return every([*placed, _inside(x, y, polygon)])
        case InBranches(fitted, nodes):
            model, tree = fitted._fit.model, fitted._fit.tree
            assert isinstance(model, NearestBranch) and tree is not None
            under = branch_of_lines(replace(tree, leaves=np.arange(len(model.labels))), set(nodes))
            return branch_of(model, coder).pick(under >= 0)


def category_of(axis: Axis, coder: Coder) -> Formula:
    """As `Axis.codes`."""
    drawn = axis.drawn.clip(min=0)
    if isinstance(axis.source, Clusters):
        return by_cluster(axis.source, drawn)
    return coder.by_code(axis.source.column, np.append(drawn, 0))


def by_cluster(clusters: Clusters, results: ArrayLike) -> Formula:
    """`results` go by place, with the unassigned last."""
    result = clusters.outcome.result
    assert result._whole is not None
    places = [-1, *map(clusters.ids.index, result._cluster_ids)]
    return result._whole.rule.pick(np.asarray(results)[places], first=-1)


def _place(dimension: Column | Component, coder: Coder) -> tuple[Formula, Formula]:
    """Where a row lies along a column or a component, and whether it lies anywhere."""
    if isinstance(dimension, Column):
        return coder.numbers(dimension, exact=dimension.bins is not None)
    table, projector, terms = dimension.table, dimension.projector, []
    for single, weight in zip(projector.singles, projector.weights[:, dimension.place], strict=True):
        if isinstance(single, Number):
            number, known = coder.numbers_in(table, single.position)
            terms.append((where(known, number, single.mean) - single.origin) / single.scale * weight)
        else:
            terms.append(coder.by_code(table.columns[single.position], single.scores * weight))
    for levels, lookup in projector.lookups:
        terms.append(coder.by_code(table.columns[levels.position], lookup[levels.level_of, dimension.place]))
    return total(terms), constant(1)


def _inside(x: Formula, y: Formula, polygon: Floats) -> Formula:
    """By the even-odd rule, as `analysis._polygon.inside`."""
    crossings = [
        (y >= min(y0, y1)) * (y < max(y0, y1)) * (x < (y - y0) / (y1 - y0) * (x1 - x0) + x0)
        for (x0, y0), (x1, y1) in zip(polygon.tolist(), np.roll(polygon, 1, axis=0).tolist(), strict=True)
        if y0 != y1
    ]
    return Formula("odd", total(crossings))
