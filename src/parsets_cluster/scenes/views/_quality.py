"""The evidence on the clusters: the verdict, the scores, each cluster's quality, and other
numbers of them.
"""

from typing import TypedDict

import numpy as np

from ...explore._membership import Certainty, mixture_of
from ...fitting._record import FitRecord
from ...methods._method import Curve
from ...utilities._progress import stage
from .._packing import finite
from .._parsets import SceneAxis, describe_axis
from ._truth import Truth, describe_truth
from ._view import ViewInput, ViewScene, linked_view, needs_clusters

#: A row's membership is uncertain if its likeliest cluster has at most this probability.
_UNCERTAIN = 0.8
#: On a table with more cells than this in its patterns, the table of fits waits to be asked for.
_QUICK_CELLS = 30_000
#: Each score's title, how it is written, and what it means.
_SCORES = {
    "log_likelihood": ("Log-likelihood", ",.1f", "How well the model explains the rows; higher is better."),
    "n_parameters": ("Parameters", ",.0f", "How many numbers the model had to estimate."),
    "aic": ("AIC", ",.1f", "The fit with a light charge for each parameter; lower is better."),
    "bic": ("BIC", ",.1f", "The fit with a heavier charge for each parameter; lower is better."),
    "entropy": (
        "Entropy",
        ".2f",
        "How sure the memberships are: 1 is certain, and from 0.8 is well separated.",
    ),
    "cost": ("Cost", ",.1f", "The summed distance from the rows to their centres; lower is better."),
}
_OF_FITS = {
    "criterion": ("Evidence", ".3f"),
    "silhouette": ("Silhouette", ".2f"),
    "smallest": ("Smallest", ".1%"),
}


class ScoreCurve(TypedDict):
    figure: str
    #: Pairs of k and the score.
    points: list[tuple[int, float]]
    #: The best k other than the present one, and what to call it.
    runner_up: int | None
    runner_up_title: str


class Score(TypedDict):
    title: str
    text: str
    meaning: str


class FitRow(TypedDict):
    k: int
    cells: list[str]


class FitTable(TypedDict):
    titles: list[str]
    rows: list[FitRow]


class Uncertain(TypedDict):
    #: The key of the selection, the highest probability that counts as uncertain, and the rows within it.
    key: str
    most: float
    count: float
    total: float


class QualityContent(TypedDict):
    cluster: SceneAxis
    verdict: str | None
    scores: list[Score]
    #: By the id of each cluster. Stability is None until it is asked for.
    silhouettes: dict[str, float | None]
    stability: dict[str, float | None] | None
    mean: float | None
    measure: str
    k: int
    curve: ScoreCurve | None
    fits: FitTable | None
    #: Whether a method made the clusters, and so can be run again.
    can_refit: bool
    uncertain: Uncertain | None
    truth: Truth | None


@linked_view("Quality", "How good the clusters are, and how many to make", requires=needs_clusters)
def quality(view: ViewInput) -> ViewScene[QualityContent, list[float]]:
    cluster, result, fitted = view.clusters, view.state.clusters.result, view.state.clusters.fitted
    view.progress(0, "Taking silhouettes")
    ids, widths = list(map(str, result.cluster_ids)), result.silhouette.by_cluster(result.n_clusters)
    curve = fitted.fit.k_curve(stage(view.progress, 0, 0.1)) if fitted.fit.k_curve else None
    can_refit, fits, stability = fitted.method is not None, None, None
    is_quick = curve is not None and fitted.table.codes.size <= _QUICK_CELLS
    if can_refit and (is_quick or view.options.get("fits") is True):
        fits = _fit_table(fitted, view)
    if can_refit and view.options.get("stability") is True:
        stability = dict(zip(ids, map(finite, result.stability(stage(view.progress, 0.4, 1))), strict=True))
    content: QualityContent = {
        "cluster": describe_axis(cluster),
        "verdict": next(map(str, result.verdict_notices), None),
        "scores": [
            {"title": title, "text": format(result.fit.scores[name], form), "meaning": meaning}
            for name, (title, form, meaning) in _SCORES.items()
            if name in result.fit.scores
        ],
        "silhouettes": dict(zip(ids, map(finite, widths), strict=True)),
        "stability": stability,
        "mean": finite(result.silhouette.mean),
        "measure": result.fit.measure,
        "k": fitted.n_clusters,
        "curve": _describe_curve(curve, fitted.n_clusters, view.state.parameters.n_clusters is None)
        if curve
        else None,
        "fits": fits,
        "can_refit": can_refit,
        "uncertain": _uncertain(fitted, view),
        "truth": describe_truth(view),
    }
    return ViewScene(content, lambda selected: selected.counts(cluster).tolist())


def _describe_curve(curve: Curve, present: int, is_chosen: bool) -> ScoreCurve:
    scores = {int(k): float(y) for k, y in zip(curve.values, curve.figures, strict=True) if np.isfinite(y)}
    other = max((k for k in scores if k != present), key=scores.__getitem__, default=None)
    is_better = other is not None and not is_chosen and scores[other] > scores.get(present, -np.inf)
    return {
        "figure": curve.figure,
        "points": list(scores.items()),
        "runner_up": other,
        "runner_up_title": "best" if is_better else "runner-up",
    }


def _fit_table(fitted: FitRecord, view: ViewInput) -> FitTable:
    table = fitted.fit_table(progress=stage(view.progress, 0.1, 0.4))
    known = {name: (title, form) for name, (title, form, _) in _SCORES.items()} | _OF_FITS
    shown = {name: known[name] for name in table.columns if name in known}
    return {
        "titles": [title for title, _ in shown.values()],
        "rows": [
            {
                "k": int(k),
                "cells": [
                    format(row[n], form) if np.isfinite(row[n]) else "" for n, (_, form) in shown.items()
                ],
            }
            for k, row in zip(table.index, table.to_dict("records"), strict=True)
        ],
    }


def _uncertain(fitted: FitRecord, view: ViewInput) -> Uncertain | None:
    mixture = mixture_of(fitted)
    if mixture is None or fitted.n_clusters < 2:
        return None
    sure, unsure = view.rows.tally((Certainty(fitted, mixture).places() <= _UNCERTAIN).view(np.uint8), 2)
    return {
        "key": view.state.keys.membership,
        "most": _UNCERTAIN,
        "count": float(unsure),
        "total": float(sure + unsure),
    }
