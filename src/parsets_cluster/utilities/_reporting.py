"""Showing progress, for work long enough to need it."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any

from ._progress import Progress, listener

_PATIENCE = 0.4
_INTERVAL = 0.15
Report = dict[str, Any] | None


@contextmanager
def reporting(show: Callable[[Report], None]) -> Iterator[Progress]:
    """`show` gets reports once the work has run a while, and then None when it ends, however it ends."""
    due, shown, waits = monotonic() + _PATIENCE, False, 0

    def progress(share: float, text: str) -> None:
        nonlocal due, shown
        if monotonic() >= due:
            due, shown = monotonic() + _INTERVAL, True
            show({"share": min(max(float(share), 0.0), 1.0), "text": text})

    def waiting(text: str) -> None:
        # How long it will take is not known, and nothing can be shown once it has begun.
        nonlocal due, waits
        due, waits = 0.0, waits + 1
        progress(waits / (waits + 4), text)

    token = listener.set(waiting)
    try:
        yield progress
    finally:
        listener.reset(token)
        if shown:
            show(None)


def in_the_cell() -> Callable[[Report], None]:
    """For the first clustering, when there is no widget on the page yet to show it in."""
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    handle = None

    def show(report: Report) -> None:
        nonlocal handle
        if ipython is None or getattr(shell, "kernel", None) is None:
            return
        line = {"text/plain": f"{report['text']}… {report['share']:.0%}" if report else ""}
        if handle is None:
            handle = ipython.display.display(line, raw=True, display_id=True)
        else:
            handle.update(line, raw=True)

    return show
