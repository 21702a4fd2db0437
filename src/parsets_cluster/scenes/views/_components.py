"""PCA lines (Kwak 2023): what each column gives to each component, over a small histogram of each column."""

from typing import Any

import numpy as np

from ..._arrays import Bools
from ...analysis.projections import PROJECTIONS, suggest_columns
from ...explore._counts import joint_counts
from ...explore._exploration import Exploration
from ...explore._space import space_of
from ...methods._method import Progress
from .._packing import pack_counts
from ._histograms import histogram_of
from ._view import Built, Options, shading

_MOST_COLUMNS = 40
_MOST_COMPONENTS = 30
_BINS = 12


def components(state: Exploration, options: Options, progress: Progress) -> Built:
    progress(0, "Projecting")
    quantities = sum(column.unit is not None for column in state.clusters.fitted._table.columns)
    asked = str(options.get("projection") or ("pca" if quantities > 1 else "auto"))
    try:
        found = space_of(state.clusters, state.memo, asked).components
    except ValueError as error:
        return Built({"projections": list(PROJECTIONS), "projection": asked, "problem": str(error)})
    n_shown = min(len(found.explained), _MOST_COMPONENTS)
    carried = found.contributions[:, :5] @ found.explained[:5]
    kept = np.sort(np.argsort(-carried, kind="stable")[:_MOST_COLUMNS])
    notices = list(found.notices)
    if len(kept) < len(found.columns):
        notices.append(f"Showing the {len(kept)} of {len(found.columns)} columns that give the most.")
    if n_shown < len(found.explained):
        notices.append(f"Showing the first {n_shown} components.")
    drawn = [histogram_of(state, found.columns[place], _BINS) for place in kept]
    shade, described = shading(state)

    def count(rows: Bools | None) -> list[Any]:
        return [pack_counts(joint_counts([one.bins, shade], state.dataset.weights, rows)) for one in drawn]

    content = {
        "projections": list(PROJECTIONS),
        "projection": found.method,
        "problem": None,
        "explained": found.explained[:n_shown].tolist(),
        "columns": [one.described["key"] for one in drawn],
        "contributions": found.contributions[kept, :n_shown].round(5).tolist(),
        "shares": found.column_shares[kept, :n_shown].round(5).tolist(),
        "suggested": [state.keys.key(name) for name in suggest_columns(found)],
        "shade": described,
        "counts": count(None),
        "notices": notices,
    }
    return Built(content, lambda rows: None if rows is None else count(rows))
