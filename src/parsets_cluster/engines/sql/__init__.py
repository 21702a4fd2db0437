"""A fitted model as one SELECT, for a database that we never see."""

from .dialects import DialectName
from ._select import select_labelled

__all__ = ["DialectName", "select_labelled"]
