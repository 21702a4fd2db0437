"""Small tables to try the widget on."""

import numpy as np
import pandas as pd

__all__ = ["planted", "titanic"]

# (perished, survived) for each class and age, men or boys first.
_TITANIC = {
    ("First Class", "Adult"): ((118, 57), (4, 140)),
    ("First Class", "Child"): ((0, 5), (0, 1)),
    ("Second Class", "Adult"): ((154, 14), (13, 80)),
    ("Second Class", "Child"): ((0, 11), (0, 13)),
    ("Third Class", "Adult"): ((387, 75), (89, 76)),
    ("Third Class", "Child"): ((35, 13), (17, 14)),
    ("Crew", "Adult"): ((670, 192), (3, 20)),
}


def titanic() -> pd.DataFrame:
    """The 2,201 people aboard the Titanic, by Class, Age, Sex and Survived.

    The counts are those of the British Board of Trade inquiry, as published by R. Dawson (1995),
    "The 'unusual episode' data revisited". Class is an ordered categorical.

    Returns
    -------
    DataFrame
        One row for each person.

    Examples
    --------
    >>> from parsets_cluster import datasets
    >>> datasets.titanic().shape
    (2201, 4)
    """
    people = [
        (travelled, age, sex, outcome)
        for (travelled, age), by_sex in _TITANIC.items()
        for sex, by_outcome in zip(("Male", "Female"), by_sex, strict=True)
        for outcome, count in zip(("Perished", "Survived"), by_outcome, strict=True)
        for _ in range(count)
    ]
    frame = pd.DataFrame(people, columns=["Class", "Age", "Sex", "Survived"])
    classes = list(dict.fromkeys(travelled for travelled, _ in _TITANIC))
    return frame.astype({"Class": pd.CategoricalDtype(classes, ordered=True)})


def planted(
    n_rows: int = 1000,
    n_columns: int = 10,
    *,
    n_clusters: int = 6,
    n_values: int = 6,
    noise: float = 0.3,
    random_state: int = 0,
) -> pd.DataFrame:
    """A made-up table of text columns with known clusters, which its last column, "planted", names.

    Each cluster has a random centre. A row copies its centre, and then each cell is redrawn from all
    `n_values` with probability `noise`.

    Parameters
    ----------
    n_rows, n_columns : int
        The size of the table, without the "planted" column.
    n_clusters : int, default 6
        The number of clusters.
    n_values : int, default 6
        The number of values that each column can take.
    noise : float, default 0.3
        The chance that a cell is redrawn.
    random_state : int, default 0
        The seed.

    Returns
    -------
    DataFrame
        The columns are "q1", "q2" and so on, and then "planted".

    Examples
    --------
    >>> from parsets_cluster import datasets
    >>> datasets.planted(100, 3).shape
    (100, 4)
    """
    random = np.random.default_rng(random_state)
    centers = random.integers(n_values, size=(n_columns, n_clusters))
    groups = random.integers(n_clusters, size=n_rows)

    def text(prefix: str, count: int, codes: np.ndarray) -> "pd.Index[str]":
        return pd.Index([f"{prefix} {number + 1}" for number in range(count)]).take(codes)

    columns = {}
    for position, center in enumerate(centers):
        redrawn = random.random(n_rows) < noise
        codes = np.where(redrawn, random.integers(n_values, size=n_rows), center[groups])
        columns[f"q{position + 1}"] = text("answer", n_values, codes)
    return pd.DataFrame(columns | {"planted": text("group", n_clusters, groups)})
