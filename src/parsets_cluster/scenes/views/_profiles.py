"""Each cluster's size, centre and marks, beside a heat map of clusters by categories."""

from typing import Any

from ...analysis._profiles import run_text
from ...explore._exploration import Exploration
from ...queries._counts import joint_counts
from ...table._column import MISSING_LABEL
from ...utilities._arrays import Bools
from ...utilities._messages import abridged, percent
from ...utilities._progress import Progress
from .._packing import pack_counts
from .._parsets import describe_axis
from ._view import Options, ViewScene, cell_text, needing_clusters

_MOST_MARKS = 6
_MOST_CENTER_COLUMNS = 40


def profiles(state: Exploration, options: Options, progress: Progress) -> ViewScene:
    cluster, result, weights = needing_clusters(state), state.clusters.result, state.dataset.weights
    axes, columns = state.picture.columns, result.table.columns
    centers = result.fit.centers.to_frame().astype(object).to_numpy()
    shown = {axis.name for axis in axes}
    # A line has room for only the start of a centre, so the columns of the picture come first.
    order = sorted(range(len(columns)), key=lambda position: columns[position].name not in shown)
    details = {
        str(label): {
            "words": result.descriptions[place],
            "center": [
                [abridged(column.name), cell_text(value, 4) or MISSING_LABEL]
                for column, value in ((columns[position], centers[place, position]) for position in order)
                # A basket is described by what it holds.
                if column.name not in state.dataset.items or value
            ][:_MOST_CENTER_COLUMNS],
            "marks": [
                f"{columns[mark.position].name} {run_text(columns[mark.position], mark)}: "
                f"{percent(mark.inside)} of this cluster, {percent(mark.outside)} of the other rows"
                for mark in result.marks[place][:_MOST_MARKS]
            ],
        }
        for place, label in enumerate(result.cluster_ids)
    }

    def cells(rows: Bools | None) -> list[Any]:
        return [pack_counts(joint_counts([cluster, axis], weights, rows)) for axis in axes]

    content = {
        "cluster": describe_axis(cluster),
        "details": details,
        "axes": [describe_axis(axis) for axis in axes],
        "cells": cells(None),
    }
    return ViewScene(content, lambda rows: None if rows is None else cells(rows))
