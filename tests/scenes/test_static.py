"""The picture that is made without a browser."""

from xml.etree import ElementTree

import numpy as np
import pytest

from parsets_cluster import ParSetsCluster, datasets
from tests.support import letters
from tests.wire import titanic

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def saved(tmp_path):
    def root_of(widget):
        widget.save(tmp_path / "x.svg")
        return ElementTree.parse(tmp_path / "x.svg").getroot()

    return root_of


def lines_of(root):
    return [" ".join(text.itertext()) for text in root.iter(f"{SVG}text")]


@pytest.mark.parametrize(
    ("numbers", "women", "men_who_perished"),
    [("count", "470", "1,364"), ("percent", "21%", "62%"), ("both", "470 (21%)", "1,364")],
)
def test_bars_and_wide_ribbons_show_the_numbers_asked_for(saved, numbers, women, men_who_perished):
    lines = lines_of(saved(titanic(method=None, axes=["Sex", "Survived"], numbers=numbers)))
    assert lines[lines.index("Female") + 1] == women
    assert men_who_perished in lines
    assert ("percentages are of all 2,201" in lines[-1]) == (numbers != "count")


@pytest.mark.parametrize("orientation", ["horizontal", "vertical"])
def test_the_height_is_the_one_asked_for(saved, orientation):
    low, high = (int(saved(titanic(height=h, orientation=orientation)).get("height")) for h in (500, 800))
    assert (500 < low < 530, high - low) == (True, 300)


@pytest.mark.parametrize("orientation", ["horizontal", "vertical"])
def test_fifteen_clusters_keep_their_names_and_labels(saved, orientation):
    names = [f"rather young, lives in town number {number}, has no car" for number in range(15)]
    w = ParSetsCluster(datasets.planted(600, 5), clusters=np.repeat(names, 40), orientation=orientation)
    root = saved(w)
    assert [name for name in names if name not in " ".join(lines_of(root))] == []
    badges = [text.text for text in root.iter(f"{SVG}text") if text.get("font-size") == "10"]
    assert sorted(map(int, badges)) == list(range(15))


def test_a_shared_opening_is_stated_once_and_a_reversed_axis_says_so(saved):
    opening = "Under normal circumstances, how rude do you think it is to"
    questions = [f"{opening} bring a baby on a plane?", f"{opening} recline your seat?"]
    frame = letters("aa ab ba").set_axis(questions, axis=1).assign(age=[1, 2, 3])
    settings = {"kinds": {"age": "ordinal"}, "category_order": {"age": [3, 2, 1]}}
    lines = lines_of(saved(ParSetsCluster(frame, method=None, **settings)))
    assert sum("Under normal circumstances" in line for line in lines) == 1
    assert lines[lines.index("age") + 1] == "↑ reversed"


@pytest.mark.parametrize("bad", [{"height": 5}, {"height": "tall"}, {"numbers": "share"}])
def test_a_bad_height_or_numbers_is_refused_by_name(bad):
    with pytest.raises((TypeError, ValueError), match=next(iter(bad))):
        titanic(**bad)


def test_the_height_and_numbers_are_saved_and_in_the_code(tmp_path):
    w = titanic(height=640, numbers="both")
    w.save(tmp_path / "x.json")
    again = ParSetsCluster(datasets.titanic(), state=tmp_path / "x.json")
    assert (again.height, again.numbers) == (640, "both")
    assert "height=640" in w.to_code() and "numbers=" in w.to_code()
