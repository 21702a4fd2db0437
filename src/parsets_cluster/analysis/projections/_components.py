"""From the mean products of a table's features to its components."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...queries._coder import Coder
from ...queries._formula import Formula, total, where
from ...table._table import Table
from ...utilities._arrays import Floats
from ...utilities._messages import counted
from ._features import Features, Levels, Number, Single
from ._moments import blocks, count_features, mean_products, single_values
from ._sparse import SparseProducts, is_sparse

#: With no number asked for, all components are kept, up to this many and this many coordinates.
_MOST_COMPONENTS = 100
_MOST_COORDINATES = 10_000_000
#: Beside the first, an eigenvalue this small is rounding error, and two this close are tied.
_NEGLIGIBLE = 1e-12
#: Above this many features it is quicker to find only the leading eigenvectors.
_SMALL_MATRIX = 600


@dataclass(frozen=True, eq=False)
class Projector:
    """Places any patterns that have the fitted table's columns. It is plain data, and pickles."""

    singles: tuple[Single, ...]
    #: Shape (singles, components).
    weights: Floats
    #: What each level of a column adds to the coordinates. An unseen value has no level, and adds nothing.
    lookups: tuple[tuple[Levels, Floats], ...]

    def __call__(self, table: Table) -> Floats:
        coordinates = np.empty((len(table), self.weights.shape[1]))
        for patterns, block in blocks(table, max(self.weights.shape[0], 8 * self.weights.shape[1])):
            out = coordinates[patterns]
            np.matmul(single_values(block, self.singles).T, self.weights, out=out)
            for feature, lookup in self.lookups:
                out += lookup.take(feature.levels(block), axis=0)
        return coordinates

    def along(self, table: Table, component: int) -> Floats:
        """Each pattern's place along one component."""
        only = slice(component, component + 1)
        lookups = tuple((feature, lookup[:, only]) for feature, lookup in self.lookups)
        return Projector(self.singles, self.weights[:, only], lookups)(table)[:, 0]

    def formula(self, table: Table, component: int, coder: Coder) -> Formula:
        """A row's place along one component, in an engine."""
        terms = []
        for single, weight in zip(self.singles, self.weights[:, component], strict=True):
            if isinstance(single, Number):
                number, known = coder.numbers_in(table, single.position)
                terms.append((where(known, number, single.mean) - single.origin) / single.scale * weight)
            else:
                terms.append(coder.by_code(table.columns[single.position], single.scores * weight))
        for levels, lookup in self.lookups:
            terms.append(coder.by_code(table.columns[levels.position], lookup[levels.level_of, component]))
        return total(terms)


@dataclass(frozen=True, eq=False)
class Components:
    """A projection of a table's patterns. Components come in falling order of what they explain."""

    method: str
    #: The columns used, in the table's order.
    columns: tuple[Hashable, ...]
    #: Each component's share of the whole table's variance; for "svd", of its uncentred sum of squares.
    explained: Floats
    #: The root of each component's sum of squared coordinates over the rows.
    singular_values: Floats
    #: Shape (columns, components). Each component's sum to 1.
    contributions: Floats
    #: The reverse reading, in the same shape: each column's sum to 1 over all components, kept or not.
    #: For a column of numbers it equals `contributions` (Kwak, section 5.4).
    column_shares: Floats
    notices: tuple[str, ...]
    projector: Projector
    #: The features' mean products, their eigenvectors, and the features that belong to each column.
    products: Floats | SparseProducts
    vectors: Floats
    spans: tuple[slice, ...]
    #: The mean products among each column's own features.
    blocks: tuple[Floats, ...]


def decompose(table: Table, method: str, features: Features, n_components: int | None) -> Components:
    singles, levels = features.singles, features.levels
    room = max(min(_MOST_COMPONENTS, _MOST_COORDINATES // len(table)), 3)
    wanted = n_components or room
    size = count_features(singles, levels)
    products: Floats | SparseProducts
    if size > max(_SMALL_MATRIX, 4 * wanted) and is_sparse(singles, levels):
        products = SparseProducts.of(table, singles, levels)
    else:
        products = mean_products(table, singles, levels)
    variances, vectors = _leading(products, wanted + 1)
    notices = features.notices
    if n_components is None and len(variances) > wanted:
        notices = (*notices, f"Kept the first {wanted} components; project() can keep more.")
    if n_components is not None and len(variances) < wanted:
        raise ValueError(
            f"These rows and columns give only {counted(len(variances), 'component')}, fewer than the "
            f"{wanted:,} asked for. Ask for fewer, or add rows or columns."
        )
    variances, vectors = variances[:wanted], np.ascontiguousarray(vectors[:, :wanted])
    positions = [feature.position for feature in singles] + [feature.position for feature in levels]
    ends = np.cumsum([0, *[1] * len(singles), *(feature.size for feature in levels)]).tolist()
    span_of = {position: slice(*pair) for position, pair in zip(positions, pairwise(ends), strict=True)}
    lookups = tuple((feature, _lookup(feature, vectors[span_of[feature.position]])) for feature in levels)
    projector = Projector(tuple(singles), vectors[: len(singles)], lookups)
    spans = tuple(span_of[position] for position in sorted(positions))
    if isinstance(products, SparseProducts):
        own = tuple(products.blocks[place] for place in np.argsort(positions))
    else:
        own = tuple(products[span, span] for span in spans)
    contributions = np.array([np.square(vectors[span]).sum(axis=0) for span in spans])
    # Centred indicators sum to nothing, so a column's levels span one dimension less than their number.
    dimensions = np.array([max(span.stop - span.start - 1, 1) for span in spans])
    return Components(
        method,
        tuple(table.columns[position].name for position in sorted(positions)),
        variances / sum(map(np.trace, own)),
        np.sqrt(variances * table.total),
        contributions,
        contributions / dimensions[:, None],
        notices,
        projector,
        products,
        vectors,
        spans,
        own,
    )


def _leading(products: Floats | SparseProducts, count: int) -> tuple[Floats, Floats]:
    """At least the first `count` eigenvalues, of those that are not zero, and their vectors."""
    size = len(products)
    if isinstance(products, SparseProducts):
        values, vectors = products.leading(count)
    elif size <= _SMALL_MATRIX or count >= size:
        values, vectors = np.linalg.eigh(products)
    else:
        from scipy.linalg import eigh

        values, vectors = eigh(products, subset_by_index=(size - count, size - 1), check_finite=False)
        if len(values) < count:
            # LAPACK can come back short when the range ends among tied eigenvalues.
            values, vectors = np.linalg.eigh(products)
    tolerance = values[-1] * _NEGLIGIBLE
    kept = np.flatnonzero(values > tolerance)[::-1]
    values, vectors = values[kept], vectors[:, kept]
    # Tied components may be mixed in any way. Choose the mixes that follow the order of the features.
    breaks = np.flatnonzero(-np.diff(values) > tolerance) + 1
    for start, stop in pairwise([0, *breaks, len(values)]):
        if stop - start > 1:
            tied = vectors[:, start:stop]
            vectors[:, start:stop] = tied @ np.linalg.eigh((tied.T * np.arange(size)) @ tied)[1]
    # The sign is free too. Make the largest loading positive, or the first of those as large.
    sizes = np.abs(vectors)
    largest = np.argmax(sizes >= sizes.max(axis=0) * (1 - 1e-6), axis=0)
    return values, vectors * np.sign(vectors[largest, np.arange(len(values))])


def _lookup(feature: Levels, vectors: Floats) -> Floats:
    scaled = vectors * feature.scales[:, None]
    return np.vstack([scaled - feature.shares @ scaled, np.zeros(vectors.shape[1])])
