"""How the clusters were found, in words, and the table of fit by their number."""

from collections.abc import Iterator
from importlib.metadata import version

import numpy as np
import pandas as pd

from ....explore._exploration import Exploration
from ....fitting._refits import N_RESAMPLES
from ....methods import METHODS
from ....table.titles import titles_of
from ....utilities._messages import counted, listing, number_text, percent
from ....utilities._notices import level_of
from ._html import Html, for_readers, joined, row, table, tag

#: The heading, the format and the meaning of each figure that a table of fit may have.
_FIGURES = {
    "log_likelihood": (
        "Log-likelihood",
        "{:,.1f}",
        "A higher log-likelihood is a closer fit, and more clusters usually raise it.",
    ),
    "n_parameters": ("Parameters", "{:,.0f}", ""),
    "aic": ("AIC", "{:,.1f}", ""),
    "bic": ("BIC", "{:,.1f}", "AIC and BIC weigh fit against the number of parameters, and lower is better."),
    "entropy": ("Entropy", "{:.2f}", "Entropy is 1 when every row's cluster is certain."),
    "cost": ("Cost", "{:,.1f}", "Cost is the rows' total distance from their clusters' centres."),
    "silhouette": (
        "Silhouette",
        "{:.2f}",
        "The silhouette runs from −1 to 1, and is higher where clusters lie further apart.",
    ),
    "smallest": (
        "Smallest cluster",
        "{:.1%}",
        "The smallest cluster is a share of the rows that were fitted.",
    ),
}


def fit_section(fits: pd.DataFrame, is_edited: bool) -> Html:
    names = [str(name) for name in fits.columns if name != "chosen" and fits[name].notna().any()]
    figures = [_FIGURES.get(name, (name.replace("_", " ").capitalize(), "{:,.5g}", "")) for name in names]
    rows = [
        row(
            [f"{count}\N{NO-BREAK SPACE}(used)" if line["chosen"] else str(count)],
            [
                "" if pd.isna(line[name]) else form.format(line[name]).replace("-", "−")
                for name, (_, form, _) in zip(names, figures, strict=True)
            ],
            "chosen" if line["chosen"] else None,
        )
        for count, line in fits.iterrows()
    ]
    meanings = [
        "The method was run again for each number of clusters.",
        *(one[2] for one in figures if one[2]),
    ]
    if "bic" in fits and not fits["chosen"].iloc[lowest := int(np.argmin(fits["bic"]))]:
        meanings.append(
            f"BIC, one guide among several, is lowest at {counted(fits.index[lowest], 'cluster')}."
        )
    if is_edited:
        meanings.append("The rows that were moved by hand play no part in this table.")
    return joined(
        table(["Clusters", *(one[0] for one in figures)], rows, 1),
        tag("p", " ".join(meanings), class_="muted"),
    )


def method_section(state: Exploration, has_stability: bool) -> Html:
    told = [for_readers(notice) for notice in state.notices if level_of(notice) != "verdict"]
    return joined(
        tag("p", " ".join([*_data(state), *_fitting(state)])),
        tag("p", " ".join(_describing(state, has_stability))),
        tag("h3", "What was chosen, left out or sampled") if told else None,
        tag("ul", (tag("li", text) for text in told)) if told else None,
        _columns(state),
    )


def _data(state: Exploration) -> Iterator[str]:
    dataset, table = state.dataset, state.clusters.result.table
    if dataset.weights_name is None:
        yield f"The table has {counted(dataset.total, 'row')}."
    else:
        rows = counted(dataset.n_rows, "row")
        yield (
            f"The table's {rows} are weighted by “{dataset.weights_name}”, which adds up to "
            f"{number_text(dataset.total)}. Every count and share here is weighted."
        )
    kinds = pd.Series([column.kind for column in table.columns]).value_counts()
    words = {
        "nominal": "of unordered categories",
        "ordinal": "of ordered categories",
        "numeric": "of numbers",
    }
    yield (
        f"The analysis used {counted(len(table.columns), 'column')}, listed below: "
        f"{listing(f'{count:,} {words[str(kind)]}' for kind, count in kinds.items())}."
    )
    if any(column.has_missing for column in table.columns):
        yield (
            "A missing value was no evidence for or against any cluster."
            if table.ignores_missing
            else "A missing value counted as a value of its own."
        )


def _fitting(state: Exploration) -> Iterator[str]:
    fitted, parameters = state.clusters.fitted, state.parameters
    if fitted.method is None:
        if parameters.clusters is not None:
            yield "No clustering method was run: the clusters were given, and are only described here."
        return
    method = METHODS[fitted.method]
    chooser = "chosen automatically" if parameters.method == "auto" else "chosen by the analyst"
    yield f"The method, {chooser}, was “{method.title}”. {method.summary}"
    if "n_clusters" in fitted.fit.used:
        how = "found from the data" if parameters.n_clusters is None else "set by the analyst"
        if parameters.n_clusters is None and fitted.method == "mixture":
            how += ", by the evidence (marginal likelihood) for each number, discounted for misfit"
        yield f"The number of clusters, {fitted.n_clusters}, was {how}."
    labels = {control.parameter: control.label.lower() for control in method.controls}
    labels |= {"random_state": "random seed", "n_init": "random starts"}
    said = (
        f"{labels.get(name, name)}: {_setting(value)}"
        for name, value in fitted.fit.used.items()
        if value is not None and name not in ("n_clusters", "priorities")
    )
    settings = "; ".join(said) or "the defaults"
    yield f"The software was parsets-cluster {version('parsets-cluster')} ({settings})."


def _setting(value: object) -> str:
    if isinstance(value, list | tuple):
        return listing(map(_setting, value))
    return (
        f"{value:.4g}" if isinstance(value, float) else f"“{value}”" if isinstance(value, str) else str(value)
    )


def _describing(state: Exploration, has_stability: bool) -> Iterator[str]:
    yield (
        "A rule is at most three conditions, chosen to pick out its cluster as well as so few can. Profiles "
        "are ranked by test value: how unlikely the cluster's count would be in a random group of its size. "
        "The clusters were made to differ on the columns used to find them, so a difference there describes "
        "a cluster and proves nothing. On other columns, a difference is listed only if it is significant at "
        "5% after Bonferroni's correction."
    )
    yield from state.dataset.view_notices("report")
    if has_stability:
        yield (
            f"For stability, the method was run again on {N_RESAMPLES} bootstrap samples, and each "
            "cluster's overlap (Jaccard coefficient) with its best match was averaged, as in Hennig (2007). "
            f"From 0.75 a cluster is stable, and under 0.60 it is not to be trusted."
        )


def _columns(state: Exploration) -> Html:
    """The columns used, in the table's order, and those that were not."""
    dataset, used = state.dataset, state.clusters.result.table
    titles, sources = titles_of(dataset, state.clusters.result.titles), {*used.names, *used.sources}

    explanation = state.clusters.result.explanation

    def entry(position: int) -> Html:
        column, priority = used.columns[position], float(used.priorities[position])
        counts = explanation.column_counts[position].counts[explanation.compared].sum(axis=0)
        missing = counts[column.missing_code :].sum() / counts.sum()
        notes = [
            f"{percent(missing)} missing" if missing else "",
            "" if priority == 1 else f"priority {priority:.3g}" if priority > 1e-6 else "given no weight",
        ]
        note = ", ".join(filter(None, notes))
        return tag(
            "li", titles[column.name].full, tag("span", f" ({note})", class_="muted") if note else None
        )

    others = [titles[name].full for name in dataset.columns if name not in sources and name in titles]
    return joined(
        tag("h3", "Columns used"),
        tag("ul", map(entry, range(len(used.columns))), class_="columns"),
        tag("h3", "Columns not used to find the clusters") if others else None,
        tag("ul", (tag("li", title) for title in others), class_="columns") if others else None,
    )
