"""Mixture models: latent classes for categorical columns and Gaussians for numeric ones."""

from ._fit import MIXTURE
from ._judge import judge
from ._sweep import sweep_of

__all__ = ["MIXTURE", "judge", "sweep_of"]
