"""Arrow reads the well-formed stretches of a long file.

Without it Python reads all, and the two must agree.
"""

import sys
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from parsets_cluster.files import _delimited, _text_column, _varied

#: By kind of column, its cell in a row with this number.
COLUMNS = {
    "word": lambda n: ("red", "Grün", "no, thanks")[n % 3],
    "whole": lambda n: str(n * 37 - 900),
    "whole with a point": lambda n: f"{n}.0",
    "fraction": lambda n: repr(n / 7 - 9),
    "three decimals": lambda n: f"{1 + n / 7:.3f}",
    "decimal comma": lambda n: f"{n},5",
    "power": lambda n: f"{n}e-3",
    "code": lambda n: f"{n:05}",
    "name": lambda n: f"user {n}",
    "day": lambda n: str(np.datetime64("2020-01-01") + n),
    "time": lambda n: str(np.datetime64("2020-01-01T00:00:00.250") + n * 99_999),
    "zoned": lambda n: f"{np.datetime64('2020-01-01T00:00:00') + n * 999}+02:00",
    "two lines": lambda n: f'say\n"{n % 5}"',
    "empty": lambda n: "",
    "truth": lambda n: str(n % 3 == 0),
}
ODD_CELLS = [
    *("", "NA", "?", "None", "-", "#N/A", "37", "-0", "007", "+5", "1,5", "1.234", "2.5", "1e999", "9" * 19),
    *(
        "x",
        " x ",
        "x\t",
        "\nx",
        "\xa0x\u2003",
        "Total",
        "2020-02-30",
        "2020-01-01 25:00",
        "2020-01-01T10:00Z",
        "c0",
    ),
]
ODD_LINES = [
    "",
    " ",
    ",,,",
    ";;;",
    "Total,1,2,3",
    "c0,c1,c2,c3",
    "Part two,,,",
    "a,b",
    "a,b,c,d,e",
    '"open,b,c,d',
]
ODD_LINES += [' "a,b",c,d,e', '"a" ,b,c,d', '5" disk,b,c,d', "Source: us", '"a"b,"",""," "']
OPTIONS = [{}, {"na_values": ["NA", "25"]}, {"text": True}, {"decimal": ","}, {"decimal": "."}, {"quote": ""}]
OPTIONS += [{"footer_rows": 3}, {"empty_rows": "keep"}, {"bad_lines": "skip"}, {"bad_lines": "pad"}]
N_ROWS = 450


def outcome(read, content, options):
    try:
        frame = read(content, **options)
    except ValueError as error:
        return pd.DataFrame(), str(error)
    return frame, frame.attrs


@st.composite
def files(draw):
    kinds = draw(st.lists(st.sampled_from(list(COLUMNS)), min_size=4, max_size=4))
    rows = [[COLUMNS[kind](n) for kind in kinds] for n in range(N_ROWS)]
    places, separator = st.integers(195, N_ROWS - 1), draw(st.sampled_from(",,;\t"))
    for row, column, cell in draw(st.lists(st.tuples(places, st.integers(0, 3), st.sampled_from(ODD_CELLS)))):
        rows[row][column] = cell
    special = set(f'{separator}"\n')
    lines = [
        separator.join('"' + cell.replace('"', '""') + '"' if special & set(cell) else cell for cell in row)
        for row in [["c0", "c1", "c2", "c3"], *rows]
    ]
    for place, line in draw(
        st.lists(st.tuples(places | st.just(N_ROWS + 9), st.sampled_from(ODD_LINES)), max_size=2)
    ):
        lines.insert(place, line)
    content = (
        draw(st.sampled_from(["", "Title\n"])) + "\n".join(lines) + draw(st.sampled_from(["\n", "", "\n\n"]))
    )
    return content.replace("\n", draw(st.sampled_from(["\n", "\r\n"])))


@settings(deadline=None, derandomize=True, database=None, suppress_health_check=list(HealthCheck))
@given(files(), st.sampled_from(OPTIONS), st.integers(1500, 9000))
def test_arrow_and_python_read_alike(read, content, options, block_bytes):
    with (
        patch.multiple(_delimited, _BLOCK_BYTES=block_bytes, _LEAST_BLOCK_BYTES=0),
        patch.multiple(_varied, _SAMPLE_ROWS=100, _MANY_TEXTS=50),
    ):
        quick, quick_said = outcome(read, content, options)
    with patch.dict(sys.modules, {"pyarrow.csv": None}):
        slow, slow_said = outcome(read, content, options)
    assert quick_said == slow_said
    pd.testing.assert_frame_equal(quick, slow, check_exact=True)


@pytest.mark.parametrize("padding", [" ", "\t", "\n", "\xa0"])
def test_padding_within_quotes_is_removed(read, padding):
    frame = read("a\tb\n" + f'1\t"x{padding}"\n' * 20_000)
    assert set(frame["b"]) == {"x"}


@pytest.mark.parametrize("kind", ["whole", "fraction", "name", "day", "time", "zoned"])
def test_a_clean_file_is_not_read_cell_by_cell(read, kind):
    table = pd.DataFrame(
        {"a": map(COLUMNS[kind], range(20_000)), "b": [f'"{n}"\nsaid' for n in range(20_000)]}
    )
    with patch.object(_text_column.TextColumn, "texts", None):
        frame = read(table.to_csv(index=False))
    assert frame["b"].tolist() == table["b"].tolist()
    convert = {"whole": int, "fraction": float, "name": str}.get(kind, pd.Timestamp)
    assert frame["a"].tolist() == list(map(convert, table["a"]))
