from itertools import combinations, permutations, product

import numpy as np
import pytest

from parsets_cluster.analysis._untangle import Stack, order_categories


def cost(gaps, orders):
    total = 0
    for counts, left, right in zip(gaps, orders, orders[1:], strict=False):
        ribbons = np.ndenumerate(counts[np.ix_(left, right)])
        total += sum(m * n for ((a, b), m), ((c, d), n) in combinations(ribbons, 2) if (a - c) * (b - d) < 0)
    return total


@pytest.mark.parametrize("seed", range(6))
def test_small_axes_get_the_optimum_of_a_full_search(seed):
    random = np.random.default_rng(seed)
    sizes, free = [3, 4, 3], [3, 3, 3 * (seed % 2)]
    gaps = [random.integers(9, size=shape).astype(float) for shape in ((3, 4), (4, 3))]
    allowed = [
        [(*head, *range(n, size)) for head in permutations(range(n))]
        for size, n in zip(sizes, free, strict=True)
    ]
    found = order_categories(gaps, [Stack(np.arange(size), n) for size, n in zip(sizes, free, strict=True)])
    assert all(tuple(order) in own for order, own in zip(found, allowed, strict=True))
    assert cost(gaps, found) == min(cost(gaps, orders) for orders in product(*allowed))


@pytest.mark.parametrize("seed", range(3))
def test_large_axes_find_a_hidden_order_with_no_crossings(seed):
    random = np.random.default_rng(seed)
    hidden = [random.permutation(12) for _ in range(5)]
    staircase = np.eye(12) * 5 + np.eye(12, k=1)
    gaps = [staircase[np.ix_(hidden[i], hidden[i + 1])] for i in range(4)]
    start = [Stack(np.arange(12), 12)] * 5
    assert cost(gaps, order_categories(gaps, start)) <= 0.02 * cost(gaps, [stack.order for stack in start])


def test_large_axes_never_end_worse_than_they_began():
    gaps = list(np.random.default_rng(0).poisson(2, size=(3, 9, 9)).astype(float))
    once = order_categories(gaps, [Stack(np.arange(9), 9)] * 4)
    twice = order_categories(gaps, [Stack(order, 9) for order in once])
    assert cost(gaps, twice) <= cost(gaps, once) < cost(gaps, [np.arange(9)] * 4)
