"""Recognising text that has an order of its own: rating scales, calendars, sizes and ranges."""

from ._ranges import open_end, spanning_range
from ._scale import is_code, is_non_answer, is_refusal, scale_ranks

__all__ = ["is_code", "is_non_answer", "is_refusal", "open_end", "scale_ranks", "spanning_range"]
