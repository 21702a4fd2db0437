"""How much is brought out of an engine, and guessing beforehand whether a count will fit."""

import numpy as np

from ..utilities._arrays import Ints

#: The cap: no query brings back more distinct rows than this.
MOST_GROUPS = 2_000_000
#: Beyond this many columns the cap falls in proportion, to keep the memory the same.
USUAL_COLUMNS = 16
SAMPLE_ROWS = 100_000
#: The first rows, which show whether anything needs a closer look before all the rows are grouped.
PROBE_ROWS = 20_000
#: A GROUP BY is not even tried if it looks to have this many times the groups allowed.
_HOPELESS = 2


def cap(n_columns: int = 1) -> int:
    return MOST_GROUPS * USUAL_COLUMNS // max(n_columns, USUAL_COLUMNS)


def may_fit(groups: Ints, n_rows: int, most: int) -> bool:
    """Whether `n_rows` rows may have at most `most` groups, given the group of each row of a sample.

    The groups not seen are put at Chao's lower bound for sampling without replacement.
    """
    sizes = np.bincount(groups)
    seen, once, twice = (np.count_nonzero(test) for test in (sizes, sizes == 1, sizes == 2))
    if n_rows <= most or seen > most or not once or len(groups) >= n_rows:
        return bool(seen <= most)
    unseen = once**2 / (2 * twice + once * len(groups) / (n_rows - len(groups)))
    return bool(seen + unseen <= _HOPELESS * most)
