"""The features of a wide table in which most rows are at each column's commonest level, as in baskets.

A row is then the commonest levels plus a few departures from them, so the work grows with the departures,
and not with the square or the cube of the columns.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ...table._table import Table
from ...utilities._arrays import Floats
from ._features import Levels, Single
from ._moments import single_values

#: The sparse form pays off when a row departs from the commonest level in less than this share of columns.
_MOST_DEPARTURES = 0.1


def is_sparse(singles: Sequence[Single], levels: Sequence[Levels]) -> bool:
    departures = len(singles) + sum(1 - feature.shares.max() for feature in levels)
    return bool(departures < _MOST_DEPARTURES * (len(singles) + len(levels)))


@dataclass(frozen=True, eq=False)
class SparseProducts:
    """The mean products of the features, which are `mixing.T @ gram @ mixing`, but never written out."""

    #: Shape (terms, features): what each term adds to a row. The terms are 1, the singles and the departures.
    mixing: Any
    #: The mean products of the terms.
    gram: Any
    #: The block on the diagonal for each single, and then for each column of levels.
    blocks: list[Floats]

    @classmethod
    def of(cls, table: Table, singles: Sequence[Single], levels: Sequence[Levels]) -> Self:
        from scipy import sparse

        shares, values = table.counts / table.total, single_values(table, singles)
        blocks = [np.array([[row**2 @ shares]]) for row in values]
        rows, terms, usual, departures, start = [], [], [np.zeros(len(singles))], [np.eye(len(singles))], 0
        for feature in levels:
            # The last level is that of a row which has none.
            features = (
                np.vstack([np.eye(feature.size) - feature.shares, np.zeros(feature.size)]) * feature.scales
            )
            own, commonest = feature.levels(table), feature.shares.argmax()
            rows.append(np.flatnonzero(own != commonest))
            terms.append(start + own[rows[-1]].astype(np.intp))
            usual.append(features[commonest])
            departures.append(features - features[commonest])
            blocks.append((features.T * np.bincount(own, shares, len(features))) @ features)
            start += len(features)
        cells = (np.concatenate(rows), np.concatenate(terms))
        indicators = sparse.coo_array((np.ones(len(cells[0])), cells), shape=(len(table), start))
        dense = sparse.coo_array(np.vstack([np.ones(len(table)), values]).T)
        design: Any = sparse.hstack([dense, indicators], format="csr")
        parts: Any = [sparse.coo_array(np.concatenate(usual)[None]), sparse.block_diag(departures)]
        gram = design.T @ design.multiply(shares[:, None])
        return cls(sparse.vstack(parts, format="csr"), gram.tocsr(), blocks)

    def __len__(self) -> int:
        return int(self.mixing.shape[1])

    def __matmul__(self, vectors: Floats) -> Floats:
        return np.asarray(self.mixing.T @ (self.gram @ (self.mixing @ vectors)))

    def leading(self, count: int) -> tuple[Floats, Floats]:
        """The `count` greatest eigenvalues, rising, and their vectors, by the Lanczos method."""
        from scipy.sparse.linalg import LinearOperator, eigsh

        make: Any = LinearOperator
        operator = make((len(self), len(self)), matvec=self.__matmul__, dtype=np.float64)
        # A fixed start makes the result repeatable.
        start = np.random.default_rng(0).standard_normal(len(self))
        values, vectors = eigsh(operator, count, which="LA", v0=start)
        order = np.argsort(values)
        return values[order], vectors[:, order]
