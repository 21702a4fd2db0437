"""The widget's public face."""

from collections.abc import Hashable, Iterable, Mapping
from os import PathLike
from typing import Any, Literal, Unpack

import pandas as pd

from ..explore import _actions, _kept
from ..explore._describe import describe_selection, named_frame
from ..explore._exploration import Exploration
from ..fitting._keywords import Keywords
from ..fitting._parameters import signature_with
from ..results._clustering import Clustering
from ..scenes._static import static_svg
from ..utilities._messages import counted, not_among
from ..utilities._reporting import in_the_cell, reporting
from ._parameter_traits import ParameterTraits
from ._synced import Setting, SyncedWidget
from ._traits import add_parameter_traits, default_of, explain_traits
from ._wire import PUBLIC
from .export._code import to_code
from .export._files import save
from .export._state import open_state
from .export.report import write_report

_HOST_KEYWORDS = ("layout", "tabbable", "tooltip")
_KEYWORDS = (*PUBLIC[1:], "state", *_HOST_KEYWORDS)


class WidgetKeywords(Keywords, total=False):
    axes: Iterable[Hashable] | None
    category_order: Mapping[Any, Iterable[Any]] | None
    pinned: Iterable[Hashable] | None
    merges: Mapping[Any, Iterable[Iterable[Any]]] | None
    titles: Mapping[Any, str | None] | None
    detail: Literal["auto", "full"] | Mapping[Any, Literal["auto", "full"]]
    ribbons: Literal["bundle", "tree"]
    orientation: Literal["horizontal", "vertical"]
    height: int | None
    numbers: Literal["count", "percent", "both"]
    color_by: Hashable | None
    view: str | None
    selection: Mapping[Any, Any] | None
    state: str | PathLike[str] | None
    layout: Any
    tabbable: bool | None
    tooltip: str | None


class ParSetsCluster(ParameterTraits, SyncedWidget):
    """The clusters of a table, as parallel sets to brush, reorder and tune.

    Every parameter of `cluster` is accepted, and means the same here. All of them, and those below, are
    traits: assign one and the picture follows, or observe it to follow the mouse. A bad value raises and
    changes nothing.

    Parameters
    ----------
    data : DataFrame
        The table, in any form that `cluster` takes. It is never changed.
    axes : list, optional
        The columns shown, in order. By default the few, at most eight, that tell the clusters apart.
    category_order : dict, optional
        Column to its category labels, top to bottom. Reading it gives the order of every shown axis.
    pinned : list, optional
        Columns whose place and order of categories `untangle` leaves alone.
    merges : dict, optional
        Column to lists of categories that are drawn as one.
    titles : dict, optional
        Column to the short title that axes, legends and default names use. Reading it gives every shown axis.
    detail : "auto", "full" or dict
        Under "auto", axes that were chosen for you are simplified to the bars that tell the clusters apart. A
        column named in `axes`, `bins`, `merges` or `category_order` is drawn in full. A dict gives "auto" or
        "full" for single columns.
    ribbons : "bundle" or "tree"
        Whether ribbons merge between neighbouring axes, or stay split by every axis before.
    orientation : "horizontal" or "vertical"
        Whether the ribbons run from left to right, or from top to bottom.
    height : int, optional
        The height of the picture in pixels. By default it fits the content. It is never less than one line
        for each bar.
    numbers : "count", "percent" or "both"
        What is written on the bars and on wide ribbons. A percentage is of all the rows.
    color_by : column, optional
        What the colours show. By default the clusters.
    view : str, optional
        The linked view that is open: "profiles", "quality", "nominal", "dendrogram", "histograms",
        "components", "projection", "compare" or "rows".
    selection : dict, optional
        Column to a list of values (None is the gap) or to {"min": a, "max": b}. A row must meet every
        entry. The key "cluster" takes labels or names.
    state : path, optional
        A file written by `save("x.json")`. Its clusters are put back without fitting, and on other rows its
        model assigns them. Other keywords override what it holds.

    Examples
    --------
    >>> from parsets_cluster import ParSetsCluster, datasets
    >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=0.2)
    >>> w.selection = {"Sex": ["Female"]}
    >>> len(w.selected)
    470
    """

    data = Setting[Any]()
    axes = Setting[list[Any]]()
    category_order = Setting[dict[Any, list[str]]]()
    pinned = Setting[list[Any]]()
    merges = Setting[dict[Any, list[list[str]]]]()
    titles = Setting[dict[Any, str]]()
    detail = Setting[Any]()
    ribbons = Setting[str]()
    orientation = Setting[str]()
    height = Setting[int | None]()
    numbers = Setting[str]()
    color_by = Setting[Any]()
    view = Setting[str | None]()
    selection = Setting[dict[Any, Any]]()
    result = Setting[Clustering](read_only=True, help="The present `Clustering`, with any hand edits.")
    notices = Setting[list[str]](read_only=True, help="What was chosen, left out, binned or sampled.")

    def __init__(self, data: Any, **keywords: Unpack[WidgetKeywords]) -> None:
        settings: dict[str, Any] = dict(keywords)
        added = [name for name in self.trait_names() if not hasattr(ParSetsCluster, name)]
        for name in settings:
            if name not in (*_KEYWORDS, *added):
                raise TypeError(not_among("keyword", name, (*_KEYWORDS, *added)))
        host_keywords = {name: settings.pop(name) for name in (*_HOST_KEYWORDS, *added) if name in settings}
        path = settings.pop("state", None)
        with reporting(in_the_cell()) as progress:
            if path is None:
                start = Exploration.start(data, settings, progress)
            else:
                start = open_state(data, path, settings, progress)
            super().__init__(start, progress, **host_keywords)

    @property
    def labels(self) -> "pd.Series[int]":
        """Each row's cluster, with any hand edits.

        Returns
        -------
        Series of int
            On the input's index; -1 for unassigned.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> w.labels.nunique()
        4
        """
        return self.result.labels

    @property
    def selected(self) -> Any:
        """The rows that `selection` matches.

        Returns
        -------
        DataFrame
            In the kind of frame that went in, lazy or not.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> w.selection = {"Age": ["Child"]}
        >>> len(w.selected)
        109
        """
        return self._state.selected_frame()

    def to_frame(self, names: bool = False) -> Any:
        """A copy of the input with a "cluster" column ("cluster_2" if that name is taken).

        Parameters
        ----------
        names : bool
            Whether the column holds each cluster's name, in place of its label.

        Returns
        -------
        DataFrame
            In the kind of frame that went in, lazy or not.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> int((w.to_frame(names=True)["cluster"] == "Crew").sum())
        983
        """
        return named_frame(self._state) if names else self._state.labelled_frame()

    def describe(self) -> pd.DataFrame:
        """Say what sets the selected rows apart from the others. With no selection, describe each cluster.

        Returns
        -------
        DataFrame
            As `Clustering.describe`, with "selection" as the one cluster. "share" is among the selected
            rows, and "rest" among the others.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), selection={"Sex": ["Female"]})
        >>> w.describe().query("value == 'Survived'")[["share", "rest"]].round(2).values
        array([[0.73, 0.21]])
        """
        return describe_selection(self._state)

    def untangle(self, axes: bool = True, categories: bool = True) -> None:
        """Reorder axes and categories so that fewer ribbons cross. Pinned axes stay as they are.

        Parameters
        ----------
        axes : bool, default True
            Whether the axes may change places.
        categories : bool, default True
            Whether the categories of each axis may.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> w.untangle(axes=False)
        """
        self._apply(lambda state, progress: _actions.untangle(state, axes, categories))

    def assign(self, name: str | int | None) -> None:
        """Move the selected rows to a cluster by hand. With no selection, move all the rows.

        Parameters
        ----------
        name : str, int or None
            The name or label of a cluster, or the name of a new one. None makes the rows unassigned.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> w.selection = {"Age": ["Child"]}
        >>> w.assign("Children")
        >>> w.result.n_clusters
        5
        """
        self._apply(lambda state, progress: _actions.assign(state, name))

    def undo(self) -> None:
        """Take back the last `assign`, if there is one.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> w.selection = {"Age": ["Child"]}
        >>> w.assign("Children")
        >>> w.undo()
        >>> w.result.n_clusters
        4
        """
        self._apply(lambda state, progress: _actions.undo(state))

    def redo(self) -> None:
        """Repeat the last `assign` that was taken back, if there is one.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> w.selection = {"Age": ["Child"]}
        >>> w.assign("Children")
        >>> w.undo()
        >>> w.redo()
        >>> w.result.n_clusters
        5
        """
        self._apply(lambda state, progress: _actions.redo(state))

    def refit(self) -> None:
        """Cluster the rows afresh with the present settings, in place of a model that came from a state.

        Names and colours pass to the new clusters by the rows that they share with the old. A name that finds
        no cluster is reported in `notices`.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> people = datasets.titanic()
        >>> ParSetsCluster(people[people["Class"] != "Crew"], primary="Class").save("passengers.json")
        >>> w = ParSetsCluster(people, state="passengers.json")
        >>> w.result.n_clusters
        3
        >>> w.refit()
        >>> w.result.n_clusters
        4
        """
        self._apply(lambda state, progress: state.refitted(progress))

    def rename(self, cluster: str | int, name: str | None = None, *, color: str | None = None) -> None:
        """Give a cluster another name or colour.

        Parameters
        ----------
        cluster : str or int
            Its present name, or its label.
        name : str, optional
            The new name. "" puts the default back.
        color : str, optional
            The new colour, such as "#1f77b4". "" puts the default back.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> w.rename(3, "Staff", color="#1f77b4")
        >>> w.result.profile().loc[3, "name"]
        'Staff'
        """
        self._apply(lambda state, progress: _actions.restyle(state, cluster, name, color))

    def keep(self, sweep: bool = False) -> None:
        """Keep the present clustering, to compare with others in the compare view.

        Parameters
        ----------
        sweep : bool, default False
            Whether to keep a run of nearby thresholds, supports or numbers of clusters instead.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> w.keep()
        >>> w.threshold = 0.2
        >>> w.keep()
        >>> w.view = "compare"
        """
        self._apply(lambda state, progress: _kept.sweep(state, progress) if sweep else _kept.keep(state))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the widget to a file, which is replaced only once the new one is complete.

        Parameters
        ----------
        path : str or path
            Its ending says what to write: an offline page (.html), a picture (.svg, or .png with the "png"
            extra), or the state that `state=` reopens (.json).

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> w.save("titanic.html")
        """
        save(self._state, path)

    def report(self, path: str | PathLike[str], title: str | None = None) -> None:
        """Write one offline page about the clusters, for a reader who has no notebook.

        It has the verdict, the picture, each cluster's rule, profile and stability, the fit by number of
        clusters, and the method. It holds counts but no rows, and says where a count is under 5. The method
        is run again some 30 times, for the stability and the table of fit.

        Parameters
        ----------
        path : str or path
            It must end in ".html". A file that exists is replaced only once the new one is complete.
        title : str, optional
            The page's heading. By default it counts the clusters, and names the file that they are in.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> w.report("report.html", title="Who was on board")
        """
        with reporting(in_the_cell()) as progress:
            write_report(self._state, path, title, progress)

    def to_code(self) -> str:
        """Write the call that reproduces the present settings.

        Returns
        -------
        str
            Python code, for a table called `df`.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic(), primary="Class", threshold=1)
        >>> print(w.to_code())
        ParSetsCluster(df, primary='Class', threshold=1.0)
        """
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


add_parameter_traits(ParSetsCluster)
explain_traits(ParSetsCluster)
_DEFAULTS = {name: default_of(name) for name in (*PUBLIC[1:], "state")}
ParSetsCluster.__init__.__signature__ = signature_with(ParSetsCluster.__init__, _DEFAULTS)  # type: ignore[attr-defined]
