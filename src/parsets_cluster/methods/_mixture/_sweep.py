"""How many clusters a table has, from mixtures that grow one cluster at a time.

The criterion is gain(k) / k ** exponent, where the gain is the log evidence over that of one cluster. If the
best mixture fits, the exponent is 0 and the evidence alone decides. If its residuals are too large for
chance, further clusters would only mend the fit, and the exponent rises to ask more of each.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from ...utilities._arrays import Floats
from ...utilities._progress import Progress, stage
from ...utilities._threads import one_thread
from .._count import usual_counts
from .._method import Curve, Job
from ._canonical import MOST_PATTERNS, Canonical
from ._design import Design
from ._em import Estimate, Runs, Shape, expect, maximize
from ._growth import grown, shrunk, single
from ._residuals import Residuals
from ._search import Candidate, Search, leaders
from ._terms import Terms

MOST_CLUSTERS = 30
#: The sweep starts on this many patterns, and goes on with more if the evidence alone decides.
_FIRST_PATTERNS = 2_000
#: A design of more features than this is wide.
_WIDE = 300
#: The exponent where the model clearly does not fit, which is from this dispersion up.
_MOST_EXPONENT, MISFIT = 0.5, 1.75
#: How many clusters are tried beyond the best.
_LOOKAHEAD = 3
#: The sweep of a model that does not fit ends once the criterion is under this share of its best, unless
#: the last two clusters left less than the other share of the dispersion.
_PAST_BEST, _FALLING = 0.95, 0.7
#: A table that has this many clusters even by the highest exponent is swept to its peak.
_MANY = 9
#: What each cluster must gain, in nats a row, so that a trifle does not become a cluster in a huge table.
_LEAST_GAIN_A_ROW = 0.0005
#: The log evidence over independent columns that is not put down to chance.
_LEAST_GAIN = 2.0
#: The prior on a cluster's shares of a column's categories is worth one row for each category.
_PRIOR_STRENGTH = 2.0
#: Two numbers are tied if their criteria differ by less than both this share and so many nats.
_TIE_SHARE, _TIE = 0.025, 12.0
_MUCH_LARGER = 4
_COMPONENTS = 12
_CATCH_UP_STEPS = 15


@dataclass(frozen=True, eq=False)
class Step:
    """The best mixture found for one number of clusters."""

    estimate: Estimate
    shape: Shape
    evidence: float
    #: Whether every cluster is the likeliest for some pattern.
    is_full: bool

    @classmethod
    def of(cls, design: Design, found: Candidate) -> Self:
        memberships, shape = found.runs.memberships, found.runs.shape
        return cls(
            maximize(design, memberships, shape), shape, found.evidence, found.n_used == memberships.shape[1]
        )

    def on(self, design: Design) -> Runs:
        return expect(design, self.estimate, self.shape)


@dataclass(frozen=True, eq=False)
class Sweep:
    search: Search
    #: From one cluster up.
    steps: tuple[Step, ...]
    #: The log evidence of one cluster whose columns are independent.
    baseline: float
    _residuals: dict[int, Residuals] = field(default_factory=dict)

    @property
    def gains(self) -> Floats:
        """In nats a row, for each step."""
        evidence = np.array([step.evidence for step in self.steps])
        return np.asarray(
            (evidence - evidence[0]) / self.search.design.table.total
            - _LEAST_GAIN_A_ROW * np.arange(len(evidence))
        )

    @property
    def peak(self) -> int:
        """The number of clusters with the most evidence."""
        return int(self.gains.argmax()) + 1

    @property
    def has_pattern(self) -> bool:
        """Whether the columns are anything but independent and of one piece."""
        total = self.search.design.table.total
        return bool(self.gains.max() * total + self.steps[0].evidence - self.baseline > _LEAST_GAIN)

    def residuals(self, count: int) -> Residuals:
        if count not in self._residuals:
            design = self.search.design
            self._residuals[count] = Residuals.of(design, self.steps[count - 1].on(design))
        return self._residuals[count]

    @property
    def dispersion(self) -> float:
        """That of the mixture with the most evidence."""
        return self.residuals(self.peak).dispersion if len(self.steps) > 1 else 0.0

    @property
    def exponent(self) -> float:
        if self.peak >= MOST_CLUSTERS and self.coarse_count >= _MANY:
            # The misfit may be no more than the clusters beyond the limit.
            return 0.0
        return _MOST_EXPONENT * float(np.clip((self.dispersion - 1) / (MISFIT - 1), 0, 1))

    def criterion(self, exponent: float) -> Floats:
        gains = self.gains
        return np.minimum(gains, gains / np.arange(1, len(gains) + 1) ** exponent)

    def best(self, exponent: float) -> int:
        """The number from 2 up with the highest criterion. A near tie goes to the fewer."""
        scores = self.criterion(exponent)
        counts = range(2, len(scores) + 1)
        usable = [count for count in counts if self.steps[count - 1].is_full] or list(counts)
        if not usable:
            return 1
        top = max(scores[count - 1] for count in usable)
        tie = min(_TIE_SHARE * abs(top), _TIE / self.search.design.table.total)
        return next(count for count in usable if scores[count - 1] >= top - tie)

    @property
    def coarse_count(self) -> int:
        """The number that would be chosen if the model did not fit."""
        return self.best(_MOST_EXPONENT)

    @property
    def n_clusters(self) -> int:
        return self.best(self.exponent) if self.has_pattern else 1

    @property
    def can_grow(self) -> bool:
        design = self.search.design
        return len(self.steps) < len(design.table) and bool(design.terms.categories or design.terms.scales)

    def longer(self, progress: Progress) -> Self:
        """With one step more."""
        design, count = self.search.design, len(self.steps) + 1
        tick = ticker(progress, count / (count + 6), f"Trying {count} clusters")
        found = grown(self.search, self.steps[-1].on(design), tick)
        return replace(self, steps=(*self.steps, Step.of(design, found)), _residuals=dict(self._residuals))

    def finished(self, progress: Progress) -> Self:
        """With as many steps as could change the choice."""
        sweep = self
        while sweep.can_grow and len(sweep.steps) < min(sweep.peak + _LOOKAHEAD, MOST_CLUSTERS):
            if sweep._is_only_mending():
                return sweep
            sweep = sweep.longer(progress)
        return sweep._pruned(ticker(progress, 1, "Trying fewer clusters"))

    def _pruned(self, tick: Callable[[], None]) -> Self:
        """Go back down the steps, since a mixture may have found its true clusters only after a false one."""
        design, steps, residuals = self.search.design, list(self.steps), dict(self._residuals)
        for count in range(min(len(steps) - 1, self.peak + 1), 1, -1):
            found = shrunk(self.search, steps[count].on(design), tick)
            if found.n_used == count and found.evidence > steps[count - 1].evidence + 1:
                steps[count - 1] = Step.of(design, found)
                residuals.pop(count, None)
            elif count < self.peak:
                break
        return replace(self, steps=tuple(steps), _residuals=residuals)

    def _is_only_mending(self) -> bool:
        count, scores = len(self.steps), self.criterion(_MOST_EXPONENT)
        coarse = self.coarse_count
        if coarse >= _MANY or count < coarse + _LOOKAHEAD or scores[-1] >= _PAST_BEST * scores.max():
            return False
        left = self.residuals(count).dispersion
        return left >= MISFIT and left >= _FALLING * self.residuals(count - 2).dispersion


def ticker(progress: Progress, share: float, text: str) -> Callable[[], None]:
    return lambda: progress(share, text)


def search_of(design: Design, most_clusters: int = _COMPONENTS, seed: int = 0) -> Search:
    """A search in which the evidence alone ranks the mixtures."""
    return replace(Search.of(design, most_clusters, seed), prior_strength=_PRIOR_STRENGTH, compactness=0)


def canonical_of(job: Job) -> Canonical:
    return job.memo.get("canonical", lambda: Canonical.of(job.table))


def canonical_design(job: Job, most_patterns: int | None = None) -> Design:
    """The design of the canonical sample, or of so many of its patterns."""

    def whole() -> Design:
        canonical = canonical_of(job)
        return Design(canonical.table, Terms.of(canonical.table, canonical.ranks))

    design = job.memo.get("canonical design", whole)
    size = most_patterns or len(design.table)
    return job.memo.get(
        ("canonical design", size), lambda: Design.sampled(design.table, design.terms, size, 0)
    )


def small_design(job: Job) -> Design:
    """The design that searches run on. That of a table which is both long and wide has fewer patterns."""
    size = _FIRST_PATTERNS
    if len(job.table) > MOST_PATTERNS and canonical_design(job).ends[-1] > _WIDE:
        size //= 2
    return canonical_design(job, size)


@one_thread()
def first_sweep(job: Job, progress: Progress) -> Sweep:
    """The sweep of a small sample. Its starts are fixed, so no seed changes the number of clusters."""

    def run() -> Sweep:
        search = search_of(small_design(job))
        ones = single(search, ticker(progress, 0, "Looking for clusters"))
        return Sweep(search, (Step.of(search.design, leaders(ones)[0]),), ones[0].evidence).finished(progress)

    return job.memo.get("first sweep", run)


@one_thread()
def sweep_of(job: Job, progress: Progress) -> Sweep:
    """The sweep, on more rows than at first wherever they could change its choice."""

    def run() -> Sweep:
        sweep = first_sweep(job, stage(progress, 0, 0.6))
        design = canonical_design(job)
        if design.table.total <= sweep.search.design.table.total or sweep.dispersion >= MISFIT:
            return sweep
        # On a much larger sample, one quick step is worth taking first. Most often it finds nothing.
        is_large = len(design.table) > _MUCH_LARGER * len(sweep.search.design.table)
        if (
            is_large
            and sweep.dispersion <= 1
            and not _gains_a_cluster(sweep, design, stage(progress, 0.6, 0.6))
        ):
            return sweep
        return _enlarged(sweep, search_of(design), stage(progress, 0.6, 1))

    return job.memo.get("sweep", run)


def _gains_a_cluster(small: Sweep, design: Design, progress: Progress) -> bool:
    """Whether, on a larger sample, one cluster more than was chosen has more evidence."""
    search, step = search_of(design, small.n_clusters), small.steps[small.n_clusters - 1]
    tick = ticker(progress, 0, "Looking at more rows")
    same = search.candidates(step.on(design).memberships, step.shape, _CATCH_UP_STEPS, tick)[0]
    more = grown(search, same.runs, tick, is_quick=True)
    return more.evidence > same.evidence + _LEAST_GAIN_A_ROW * design.table.total


def _enlarged(small: Sweep, search: Search, progress: Progress) -> Sweep:
    """Carry the steps up to the peak over to a larger sample, and go on from there."""
    design, tick = search.design, ticker(progress, 0, "Looking at more rows")
    ones = single(search, tick)
    steps = [Step.of(design, leaders(ones)[0])]
    for count, step in enumerate(small.steps[1 : small.peak], 2):
        effort = _CATCH_UP_STEPS if count >= small.peak - 1 else 1
        steps.append(
            Step.of(design, search.candidates(step.on(design).memberships, step.shape, effort, tick)[0])
        )
    return Sweep(search, tuple(steps), ones[0].evidence).finished(progress)


@one_thread()
def curve_of(job: Job, given: int, progress: Progress) -> Curve:
    """The criterion at each number of clusters that was tried, and at those around `given`."""

    def run() -> Curve:
        sweep = sweep_of(job, stage(progress, 0, 0.5))
        exponent = sweep.exponent
        while sweep.can_grow and len(sweep.steps) < min(usual_counts(given)[-1], MOST_CLUSTERS):
            sweep = sweep.longer(stage(progress, 0.5, 1))
        scores = dict(enumerate(sweep.criterion(exponent).tolist(), 1))
        design = sweep.search.design
        if len(scores) < given <= len(design.table):
            found = search_of(design, given).thorough(
                given, 2, ticker(progress, 1, f"Trying {given} clusters")
            )
            gain = (found.evidence - sweep.steps[0].evidence) / design.table.total - _LEAST_GAIN_A_ROW * (
                given - 1
            )
            scores[given] = min(gain, gain / given**exponent)
        counts = tuple(scores)[1:] or (1,)
        return Curve("n_clusters", "evidence", counts, tuple(scores[count] for count in counts))

    return job.memo.get(("curve", given), run)
