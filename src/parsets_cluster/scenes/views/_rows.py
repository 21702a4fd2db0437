"""The selected rows, a page at a time. Only that page goes to the browser."""

from typing import Any

import numpy as np

from ..._arrays import Bools
from ...explore._exploration import Exploration
from ...methods._method import Progress
from ...table._column import column_at
from .._parsets import describe_axis
from ._view import Built, Options, cell_text, whole_option

PAGE = 10
_MOST_COLUMNS = 100


def rows(state: Exploration, options: Options, progress: Progress) -> Built:
    frame, cluster = state.dataset.frame, state.picture.cluster
    names = list(frame.columns[:_MOST_COLUMNS])

    def page_of(selected: Bools | None) -> dict[str, Any]:
        positions = np.arange(len(frame)) if selected is None else np.flatnonzero(selected)
        page = whole_option(options, "page", 0, 0, max(len(positions) - 1, 0) // PAGE)
        shown = positions[page * PAGE : (page + 1) * PAGE]
        part = frame.iloc[shown]
        return {
            "page": page,
            "count": len(positions),
            "index": list(map(str, part.index.tolist())),
            "clusters": cluster.codes[shown].tolist() if cluster else [],
            "cells": [[cell_text(value) for value in column_at(part, i).tolist()] for i in range(len(names))],
        }

    content = {
        "columns": [state.keys.key(name) if name in state.keys else str(name) for name in names],
        "hidden": len(frame.columns) - len(names),
        "cluster": cluster and describe_axis(cluster),
        "pageSize": PAGE,
    }
    return Built(content, page_of)
