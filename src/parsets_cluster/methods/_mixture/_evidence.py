"""How well a mixture explains a sample once its parameters are paid for."""

import numpy as np

from ...utilities._arrays import Floats
from ._design import Design
from ._em import SMOOTHING, Runs, Shape, statistics
from ._terms import Terms


def log_gamma(x: Floats) -> Floats:
    """Stirling's series, shifted to where it is accurate. Importing SciPy's costs more than a whole fit."""
    z = x + 4
    series = (z - 0.5) * np.log(z) - z + np.log(2 * np.pi) / 2 + (1 / 12 - 1 / (360 * z * z)) / z
    return np.asarray(series - np.log(x * (x + 1) * (x + 2) * (x + 3)))


def evidence(design: Design, runs: Runs, strength: float = 1.0) -> Floats:
    """An estimate of each start's log marginal likelihood.

    Categories are integrated out exactly given the memberships (Cheeseman and Stutz 1996). BIC would charge
    for every category that a cluster never has, and so miss the clusters of a small or sparse table.
    Gaussian parameters are charged as in BIC.
    """
    sizes, levels, *_ = statistics(design, runs.memberships, "diagonal")
    sizes = sizes[..., 0]
    n_clusters, total = sizes.shape[1], design.table.total
    widths = np.diff(design.level_starts)
    totals = design.by_column(levels)
    fitted = np.log((levels + SMOOTHING * design.level_shares) / (totals + SMOOTHING).repeat(widths, axis=-1))
    # As strong as Jeffreys's prior, but centred on the whole table's shares.
    prior = strength * design.level_shares * widths.repeat(widths) / 2
    strengths = design.by_column(prior)
    by_level = levels * fitted - log_gamma(levels + prior) + log_gamma(prior)
    by_column = design.by_column(by_level) + log_gamma(totals + strengths) - log_gamma(strengths)
    charge = by_column.sum(axis=1) @ [term.priority for term in design.terms.categories]

    ends = log_gamma(np.array([total + n_clusters, n_clusters], dtype=np.float64))
    charge += (sizes * np.log(sizes / total + 1e-300) - log_gamma(sizes + 1)).sum(axis=1) + ends[0] - ends[1]

    scales, size = design.scale_priorities.sum(), design.terms.n_correlated
    pairs = 0 if runs.shape == "diagonal" else size * (size - 1) / 2
    # BIC is too lenient when there are hardly more rows than means to estimate.
    rate = np.log(total + 2) / 2 * total / max(total - n_clusters, 1)
    if runs.shape == "tied":
        charge += (n_clusters * scales + scales + pairs) * rate
    else:
        charge += 2 * n_clusters * scales * rate + pairs * np.log(sizes + 2).sum(axis=1) / 2
    return np.asarray(runs.log_likelihoods - charge)


def n_parameters(terms: Terms, n_clusters: int, shape: Shape) -> int:
    """The free parameters: the clusters' sizes, their shares of each category, means and covariances."""
    own = sum(len(term.shares) - 1 for term in terms.categories) + len(terms.scales)
    spreads = len(terms.scales) + (shape != "diagonal") * terms.n_correlated * (terms.n_correlated - 1) // 2
    return n_clusters - 1 + n_clusters * own + spreads * (1 if shape == "tied" else n_clusters)


def entropy(design: Design, runs: Runs) -> float:
    """How much doubt the first start leaves about the cluster of each row, in total."""
    memberships = runs.memberships[0]
    return float(-(memberships * np.log(memberships)).sum(axis=0) @ design.table.counts)
