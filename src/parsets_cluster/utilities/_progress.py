"""Reporting the progress of long work to whoever is showing it."""

from collections.abc import Callable
from contextvars import ContextVar

#: Told the share done, from 0 to 1, and what is being done. Call it often; it throttles itself.
Progress = Callable[[float, str], None]


def no_progress(share: float, text: str) -> None:
    """Ignore a report, for callers that have nowhere to show progress."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """Progress through one part of a longer task."""
    return lambda share, text: progress(start + share * (end - start), text)


#: Scans start deep inside cached properties, where no progress callback is handed down.
listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def announce(text: str) -> None:
    """Report work that blocks, and so cannot report while it runs."""
    if show := listener.get():
        show(text)
