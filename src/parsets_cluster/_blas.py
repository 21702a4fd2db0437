"""Keeping NumPy's matrix products on one thread."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any


@cache
def _thread_controls() -> tuple[Any, Any] | None:
    """OpenBLAS's getter and setter, reached through the NumPy module that links to it."""
    modules = sys.modules
    core: Any = modules.get("numpy._core._multiarray_umath") or modules.get("numpy.core._multiarray_umath")
    for name in ("scipy_openblas_{}_num_threads64_", "openblas_{}_num_threads64_", "openblas_{}_num_threads"):
        with suppress(AttributeError, OSError):
            library = ctypes.CDLL(core.__file__)
            return library[name.format("get")], library[name.format("set")]
    return None


@contextmanager
def one_thread() -> Iterator[None]:
    """Also a decorator. It does nothing with other libraries than OpenBLAS.

    A fit takes thousands of small products. OpenBLAS's threads wait for each other at every one, which
    makes the fit ten or more times slower whenever another program is using a core.
    """
    controls = _thread_controls()
    if controls is None:
        yield
        return
    get_threads, set_threads = controls
    before = get_threads()
    try:
        set_threads(1)
        yield
    finally:
        set_threads(before)
