"""Whether a result's rows have an order, as results with an entry for each row need."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..fitting._record import FitRecord
from ..utilities._arrays import Floats


@dataclass(frozen=True, eq=False)
class Ordered:
    """The rows of a frame in memory, which are known by their labels."""

    index: "pd.Index[Any]"
    comparison_notices: tuple[str, ...] = ()

    def index_for(self, wanted: str) -> "pd.Index[Any]":
        return self.index

    def equals(self, other: "Ordered | Unordered") -> bool:
        return isinstance(other, Ordered) and self.index.equals(other.index)


@dataclass(frozen=True, eq=False)
class Unordered:
    """An engine's distinct rows, or its sample. They come in order of content, with their weights."""

    weights: Floats
    comparison_notices: tuple[str, ...] = ()

    def index_for(self, wanted: str) -> "pd.Index[Any]":
        raise ValueError(
            f"{wanted} needs rows in order, and those in an engine have none. Use the widget's "
            "to_frame() or result.predict(table), which give a lazy frame with a cluster column; or "
            "sizes, for the counts."
        )

    def equals(self, other: "Ordered | Unordered") -> bool:
        return isinstance(other, Unordered) and np.array_equal(self.weights, other.weights)


def row_order(record: FitRecord) -> Ordered | Unordered:
    if record.index is not None:
        return Ordered(record.index)
    sampled = "The strips and the ARI are estimated from a sample of the engine's rows."
    return Unordered(np.asarray(record.weights), () if record.rule is None else (sampled,))
