"""The distance between every two rows of a table."""

from typing import Any

import numpy as np

from ..fitting._columns import choose_columns
from ..fitting._parameters import Parameters
from ..fitting._prepare import check_choices, open_in_memory, prepared_table
from ..measures import MEASURES, default_measure, distance_matrix
from ..utilities._arrays import Floats

#: The square array of this many rows takes 1.8 GB.
MAX_ROWS = 15_000


def distances(data: Any, measure: str | None = None, **parameters: Any) -> Floats:
    """The square array of distances between the rows of a table, in their order, with 0 on the diagonal.

    Parameters
    ----------
    data : DataFrame
        The table, of at most 15,000 rows. It is never changed.
    measure : str, optional
        "dice" (priority Dice), "gower", or one of nomclust's: "anderberg", "burnaby", "eskin", "gambaryan",
        "goodall1" to "goodall4", "iof", "lin", "lin1", "of", "sm", "smirnov", "ve" and "vm". All but Gower
        compare numeric columns by their bins. By default Gower if a column holds numbers, else Dice.
    columns, kinds, bins, priorities, weights, missing, na_values, spellings, truth : optional
        As in `cluster`. R's `daisy` treats gaps as `missing="ignore"` does.

    Returns
    -------
    ndarray of shape (rows, rows)
        The distances.

    Examples
    --------
    >>> import pandas as pd
    >>> from parsets_cluster import distances
    >>> distances(pd.DataFrame({"a": ["x", "x"], "b": ["p", "q"]}), measure="sm").tolist()
    [[0.0, 0.5], [0.5, 0.0]]
    """
    checked = Parameters().changed(parameters | {"measure": measure, "method": None})
    dataset = open_in_memory(data, checked)
    if len(dataset) > MAX_ROWS:
        raise ValueError(
            f"The distances between {len(dataset):,} rows would take {8e-9 * len(dataset) ** 2:,.1f} GB, and "
            f"the limit is {MAX_ROWS:,} rows. Pass a sample, or the distinct rows with their counts as "
            "weights=. cluster() has no such limit."
        )
    check_choices(dataset, checked)
    names, _ = choose_columns(dataset, checked)
    table, patterns = prepared_table(dataset, checked, names, exact=checked.measure in (None, "gower"))
    between = MEASURES[checked.measure or default_measure(table)](table)
    if (patterns < 0).any():
        # Rows of weight zero add nothing to the frequencies, but they still have distances.
        table, patterns = table.encode(dataset.frame)
    if 2 * len(table) > len(patterns):
        # Too few rows repeat to be worth a second array of nearly the same size.
        matrix = distance_matrix(between, table.take(patterns))
    else:
        matrix = distance_matrix(between, table)[np.ix_(patterns, patterns)]
    np.fill_diagonal(matrix, 0)
    return matrix
