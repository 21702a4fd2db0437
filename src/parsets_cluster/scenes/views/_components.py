"""PCA patterns (Kwak 2023): what each column gives to each component, over a small histogram
of each column.
"""

from typing import TypedDict

import numpy as np

from ...analysis.projections import PROJECTIONS, CannotProject, suggest_columns
from ...explore._scatter import projected_table
from .._packing import Packed, pack_counts
from .._parsets import SceneAxis
from ._histograms import histogram_of
from ._view import RowCounter, ViewInput, ViewScene, linked_view

_MOST_COLUMNS = 40
_MOST_COMPONENTS = 30
_BINS = 12


class ComponentLines(TypedDict):
    explained: list[float]
    columns: list[str]
    #: Both by column and component. A component's contributions sum to 1, and so do a column's shares.
    contributions: list[list[float]]
    shares: list[list[float]]
    suggested: list[str]
    shade: SceneAxis | None
    #: For each column, the rows by bin and shade.
    counts: list[Packed]
    notices: list[str]


class ComponentsContent(TypedDict):
    projections: list[str]
    projection: str
    #: Or why this projection has none. The view stays, so that another can be chosen.
    lines: ComponentLines | str


@linked_view("Components", "Which columns make up each principal component")
def components(view: ViewInput) -> ViewScene[ComponentsContent, list[Packed]]:
    state = view.state
    view.progress(0, "Projecting")
    quantities = sum(column.unit is not None for column in state.clusters.fitted.table.columns)
    asked = str(view.options.get("projection") or ("pca" if quantities > 1 else "auto"))
    try:
        found = projected_table(state.clusters, state.memo, asked).components
    except CannotProject as error:
        return ViewScene({"projections": list(PROJECTIONS), "projection": asked, "lines": str(error)})
    n_shown = min(len(found.explained), _MOST_COMPONENTS)
    carried = found.contributions[:, :5] @ found.explained[:5]
    kept = np.sort(np.argsort(-carried, kind="stable")[:_MOST_COLUMNS])
    notices = list(found.notices)
    if len(kept) < len(found.columns):
        notices.append(f"Showing the {len(kept)} of {len(found.columns)} columns that give the most.")
    if n_shown < len(found.explained):
        notices.append(f"Showing the first {n_shown} components.")
    drawn = [histogram_of(view, found.columns[place], _BINS) for place in kept]
    shade = view.shade

    def count(rows: RowCounter) -> list[Packed]:
        return [pack_counts(rows.counts(one.bins, shade)) for one in drawn]

    lines: ComponentLines = {
        "explained": found.explained[:n_shown].tolist(),
        "columns": [one.described["key"] for one in drawn],
        "contributions": found.contributions[kept, :n_shown].round(5).tolist(),
        "shares": found.column_shares[kept, :n_shown].round(5).tolist(),
        "suggested": [state.keys.key(name) for name in suggest_columns(found)],
        "shade": view.describe_shade(),
        "counts": count(view.rows),
        "notices": notices,
    }
    return ViewScene({"projections": list(PROJECTIONS), "projection": found.method, "lines": lines}, count)
