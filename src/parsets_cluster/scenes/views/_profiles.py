"""Each cluster's size, centre and marks, beside a heat map of clusters by categories."""

from typing import TypedDict

from ...analysis._profiles import run_text
from ...table._column import MISSING_LABEL
from ...utilities._messages import abridged, percent
from .._packing import Packed, pack_counts
from .._parsets import SceneAxis, describe_axis
from ._cells import cell_text
from ._view import RowCounter, ViewInput, ViewScene, linked_view, needs_clusters

_MOST_MARKS = 6
_MOST_CENTER_COLUMNS = 40


class ClusterDetails(TypedDict):
    words: str
    #: Pairs of a column and a value.
    center: list[tuple[str, str]]
    marks: list[str]


class ProfilesContent(TypedDict):
    cluster: SceneAxis
    details: dict[str, ClusterDetails]
    axes: list[SceneAxis]
    #: For each axis, the rows by cluster and category.
    cells: list[Packed]


@linked_view("Profiles", "What each cluster is", requires=needs_clusters)
def profiles(view: ViewInput) -> ViewScene[ProfilesContent, list[Packed]]:
    state, cluster, result = view.state, view.clusters, view.state.clusters.result
    axes, columns = state.picture.columns, result.table.columns
    centers = result.fit.centers.to_frame().astype(object).to_numpy()
    shown = {axis.name for axis in axes}
    # A line has room for only the start of a centre, so the columns of the picture come first.
    order = sorted(range(len(columns)), key=lambda position: columns[position].name not in shown)
    details: dict[str, ClusterDetails] = {
        str(label): {
            "words": result.descriptions[place],
            "center": [
                (abridged(column.name), cell_text(value, 4) or MISSING_LABEL)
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

    def cells(rows: RowCounter) -> list[Packed]:
        return [pack_counts(rows.counts(cluster, axis)) for axis in axes]

    content: ProfilesContent = {
        "cluster": describe_axis(cluster),
        "details": details,
        "axes": [describe_axis(axis) for axis in axes],
        "cells": cells(view.rows),
    }
    return ViewScene(content, cells)
