"""Parallelogram clustering (Okruhlica 2021, section 2.6.7).

Each category of the primary column gives one seed, and a pattern joins its nearest seed within the threshold.
"""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from ..measures._dice import dice_from_share, mismatch_share, mismatch_share_formula
from ..queries._coder import Coder
from ..queries._formula import Formula, least, total, where
from ..queries._groups import Groups
from ..table._distinct import distinct_rows
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, tally
from ..utilities._messages import counted, listing
from ._information import NO_STRUCTURE, entropy, tells_nothing
from ._method import SWEEP_STEPS, Control, Curve, Fit, Job, Method, ParameterRange
from ._parameters import MAX_CLUSTERS

#: Distances closer than this are equal, so that 2/5 is within a threshold of 0.4.
ROUNDING = 1e-9
#: An unset threshold is the least that assigns this share of the rows.
_WANTED_SHARE = 0.9
STEPS = 100
_TRIAL_PATTERNS = 3000
_READABLE_CLUSTERS = 8
_BLOCK_CELLS = 1 << 17
#: More than the most clusters, so that a match on a primary column outranks any seed's weight.
_SEED_RANKS = 128


@dataclass(frozen=True, eq=False)
class Seeds:
    patterns: Table
    primary: tuple[int, ...]

    @property
    def by_weight(self) -> Ints:
        return np.argsort(-self.patterns.counts.round(9), kind="stable")

    def nearest(self, table: Table) -> tuple[Ints, Floats]:
        """Each pattern's nearest seed, and its Dice distance from it."""
        # Ties go to the seed of the pattern's own primary category, then to the heavier seed.
        by_weight = self.by_weight
        seeds = self.patterns.take(by_weight)
        labels = np.empty(len(table), dtype=np.int16)
        shares = np.empty(len(table))
        step = max(_BLOCK_CELLS // len(seeds), 1)
        for start in range(0, len(table), step):
            block = table.take(slice(start, start + step))
            share = mismatch_share(seeds, block)
            lowest = share.min(axis=0)
            merit = np.arange(len(seeds), 0, -1, dtype=np.uint16)[:, None]
            for position in self.primary:
                merit = merit + (seeds.codes[position][:, None] == block.codes[position]) * np.uint16(256)
            best = (merit * (share <= lowest + ROUNDING)).max(axis=0) & 255
            labels[start : start + step] = by_weight[len(seeds) - best]
            shares[start : start + step] = lowest
        return labels, dice_from_share(shares)

    def nearest_formula(self, coder: Coder) -> tuple[Formula, Formula]:
        """The engine form of `nearest`."""
        by_weight = self.by_weight
        seeds = self.patterns.take(by_weight)

        def rank(place: int) -> Formula:
            primary = [(seeds.columns[position], seeds.codes[position, place]) for position in self.primary]
            misses = (coder.by_code(c, _SEED_RANKS * (np.arange(c.size + 1) != code)) for c, code in primary)
            return total(misses, place)

        shares = [mismatch_share_formula(seed, coder) for seed in seeds.each()]
        best = least(shares, [rank(place) for place in range(len(seeds))], ROUNDING)
        labels = np.tile(np.pad(by_weight, (0, _SEED_RANKS - len(seeds)), "edge"), len(self.primary) + 1)
        return Formula("rank of", best).pick(labels), dice_from_share(Formula("cost of", best))


@dataclass(frozen=True, eq=False)
class WithinThreshold:
    seeds: Seeds
    threshold: float

    def assign(self, table: Table) -> Ints:
        return _within(*self.seeds.nearest(table), self.threshold)

    def formula(self, table: Table, coder: Coder) -> Formula:
        label, distance = self.seeds.nearest_formula(coder)
        return where(distance <= self.threshold + ROUNDING, label, -1)


def _within(nearest: Ints, distances: Floats, threshold: float) -> Ints:
    return np.asarray((nearest + 1) * (distances <= threshold + ROUNDING) - 1)


def primary_groups(table: Table, primary: tuple[int, ...]) -> tuple[Ints, int]:
    """Number the primary categories, or pairs of them, that occur.

    An ignored missing value has no group: -1.
    """
    found = distinct_rows(((table.codes[p], table.columns[p].size) for p in primary), len(table))
    seeded = np.logical_and.reduce([table.present(p)[found.examples] for p in primary])
    if seeded.all() or not seeded.any():
        groups, count = found.inverse, len(seeded)
    else:
        groups, count = np.where(seeded, np.cumsum(seeded) - 1, -1)[found.inverse], int(seeded.sum())
    if count > MAX_CLUSTERS:
        raise ValueError(
            f"primary {_named(table, primary)} would give {count:,} clusters, and the limit is "
            f"{MAX_CLUSTERS}. Choose a column with fewer categories."
        )
    return groups, count


def _seeds(table: Table, primary: tuple[int, ...]) -> Seeds:
    groups, count = primary_groups(table, primary)
    heaviest = np.zeros(count + 1)
    np.maximum.at(heaviest, groups, table.counts)
    tied = np.flatnonzero((groups >= 0) & (table.counts >= heaviest[groups] * (1 - ROUNDING)))
    agreement = np.zeros(len(tied))
    if len(tied) > count:
        for position, column in enumerate(table.columns):
            frequencies = table.frequencies_by(groups, count, position)
            if table.ignores_missing and column.has_missing:
                frequencies[:, column.missing_code] = 0
            agreement += table.priorities[position] * frequencies[groups[tied], table.codes[position, tied]]
    best = np.zeros(count)
    np.maximum.at(best, groups[tied], agreement)
    tied = tied[agreement >= best[groups[tied]] * (1 - ROUNDING)]
    # Patterns are sorted by content, so the first of those still tied does not depend on the order of the
    # rows.
    return Seeds(table.take(tied[np.unique(groups[tied], return_index=True)[1]]), primary)


def choose_primary(table: Table, n_clusters: int | None) -> tuple[int, ...]:
    """The column whose clusters say most about all the columns, among those that give a readable number."""
    sample = table.sample(_TRIAL_PATTERNS)
    sizes = [len(np.unique(sample.codes[p][sample.present(p)])) for p in range(len(table.columns))]

    def misfit(size: int) -> float:
        if size < 2:
            return np.inf
        return abs(size - n_clusters) if n_clusters else max(size - _READABLE_CLUSTERS, 0)

    lowest = min(map(misfit, sizes))
    candidates = [position for position, size in enumerate(sizes) if misfit(size) == lowest]
    if len(candidates) > 30:
        # On a very wide table, trying every column would cost the square of its width.
        candidates = sorted(candidates, key=lambda p: -entropy(sample.frequencies(p)) * table.priorities[p])[
            :30
        ]
    if len(candidates) == 1 or sizes[candidates[0]] > MAX_CLUSTERS:
        return (candidates[0],)
    return (max(candidates, key=lambda position: round(_information(sample, position), 9)),)


def _information(table: Table, position: int) -> float:
    """What the clusters of one primary tell about the columns, less what it takes to describe them."""
    seeds = _seeds(table, (position,))
    labels, count = seeds.nearest(table)[0], len(seeds.patterns)
    own = entropy(tally(labels, count, table.counts))
    told = 0.0
    for other, priority in enumerate(table.priorities / table.priorities.mean()):
        joint = table.frequencies_by(labels, count, other)
        by_chance = (count - 1) * (np.count_nonzero(joint.sum(axis=0)) - 1) / table.total
        told += priority * (own + entropy(joint.sum(axis=0)) - entropy(joint) - by_chance)
    return told - own


def _threshold_steps(seeds: Seeds, distances: Floats) -> Groups:
    """Patterns by the first step of the threshold that assigns them."""

    def formula(coder: Coder) -> Formula:
        cuts = -(np.arange(STEPS + 1) / STEPS + ROUNDING)[::-1]
        return (0 - seeds.nearest_formula(coder)[1]).steps(cuts, np.arange(STEPS + 2)[::-1])

    return Groups(np.ceil((distances - ROUNDING) * STEPS).astype(np.intp), STEPS + 2, formula)


def _unassigned_curve(by_step: Floats) -> Curve:
    beyond = np.cumsum(by_step[::-1])[::-1][1:]
    thresholds = tuple(step / STEPS for step in range(STEPS + 1))
    return Curve("threshold", "share unassigned", thresholds, tuple((beyond / by_step.sum()).tolist()))


def _named(table: Table, primary: tuple[int, ...]) -> str:
    return listing(table.columns[position].name for position in primary)


def _fit(job: Job) -> Fit:
    table, parameters = job.table, job.parameters
    notices = []
    primary = tuple(table.names.index(name) for name in parameters.primaries)
    if not primary:
        wanted = parameters.n_clusters
        primary = job.memo.get(("primary", wanted), lambda: choose_primary(table, wanted))
        notices.append(f"Chose {_named(table, primary)} as the primary column.")

    def measure() -> tuple[Seeds, Ints, Floats, Curve]:
        seeds = _seeds(table, primary)
        nearest, distances = seeds.nearest(table)
        by_step = job.count_rows(table, _threshold_steps(seeds, distances))
        return seeds, nearest, distances, _unassigned_curve(by_step)

    seeds, nearest, distances, curve = job.memo.get(("seeds", primary), measure)
    if not parameters.primaries and job.memo.get(("told", primary), lambda: tells_nothing(table, primary[0])):
        notices.append(NO_STRUCTURE)
    threshold = parameters.threshold
    if threshold is None:
        threshold = curve.values[int(np.argmax(np.array(curve.figures) <= 1 - _WANTED_SHARE + ROUNDING))]
        reason = f"the least that assigns {_WANTED_SHARE:.0%} of the rows"
        if not curve.figures[curve.values.index(threshold)]:
            # Any higher one gives the same clusters, and has room for new rows that differ a little more.
            threshold, reason = round((threshold + 1) / 2, 2), "which assigns every row"
        notices.append(f"Chose threshold {threshold:g}, {reason}.")
    if parameters.n_clusters not in (None, len(seeds.patterns)):
        notices.append(
            f"Made {counted(len(seeds.patterns), 'cluster')}, not {parameters.n_clusters}: the parallelogram "
            f"method makes one for each category of {_named(table, primary)}."
        )
    names: list[Hashable] = [table.columns[position].name for position in primary]
    used = {"primary": names if len(names) > 1 else names[0], "threshold": threshold}
    labels = _within(nearest, distances, threshold)
    return Fit(
        labels,
        seeds.patterns,
        WithinThreshold(seeds, threshold),
        "parallelogram",
        used,
        tuple(notices),
        curve=curve,
    )


def _thresholds_to_compare(fit: Fit, table: Table) -> ParameterRange:
    """Thresholds that change the clusters, spread over the share of the rows that they assign."""
    assert fit.curve is not None
    shares, firsts = np.unique(-np.array(fit.curve.figures), return_index=True)
    if len(firsts) > SWEEP_STEPS:
        wanted = np.linspace(shares[0], shares[-1], SWEEP_STEPS)
        firsts = firsts[np.abs(shares[:, None] - wanted).argmin(axis=0)]
    return ParameterRange("threshold", [fit.curve.values[step] for step in np.unique(firsts)])


PARALLELOGRAM = Method(
    "Parallelogram",
    "One cluster for each category of a primary column, around its commonest row.",
    (
        Control("primary", "Primary column", "columns", "Each of its categories seeds one cluster.", most=2),
        Control(
            "threshold", "Threshold", "threshold", "A row further than this from every seed is unassigned."
        ),
    ),
    _fit,
    sweep=_thresholds_to_compare,
    stores={"within threshold": WithinThreshold, "seeds": Seeds},
)
