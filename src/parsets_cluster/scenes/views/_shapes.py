"""How the Profiles view draws a column: as one bar, as diverging bars, or as a distribution."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...analysis._description import Contrast
from ...analysis.rules import on_scale
from ...queries._counts import Codes, Counted, joint_counts
from ...table._dataset import Dataset
from ...utilities._arrays import Floats, ratio

Form = Literal["bar", "scale", "numbers"]
_LONGEST_SCALE = 11
_STEPS = 28
#: A histogram is drawn from about this many rows at most, and leaves this share of them beyond each end.
_MOST_ROWS, _TAIL = 40_000, 0.01


@dataclass(frozen=True, eq=False)
class Shape:
    form: Form
    #: What to write under its two ends.
    ends: tuple[str, str] = ("", "")
    #: For a histogram of exact numbers: the step of every `stride`-th row, with the missing ones last.
    steps: Codes | None = None
    stride: int = 1

    def counts(self, contrast: Contrast, dataset: Dataset, groups: Counted) -> Floats:
        """The rows by group and step. Group 0 is the rows in no cluster, or not selected."""
        if self.steps is None:
            return contrast.source.counts[:, on_scale(contrast.source.column) & (self.form != "bar")]
        weights = None if dataset.weights is None else dataset.weights[:: self.stride]
        return joint_counts([Codes(groups.codes[:: self.stride], groups.size), self.steps], weights)[:, :-1]


def thousandths(counts: Floats) -> list[int]:
    """Each step's share of the rows, which is all that a drawing needs."""
    return list(map(int, np.round(1000 * ratio(counts, counts.sum())).tolist()))


def shape_of(dataset: Dataset, name: Hashable) -> Shape:
    column = dataset.coded(name).column
    scale = np.flatnonzero(on_scale(column))
    if len(scale) and column.bins and column.unit:
        return _histogram(dataset, name)
    if len(scale) < 3:
        return Shape("bar")
    labels = column.labels
    is_scale = column.kind == "ordinal" and len(scale) <= _LONGEST_SCALE
    return Shape("scale" if is_scale else "numbers", (labels[int(scale[0])], labels[int(scale[-1])]))


def _histogram(dataset: Dataset, name: Hashable) -> Shape:
    unit, stride = dataset.coded(name).column.unit, -(-len(dataset) // _MOST_ROWS)
    assert unit is not None
    numbers = dataset.numbers(name)[::stride]
    known = np.sort(numbers[~np.isnan(numbers)])
    if not len(known) or known[0] == known[-1]:
        return Shape("bar")
    tail = int(_TAIL * len(known))
    low, high = (known[tail], known[-1 - tail]) if known[tail] < known[-1 - tail] else known[[0, -1]]
    width, size = high / _STEPS - low / _STEPS, _STEPS
    if np.all(known == np.round(known)):
        # Steps that hold unequal numbers of whole values would look like a comb.
        width = np.ceil(width + 1 / _STEPS)
        size = min(int(high / width - low / width + 1e-9) + 1, _STEPS)
    steps = np.floor(numbers / width - low / width + 1e-9).clip(0, size - 1)
    first, last = unit.texts(np.array([low, high]), exact_to=4)
    ends = ("≤ " * bool(known[0] < low) + first, "≥ " * bool(known[-1] > high) + last)
    return Shape("numbers", ends, Codes(np.nan_to_num(steps, nan=size).astype(np.uint8), size + 1), stride)
