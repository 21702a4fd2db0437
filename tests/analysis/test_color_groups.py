from itertools import combinations, product

import numpy as np
import pytest

from parsets_cluster.analysis import _color_groups
from parsets_cluster.analysis._color_groups import color_groups
from tests.greedy_colors import greedy_color_groups


def read(*texts):
    return [[frozenset(word) for word in text.split()] for text in texts]


FIGURE_1 = read("A DE I", "AFG ABC DEH I J", "ABC DE I J")


def spelt(clusterings, result):
    return [["".join(sorted(clusterings[i][j])) for i, j in group] for group in result.groups]


def jaccard(one, other):
    return len(one & other) / len(one | other)


def worth(clusterings, group):
    return sum(jaccard(clusterings[i][j], clusterings[k][m]) for (i, j), (k, m) in combinations(group, 2))


def minimal_choices(clusterings, left):
    """Every choice of one cluster a clustering whose itemsets form a minimal transversal."""
    edges = [edge for i in range(len(clusterings)) if (edge := [m for m in sorted(left) if m[0] == i])]
    vertices = [{clusterings[i][j] for i, j in edge} for edge in edges]
    for choice in product(*edges):
        chosen = {clusterings[i][j] for i, j in choice}
        if not any(all(edge & (chosen - {one}) for edge in vertices) for one in chosen):
            yield choice


def random_clusterings(seed, count, sizes, n_items, lengths):
    random = np.random.default_rng(seed)

    def itemset():
        return frozenset(random.choice(list("ABCDEFGHIJKLMNOPQRST")[:n_items], random.integers(*lengths)))

    return [[itemset() for _ in range(random.integers(*sizes))] for _ in range(count)]


def assert_partition(clusterings, result):
    members = sorted(member for group in result.groups for member in group)
    assert members == [(i, j) for i, one in enumerate(clusterings) for j in range(len(one))]
    assert all(len({i for i, _ in group}) == len(group) for group in result.groups)


def test_the_reference_finds_the_papers_seven_transversals():
    left = {(i, j) for i, one in enumerate(FIGURE_1) for j in range(len(one))}
    assert len({frozenset(FIGURE_1[i][j] for i, j in one) for one in minimal_choices(FIGURE_1, left)}) == 7


def test_figure_1_gives_table_2():
    result = color_groups(FIGURE_1)
    expected = [["I", "I", "I"], ["DE", "DEH", "DE"], ["A", "ABC", "ABC"], ["J", "J"], ["AFG"]]
    assert spelt(FIGURE_1, result) == expected
    assert result.similarities == pytest.approx([1, 7 / 9, 5 / 9, 1 / 3, 0])
    assert result.score == pytest.approx(0.533, abs=5e-4)
    assert result.exact


def test_the_baseline_gives_table_3():
    result = greedy_color_groups(FIGURE_1)
    expected = [["A", "AFG", "ABC"], ["DE", "DEH", "DE"], ["I", "I", "I"], ["J", "J"], ["ABC"]]
    assert spelt(FIGURE_1, result) == expected
    assert result.score == pytest.approx(0.480, abs=5e-4)


@pytest.mark.parametrize("seed", range(80))
def test_each_group_comes_from_a_best_minimal_transversal(seed):
    clusterings = random_clusterings(seed, 2 + seed % 4, (1, 5), 4 + seed % 7, (1, 4))
    result = color_groups(clusterings)
    assert result.exact
    assert_partition(clusterings, result)
    left = {member for group in result.groups for member in group}
    pairs = len(clusterings) * (len(clusterings) - 1) / 2
    for group, similarity in zip(result.groups, result.similarities, strict=True):
        worths = {choice: worth(clusterings, choice) for choice in minimal_choices(clusterings, left)}
        most = max(worths.values())
        assert similarity == pytest.approx(worth(clusterings, group) / pairs)
        if len(group) == 1:
            assert most == 0
        else:
            # The rest of the transversal has nothing in common with the group.
            assert any(
                set(group) <= set(choice)
                and worth(clusterings, group) + worth(clusterings, set(choice) - set(group)) > most - 1e-9
                for choice in worths
            )
        left -= set(group)


@pytest.mark.parametrize("seed", range(12))
def test_order_changes_nothing(seed):
    clusterings = random_clusterings(seed, 2 + seed % 3, (2, 6), 6, (1, 4))
    backward = [one[::-1] for one in clusterings[::-1]]
    found = [[sorted(group) for group in spelt(one, color_groups(one))] for one in (clusterings, backward)]
    assert found[0] == found[1]


@pytest.mark.parametrize("allocate", [color_groups, greedy_color_groups])
def test_dissimilar_clusters_stand_alone(allocate):
    clusterings = read("AB X", "AC Y", "Z")
    assert spelt(clusterings, allocate(clusterings)) == [["AB", "AC"], ["X"], ["Y"], ["Z"]]
    assert allocate([[frozenset()], [frozenset()]]).groups == (((0, 0),), ((1, 0),))
    assert allocate([]).groups == allocate([[], []]).groups == ()
    assert allocate(read("A AB")).similarities == (0, 0)


def test_a_search_cut_short_says_so_and_stays_close(monkeypatch):
    clusterings = random_clusterings(0, 8, (10, 11), 20, (6, 12))
    full = color_groups(clusterings)
    monkeypatch.setattr(_color_groups, "_WORK", 1)
    short = color_groups(clusterings)
    assert not short.exact
    assert_partition(clusterings, short)
    assert_partition(clusterings, full)
    assert short.score == pytest.approx(full.score, rel=0.05)
    assert full.score > greedy_color_groups(clusterings).score


def test_a_given_similarity_replaces_the_itemsets():
    flat = [itemset for one in FIGURE_1 for itemset in one]
    square = np.array([[jaccard(one, other) for other in flat] for one in flat])
    before = square.copy()
    assert color_groups([range(3), range(5), range(4)], square) == color_groups(FIGURE_1)
    assert np.array_equal(square, before)
    result = color_groups([range(2), range(3)], np.array([[0.5, 0.6, 0], [0.1, 0.9, 0]]))
    assert result.groups == (((0, 1), (1, 1)), ((0, 0), (1, 0)), ((1, 2),))
    assert result.similarities == pytest.approx([0.9, 0.5, 0])


@pytest.mark.parametrize("similarity", [np.ones((3, 2)), np.full((2, 3), np.nan), np.tri(5)])
def test_a_bad_similarity_is_refused(similarity):
    with pytest.raises(ValueError, match="similarity must"):
        color_groups([range(2), range(3)], similarity)
