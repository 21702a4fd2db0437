"""Projecting a table onto a few components, with no widget."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypedDict, Unpack

import numpy as np
import pandas as pd

from ..analysis.projections import project_table
from ..analysis.projections._moments import MOST_FEATURES
from ..fitting._columns import choose_columns
from ..fitting._parameters import Parameters
from ..fitting._prepare import check_choices, open_in_memory, prepared_table, reading_notices
from ..table._column import AskedKind
from ..utilities._arrays import Floats, Ints
from ..utilities._checks import whole_number
from ..utilities._messages import counted, listing, not_among


class ProjectKeywords(TypedDict, total=False):
    """The keywords of `cluster` that bear on a projection."""

    columns: Iterable[Hashable] | None
    kinds: Mapping[Any, AskedKind] | None
    bins: Mapping[Any, int | Iterable[Any]] | int | None
    priorities: Mapping[Any, float] | None
    weights: Hashable | None
    missing: str | None
    na_values: Iterable[Any] | Mapping[Any, Iterable[Any]] | None
    spellings: str
    truth: Hashable | None


@dataclass(frozen=True, eq=False, repr=False)
class Projection:
    """The rows of a table on a few components, named PC1, PC2 and so on. It is immutable, and pickles.

    Attributes
    ----------
    coordinates : DataFrame
        Rows by components, on the input's index.
    explained : Series
        Each component's share, from 0 to 1, of the table's variance. "svd" does not centre the table, so
        there it is the share of the sum of squares.
    contributions : DataFrame
        Columns by components. Each component's sum to 1.
    singular_values : Series
        The root of each component's sum of squared coordinates.
    method : str
        The method that ran.
    notices : list of str
        What was left out, filled in or pooled.

    Examples
    --------
    >>> from parsets_cluster import datasets, project
    >>> project(datasets.titanic(), n_components=2).explained.index.tolist()
    ['PC1', 'PC2']
    """

    method: str
    _line_coordinates: Floats
    _lines: Ints
    _index: "pd.Index[Any]"
    _columns: tuple[Hashable, ...]
    _explained: Floats
    _singular_values: Floats
    _contributions: Floats
    _notices: tuple[str, ...]

    @property
    def coordinates(self) -> pd.DataFrame:
        rows = self._line_coordinates.take(self._lines, axis=0)
        return pd.DataFrame(rows, self._index, self._components, copy=False)

    @property
    def explained(self) -> "pd.Series[float]":
        return pd.Series(self._explained.copy(), self._components, name="explained")

    @property
    def singular_values(self) -> "pd.Series[float]":
        return pd.Series(self._singular_values.copy(), self._components, name="singular value")

    @property
    def contributions(self) -> pd.DataFrame:
        columns = pd.Index(self._columns, name="column", tupleize_cols=False)
        return pd.DataFrame(self._contributions.copy(), columns, self._components)

    @property
    def notices(self) -> list[str]:
        return list(self._notices)

    def __repr__(self) -> str:
        shares = listing((f"{share:.1%}" for share in self._explained), 3)
        return (
            f"<Projection method={self.method!r}: {counted(len(self._lines), 'row')} and "
            f"{counted(len(self._columns), 'column')} on {counted(len(self._explained), 'component')}, "
            f"explaining {shares}>"
        )

    @property
    def _components(self) -> "pd.Index[str]":
        return pd.Index([f"PC{number + 1}" for number in range(len(self._explained))], name="component")


def project(
    data: Any, method: str = "auto", n_components: int | None = None, **keywords: Unpack[ProjectKeywords]
) -> Projection:
    """Project the rows of a table onto the components that explain most of it.

    A gap or an infinite value among numbers stands at its column's mean, and a column that does not vary
    is left out. The result's `notices` report both. The order of the rows changes nothing, signs included.

    Parameters
    ----------
    data : DataFrame
        The table. It is never changed.
    method : str, default "auto"
        "pca" for the standardised numbers; "mca" for categories, and the bins of numbers; "famd" for both
        kinds together; "svd" for the co-occurrence SVD of Varghese et al., on any table. "auto" is "pca" if
        every column holds numbers, "mca" if none does, and otherwise "famd".
    n_components : int, optional
        By default all there are, up to 100; fewer above 100,000 distinct rows, and 10 at a million.
    columns : list, optional
        The columns to project. By default all, less identifiers and free text.
    kinds, bins, na_values, spellings : optional
        As in `cluster`. Make a column "nominal" to have its numbers taken as categories.
    priorities : dict, optional
        Column to a positive weight on its variance; 1 where not given.
    weights : column, optional
        Row counts or survey weights. A row of weight 0 is placed, but has no say in the components.
    missing : "category" or "ignore"
        Whether a gap among categories is one of them, or stands at its column's average.
    truth : column, optional
        Known classes, which are left out.

    Returns
    -------
    Projection

    Raises
    ------
    ValueError
        If no column varies, or the table has fewer components than are asked for.

    Examples
    --------
    >>> from parsets_cluster import datasets, project
    >>> project(datasets.titanic(), n_components=2).coordinates.shape
    (2201, 2)
    """
    for name in keywords:
        if name not in ProjectKeywords.__annotations__:
            valid = ["method", "n_components", *ProjectKeywords.__annotations__]
            raise TypeError(not_among("keyword", name, valid))
    if n_components is not None:
        n_components = whole_number(1, MOST_FEATURES)("n_components", n_components)
    parameters = Parameters(method=None).changed(keywords)
    dataset = open_in_memory(data, parameters)
    check_choices(dataset, parameters)
    names, notices = choose_columns(dataset, parameters)
    table, patterns = prepared_table(dataset, parameters, names, exact=True)
    found = project_table(table, method, n_components)
    coordinates = found.projector(table)
    if (unseen := patterns < 0).any():
        others, other_patterns = table.encode(dataset.frame.iloc[np.flatnonzero(unseen)])
        patterns = patterns.astype(np.intp)
        patterns[unseen] = len(table) + other_patterns
        coordinates = np.vstack([coordinates, found.projector(others)])
    notices += reading_notices(dataset, table.names)
    return Projection(
        found.method,
        coordinates,
        patterns,
        dataset.frame.index,
        found.columns,
        found.explained,
        found.singular_values,
        found.contributions,
        (*dataset.notices, *notices, *found.notices),
    )
