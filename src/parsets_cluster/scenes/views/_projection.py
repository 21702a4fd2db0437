"""A scatter of two or three components or columns, in which identical rows are one dot."""

from typing import Any, TypedDict

import numpy as np

from ...analysis.projections import PROJECTIONS, CannotProject
from ...explore._clusters import UNASSIGNED
from ...explore._exploration import Exploration
from ...explore._scatter import dimension_of, projected_table
from ...table._distinct import distinct_rows
from ...utilities._arrays import Floats, Ints
from ...utilities._checks import whole_number
from ...utilities._messages import counted
from .._packing import Packed, pack, pack_counts
from .._parsets import SceneAxis
from ._cells import row_cells
from ._truth import Truth, describe_truth
from ._view import ViewInput, ViewScene, linked_view

MOST_DOTS = 25_000
_MOST_SINGULAR_VALUES = 20
_MOST_VALUES = 60


class Scale(TypedDict):
    low: float
    high: float
    #: Where the values are not plain numbers: places on the scale, each with its text.
    ticks: list[tuple[float, str]] | None


class ScatterDots(TypedDict):
    scales: list[Scale]
    #: From 0 to 1 over each scale, so that 32 bits are enough even for dates.
    places: list[Packed]
    counts: Packed
    shades: Packed
    shade: SceneAxis | None
    notices: list[str]


class ProjectionContent(TypedDict):
    projections: list[str]
    projection: str
    #: Columns by key, or components by number.
    dimensions: list[str | int]
    explained: list[float]
    singular_values: list[float]
    truth: Truth | None
    #: The key of a lasso in the selection.
    key: str
    #: Or why there are none. The view stays, so that other dimensions can be chosen.
    dots: ScatterDots | str


class DotDetails(TypedDict):
    """One of the rows of a dot."""

    row: str
    cluster: str
    #: Pairs of a column and a value.
    values: list[tuple[str, str | None]]
    #: Each cluster that the row was put in, and by what.
    history: list[tuple[str, str]]


@linked_view("Projection", "The rows as a scatter, to lasso by hand")
def projection(view: ViewInput) -> ViewScene[ProjectionContent, Packed]:
    view.progress(0, "Projecting")
    state, method, found, problem = view.state, str(view.options.get("projection") or "auto"), None, ""
    try:
        found = projected_table(state.clusters, state.memo, method).components
    except CannotProject as error:
        problem = str(error)
    dimensions = _dimensions(view)
    frame: ProjectionContent = {
        "projections": list(PROJECTIONS),
        "projection": found.method if found else method,
        "dimensions": dimensions,
        "explained": found.explained[:_MOST_SINGULAR_VALUES].tolist() if found else [],
        "singular_values": found.singular_values[:_MOST_SINGULAR_VALUES].tolist() if found else [],
        "truth": describe_truth(view),
        "key": state.keys.lasso,
        "dots": problem,
    }
    projected = [dimension for dimension in dimensions if not isinstance(dimension, str)]
    if projected and found is None:
        return ViewScene(frame)
    if found and max(projected, default=0) > len(found.explained):
        only = counted(len(found.explained), "component")
        return ViewScene(
            {**frame, "dots": f"This table has only {only}. Choose a column for the other direction."}
        )
    places = [
        dimension_of(state.clusters, state.keys, state.memo, method, one).places() for one in dimensions
    ]
    dots, examples, counts, notices = _dots(view, places)
    if not len(examples):
        return ViewScene({**frame, "dots": "No row has a value in all of these columns. Choose others."})
    scales = [_scale(state, dimension, along) for dimension, along in zip(dimensions, places, strict=True)]
    content: ScatterDots = {
        "scales": scales,
        "places": [
            pack(((along[examples] - scale["low"]) / (scale["high"] - scale["low"])).astype(np.float32))
            for along, scale in zip(places, scales, strict=True)
        ],
        "counts": pack_counts(counts),
        "shades": pack(view.shade.codes[examples].astype(np.uint8)),
        "shade": view.describe_shade(),
        "notices": [*notices, *(found.notices if found and projected else ())],
    }

    def details(dot: Any) -> DotDetails:
        return _row_details(state, int(examples[whole_number(0, len(examples) - 1)("dot", dot)]))

    return ViewScene(
        {**frame, "dots": content}, lambda selected: pack_counts(selected.tally(dots, len(examples))), details
    )


def _dimensions(view: ViewInput) -> list[str | int]:
    asked = view.options.get("dimensions")
    if not isinstance(asked, list) or len(asked) not in (2, 3):
        return [1, 2]
    return [
        one if (type(one) is int and one > 0) or view.column_named(one) is not None else place + 1
        for place, one in enumerate(asked)
    ]


def _dots(view: ViewInput, places: list[Floats]) -> tuple[Ints, Ints, Floats, list[str]]:
    """Each row's dot (past the last, if it has none), a row for each dot, the dots' counts, and notices."""
    shade = view.shade
    ranks = [np.unique(along, return_inverse=True) for along in places]
    found = distinct_rows(
        [*((rank, len(levels)) for levels, rank in ranks), (shade.codes, shade.size)], len(shade.codes)
    )
    counts = view.rows.tally(found.inverse, len(found.examples))
    placed = ~np.isnan([along[found.examples] for along in places]).any(axis=0)
    kept = np.flatnonzero(placed & (counts > 0))
    notices = []
    if lacking := counts[~placed].sum():
        notices.append(f"Not drawn: {counted(lacking, 'row')} with a missing or infinite value here.")
    if len(kept) > MOST_DOTS:
        notices.append(
            f"Drawing a sample of {MOST_DOTS:,} of {len(kept):,} dots. A lasso still takes every row."
        )
        # Heavier dots are likelier to be among them.
        tickets = np.random.default_rng(0).exponential(size=len(kept)) / counts[kept]
        kept = kept[np.sort(np.argpartition(tickets, MOST_DOTS)[:MOST_DOTS])]
    # Dots are painted in this order; shuffled, no colour always lies on top.
    kept = np.random.default_rng(0).permutation(kept)
    dot_of = np.full(len(counts), len(kept), dtype=np.int32)
    dot_of[kept] = np.arange(len(kept))
    return dot_of[found.inverse], found.examples[kept], counts[kept], notices


def _scale(state: Exploration, dimension: str | int, along: Floats) -> Scale:
    low, high = float(np.nanmin(along)), float(np.nanmax(along))
    margin = 0.04 * (high - low) or max(abs(low) * 1e-3, 1.0)
    ticks = None
    if isinstance(dimension, str):
        column = state.dataset.coded(state.keys.name(dimension)).column
        if column.bins is None:
            every = range(0, column.missing_code, column.missing_code // 12 + 1)
            ticks = [(float(column.positions[code]), column.labels[code]) for code in every]
            margin = max(margin, (high - low) / column.missing_code / 2)
        elif column.unit and column.unit.quantity != "number":
            marks = np.linspace(low, high, 4)
            ticks = list(zip(marks.tolist(), column.unit.texts(marks), strict=True))
    return {"low": low - margin, "high": high + margin, "ticks": ticks}


def _row_details(state: Exploration, row: int) -> DotDetails:
    clusters, dataset = state.clusters, state.dataset
    first, now = clusters.fitted.row_labels[row], clusters.outcome.labels[row]
    history = []
    if clusters.fitted.n_clusters:
        source = f"the {clusters.fitted.method} method" if clusters.fitted.method else "the given labels"
        history.append(([*clusters.names, UNASSIGNED][first], source))
    history += [(move.target or UNASSIGNED, move.where) for move in clusters.moves if move.includes(row)]
    names = [name for name in dataset.loaded_names if name not in dataset.items][:_MOST_VALUES]
    return {
        "row": str(dataset.frame.index[row : row + 1].tolist()[0]),
        "cluster": [*clusters.names, UNASSIGNED][now],
        "values": [(title, cells[0]) for title, cells in row_cells(state, names, np.array([row]))],
        "history": history,
    }
