"""Recognising text that has an order of its own: rating scales, calendars, sizes and ranges."""

from ._scale import scale_ranks

__all__ = ["scale_ranks"]
