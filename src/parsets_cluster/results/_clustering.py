"""The public result of clustering a table."""

from collections.abc import Hashable, Iterable, Sequence
from copy import deepcopy
from dataclasses import dataclass
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from ..analysis._description import description_frame
from ..analysis.rules import selection_of
from ..engines._predict import predicted
from ..engines.sql import DialectName
from ..fitting._record import FitRecord
from ..methods._parameters import SHARED
from ..methods._verdict import Verdict
from ..saving._models import save_model
from ..saving._stored_coding import frame_for
from ..table._inputs import open_source
from ..utilities._arrays import Ints
from ..utilities._lazy import engine_of
from ..utilities._messages import counted, listing, quoted
from ..utilities._notices import in_reading_order
from ..utilities._reporting import in_the_cell, reporting
from ._profile import profile_frame, profile_html
from ._row_order import row_order
from ._sql import sql_of


@dataclass(frozen=True, eq=False, repr=False)
class Clustering:
    """The clusters of one table. `cluster` and the widget make these. It is immutable, and pickles.

    Each attribute and method has help of its own, such as `Clustering.labels?`.

    Examples
    --------
    >>> from parsets_cluster import cluster, datasets
    >>> cluster(datasets.titanic(), primary="Class", threshold=1).sizes.tolist()
    [410, 192, 616, 983]
    """

    _record: FitRecord

    @property
    def labels(self) -> "pd.Series[int]":
        """Each row's cluster.

        Returns
        -------
        Series of int
            On the input's index; -1 for unassigned.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> len(result.labels)
        2201
        """
        return _as_labels(self._record, self._record.row_labels, row_order(self._record).index_for("labels"))

    @property
    def n_clusters(self) -> int:
        """The number of clusters.

        Returns
        -------
        int
            The unassigned rows do not count as one.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> result.n_clusters
        4
        """
        return self._record.n_clusters

    @property
    def sizes(self) -> "pd.Series[Any]":
        """The number of rows in each cluster, or their summed weights.

        Returns
        -------
        Series
            By label, with -1 first when any row is unassigned.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> result.sizes.tolist()
        [410, 192, 616, 983]
        """
        sizes = self._record.sizes
        whole = bool(np.all(sizes == np.round(sizes)))
        index = pd.Index([-1, *self._record.cluster_ids], name="cluster")
        series = pd.Series(sizes.astype(np.int64 if whole else np.float64), index, name="rows")
        return series if sizes[0] else series.iloc[1:]

    @property
    def centers(self) -> pd.DataFrame:
        """The centre of each cluster.

        Returns
        -------
        DataFrame
            By label, in the table's own values.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> result.centers.loc[3, "Class"]
        'Crew'
        """
        return self._record.fit.centers.to_frame().set_axis(self._cluster_index)

    @property
    def memberships(self) -> pd.DataFrame:
        """How far each row belongs to each cluster.

        Returns
        -------
        DataFrame
            Rows by labels. A mixture gives probabilities. "ecclat" gives 1 for every cluster that a row is
            in, where `labels` has only its best. Other methods give 1 for the row's label.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> result.memberships.shape
        (2201, 4)
        """
        index = row_order(self._record).index_for("memberships")
        return pd.DataFrame(self._record.memberships(), index, self._cluster_index)

    @property
    def itemsets(self) -> dict[int, frozenset[str]]:
        """The items that define each cluster ("ecclat") or characterise it.

        Returns
        -------
        dict
            Label to a set of items, each written "column=value".

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> "Class=Crew" in result.itemsets[3]
        True
        """
        return dict(zip(self._record.cluster_ids, self._record.partition.itemsets, strict=True))

    @property
    def silhouette(self) -> float:
        """The mean silhouette of the assigned rows.

        Returns
        -------
        float
            From -1 to 1, where higher means better separated; NaN with fewer than two clusters.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> result.silhouette > 0.5
        True
        """
        return self._record.silhouette.mean

    @property
    def scores(self) -> dict[str, float]:
        """The method's own figures, and the agreement with known classes.

        Returns
        -------
        dict
            A mixture has "log_likelihood", "n_parameters", "aic", "bic" and "entropy" (relative: 1 means
            that every row's cluster is certain). k-modes and k-prototypes have "cost".
            With `truth`, it also has "accuracy" (0 to 1) and "ari", the adjusted Rand index.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> sorted(cluster(datasets.titanic(), method="kmodes", truth="Survived").scores)
        ['accuracy', 'ari', 'cost']
        """
        return self._record.scores

    @property
    def verdict(self) -> Verdict:
        """Whether the clusters are real groups of rows.

        Returns
        -------
        str
            "distinct" if nearly every row clearly belongs to one cluster; "overlapping" if the table has
            groups but many rows lie between these; "continuum" if the rows differ by degree, so that the
            clusters are slices; "none" if the table shows no groups, or there are not two clusters.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> cluster(datasets.planted(500), truth="planted").verdict
        'distinct'
        """
        return self._record.verdict

    def fit_table(self, n_clusters: int | Iterable[int] | None = None) -> pd.DataFrame:
        """Fit each number of clusters with the same settings, and list the scores.

        Parameters
        ----------
        n_clusters : int or list of int, optional
            The numbers to try, or the highest of them. By default up to 8, and those around the present one.

        Returns
        -------
        DataFrame
            By number of clusters: the method's `scores`; "silhouette", on at most 2,000 distinct rows;
            "smallest", the share of the rows in the smallest cluster; and "chosen", true for this result.
            A mixture also has the "criterion" by which its number is chosen.
            A number that the method cannot make has no row.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.planted(500, n_clusters=3), truth="planted")
        >>> int(result.fit_table()["bic"].idxmin())
        3
        """
        check, counts = SHARED["n_clusters"].check, None
        if isinstance(n_clusters, Iterable) and not isinstance(n_clusters, str):
            if not (counts := [check("n_clusters", count) for count in n_clusters]):
                raise ValueError("n_clusters is empty. List the numbers of clusters to try, or pass None.")
        elif n_clusters is not None:
            counts = list(range(1, check("n_clusters", n_clusters) + 1))
        with reporting(in_the_cell()) as progress:
            return self._record.fit_table(counts, progress)

    def stability(self) -> "pd.Series[float]":
        """Measure how well each cluster survives resampling of the rows (Hennig 2007).

        The method runs again, with the same settings, on 25 bootstrap samples. A notebook shows the
        progress, and interrupting loses nothing.

        Returns
        -------
        Series of float
            By label, the mean Jaccard coefficient with the best match in each sample. From 0.85 a cluster is
            highly stable, from 0.75 stable, and under 0.6 not to be trusted.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.planted(500, n_clusters=3), truth="planted")
        >>> bool(result.stability().min() > 0.85)
        True
        """
        with reporting(in_the_cell()) as progress:
            return pd.Series(
                self._record.stability(progress), self._cluster_index, name="stability", copy=True
            )

    @property
    def method(self) -> str | None:
        """The method that ran.

        Returns
        -------
        str or None
            None for labels that were given.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> result.method
        'parallelogram'
        """
        return self._record.method

    @property
    def params(self) -> dict[str, Any]:
        """The parameters, with those that were chosen filled in.

        Returns
        -------
        dict
            A copy, which `cluster` takes as keywords.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> result.params["primary"]
        'Class'
        """
        return deepcopy(dict(self._record.params))

    @property
    def notices(self) -> list[str]:
        """What was chosen, left out, binned or sampled.

        Returns
        -------
        list of str
            One sentence or two for each.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> result.notices
        []
        """
        return list(map(str, in_reading_order(self._record.notices)))

    @property
    def rules(self) -> dict[int, dict[Hashable, Any]]:
        """For each cluster, at most three conditions that pick out its rows as well as so few can.

        Returns
        -------
        dict
            Label to a value for the widget's `selection`: column to a list of values, or to a range with
            "min", "max" or both. It is empty where no condition helps. `profile` says how true each is.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> cluster(datasets.titanic(), primary="Class", threshold=1).rules[3]
        {'Class': ['Crew']}
        """
        record = self._record
        rules = (selection_of(rule, record.table.columns) for rule in record.explanation.rules)
        return dict(zip(record.cluster_ids, rules, strict=True))

    def profile(self) -> pd.DataFrame:
        """Say what each cluster is, in one row for each.

        Returns
        -------
        DataFrame
            The columns are "name", "description" (such as "Crew, Male: 39% of rows"), "size", "share",
            "precision" and "recall", and then the cluster's centre. Precision is the share of the rows that
            the cluster's rule selects that are in the cluster, and recall the share of the cluster that it
            selects. A data column of one of those names gets " (centre)" added.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> result.profile()["size"].tolist()
        [410, 192, 616, 983]
        """
        return profile_frame(self._record, self.sizes.drop(-1, errors="ignore"), self.centers)

    def describe(self) -> pd.DataFrame:
        """Say what is more and what is less common in each cluster than overall, over all the columns.

        Returns
        -------
        DataFrame
            One row for each "cluster", "column" and "value", with a cluster's strongest first. "share" is
            the share of the cluster's rows that have the value, "overall" that of all rows, and "lift" the
            first over the second. "test_value" is the difference in standard normal units. "rest" is the
            share among the rows outside the cluster, and "count" the cluster's rows with the value. A column
            of numbers also has a row with the value "(mean)", which fills "mean" and "overall_mean".
            "clustered" says whether the column was clustered on. Where it was, the test value only ranks:
            the clusters were made to differ there.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> described = cluster(datasets.titanic(), primary="Class", threshold=1).describe()
        >>> described.query("cluster == 3 and value == 'Male'")[["share", "overall"]].round(2).values
        array([[1.  , 0.79]])
        """
        return description_frame(self._record.explanation.contrasts, self._record.cluster_ids)

    def predict(self, data: Any) -> Any:
        """Label new rows, each on its own merits. A value never seen before matches no cluster's.

        Parameters
        ----------
        data : DataFrame
            In any form that `cluster` takes. It needs the columns that were clustered on; others are ignored.

        Returns
        -------
        Series of int, or a lazy frame
            The labels; or for an engine's lazy frame, that frame with a "cluster" column.

        Examples
        --------
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> result.predict(datasets.titanic()).equals(result.labels)
        True
        """
        record = self._record.model_record
        if (model := record.fit.model) is None:
            raise ValueError("These rows were not clustered, so there is nothing to predict. Set a method.")
        if engine_of(data):
            return predicted(model, record.table, record.cluster_ids, data)
        frame = self._new_rows(data)
        if not len(frame):
            return _as_labels(record, np.zeros(0, dtype=np.int64), frame.index)
        table, patterns = record.table.encode(frame)
        return _as_labels(record, model.assign(table)[patterns], frame.index)

    def to_sql(
        self, table: str | Sequence[str], dialect: DialectName = "duckdb", *, name: str | None = None
    ) -> str:
        """Write a query that labels the rows of a table in a database, as `predict` would.

        Parameters
        ----------
        table : str or tuple of str
            The name of a table or view that has the columns clustered on. It is quoted as one name, so give
            one in a schema as a tuple, such as ("sales", "customers").
        dialect : {"duckdb", "postgresql", "sqlite", "spark"}, default "duckdb"
            The database that will run the query.
        name : str, optional
            The name of the new column. By default it is "cluster", or "cluster_2" if the fit used that name.

        Returns
        -------
        str
            A SELECT of the table's columns, with the label last. A model too large to write is refused.

        Examples
        --------
        >>> import sqlite3
        >>> from parsets_cluster import cluster, datasets
        >>> result = cluster(datasets.titanic(), primary="Class", threshold=1)
        >>> database = sqlite3.connect(":memory:")
        >>> datasets.titanic().tail(1).to_sql("people", database, index=False)
        1
        >>> database.execute(result.to_sql("people", dialect="sqlite")).fetchone()[-1]
        0
        """
        return sql_of(self._record, table, dialect, name)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the fitted model and the clusters' names as JSON, for `load` to read.

        The file holds no more of the rows than the model needs.

        Parameters
        ----------
        path : str or path
            A file that exists is replaced only once the new one is complete.

        Examples
        --------
        >>> import tempfile
        >>> from parsets_cluster import cluster, datasets, load
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     cluster(datasets.titanic(), primary="Class").save(f"{folder}/model.json")
        ...     load(f"{folder}/model.json").n_clusters
        4
        """
        save_model(path, self._record, self)

    def __repr__(self) -> str:
        sizes = self._record.sizes
        parts = [counted(sizes.sum(), "row")]
        if self.n_clusters:
            shown = listing((f"{size:,.6g}" if size < 1e6 else f"{size:,.0f}" for size in sizes[1:]), 8)
            parts.append(f"{counted(self.n_clusters, 'cluster')} of {shown}")
        if sizes[0]:
            parts.append(f"{counted(sizes[0], 'row')} unassigned")
        settings = "".join(f", {name}={quoted(value)}" for name, value in self._record.fit.used.items())
        return f"<Clustering method={self.method!r}{settings}: {'; '.join(parts)}>"

    def _repr_html_(self) -> str:
        return profile_html(self._record)

    @property
    def _cluster_index(self) -> "pd.Index[int]":
        return pd.Index(self._record.cluster_ids, name="cluster")

    def _new_rows(self, data: Any) -> pd.DataFrame:
        """The rows to label, as a frame that has every column of the model."""
        record = self._record.model_record
        frame = frame_for(record.table, open_source(data, bool(record.items)))
        present: set[Hashable] = set(frame.columns)
        if absent := [name for name in record.items if name not in present]:
            # An item that none of the new baskets holds has no column among them.
            frame = pd.concat([frame, pd.DataFrame(False, frame.index, pd.Index(absent))], axis=1)
            present.update(absent)
        if lacking := [name for name in record.table.sources if name not in present]:
            raise ValueError(
                f"predict needs the columns clustered on, and lacks {listing(map(quoted, lacking))}."
            )
        return frame


def _as_labels(record: FitRecord, labels: Ints, index: "pd.Index[Any] | None") -> "pd.Series[int]":
    return pd.Series(np.array([*record.cluster_ids, -1], dtype=np.int64)[labels], index, name="cluster")
