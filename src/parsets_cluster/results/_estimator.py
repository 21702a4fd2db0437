"""`cluster` as a scikit-learn estimator. This module is imported only when `Clusterer` is asked for."""

from dataclasses import replace
from typing import Any, Self

import numpy as np
import pandas as pd

from ..measures._gower import Gower
from ..measures._silhouette import silhouette
from ..table._baskets import is_basket_list
from ..table._inputs import open_source
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, ratio, tally
from ..utilities._messages import counted
from ._cluster import cluster
from ._clustering import Clustering
from ._estimator_parameters import EstimatorParameters

try:
    from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    raise ImportError(
        "Clusterer needs scikit-learn 1.6 or later: pip install -U scikit-learn. `cluster` needs none."
    ) from error


class Clusterer(
    EstimatorParameters,
    ClassNamePrefixFeaturesOutMixin,  # type: ignore[misc]
    TransformerMixin,  # type: ignore[misc]
    ClusterMixin,  # type: ignore[misc]
    BaseEstimator,  # type: ignore[misc]
):
    """Cluster categorical or mixed rows, as a scikit-learn estimator.

    It takes text columns and missing values as they are, so it needs no encoder or imputer before it.

    Parameters
    ----------
    **parameters
        Those of `cluster`, which explains each. `random_state` may also be a NumPy `RandomState`.

    Attributes
    ----------
    labels_ : ndarray of int
        The cluster of each row that was fitted; -1 for unassigned.
    n_clusters_ : int
        The number of clusters that were made.
    result_ : Clustering
        The full result, with the names, profiles and notices.
    n_features_in_ : int
        The number of columns that `fit` was given.
    feature_names_in_ : ndarray of str
        Their names, if they are all text.

    Examples
    --------
    >>> from parsets_cluster import Clusterer, datasets
    >>> Clusterer(primary="Class", threshold=1).fit(datasets.titanic()).n_clusters_
    4
    """

    # So that pickles name the class by its public path.
    __module__ = "parsets_cluster"

    def fit(self, X: Any, y: Any = None, sample_weight: Any = None) -> Self:
        """Cluster the rows.

        Parameters
        ----------
        X : DataFrame or array of shape (n_samples, n_features)
            A pandas, Polars or Arrow table, an array, or a list of baskets.
        y : ignored
        sample_weight : array of shape (n_samples,), optional
            Row counts or survey weights.

        Returns
        -------
        Clusterer
            This estimator, fitted.

        Examples
        --------
        >>> from parsets_cluster import Clusterer, datasets
        >>> Clusterer(n_clusters=3).fit(datasets.titanic()).labels_.shape
        (2201,)
        """
        frame, parameters = self._frame(X, reset=True), self.get_params(deep=False)
        if isinstance(seed := parameters["random_state"], np.random.RandomState):
            parameters["random_state"] = int(seed.randint(2**31 - 1))
        self._columns = list(frame.columns)
        if sample_weight is not None:
            if parameters["weights"] is not None:
                raise ValueError("Both weights= and sample_weight are given. Give only one of them.")
            name = "sample_weight"
            while name in frame.columns:
                name += "_"
            frame = frame.assign(**{name: _checked_weights(sample_weight, len(frame))})
            parameters["weights"] = name
        result = cluster(frame, **parameters)
        if len(labels := result.labels) != len(frame):
            raise ValueError(
                "The table was read as a long list of (id, item) pairs, but an estimator needs one row for "
                "each sample. Pass a list of baskets, or baskets=False."
            )
        self.result_: Clustering = result
        # A pickled result need not hold the rows that these come from.
        self._ranges = Gower.of(result._record.table).ranges
        self.labels_, self.n_clusters_ = labels.to_numpy(copy=True), result.n_clusters
        return self

    def predict(self, X: Any) -> Ints:
        """Label rows by the fitted model.

        Parameters
        ----------
        X : DataFrame or array of shape (n_samples, n_features)
            With the columns that `fit` was given.

        Returns
        -------
        ndarray of shape (n_samples,)
            Each row's cluster; -1 for unassigned.

        Examples
        --------
        >>> from parsets_cluster import Clusterer, datasets
        >>> df = datasets.titanic()
        >>> Clusterer(primary="Class", threshold=1).fit(df).predict(df.head(2)).shape
        (2,)
        """
        frame = self._frame(X, reset=False)
        return np.array(self.result_.predict(frame), dtype=np.int64)

    def predict_proba(self, X: Any) -> Floats:
        """Give the probability that each row is in each cluster.

        Parameters
        ----------
        X : DataFrame or array of shape (n_samples, n_features)
            With the columns that `fit` was given.

        Returns
        -------
        ndarray of shape (n_samples, n_clusters_)
            A mixture's probabilities. Other methods give 1 for the row's cluster. An unassigned row has 0
            for every cluster.

        Examples
        --------
        >>> from parsets_cluster import Clusterer, datasets
        >>> df = datasets.titanic()
        >>> Clusterer(n_clusters=3).fit(df).predict_proba(df.head(5)).shape
        (5, 3)
        """
        table, patterns, labels = self._assigned(X)
        fit = self.result_._record.fit
        shares = np.asarray(labels[:, None] == np.arange(self.n_clusters_), dtype=np.float64)
        if fit.memberships is not None and fit.itemsets is None:
            shares = fit.memberships(table) * (labels >= 0)[:, None]
        return shares[patterns]

    def transform(self, X: Any) -> Floats:
        """Give the distance from each row to the centre of each cluster.

        Parameters
        ----------
        X : DataFrame or array of shape (n_samples, n_features)
            With the columns that `fit` was given.

        Returns
        -------
        ndarray of shape (n_samples, n_clusters_)
            Gower's distance, on the ranges that the columns had in `fit`. For categories alone, that is the
            share of the columns in which the row differs from the centre.

        Examples
        --------
        >>> from parsets_cluster import Clusterer, datasets
        >>> df = datasets.titanic()
        >>> Clusterer(n_clusters=3).fit(df).transform(df.head(5)).shape
        (5, 3)
        """
        table, patterns, _ = self._assigned(X)
        return Gower(self._ranges)(table, self.result_._record.fit.centers)[patterns]

    def score(self, X: Any, y: Any = None, sample_weight: Any = None) -> float:
        """Say how well the fitted clusters separate some rows, as their mean silhouette.

        It has the same meaning for every method and number of clusters, so a search can compare them.

        Parameters
        ----------
        X : DataFrame or array of shape (n_samples, n_features)
            With the columns that `fit` was given.
        y : ignored
        sample_weight : array of shape (n_samples,), optional
            Row counts or survey weights.

        Returns
        -------
        float
            From -1 to 1, in Gower's distance; higher is better. An unassigned row counts as 0, and so do all
            the rows if they fall into one cluster.

        Examples
        --------
        >>> from parsets_cluster import Clusterer, datasets
        >>> df = datasets.titanic()
        >>> Clusterer(n_clusters=3).fit(df).score(df) > 0.3
        True
        """
        table, patterns, labels = self._assigned(X)
        if sample_weight is not None:
            weights = _checked_weights(sample_weight, len(patterns))
            if np.any(weights != np.round(weights)):
                weights = weights * (np.count_nonzero(weights) / weights.sum())
            counts = tally(patterns, len(table), weights)
            table, labels = replace(table, counts=counts).take(counts > 0), labels[counts > 0]
        mean = np.nan_to_num(silhouette(table, labels, "gower").mean)
        return float(mean * ratio(table.counts[labels >= 0].sum(), table.total))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = tags.input_tags.categorical = True
        return tags

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "result_")

    @property
    def _n_features_out(self) -> int:
        return self.n_clusters_

    def _assigned(self, X: Any) -> tuple[Table, Ints, Ints]:
        """The distinct rows of `X`, the one that each row is, and the cluster of each."""
        frame = self._frame(X, reset=False)
        record = self.result_._record
        if record.fit.model is None:
            raise ValueError("These rows were not clustered, so there is nothing to predict. Set a method.")
        table, patterns = record.table.encode(self.result_._new_rows(frame))
        return table, patterns, record.fit.model.assign(table)

    def _frame(self, X: Any, reset: bool) -> pd.DataFrame:
        """`X` as a pandas frame, checked against the columns of `fit` as scikit-learn checks them."""
        if not reset:
            check_is_fitted(self)
        is_baskets = self.baskets is not False and is_basket_list(
            X, bool(self.baskets) or self.method == "ecclat"
        )
        if is_baskets or hasattr(type(X), "columns"):
            frame = open_source(X, True if is_baskets else self.baskets).given
            validate_data(self, frame, reset=reset, skip_check_array=True)
        else:
            # NumPy would turn a list that mixes text and numbers, and its NaNs too, into text.
            cells = np.array(X, dtype=object) if isinstance(X, list) else X
            cells = validate_data(self, cells, reset=reset, dtype=None, ensure_all_finite=False)
            frame = pd.DataFrame(cells).infer_objects()
        return frame if reset else frame.set_axis(pd.Index(self._columns, tupleize_cols=False), axis=1)


def _checked_weights(sample_weight: Any, n_rows: int) -> Floats:
    weights = np.array(sample_weight, dtype=np.float64)
    weights = np.full(n_rows, weights) if weights.ndim == 0 else weights
    if weights.shape != (n_rows,):
        raise ValueError(
            f"sample_weight needs one number for each of the {counted(n_rows, 'row')}, but its shape is "
            f"{weights.shape}."
        )
    if not np.all(np.isfinite(weights) & (weights >= 0)):
        raise ValueError(
            "sample_weight must hold finite numbers of 0 or more. Fill in or drop the other rows."
        )
    if not weights.any():
        raise ValueError("sample_weight is zero in every row, so no rows are left. Give some a weight.")
    return weights
