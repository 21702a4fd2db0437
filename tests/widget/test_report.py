import json
import re
from base64 import b64decode
from html import unescape

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, datasets
from parsets_cluster.methods import METHODS
from parsets_cluster.widget.export.report._html import for_readers
from tests.support import letters


class Report:
    def __init__(self, w, folder, **keywords):
        w.report(folder / "report.html", **keywords)
        self.page = (folder / "report.html").read_text(encoding="utf-8")
        self.main = re.search("<main>(.*)</main>", self.page, re.S)[1]
        self.text = self.words(self.main)
        self.scene = json.loads(re.search('id="state">(.*?)</script>', self.page, re.S)[1])["_scene"]

    @staticmethod
    def words(markup):
        return " ".join(unescape(re.sub("<[^>]*>", " ", markup)).split())

    def cluster(self, label):
        return self.words(re.search(f'<section id="cluster-{label}".*?</section>', self.main, re.S)[0])


def people():
    frame = datasets.planted(300, 6, n_clusters=3).drop(columns="planted")
    return frame.assign(email=[f"person{i}@example.org" for i in range(300)])


def test_a_report_has_the_figures_of_the_result_and_leaves_the_widget_as_it_was(tmp_path):
    w = ParSetsCluster(people(), selection={"cluster": [0]}, view="rows", ribbons="tree")
    w.rename(0, "Regulars")
    report = Report(w, tmp_path, title="Our customers")
    assert "<title>Our customers</title>" in report.page
    assert w.result.verdict in report.text
    for label, row in w.result.profile().iterrows():
        wanted = [row["name"], f"{row['size']} rows", f"{w.result.stability()[label]:.2f}"]
        wanted += [f"{row['recall']:.0%} of the cluster", f"{row['precision']:.0%} of the rows"]
        assert [one for one in wanted if one not in report.cluster(label)] == []
    assert all(f"{bic:,.1f}" in report.text for bic in w.result.fit_table()["bic"])
    assert "Left out email" in report.text and not re.search(r"\w=", report.text)
    assert (w.selection, w.view, w.ribbons) == ({"cluster": [0]}, "rows", "tree")


def test_a_report_holds_no_rows(tmp_path):
    frame = people()
    w = ParSetsCluster(frame, axes=list(frame), view="rows", color_by="email")
    w.selection = {"email": ["person7@example.org"]}
    w.assign("Watch list")
    report = Report(w, tmp_path)
    assert "example.org" not in report.page
    assert report.scene["paths"] is None and len(report.scene["pairs"]) == 6


def test_a_tiny_cluster_tells_nothing_of_its_rows(tmp_path):
    frame = letters("aax " * 20 + "bby " * 20 + "aby")
    report = Report(ParSetsCluster(frame, clusters=[0] * 20 + [1] * 20 + [2]), tmp_path)
    assert "withheld" in report.cluster(2) and not re.search(r"c\d", report.cluster(2))
    assert "fewer than 5 rows: 1 cluster" in report.text and "c0: a, c1: b" not in report.page
    for pair in report.scene["pairs"]:
        counts = np.frombuffer(b64decode(pair["counts"]["bytes"]), pair["counts"]["dtype"])
        assert counts.reshape(3, -1).sum(axis=1).tolist() == [20, 20, 0]


def test_small_counts_are_of_rows_whatever_they_weigh(tmp_path):
    frame, labels = letters("ax " * 20 + "by " * 20 + "ay"), [0] * 20 + [1] * 20 + [0]
    assert "identify" not in Report(ParSetsCluster(frame[:40], clusters=labels[:40]), tmp_path).text
    heavy = ParSetsCluster(frame.assign(w=[1.5] * 40 + [30]), clusters=labels, weights="w")
    assert "could identify someone" in Report(heavy, tmp_path).text
    counted = ParSetsCluster(frame.assign(w=10), clusters=labels, weights="w")
    assert "identify" not in Report(counted, tmp_path).text


def test_the_users_text_stays_text(tmp_path):
    nasty = "</script><img src=x>{0}"
    frame = pd.DataFrame({nasty: [nasty, "b"] * 20, "other": ["x", "y"] * 20})
    w = ParSetsCluster(frame, n_clusters=2)
    w.rename(0, nasty)
    report = Report(w, tmp_path, title=nasty)
    assert "<img" not in report.page and nasty in report.cluster(0)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_has_a_report(method, tmp_path):
    w = ParSetsCluster(datasets.planted(80, 4).drop(columns="planted"), method=method)
    assert f"“{METHODS[w.result.method].title}”" in Report(w, tmp_path).text


def test_one_cluster_of_one_column_has_a_report(tmp_path):
    assert "All rows" in Report(ParSetsCluster(letters("a b " * 9), n_clusters=1), tmp_path).cluster(0)


def test_what_cannot_be_reported_is_refused_and_no_file_is_lost(tmp_path):
    (tmp_path / "old.html").write_text("kept")
    with pytest.raises(ValueError, match="no clusters"):
        ParSetsCluster(letters("a b"), method=None).report(tmp_path / "old.html")
    with pytest.raises(ValueError, match="print that page"):
        ParSetsCluster(letters("a b")).report(tmp_path / "x.pdf")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("old.html", "kept")]


@pytest.mark.parametrize(
    ("notice", "expected"),
    [
        ("Left out id (identifier); columns= brings a column back.", "Left out id (identifier)."),
        ("Left 3 rows out. missing='ignore' assigns every row.", "Left 3 rows out."),
        ("Left out a (empty); b (metadata); columns= brings it back.", "Left out a (empty); b (metadata)."),
        ("Folded x=1 together. It is for drawing only.", "Folded x=1 together. It is for drawing only."),
    ],
)
def test_notices_lose_only_their_advice_to_programmers(notice, expected):
    assert for_readers(notice) == expected


def test_a_reopened_state_gives_the_same_clusters_in_its_report(tmp_path):
    w = ParSetsCluster(people(), n_clusters=3, columns=list(people())[:4])
    w.save(tmp_path / "state.json")
    again = ParSetsCluster(people(), state=tmp_path / "state.json")
    assert Report(again, tmp_path).cluster(1) == Report(w, tmp_path).cluster(1)
