"""Who left what blank, and how much of that a grouping of the rows explains."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..utilities._arrays import Bools, Floats, Ints, ratio, tally
from ._table import Table

#: Clusters follow the gaps if they explain more than this share of their variance.
MUCH_EXPLAINED = 0.4


@dataclass(frozen=True, eq=False)
class Gaps:
    """The unanswered questions of a table's patterns. A blank tick box is an answer."""

    #: Shape (questions, patterns).
    blank: Bools
    #: How much of a question each is: the options of one question share it.
    worth: Floats
    counts: Floats

    @classmethod
    def of(cls, table: Table) -> Self:
        asked = [(p, column) for p, column in enumerate(table.columns) if not column.is_tick_box]
        blank = [column.answer_counts.take(table.codes[p]) == 0 for p, column in asked]
        worth = np.array([column.answer_counts.max() for _, column in asked])
        return cls(np.array(blank, dtype=bool).reshape(len(asked), len(table)), worth, table.counts)

    def explained_in_number(self, labels: Ints) -> float:
        """The share of the variance in a row's number of gaps that lies between the groups."""
        numbers = self.worth @ self.blank
        numbers -= np.average(numbers, weights=self.counts)
        sizes, sums = (tally(labels, labels.max() + 1, w) for w in (self.counts, self.counts * numbers))
        whole = np.square(numbers) @ self.counts
        return float(ratio(sums, sizes) @ sums / whole) if whole > 1e-9 * sizes.sum() else 0.0

    def explained_by_question(self, labels: Ints) -> float:
        """The share of the variance in each question's gaps, summed, that lies between the groups."""
        sizes, rates = self._rates(labels)
        shares = sizes / sizes.sum()
        overall = rates @ shares
        whole = self.worth @ (overall * (1 - overall))
        return float(self.worth @ (np.square(rates - overall[:, None]) @ shares) / whole) if whole else 0.0

    def widest_difference(self, labels: Ints) -> float:
        """The most that a group's gaps differ from the largest group's, as a share of the questions."""
        sizes, rates = self._rates(labels)
        apart = self.worth @ np.abs(rates - rates[:, [sizes.argmax()]])
        return float(apart[sizes > 0].max() / self.worth.sum()) if len(self.worth) else 0.0

    def _rates(self, labels: Ints) -> tuple[Floats, Floats]:
        """Each group's size; and by question and group, the share of the rows that left it blank."""
        sizes = tally(labels, labels.max() + 1, self.counts)
        rates = [ratio(tally(labels, len(sizes), self.counts * row), sizes) for row in self.blank]
        return sizes, np.array(rates).reshape(len(self.blank), len(sizes))
