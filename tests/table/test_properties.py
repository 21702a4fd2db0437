"""What must hold for any table, on generated ones. The large ones are sorted where the small are hashed."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import datasets
from parsets_cluster.table._dataset import Dataset
from parsets_cluster.table._distinct import distinct_rows

CASES = list(enumerate([1, 2, 7, 15, 40, 300, 1500, 5000]))
cases = pytest.mark.parametrize(("seed", "size"), CASES)


def generated(seed, size):
    random = np.random.default_rng(seed)
    days = pd.Series(pd.to_datetime(random.integers(10**9, size=size), unit="s"))
    frame = pd.DataFrame(
        {
            "word": random.choice(["yes", "Yes ", "YES", "no", "maybe not"], size),
            "scale": random.choice(["low", "medium", "high", "Don't know"], size),
            "level": pd.Categorical(random.choice(list("abc"), size), list("cba"), ordered=True),
            "mixed": pd.Series([1, "one", 2.5, (1, 2)]).to_numpy()[random.integers(4, size=size)],
            "score": pd.array(random.integers(5, size=size), dtype="Int64"),
            "count": random.poisson(20, size),
            "large": pd.array(random.integers(10**9, size=size), dtype="Int64"),
            "real": random.normal(size=size),
            "spike": random.lognormal(size=size) * (random.random(size) < 0.2),
            "day": days.dt.tz_localize("UTC"),
            "written": days.dt.strftime("%Y-%m-%d"),
        }
    )
    return frame.mask(random.random(frame.shape) < 0.1)


def assert_same_tables(one, other, exact):
    ours, theirs = one.table(one.names, exact)[0], other.table(one.names, exact)[0]
    for a, b in zip(ours.columns, theirs.columns, strict=True):
        assert (a.kind, a.labels, one.is_identifier(a.name)) == (
            b.kind,
            b.labels,
            other.is_identifier(a.name),
        )
        np.testing.assert_allclose(a.positions, b.positions)
    np.testing.assert_equal(
        (ours.codes, ours.counts, ours.exact), (theirs.codes, theirs.counts, theirs.exact)
    )


@cases
def test_row_order_changes_nothing(seed, size):
    frame = generated(seed, size)
    assert_same_tables(Dataset(frame), Dataset(frame.sample(frac=1, random_state=seed)), exact=seed % 2)


@cases
def test_weights_equal_repeated_rows(seed, size):
    frame = generated(seed, size)
    counts = np.random.default_rng(seed).integers(1, 4, size)
    weighted = Dataset(frame.assign(n=counts), weights="n")
    assert_same_tables(weighted, Dataset(frame.loc[frame.index.repeat(counts)]), exact=seed % 2)


@cases
def test_counts_are_conserved_and_the_input_is_unchanged(seed, size):
    frame = generated(seed, size)
    dataset = Dataset(frame)
    table, lines = dataset.table(dataset.names, exact=True)
    for position, column in enumerate(table.columns):
        counts = table.frequencies(position)
        assert (counts.all(), counts.sum()) == (True, size)
        assert counts[column.missing_code :].sum() == frame[column.name].isna().sum()
        assert table.codes[position, lines].tolist() == column.encode(frame[column.name]).codes.tolist()
    pd.testing.assert_frame_equal(frame, generated(seed, size))


@cases
def test_units_move_no_row(seed, size):
    real = generated(seed, size)["real"]
    assert (
        Dataset(real).coded("real").codes.tolist() == Dataset(real * 1e6 + 1e9).coded("real").codes.tolist()
    )


def test_a_sorted_column_can_still_be_categories():
    values = np.random.default_rng(0).permutation(5000)
    coded = Dataset({"x": values}, kinds={"x": "nominal"}).coded("x")
    assert (coded.codes.tolist(), coded.column.values[7]) == (values.tolist(), 7)


@pytest.mark.parametrize("kind", ["text", "real"])
def test_coding_takes_less_memory_than_the_table(kind):
    pd_copies = int(pd.__version__.split(".")[0]) < 3
    size = 200_000
    frame = (
        datasets.planted(size)
        if kind == "text"
        else pd.DataFrame(np.random.default_rng(0).random((size, 10)))
    )
    tracemalloc.start()
    try:
        dataset = Dataset(frame)
        dataset.table([name for name in dataset.names if not dataset.is_identifier(name)])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < (0.75 + pd_copies) * frame.memory_usage(deep=True).sum()


@pytest.mark.parametrize("bound", [4, 10**5, 2**50])
def test_distinct_rows_of_a_table_longer_than_one_block(bound):
    codes = np.random.default_rng(0).integers(min(bound, 300), size=(2, 150_000))
    sizes = (bound, min(bound, 300))
    found = distinct_rows(zip(codes, sizes, strict=True), codes.shape[1])
    inverse = np.unique(codes[0] * 300 + codes[1], return_inverse=True)[1]
    np.testing.assert_equal(found.inverse, inverse)
    np.testing.assert_equal(inverse[found.examples], np.arange(inverse.max() + 1))


@pytest.mark.parametrize("n_rows", [50, 5_000, 200_000])
def test_columns_counted_together_have_the_counts_of_a_crosstab(n_rows):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(
        {j: random.integers(size, size=n_rows) for j, size in enumerate([2, 7, 3, 300, 4, 9, 9, 5])}
    )
    table, _ = Dataset(frame.astype(str).add("x")).table(list(frame))
    labels = random.integers(-1, 3, size=len(table))
    for codes, found in zip(table.codes, table.all_frequencies_by(labels, 3), strict=True):
        expected = pd.crosstab(labels, codes, table.counts, aggfunc="sum").fillna(0).loc[0:]
        assert np.array_equal(found, expected)
