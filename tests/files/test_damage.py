"""However a file is damaged, it is read or refused with a ValueError that names it."""

import io
import random

import pandas as pd
import pyreadstat
import pytest

from tests.files import test_text, test_workbooks

PIECES = [b",", b'"', b"\n", b"\r", b"\0", b"\xff", b"9" * 30, b"1e999", b"-", b"2024-13-01", "²".encode()]


def spss(folder):
    pyreadstat.write_sav(test_workbooks.FRAME, folder / "a.sav", variable_value_labels={"n": {3: "few"}})
    return (folder / "a.sav").read_bytes()


def stata(folder):
    test_workbooks.FRAME.astype({"town": "category"}).to_stata(file := io.BytesIO(), version=118)
    return file.getvalue()


FILES = {
    "a.csv": lambda folder: test_text.CLEAN.encode(),
    "a.xlsx": lambda folder: test_workbooks.xlsx(),
    "a.xls": lambda folder: test_workbooks.xls(),
    "a.ods": lambda folder: test_workbooks.ods(),
    "a.parquet": lambda folder: test_workbooks.FRAME.to_parquet(),
    "a.sav": spss,
    "a.dta": stata,
}


@pytest.mark.parametrize("name", FILES)
def test_random_damage(read, tmp_path, name):
    whole, chance, refused = FILES[name](tmp_path), random.Random(0), 0
    for _ in range(100):
        place, piece = chance.randrange(len(whole)), chance.choice(PIECES)
        try:
            read(whole[:place] + piece + whole[place + len(piece) :], name)
        except ValueError as error:
            assert str(error).startswith(f"read_table cannot open {name}: ")
            refused += 1
    assert 0 < refused < 100


@pytest.mark.parametrize("damage", [b'"numpy_typo"', b'"numpy_type:', b'"numpy_\xffype"'])
def test_damage_to_what_pandas_notes_in_a_parquet_file(read, damage):
    content = pd.DataFrame({"a": [1]}).to_parquet(store_schema=True).replace(b"ARROW:schema", b"ARROW:unused")
    with pytest.raises(ValueError, match="not a whole Parquet"):
        read(content.replace(b'"numpy_type"', damage), "a.parquet")


def test_a_workbook_in_a_zip_of_an_unknown_version(read):
    content = bytearray(test_workbooks.xlsx())
    content[content.index(b"PK\x01\x02") + 6] = 255
    with pytest.raises(ValueError, match="not a whole xlsx"):
        read(bytes(content), "a.xlsx")


def test_a_count_of_lines_beyond_any_file(read):
    with pytest.raises(ValueError, match="skip_lines must be"):
        read("a,b\n1,2", skip_lines=10**20)
