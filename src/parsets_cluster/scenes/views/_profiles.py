"""For each cluster, and for the selected rows: what is more and less common there, over all the columns."""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from ...analysis._description import Contrast
from ...analysis._findings import Finding, findings_of, mean_texts
from ...analysis.rules import on_scale
from ...explore._describe import against_the_rest, readable_titles, selection_contrasts
from ...explore._exploration import Exploration
from ...queries._counts import Counted
from ...queries._formula import constant
from ...queries._groups import Groups
from ...table.titles import titles_of
from .._parsets import SceneAxis, describe_axis
from ._shapes import Form, shape_of, thousandths
from ._view import NotApplicable, RowCounter, ViewInput, ViewScene, linked_view

#: No more findings than this are sent, shared evenly among the clusters.
_MOST_FINDINGS = 2_000


class ProfileColumn(TypedDict):
    key: str
    #: The whole question.
    title: str
    is_clustered: bool
    form: Form
    ends: tuple[str, str]


class ProfileFinding(TypedDict):
    #: Its place among the columns.
    column: int
    codes: list[int]
    words: str
    #: The rows with these values: in the group, and among those that it is compared with.
    count: float
    other_count: float
    test_value: float
    #: The group's share at each step of a scale or histogram, in thousandths.
    shape: list[int]
    means: tuple[str, str] | None


class Profile(TypedDict):
    size: float
    #: The rows that it is compared with.
    other_size: float
    findings: list[ProfileFinding]
    #: How many weaker findings were left out.
    unsent: int


class ClusterProfile(Profile):
    #: Empty where no condition sets the cluster apart.
    rule: str
    precision: float
    recall: float


class ProfilesContent(TypedDict):
    cluster: SceneAxis | None
    columns: list[ProfileColumn]
    #: By column, the `shape` of the rows that the clusters are compared with.
    other_shapes: list[list[int]]
    #: By the cluster's id.
    profiles: dict[str, ClusterProfile]


class SelectedProfile(Profile):
    #: The selected rows in each category of `cluster`.
    by_cluster: list[float]
    other_shapes: list[list[int]]


def _needs_groups(state: Exploration) -> None:
    if state.picture.cluster is None and not state.terms:
        raise NotApplicable(
            "There are no clusters yet. Choose a method in Settings, or select rows to have them described."
        )


@linked_view("Profiles", "What sets each cluster, or the selection, apart", requires=_needs_groups)
def profiles(view: ViewInput) -> ViewScene[ProfilesContent, SelectedProfile]:
    state = view.state
    _needs_groups(state)
    dataset, result, cluster = state.dataset, state.clusters.result, state.picture.cluster
    explanation, titles, readable = result.explanation, titles_of(dataset), readable_titles(dataset, result)
    names = [one.source.column.name for one in explanation.contrasts]
    shapes = [shape_of(dataset, name) for name in names]

    def described(
        contrasts: Sequence[Contrast], groups: Counted, against_rest: bool
    ) -> tuple[list[Profile], list[list[int]]]:
        counts = [shape.counts(one, dataset, groups) for shape, one in zip(shapes, contrasts, strict=True)]
        compared = slice(0, 1) if against_rest else explanation.compared
        other_shapes = [thousandths(one[compared].sum(axis=0)) for one in counts]
        sizes = contrasts[0].source.counts.sum(axis=1)
        most = max(_MOST_FINDINGS // len(sizes), 12)

        def finding(one: Finding, group: int) -> ProfileFinding:
            is_drawn = on_scale(contrasts[one.place].source.column)[one.codes[0]]
            return {
                "column": one.place,
                "codes": list(one.codes),
                "words": one.words,
                "count": one.count,
                "other_count": max(one.total - one.count, 0) if against_rest else one.total,
                "test_value": round(one.test_value, 1),
                "shape": thousandths(counts[one.place][group]) if is_drawn else [],
                "means": mean_texts(contrasts[one.place], group, compared),
            }

        return [
            {
                "size": float(sizes[group]),
                "other_size": float(sizes[compared].sum()),
                "findings": [finding(one, group) for one in found[:most]],
                "unsent": len(found[most:]),
            }
            for group, found in enumerate(findings_of(contrasts, readable), start=1)
        ], other_shapes

    def highlight(selected: RowCounter) -> SelectedProfile:
        assert selected.mask is not None
        groups = against_the_rest(Groups(selected.mask.view(np.uint8), 2, lambda coder: constant(0)), result)
        contrasts = selection_contrasts(dataset, result, groups, exactly=False)
        (profile,), other_shapes = described(contrasts, groups, against_rest=True)
        by_cluster = selected.counts(cluster).tolist() if cluster else []
        return {**profile, "by_cluster": by_cluster, "other_shapes": other_shapes}

    found, other_shapes = described(
        explanation.contrasts, result.labels.groups(result.n_clusters), against_rest=False
    )
    truths = zip(result.rule_texts, explanation.precision.tolist(), explanation.recall.tolist(), strict=True)
    content: ProfilesContent = {
        "cluster": describe_axis(cluster) if cluster else None,
        "columns": [
            {
                "key": state.keys.key(name),
                "title": titles[name].full,
                "is_clustered": one.source.is_clustered,
                "form": shape.form,
                "ends": shape.ends,
            }
            for name, one, shape in zip(names, explanation.contrasts, shapes, strict=True)
        ],
        "other_shapes": other_shapes,
        "profiles": {
            str(label): {**profile, "rule": rule, "precision": precision, "recall": recall}
            for label, profile, (rule, precision, recall) in zip(
                result.cluster_ids, found, truths, strict=True
            )
            if cluster and str(label) in cluster.ids
        },
    }
    return ViewScene(content, highlight)
