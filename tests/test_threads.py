"""BLAS is held to one thread while we work, and gets its threads back."""

from contextlib import suppress

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from parsets_cluster import datasets
from parsets_cluster.fitting._parameters import Parameters
from parsets_cluster.fitting._prepare import open_dataset
from parsets_cluster.fitting._run import run


def numpy_threads():
    return next(
        pool["num_threads"]
        for pool in threadpool_info()
        if pool["user_api"] == "blas" and "numpy" in pool["filepath"]
    )


@pytest.mark.parametrize("is_interrupted", [False, True])
def test_a_fit_runs_on_one_thread_and_gives_the_others_back(is_interrupted):
    during = []

    def progress(share, text):
        during[:] = during or [numpy_threads()]
        if is_interrupted:
            raise KeyboardInterrupt

    # `make test` starts with one thread, where a fit that kept the limit would go unnoticed.
    with threadpool_limits(2, "blas"):
        with suppress(KeyboardInterrupt):
            run(open_dataset(datasets.titanic(), Parameters()), Parameters(), progress)
        assert (during, numpy_threads()) == ([1], 2)
