import datetime as dt
import io
import subprocess
import sys
from collections import namedtuple
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

from parsets_cluster import ParSetsCluster, cluster
from parsets_cluster.table._dataset import Dataset
from parsets_cluster.table._inputs import MAX_COLUMNS
from tests.support import ROOT

COLUMNS = {
    "text": ["x", "y", None, "x"],
    "whole": [3, None, 1, 2**53 + 1],
    "real": [0.5, 1.5, None, 0.5],
    "flag": [True, None, False, True],
    "day": [dt.date(2024, 1, 2), None, dt.date(2024, 1, 1), dt.date(2024, 1, 2)],
    "instant": [dt.datetime(2024, 1, day, tzinfo=dt.UTC) for day in (1, 2, 2, 3)],
    "wait": [dt.timedelta(days=1), None, dt.timedelta(days=2), dt.timedelta(days=1)],
    "price": [Decimal("1.5"), Decimal("2.5"), None, Decimal("1.5")],
    "tags": [["a"], ["a", "b"], None, ["a"]],
    "nothing": [None] * 4,
}
MASK = np.array([True, False, False, True])


@pytest.fixture(params=["polars", "arrow"])
def foreign(request):
    return (
        pl.DataFrame(COLUMNS) if request.param == "polars" else pytest.importorskip("pyarrow").table(COLUMNS)
    )


def cells(dataset):
    coded = [dataset.coded(name) for name in dataset.names]
    return [[one.column.labels[code] for code in one.codes] for one in coded]


def test_polars_and_arrow_are_coded_as_pandas_is(foreign):
    same = pd.DataFrame(COLUMNS | {"whole": pd.array(COLUMNS["whole"], dtype="Int64")})
    assert cells(Dataset(foreign)) == cells(Dataset(same))
    assert cluster(same, primary="text").predict(foreign).equals(cluster(foreign, primary="text").labels)


def test_rows_come_back_in_the_kind_of_frame_that_went_in(foreign):
    dataset = Dataset(foreign)
    assert dataset.rows(None).equals(foreign)
    assert dataset.rows(MASK).equals(foreign.filter(MASK))
    assert dataset.rows(np.zeros(4, dtype=bool)).schema == foreign.schema
    for values in (np.arange(4), pd.Categorical(["a", None, "b", "a"])):
        wider = dataset.with_column("cluster", values)
        assert (type(wider), wider.shape) == (type(foreign), (4, len(COLUMNS) + 1))


def test_a_polars_enum_keeps_its_order():
    series = pl.Series("x", ["b", "z", None], dtype=pl.Enum(["z", "m", "b"]))
    column = Dataset(series).coded("x").column
    assert (column.kind, column.labels) == ("ordinal", ("z", "b", "(missing)"))


def test_polars_needs_no_pyarrow():
    script = (
        "import sys; sys.modules['pyarrow'] = None; sys.path.insert(0, 'src'); import polars as pl\n"
        "from parsets_cluster.table._dataset import Dataset\n"
        "data = Dataset(pl.DataFrame({'a': ['x', None], 'b': [1, None]}))\n"
        "assert len(data.table(['a', 'b'])[0]) == 2 and data.with_column('c', ['p', 'q']).width == 3"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=ROOT)


def test_pandas_rows_keep_their_index_and_dtypes_and_nothing_is_overwritten():
    frame = pd.DataFrame({"cluster": pd.Categorical(list("abab")), "n": pd.array([1, None, 3, 4])})
    frame.index = [7, 7, 3, 1]
    dataset = Dataset(frame)
    pd.testing.assert_frame_equal(dataset.rows(MASK), frame[MASK])
    wider = dataset.with_column("cluster", pd.Series([0, 1, 2, 3]))
    pd.testing.assert_frame_equal(wider, frame.assign(cluster_2=[0, 1, 2, 3]))
    assert list(frame) == ["cluster", "n"]


Record = namedtuple("Record", ["a", "b"])


@pytest.mark.parametrize(
    ("data", "names"),
    [
        (np.array([["x", "1"], ["y", "2"]]), [0, 1]),
        (np.array([("x", 1), ("y", 2)], dtype=[("a", "U1"), ("b", int)]), ["a", "b"]),
        ({"a": ["x", "y"], "b": np.array([1, 2])}, ["a", "b"]),
        ([{"a": "x", "b": 1}, {"b": 2, "a": "y"}], ["a", "b"]),
        ([Record("x", 1), Record("y", 2)], ["a", "b"]),
        ([["x", 1], ["y", 2]], [0, 1]),
        (np.array(["x", "y"]), [0]),
        (["x", "y"], [0]),
        (pd.Series(["x", "y"], name="a"), ["a"]),
    ],
)
def test_plain_containers_are_tables(data, names):
    dataset = Dataset(data)
    assert (dataset.names, cells(dataset)) == (names, [["x", "y"], ["1", "2"]][: len(names)])
    assert isinstance(dataset.rows(None), pd.DataFrame)


@pytest.mark.parametrize("values", [["x", "y"], [1, 2]])
def test_a_masked_entry_is_a_gap(values):
    assert cells(Dataset(np.ma.array(values, mask=[False, True]))) == [[str(values[0]), "(missing)"]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (np.zeros((2, 2, 2)), "Reshape it"),
        ({"a": [1], "b": [1, 2]}, "'a' has 1 and 'b' has 2"),
        ({"a": 1}, "'a' must be a flat list"),
        ([["a", 2], ["b"]], "Record 1 has 1 value"),
        ([{"a": 1}, [1]], "mixes dict and list"),
        ([], "no columns"),
        (None, "got NoneType"),
        (np.zeros((1, MAX_COLUMNS + 1)), "the limit is 10,000"),
    ],
)
def test_what_is_no_table_is_refused(data, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Dataset(data)


def test_later_edits_do_not_reach_the_dataset():
    frame, array, polars = pd.DataFrame({"a": [1, 2]}), np.array([[1], [2]]), pl.DataFrame({"a": [1, 2]})
    datasets = [Dataset(data) for data in (frame, array, polars)]
    frame.iloc[0, 0] = array[0, 0] = polars[0, "a"] = 9
    handed_out = datasets[0].rows(None)
    handed_out.iloc[1, 0] = 9
    for dataset in datasets:
        assert (cells(dataset), dataset.rows(None).to_numpy().tolist()) == ([["1", "2"]], [[1], [2]])


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        ("a;b\nx;1\ny;2\n", "semicolons"),
        ("a;b;c\nx;1,5;p\ny;2,5;q\n", "semicolons"),
        ("a\tb\nx\t1\n", "tabs"),
        ("Report,,\na,b,c\n1,2,3\n", "title"),
        ("male,yes,39\nmale,no,40\nfemale,yes,41\n", "row of data"),
        ("town,n\nZÃ¼rich,1\n", "encoding"),
    ],
)
def test_a_misread_frame_gets_a_notice(text, sign):
    (notice,) = Dataset(pd.read_csv(io.StringIO(text))).notices
    assert sign in notice


def test_a_sound_frame_gets_no_notice():
    assert Dataset(pd.DataFrame({"tags": ["a;b", "c;d"]})).notices == ()
    assert Dataset(pd.DataFrame([[0, 1], [1, 0]])).notices == ()


def test_text_in_several_arrow_chunks_is_coded_as_one():
    arrow = pytest.importorskip("pyarrow")
    column = arrow.chunked_array([[None], ["b", "a"], [], ["c", None, "b"], []], arrow.string())
    assert cells(Dataset(column)) == [["(missing)", "b", "a", "c", "(missing)", "b"]]
    assert Dataset(column[:1]).is_empty("value")


def test_polars_text_may_be_all_gaps():
    assert cells(Dataset(pl.Series("x", [None], dtype=pl.String))) == [["(missing)"]]


@pytest.mark.parametrize("name", ["^a$", "*"])
def test_a_polars_column_may_be_named_like_a_pattern(name):
    frame = pl.DataFrame({name: ["a", "a", "b"], "x": [1, None, 2]})
    w = ParSetsCluster(frame, primary=name, threshold=1, selection={name: ["a"]})
    assert w.selected.equals(frame.head(2))
    assert w.to_frame()["cluster"].to_list() == [0, 0, 1]
