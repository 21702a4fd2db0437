"""A scatter of two or three components or columns, in which identical rows are one dot."""

from typing import Any

import numpy as np

from ...analysis.projections import PROJECTIONS
from ...explore._clusters import UNASSIGNED
from ...explore._exploration import Exploration
from ...explore._scatter import dimension_of, projected_table
from ...table._distinct import distinct_rows
from ...utilities._arrays import Bools, Floats, Ints, tally
from ...utilities._checks import whole_number
from ...utilities._messages import counted
from ...utilities._progress import Progress
from .._packing import pack, pack_counts
from ._truth import describe_truth
from ._view import Options, ViewScene, column_option, row_cells, shading

MOST_DOTS = 25_000
_MOST_SINGULAR_VALUES = 20
_MOST_VALUES = 60


def projection(state: Exploration, options: Options, progress: Progress) -> ViewScene:
    progress(0, "Projecting")
    method, found, problem = str(options.get("projection") or "auto"), None, None
    try:
        found = projected_table(state.clusters, state.memo, method).components
    except ValueError as error:
        problem = str(error)
    dimensions = _dimensions(state, options)
    frame = {
        "projections": list(PROJECTIONS),
        "projection": found.method if found else method,
        "dimensions": dimensions,
        "explained": found.explained[:_MOST_SINGULAR_VALUES].tolist() if found else [],
        "singularValues": found.singular_values[:_MOST_SINGULAR_VALUES].tolist() if found else [],
        "truth": describe_truth(state),
        "key": state.keys.lasso,
    }
    projected = [dimension for dimension in dimensions if not isinstance(dimension, str)]
    if projected and found is None:
        return ViewScene(frame | {"problem": problem})
    if found and max(projected, default=0) > len(found.explained):
        only = counted(len(found.explained), "component")
        return ViewScene(
            frame | {"problem": f"This table has only {only}. Choose a column for the other direction."}
        )
    places = [
        dimension_of(state.clusters, state.keys, state.memo, method, one).places() for one in dimensions
    ]
    dots, examples, counts, notices = _dots(state, places)
    if not len(examples):
        return ViewScene(frame | {"problem": "No row has a value in all of these columns. Choose others."})
    shade, described = shading(state)
    scales = [_scale(state, dimension, along) for dimension, along in zip(dimensions, places, strict=True)]
    content = frame | {
        "problem": None,
        "scales": scales,
        # From 0 to 1 over each scale, so that 32 bits are enough even for dates.
        "places": [
            pack(((along[examples] - scale["low"]) / (scale["high"] - scale["low"])).astype(np.float32))
            for along, scale in zip(places, scales, strict=True)
        ],
        "counts": pack_counts(counts),
        "shades": pack(shade.codes[examples].astype(np.uint8)),
        "shade": described,
        "notices": [*notices, *(found.notices if found and projected else ())],
    }

    def light(rows: Bools | None) -> Any:
        weights = state.dataset.weights
        if rows is None:
            return None
        return pack_counts(tally(dots[rows], len(examples), None if weights is None else weights[rows]))

    def details(dot: Any) -> dict[str, Any]:
        return _row_details(state, int(examples[whole_number(0, len(examples) - 1)("dot", dot)]))

    return ViewScene(content, light, details)


def _dimensions(state: Exploration, options: Options) -> list[str | int]:
    asked = options.get("dimensions")
    if not isinstance(asked, list) or len(asked) not in (2, 3):
        return [1, 2]
    return [
        one if (type(one) is int and one > 0) or column_option(state, one) is not None else place + 1
        for place, one in enumerate(asked)
    ]


def _dots(state: Exploration, places: list[Floats]) -> tuple[Ints, Ints, Floats, list[str]]:
    """Each row's dot (past the last, if it has none), a row for each dot, the dots' counts, and notices."""
    weights, shade = state.dataset.weights, shading(state)[0]
    ranks = [np.unique(along, return_inverse=True) for along in places]
    found = distinct_rows(
        [*((rank, len(levels)) for levels, rank in ranks), (shade.codes, shade.size)], len(shade.codes)
    )
    counts = tally(found.inverse, len(found.examples), weights)
    placed = ~np.isnan([along[found.examples] for along in places]).any(axis=0)
    kept = np.flatnonzero(placed & (counts > 0))
    notices = []
    if lacking := counts[~placed].sum():
        notices.append(f"Not drawn: {counted(lacking, 'row')} with a gap or an infinite value here.")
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


def _scale(state: Exploration, dimension: str | int, along: Floats) -> dict[str, Any]:
    low, high = float(np.nanmin(along)), float(np.nanmax(along))
    margin = 0.04 * (high - low) or max(abs(low) * 1e-3, 1.0)
    ticks = None
    if isinstance(dimension, str):
        column = state.dataset.coded(state.keys.name(dimension)).column
        if column.bins is None:
            every = range(0, column.missing_code, column.missing_code // 12 + 1)
            ticks = [[float(column.positions[code]), column.labels[code]] for code in every]
            margin = max(margin, (high - low) / column.missing_code / 2)
        elif column.unit and column.unit.quantity != "number":
            marks = np.linspace(low, high, 4)
            ticks = [list(pair) for pair in zip(marks.tolist(), column.unit.texts(marks), strict=True)]
    return {"low": low - margin, "high": high + margin, "ticks": ticks}


def _row_details(state: Exploration, row: int) -> dict[str, Any]:
    clusters, dataset = state.clusters, state.dataset
    first, now = clusters.fitted.row_labels[row], clusters.outcome.labels[row]
    history = []
    if clusters.fitted.n_clusters:
        source = f"the {clusters.fitted.method} method" if clusters.fitted.method else "the given labels"
        history.append([[*clusters.names, UNASSIGNED][first], source])
    history += [[move.target or UNASSIGNED, move.where] for move in clusters.moves if move.includes(row)]
    names = [name for name in dataset.loaded_names if name not in dataset.items][:_MOST_VALUES]
    return {
        "row": str(dataset.frame.index[row : row + 1].tolist()[0]),
        "cluster": [*clusters.names, UNASSIGNED][now],
        "values": [[title, *cells] for title, cells in row_cells(state, names, np.array([row]))],
        "history": history,
    }
