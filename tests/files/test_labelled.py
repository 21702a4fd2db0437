"""SPSS, Stata and SAS files: value labels, variable labels and declared missing values."""

import datetime
import gzip
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from parsets_cluster import ParSetsCluster, read_table
from tests.support import data_path

MOODS = {1: "Wretched", 2: "Middling", 3: "Radiant", 9: "Refused"}


def cells(column):
    return [None if pd.isna(cell) else cell for cell in column]


@pytest.fixture
def spss(tmp_path):
    def spss(codes, labels, options=None, **metadata):
        path = tmp_path / "a.sav"
        pyreadstat.write_sav(
            pd.DataFrame({"x": codes}), path, variable_value_labels={"x": labels}, **metadata
        )
        frame = read_table(path, quiet=True, **options or {})
        return frame["x"], "\n".join(frame.attrs["notices"])

    return spss


@pytest.mark.parametrize("ending", ["sav", "zsav", "dta", "sav.gz"])
def test_a_survey_is_drawn_in_code_order_under_its_question(tmp_path, ending):
    codes = pd.DataFrame({"q1": [3, 1, 2, 9] * 30, "q2": [1, 2, 1, 2] * 30})
    path, labels = tmp_path / f"a.{ending}", {"column_labels": ["How are you?", None]}
    if ending == "dta":
        moods = {"r" if code == 9 else code: label for code, label in MOODS.items()}
        codes = codes.astype({"q1": object}).replace({9: "r"})
        pyreadstat.write_dta(
            codes, path, variable_value_labels={"q1": moods}, missing_user_values={"q1": ["r"]}, **labels
        )
    else:
        declared = {"variable_value_labels": {"q1": MOODS}, "missing_ranges": {"q1": [9]}}
        pyreadstat.write_sav(codes, path, compress=ending == "zsav", **declared, **labels)
    if ending.endswith("gz"):
        path.write_bytes(gzip.compress(path.read_bytes()))
    frame = read_table(path, quiet=True)
    assert cells(frame["q1"])[:4] == ["Radiant", "Wretched", "Middling", None]
    assert (frame["q2"].dtype, frame.attrs["titles"]) == (np.int64, {"q1": "How are you?"})
    w = ParSetsCluster(path, axes=["q1"], method="kmodes", n_clusters=2)
    assert w.category_order["q1"][:3] in (
        ["Wretched", "Middling", "Radiant"],
        ["Radiant", "Middling", "Wretched"],
    )
    assert any("'Refused' in q1 as missing" in notice for notice in w.notices)


@pytest.mark.parametrize(
    ("options", "values"),
    [
        ({}, ["Wretched", "Middling", None]),
        ({"na_values": []}, ["Wretched", "Middling", "Refused"]),
        ({"na_values": ["Middling", "1"]}, [None, None, "Refused"]),
        ({"text": ["x"]}, [1, 2, None]),
    ],
)
def test_keywords_override_what_the_file_declares(spss, options, values):
    assert cells(spss([1, 2, 9], MOODS, options, missing_ranges={"x": [{"lo": 8, "hi": 9}]})[0]) == values


@pytest.mark.parametrize(
    ("codes", "labels", "categories"),
    [
        ([10, 2, 1, 3], {1: "Cold", 10: "Warm"}, ["Cold", "2", "3", "Warm"]),
        ([1, 2, 3], {1: "Other", 2: "Tea", 3: "Other"}, ["Other (1)", "Tea", "Other (3)"]),
        (["m", "f", ""], {"f": "Woman", "m": "Man"}, ["Woman", "Man"]),
    ],
)
def test_no_two_codes_read_alike_and_none_is_lost(spss, codes, labels, categories):
    column, _ = spss(codes, labels)
    assert list(column.cat.categories) == categories
    assert column.nunique() == len(categories)


def test_a_nominal_variable_has_no_order(spss):
    assert not spss([1, 2], MOODS, variable_measure={"x": "nominal"})[0].cat.ordered


def test_a_measurement_with_a_few_labels_stays_numbers(spss):
    column, notices = spss([*range(18, 91), 99, -1], {90: "90 or older", 99: "Refused", -1: "Not asked"})
    assert cells(column) == [*range(18, 91), None, None]
    assert "'Refused' in x and 'Not asked' in x as missing" in notices
    assert cells(spss(range(101), {0: "Cold", 100: "Warm"})[0]) == list(range(101))


@pytest.mark.parametrize(
    ("ending", "write"), [("xpt", pyreadstat.write_xport), ("por", pyreadstat.write_por)]
)
def test_transport_files(tmp_path, ending, write):
    table = pd.DataFrame({"N": [1.0, None], "T": ["a", ""], "D": [datetime.date(2024, 1, 31), None]})
    write(table, tmp_path / f"a.{ending}", column_labels=["Count", "Text", "Day"])
    frame = read_table(tmp_path / f"a.{ending}")
    assert [cells(frame[name]) for name in frame] == [
        [1, None],
        ["a", None],
        [pd.Timestamp("2024-01-31"), None],
    ]
    assert frame.attrs["titles"]["N"] == "Count"


def test_sas_takes_its_labels_from_a_catalog_beside_the_table(read, tmp_path, monkeypatch):
    """pyreadstat writes neither kind of file, so its two readers are stood in for."""
    pyreadstat.write_xport(
        pd.DataFrame({"mood": [3, 1, 2]}), tmp_path / "a.xpt", variable_format={"mood": "MOOD"}
    )
    codes, meta = pyreadstat.read_xport(tmp_path / "a.xpt")
    meta.variable_to_label = {"mood": "MOOD"}
    catalog = SimpleNamespace(value_labels={"MOOD": MOODS})
    monkeypatch.setattr(pyreadstat, "read_sas7bdat", lambda *file, **keywords: (codes, meta))
    monkeypatch.setattr(pyreadstat, "read_sas7bcat", lambda *file, **keywords: (None, catalog))
    assert cells(read("", "a.sas7bdat")["mood"]) == [3, 1, 2]
    (tmp_path / "formats.sas7bcat").touch()
    frame = read("", "a.sas7bdat")
    assert cells(frame["mood"]) == ["Radiant", "Wretched", "Middling"]
    assert "formats.sas7bcat" in frame.attrs["notices"][0]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.sav", {}, "not a whole SPSS file"),
        ("a.dta", {}, "not a whole Stata file"),
        ("a.sas7bdat", {}, "not a whole SAS file"),
        ("a.dta", {"sep": ";"}, r"sep= cannot apply to a \.dta file"),
    ],
)
def test_refusals_name_their_cause(read, name, options, message):
    with pytest.raises(ValueError, match=message):
        read("a,b\n1,2", name, **options)


@pytest.mark.parametrize("name", ["sample.sav", "sample_missing.sav", "sample.dta"])
def test_files_from_spss_and_stata_themselves(name):
    frame = read_table(data_path(f"surveys/{name}"), quiet=True)
    assert list(frame["myord"].cat.categories) == ["low", "medium", "high"]
    assert frame["mynum"].dropna().tolist() == [1.1, 1.2, -1000.3, -1.4, 1000.3]
    assert frame["mydate"].dt.year.dropna().tolist() == [2018, 1880, 1960, 1583]
    assert frame.attrs["titles"]["mylabl"] == "labeled"
    assert len(ParSetsCluster(frame).labels) == len(frame)
