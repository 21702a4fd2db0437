import numpy as np
import pandas as pd
import pytest

from parsets_cluster.table._dataset import Dataset

SERIAL = np.arange(1001, 1201)


@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("t", np.arange(200), True),
        ("rownames", [1, 2, 3], True),
        ("id", ["a1", "b2", "c3"], True),
        ("customerId", SERIAL, True),
        ("id", SERIAL.repeat(5), True),
        ("zipcode", SERIAL.repeat(5), True),
        ("seqno", SERIAL, True),
        ("order", SERIAL + 2**60, True),
        (("person", "ID"), SERIAL, True),
        ("comment", [f"said {n}" for n in SERIAL], True),
        ("income", SERIAL, False),
        ("lipid", SERIAL, False),
        ("uv_index", np.arange(200) % 12, False),
        ("price index", SERIAL / 7, False),
        ("store_id", np.arange(200) % 15, False),
        ("town", list("abc"), False),
    ],
)
def test_identifiers(name, values, expected):
    assert Dataset({name: values}).is_identifier(name) == expected


def test_a_few_numeric_codes_are_categories_and_not_binned():
    data = {"store_id": np.arange(200) % 15}
    column = Dataset(data).coded("store_id").column
    assert (column.kind, column.labels) == ("nominal", tuple(map(str, range(15))))
    assert Dataset(data, kinds={"store_id": "numeric"}).coded("store_id").column.bins


def test_row_names_stay_identifiers_in_a_table_of_counts():
    frame = pd.DataFrame({"rownames": range(1, 25), "n": 100})
    assert Dataset(frame, weights="n").is_identifier("rownames")
