"""The widget's public face."""

from collections.abc import Hashable, Iterable, Mapping
from os import PathLike
from typing import Any, Literal

import pandas as pd

from .._clustering import Clustering
from .._messages import counted, not_among
from ..explore import _actions, _pins
from ..explore._exploration import Exploration
from ..scenes._static import static_svg
from ..table._column import Kind
from ._progress import in_the_cell, reporting
from ._synced import Setting, SyncedWidget
from ._wire import PUBLIC
from .export._code import to_code
from .export._files import save
from .export._state import open_state

_HOST_KEYWORDS = ("layout", "tabbable", "tooltip")


class ParSetsCluster(SyncedWidget):
    """The clusters of a table, as parallel sets to brush, reorder and tune.

    Every parameter of `cluster` is accepted, and means the same here. All of them, and those below, are
    traits: assign one and the picture follows, or observe it to follow the mouse. A bad value raises and
    changes nothing.

    Parameters
    ----------
    data : DataFrame
        The table, in any form that `cluster` takes. It is never changed.
    axes : list, optional
        The columns shown, in order. By default the eight or so that best separate the clusters.
    category_order : dict, optional
        Column to its category labels, top to bottom. Reading it gives the order of every shown axis.
    pinned : list, optional
        Columns whose place and order of categories `untangle` leaves alone.
    merges : dict, optional
        Column to lists of categories that are drawn as one.
    ribbons : "bundle" or "tree"
        Whether ribbons merge between neighbouring axes, or stay split by every axis before.
    orientation : "horizontal" or "vertical"
        Whether the ribbons run from left to right, or from top to bottom.
    color_by : column, optional
        What the colours show. By default the clusters.
    view : str, optional
        The linked view that is open: "profiles", "quality", "nominal", "dendrogram", "histograms",
        "components", "projection", "compare" or "rows".
    selection : dict, optional
        Column to a list of values (None is the gap) or to {"min": a, "max": b}. A row must meet every
        entry. The key "cluster" takes labels or names.
    state : path, optional
        A file written by `save("x.json")`. Other keywords override what it holds.

    Examples
    --------
    >>> from parsets_cluster import ParSetsCluster, datasets
    >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=0.2)
    >>> w.selection = {"Sex": ["Female"]}
    >>> len(w.selected)
    470
    """

    data = Setting[Any]()
    method = Setting[str | None]()
    columns = Setting[list[Any] | None]()
    kinds = Setting[dict[Any, Kind] | None]()
    bins = Setting[Any]()
    priorities = Setting[dict[Any, float] | None]()
    primary = Setting[Any]()
    threshold = Setting[float | None]()
    n_clusters = Setting[int | None]()
    n_init = Setting[int | None]()
    init = Setting[str | None]()
    random_state = Setting[int]()
    measure = Setting[str | None]()
    linkage = Setting[str | None]()
    min_support = Setting[float | None]()
    min_new = Setting[float | None]()
    baskets = Setting[bool | None]()
    weights = Setting[Any]()
    missing = Setting[str]()
    spellings = Setting[str]()
    truth = Setting[Any]()
    clusters = Setting[Any]()
    axes = Setting[list[Any]]()
    category_order = Setting[dict[Any, list[str]]]()
    pinned = Setting[list[Any]]()
    merges = Setting[dict[Any, list[list[str]]]]()
    ribbons = Setting[str]()
    orientation = Setting[str]()
    color_by = Setting[Any]()
    view = Setting[str | None]()
    selection = Setting[dict[Any, Any]]()
    result = Setting[Clustering](read_only=True, help="The present `Clustering`, with any hand edits.")
    notices = Setting[list[str]](read_only=True, help="What was chosen, left out, binned or sampled.")

    def __init__(
        self,
        data: Any,
        *,
        method: str | None = "auto",
        columns: Iterable[Hashable] | None = None,
        kinds: Mapping[Any, Kind] | None = None,
        bins: Mapping[Any, int | Iterable[Any]] | int | None = None,
        priorities: Mapping[Any, float] | None = None,
        primary: Hashable | list[Any] | None = None,
        threshold: float | None = None,
        n_clusters: int | None = None,
        n_init: int | None = None,
        init: str | None = None,
        random_state: int | None = None,
        measure: str | None = None,
        linkage: str | None = None,
        min_support: float | None = None,
        min_new: float | None = None,
        baskets: bool | None = None,
        weights: Hashable | None = None,
        missing: Literal["category", "ignore"] = "category",
        spellings: Literal["merge", "keep"] = "merge",
        truth: Hashable | None = None,
        clusters: Any = None,
        axes: Iterable[Hashable] | None = None,
        category_order: Mapping[Any, Iterable[Any]] | None = None,
        pinned: Iterable[Hashable] | None = None,
        merges: Mapping[Any, Iterable[Iterable[Any]]] | None = None,
        ribbons: Literal["bundle", "tree"] = "bundle",
        orientation: Literal["horizontal", "vertical"] = "horizontal",
        color_by: Hashable | None = None,
        view: str | None = None,
        selection: Mapping[Any, Any] | None = None,
        state: str | PathLike[str] | None = None,
        **widget_keywords: Any,
    ) -> None:
        arguments = locals()
        for name in widget_keywords:
            if name not in _HOST_KEYWORDS:
                raise TypeError(not_among("keyword", name, [*PUBLIC[1:], "state", *_HOST_KEYWORDS]))
        settings = {name: arguments[name] for name in PUBLIC[1:] if name in self._keywords_given}
        with reporting(in_the_cell()) as progress:
            if state is None:
                start = Exploration.start(data, settings, progress)
            else:
                start = open_state(data, state, settings, progress)
            super().__init__(start, progress, **widget_keywords)

    def setup_instance(*arguments: Any, **keywords: Any) -> None:
        # A keyword overrides a saved state even when it has the default value, so note which were given.
        self = arguments[0]
        self._keywords_given = frozenset(keywords)
        super(ParSetsCluster, self).setup_instance(*arguments[1:], **keywords)

    @property
    def labels(self) -> "pd.Series[int]":
        """Each row's cluster, on the input's index; -1 for unassigned."""
        return self.result.labels

    @property
    def selected(self) -> Any:
        """The rows that `selection` matches, in the kind of frame that went in, lazy or not."""
        return self._state.selected_frame()

    def to_frame(self) -> Any:
        """A copy of the input with a "cluster" column ("cluster_2" if that name is taken)."""
        return self._state.labelled_frame()

    def untangle(self, axes: bool = True, categories: bool = True) -> None:
        """Reorder axes and categories so that fewer ribbons cross. Ordered and pinned ones stay put."""
        self._apply(lambda state, progress: _actions.untangle(state, axes, categories))

    def assign(self, name: str | int | None) -> None:
        """Move the selected rows to a cluster, by its name or label, or to a new name. None unassigns."""
        self._apply(lambda state, progress: _actions.assign(state, name))

    def undo(self) -> None:
        """Take back the last `assign`, if there is one."""
        self._apply(lambda state, progress: _actions.undo(state))

    def redo(self) -> None:
        """Repeat the last `assign` that was taken back, if there is one."""
        self._apply(lambda state, progress: _actions.redo(state))

    def rename(self, cluster: str | int, name: str | None = None, *, color: str | None = None) -> None:
        """Give a cluster (by label or name) another name, or a colour such as "#1f77b4". "" resets either."""
        self._apply(lambda state, progress: _actions.restyle(state, cluster, name, color))

    def keep(self, sweep: bool = False) -> None:
        """Pin the present clustering for the compare view, or with `sweep` a run of thresholds or of k."""
        self._apply(lambda state, progress: _pins.sweep(state, progress) if sweep else _pins.keep(state))

    def save(self, path: str | PathLike[str]) -> None:
        """Write an offline page (.html), a picture (.svg, .png), or the settings and hand edits (.json).

        The file is replaced only once the new one is complete. PNG needs the "png" extra.
        """
        save(self._state, path)

    def to_code(self) -> str:
        """The call that reproduces the present settings, on a table called `df`."""
        return to_code(self._state)

    def __repr__(self) -> str:
        if self._current is None:
            return "<ParSetsCluster, closed>"
        rows, clusters = counted(self._state.dataset.total, "row"), counted(self.result.n_clusters, "cluster")
        return f"<ParSetsCluster: {rows}, {clusters}>"

    def _repr_mimebundle_(self, **keywords: Any) -> Any:
        """With a still picture, for exports and previews that run no widgets."""
        data, metadata = super()._repr_mimebundle_(**keywords) or ({}, {})
        return data | {"image/svg+xml": static_svg(self._state, brief=True)}, metadata
