import numpy as np
import pandas as pd
import pytest

from parsets_cluster.table._dataset import Dataset
from parsets_cluster.table._guesses import guess_notices


def coded(values, **settings):
    return Dataset(pd.DataFrame({"x": values}), **settings).coded("x")


def counts(values, **settings):
    one = coded(values, **settings)
    return list(zip(one.column.labels, np.bincount(one.codes).tolist(), strict=True))


@pytest.mark.parametrize("gap", [None, np.nan, pd.NA, pd.NaT])
def test_a_gap_is_last_and_not_confused_with_text(gap):
    values = pd.Series(["x", "(missing)", gap, "x"], dtype=object)
    assert counts(values) == [('"(missing)"', 1), ("x", 2), ("(missing)", 1)]


def test_an_ordered_categorical_keeps_its_order():
    column = coded(pd.Categorical(["hi", "lo", "mid"], ["lo", "mid", "unused", "hi"], ordered=True)).column
    assert (column.kind, column.labels, column.positions.tolist()) == (
        "ordinal",
        ("lo", "mid", "hi"),
        [0, 1, 3],
    )


def test_numbers_as_categories_sort_by_size():
    assert coded([10, 2, 1, -3]).column.labels == ("-3", "1", "2", "10")
    assert coded(["10", "2", "1", "3"]).column.values == ("1", "2", "3", "10")


def test_a_spreadsheet_error_leaves_the_column_numeric():
    one = coded(["0.5", "1.5", "#DIV/0!", "2.5"])
    assert (one.column.kind, one.codes.tolist()) == ("numeric", [0, 1, 3, 2])
    assert "#DIV/0!" in guess_notices(one.guesses)[0]


def test_codes_with_leading_zeros_are_not_numbers():
    assert coded(["007", "7", "012"]).column.size == 3


def test_spellings_merge_but_codes_do_not():
    answers = ["yes", "Yes ", "YES", "no"]
    assert counts(answers) == [("no", 1), ("yes", 3)]
    assert "spellings='keep'" in guess_notices(coded(answers).guesses)[0]
    assert coded(answers, merge_spellings=False).column.size == 4
    assert coded(["AA", "Aa", "aa"]).column.size == 3
    assert coded(["AABB", "AaBb", "Aabb", "aabb"]).column.size == 4


def test_quantile_bins_of_whole_numbers_are_named_by_their_ends():
    assert counts(np.arange(101, 151)) == [(f"{low}–{low + 9}", 10) for low in range(101, 151, 10)]


def test_a_very_common_value_takes_one_bin():
    assert counts([0] * 920 + list(range(1, 81))) == [("0", 920), ("1–80", 80)]


def test_bins_follow_ranks_not_units():
    values = np.random.default_rng(0).normal(size=200)
    assert coded(values).codes.tolist() == coded(values * 0.37 + 1e4).codes.tolist()


def test_edges_keep_rows_outside_them():
    expected = [("< 0", 1), ("0–10", 2), ("10–20", 2), ("> 20", 1)]
    assert counts([-1, 0, 9, 10, 20, 21], bins={"x": [0, 10, 20]}) == expected


def test_dates_are_binned_with_readable_labels():
    labels = coded(pd.date_range("2024-01-01", periods=20, tz="Europe/Prague"), bins={"x": 2}).column.labels
    assert labels == ("2024-01-01 to 2024-01-10", "2024-01-11 to 2024-01-20")


def test_text_cannot_be_made_numeric():
    with pytest.raises(ValueError, match="'x' holds no numbers"):
        coded(["a", "b"], kinds={"x": "numeric"})


@pytest.mark.parametrize("width", [3, 14, 70])
def test_distinct_rows_equal_those_of_numpy(width):
    cells = np.random.default_rng(0).integers(5, size=(200, width)).repeat(2, axis=0)[:-30]
    table, lines = Dataset(pd.DataFrame(cells)).table(range(width))
    rows, inverse, totals = np.unique(cells, axis=0, return_inverse=True, return_counts=True)
    assert table.codes.T.tolist() == rows.tolist()
    assert (lines.tolist(), table.counts.tolist()) == (inverse.ravel().tolist(), totals.tolist())
