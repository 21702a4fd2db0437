"""The selected rows, a page at a time. Only that page goes to the browser."""

from typing import TypedDict

import numpy as np

from .._parsets import SceneAxis, describe_axis
from ._cells import row_cells
from ._view import ViewInput, ViewScene, linked_view

PAGE = 10
_MOST_COLUMNS = 100


class RowsContent(TypedDict):
    columns: list[str]
    #: How many more columns there are.
    hidden: int
    cluster: SceneAxis | None
    page: int
    page_size: int
    #: The selected rows on all pages.
    count: int
    index: list[str]
    clusters: list[int]
    #: By column, then row. A missing value is null.
    cells: list[list[str | None]]


@linked_view("Rows", "The selected rows")
def rows(view: ViewInput) -> ViewScene[RowsContent, None]:
    state, selected = view.state, view.selected.mask
    frame, cluster = state.dataset.frame, state.picture.cluster
    plain = [name for name in frame.columns if name not in state.dataset.items]
    positions = np.arange(len(frame)) if selected is None else np.flatnonzero(selected)
    page = view.whole_option("page", 0, 0, max(len(positions) - 1, 0) // PAGE)
    shown = positions[page * PAGE : (page + 1) * PAGE]
    columns = row_cells(state, plain[:_MOST_COLUMNS], shown)
    content: RowsContent = {
        "columns": [title for title, _ in columns],
        "hidden": len(plain[_MOST_COLUMNS:]),
        "cluster": describe_axis(cluster) if cluster else None,
        "page": page,
        "page_size": PAGE,
        "count": len(positions),
        "index": list(map(str, frame.index[shown].tolist())),
        "clusters": cluster.codes[shown].tolist() if cluster else [],
        "cells": [cells for _, cells in columns],
    }
    return ViewScene(content)
