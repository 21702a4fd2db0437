import datetime as dt
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import cluster
from parsets_cluster.table._dataset import Dataset
from parsets_cluster.table._guesses import guess_notices

GAP = "(missing)"
# pandas 2 itself fails on a whole number that is beyond the range of a float.
HUGE = 10**400 if int(pd.__version__.split(".")[0]) >= 3 else 10**30
MONTHS = pd.period_range("2023-11", periods=3, freq="M")
FEW = {
    "str": (pd.array(["b", "a", None], dtype="string"), "nominal", ["b", "a", GAP]),
    "unused levels": (pd.Categorical(["b", "a"], ["a", "z", "b"]), "nominal", ["b", "a"]),
    "bool": ([True, False], "nominal", ["True", "False"]),
    "boolean": (pd.array([True, None], dtype="boolean"), "nominal", ["True", GAP]),
    "Int64": (pd.array([10, None, 2], dtype="Int64"), "ordinal", ["10", GAP, "2"]),
    "int8": (np.array([127, -128], dtype=np.int8), "ordinal", ["127", "-128"]),
    "uint64": (np.array([2**64 - 1, 0], dtype=np.uint64), "ordinal", [str(2**64 - 1), "0"]),
    "long": ([2**60, 2**60 + 1], "nominal", [str(2**60), str(2**60 + 1)]),
    "huge": (pd.Series([HUGE, HUGE + 1], dtype=object), "nominal", [str(HUGE), str(HUGE + 1)]),
    "float16": (np.array([0.5, np.nan], dtype=np.float16), "numeric", ["0.5", GAP]),
    "float32": (np.array([0.1, 12.345], dtype=np.float32), "numeric", ["0.1", "12.345"]),
    "signed zero": ([0.0, -0.0, 0.5], "numeric", ["0", "0", "0.5"]),
    "infinite": ([1.5, np.inf, -np.inf], "numeric", ["1.5", GAP, GAP]),
    "decimal": ([Decimal("1.50"), Decimal("NaN")], "numeric", ["1.5", GAP]),
    "complex": ([1 + 2j, 3j], "nominal", ["(1+2j)", "3j"]),
    "bytes": ([b"ab", b"\xff"], "nominal", ["ab", "\\xff"]),
    "mixed": ([1, "one", 2, "two"], "nominal", ["1", "one", "2", "two"]),
    "alike": ([1, "1", "x"], "nominal", ["1", '"1"', "x"]),
    "blank": (["", "a"], "nominal", ['""', "a"]),
    "tuples": ([(1, 2), (1,)], "nominal", ["(1, 2)", "(1,)"]),
    "unhashable": ([[1], {"a": 1}, {2, 1}, None], "nominal", ["[1]", "{'a': 1}", "{1, 2}", GAP]),
    "sparse": (pd.arrays.SparseArray([0, 0, 3]), "ordinal", ["0", "0", "3"]),
    "dates": (pd.to_datetime(["2024-01-02", None]), "numeric", ["2024-01-02", GAP]),
    "old dates": ([dt.date(1066, 10, 14), dt.date(9999, 12, 31)], "numeric", ["1066-10-14", "9999-12-31"]),
    "zoned": (pd.DatetimeIndex(["2024-01-02 00:30"], tz="Asia/Tokyo"), "numeric", ["2024-01-02"]),
    "date text": (["2024-01-02", "n/a"], "numeric", ["2024-01-02", GAP]),
    "day first": (["31.01.2024", "01.02.2024"], "numeric", ["2024-01-31", "2024-02-01"]),
    "day or month": (["01/02/2024", "03/02/2024"], "nominal", ["01/02/2024", "03/02/2024"]),
    "no such day": (["2024-13-45", "2024-01-02"], "nominal", ["2024-13-45", "2024-01-02"]),
    "month text": (["2024-01", "2023-12"], "numeric", ["2024-01", "2023-12"]),
    "periods": (MONTHS, "numeric", ["2023-11", "2023-12", "2024-01"]),
    "quarters": (pd.PeriodIndex(["2024Q1", None], freq="Q"), "numeric", ["2024Q1", GAP]),
    "times": ([dt.time(9), dt.time(10)], "nominal", ["09:00:00", "10:00:00"]),
    "durations": (pd.to_timedelta(["90min", None]), "numeric", ["1.5 h", GAP]),
    "intervals": (pd.IntervalIndex.from_breaks([-5, -1, 10]), "ordinal", ["(-5, -1]", "(-1, 10]"]),
    "constant": ([5.0, 5.0, 5.0], "ordinal", ["5", "5", "5"]),
    "markup": (["</script>", '<img src="x">'], "nominal", ["</script>", '<img src="x">']),
}


def check_rows_come_back(frame):
    before = frame.copy()
    result = cluster(frame, method="parallelogram", columns=list(frame))
    assert result.predict(frame).equals(result.labels)
    assert len(result.centers) == result.n_clusters
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize("name", FEW)
def test_a_dtype_gets_its_kind_and_labels(name):
    values, kind, labels = FEW[name]
    frame = pd.DataFrame({"x": values})
    coded = Dataset(frame).coded("x")
    assert (coded.column.kind, [coded.column.labels[code] for code in coded.codes]) == (kind, labels)
    assert coded.column.encode(frame["x"]).codes.tolist() == coded.codes.tolist()
    check_rows_come_back(frame)


@pytest.mark.parametrize("name", ["str", "boolean", "Int64", "float32", "dates", "zoned", "durations"])
def test_arrow_types_are_coded_as_numpy_ones_are(name):
    arrow = pytest.importorskip("pyarrow")
    values, kind, labels = FEW[name]
    frame = arrow.table({"x": pd.Series(values)}).to_pandas(types_mapper=pd.ArrowDtype)
    coded = Dataset(frame).coded("x")
    assert (coded.column.kind, [coded.column.labels[code] for code in coded.codes]) == (kind, labels)
    check_rows_come_back(frame)


DAYS = pd.date_range("2024-01-01", periods=20)
MANY = {
    "iso text": (DAYS.strftime("%Y-%m-%d"), "2024-01-01 to 2024-01-10"),
    "zoned text": (DAYS.strftime("%Y-%m-%dT23:00:00-02:00"), "2024-01-02 to 2024-01-11"),
    "us text": (DAYS.strftime("%m/%d/%Y %H:%M"), "2024-01-01 to 2024-01-10"),
    "hours": (pd.date_range("2024-01-01", periods=20, freq="h"), "2024-01-01 00:00 to 2024-01-01 09:00"),
    "periods": (pd.period_range("2020Q1", periods=20, freq="Q"), "2020Q1–2022Q2"),
    "durations": (pd.to_timedelta(range(1, 21), unit="D"), "1 d–10 d"),
    "vast": (np.arange(-10, 10) * 1e307, "-1e+308 to -1e+307"),
    "minute": (np.arange(1, 21) * 1e-300, "1e-300 to 1e-299"),
    "categorical": (pd.Categorical(np.arange(20) / 2), "0–4.5"),
}


@pytest.mark.parametrize("name", MANY)
def test_a_dtype_is_binned(name):
    values, first = MANY[name]
    frame = pd.DataFrame({"x": values})
    dataset = Dataset(frame, bins={"x": 2})
    coded = dataset.coded("x")
    assert (coded.column.labels[0], coded.codes.tolist()) == (first, [0] * 10 + [1] * 10)
    assert not dataset.is_identifier("x")
    assert coded.column.encode(frame["x"]).codes.tolist() == coded.codes.tolist()
    assert coded.column.unit.number(frame["x"].iloc[3]) == coded.numbers[3]


def test_an_infinity_is_named():
    for size in (3, 5000):
        (notice,) = guess_notices(Dataset({"x": [*np.linspace(0, 1, size), np.inf]}).guesses("x"))
        assert notice == "Read inf in x as missing (1 row)."


@pytest.mark.parametrize(
    "names",
    [
        [1, 0],
        pd.MultiIndex.from_tuples([("a", "x"), ("cluster", "y")]),
        pd.Index([("a",), "cluster"], tupleize_cols=False),
        pd.to_datetime(["2024-01-01", "2024-01-02"]),
        ["", "<b>"],
    ],
)
def test_odd_names_and_a_repeated_index(names):
    index = pd.MultiIndex.from_tuples([("r", 1)] * 3)
    frame = pd.DataFrame([["a", "p"], ["a", "q"], ["b", "q"]], index, names)
    dataset = Dataset(frame)
    assert [dataset.coded(name).column.labels for name in names] == [("a", "b"), ("p", "q")]
    wider = dataset.with_column("cluster", [0, 0, 1])
    assert wider.to_numpy().tolist() == [["a", "p", 0], ["a", "q", 0], ["b", "q", 1]]
    check_rows_come_back(frame)


@pytest.mark.parametrize("gaps", [[None] * 3, [np.nan] * 3, [pd.NaT] * 3, pd.Categorical([None] * 3)])
def test_a_column_of_gaps_is_one_block(gaps):
    dataset = Dataset({"x": gaps})
    assert (dataset.is_empty("x"), dataset.coded("x").column.labels) == (True, (GAP,))


def test_five_hundred_columns():
    cells = np.random.default_rng(0).integers(3, size=(40, 500))
    table, _ = Dataset(cells).table(range(500))
    assert table.codes.shape == (500, 40)
