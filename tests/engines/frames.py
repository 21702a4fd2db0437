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


def strangers(n_rows=400):
    """Rows like those of `people`, with values that it lacks, other spellings, and far outliers."""
    frame, random = people(n_rows, seed=1), np.random.default_rng(1)
    far = [0, -0.0, 1e-320, 999, 9999, -99_999, 1e9, -1e15, 1e200, -1.7e308, np.inf, -np.inf, *[np.nan] * 9]
    others = {
        "pet": ["DOG", " fish\t", "dOg", "newt", "", None, None],
        "town": ["AYR", "Ennis", "\uff23\uff4f\uff52\uff4b", None],
        "rooms": [4, 100, None],
        "owner": [None],
        **dict.fromkeys(["height", "mass", "income"], far),
    }
    for name, values in others.items():
        drawn = np.array(values, dtype=object)[random.integers(len(values), size=n_rows)]
        frame[name] = np.where(random.random(n_rows) < 0.25, drawn, frame[name].astype(object))
    return frame.astype({"rooms": float, "owner": "boolean", "height": float, "mass": float, "income": float})


def answers(n_rows=900, seed=0):
    """A survey with a scale and non-answers, a tick box, several choices, -99, "90+" and break-offs."""
    random = np.random.default_rng(seed)
    group = random.integers(2, size=n_rows)

    def drawn(*values):
        leaning = random.beta(2 + 3 * group, 5 - 3 * group) * len(values)
        anywhere = random.integers(len(values), size=n_rows)
        return np.array(values, dtype=object)[
            np.where(random.random(n_rows) < 0.3, anywhere, leaning.astype(int))
        ]

    drinks = np.array(["Tea", "Coffee", "Milk", "Juice, fresh"])
    chosen = random.random((n_rows, 4)) < np.where(group[:, None], [0.8, 0.2, 0.6, 0.2], [0.2, 0.8, 0.2, 0.6])
    ages = (random.normal(40 + 25 * group, 12).clip(18, 95)).astype(int)
    frame = pd.DataFrame(
        {
            "id": np.arange(n_rows),
            "view": drawn("Strongly disagree", "Disagree", "Agree", "Strongly agree", "Don't know"),
            "score": drawn(1, 2, 3, 4, 5, -99),
            "cycles": drawn("Cycles", "Cycles", None, None),
            "drinks": ["; ".join(drinks[row]) or None for row in chosen],
            "age": ["90+" if age >= 90 else str(age) for age in ages],
            "pay": np.where(random.random(n_rows) < 0.1, -99, random.normal(300 + 200 * group, 60).round(2)),
            "area": drawn("north", "east", "south", "west", "Refused"),
        }
    )
    frame.loc[::15, "score":] = None
    # These were not shown a page, so their blank tick box is no answer.
    frame.loc[1::7, ["cycles", "age"]] = None
    return frame.astype({"score": float})


def rows_where(frame, mask):
    return frame["id"][np.asarray(mask)].tolist()
