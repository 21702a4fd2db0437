"""Priority Dice (Okruhlica 2021, equation 2.6), and the share of mismatches that it rises with."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..queries._coder import Coder
from ..queries._formula import Formula, total
from ..table._table import Table
from ..utilities._arrays import Floats, ratio
from ._measure import over_compared, weighted

Share = TypeVar("Share", Floats, Formula)


def mismatch_share(rows: Table, others: Table) -> Floats:
    """The share of the priorities on which two patterns differ, with shape (rows, others).

    Patterns with no column in common are as far apart as can be.
    """
    shape = (len(rows), len(others))
    differing = np.zeros(shape)
    skipped: Floats | float = 0.0
    # Columns of one priority are counted together in bytes, which is much quicker than adding floats.
    for priority in np.unique(rows.priorities):
        positions = np.flatnonzero(rows.priorities == priority).tolist()
        differs = np.zeros(shape, dtype=np.min_scalar_type(len(positions)))
        lacks = None
        for position in positions:
            unequal = rows.codes[position][:, None] != others.codes[position]
            mine, theirs = rows.present(position), others.present(position)
            if not (mine.all() and theirs.all()):
                both = mine[:, None] & theirs
                unequal &= both
                lacks = (np.zeros_like(differs) if lacks is None else lacks) + ~both
            differs += unequal.view(np.uint8)
        differing += priority * differs
        if lacks is not None:
            skipped = skipped + priority * lacks
    total = rows.priorities.sum()
    if isinstance(skipped, float):
        differing /= total
        return differing
    compared = total - skipped
    compared[compared < rows.priorities.min() / 2] = 0
    return ratio(differing, compared, otherwise=1.0)


def mismatch_share_formula(pattern: Table, coder: Coder) -> Formula:
    """The engine form of `mismatch_share`, for the only pattern of a table."""
    differing = (
        weighted(pattern, position, np.arange(column.size + 1) != code, coder)
        for position, (column, code) in enumerate(zip(pattern.columns, pattern.codes[:, 0], strict=True))
    )
    return over_compared(total(differing), pattern, coder)


def dice_from_share(share: Share) -> Share:
    """The Dice distance for a share of mismatches.

    With a matching and b differing, b / (2a + b) is s / (2 - s) for the share s = b / (a + b).
    """
    return share / (2 - share)


@dataclass(frozen=True)
class Dice:
    def __call__(self, rows: Table, others: Table) -> Floats:
        return dice_from_share(mismatch_share(rows, others))

    def formula(self, pattern: Table, coder: Coder) -> Formula:
        return dice_from_share(mismatch_share_formula(pattern, coder))


dice = Dice()
