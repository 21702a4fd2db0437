"""The report as a whole, and its picture."""

import json
from base64 import b64encode
from collections.abc import Iterator
from importlib.resources import files
from os import PathLike
from pathlib import Path

import numpy as np

from ....explore._exploration import Exploration
from ....saving._document import target_of, write_whole
from ....scenes._packing import as_text
from ....scenes._static import static_svg
from ....utilities._messages import counted, listing, quoted
from ....utilities._notices import level_of
from ....utilities._progress import Progress, no_progress, stage
from ..._wire import Describer
from .._bundle import bundle_text
from ._clusters import SMALL_MARK, ClusterSections, stability_summary
from ._html import Html, for_readers, joined, tag
from ._method import fit_section, method_section
from ._privacy import LEAST_SAFE, Headcount, is_small, public_state

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
{title}
<style>
{css}
</style>
</head>
<body>
{main}
<script type="application/json" id="state">{state}</script>
<script type="module">
import {{ showReport }} from "data:text/javascript;base64,{script}";
showReport(JSON.parse(document.getElementById("state").textContent), document.getElementById("live"));
</script>
<!--
{licences}
-->
</body>
</html>
"""


def write_report(
    state: Exploration, path: str | PathLike[str], title: str | None, progress: Progress
) -> None:
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise ValueError(
            f"A report is a web page, so its name must end in .html; got {quoted(Path(path).name)}. "
            "For a PDF, print that page from a browser."
        )
    if not isinstance(title, str | None):
        raise TypeError(f"title must be text; got {quoted(title)}.")
    if not state.clusters.result.n_clusters:
        raise ValueError("There are no clusters to report. Set a method, or select rows and assign them.")
    target = target_of(Path(path))
    write_whole(target, _page(public_state(state), title or _default_title(state), progress))


def _default_title(state: Exploration) -> str:
    data, clusters = state.dataset.data, counted(state.clusters.result.n_clusters, "cluster")
    source = Path(data).stem if isinstance(data, str | PathLike) else counted(state.dataset.total, "row")
    return f"{clusters} in {source}"


def _page(state: Exploration, title: str, progress: Progress) -> str:
    # A path over every axis is as good as a row, so only a picture of one axis has its paths.
    paths = state.picture.all_paths() if len(state.picture.route) < 2 else None
    traits = Describer(lambda _: paths).describe(state, no_progress) | {"_error": "", "_progress": None}
    return _PAGE.format(
        title=tag("title", title),
        css=bundle_text("widget.css") + files(__package__).joinpath("style.css").read_text("utf-8"),
        main=tag("main", tag("h1", title), _body(state, progress)),
        # With no "<" in it, nothing from the data can end the script element.
        state=json.dumps(as_text(traits), allow_nan=False).replace("<", "\\u003c"),
        script=b64encode(bundle_text("widget.js").encode()).decode(),
        licences=bundle_text("NOTICES.txt").replace("--", ""),
    )


def _body(state: Exploration, progress: Progress) -> Iterator[Html]:
    result, fitted = state.clusters.result, state.clusters.fitted
    stability, fits = np.full(result.n_clusters, np.nan), None
    if fitted.method is not None:
        fits = fitted.fit_table(progress=stage(progress, 0, 0.4))
        if result.n_clusters > 1:
            stability = result.stability(stage(progress, 0.4, 1))
    clusters = ClusterSections(state, stability)
    sections = list(clusters.sections())
    verdict = " ".join(map(for_readers, result.verdict_notices)) or "There is one cluster."
    warnings = [for_readers(notice) for notice in state.notices if level_of(notice) == "warning"]
    yield tag("p", f"{verdict} {stability_summary(stability)}".strip(), class_="verdict")
    yield clusters.overview()
    yield joined(tag("p", tag("b", "Take care. "), text, class_="warning") for text in warnings)
    yield _figure(state)
    yield _small_counts(state, clusters)
    yield tag("h2", "What sets each cluster apart")
    overall = result.sizes[result.explanation.compared].sum()
    yield tag(
        "p",
        "Each table lists what is more (▲) or less (▼) common in the cluster than overall, strongest first. "
        "The thick bar is the share of the cluster's rows. The thin bar is the overall share, of "
        + (
            f"all {counted(overall, 'row')}."
            if overall == result.sizes.sum()
            else f"the {counted(overall, 'row')} in clusters."
        ),
        class_="introduction",
    )
    yield from sections
    none = tag("p", "No method made these clusters, so there is no fit to compare, and no stability.")
    yield tag(
        "section",
        tag("h2", "Fit by number of clusters"),
        none if fits is None else fit_section(fits, bool(state.clusters.moves)),
        class_="whole",
    )
    yield tag("section", tag("h2", "Method"), method_section(state, not np.isnan(stability).all()))


def _figure(state: Exploration) -> Html:
    caption = joined(
        "Each column of bars splits the rows by one question or measurement, and each ribbon carries the "
        "rows of one cluster from a bar to the next. The wider the ribbon, the more rows. ",
        tag(
            "span",
            "Point at a cluster to follow it all the way, or at any other bar to see its ribbons.",
            class_="hint",
        ),
    )
    # The still picture serves for print, and where scripts do not run.
    still = tag("div", Html(static_svg(state)), id="still")
    titles = [state.picture.titles[axis.name] for axis in state.picture.columns]
    key = None
    if any(title.full != title.short for title in titles):
        questions = tag("ol", (tag("li", title.full) for title in titles), class_="columns")
        key = joined(tag("p", "The columns of the picture, in order and in full:"), questions)
    return tag("figure", tag("div", id="live"), still, tag("figcaption", caption, key, class_="muted"))


def _small_counts(state: Exploration, clusters: ClusterSections) -> Html:
    picture, headcount = state.picture, Headcount(state.dataset)
    found = {
        "cluster": int(is_small(clusters.headcounts[1:]).sum()),
        "bar": sum(int(is_small(headcount.of(axis.counts, axis)).sum()) for axis in picture.columns),
        "ribbon": sum(int(is_small(rows).sum()) for rows in headcount.of_ribbons(picture)),
    }
    parts = [counted(count, noun) for noun, count in found.items() if count]
    if clusters.marked:
        parts.append(f"{counted(len(clusters.marked), 'share')} marked {SMALL_MARK} below")
    text = "This page holds counts, and no individual rows."
    if parts:
        text += (
            f" Some counts are of fewer than {LEAST_SAFE} rows: {listing(parts)}. If the rows are people, "
            "a count so small could identify someone to a reader who knows them."
        )
    if picture.cluster and is_small(headcount.of(picture.cluster.counts, picture.cluster)).any():
        text += f" The ribbons of a group of fewer than {LEAST_SAFE} rows are not drawn."
    return tag("p", tag("b", "Small counts. " if parts else "Privacy. "), text, class_="privacy")
