"""Announcing work that blocks, and so cannot report while it runs, to whoever is showing progress."""

from collections.abc import Callable
from contextvars import ContextVar

#: Scans start deep inside cached properties, where no progress callback is handed down.
listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def announce(text: str) -> None:
    if show := listener.get():
        show(text)
