"""Mixture models: latent classes for categorical columns and Gaussians for numeric ones."""

from ._fit import MIXTURE
from ._sweep import sweep_of

__all__ = ["MIXTURE", "sweep_of"]
