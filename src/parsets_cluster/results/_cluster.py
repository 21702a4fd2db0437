"""Clustering a table, with no widget."""

from typing import Any, Unpack

from ..fitting._keywords import Keywords
from ..fitting._parameters import KEYWORDS, Parameters, signature_with
from ..fitting._prepare import open_dataset
from ..fitting._run import run
from ._clustering import Clustering


def cluster(data: Any, **parameters: Unpack[Keywords]) -> Clustering:
    """Cluster the rows of a table.

    A parameter left at None is chosen from the data; the choice is in the result's `params`.

    Parameters
    ----------
    data : DataFrame
        The table. It is never changed. A DuckDB relation, a Polars LazyFrame, or a Dask or PySpark
        DataFrame is counted in its engine, and never collected whole.
    method : str or None, default "auto"
        "auto", "parallelogram", "kmodes", "kprototypes", "hierarchical", "mixture" or "ecclat". "auto" is
        parallelogram when `primary` or `threshold` is set, and otherwise nearly always a mixture.
        None leaves every row unassigned.
    columns : list, optional
        The columns to cluster on. By default all, less identifiers, free text and a survey's metadata.
    kinds : dict, optional
        Column to "nominal", "ordinal", "numeric" or "multiple" (several choices in one cell), where the
        inferred kind is wrong.
    bins : dict or int, optional
        Column to a number of quantile bins or a list of edges; or one number for every binned column.
    priorities : dict, optional
        Column to a positive weight; 1 where not given.
    primary : column or list of two, optional
        Each of its categories seeds one cluster.
    threshold : float, optional
        From 0 to 1. A row further than this from every seed stays unassigned.
    n_clusters, n_init, init, random_state : optional
        As in scikit-learn, except that the default seed is fixed. `init` is "k-means++", "cao", "huang" or
        "random"; or "column" or "occurrence", which make one cluster for each category of `primary`.
        A mixture takes "k-means++" or "stepwise".
    measure, linkage : str, optional
        The distance between rows (see `distances`), and between clusters: "ward", "average", "complete",
        "single" or "mode". Methods other than "hierarchical" use the measure only for the silhouette.
    min_support, min_new : float, optional
        For "ecclat": the rows that must hold an itemset, and the rows not yet covered that a cluster must
        add, which limits overlap. Each is a share of the rows if below 1, and otherwise a number of rows.
    baskets : bool, optional
        Whether `data` is transactions. By default sets, lists of unequal length and columns of lists are,
        and with "ecclat" also lists of equal length and a long (id, item) table.
    weights : column, optional
        Row counts or survey weights.
    missing : "auto", "category" or "ignore", optional
        "category" makes a gap a value of its own, and "ignore" compares rows on the columns that both have.
        "auto" is "ignore", but leaves the rows with too few answers unassigned. By default "auto" if the
        method is chosen for you, and otherwise "category". A blank in a tick box is always "not ticked".
    na_values : list or dict, optional
        Values that count as missing: in every column, or by column. Where it is given, nothing else is taken
        as a non-answer. By default "Refused", -99 and the like are.
    spellings : "merge" or "keep"
        Whether "yes", "Yes " and "YES" are one category.
    truth : column, optional
        Known classes, to score against. They are never clustered on.
    clusters : column or array, optional
        Labels made elsewhere, to describe in place of running a method. -1 or a gap is unassigned.

    Returns
    -------
    Clustering
        The labels, the centres, and a model that can label new rows.

    Examples
    --------
    >>> from parsets_cluster import cluster, datasets
    >>> cluster(datasets.titanic(), primary="Class", threshold=1).n_clusters
    4
    """
    checked = Parameters().changed(parameters)
    return Clustering(run(open_dataset(data, checked), checked))


_DEFAULTS = {name: keyword.default for name, keyword in KEYWORDS.items()}
cluster.__signature__ = signature_with(cluster, _DEFAULTS)  # type: ignore[attr-defined]
