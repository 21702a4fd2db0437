"""Which rows are selected: any of the values within a column, and every one of the columns."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..queries._conditions import AnyOf, Condition, InCategories, InClusters, in_column_range
from ..table._column import Coded, Column, is_missing
from ..table._dataset import Dataset
from ..utilities._arrays import Bools, Floats
from ..utilities._messages import listing, not_among, quoted
from ._axis import Axis, column_axis, label_of
from ._clusters import Clusters
from ._literal import is_literal


@dataclass(frozen=True, eq=False)
class Term:
    """The condition on one column, on the clusters, or of a lasso."""

    name: Hashable
    #: As `selection` shows it to the user.
    value: Any
    text: str
    #: The categories that it allows, unless it cuts through one.
    allowed: Bools | None
    condition: Condition
    #: Whatever, besides the table, gives it its meaning. It is dropped when that changes.
    basis: Hashable = None
    #: For a column of numbers, the least and greatest of each stretch that it allows; NaN for missing values.
    spans: Sequence[tuple[float, float]] | None = None

    def ids_on(self, axis: Axis) -> list[str] | None:
        """The bars of its column's axis that hold exactly its rows, if there are such."""
        allowed = self.allowed
        if axis.is_recut and isinstance(axis.source, Coded):
            allowed = None if self.spans is None else _within(axis.source.column, self.spans)
        return None if allowed is None else axis.ids_of(allowed)


def conditions_of(terms: Iterable[Term]) -> list[Condition]:
    return [term.condition for term in terms]


def cluster_term(clusters: Clusters, key: str, value: Any) -> Term:
    places = list(dict.fromkeys(clusters.place_of(one) for one in _values(value)))
    allowed = np.zeros(len(clusters.ids) + 1, dtype=bool)
    allowed[places] = True
    ids, names = [*clusters.ids, -1], [*clusters.names, clusters.result.explanation.unassigned_name]
    text = f"{key}: {_either(names[place] for place in places)}"
    chosen, condition = [ids[place] for place in places], InClusters(clusters.outcome.labelling, allowed)
    return Term(key, chosen, text, allowed, condition)


def column_term(
    dataset: Dataset,
    name: Hashable,
    value: Any,
    merges: Sequence[Sequence[str]] = (),
    drawn: Axis | None = None,
) -> Term:
    """`value` is a range, or a list of values, labels and ranges. It may name the bars that are `drawn`."""
    column = dataset.coded(name).column
    if not isinstance(value, Mapping) and drawn is not None and drawn.simplified:
        value = _without_simplified_bars(drawn, _values(value))
    values = [value] if isinstance(value, Mapping) else _values(value)
    literal = [is_literal(dataset, name, one) for one in values]
    if any(literal) and all(literal):
        return replace(column_term(dataset.literal, name, value), allowed=None, spans=None)
    if isinstance(value, Mapping):
        return _range_term(dataset, column, dict(value))
    if any(literal) or any(isinstance(one, Mapping) for one in values):
        return _either_term([column_term(dataset, name, one, merges) for one in values])
    values = _own_values(dataset, column, values, merges)
    allowed = np.zeros(column.size + 1, dtype=bool)
    exact = []
    for one in values:
        code = column.code_of(one) if isinstance(one, Hashable) else column.size
        if code < column.size or is_missing(one):
            allowed[code] = True
        elif column.unit and one not in column.labels and not np.isnan(number := column.unit.number(one)):
            exact.append(number)
        else:
            allowed[column.labels.index(label_of(column, one))] = True
    text = f"{name}: {_either('missing' if is_missing(one) else one for one in values)}"
    condition = InCategories(dataset, name, allowed, exact)
    if not exact:
        lows, highs = extents(column)
        spans = list(zip(lows[allowed[:-1]], highs[allowed[:-1]], strict=True)) if column.bins else None
        return Term(name, values, text, allowed[:-1], condition, spans=spans)
    if not column.bins and not np.isin(exact, column.positions).all():
        unknown = next(one for one in values if not is_missing(one) and column.code_of(one) == column.size)
        raise ValueError(not_among(f"value of {quoted(name)}", unknown, column.values))
    return Term(name, values, text, None, condition)


def _either_term(terms: Sequence[Term]) -> Term:
    """The rows that meet any of several terms on one column."""
    name = terms[0].name
    allowed = [term.allowed for term in terms if term.allowed is not None]
    has_spans = all(term.spans is not None for term in terms)
    return Term(
        name,
        [one for term in terms for one in (term.value if isinstance(term.value, list) else [term.value])],
        f"{name}: {_either(term.text.removeprefix(f'{name}: ') for term in terms)}",
        np.any(allowed, axis=0) if len(allowed) == len(terms) else None,
        AnyOf(conditions_of(terms)),
        spans=[span for term in terms for span in term.spans or ()] if has_spans else None,
    )


def _without_simplified_bars(axis: Axis, values: list[Any]) -> Any:
    """With each simplified bar as the values or the range that it holds, which outlast the bar."""
    assert isinstance(axis.source, Coded)
    labels = axis.source.column.labels
    made = {
        one
        for place, one in enumerate(axis.ids)
        if (place < axis.size - axis.tail if axis.is_recut else axis.parts(place) or one not in labels)
    }
    is_made = [isinstance(one, str) and one in made for one in values]
    if values and all(is_made) and axis.is_recut:
        return value_for(axis, values)
    held = (value_for(axis, [one]) if is_bar else [one] for one, is_bar in zip(values, is_made, strict=True))
    return [part for own in held for part in (own if isinstance(own, list) else [own])]


def _own_values(
    dataset: Dataset, column: Column, values: list[Any], merges: Sequence[Sequence[str]]
) -> list[Any]:
    """With the label of a merged or folded bar, as `category_order` gives it, replaced by its parts."""
    others = {one for one in values if isinstance(one, str) and column.code_of(one) == column.size}
    if not (others := others - set(column.labels)):
        return values
    axis = column_axis(dataset, column.name, "", merges)
    parts = {
        one: [column.values[code] for code in np.flatnonzero(axis.members([one]))]
        for one in others & set(axis.ids)
    }
    return [part for one in values for part in (parts.get(one, [one]) if isinstance(one, str) else [one])]


def _range_term(dataset: Dataset, column: Column, bounds: dict[Any, Any]) -> Term:
    name = column.name
    for key in bounds:
        if key not in ("min", "max"):
            raise ValueError(f"selection[{quoted(name)}]: {not_among('key', key, ['min', 'max'])}")
    if column.kind == "nominal":
        raise ValueError(
            f"Column {quoted(name)} is nominal, so it has no range. Select a list of its values."
        )
    low, high = _bound(column, bounds.get("min"), -np.inf), _bound(column, bounds.get("max"), np.inf)
    if low > high:
        raise ValueError(f"selection[{quoted(name)}] has its min above its max: {quoted(bounds)}. Swap them.")
    ends = [_bound_text(column, bounds.get(key), number) for key, number in (("min", low), ("max", high))]
    text = f"{name}: {' to '.join(dict.fromkeys(ends))}"
    condition = in_column_range(dataset, name, low, high)
    spans = [(condition.low, condition.high)]
    return Term(name, deepcopy(bounds), text, _within(column, spans), condition, spans=spans)


def _within(column: Column, spans: Sequence[tuple[float, float]]) -> Bools | None:
    """The categories that lie in the spans, unless a span cuts through one."""
    lows, highs = extents(column)
    inside, touched = np.zeros((2, column.size), dtype=bool)
    for low, high in spans:
        inside |= (lows >= low) & (highs <= high)
        touched |= (highs >= low) & (lows <= high)
        inside[column.missing_code :] |= np.isnan(low)
    return None if np.any(touched & ~inside) else np.asarray(inside)


def _bound(column: Column, value: object, default: float) -> float:
    if value is None:
        return default
    if column.unit is None:
        # What stands beside the scale is drawn after its end.
        return float(
            np.nan_to_num(column.positions[column.labels.index(label_of(column, value))], nan=np.inf)
        )
    if np.isnan(number := column.unit.number(value)):
        raise ValueError(
            f"A range of {quoted(column.name)} needs {column.unit.quantity}s; got {quoted(value)}."
        )
    return number


def _bound_text(column: Column, value: object, number: float) -> str:
    if not np.isfinite(number):
        return "lowest" if number < 0 else "highest"
    return column.unit.texts(np.array([number]))[0] if column.unit else str(value)


def extents(column: Column) -> tuple[Floats, Floats]:
    """The least and the greatest number in each category; NaN for the missing value."""
    if column.bins is None:
        return column.positions, column.positions
    missing_code = [np.nan] * column.has_missing
    return np.append(column.bins.lows, missing_code), np.append(column.bins.highs, missing_code)


def value_for(axis: Axis, ids: list[object]) -> Any:
    """Drawn categories as `selection` gives them: the user's own values, or a range for a run of bins."""
    codes = np.flatnonzero(axis.members(ids))
    if isinstance(axis.source, Clusters):
        return [(*axis.source.ids, -1)[code] for code in codes]
    column = axis.source.column
    if column.bins is None or column.unit is None:
        return [column.values[code] for code in codes]
    known = codes[codes < column.missing_code]
    ranges = [
        {
            "min": column.unit.value(column.bins.lows[run[0]]),
            "max": column.unit.value(column.bins.highs[run[-1]]),
        }
        for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
        if len(run)
    ]
    missing = [None] * (len(codes) - len(known))
    if len(ranges) == 1 and not missing:
        return ranges[0]
    # The labels of bins that were cut anew would mean nothing once the clusters change.
    return [*ranges, *missing] if axis.is_recut else [column.values[code] for code in codes]


def _values(value: Any) -> list[Any]:
    return [value] if isinstance(value, str | bytes) or not isinstance(value, Iterable) else list(value)


def _either(values: Iterable[object]) -> str:
    texts = list(map(str, values))
    return " or ".join(texts) if 0 < len(texts) <= 3 else listing(texts, 2) or "nothing"
