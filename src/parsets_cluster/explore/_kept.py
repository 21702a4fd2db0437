"""Keeping clusterings to compare, and going back to one."""

from dataclasses import replace

import numpy as np

from ..fitting._parameters import Parameters
from ..fitting._record import FitRecord
from ..fitting._run import run
from ..methods import METHODS
from ..utilities._messages import listing, not_among
from ..utilities._progress import Progress, no_progress
from ._categories import checked_display
from ._clusters import Clusters
from ._exploration import Exploration, KeptClustering
from ._kept_colors import recolored_kept
from ._keys import MOST_KEPT


def keep(state: Exploration) -> Exploration:
    return _with_kept(state, [(state.parameters, state.clusters)])


def same_labels(one: Clusters, other: Clusters) -> bool:
    return one.ids == other.ids and np.array_equal(one.outcome.labels, other.outcome.labels)


def _with_kept(state: Exploration, found: list[tuple[Parameters, Clusters]]) -> Exploration:
    """One that is kept already, with the same settings, moves and rows, is not kept twice."""

    def is_kept(clusters: Clusters) -> bool:
        own = clusters.fitted.fit
        return any(
            (kept.clusters.fitted.method, kept.clusters.fitted.fit.used, kept.clusters.moves)
            == (own.method, own.used, clusters.moves)
            and same_labels(kept.clusters, clusters)
            for kept in state.kept_clusterings
        )

    new = [one for one in found if not is_kept(one[1])]
    kept_clusterings = (
        KeptClustering(number, *one) for number, one in zip(_free_numbers(state, len(new)), new, strict=True)
    )
    return replace(
        state,
        kept_clusterings=(*state.kept_clusterings, *kept_clusterings),
        remarks=() if new else ("That is kept already.",),
    )


def sweep(state: Exploration, progress: Progress = no_progress) -> Exploration:
    """Keep a run of thresholds, or of numbers of clusters, around the present one."""
    fitted = state.clusters.fitted
    name, values = sweep_values(fitted)
    if not values:
        raise ValueError("There is no threshold or number of clusters to sweep. Choose a method first.")
    found = []
    for done, value in enumerate(values):
        progress(done / len(values), f"Clustering with {name}={value}")
        parameters = state.parameters.changed({"method": fitted.method, **fitted.fit.used, name: value})
        clusters, _ = state.clusters.refitted(
            state.dataset,
            run(state.dataset, parameters),
        )
        found.append((parameters, clusters))
    return _with_kept(state, found)


def sweep_values(fitted: FitRecord) -> tuple[str, list[float] | list[int]]:
    """The parameter that the method sweeps, and its values; none if no method ran."""
    if fitted.method is None:
        return "", []
    found = METHODS[fitted.method].sweep(fitted.model_record.fit, fitted.table)
    return found.parameter, found.values


def restore(state: Exploration, number: object) -> Exploration:
    """The present moves by hand are the user's work, so they are kept too, unless a kept
    clustering has them already.
    """
    state = replace(state, kept_clusterings=recolored_kept(state))
    kept = _kept_numbered(state, number)
    remarks: tuple[str, ...] = ()
    known = (other.clusters.moves for other in state.kept_clusterings)
    if state.clusters.moves and state.clusters.moves not in known:
        state = keep(state)
        remarks = (
            f"Kept the clustering with your hand edits as number {state.kept_clusterings[-1].number}.",
        )
    display, undone = checked_display(replace(state.display, cluster_order=None), kept.clusters, ())
    terms = tuple(term for term in state.terms if term.name != state.keys.cluster)
    state = replace(
        state, parameters=kept.parameters, display=display, terms=terms, remarks=(*remarks, *undone)
    )
    same = kept.clusters.fitted.fit.centers is state.clusters.fitted.fit.centers
    return state.showing(kept.clusters, afresh=not same)


def forget(state: Exploration, number: object = None) -> Exploration:
    """Drop one kept clustering, or with None all of them."""
    gone = state.kept_clusterings if number is None else (_kept_numbered(state, number),)
    keys = [state.keys.kept_clusterings[kept.number - 1] for kept in gone]
    terms = tuple(term for term in state.terms if term.name not in keys)
    return replace(
        state,
        kept_clusterings=tuple(kept for kept in state.kept_clusterings if kept not in gone),
        terms=terms,
    )


def title_of(kept: KeptClustering, others: tuple[KeptClustering, ...]) -> str:
    """By what tells it from the others."""

    def facts(parameters: Parameters, result: FitRecord) -> dict[str, str]:
        shown = {"method": result.method or "no method", **result.fit.used}
        shown |= {
            n: v for n in ("priorities", "columns", "missing") if (v := getattr(parameters, n)) is not None
        }
        return {name: str(value) for name, value in shown.items()}

    own, *rest = (facts(one.parameters, one.clusters.fitted) for one in (kept, *others))
    differing = [name for name in own if any(other.get(name, own[name]) != own[name] for other in rest)]
    short = {"n_clusters": "k =", "min_support": "support"}
    words = [own[n] if n == "method" else f"{short.get(n, n)} {own[n]}" for n in differing or ["method"]]
    return ", ".join([*words[:3], *(["by hand"] if kept.clusters.moves else [])])


def _kept_numbered(state: Exploration, number: object) -> KeptClustering:
    for kept in state.kept_clusterings:
        if kept.number == number:
            return kept
    raise ValueError(not_among("kept clustering", number, [kept.number for kept in state.kept_clusterings]))


def _free_numbers(state: Exploration, count: int) -> list[int]:
    free = sorted(set(range(1, MOST_KEPT + 1)) - {kept.number for kept in state.kept_clusterings})
    if len(free) < count:
        taken = listing((kept.number for kept in state.kept_clusterings), MOST_KEPT)
        raise ValueError(f"At most {MOST_KEPT} clusterings can be kept. In Compare, remove some of {taken}.")
    return free[:count]
