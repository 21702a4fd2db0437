"""A few columns that stand for the leading components, which Kwak's thesis leaves to future work."""

from collections.abc import Hashable

import numpy as np

from ...utilities._arrays import Floats
from ._components import Components

#: The leading components are the fewest that explain this share, up to a number that one can look at.
_LEADING_SHARE = 0.8
_MOST_LEADING = 10
#: No more columns are added once they carry this share of the leading components.
_ENOUGH = 0.9
#: A column is redundant if the chosen ones leave less than this share of it unexplained.
_NEW_SHARE = 0.05


def suggest_columns(components: Components, most: int = 5) -> list[Hashable]:
    """Up to `most` columns, best first, by forward selection.

    Each is the column that most improves a regression of the leading components on the columns chosen so
    far. A near copy of a chosen column improves nothing, however high its loadings.
    """
    products = components.products
    count = min(int(np.searchsorted(np.cumsum(components.explained), _LEADING_SHARE)) + 1, _MOST_LEADING)
    vectors = components.vectors[:, :count]
    # The features' products with the part of the components that is not yet carried,
    with_rest = products @ vectors
    goal = _ENOUGH * float(np.sum(vectors * with_rest))
    # and with an orthonormal basis of the chosen columns.
    with_chosen = np.zeros((len(products), 0))
    chosen: list[Hashable] = []
    while len(chosen) < most and goal > 0:
        bases = [
            _new_part(own, with_chosen[span])
            for own, span in zip(components.blocks, components.spans, strict=True)
        ]
        carried = [basis.T @ with_rest[span] for basis, span in zip(bases, components.spans, strict=True)]
        gains = np.array([np.square(part).sum() for part in carried])
        if gains.max() <= 1e-9 * goal:
            break
        best = int(np.argmax(gains >= gains.max() * (1 - 1e-9)))
        span = components.spans[best]
        with_column = products @ np.eye(len(products), span.stop - span.start, -span.start)
        with_new = (with_column - with_chosen @ with_chosen[span].T) @ bases[best]
        with_rest = with_rest - with_new @ carried[best]
        with_chosen = np.hstack([with_chosen, with_new])
        goal -= gains[best]
        chosen.append(components.columns[best])
    return chosen


def _new_part(own: Floats, with_chosen: Floats) -> Floats:
    """Weights on a column's features that give an orthonormal basis of what the chosen columns lack."""
    variances, vectors = np.linalg.eigh(own - with_chosen @ with_chosen.T)
    new = variances > _NEW_SHARE * np.trace(own) / len(own)
    return np.asarray(vectors[:, new] / np.sqrt(variances[new]))
