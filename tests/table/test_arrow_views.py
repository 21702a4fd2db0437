"""Arrow's string views, which is how Polars hands over text, and which Arrow can do little with."""

import polars as pl
import pytest

from parsets_cluster import ParSetsCluster

pa = pytest.importorskip("pyarrow", minversion="18")

COLUMNS = {
    "text": pl.Series(["x", None]),
    "bytes": pl.Series([b"x", b"y"]),
    "lists": pl.Series([["x"], ["x", "y"]]),
    "pairs": pl.Series([["x", "y"], ["y", "z"]], dtype=pl.Array(pl.String, 2)),
    "records": pl.Series([{"k": "x"}, {"k": "y"}]),
    "categories": pl.Series(["x", "y"], dtype=pl.Enum(["y", "x"])),
}


@pytest.mark.parametrize("kind", COLUMNS)
def test_selected_rows_come_back_with_their_types(kind):
    frame = pl.concat([pl.DataFrame({"a": COLUMNS[kind], "b": ["p", "q"]})] * 20)
    table = pa.table(frame)
    w = ParSetsCluster(table, selection={"b": ["q"]})
    assert w.selected.schema == table.schema
    assert w.selected.to_pylist() == table.to_pylist()[1::2]
    assert w.to_frame().drop_columns("cluster").equals(table)
