"""One offline page about the clusters, for a reader who has no notebook. It holds counts, and no rows."""

from ._page import write_report

__all__ = ["write_report"]
