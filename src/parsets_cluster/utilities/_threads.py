"""Keeping NumPy's matrix products on one thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController


@cache
def _blas() -> ThreadpoolController:
    # Finding the loaded libraries takes longer than a small fit, so it is done once.
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def one_thread() -> Iterator[None]:
    """Limit BLAS to one thread, as a context manager or a decorator.

    A fit takes thousands of small products. The threads wait for each other at every one, which makes the
    fit ten or more times slower whenever another program is using a core.
    """
    with _blas().limit(limits=1):
        yield
