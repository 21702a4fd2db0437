"""Mixture models: latent classes for categorical columns and Gaussians for numeric ones."""

from ._balance import balanced
from ._filter_questions import without_filter_questions
from ._fit import MIXTURE, STEPWISE
from ._judge import judge

__all__ = ["MIXTURE", "STEPWISE", "balanced", "judge", "without_filter_questions"]
