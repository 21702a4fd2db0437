"""Choosing the few columns from which a reader can tell each row's cluster.

Columns are added one at a time, each for how much it improves a naive Bayes guess of the cluster from the
bars of those already taken. A column that repeats another adds nothing to that guess.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..table._table import Table
from ..utilities._arrays import Bools, Floats, Ints, cross_tally, ratio, tally
from ._joining import balanced, chance_information, cluster_weights, information, joined_levels

_SAMPLED_PATTERNS = 3_000
#: Numbers are judged in this many quantile bins.
_BINS = 24
_MOST_CANDIDATES = 40
#: A picture has this many axes if that many tell something of their own.
_USUAL_AXES = 4
#: A further axis must remove this share of the doubt about the clusters that there was at the start.
_LEAST_GAIN = 0.014
#: ... or this share, if it mostly repeats an axis.
_GAIN_OF_A_REPEAT = 0.06
#: The gain of a column that a name uses counts this many times.
_FAVOUR = 2.0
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
    #: The category or fine bin of each sampled pattern, and the bar that it is joined into.
    levels: Ints
    bars: Ints
    #: Rows by cluster and bar.
    counts: Floats
    #: The same, without the rows whose value was no evidence to the clustering.
    evidence: Floats

    @cached_property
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

    @cached_property
    def likelihoods(self) -> Floats:
        """The chance of each bar, by cluster; 1 for a bar that is no evidence."""
        totals = self.evidence.sum(axis=0)
        smoothed = self.evidence + 0.5 * (totals > 0)
        shares = ratio(smoothed, smoothed.sum(axis=1, keepdims=True))
        return np.where(totals > 0, shares, 1.0)

    def ribbons_to(self, other: "_Candidate") -> float:
        """How many ribbons to expect between two axes, if within a cluster they are independent."""
        shares = ratio(other.counts, other.counts.sum(axis=1, keepdims=True))
        return float(-np.expm1(-self.counts[:, :, None] * shares[:, None, :]).sum())


def telling_columns(
    table: Table,
    labels: Ints,
    n_clusters: int,
    most: int,
    taken: Sequence[int] = (),
    named: Collection[int] = (),
    whole: Collection[int] = (),
) -> list[int]:
    """The positions of at most `most` columns, starting with those `taken`. Unassigned rows play no part.

    A reader looks for the columns that the clusters are `named` after, so those are favoured. The
    categories of the `whole` columns will be drawn without being joined.
    """
    table, labels = _even_sample(table, labels, n_clusters)
    search = _Search(_candidates(table, labels, n_clusters, taken, whole), labels, table.counts, named)
    for place in range(len(taken)):
        search.take(place)
    while (room := most - len(search.chosen)) > 0 and (found := search.next_one(room)) is not None:
        search.take(found)
    return [search.candidates[place].position for place in search.chosen]


class _Search:
    """The candidates chosen so far, by their places, and the guess at each pattern's cluster from them."""

    def __init__(
        self, candidates: Sequence[_Candidate], labels: Ints, counts: Floats, named: Collection[int]
    ) -> None:
        self.candidates = candidates
        self.chosen: list[int] = []
        sizes = candidates[0].counts.sum(axis=1)
        prior = cluster_weights(sizes)
        self._weights = counts * ratio(prior, sizes)[labels]
        self._doubt = information(np.diag(prior))
        self._posterior = np.repeat(prior[:, None], len(labels), axis=1)
        self._likelihoods = np.array([one.likelihoods.take(one.bars, axis=1) for one in candidates])
        self._own = np.array([(balanced(one.counts) * np.log(one.likelihoods)).sum() for one in candidates])
        self._leads = np.array([one.leads for one in candidates])
        self._told = np.array([one.told for one in candidates])
        self._favour = np.array([_FAVOUR if one.position in named else 1.0 for one in candidates])
        self._ribbons_left = float(_RIBBONS_PER_CLUSTER * max(len(sizes), 4))

    def take(self, place: int) -> None:
        self._ribbons_left -= self._ribbons(self.candidates[place])
        self.chosen.append(place)
        self._posterior *= self._likelihoods[place]
        self._posterior /= self._posterior.sum(axis=0)

    def next_one(self, room: int) -> int | None:
        """The best candidate for one of the `room` axes that are left; None if none adds enough."""
        totals = np.einsum("ckn,kn->cn", self._likelihoods, self._posterior)
        gains = (self._own - np.log(totals) @ self._weights).round(9)
        favoured = gains * self._favour
        if not self.chosen:
            return int(favoured.argmax())
        ribbons = np.array(list(map(self._ribbons, self.candidates)))
        fits = ribbons <= self._ribbons_left
        fits[self.chosen] = False
        helpful = next(
            (
                place
                for place in _ranked_by(
                    favoured / np.sqrt(ribbons), fits & (favoured > _LEAST_GAIN * self._doubt)
                )
                if gains[place] > _GAIN_OF_A_REPEAT * self._doubt or not self._repeats(place)
            ),
            None,
        )
        best = self._leads.max(axis=0)
        suffices = self._leads >= _ENOUGH_LEAD * best
        lacking = ~suffices[self.chosen].any(axis=0) & (best > _LEAST_LEAD)
        if lacking.any() and (helpful is None or room <= min(lacking.sum(), len(self.chosen))):
            served = suffices[:, lacking].sum(axis=1)
            return _ranked_by(favoured, served == served.max())[0]
        if helpful is not None or len(self.chosen) >= _USUAL_AXES:
            return helpful
        telling = _ranked_by(self._told * self._favour, fits & (self._told > _LEAST_OWN * self._doubt))
        return next((place for place in telling if not self._repeats(place)), None)

    def _ribbons(self, new: _Candidate) -> float:
        if not self.chosen:
            return float(np.count_nonzero(new.counts))
        return new.ribbons_to(self.candidates[self.chosen[-1]])

    def _repeats(self, place: int) -> bool:
        """Whether a chosen column holds most of a candidate's information."""
        one = self.candidates[place]
        for other in (self.candidates[chosen] for chosen in self.chosen):
            # Two measures of one thing may be cut at different places, so their bars would seem to differ.
            codes = other.levels if other.levels.max() <= _BINS else other.bars
            shares = cross_tally(one.bars, codes, (one.counts.shape[1], int(codes.max()) + 1), self._weights)
            by_chance = (
                (len(shares) - 1) * (np.count_nonzero(shares.sum(axis=0)) - 1) / (2 * one.counts.sum())
            )
            if information(shares) - by_chance >= _REPEATED * information(np.diag(shares.sum(axis=1))):
                return True
        return False


def _ranked_by(merits: Floats, allowed: Bools) -> list[int]:
    return [int(place) for place in np.argsort(-merits, kind="stable") if allowed[place]]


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


def _candidates(
    table: Table, labels: Ints, n_clusters: int, taken: Sequence[int], whole: Collection[int]
) -> list[_Candidate]:
    """The `taken` columns, then those that tell most of all clusters or of one, with their levels joined."""

    def candidate(position: int, levels: Ints, groups: Ints | None = None) -> _Candidate:
        bars = levels if groups is None else groups[levels]
        shape = n_clusters, int(bars.max()) + 1
        counts = cross_tally(labels, bars, shape, table.counts)
        present = table.present(position)
        evidence = counts if present.all() else cross_tally(labels, bars, shape, table.counts * present)
        return _Candidate(position, levels, bars, counts, evidence)

    def joined(position: int) -> _Candidate:
        column, codes = table.columns[position], table.codes[position]
        if position in whole and not column.bins and column.size <= _BINS:
            return candidate(position, codes)
        size, on_scale = column.size, column.scale_size
        if position in table.exact and column.bins:
            codes, size, on_scale = _fine_bins(table.exact[position]), _BINS + 1, _BINS
        counts = cross_tally(labels, codes, (n_clusters, size), table.counts)
        return candidate(position, codes, joined_levels(counts, on_scale, column.kind != "nominal"))

    positions = [one for one in range(len(table.columns)) if one not in taken]
    if len(positions) > _MOST_CANDIDATES:
        plain = [candidate(position, table.codes[position]) for position in positions]
        narrow = np.array([one.leads * (one.counts.shape[1] <= _BINS) for one in plain])
        kept = {*np.argsort([-one.told for one in plain], kind="stable")[:_MOST_CANDIDATES]}
        kept |= {*np.argsort(-narrow, axis=0, kind="stable")[:2].ravel()}
        positions = [positions[place] for place in sorted(kept)]
    return [joined(position) for position in (*taken, *positions)]


def _fine_bins(numbers: Floats) -> Ints:
    """Each number's fine quantile bin, and `_BINS` for a missing one."""
    order = np.argsort(numbers)[: np.count_nonzero(~np.isnan(numbers))]
    known, bins = numbers[order], np.full(len(numbers), _BINS)
    if len(known):
        starts = np.searchsorted(known, known[np.arange(_BINS) * len(known) // _BINS])
        bins[order] = np.repeat(np.arange(_BINS), np.diff(starts, append=len(known)))
    return bins
