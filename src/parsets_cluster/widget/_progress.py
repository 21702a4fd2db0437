"""Showing progress in the widget."""

from ..utilities._reporting import Report, in_the_cell, reporting

__all__ = ["Report", "in_the_cell", "reporting"]
