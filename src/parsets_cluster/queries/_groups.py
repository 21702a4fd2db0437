"""Which category or cluster each row is in."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..table._column import Coded
from ..utilities._arrays import Ints, code_type
from ._coder import Coder
from ._counts import Counted, Keyed
from ._formula import Formula, constant

#: The engine form of a query. It is built only when an engine asks for it.
FormulaMaker = Callable[[Coder], Formula]


class Grouping(Counted, Protocol):
    """Puts each row in one of `size` groups: by `codes` in memory, and by `formula` in an engine."""

    @property
    def formula(self) -> FormulaMaker: ...


class KeyedGrouping(Grouping, Keyed, Protocol):
    """A grouping that paths can run over."""


@dataclass(frozen=True, eq=False)
class Groups:
    codes: Ints
    size: int
    formula: FormulaMaker


def category_groups(coded: Coded | None, n_rows: int) -> Groups:
    """Rows by their category in a column; with no column, all in one group."""
    if coded is None:
        return Groups(np.zeros(n_rows, dtype=np.uint8), 1, lambda coder: constant(0))
    column = coded.column
    return Groups(coded.codes, column.size, lambda coder: coder.by_code(column, [*range(column.size), 0]))


@dataclass(frozen=True, eq=False)
class Labels:
    """Each row's cluster, from 0 up, or -1 for the unassigned."""

    codes: Ints
    formula: FormulaMaker

    def mapped(self, results: ArrayLike) -> "Labels":
        """Each label replaced by its result. The last result is that of the unassigned."""
        table = np.asarray(results)
        return Labels(table[self.codes], lambda coder: self.result_formula(table, coder))

    def result_formula(self, results: ArrayLike, coder: Coder) -> Formula:
        """The engine form of `mapped`, for callers that need no other."""
        return self.formula(coder).pick(np.roll(results, 1), first=-1)

    def groups(self, n_clusters: int) -> Groups:
        """The unassigned first, and then each cluster."""
        codes = (self.codes + 1).astype(code_type(n_clusters))
        return Groups(codes, n_clusters + 1, lambda coder: self.formula(coder) + 1)
