"""Choosing the few columns from which a reader can tell each row's cluster.

Columns are added one at a time, each for how much it improves a naive Bayes guess of the cluster from the
bars of those already taken. A column that repeats another adds nothing to that guess.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..table._table import Table
from ..utilities._arrays import Floats, Ints, cross_tally, ratio, tally
from ._joining import FINE_BINS, balanced, chance_information, cluster_weights, information, joined_levels

_SAMPLED_PATTERNS = 5_000
_MOST_CANDIDATES = 40
#: A picture has this many axes if that many tell something of their own.
_USUAL_AXES = 4
#: A further axis must remove this share of the doubt about the clusters that there was at the start.
_LEAST_GAIN = 0.01
_RIBBONS_PER_CLUSTER = 70
#: A cluster is set apart by an axis whose lead is at least this part of the best that any column has.
_ENOUGH_LEAD = 0.7
_LEAST_LEAD = 0.2
#: A column repeats another that holds this share of its information.
_REPEATED = 0.6
_LEAST_OWN = 0.05


@dataclass(frozen=True, eq=False)
class _Candidate:
    position: int
    #: The bar of each sampled pattern.
    bars: Ints
    #: Rows by cluster and bar.
    counts: Floats
    #: The same, without the rows whose value was no evidence to the clustering.
    evidence: Floats

    @property
    def told(self) -> float:
        """The mutual information with the clusters, less what chance would give."""
        chance = chance_information(self.evidence) * (np.count_nonzero(self.evidence.sum(axis=0)) - 1)
        answered = float(ratio(self.evidence.sum(), self.counts.sum()))
        return round((information(balanced(self.evidence)) - chance) * answered, 9)

    @property
    def leads(self) -> Floats:
        """For each cluster, by how much its share of its typical bars exceeds that of the other rows."""
        inside, outside = self.evidence, self.evidence.sum(axis=0) - self.evidence
        sizes, answers = self.counts.sum(axis=1), inside.sum(axis=1)
        excess = ratio(inside, answers[:, None]) - ratio(outside, outside.sum(axis=1, keepdims=True))
        answered = np.minimum(ratio(answers, sizes), ratio(answers.sum() - answers, sizes.sum() - sizes))
        return np.asarray(excess.clip(min=0).sum(axis=1) * answered)

    @property
    def likelihoods(self) -> Floats:
        """Of each pattern's bar, by cluster."""
        totals = self.evidence.sum(axis=0)
        smoothed = self.evidence + 0.5 * (totals > 0)
        shares = ratio(smoothed, smoothed.sum(axis=1, keepdims=True))
        return np.where(totals > 0, shares, 1.0).take(self.bars, axis=1)

    def ribbons_to(self, other: "_Candidate") -> float:
        """How many ribbons to expect between two axes, if within a cluster they are independent."""
        shares = ratio(other.counts, other.counts.sum(axis=1, keepdims=True))
        return float(-np.expm1(-self.counts[:, :, None] * shares[:, None, :]).sum())


def telling_columns(
    table: Table, labels: Ints, n_clusters: int, most: int, taken: Sequence[int] = ()
) -> list[int]:
    """The positions of at most `most` columns, starting with those `taken`. Unassigned rows play no part."""
    table, labels = _even_sample(table, labels, n_clusters)
    candidates = _candidates(table, labels, n_clusters, taken)
    sizes = tally(labels, n_clusters, table.counts)
    prior = cluster_weights(sizes)
    weights = table.counts * ratio(prior, sizes)[labels]
    likelihoods = np.array([one.likelihoods for one in candidates])
    own = np.log(likelihoods[:, labels, np.arange(len(labels))]) @ weights
    leads = np.array([one.leads for one in candidates])
    told = np.array([one.told for one in candidates])
    doubt = information(np.diag(prior))
    posterior = np.repeat(prior[:, None], len(labels), axis=1)
    repeated = np.zeros(len(candidates))
    chosen: list[int] = []
    ribbons = 0.0

    def next_one() -> int | None:
        if len(chosen) < len(taken):
            return len(chosen)
        is_open = ~np.isin(np.arange(len(candidates)), chosen)
        gains = (own - np.log(np.einsum("ckn,kn->cn", likelihoods, posterior)) @ weights).round(9)
        if not chosen:
            return int(gains.argmax())
        added = np.array([one.ribbons_to(candidates[chosen[-1]]) for one in candidates])
        fits = is_open & (ribbons + added <= _RIBBONS_PER_CLUSTER * max(n_clusters, 4))
        best, shown = leads.max(axis=0), leads[chosen].max(axis=0)
        lacking = (shown < _ENOUGH_LEAD * best) & (best > _LEAST_LEAD) & (prior > 0)
        helpful = fits & (gains > _LEAST_GAIN * doubt)
        if lacking.any() and (not helpful.any() or most - len(chosen) <= min(lacking.sum(), most // 2)):
            served = (leads[:, lacking] >= _ENOUGH_LEAD * best[lacking]).sum(axis=1)
            return int(np.where(served == served.max(), gains, -np.inf).argmax())
        if helpful.any():
            return int(np.where(helpful, gains / np.sqrt(added), -np.inf).argmax())
        news = fits & (repeated < _REPEATED) & (told > _LEAST_OWN * doubt)
        if len(chosen) < _USUAL_AXES and news.any():
            return int(np.where(news, told * (1 - repeated), -np.inf).argmax())
        return None

    while len(chosen) < min(most, len(candidates)) and (place := next_one()) is not None:
        new = candidates[place]
        ribbons += new.ribbons_to(candidates[chosen[-1]]) if chosen else np.count_nonzero(new.counts)
        chosen.append(place)
        posterior *= likelihoods[place]
        posterior /= posterior.sum(axis=0)
        if len(chosen) < _USUAL_AXES:
            shared = [_shared(one, new, weights) for one in candidates]
            repeated = np.maximum(repeated, shared)
    return [candidates[place].position for place in chosen]


def _even_sample(table: Table, labels: Ints, n_clusters: int) -> tuple[Table, Ints]:
    """The assigned patterns, or a sample that has as many of each cluster. Each keeps its size."""
    if len(table) <= _SAMPLED_PATTERNS:
        return table.take(labels >= 0), labels[labels >= 0]
    sizes = tally(labels + 1, n_clusters + 1, table.counts)[1:]
    chances = table.counts * np.append(ratio(1, sizes), 0)[labels]
    patterns, counts = replace(table, counts=chances).sample_patterns(_SAMPLED_PATTERNS)
    assigned = labels[patterns] >= 0
    patterns, counts = patterns[assigned], counts[assigned]
    labels = labels[patterns]
    return replace(table.take(patterns), counts=counts * sizes[labels]), labels


def _candidates(table: Table, labels: Ints, n_clusters: int, taken: Sequence[int]) -> list[_Candidate]:
    """The `taken` columns, then those that tell most of all clusters or of one, with their levels joined."""

    def candidate(position: int, bars: Ints) -> _Candidate:
        shape = n_clusters, int(bars.max()) + 1
        counts = cross_tally(labels, bars, shape, table.counts)
        evidence = cross_tally(labels, bars, shape, table.counts * table.present(position))
        return _Candidate(position, bars, counts, evidence)

    def joined(position: int) -> _Candidate:
        column, codes = table.columns[position], table.codes[position]
        size, on_scale = column.size, column.scale_size
        if position in table.exact and column.bins:
            codes, size, on_scale = _ranked(table.exact[position]), FINE_BINS + 1, FINE_BINS
        counts = cross_tally(labels, codes, (n_clusters, size), table.counts)
        return candidate(position, joined_levels(counts, on_scale, column.kind != "nominal")[codes])

    positions = [one for one in range(len(table.columns)) if one not in taken]
    if len(positions) > _MOST_CANDIDATES:
        whole = [candidate(position, table.codes[position]) for position in positions]
        narrow = np.array([one.leads * (one.counts.shape[1] <= FINE_BINS) for one in whole])
        kept = {*np.argsort([-one.told for one in whole], kind="stable")[:_MOST_CANDIDATES]}
        kept |= {*np.argsort(-narrow, axis=0, kind="stable")[:2].ravel()}
        positions = [positions[place] for place in sorted(kept)]
    return [joined(position) for position in (*taken, *positions)]


def _ranked(numbers: Floats) -> Ints:
    """Each number's fine quantile bin, and `FINE_BINS` for a missing one."""
    known = np.sort(numbers[~np.isnan(numbers)])
    cuts = known[np.arange(1, FINE_BINS) * len(known) // FINE_BINS] if len(known) else known
    return np.where(np.isnan(numbers), FINE_BINS, np.searchsorted(cuts, numbers, side="right"))


def _shared(one: _Candidate, other: _Candidate, weights: Floats) -> float:
    """The share of one column's information that the other holds too."""
    shares = cross_tally(one.bars, other.bars, (one.counts.shape[1], other.counts.shape[1]), weights)
    return float(ratio(information(shares), information(np.diag(shares.sum(axis=1))), 1.0))
