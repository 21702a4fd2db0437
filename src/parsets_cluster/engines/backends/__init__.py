"""What narwhals has no common spelling for, one engine a file. Each is imported only with its own frames."""

from importlib import import_module
from typing import Any

from ...utilities._lazy import engine_of
from ._backend import Backend


def backend_of(data: Any) -> Backend:
    module = import_module(f"._{str(engine_of(data)).lower()}", __name__)
    backend: Backend = module.BACKEND(data)
    return backend
