"""PCA patterns (Kwak 2023): what each column gives to each component, over a small histogram
of each column.
"""

from typing import Any

import numpy as np

from ...analysis.projections import PROJECTIONS, suggest_columns
from ...explore._exploration import Exploration
from ...explore._scatter import projected_table
from ...queries._counts import joint_counts
from ...utilities._arrays import Bools
from ...utilities._progress import Progress
from .._packing import pack_counts
from ._histograms import histogram_of
from ._view import Options, ViewScene, shading

_MOST_COLUMNS = 40
_MOST_COMPONENTS = 30
_BINS = 12


def components(state: Exploration, options: Options, progress: Progress) -> ViewScene:
    progress(0, "Projecting")
    quantities = sum(column.unit is not None for column in state.clusters.fitted.table.columns)
    asked = str(options.get("projection") or ("pca" if quantities > 1 else "auto"))
    try:
        found = projected_table(state.clusters, state.memo, asked).components
    except ValueError as error:
        return ViewScene({"projections": list(PROJECTIONS), "projection": asked, "problem": str(error)})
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
    return ViewScene(content, lambda rows: None if rows is None else count(rows))
