"""Keeping clusterings to compare, and going back to one."""

from dataclasses import replace

import numpy as np

from .._cluster import run
from .._clustering import Clustering
from .._messages import listing, not_among
from .._parameters import Parameters
from ..methods._method import Progress, no_progress
from ._categories import checked_look
from ._clusters import Clusters
from ._exploration import Exploration, Pin
from ._keys import MOST_PINS
from ._pin_colors import recolored_pins

_SWEEP_STEPS = 5


def keep(state: Exploration) -> Exploration:
    return _with_pins(state, [(state.parameters, state.clusters)])


def same_labels(one: Clusters, other: Clusters) -> bool:
    return one.ids == other.ids and np.array_equal(one.outcome.labels, other.outcome.labels)


def _with_pins(state: Exploration, found: list[tuple[Parameters, Clusters]]) -> Exploration:
    """One that is kept already, with the same settings, moves and rows, is not kept twice."""

    def is_kept(clusters: Clusters) -> bool:
        own = clusters.fitted._fit
        return any(
            (pin.clusters.fitted.method, pin.clusters.fitted._fit.used, pin.clusters.moves)
            == (own.method, own.used, clusters.moves)
            and same_labels(pin.clusters, clusters)
            for pin in state.pins
        )

    new = [one for one in found if not is_kept(one[1])]
    pins = (Pin(number, *one) for number, one in zip(_free_numbers(state, len(new)), new, strict=True))
    return replace(state, pins=(*state.pins, *pins), remarks=() if new else ("That is kept already.",))


def sweep(state: Exploration, progress: Progress = no_progress) -> Exploration:
    """Keep a run of thresholds, or of numbers of clusters, around the present one."""
    fitted = state.clusters.fitted
    name, values = sweep_values(fitted)
    if not values:
        raise ValueError("There is no threshold or number of clusters to sweep. Choose a method first.")
    found = []
    for done, value in enumerate(values):
        progress(done / len(values), f"Clustering with {name}={value}")
        parameters = state.parameters.changed({"method": fitted.method, **fitted._fit.used, name: value})
        clusters, _ = state.clusters.refitted(state.dataset, run(state.dataset, parameters), same_rows=True)
        found.append((parameters, clusters))
    return _with_pins(state, found)


def sweep_values(fitted: Clustering) -> tuple[str, list[float] | list[int]]:
    fit = fitted._fit
    if "threshold" in fit.used and fit.curve:
        # Only some thresholds change anything, so take those, spread over the share that they assign.
        shares, firsts = np.unique(-np.array(fit.curve.figures), return_index=True)
        wanted = np.linspace(shares[0], shares[-1], _SWEEP_STEPS)
        steps = (
            firsts if len(firsts) <= _SWEEP_STEPS else firsts[np.abs(shares[:, None] - wanted).argmin(axis=0)]
        )
        return "threshold", [fit.curve.values[step] for step in np.unique(steps)]
    if "min_support" in fit.used:
        support = fit.used["min_support"]
        steps = np.array([1, 1.25, 1.5, 2]) * support
        return "min_support", np.unique(
            steps.round(4).clip(max=0.99) if support < 1 else np.ceil(steps)
        ).tolist()
    if fit.method is None:
        return "", []
    first = max(fitted.n_clusters - _SWEEP_STEPS // 2, 2)
    return "n_clusters", list(range(first, min(first + _SWEEP_STEPS, len(fitted._table) + 1)))


def restore(state: Exploration, number: object) -> Exploration:
    """The present moves by hand are the user's work, so they are kept too, unless a pin has them already."""
    state = replace(state, pins=recolored_pins(state))
    pin = _pin(state, number)
    remarks: tuple[str, ...] = ()
    known = (other.clusters.moves for other in state.pins)
    if state.clusters.moves and state.clusters.moves not in known:
        state = keep(state)
        remarks = (f"Kept the clustering with your hand edits as number {state.pins[-1].number}.",)
    look, undone = checked_look(replace(state.look, cluster_order=None), pin.clusters.dataset, ())
    terms = tuple(term for term in state.terms if term.name != state.keys.cluster)
    state = replace(state, parameters=pin.parameters, look=look, terms=terms, remarks=(*remarks, *undone))
    same = pin.clusters.fitted._fit.centers is state.clusters.fitted._fit.centers
    return state.showing(pin.clusters, afresh=not same)


def forget(state: Exploration, number: object = None) -> Exploration:
    """Drop one pin, or with None all of them."""
    gone = state.pins if number is None else (_pin(state, number),)
    keys = [state.keys.pins[pin.number - 1] for pin in gone]
    terms = tuple(term for term in state.terms if term.name not in keys)
    return replace(state, pins=tuple(pin for pin in state.pins if pin not in gone), terms=terms)


def title_of(pin: Pin, others: tuple[Pin, ...]) -> str:
    """By what tells it from the others."""

    def facts(parameters: Parameters, result: Clustering) -> dict[str, str]:
        shown = {"method": result.method or "no method", **result._fit.used}
        shown |= {
            n: v for n in ("priorities", "columns", "missing") if (v := getattr(parameters, n)) is not None
        }
        return {name: str(value) for name, value in shown.items()}

    own, *rest = (facts(one.parameters, one.clusters.fitted) for one in (pin, *others))
    differing = [name for name in own if any(other.get(name, own[name]) != own[name] for other in rest)]
    short = {"n_clusters": "k =", "min_support": "support"}
    words = [own[n] if n == "method" else f"{short.get(n, n)} {own[n]}" for n in differing or ["method"]]
    return ", ".join([*words[:3], *(["by hand"] if pin.clusters.moves else [])])


def _pin(state: Exploration, number: object) -> Pin:
    for pin in state.pins:
        if pin.number == number:
            return pin
    raise ValueError(not_among("kept clustering", number, [pin.number for pin in state.pins]))


def _free_numbers(state: Exploration, count: int) -> list[int]:
    free = sorted(set(range(1, MOST_PINS + 1)) - {pin.number for pin in state.pins})
    if len(free) < count:
        taken = listing((pin.number for pin in state.pins), MOST_PINS)
        raise ValueError(f"At most {MOST_PINS} clusterings can be kept. In Compare, remove some of {taken}.")
    return free[:count]
