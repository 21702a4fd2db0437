from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from parsets_cluster import cluster, datasets
from parsets_cluster.fitting._parameters import Parameters
from parsets_cluster.fitting._prepare import open_dataset
from parsets_cluster.fitting._run import run
from parsets_cluster.measures import MEASURES
from parsets_cluster.methods import _hierarchical
from parsets_cluster.methods._linkage import LINKAGES
from parsets_cluster.results._distances import distances
from tests.support import groups, letters, real_table


@pytest.mark.parametrize("linkage", ["ward", "average", "complete", "single"])
def test_equals_scipy_on_the_repeated_rows(linkage):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.random((60, 3))).assign(c=random.choice(list("ab"), 60))
    frame = frame.loc[frame.index.repeat(random.integers(1, 5, 60))]
    peer = hierarchy.linkage(squareform(distances(frame, measure="gower")), linkage)
    for count in (2, 5, 17):
        result = cluster(frame, method="hierarchical", linkage=linkage, n_clusters=count)
        assert groups(result.labels) == groups(hierarchy.fcluster(peer, count, "maxclust"))
    np.testing.assert_allclose(result._record.fit.tree.heights, peer[-59:, 2])


def test_ward_allows_for_copies_that_are_not_at_zero():
    frame = letters("aap aap aap bbq bbq ccr ccr ccr ccr")
    peer = hierarchy.linkage(squareform(distances(frame, measure="goodall3")), "ward")
    result = cluster(frame, method="hierarchical", measure="goodall3", n_clusters=2)
    np.testing.assert_allclose(result._record.fit.tree.heights, peer[-2:, 2])


def test_the_mode_linkage_follows_equation_2_10():
    frame = datasets.planted(25, 7, n_values=3, noise=0.6).drop(columns="planted").drop_duplicates()
    priorities = np.random.default_rng(0).random(7) + 0.5
    result = cluster(
        frame, method="hierarchical", linkage="mode", priorities=dict(zip(frame, priorities, strict=True))
    )
    counts = [values.value_counts() for _, values in frame.items()]
    modes = dict(enumerate(result._record.table.to_frame().to_numpy()))

    def dice(pair):
        differing = priorities @ (modes[pair[0]] != modes[pair[1]])
        return differing / (2 * priorities.sum() - differing)

    tree = result._record.fit.tree
    for node, (pair, height) in enumerate(zip(tree.merges, tree.heights, strict=True), len(modes)):
        assert height == pytest.approx(dice(pair)) == min(map(dice, combinations(modes, 2)))
        both = zip(modes.pop(pair[0]), modes.pop(pair[1]), counts, strict=True)
        modes[node] = np.array([min(a, b, key=lambda v, seen=seen: (-seen[v], v)) for a, b, seen in both])


@pytest.mark.parametrize("linkage", LINKAGES)
def test_tied_heights_still_give_exactly_k_nested_clusters(linkage):
    frame = letters("ap bq cr ds et fu")
    cuts = [
        groups(cluster(frame, method="hierarchical", linkage=linkage, n_clusters=k).labels)
        for k in range(1, 7)
    ]
    assert [len(cut) for cut in cuts] == [1, 2, 3, 4, 5, 6]
    assert all(sum(part not in coarse for part in fine) == 2 for coarse, fine in pairwise(cuts))


@pytest.mark.parametrize("linkage", ["ward", "mode"])
@pytest.mark.parametrize("measure", MEASURES)
def test_every_measure_clusters_and_predicts(measure, linkage):
    frame = datasets.planted(40, 4, n_clusters=3).assign(same="c")
    result = cluster(frame, method="hierarchical", measure=measure, linkage=linkage, n_clusters=3)
    assert result.predict(frame).equals(result.labels) and np.isfinite(result.silhouette)
    assert result.predict(frame.assign(q1="new", q2=None, same="new")).between(0, 2).all()


def test_changing_k_only_cuts_again():
    parameters = Parameters().changed({"method": "hierarchical", "n_clusters": 2})
    dataset = open_dataset(datasets.titanic(), parameters)
    first, second = run(dataset, parameters), run(dataset, parameters.changed({"n_clusters": 5}))
    assert first.fit.tree is second.fit.tree and second.n_clusters == 5


def test_a_large_table_is_sampled_and_says_so(monkeypatch):
    monkeypatch.setattr(_hierarchical, "MOST_LEAVES", 400)
    frame = datasets.planted(4000, noise=0.2)
    result = cluster(frame, method="hierarchical", n_clusters=6, truth="planted")
    assert "Built the tree on a sample" in result.notices[0]
    assert result.scores["accuracy"] > 0.97 and result.predict(frame).equals(result.labels)
    assert len(result._record.fit.tree.merges) < 400 < len(result._record.fit.tree.leaves)


def test_the_rural_students_of_cibulkova_and_kupkova():
    frame = real_table("student_math")[["Mjob", "Fjob", "address"]]
    result = cluster(frame, method="hierarchical", measure="eskin", linkage="average", n_clusters=3)
    rural = set(np.flatnonzero(frame["address"] == "rural"))
    assert len(rural) == 88 and rural in groups(result.labels)
