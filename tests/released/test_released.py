"""What users saved with version 0.1.0 opens as it did there. Never regenerate the files to make this pass."""

import gzip
import json
import pickle
from pathlib import Path

import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, load

from . import observed, version_2
from .cases import CASES, SAMPLED

HERE = Path(__file__).parent
PICKLES = [
    path
    for path in sorted(HERE.glob("pickles/*/*.pickle.gz"))
    if path.parent.name <= f"pandas{pd.__version__.split('.')[0]}"
]


def expected(name):
    return json.loads((HERE / "expected" / f"{name}.json").read_text())


def data_of(case):
    if case.form in ("duckdb", "polars"):
        pytest.importorskip(case.form)
    return case.data()


def assert_same(seen, wanted):
    for part in wanted:
        if part == "scores":
            assert {name: seen[part][name] for name in wanted[part]} == pytest.approx(wanted[part]), part
        elif part == "memberships":
            assert seen[part] == pytest.approx(wanted[part], abs=1e-6), part
        else:
            assert seen[part] == wanted[part], part


@pytest.mark.parametrize("name", CASES)
def test_a_state_reopens_as_it_did_and_again_once_saved_anew(name, tmp_path):
    case, wanted = CASES[name], expected(f"{name}.state")
    w = ParSetsCluster(data_of(case), state=HERE / "states" / f"{name}.json")
    w.save(tmp_path / "again.json")
    if wanted["rows"] != wanted["undone"] and w.method:
        # The release predicted by nearest centres after a hand edit. Now the edit leaves the model alone.
        unedited = ParSetsCluster(case.data(), state=HERE / "states" / f"{name}.json")
        for _ in range(4):
            unedited.undo()
        wanted["predicted"] = observed.of_predictions(unedited.result, case)
    assert_same(observed.of_widget(w, case), wanted)
    assert_same(observed.of_widget(ParSetsCluster(case.data(), state=tmp_path / "again.json"), case), wanted)


@pytest.mark.parametrize("path", PICKLES, ids=lambda path: f"{path.parent.name}-{path.name.split('.')[0]}")
def test_a_pickle_loads_and_predicts_as_it_did_and_again_once_pickled_anew(path):
    name = path.name.split(".")[0]
    case, wanted = (CASES | SAMPLED)[name], expected(f"{name}.pickle")
    pickled = gzip.decompress(path.read_bytes())
    if b"pytz" in pickled:
        pytest.importorskip("pytz", reason="pandas 2 pickles its time zones as pytz objects")
    result = pickle.loads(pickled)
    assert_same(observed.of_result(result, case), wanted)
    assert_same(observed.of_result(pickle.loads(pickle.dumps(result)), case), wanted)


@pytest.mark.parametrize("name", version_2.NAMES)
def test_a_state_and_a_model_of_format_version_2_open_as_they_were_saved(name):
    case, folder = CASES[name], version_2.FOLDER
    wanted = json.loads((folder / f"{name}.expected.json").read_text())
    w = ParSetsCluster(case.data(), state=folder / f"{name}.state.json")
    assert version_2.seen(w, case) == wanted
    assert not any("not the rows" in notice for notice in w.notices)
    model = load(folder / f"{name}.model.json")
    assert model.predict(case.new_rows()).tolist() == wanted["predicted"]
    assert model.profile()["name"].tolist() == wanted["names"]


def test_every_case_has_a_pickle():
    assert {path.name.split(".")[0] for path in HERE.glob("pickles/pandas3/*")} == {*CASES, *SAMPLED}
    assert len(PICKLES) > 40


@pytest.mark.parametrize(("name", "keywords"), expected("names").items())
def test_a_public_name_keeps_its_keywords(name, keywords):
    def by_position(parameters):
        return [one[0] for one in parameters if one[1] == "POSITIONAL_OR_KEYWORD"]

    now = observed.of_package()[name]
    assert by_position(now)[: len(by_position(keywords))] == by_position(keywords)
    defaults = {keyword: default for keyword, _, default in now}
    for keyword, kind, default in keywords:
        # None, "choose it for me", may take the place of a default.
        assert kind.startswith("VAR") or defaults[keyword] in (default, "None")
    assert all(one[2] is not None or one[1].startswith("VAR") for one in now if one not in keywords)
