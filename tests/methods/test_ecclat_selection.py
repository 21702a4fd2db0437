import pickle
from fractions import Fraction
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from parsets_cluster.methods import _bitsets
from parsets_cluster.methods._ecclat_selection import find_candidates, select
from parsets_cluster.methods._itemsets import TooManyItemsets
from tests.support import real_table

LETTERS = "ABCDEFGHIJ"
FIGURE_1 = ["AJ", "ABC", "ABC", "ABC", "DE", "DEH", "ADEFGH", "AFGIJ", "HI"]


def packed(holds):
    return np.packbits(holds, axis=1)


def figure_1():
    return packed([[letter in basket for basket in FIGURE_1] for letter in LETTERS]), np.ones(9)


def random_lines(seed, n_lines, n_items=7):
    random = np.random.default_rng(seed)
    holds = random.random((n_items, n_lines)) < random.uniform(0.1, 0.9, (n_items, 1))
    # Items that imply others, or nearly do, are what make closure matter.
    holds[1] |= holds[0]
    holds[2] |= holds[3] & (random.random(n_lines) < 0.995)
    holds[4] |= seed % 5 == 0
    return holds, random.integers(1, [2, 4, 2000][seed % 3], n_lines)


def reference(holds, weights, min_support, min_new):
    """Straight from the definitions, in exact arithmetic: the ranked candidates, and those chosen."""
    baskets = [set(np.flatnonzero(line).tolist()) for line in holds.T]
    weights = weights.tolist()

    def rows(lines):
        return sum(weights[line] for line in lines)

    covers = {}
    for size in range(1, len(holds) + 1):
        for itemset in combinations(range(len(holds)), size):
            lines = {line for line, basket in enumerate(baskets) if basket.issuperset(itemset)}
            if rows(lines) >= min_support and set.intersection(*(baskets[i] for i in lines)) == set(itemset):
                covers[itemset] = lines
    covering = [sum(line in lines for lines in covers.values()) for line in range(len(baskets))]
    scored = []
    for itemset, lines in covers.items():
        homogeneity = Fraction(rows(lines) * len(itemset), sum(weights[i] * len(baskets[i]) for i in lines))
        concentration = sum(Fraction(weights[i], covering[i]) for i in lines) / rows(lines)
        scored.append((itemset, rows(lines), homogeneity, concentration))
    scored.sort(key=lambda one: (-one[2] - one[3], -one[1], one[0]))
    chosen, covered = {}, set()
    for itemset, *_ in scored:
        if rows(covers[itemset] - covered) >= min_new:
            chosen[itemset] = covers[itemset]
            covered |= covers[itemset]
    return scored, chosen


def ecclat(items, weights, min_support, min_new=1, **options):
    return select(find_candidates(items, weights, min_support, **options), min_new)


def test_figure_1_gives_the_papers_third_clustering():
    found = ecclat(*figure_1(), min_support=2, min_new=1)
    assert ["".join(LETTERS[i] for i in items) for items in found.items] == ["ABC", "DE", "AJ", "I"]
    assert found.supports.tolist() == [3, 3, 2, 2]


@pytest.mark.parametrize("seed", range(30))
def test_equals_brute_force(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(_bitsets, "count_bits", _bitsets._count_bits)
        monkeypatch.setattr(_bitsets, "_BLOCK_BITS", 500)
    holds, weights = random_lines(seed, [5, 30, 64, 1300][seed % 4])
    min_support, min_new = max(weights.sum() // (3 + seed), 1), 1 + seed % 3 * weights.sum() // 20
    scored, chosen = reference(holds, weights, min_support, min_new)
    candidates = find_candidates(packed(holds), weights.astype(float), min_support)
    ranked = candidates.itemsets
    assert list(ranked.items) == [one[0] for one in scored]
    figures = np.column_stack([ranked.supports, ranked.homogeneity, ranked.concentration])
    np.testing.assert_allclose(figures, np.array([one[1:] for one in scored], dtype=float))
    found = select(candidates, min_new)
    assert list(found.items) == list(chosen)
    assert select(candidates, min_new, most=2).items == found.items[:2]


@pytest.mark.parametrize("seed", [1, 4, 7])
def test_weights_equal_repeated_rows_in_any_order_and_on_any_scale(seed):
    holds, weights = random_lines(seed, 40)
    rows = np.random.default_rng(0).permutation(np.arange(40).repeat(weights))
    expected = ecclat(packed(holds[:, rows]), np.ones(len(rows)), 6, 3)
    for scale in (1.0, 0.1):
        found = ecclat(packed(holds), weights * scale, 6 * scale, 3 * scale)
        assert found.items == expected.items
        np.testing.assert_allclose(found.scores, expected.scores)


@pytest.mark.parametrize("seed", range(6))
def test_past_the_limit_it_suggests_the_least_support_that_fits(seed):
    holds, weights = random_lines(seed, 200, n_items=12)
    lines = packed(holds), weights.astype(float)
    with pytest.raises(TooManyItemsets, match=r"over 50 closed itemsets\. Raise it to") as caught:
        ecclat(*lines, 1, limit=50)
    error = pickle.loads(pickle.dumps(caught.value))
    assert 0 < len(find_candidates(*lines, error.suggested_support, limit=50).itemsets) <= 50
    assert error.suggested_share * weights.sum() >= error.suggested_support - 1e-9
    with pytest.raises(TooManyItemsets):
        ecclat(*lines, error.suggested_support - 1, limit=50)


def test_nothing_frequent_gives_no_clusters():
    assert ecclat(*figure_1(), min_support=10).items == ()
    assert ecclat(np.zeros((0, 2), dtype=np.uint8), np.ones(9), 1).items == ()


@pytest.mark.parametrize("minimums", [(0, 1), (1, 0), (np.nan, 1)])
def test_minimums_must_be_positive(minimums):
    with pytest.raises(ValueError, match="more than 0"):
        ecclat(*figure_1(), *minimums)


def test_progress_only_rises():
    shares = []
    ecclat(*figure_1(), 2, progress=lambda share, text: shares.append(share))
    assert shares == sorted(shares) and 0 <= shares[0] < shares[-1] <= 1


def test_on_mushroom_each_cluster_is_closed_and_frequent():
    holds = pd.get_dummies(real_table("mushroom"), dummy_na=True).to_numpy().T
    found = ecclat(packed(holds), np.ones(holds.shape[1]), 0.2 * holds.shape[1], 400)
    assert len(found) > 1
    for items, support in zip(found.items, found.supports, strict=True):
        members = holds[list(items)].all(axis=0)
        assert members.sum() == support
        assert tuple(np.flatnonzero(holds[:, members].all(axis=1))) == items
        assert members.mean() >= 0.2
