"""The selected rows, a page at a time. Only that page goes to the browser."""

from typing import Any

import numpy as np

from ...explore._exploration import Exploration
from ...utilities._arrays import Bools
from ...utilities._progress import Progress
from .._parsets import describe_axis
from ._view import Options, ViewScene, row_cells, whole_option

PAGE = 10
_MOST_COLUMNS = 100


def rows(state: Exploration, options: Options, progress: Progress) -> ViewScene:
    frame, cluster = state.dataset.frame, state.picture.cluster
    plain = [name for name in frame.columns if name not in state.dataset.items]
    names = plain[:_MOST_COLUMNS]

    def page_of(selected: Bools | None) -> dict[str, Any]:
        positions = np.arange(len(frame)) if selected is None else np.flatnonzero(selected)
        page = whole_option(options, "page", 0, 0, max(len(positions) - 1, 0) // PAGE)
        shown = positions[page * PAGE : (page + 1) * PAGE]
        return {
            "page": page,
            "count": len(positions),
            "index": list(map(str, frame.index[shown].tolist())),
            "clusters": cluster.codes[shown].tolist() if cluster else [],
            "cells": [cells for _, cells in row_cells(state, names, shown)],
        }

    content = {
        "columns": [title for title, _ in row_cells(state, names, np.arange(0))],
        "hidden": len(plain) - len(names),
        "cluster": cluster and describe_axis(cluster),
        "pageSize": PAGE,
    }
    return ViewScene(content, page_of)
