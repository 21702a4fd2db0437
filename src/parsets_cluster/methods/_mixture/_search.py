"""Finding the best mixture of a sample, for one number of clusters."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ._design import Design, Singles
from ._em import SMOOTHING, Runs, Shape, iterate, statistics
from ._evidence import evidence
from ._seeding import components, reshuffles, seeds, transfers

#: Every start gets a few steps, and only the best few are taken further (Biernacki et al. 2003).
_TRIAL_STEPS = 8
_FINALISTS = 3
_FINAL_STEPS = 30
_MOST_MOVES = 5
#: Transfers are tried on as many categories as make this many clusters in all.
_TRANSFERRED = 48
#: Starts are run together in batches of at most this many memberships.
_BATCH_CELLS = 1 << 21
#: A covariance can win on likelihood by parting a core from its tails, which are not two groups to the eye.
#: So a shape is passed over if its clusters account for less than this share of what another's do.
_COMPACT = 0.7


@dataclass(frozen=True, eq=False)
class Candidate:
    #: Of one start.
    runs: Runs
    evidence: float
    #: How many clusters are the likeliest for some pattern.
    n_used: int

    @property
    def rank(self) -> tuple[int, float]:
        return self.n_used, self.evidence


@dataclass(frozen=True, eq=False)
class Search:
    design: Design
    points: Singles
    seed: int
    smoothing: float = SMOOTHING
    #: The weight of the prior in the evidence, as a multiple of Jeffreys's.
    prior_strength: float = 1.0
    compactness: float = _COMPACT
    trial_steps: int = _TRIAL_STEPS
    final_steps: int = _FINAL_STEPS

    @classmethod
    def of(cls, design: Design, most_clusters: int, seed: int) -> "Search":
        return cls(design, components(design, 2 * most_clusters), seed)

    @property
    def shapes(self) -> tuple[Shape, ...]:
        return ("diagonal", "tied", "full") if self.design.terms.n_correlated else ("diagonal",)

    def candidates(
        self, memberships: Singles, shape: Shape, steps: int, tick: Callable[[], None]
    ) -> list[Candidate]:
        runs = iterate(self.design, memberships, shape, steps, tick, smoothing=self.smoothing)
        wins = runs.memberships == runs.memberships.max(axis=1, keepdims=True)
        used = (wins & (wins.sum(axis=1, keepdims=True, dtype=np.uint8) == 1)).any(axis=2).sum(axis=1)
        return [
            Candidate(runs.take(slice(start, start + 1)), float(figure), int(used[start]))
            for start, figure in enumerate(evidence(self.design, runs, self.prior_strength))
        ]

    def thorough(
        self, n_clusters: int, n_starts: int, tick: Callable[[], None], only: Shape | None = None
    ) -> Candidate:
        """The best of so many starts in every shape, improved by moves; or in `only` one shape, as it is."""
        random = np.random.default_rng(self.seed)
        counts = self.design.counts
        batch = min(max(_BATCH_CELLS // (n_clusters * len(counts)), 2), n_starts, 20)
        trials: dict[Shape, list[Candidate]] = {shape: [] for shape in ((only,) if only else self.shapes)}
        for done in range(0, n_starts, batch):
            starts = seeds(self.points, counts, n_clusters, min(batch, n_starts - done), random)
            for shape, kept in trials.items():
                trials[shape] = leaders([*kept, *self.candidates(starts, shape, self.trial_steps, tick)])
        found: list[Candidate] = []
        for shape, kept in trials.items():
            # What the simpler shapes found is often a better start than any seed.
            found.append(self._finished([*kept, *found], shape, tick))
        best = self.most_credible(found)
        return (
            self._improved(best, batch, random, tick)
            if n_clusters > 1 and n_starts > 1 and not only
            else best
        )

    def _improved(
        self, best: Candidate, batch: int, random: np.random.Generator, tick: Callable[[], None]
    ) -> Candidate:
        """Make moves that EM cannot, for as long as they help."""
        points, counts, shape = self.points, self.design.counts, best.runs.shape
        for _ in range(_MOST_MOVES):
            current = best.runs.memberships[0]
            trials = []
            if len(current) > 2:
                starts = reshuffles(points, counts, current, min(batch, 2 * len(current)), random)
                trials += self.candidates(starts, shape, self.trial_steps, tick)
            if len(starts := transfers(self.design, points, current, _TRANSFERRED // len(current))):
                trials += self.candidates(starts, shape, 2, tick)
            other = self._finished(leaders(trials)[:1], shape, tick) if trials else best
            if other.rank <= (best.n_used, best.evidence + 1):
                break
            best = other
        return best

    def _finished(self, trials: list[Candidate], shape: Shape, tick: Callable[[], None]) -> Candidate:
        starts = np.concatenate([trial.runs.memberships for trial in trials])
        return leaders(self.candidates(starts, shape, self.final_steps, tick))[0]

    def most_credible(self, found: list[Candidate]) -> Candidate:
        if len(found) == 1 or not self.compactness:
            return leaders(found)[0]
        found = [one for one in found if one.n_used == max(other.n_used for other in found)]
        shares = [self.explained(one) for one in found]
        return leaders(
            [one for one, share in zip(found, shares, strict=True) if share >= self.compactness * max(shares)]
        )[0]

    def explained(self, candidate: Candidate) -> float:
        """The sum of squares between the clusters, over the standardised numbers and the categories."""
        design = self.design
        sizes, levels, known, sums, *_ = (
            part[0] for part in statistics(design, candidate.runs.memberships, "diagonal")
        )
        missing = levels - sizes * levels.sum(axis=0) / sizes.sum()
        between = (missing**2 / (sizes + 1e-6)) @ design.level_priorities
        return float(between.sum() + ((sums**2 / (known + 1e-6)) @ design.scale_priorities).sum())


def leaders(candidates: list[Candidate]) -> list[Candidate]:
    """The best few, best first."""
    return sorted(candidates, key=lambda candidate: candidate.rank, reverse=True)[:_FINALISTS]
