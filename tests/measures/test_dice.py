from dataclasses import replace

import numpy as np
import pytest

from parsets_cluster.measures._dice import dice
from parsets_cluster.table._dataset import Dataset
from tests.support import letters


def matrix(text, **settings):
    dataset = Dataset(letters(text))
    table, lines = dataset.table(dataset.names)
    rows = replace(table, **settings).take(lines)
    return dice(rows, rows)


@pytest.mark.parametrize(("priorities", "first", "second"), [((1, 1), 1 / 3, 1 / 3), ((2, 1), 1 / 5, 1 / 2)])
def test_tables_2_5_and_2_6_of_the_thesis(priorities, first, second):
    expected = [[0, first, second, 1], [first, 0, 1, second], [second, 1, 0, first], [1, second, first, 0]]
    np.testing.assert_allclose(matrix("fs fp ms mp", priorities=np.array(priorities, float)), expected)


def test_ignored_gaps_compare_on_shared_columns_and_never_give_nan():
    np.testing.assert_allclose(
        matrix("a-- apq -px", ignores_missing=True), [[0, 0, 1], [0, 0, 1 / 3], [1, 1 / 3, 0]]
    )
