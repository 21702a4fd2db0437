import numpy as np
import pandas as pd

from parsets_cluster import cluster, datasets
from tests.support import TITANIC_PRIORITIES, letters


def test_titanic_reads_as_a_line_with_its_size_and_centre():
    profile = cluster(
        datasets.titanic(), primary="Class", threshold=0.2, priorities=TITANIC_PRIORITIES
    ).profile()
    assert profile.loc[3].to_dict() == {
        "name": "Crew, Male, Perished",
        "description": "Crew, Male, Perished: 39% of rows",
        "size": 865,
        "share": 865 / 2201,
        "Class": "Crew",
        "Age": "Adult",
        "Sex": "Male",
        "Survived": "Perished",
    }


def test_a_value_that_needs_its_column_gets_it():
    frame = pd.DataFrame({"fur": ["yes"] * 20 + ["no"] * 30, "size": np.arange(50)})
    profile = cluster(frame, clusters=(frame["size"] >= 20).astype(int), columns=["fur"]).profile()
    assert profile["name"].tolist() == ["fur", "no fur"]
    profile = cluster(frame, clusters=(frame["size"] >= 20).astype(int), columns=["size"]).profile()
    assert profile["name"].tolist() == ["size ≤ 19", "size ≥ 20"]
    assert profile["size"].tolist() == [20, 30]
    assert "size (centre)" in profile


def test_clusters_with_nothing_to_tell_them_apart_still_differ_in_name():
    assert cluster(letters("a a a a"), clusters=[0, 0, 1, 1]).profile()["name"].tolist() == [
        "Cluster 0",
        "Cluster 1",
    ]


def test_most_of_a_cluster_has_all_of_its_name_at_once():
    # Each of a, b and c holds for 6 or 7 of the first 10 rows, but a with b for only 3, and a with c for 6.
    frame = letters("abc " * 3 + "ayc " * 3 + "ayz " + "xbz " * 3 + "xyz " * 10)
    assert cluster(frame, clusters=[0] * 10 + [1] * 10).profile()["name"][0] == "c0 a, c2 c"
