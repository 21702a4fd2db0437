import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster
from tests.wire import command, synced

OPENING = "Thinking of your last visit, how would you rate the following?"
PARKING, FOOD = f"{OPENING} [Parking]", f"{OPENING} [Food]"
LONG = "It was a great deal better than I had been led to expect by the reviews"
FRAME = pd.DataFrame({PARKING: ["good", "bad"] * 20, FOOD: ["good", LONG, LONG, "good"] * 10})


def names(w):
    return " ".join(w.result.profile()["name"])


def test_titles_reach_axes_names_code_and_files(tmp_path):
    w = ParSetsCluster(FRAME, primary=PARKING)
    assert w.titles == {PARKING: "Parking", FOOD: "Food"}
    w.titles = {PARKING: "Car park"}
    assert w.titles == {PARKING: "Car park", FOOD: "Food"}
    w.save(tmp_path / "x.json")
    reopened = ParSetsCluster(FRAME, state=tmp_path / "x.json")
    for other in (w, reopened, eval(w.to_code(), globals(), {"df": FRAME})):
        (axis,) = (one for one in synced(other, "_scene")["axes"] if one["key"] == PARKING)
        assert (axis["title"], axis["opening"], axis["full_title"]) == ("Car park", OPENING, PARKING)
        assert "Car park" in names(other)
    command(reopened, "retitle", column=PARKING, title="")
    assert (reopened.titles[PARKING], "Parking" in names(reopened)) == ("Parking", True)


def test_a_long_answer_is_drawn_short_and_keeps_its_label():
    w = ParSetsCluster(FRAME, primary=PARKING)
    (axis,) = (one for one in synced(w, "_scene")["axes"] if one["key"] == FOOD)
    drawn = {one["id"]: one["label"] for one in axis["categories"]}
    assert LONG in w.category_order[FOOD]
    assert len(drawn[LONG]) <= 40


@pytest.mark.parametrize(
    ("titles", "message"),
    [
        ({PARKING: "Same", FOOD: "Same"}, "two columns"),
        ({"Parking": "P"}, "Unknown column"),
        ({FOOD: 3}, "text"),
    ],
)
def test_bad_titles_are_refused(titles, message):
    with pytest.raises((TypeError, ValueError), match=message):
        ParSetsCluster(FRAME, titles=titles)


def test_titles_of_columns_that_new_data_lacks_are_dropped():
    w = ParSetsCluster(FRAME, titles={PARKING: "P", FOOD: "F"}, detail={FOOD: "full"})
    w.data = FRAME[[PARKING]]
    assert (w.titles, w.detail) == ({PARKING: "P"}, "auto")
