import csv
import gzip
import sys

import pandas as pd
import pytest

from parsets_cluster.files import ReadNotice, read_table
from parsets_cluster.table._dataset import Dataset
from tests.support import data_path, real_table

CLEAN = """town,answer,score,amount,joined,code,member
Zürich,None,1.5,1200,2024-01-15,007,true
São Paulo,Some,2.25,15000,2024-02-03,012,false
Malmö,NA,,830,2024-03-28,007,true
Zürich,Some,-3.5,17,2023-06-07,120,false
"""
HEAD, *ROWS = CLEAN.splitlines()
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def lines(*texts):
    return "\n".join(texts)


def said(frame):
    return "\n".join(frame.attrs["notices"])


def column(read, cells, **options):
    frame = read(lines("key,x", *(f'k,"{cell}"' for cell in cells)), **options)
    return [None if pd.isna(cell) else cell for cell in frame["x"]], said(frame)


def test_the_clean_form_loses_nothing(read):
    frame = read(CLEAN)
    assert frame["answer"].tolist() == ["None", "Some", "NA", "Some"]
    assert frame["code"].tolist() == ["007", "012", "007", "120"]
    assert "".join(dtype.kind for dtype in frame.dtypes) == "OOfiMOb"


VARIANTS = {
    "bom": (CLEAN.encode("utf-8-sig"), ""),
    "utf-16": (CLEAN.replace(",", "\t").encode("utf-16"), "tabs"),
    "utf-16 unmarked": (CLEAN.encode("utf-16-be"), "utf-16-be"),
    "utf-32": (CLEAN.encode("utf-32"), ""),
    "cp1252": (CLEAN.encode("cp1252"), "cp1252, as in 'Zürich' on line 2"),
    "stray byte": (CLEAN.encode().replace("ö".encode(), b"\xf6"), "'Malmö' on line 4"),
    "loose accents": (CLEAN.replace("ü", "u\u0308"), ""),
    "crlf": (CLEAN.replace("\n", "\r\n"), ""),
    "cr": (CLEAN.replace("\n", "\r"), ""),
    "bars": (CLEAN.replace(",", "|"), "bars"),
    "decimal commas": (EUROPEAN, "'1,5' in score, line 2"),
    "thousands points": (EUROPEAN.replace("15000", "15.000"), "'15.000'"),
    "thousands spaces": (EUROPEAN.replace("15000", "15\xa0000"), "amount"),
    "thousands commas": (CLEAN.replace("15000", '"$15,000"'), "'$15,000'"),
    "accountant's minus": (CLEAN.replace("-3.5", "(3.5)"), "'(3.5)'"),
    "whole with a point": (CLEAN.replace("830", "830.0"), ""),
    "hint": ("sep=;\n" + CLEAN.replace(",", ";"), ""),
    "padding": (CLEAN.replace(",", " , "), ""),
    "trailing separator": (CLEAN.replace("\n", ",\n"), ""),
    "trailing separator below the header": (lines(HEAD, *(row + "," for row in ROWS)), ""),
    "empty rows": (lines(HEAD, ROWS[0], " ", ",,,,,,", *ROWS[1:], "", ",,,,,,"), "lines 3, 4 and 9"),
    "title": ("Members, 2024\n\n" + CLEAN, "Skipped 2 lines"),
    "padded title": ("Members,,,,,,\nExported,today,,,,,\n" + CLEAN, "'Members'"),
    "code fence": (f"```csv\n{CLEAN}```", "line 7"),
    "totals and a note": (CLEAN + "Total,,0.25,17047,,,\n\nFrom the register", "lines 6 and 8"),
    "survey": (lines(HEAD, "," + ",".join(["Response"] * 6), *ROWS), "2 rows"),
    "joined exports": (lines(HEAD, *ROWS[:2], HEAD, *ROWS[2:]), "again on line 4"),
    "marker": (CLEAN.replace(",,", ",?,"), "'?' in score"),
    "spreadsheet error": (CLEAN.replace(",,", ",#DIV/0!,"), "'#DIV/0!' in score"),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_file_gives_the_same_as_its_clean_form(read, variant):
    content, notice = VARIANTS[variant]
    frame = read(content)
    pd.testing.assert_frame_equal(frame, read(CLEAN))
    assert notice in said(frame)


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1252", "Père|Tromsø|€ 5|don’t"),
        ("cp1250", "Dvořák|Plzeň|muž"),
        ("cp1250", "Łódź|Gdańsk"),
        ("cp1250", "Győr|Pécs"),
        ("cp1254", "Muğla|İzmir"),
        ("cp1251", "Москва|женский|высшее"),
        ("cp1253", "Αθήνα|Θεσσαλονίκη"),
        ("cp932", "東京|はい|いいえ"),
        ("gb18030", "北京|上海|非常满意|不满意"),
        ("cp949", "서울|부산|남자|여자|매우 만족"),
    ],
)
def test_a_code_page_is_found_from_a_few_words(read, encoding, words):
    assert read(lines("x", *words.split("|")).encode(encoding))["x"].tolist() == words.split("|")


@pytest.mark.parametrize(
    ("cells", "options", "values", "notice"),
    [
        (["a", "?", "NA", "-"], {}, ["a", None, "NA", "-"], "Kept 'NA' in x"),
        (["a", "?", "NA"], {"na_values": ["NA"]}, ["a", "?", None], "'NA' in x as missing"),
        (["1", "NA", "-99"], {}, [1, None, -99], "'NA' in x as missing"),
        (["1", "-99"], {"na_values": ["-99"]}, [1, None], "'-99'"),
        (["None", "1", "2"], {}, ["None", "1", "2"], ""),
        (["1", "?"], {"text": ["x"]}, ["1", "?"], ""),
        (["9007199254740993", ""], {}, [9007199254740993, None], ""),
        (["1" * 25, "2"], {}, ["1" * 25, "2"], "no digit is lost"),
        (["+420123456", "+15551234"], {}, ["+420123456", "+15551234"], "no digit is lost"),
        (["1,234", "5"], {}, [1234, 5], "'1,234' in x, line 2, as 1234; decimal="),
        (["1,234", "5"], {"decimal": ","}, [1.234, 5], ""),
        (["1,2", "1,2,3", "2,3,4"], {}, ["1,2", "1,2,3", "2,3,4"], ""),
        (["5 kg", "7.5 kg"], {}, [5, 7.5], "'5 kg'"),
        (["5 kg", "7 lb"], {}, ["5 kg", "7 lb"], ""),
        (["1,5", "2,5", "3,5", "ca. 4"], {}, ["1.5", "2.5", "3.5", "ca. 4"], "'ca. 4' in x, line 5"),
        (["31/01/2024", "n/a"], {}, [pd.Timestamp("2024-01-31"), None], "as 2024-01-31"),
        (["1/31/2024 2:05 PM"], {}, [pd.Timestamp("2024-01-31 14:05")], "as 2024-01-31"),
        (["01/02/2024"], {}, ["01/02/2024"], "'01/02/2024' in x, line 2, as text"),
        (["01/02/2024"], {"dayfirst": True}, [pd.Timestamp("2024-02-01")], ""),
        (["01/02/2024"], {"dayfirst": False}, [pd.Timestamp("2024-01-02")], ""),
        (["01.02.2024"], {"dayfirst": False}, [pd.Timestamp("2024-01-02")], ""),
        (["2024-01-01T01:00+01:00"], {}, [pd.Timestamp("2024-01-01", tz="UTC")], ""),
        (["two\nlines", "b"], {}, ["two\nlines", "b"], ""),
    ],
)
def test_values(read, cells, options, values, notice):
    found, notices = column(read, cells, header_rows=1, **options)
    assert found == values
    assert notice in notices


@pytest.mark.parametrize(
    ("content", "options", "names", "rows"),
    [
        ("a,1\nb,2\na,3", {}, "column 1|column 2", 3),
        ("a,1\nb,2\na,3", {"names": ["p", "q"]}, "p|q", 3),
        ("a,1\nb,2\na,3", {"header_rows": 1}, "a|1", 2),
        ("y,n,y\nn,n,y\ny,y,n", {}, "column 1|column 2|column 3", 3),
        ("land,2019,2020\nA,1.5,2.5\nB,3,4", {}, "land|2019|2020", 2),
        ("0,1,2\n5,1,7\n8,9,2", {}, "0|1|2", 2),
        (",a\n0,x\n1,y", {}, "column 1|a", 2),
        ("a,b\nr1,x,y\nr2,x,z", {}, "rownames|a|b", 2),
        ("a,a,a (2)\n1,2,3", {}, "a|a (3)|a (2)", 1),
        ("a,b", {}, "a|b", 0),
        ("answer\nyes\nno, thanks\nyes\nno", {"sep": ";"}, "answer", 4),
        ('answer\nyes\n""\nno', {}, "answer", 3),
        ("size\n1,5\n2,5", {}, "size", 2),
        ("id,mass,time\n,kg,(s)\n1,2,3\n2,3,4", {}, "id|mass (kg)|time (s)", 2),
        (
            "Who,,Test,\nname,sex,first,last\nA,f,1,2\nB,m,3,4",
            {},
            "Who: name|Who: sex|Test: first|Test: last",
            2,
        ),
        ("id,Pets,,Age\n,Cat,Dog,Response\n1,Cat,,old\n2,,Dog,old", {}, "id|Pets: Cat|Pets: Dog|Age", 2),
        ('Q1,Q2\nAge?,Sex?\n"{""ImportId"":1}",{}\n30,f\n40,m', {}, "Q1: Age?|Q2: Sex?", 2),
        ("x,y\na,b\n1,2\nTotal,2", {"skip_lines": 1, "footer_rows": 0}, "a|b", 2),
        ("a,b\n1,2\n3,4\n5,6", {"footer_rows": 2}, "a|b", 1),
        ("a,b\nTotal,2\nx,1\nTotal,4", {}, "a|b", 3),
        ("a,b,c\n1,x,y\n2,x,z\n3,,", {}, "a|b|c", 3),
        ("a,b\n1,2\n,\n3,4", {"empty_rows": "keep"}, "a|b", 3),
        ('a,b\n1,"x\n2,y', {"quote": ""}, "a|b", 2),
    ],
)
def test_layouts(read, content, options, names, rows):
    frame = read(content, **options)
    assert ("|".join(frame), len(frame)) == (names, rows)


def test_a_cell_may_be_of_any_length(read):
    limit = csv.field_size_limit()
    assert read('a,b\n"' + "x " * 70_000 + '",1\ny,2\n')["a"].str.len().tolist() == [139_999, 1]
    assert csv.field_size_limit() == limit


def test_a_notice_that_names_a_keyword_names_the_call(read):
    notices = {notice for content, _ in VARIANTS.values() for notice in read(content).attrs["notices"]}
    assert len(notices) > 15
    assert [notice for notice in notices if "=" in notice and "read_table" not in notice] == []


def test_a_long_file_keeps_every_row_in_order(read):
    frame = read(lines("n,side", *(f"{n},{'ab'[n % 2]}" for n in range(25_000))))
    assert frame["n"].tolist() == list(range(25_000))


def test_a_malformed_row_is_named_and_never_dropped_silently(read):
    content = 'a,b,c\n1,"two\nlines",3\n4,5\n6,7,8\n9,10,11'
    with pytest.raises(ValueError, match=r"table\.csv: line 4 has 2 cells where the table has 3"):
        read(content)
    skipped, padded = read(content, bad_lines="skip"), read(content, bad_lines="pad")
    assert (len(skipped), len(padded)) == (3, 4)
    assert "Left out line 4" in said(skipped)
    assert "Padded line 4" in said(padded)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("a,b\n1,2\n3,4,5\n6,7", {"bad_lines": "pad"}, "line 3 has 3 cells"),
        ("a,b\n1,2\n3,4\n5", {}, "line 4 has 1 cell"),
        ('a,b\n1,"x\n2,y\n3,z', {}, "line 2 opens a quote"),
        ('a,b\n1,"x\n2,"y"\n3,z', {}, "line 2 opens a quote"),
        ('a,b\n1,2\n3,"cut sho', {}, "line 3 opens a quote"),
        (" \n", {}, "it is empty"),
        (bytes(range(1, 128)), {}, "not text"),
        (b"a\nb\n\xff", {"encoding": "utf-8"}, "line 3 is not valid utf-8"),
        (b"\xd0\xcf\x11\xe0", {}, "not a whole xlsx, xls or ods"),
        (b"PK\x03\x04 cut short", {}, "not a whole xlsx"),
        ("{}", {"name": "a.json"}, "pandas.read_json"),
        ("a", {"name": "a.csv.gz"}, "not a whole .gz"),
        (CLEAN, {"seperator": ";"}, "Unknown keyword 'seperator'"),
        (CLEAN, {"sep": ", "}, "sep must be one character"),
        (CLEAN, {"encoding": "klingon"}, "encoding must be"),
        (CLEAN, {"na_values": "NA"}, "list of strings"),
        (CLEAN, {"bad_lines": "drop"}, "Valid: 'error'"),
        (CLEAN, {"text": ["twon"]}, "Did you mean 'town'"),
        (CLEAN, {"names": ["a"]}, "7 columns, but names= gives 1"),
        (CLEAN, {"sheet": 1}, "cannot apply to a text file"),
    ],
)
def test_refusals_name_their_cause(read, content, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        read(content, **options)


def test_a_wrong_path_is_explained(read, tmp_path):
    read(CLEAN)
    with pytest.raises(FileNotFoundError, match=r"Did you mean 'table\.csv'"):
        Dataset(tmp_path / "tabel.csv")
    with pytest.raises(IsADirectoryError, match="is a folder"):
        read_table(tmp_path)


def test_guesses_reach_a_direct_caller_and_the_dataset(tmp_path, recwarn):
    (tmp_path / "a.csv").write_text("a;b\nx;y\n")
    assert Dataset(str(tmp_path / "a.csv")).notices == (
        "Split the columns at semicolons; sep= in read_table changes that.",
    )
    read_table(tmp_path / "a.csv", sep=";")
    assert not recwarn
    with pytest.warns(ReadNotice, match="semicolons"):
        assert len(Dataset(read_table(tmp_path / "a.csv")).notices) == 1


def test_packed_and_parquet_files(read):
    clean = read(CLEAN)
    pd.testing.assert_frame_equal(read(gzip.compress(CLEAN.encode()), "a.csv.gz"), clean)
    pytest.importorskip("pyarrow")
    pd.testing.assert_frame_equal(read(clean.to_parquet(), "a.parquet"), clean)
    with pytest.raises(ValueError, match="not a whole Parquet"):
        read(clean.to_parquet()[:-9], "a.parquet")


def test_only_some_files_need_the_extra(read, monkeypatch):
    for module in ("charset_normalizer", "python_calamine"):
        monkeypatch.setitem(sys.modules, module, None)
    assert len(read(CLEAN.encode("utf-16"))) == len(read(CLEAN.encode("cp1252"), encoding="cp1252")) == 4
    for content in (CLEAN.encode("cp1252"), b"PK\x03\x04"):
        with pytest.raises(ImportError, match=r"parsets-cluster\[files\]"):
            read(content)


@pytest.mark.parametrize(
    ("name", "clean", "rows", "gaps"),
    [
        ("adult.data", "adult", 32_561, 4262),
        ("student-mat.csv", "student_math", 395, 0),
        ("states.csv", "european_states", 37, 80),
        ("Dry_Bean_Dataset.xlsx", "dry_bean", 13_611, 0),
    ],
)
def test_messy_originals_hold_the_numbers_of_their_clean_forms(name, clean, rows, gaps):
    frame, wanted = read_table(data_path(f"messy/{name}"), quiet=True), real_table(clean)
    assert (frame.shape, frame.isna().sum().sum()) == ((rows, wanted.shape[1]), gaps)
    numbers, wanted = (one.select_dtypes("number").astype(float) for one in (frame, wanted))
    pd.testing.assert_frame_equal(numbers.set_axis(wanted.columns, axis=1), wanted)


def test_a_file_in_two_titled_parts():
    path = data_path("messy/Algerian_forest_fires_dataset_UPDATE.csv")
    with pytest.raises(ValueError, match="line 171 has 13 cells"):
        read_table(path)
    frame = read_table(path, bad_lines="skip", quiet=True)
    assert frame["Classes"].value_counts().to_dict() == {"fire": 137, "not fire": 106}
    assert frame["section"].value_counts().tolist() == [122, 121]
    assert frame.select_dtypes("number").shape == (243, 13)


def test_a_survey_export():
    dataset = Dataset(data_path("messy/steak-risk-survey.csv"))
    assert (dataset.frame.shape, dataset.is_identifier("RespondentID")) == ((550, 15), True)
    assert dataset.coded("Age").column.labels == ("18-29", "30-44", "45-60", "> 60", "(missing)")
