"""What holds for every registered method at its defaults. A new method is covered without being named."""

import pickle

import numpy as np
import pytest

from parsets_cluster import ParSetsCluster, cluster
from parsets_cluster.fitting._parameters import OWN
from parsets_cluster.methods import METHODS
from tests.methods.test_every_method import mixed
from tests.support import letters
from tests.wire import synced

pytestmark = pytest.mark.parametrize("method", METHODS)
FRAME = mixed(120).drop(columns="planted")


def test_a_result_repeats_predicts_and_pickles(method):
    result = cluster(FRAME, method=method)
    assert set(result.labels) - {-1} <= set(result.centers.index) and result.n_clusters > 1
    assert result.sizes[result.sizes > 0].to_dict() == result.labels.value_counts().to_dict()
    assert cluster(FRAME, **result.params).labels.equals(result.labels)
    assert pickle.loads(pickle.dumps(result)).predict(FRAME).equals(result.labels)
    assert result.predict(FRAME.iloc[[7]]).item() == result.labels[7]


def test_the_order_of_the_rows_changes_nothing(method):
    shuffled = FRAME.sample(frac=1, random_state=3)
    assert cluster(shuffled, method=method).labels.sort_index().equals(cluster(FRAME, method=method).labels)


def test_a_weight_is_that_many_copies(method):
    counts = np.arange(len(FRAME)) % 4
    copies = cluster(FRAME.loc[FRAME.index.repeat(counts)], method=method)
    weighted = cluster(FRAME.assign(n=counts), method=method, weights="n")
    assert weighted.labels.repeat(counts).equals(copies.labels)


def test_one_distinct_row_is_one_cluster(method):
    assert cluster(letters("ap ap ap"), method=method).labels.tolist() == [0, 0, 0]


def test_its_parameters_are_traits_and_controls_and_it_sweeps(method):
    w = ParSetsCluster(FRAME, method=method)
    declared = [control.parameter for control in METHODS[method].controls]
    offered = next(one for one in synced(w, "_panel")["methods"] if one["name"] == method)
    assert [control["parameter"] for control in offered["controls"]] == declared
    labels = w.labels
    for name in declared:
        setattr(w, name, w.result.params[name])
    assert w.labels.equals(labels)
    w.keep(sweep=True)
    w.selection = {"kept 1": [0]}
    assert len(w.selected)


def test_auto_says_that_it_does_not_use_the_methods_own_parameters(method):
    used, by_auto = cluster(FRAME, method=method).params, cluster(FRAME).params
    own = {name: used[name] for name in OWN if used[name] not in (None, by_auto[name])}
    told = " ".join(n for n in cluster(FRAME, n_clusters=2, **own).notices if "do not depend" in n)
    assert [name for name in OWN if name in told] == list(own)
