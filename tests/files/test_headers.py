"""The headers of survey tools, in files and in frames that still hold them."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

from parsets_cluster import ParSetsCluster, cluster, read_table
from tests.support import data_path

N_ROWS = 60
_PICK = np.random.default_rng(0).choice
CODES, QUESTIONS = ["Q1", "Q2", "Q3"], ["How old are you?", "Is tea <b>good</b>?", "Do you drive?"]
ANSWERS = [_PICK(["18", "25", "40"], N_ROWS), *_PICK(["Yes", "No"], (2, N_ROWS))]
BOXES = [
    list(map(str, range(100, 100 + N_ROWS))),
    *(_PICK([pet, ""], N_ROWS) for pet in ("Cat", "Dog", "Fish", "Rat")),
]
IDS = ['{"ImportId":"QID1"}'] * 3
WORDED = {"Q1: How old are you?": "How old are you?", "Q2: Is tea <b>good</b>?": "Is tea good?"}
WORDED |= {"Q3: Do you drive?": "Do you drive?"}
PETS = dict.fromkeys(["id", "Pets?: Cat", "Pets?: Dog", "Pets?: Fish", "Pets?: Rat"])
#: The header's rows, the columns below them, and the title of each name that comes of it.
EXPORTS = {
    "Qualtrics": ([CODES, QUESTIONS, IDS], ANSWERS, WORDED),
    "older Qualtrics": ([CODES, QUESTIONS, ["{'ImportId': 'QID1'}"] * 3], ANSWERS, WORDED),
    "codes and questions": ([CODES, QUESTIONS], ANSWERS, WORDED),
    "SurveyMonkey": (
        [["Age", "Tea", "Car"], ["Response"] * 3],
        ANSWERS,
        dict.fromkeys(["Age", "Tea", "Car"]),
    ),
    "only tick boxes": ([["id", "Pets?", "", "", ""], ["", "Cat", "Dog", "Fish", "Rat"]], BOXES, PETS),
}


def text_of(head, columns):
    return pd.DataFrame([*head, *zip(*columns, strict=True)]).to_csv(header=False, index=False)


@pytest.mark.parametrize("tool", EXPORTS)
def test_an_export_gets_names_and_titles(read, tool):
    head, columns, titles = EXPORTS[tool]
    frame = read(text_of(head, columns))
    assert (list(frame), len(frame), frame.iloc[:, 0].dtype.kind) == (list(titles), N_ROWS, "i")
    assert frame.attrs.get("titles", {}) == {name: title for name, title in titles.items() if title}


@pytest.mark.parametrize("library", [pd, pl], ids=["pandas", "polars"])
@pytest.mark.parametrize("tool", EXPORTS)
def test_header_rows_left_in_a_frame_are_no_answers(tool, library):
    head, columns, _ = EXPORTS[tool]
    frame = library.read_csv(io.StringIO(text_of(head, columns)))
    first, second = list(frame.columns)[:2]
    w = ParSetsCluster(frame, axes=[first, second])
    (notice,) = [notice for notice in w.notices if "header" in notice or "misread" in notice]
    assert "read_table(path)" in notice
    drawn = {label for labels in w.category_order.values() for label in labels}
    assert drawn.isdisjoint(row[0] for row in head)
    assert len(w.labels) == len(w.to_frame()) == len(frame)
    assert list(w.to_frame()[second])[: len(head) - 1] == [row[1] for row in head[1:]]
    assert list(w.result.predict(frame)) == list(w.labels)


@pytest.mark.parametrize("given", ["path", "frame"])
def test_a_state_of_version_1_on_an_export_still_opens(tmp_path, given):
    """Version 0.1.0 wrote these, after the young were assigned by hand. In a frame, the header was rows."""
    saved = json.loads(Path(__file__).with_name("states-version-1.json").read_text())
    (tmp_path / "a.csv").write_text(saved["csv"])
    (tmp_path / "a.json").write_text(json.dumps(saved[given]["state"]))
    data = tmp_path / "a.csv" if given == "path" else pd.read_csv(tmp_path / "a.csv")
    assert ParSetsCluster(data, state=tmp_path / "a.json").labels.tolist() == saved[given]["labels"]


def test_header_rows_that_were_asked_for_as_rows_stay(read):
    frame = read(text_of(*EXPORTS["Qualtrics"][:2]), header_rows=1)
    assert not any("header" in notice for notice in cluster(frame).notices)


@pytest.mark.parametrize("other", ["no {}", "Not.{}", ""])
def test_answers_that_repeat_the_header_keep_the_header_and_every_row(read, other):
    names = ["milk", "sugar", "lemon"]
    rows = [
        [other.format(name) if n >> i & 1 else name for i, name in enumerate(names)] for n in range(7)
    ] * 4
    frame = read(text_of([names], zip(*rows, strict=True)))
    assert (list(frame), frame.fillna("").to_numpy().tolist(), frame.attrs["notices"]) == (names, rows, [])
    assert not any("misread" in notice for notice in cluster(frame).notices)


def test_such_answers_with_no_header_are_all_rows(read):
    assert read("milk,no sugar\nno milk,sugar\nmilk,sugar\nno milk,no sugar").shape == (4, 2)


def test_a_real_export_has_the_same_questions_through_pandas():
    path = data_path("surveys/StarWars.csv")
    frame, w = read_table(path, quiet=True), ParSetsCluster(pd.read_csv(path, encoding="cp1252"))
    assert frame.shape == (1186, 38)
    assert frame.columns[28].endswith("unfamiliar with him/her.: Yoda")
    assert w._state.dataset.frame.attrs["titles"]["Unnamed: 28"] == frame.columns[28]
    assert sum("header" in notice for notice in w.notices) == 1
