"""What is worth saying about each group: for each column, the values whose share differs most."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

import numpy as np

from ..table._column import Column
from ..utilities._arrays import Bools, Floats, ratio
from ._description import Contrast
from ._test_values import count_test_values
from .rules import clause_of, clause_words, is_denial, on_scale

#: A smaller difference between two shares is not mentioned, however sure it is.
_LEAST_DIFFERENCE = 0.02
#: Besides its strongest, a column without an order gives up to so many values that differ by this much.
_MOST_VALUES, _WIDE_DIFFERENCE = 3, 0.15
#: On a longer scale, runs start and end at about this many places.
_MOST_CUTS = 12
_SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Finding:
    """A value, or a run of ordered ones, that is more or less common in a group than in all the rows."""

    #: The column's place among the contrasts.
    place: int
    codes: tuple[int, ...]
    #: Such as "age ≥ 40".
    words: str
    #: The rows with these values: in the group, and in all the rows.
    count: float
    total: float
    test_value: float


def findings_of(contrasts: Sequence[Contrast], titles: Mapping[Hashable, str]) -> list[list[Finding]]:
    """For each group, the differences that chance would not give, the strongest first."""
    if not contrasts:
        return []
    sizes, n_rows = contrasts[0].counts.sum(axis=1), contrasts[0].totals.sum()
    picks = [(place, *pick) for place, one in enumerate(contrasts) for pick in _picks(one, sizes, n_rows)]
    figures = np.array([(count, sizes[group], total, n_rows) for _, group, _, count, total in picks])
    values = count_test_values(*figures.reshape(-1, 4).T * contrasts[0].source.rows_per_weight)
    # Elsewhere than on the columns clustered on, a difference is a claim, so all that were tried count.
    tried = sum(one.source.column.size for one in contrasts if not one.source.is_clustered)
    quantile = NormalDist().inv_cdf
    least = {True: -quantile(_SIGNIFICANCE / 2), False: -quantile(_SIGNIFICANCE / 2 / max(tried, 1))}

    @cache
    def words(place: int, codes: tuple[int, ...]) -> str:
        column = contrasts[place].source.column
        return clause_words(
            clause_of(place, column, codes), column, titles.get(column.name, str(column.name)), in_full=True
        )

    found: list[list[Finding]] = [[] for _ in sizes]
    for at in np.argsort(-np.abs(values).round(9), kind="stable").tolist():
        place, group, codes, count, total = picks[at]
        if abs(values[at]) >= least[contrasts[place].source.is_clustered]:
            found[group].append(Finding(place, codes, words(place, codes), count, total, float(values[at])))
    return found


def _picks(
    contrast: Contrast, sizes: Floats, n_rows: float
) -> Iterator[tuple[int, tuple[int, ...], float, float]]:
    """Each a group, some codes, and the rows with these in the group and in all."""
    column, scale = contrast.source.column, on_scale(contrast.source.column)
    runs, others = _runs(scale), np.flatnonzero(~scale)
    counts = np.concatenate([contrast.counts @ runs, contrast.counts[:, others]], axis=1)
    totals = np.concatenate([contrast.totals @ runs, contrast.totals[others]])
    overall = totals / n_rows
    differences = ratio(counts, sizes[:, None]) - overall
    # In proportion to the test value's normal approximation, which is enough to choose by.
    merits = ratio(np.abs(differences), np.sqrt((overall * (1 - overall)).clip(min=0)))
    widths = np.concatenate([runs.sum(axis=0), np.ones(len(others))])
    merits *= _appeal(column, differences > 0, widths, [*runs.argmax(axis=0), *others])
    merits[(np.abs(differences) < _LEAST_DIFFERENCE) | (sizes[:, None] == 0)] = 0
    most = _MOST_VALUES if column.kind == "nominal" and column.missing_code > 3 else 1
    for group, ranked in enumerate(np.argsort(-merits.round(9), axis=1, kind="stable")[:, :most].tolist()):
        for rank, at in enumerate(ranked):
            if merits[group, at] > 0 and (not rank or abs(differences[group, at]) >= _WIDE_DIFFERENCE):
                codes = np.flatnonzero(runs[:, at]) if at < runs.shape[1] else others[[at - runs.shape[1]]]
                yield group, tuple(codes.tolist()), float(counts[group, at]), float(totals[at])


def _appeal(column: Column, is_more: Bools, widths: Floats, firsts: Sequence[int]) -> Floats:
    """A factor that decides between two ways to say nearly one thing, such as more "no" and less "yes"."""
    appeal = np.where(is_more, 1.0, 0.7 if column.bins else 0.9) / (1 if column.bins else widths**0.1)
    if column.has_missing:
        appeal[:, -1] *= np.where(is_more[:, -1], 0.8, 0.3)
    if column.missing_code == 2:
        appeal *= [0.5 if code < 2 and is_denial(column, code) else 1 for code in firsts]
    return np.asarray(appeal)


def _runs(scale: Bools) -> Floats:
    """Which categories each run of a scale holds (categories by runs), short of the whole scale."""
    codes = np.flatnonzero(scale)
    cuts = np.unique(np.linspace(0, len(codes), min(len(codes), _MOST_CUTS) + 1).round().astype(int))
    starts, ends = (cuts[one] for one in np.triu_indices(len(cuts), 1))
    is_part, steps = (ends - starts < len(codes)) | (len(codes) == 1), np.arange(len(codes))[:, None]
    runs = np.zeros((len(scale), is_part.sum()))
    runs[codes] = (steps >= starts[is_part]) & (steps < ends[is_part])
    return runs


def mean_texts(contrast: Contrast, group: int, compared: slice) -> tuple[str, str] | None:
    """The mean of a group and that of the `compared` groups, where group 0 is the rows in none."""
    moments, unit = contrast.source.moments, contrast.source.column.unit
    if moments is None or unit is None or contrast.source.column.missing_code < 3:
        return None
    means = np.array([moments.means[group], moments.pooled(compared)[1]])
    if np.isnan(means).any():
        return None
    own, other = unit.texts(means, exact_to=0)
    return own, other
