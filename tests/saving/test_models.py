import enum
import json
import pickle
import pickletools
import zlib
from base64 import b64encode
from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import Clustering, ParSetsCluster, cluster, datasets, load
from parsets_cluster.methods import METHODS
from parsets_cluster.saving import _document
from tests.released.cases import CASES
from tests.released.tables import stored

BIRDS = stored("mixed").drop(columns="w")
NEW = CASES["mixture"].new_rows()


def reloaded(result, tmp_path):
    result.save(tmp_path / "model.json")
    return load(tmp_path / "model.json")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("missing", ["category", "ignore"])
def test_a_loaded_model_predicts_and_reads_as_the_saved_one(method, missing, tmp_path):
    result = cluster(BIRDS, method=method, missing=missing, n_clusters=3, truth="species")
    loaded = reloaded(result, tmp_path)
    for one in (loaded, pickle.loads(pickle.dumps(loaded)), reloaded(loaded, tmp_path)):
        assert one.predict(BIRDS).equals(result.labels)
        assert one.predict(NEW).equals(result.predict(NEW))
        pd.testing.assert_frame_equal(one.profile(), result.profile())
        assert (one.params, one.scores, repr(one)) == (result.params, result.scores, repr(result))


@pytest.mark.parametrize("table", ["survey", "skipped", "ticks", "dates"])
def test_untidy_columns_are_read_as_they_were(table, tmp_path):
    frame = stored(table)
    result = cluster(frame, n_clusters=3)
    for one in (reloaded(result, tmp_path), pickle.loads(pickle.dumps(result))):
        assert one.predict(frame).equals(result.labels)
        pd.testing.assert_frame_equal(one.profile(), result.profile(), check_dtype=False)


def test_each_member_of_a_loaded_model_answers_as_before_or_says_that_it_needs_rows(tmp_path):
    result = cluster(datasets.titanic(), n_clusters=3)
    loaded, refused = reloaded(result, tmp_path), set()

    def answer(one, name):
        member = getattr(one, name)
        return str(member() if callable(member) else member)

    for name in {name for name in dir(Clustering) if name[0] != "_"} - {
        "predict",
        "save",
        "to_sql",
        "itemsets",
    }:
        try:
            assert answer(loaded, name) == answer(result, name)
        except ValueError as error:
            assert "needs the rows" in str(error)
            refused.add(name)
    assert loaded.itemsets == result.itemsets
    assert refused == {"labels", "memberships", "fit_table", "stability"}


def test_a_model_keeps_the_names_and_not_the_hand_edits(tmp_path):
    w = ParSetsCluster(BIRDS, n_clusters=3, selection={"eggs": [0]})
    before = w.labels
    w.rename(0, "Terns")
    w.assign("No eggs")
    loaded = reloaded(w.result, tmp_path)
    assert loaded.profile()["name"][[0, 3]].tolist() == ["Terns", "No eggs"]
    assert loaded.predict(BIRDS).equals(before)


@pytest.mark.parametrize(
    "settings", [{"method": "mixture"}, {"method": "kprototypes"}, {"clusters": "given"}]
)
def test_a_model_does_not_grow_with_the_rows(settings, tmp_path):
    def size(n):
        random = np.random.default_rng(0)
        frame = pd.DataFrame({"x": random.normal(size=n), "y": random.choice(list("abc"), n)})
        frame = frame.assign(email=[f"person{i}@example.com" for i in range(n)]).set_index(
            "email", drop=False
        )
        given = {"clusters": np.arange(n) % 2} if "clusters" in settings else {}
        cluster(frame, n_clusters=2, **settings | given).save(tmp_path / "model.json")
        assert "person" not in (tmp_path / "model.json").read_text()
        return (tmp_path / "model.json").stat().st_size

    assert size(8000) < 1.2 * size(400)


class Tide(enum.Enum):
    HIGH, LOW = 1, 2


@pytest.mark.parametrize(
    "pair",
    [
        list(Tide),
        [date(2024, 1, 1), date(1500, 1, 1)],
        [Decimal("1.10"), Decimal(2)],
        [b"\xff", b"a"],
        [(1, "a"), (2, "b")],
        [pd.Interval(0, 1), pd.Interval(1, 2)],
        [pd.Period("2024Q1"), pd.Period("2024Q2")],
        [pd.Timestamp("2024-01-01", tz="Asia/Tokyo"), pd.Timestamp("2024-06-01", tz="Asia/Tokyo")],
        [pd.Timedelta("1ms"), pd.Timedelta("-3 days")],
        ["$object", "é\x00"],
        [True, 2**70],
    ],
    ids=lambda pair: type(pair[0]).__name__,
)
def test_any_value_can_be_a_category(pair, tmp_path):
    frame = pd.DataFrame({("$odd", 1): pd.Series(pair * 4, dtype=object)})
    result = cluster(frame, method="kmodes", n_clusters=2)
    assert result.n_clusters == 2
    assert reloaded(result, tmp_path).predict(frame).equals(result.labels)


@pytest.mark.parametrize("method", METHODS)
def test_a_pickle_names_nothing_private(method):
    pickled = pickle.dumps(cluster(BIRDS, method=method, n_clusters=2))
    texts = {text for _, text, _ in pickletools.genops(pickled) if isinstance(text, str)}
    assert {text for text in texts if "parsets_cluster" in text} == {"parsets_cluster"}


def with_object(kind, **fields):
    """Changes an object in a model's file, and makes the checksum fit."""

    def change(saved):
        one = next(one for one in saved["model"]["objects"] if one["type"] == kind)
        one["type"] = fields.pop("type", kind)
        one["fields"] |= fields
        saved["model"]["sha256"] = _document._checksum(saved["model"])
        return json.dumps(saved)

    return change


def array(shape, raw=b""):
    return {"$array": {"dtype": "float64", "shape": shape, "zlib": b64encode(zlib.compress(raw)).decode()}}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda saved: json.dumps(saved)[:-40], "damaged"),
        (lambda saved: json.dumps(saved).replace("Female", "Femail"), "damaged.*checksum"),
        (lambda saved: json.dumps(saved | {"model": None}), "damaged"),
        (lambda saved: "[" * 100_000, "nested too deeply"),
        (lambda saved: json.dumps(saved | {"version": 3}), "newer.*Upgrade"),
        (lambda saved: json.dumps(saved | {"format": "parsets-cluster state"}), "state=path"),
        (with_object("mixture", type="os.system"), "newer release"),
        (with_object("mixture", tail=1), "'tail' in a mixture.*newer"),
        (with_object("mixture", means="none"), "damaged.*means of a mixture has the wrong type"),
        (with_object("mixture", log_weights=array([7], bytes(56))), "damaged.*do not fit"),
        (with_object("mixture", means=array([10**6, 10**6])), "too large"),
        (with_object("mixture", means=array([2], bytes(10**7))), "damaged"),
        (with_object("column", values=json.loads("[" * 200 + "]" * 200)), "nested too deeply"),
    ],
)
def test_a_bad_file_says_what_is_wrong(change, message, tmp_path):
    path = tmp_path / "model.json"
    cluster(datasets.titanic(), method="mixture", n_clusters=2).save(path)
    path.write_text(change(json.loads(path.read_text())))
    with pytest.raises(ValueError, match=message):
        load(path)


def test_an_oversized_file_is_not_read(tmp_path):
    with (tmp_path / "model.json").open("wb") as file:
        file.truncate(_document.MOST_BYTES + 1)
    with pytest.raises(ValueError, match="too large"):
        load(tmp_path / "model.json")
