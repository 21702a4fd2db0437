import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtri_exp
from scipy.stats import hypergeom

from parsets_cluster import ParSetsCluster, cluster, datasets
from parsets_cluster.analysis._test_values import count_test_values


def slow_test_value(count, size, total, n):
    law = hypergeom(n, size, total)
    if count * n > size * total:
        return -ndtri_exp(min(law.logsf(count - 1), np.log(0.5)))
    return ndtri_exp(min(law.logcdf(count), np.log(0.5)))


def people(n=300):
    rng = np.random.default_rng(0)
    kind = rng.integers(-1, 3, size=n)
    frame = pd.DataFrame(
        {
            "pet": np.where(rng.random(n) < 0.6, np.array(["cat", "dog", "fish", None])[kind], "cat"),
            "age": np.where(rng.random(n) < 0.1, np.nan, rng.normal(40 + 5 * kind, 10)),
            "rooms": rng.integers(1, 5, n),
            "id": [f"person {i}" for i in range(n)],
            "n": rng.integers(1, 4, n),
        }
    )
    return frame, kind


@pytest.mark.parametrize(
    "case",
    [
        (3, 10, 20, 100),
        (0, 30, 20, 100),
        (2, 10, 20, 100),
        (885, 885, 885, 2201),
        (5100, 10000, 20000, 40000),
    ],
)
def test_test_values_are_hypergeometric(case):
    assert count_test_values(*np.array(case, float)) == pytest.approx(slow_test_value(*case), abs=1e-6)


def test_billions_of_rows_get_the_normal_limit():
    n, excess = 4e9, 50_000
    expected = excess / np.sqrt(n / 16)
    assert count_test_values(*np.array([n / 4 + excess, n / 2, n / 2, n])) == pytest.approx(
        expected, rel=1e-3
    )


def test_every_figure_agrees_with_pandas():
    frame, kind = people()
    described = cluster(frame, clusters=kind, columns=["pet", "age"]).describe()
    assert described.groupby("column")["clustered"].all().to_dict() == {
        "pet": True,
        "age": True,
        "rooms": False,
        "n": False,
    }
    for row in described.itertuples():
        values, inside = frame[row.column], kind == row.cluster
        if row.value == "(mean)":
            own, every = values[inside].dropna(), values.dropna()
            error = every.std(ddof=0) * np.sqrt((len(every) - len(own)) / (len(every) - 1) / len(own))
            expected = [own.mean(), every.mean(), (own.mean() - every.mean()) / error]
            assert [row.mean, row.overall_mean, row.test_value] == pytest.approx(expected)
        elif row.column != "age":
            has = values.isna() if row.value is None else values == row.value
            shares = [has[inside].mean(), has.mean(), has[~inside].mean(), has[inside].mean() / has.mean()]
            assert [row.share, row.overall, row.rest, row.lift] == pytest.approx(shares)
            expected = slow_test_value(has[inside].sum(), inside.sum(), has.sum(), len(frame))
            assert (row.count, row.test_value) == pytest.approx((has[inside].sum(), expected), abs=1e-6)
    for _, own in described.groupby("cluster"):
        assert own["test_value"].abs().round(6).is_monotonic_decreasing
        assert own.groupby("column")["share"].sum().tolist() == pytest.approx([1] * 4)


def test_whole_weights_are_repeated_rows_and_the_scale_of_others_does_not_matter():
    frame, kind = people()
    frame = frame.assign(kind=kind).drop(columns="id")
    weighted = cluster(frame, clusters="kind", weights="n").describe()
    repeated = cluster(
        frame.loc[frame.index.repeat(frame["n"])].drop(columns="n"), clusters="kind"
    ).describe()
    pd.testing.assert_frame_equal(weighted, repeated)
    assert "kind" not in set(weighted["column"])
    small, large = (
        cluster(frame.assign(n=frame["n"] * scale), clusters="kind", weights="n")
        .describe()
        .drop(columns="count")
        for scale in (0.0137, 1370.3)
    )
    pd.testing.assert_frame_equal(small, large)


def test_the_mean_of_dates_is_a_date():
    frame = pd.DataFrame({"day": pd.date_range("2021-01-01", periods=42)})
    described = cluster(frame, clusters=[0] * 21 + [1] * 21).describe()
    means = described[described["value"] == "(mean)"]["mean"].tolist()
    assert means == [pd.Timestamp("2021-01-11"), pd.Timestamp("2021-02-01")]


def test_the_selection_is_described_as_a_cluster_would_be():
    frame = datasets.titanic()
    w = ParSetsCluster(frame)
    pd.testing.assert_frame_equal(w.describe(), w.result.describe())
    w.selection = {"Sex": ["Female"], "Age": ["Adult"]}
    chosen = (frame["Sex"] == "Female") & (frame["Age"] == "Adult")
    expected = cluster(frame, clusters=np.where(chosen, 0, -1)).describe().assign(cluster="selection")
    pd.testing.assert_frame_equal(w.describe(), expected)


def test_nothing_selected_and_no_clusters_are_described_without_error():
    w = ParSetsCluster(datasets.titanic(), method=None)
    assert w.describe().empty and w.result.rules == {}
    w.selection = {"Class": ["Crew"], "Age": ["Child"]}
    assert w.describe()["share"].isna().all() and not w.describe()["test_value"].any()


def test_those_who_hardly_answered_are_no_part_of_overall_or_of_the_rest():
    frame = datasets.planted(300, 10).drop(columns="planted").astype(object)
    frame.iloc[:100, 1:] = None
    w, (first, second) = ParSetsCluster(frame), frame.columns[1:3]
    answered, value = frame[100:], frame[second].iloc[-1]
    assert w.result.sizes[-1] == 100
    row = w.describe().query("column == @second and value == @value").iloc[0]
    assert row["overall"] == pytest.approx((answered[second] == value).mean())
    w.selection = {first: [frame[first].iloc[-1]]}
    row = w.describe().query("column == @second and value == @value").iloc[0]
    assert row["rest"] == pytest.approx((answered.drop(w.selected.index)[second] == value).mean())
