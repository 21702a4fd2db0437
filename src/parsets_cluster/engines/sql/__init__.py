"""A fitted model as one SELECT, for a database that we never see."""

from ._select import select_labelled
from .dialects import DialectName

__all__ = ["DialectName", "select_labelled"]
