import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, datasets
from tests.wire import command, payload_bytes, view, view_highlight

QUESTION = "Thinking of everything that happened during your last visit, how much did you like the parking?"


@pytest.fixture
def survey():
    rng = np.random.default_rng(0)
    kind = rng.integers(2, size=1000)
    scale = np.array(["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree", "Don't know"])
    frame = pd.DataFrame(
        {
            QUESTION: scale[np.where(rng.random(1000) < 0.1, 5, 3 * kind + rng.integers(2, size=1000))],
            "age": rng.integers(20, 40, 1000) + 20 * kind,
            "car": np.where(rng.random(1000) < 0.2 + 0.4 * kind, "yes", "no"),
            "noise": rng.choice(list("abc"), 1000),
        }
    )
    return frame, kind


def by_column(content, profile):
    return {content["columns"][one["column"]]["key"]: one for one in profile["findings"]}


def test_a_profile_covers_every_column_that_differs_with_both_shares(survey):
    frame, kind = survey
    content = view(ParSetsCluster(frame, clusters=kind, columns=[QUESTION, "age"], axes=["age"]), "profiles")
    assert [(one["form"], one["is_clustered"]) for one in content["columns"]] == [
        ("scale", True),
        ("numbers", True),
        ("bar", False),
        ("bar", False),
    ]
    found = by_column(content, content["profiles"]["1"])
    assert set(found) == {QUESTION, "age", "car"}
    values = [abs(one["test_value"]) for one in found.values()]
    assert values == sorted(values, reverse=True)
    agrees, has_car = frame[QUESTION].isin(["Agree", "Strongly agree"]), frame["car"] == "yes"
    assert found[QUESTION]["words"] == f"{QUESTION} Agree or Strongly agree"
    assert [found[QUESTION][name] for name in ("count", "other_count")] == [agrees.sum()] * 2
    assert (found["car"]["count"], found["car"]["other_count"]) == (has_car[kind == 1].sum(), has_car.sum())
    assert len(found[QUESTION]["shape"]) == 4
    assert float(found["age"]["means"][0]) == pytest.approx(frame["age"][kind == 1].mean(), abs=0.05)
    less = by_column(content, content["profiles"]["0"])["car"]
    assert (less["words"], less["test_value"] < 0) == ("car: yes", True)


def test_a_selection_is_set_against_the_rest_even_with_no_clusters():
    frame = datasets.titanic()
    w = ParSetsCluster(frame, method=None, selection={"Sex": ["Female"]})
    content, profile = view(w, "profiles"), view_highlight(w)
    survived = by_column(content, profile)["Survived"]
    assert (profile["size"], profile["other_size"]) == (470, 1731)
    assert (survived["words"], survived["count"], survived["other_count"]) == ("Survived: Survived", 344, 367)


def test_a_click_on_a_finding_selects_its_rows_and_another_clears_them(survey):
    frame, kind = survey
    w = ParSetsCluster(frame, clusters=kind)
    content = view(w, "profiles")
    for key, one in by_column(content, content["profiles"]["1"]).items():
        command(w, "select_values", cluster=1, column=key, codes=one["codes"])
        assert len(w.selected) == one["count"]
        command(w, "select_values", cluster=1, column=key, codes=one["codes"])
        assert w.selection == {}
    command(w, "select_values", cluster=1, column="car", codes=[9])
    assert "Click again" in w._error


def test_a_wide_table_with_many_clusters_sends_a_bounded_profile():
    frame = datasets.planted(3000, 300, n_clusters=25)
    w = ParSetsCluster(frame, clusters="planted")
    profiles = view(w, "profiles")["profiles"].values()
    assert sum(len(one["findings"]) for one in profiles) <= 2000 < sum(one["unsent"] for one in profiles)
    assert payload_bytes(w) < 1_000_000
