import numpy as np
import pandas as pd
import pytest
from sklearn.cluster import KMeans
from sklearn.datasets import load_iris
from sklearn.decomposition import PCA
from sklearn.metrics import adjusted_rand_score
from sklearn.preprocessing import StandardScaler

from parsets_cluster import ParSetsCluster, datasets
from parsets_cluster.scenes.views._projection import MOST_DOTS
from parsets_cluster.utilities._palette import NEUTRAL
from tests.support import letters, real_table
from tests.wire import ask, categories, command, synced, titanic, view, view_highlight


@pytest.fixture
def iris():
    return load_iris(as_frame=True).frame


def test_quality_marks_the_planted_k_as_best():
    w = ParSetsCluster(datasets.planted(900, n_clusters=4), truth="planted", method="kmodes", n_clusters=2)
    content = view(w, "quality")
    assert max(content["curve"]["points"], key=lambda point: point[1])[0] == 4
    assert np.average(list(content["silhouettes"].values()), weights=w.result.sizes) == pytest.approx(
        content["mean"]
    )


def test_the_nominal_scatter_scales_by_equation_5_and_puts_alike_categories_together():
    frame = letters("ax " * 6 + "cx " * 5 + "by " * 3 + "dy")
    content = view(ParSetsCluster(frame, primary="c1", threshold=1), "nominal", x="c0", y="c1")
    np.testing.assert_allclose(content["sizes"], content["counts"] / 6 * 5 + 1, rtol=1e-6)
    assert sorted(map(sorted, np.reshape(content["orders"][0], (2, 2)).tolist())) == [[0, 2], [1, 3]]
    assert view(ParSetsCluster(letters("ax ay bx by"), method=None), "nominal")["sizes"].tolist() == [6] * 4


def test_the_rural_students_are_one_cluster_of_the_nominal_scatter():
    settings = {
        "measure": "eskin",
        "linkage": "average",
        "n_clusters": 3,
        "columns": ["Mjob", "Fjob", "address"],
    }
    w = ParSetsCluster(real_table("student_math"), method="hierarchical", **settings)
    by_address = view(w, "nominal", x="address", y="Mjob")["counts"].reshape(2, 5, 3).sum(axis=1)
    assert sorted(by_address[0]) == [0, 0, 88]
    assert by_address[1, by_address[0].argmax()] == 0


def test_the_dendrogram_is_collapsed_and_its_branches_select_their_rows():
    w = ParSetsCluster(datasets.planted(1500), method="hierarchical", n_clusters=2)
    content = view(w, "dendrogram")
    tree = content["tree"]
    assert (len(tree["merges"]), content["counts"].sum()) == (47, 1500)
    assert content["leaves"] > 1000
    w.set_state({"selection": {"branch": [str(tree["nodes"][tree["merges"][-1][0]])]}})
    chosen = w.selected.index
    assert chosen.equals(w.labels.index[w.labels == w.labels[chosen[0]]])
    w.n_clusters = 5
    assert w.selected.index.equals(chosen)


@pytest.mark.parametrize("column", ["petal length (cm)", "day", "whole"])
def test_each_histogram_bar_selects_exactly_its_rows(iris, column):
    iris["day"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(iris["sepal length (cm)"] * 1e5 / 7, unit="s")
    iris["whole"] = (iris["sepal width (cm)"] * 10).round()
    iris.loc[:2, column] = None
    w = ParSetsCluster(iris, clusters="target")
    content = view(w, "histograms", columns=[column, "sepal width (cm)"], bins=7, lines=True)
    totals = content["counts"]["bars"][0].reshape(-1, 3).sum(axis=1)
    assert (totals.sum(), totals[-1], content["counts"]["lines"][0].sum()) == (150, 3, 150)
    for place, bar in enumerate(content["histograms"][0]["bars"]):
        w.set_state({"selection": {column: bar["condition"] or []}})
        selected = [bars.reshape(-1, 3).sum(axis=1) for bars in view_highlight(w)["bars"]]
        assert len(w.selected) == totals[place] == selected[0][place] == selected[1].sum()


def test_histogram_counts_are_those_of_numpy():
    values = np.random.default_rng(0).normal(size=400)
    content = view(ParSetsCluster(pd.DataFrame({"x": values}), method=None), "histograms", bins=13)
    assert content["counts"]["bars"][0].tolist() == np.histogram(values, 13)[0].tolist()


def test_pca_lines_are_those_of_scikit_learn(iris):
    content = view(ParSetsCluster(iris, clusters="target"), "components")["lines"]
    peer = PCA().fit(StandardScaler().fit_transform(iris.iloc[:, :4]))
    np.testing.assert_allclose(content["explained"], peer.explained_variance_ratio_)
    np.testing.assert_allclose(content["contributions"], peer.components_.T**2, atol=1e-5)


def test_identical_rows_are_one_dot():
    content = view(titanic(), "projection", dimensions=[1, 2, 3])["dots"]
    assert sorted(content["counts"]) == sorted(datasets.titanic().value_counts().loc[lambda n: n > 0])


def test_a_large_scatter_is_a_stated_sample_but_a_lasso_takes_every_row():
    frame = pd.DataFrame(np.random.default_rng(0).random((60_000, 2)), columns=["x", "y"])
    w = ParSetsCluster(frame, method=None)
    content = view(w, "projection", dimensions=["x", "y"])["dots"]
    assert len(content["counts"]) == MOST_DOTS
    assert "sample of 25,000 of 60,000" in content["notices"][0]
    w.set_state({"selection": {"lasso": {"dimensions": ["x", "y"], "polygon": [[0, 0], [1, 0], [1, 1]]}}})
    assert len(w.selected) == (frame.y < frame.x).sum()


def test_a_table_that_cannot_be_projected_says_so_in_the_view():
    assert "No column varies" in view(ParSetsCluster(letters("ab ab")), "projection")["dots"]
    assert "only 1 component" in view(ParSetsCluster(letters("ab cd")), "projection")["dots"]
    gappy = ParSetsCluster(pd.DataFrame({"x": [0.5, np.inf, None, 1.5], "y": [1.5, 2, 3, 4]}), method=None)
    assert "2 rows with a missing" in view(gappy, "projection", dimensions=["x", "y"])["dots"]["notices"][0]


def test_a_dot_tells_its_values_and_history(iris):
    w = ParSetsCluster(iris, truth="target", method="kprototypes", n_clusters=3)
    w.selection = {"lasso": {"dimensions": [1, 2], "polygon": [[-9, -9], [9, -9], [9, 9], [-9, 9]]}}
    w.assign("all")
    view(w, "projection")
    details = ask(w, "mark", mark=0, scene_id=synced(w, "_view_scene")["scene_id"])["result"]
    assert [float(value) for _, value in details["values"]] == iris.loc[int(details["row"])].tolist()
    assert [source for _, source in details["history"]] == [
        "the kprototypes method",
        "lasso on PC1 and PC2 (PCA)",
    ]


def test_accuracy_stands_beside_that_of_k_means():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 2)) + np.repeat([[0], [3]], 100, axis=0))
    peer = KMeans(2, n_init=10, random_state=0).fit_predict(frame)
    known = np.repeat([0, 1], 100)
    truth = view(ParSetsCluster(frame.assign(known=known), truth="known", n_clusters=1), "quality")["truth"]
    assert (truth["accuracy"], truth["baseline_name"], truth["counts"].tolist()) == (
        0.5,
        "k-means",
        [100, 100],
    )
    assert truth["baseline"] == pytest.approx(max((peer == known).mean(), (peer != known).mean()), abs=0.011)


def test_a_sweep_is_compared_in_shared_colours_and_its_moves_can_be_selected():
    w = titanic()
    w.keep(sweep=True)
    kept = view(w, "compare")["kept"]
    assert [sum(one["count"] for one in kept[i]["clusters"]) for i in (0, -1)] == [2201 - 850, 2201]
    assert len({tuple(one["color"] for one in strip["clusters"]) for strip in kept}) == 1
    for strip in kept:
        covered = sum(block["end"] - block["start"] for block in strip["blocks"])
        assert covered == pytest.approx(sum(one["count"] for one in strip["clusters"]) / 2201, abs=0.01)
    w.set_state({"selection": {"kept 1": ["-1"], f"kept {len(kept)}": ["0"]}})
    assert len(w.selected) == view_highlight(w)["path_counts"].sum() == 325 - 140
    labels = []
    for number in (1, 2):
        command(w, "restore", number=number)
        labels.append(w.labels)
    assert kept[1]["agreement"] == pytest.approx(adjusted_rand_score(*labels))
    command(w, "forget", number=None)
    assert (view(w, "compare")["kept"], w.selection) == ([], {})


def test_only_one_page_of_rows_is_sent():
    w = titanic(selection={"Class": ["Crew"], "Sex": ["Female"]})
    page = view(w, "rows", page=99)
    assert (page["page"], page["count"], page["index"]) == (2, 23, list(map(str, w.selected.index[20:])))
    assert page["cells"][3] == w.selected["Survived"][20:].tolist()


def test_rows_keep_every_digit_and_list_a_baskets_items():
    w = ParSetsCluster(pd.DataFrame({"bought": [["tea", "jam"], []], "paid": [1234567.89, 3237565956.0]}))
    assert view(w, "rows")["columns"] == ["Basket", "paid"]
    assert view(w, "rows")["cells"] == [["jam, tea", ""], ["1234567.89", "3237565956"]]


def kept_colors(w):
    return [{one["id"]: one["color"] for one in strip["clusters"]} for strip in view(w, "compare")["kept"]]


def shown_colors(w):
    return dict(zip(*(categories(w, "cluster", part).values() for part in ("id", "color")), strict=True))


def test_merged_clusters_have_the_same_colour_in_the_comparison_as_in_the_picture():
    w = ParSetsCluster(real_table("mushroom"), n_clusters=6)
    w.keep(sweep=True)
    compared = kept_colors(w)[0]
    w.n_clusters = 4
    assert shown_colors(w) == compared


@pytest.mark.parametrize("method", ["auto", "kmodes", "ecclat"])
def test_going_back_to_a_kept_clustering_changes_no_colour(method):
    w = ParSetsCluster(datasets.planted(400, 6, n_clusters=3).drop(columns="planted"), method=method)
    w.rename(0, "first", color="#123456")
    w.keep(sweep=True)
    before = kept_colors(w)
    assert len(before) > 2
    for number, colors in enumerate(before, 1):
        command(w, "restore", number=number)
        assert {one: color for one, color in colors.items() if color != NEUTRAL}.items() <= shown_colors(
            w
        ).items()


def test_itemsets_lead_with_what_tells_them_apart():
    question = "Think about " + "the long question " * 10 + "and choose"
    w = ParSetsCluster(
        letters("ap ap aq aq br br").set_axis(["a", question], axis=1), clusters=[0, 0, 1, 1, 2, 2]
    )
    w.keep()
    first = view(w, "compare")["kept"][0]["clusters"][0]
    assert first["items"] == [f"{question}=p", "a=a"]
    assert first["line"] == "Think about the long…estion and choose=p, a=a"
