"""How many clusters a table has, and whether it has any, from quick mixtures of a sample."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

from ...methods._method import Job
from ...utilities._progress import Progress
from ...utilities._threads import one_thread
from ._design import Design
from ._evidence import entropy, information
from ._search import Candidate, Search
from ._terms import Terms

#: The columns' scales and categories are learnt from this many patterns, and the final fit is made on them.
FITTED_PATTERNS = 20_000
_SWEEP_PATTERNS = 2_000
MOST_CHOSEN = 10
#: The evidence is divided by a power of the number of clusters, which asks each new cluster for a fair
#: share of what the others have gained. Evidence that rises and then stops short has met the true number.
#: Where it tapers off, the later clusters are only mending the model's fit, and more is asked of them.
_THRIFT_IF_ABRUPT, _THRIFT = 0.05, 0.5
_NEAR_PEAK, _STEEP = 0.99, 1.04
#: Splitting a true cluster adds at least this much overlap, in nats a row.
_BLUR = 0.02
#: To see whether it stops, this many clusters are tried beyond the most that can be chosen.
_LOOKAHEAD = 2
#: The least gain in log evidence that is not put down to chance, in all and for each row.
_LEAST_GAIN, _LEAST_GAIN_A_ROW = 1.0, 0.002


@dataclass(frozen=True)
class Sweep:
    n_clusters: int
    #: Whether several clusters describe the rows better than one cluster of independent columns.
    has_pattern: bool
    #: Whether they beat any single cluster even after paying for their overlap.
    is_clear: bool
    #: By position, what the best clusters tell about each column.
    information: dict[int, float]


def terms_of(job: Job) -> Terms:
    return job.memo.get("terms", lambda: Terms.of(job.table.sample(FITTED_PATTERNS)))


def sweep_of(job: Job, progress: Progress) -> Sweep:
    seed = job.parameters.random_state
    return job.memo.get(("sweep", seed), lambda: _sweep(_Trials.of(job, progress)))


@dataclass(frozen=True, eq=False)
class _Trial:
    leader: Candidate
    #: The log evidence over that of a single cluster, and the charge for overlap, in nats a row.
    fit: float
    overlap: float
    has_pattern: bool
    is_clear: bool

    @property
    def gain(self) -> float:
        """Overlap counts against a number of clusters, but must not hide that overlapping clusters exist."""
        return max(self.fit - self.overlap, min(self.fit, self.fit / 2))


@dataclass(frozen=True, eq=False)
class _Trials:
    search: Search
    #: One cluster of each shape, the first with independent columns.
    single: list[Candidate]
    progress: Progress

    @classmethod
    @one_thread()
    def of(cls, job: Job, progress: Progress) -> Self:
        seed = job.parameters.random_state
        search = Search.of(Design.sampled(job.table, terms_of(job), _SWEEP_PATTERNS, seed), MOST_CHOSEN, seed)
        return cls(search, search.quick(None, lambda: progress(0, "Looking for clusters")), progress)

    def ticker(self, count: int) -> Callable[[], None]:
        share = min((count - 1) / (MOST_CHOSEN + _LOOKAHEAD), 0.95)
        return lambda: self.progress(share, f"Trying {count} clusters")

    def judge(self, found: list[Candidate]) -> _Trial:
        design = self.search.design
        total = design.table.total
        least = _LEAST_GAIN + _LEAST_GAIN_A_ROW * total
        one = max(candidate.evidence for candidate in self.single)
        gain = max(candidate.evidence for candidate in found) - one
        # The integrated completed likelihood of Biernacki, Celeux and Govaert (2000).
        separated = max(candidate.evidence - entropy(design, candidate.runs) for candidate in found) - one
        return _Trial(
            self.search.most_credible(found),
            gain / total,
            (gain - separated) / total,
            found[0].evidence - self.single[0].evidence > least or separated > least,
            separated > least,
        )


def _stops_short(trials: list[_Trial]) -> bool:
    """Whether the evidence climbs steeply right up to its peak, or further clusters only blur the best."""
    gains = [trial.gain for trial in trials]
    peak = next((step for step, gain in enumerate(gains) if gain >= _NEAR_PEAK * max(gains)), 0)
    best, later = trials[peak], trials[peak + 1 : peak + 1 + _LOOKAHEAD]
    blurred = all(trial.fit <= best.fit and trial.overlap > best.overlap + _BLUR for trial in later)
    steep = all(after > _STEEP * before for before, after in pairwise(gains[: peak + 1]))
    return steep or (blurred and len(later) == _LOOKAHEAD)


def _discounted(gain: float, count: int, thrift: float) -> float:
    return float(min(gain, gain / count**thrift))


@one_thread()
def _sweep(trials: _Trials) -> Sweep:
    design, fewer = trials.search.design, trials.single[0]
    tried: dict[int, _Trial] = {}
    for count in range(2, min(MOST_CHOSEN + _LOOKAHEAD, len(design.table)) + 1):
        if count > MOST_CHOSEN and max(tried, key=lambda count: tried[count].gain) < MOST_CHOSEN - 1:
            break
        tried[count] = trials.judge(trials.search.quick(fewer, trials.ticker(count)))
        fewer = tried[count].leader
    if not tried:
        return Sweep(1, False, False, {})
    thrift = _THRIFT_IF_ABRUPT if _stops_short(list(tried.values())) else _THRIFT
    tried = {count: trial for count, trial in tried.items() if count <= MOST_CHOSEN}
    scores = {count: _discounted(trial.gain, count, thrift) for count, trial in tried.items()}
    best = max(tried, key=lambda count: (tried[count].leader.n_used == count, scores[count]))
    return Sweep(
        best,
        any(trial.has_pattern for trial in tried.values()),
        any(trial.is_clear for trial in tried.values()),
        information(design, tried[best].leader.runs),
    )
