"""Rules, descriptions and names, for rows that stay in an engine."""

import pickle

import duckdb
import pandas as pd
import pytest

from parsets_cluster import ParSetsCluster, cluster
from parsets_cluster.queries._rows import rows_of
from tests.engines.frames import arrow_of, people

FRAME = people(numbers=False).assign(w=lambda frame: frame["id"] % 3 + 1)
NAME = 'it\'s "{x}" %s \\'


def counts_of(described):
    rows = described.dropna(subset="count")
    return {(row.cluster, row.column, row.value): row.count for row in rows.itertuples()}


@pytest.mark.parametrize("is_sampled", [False, True])
def test_every_count_is_that_of_all_the_rows(engine, is_sampled, request):
    frame = FRAME
    if is_sampled:
        request.getfixturevalue("low_cap")
        frame = FRAME.assign(height=people()["height"].round())
    w = ParSetsCluster(engine.lazy(frame), method="kmodes", n_clusters=3, weights="w", axes=["town"])
    assert rows_of(w._state.dataset).is_sample == is_sampled
    labels = w.result.predict(frame)
    local = ParSetsCluster(frame, clusters=labels, weights="w")
    assert counts_of(w.result.describe()) == counts_of(local.result.describe())

    w.selection = local.selection = w.result.rules[0]
    assert counts_of(w.describe()) == counts_of(local.describe())
    selected = local.selected
    both = selected["w"][labels[selected.index] == 0].sum()
    expected = [both / selected["w"].sum(), both / frame["w"][labels == 0].sum()]
    assert w.result.profile().loc[0, ["precision", "recall"]].tolist() == pytest.approx(expected)

    w.rename(1, NAME)
    assert engine.labels(w.to_frame(names=True)) == labels.map(w.result.profile()["name"]).tolist()


def test_the_report_of_a_sample_says_so(low_cap, tmp_path):
    with duckdb.connect() as connection:
        w = ParSetsCluster(connection.from_arrow(arrow_of(people())), method="kprototypes", n_clusters=3)
        w.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "The table has 3,000 rows" in page and "a seeded sample of" in page


def test_a_result_outlives_its_connection(low_cap):
    with duckdb.connect() as connection:
        result, kept = (cluster(connection.from_arrow(arrow_of(people())), method="kmodes") for _ in "ab")
        exact, copy = kept.profile(), pickle.dumps(kept)
    pd.testing.assert_frame_equal(pickle.loads(copy).profile(), exact)
    with pytest.warns(UserWarning, match="estimated from a sample"):
        assert result.profile()["recall"].tolist() == pytest.approx(exact["recall"].tolist(), abs=0.1)
