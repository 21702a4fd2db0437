"""Tables for the engines' tests, and reading the results back."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

#: For what does not depend on the engine, and for variants that would take too long on every one.
on_one = pytest.mark.parametrize("engine", ["polars"], indirect=True)
on_two = pytest.mark.parametrize("engine", ["duckdb", "polars"], indirect=True)


@dataclass(frozen=True)
class Engine:
    title: str
    lazy: Callable
    collect: Callable

    def rows(self, lazy):
        """In the order of their "id"."""
        return self.collect(lazy).sort_values("id").reset_index(drop=True)

    def ids(self, lazy):
        return self.rows(lazy)["id"].tolist()

    def labels(self, lazy):
        return self.rows(lazy)["cluster"].tolist()


def arrow_of(frame):
    return pa.Table.from_pandas(frame, preserve_index=False)


def people(n_rows=3000, numbers=True, seed=0):
    """Three planted groups, with an identifier, gaps and a careless spelling."""
    random = np.random.default_rng(seed)
    group = random.integers(3, size=n_rows)

    def noisy(values, noise=0.3):
        codes = np.where(random.random(n_rows) < noise, random.integers(len(values), size=n_rows), group)
        return np.array(values, dtype=object)[codes]

    frame = pd.DataFrame(
        {
            "id": np.arange(n_rows),
            "pet": noisy(["cat", "dog", "fish", "Cat ", None]),
            "town": noisy(["Ayr", "Bath", "Cork", "Derry"]),
            "rooms": noisy([1, 3, 5, 2]).astype(int),
            "owner": noisy([True, False, False]).astype(bool),
        }
    )
    if numbers:
        frame["height"] = np.where(random.random(n_rows) < 0.05, np.nan, random.normal(160 + 9 * group, 6))
        frame["mass"] = frame["height"].fillna(170) / 2 + random.normal(-4 * group, 3)
        frame["income"] = random.lognormal(10 + group / 2, 0.8)
    return frame


def rows_where(frame, mask):
    return frame["id"][np.asarray(mask)].tolist()
