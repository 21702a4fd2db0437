"""How many clusters a table has, and whether it has any, from quick mixtures of a sample."""

from collections.abc import Callable
from dataclasses import dataclass

from ..._blas import one_thread
from ...table._table import Table
from .._count import MOST_CHOSEN
from .._method import Curve, Job, Progress
from ._design import Design
from ._evidence import entropy, information
from ._search import Candidate, Search
from ._terms import Terms

#: The columns' scales and categories are learnt from this many lines, and the final fit is made on them.
FITTED_LINES = 20_000
_SWEEP_LINES = 2_000
#: The evidence is divided by a power of the number of clusters, which asks each new cluster for a fair
#: share of what the others have gained. Where the evidence never levels off, the further clusters are
#: only mending the model's fit to the table, and more is asked.
_THRIFT, _THRIFT_IF_RISING = 0.2, 0.5
#: The least gain in log evidence that is not put down to chance, in all and for each row.
_LEAST_GAIN, _LEAST_GAIN_A_ROW = 1.0, 0.002


@dataclass(frozen=True)
class Sweep:
    #: The score of each number of clusters from 2 up.
    curve: Curve
    #: The best of those numbers.
    n_clusters: int
    #: Whether several clusters describe the rows better than one cluster of independent columns.
    has_pattern: bool
    #: Whether they beat any single cluster even after paying for their overlap.
    is_clear: bool
    #: By position, what the best clusters tell about each column.
    information: dict[int, float]


def terms_of(job: Job) -> Terms:
    return job.memo.get("terms", lambda: Terms.of(job.table.sample(FITTED_LINES)))


def sweep_of(job: Job, progress: Progress, given: int | None = None) -> Sweep:
    """Covers the readable numbers of clusters, and `given` if it is beyond them."""
    seed, most = job.parameters.random_state, max(MOST_CHOSEN, given or 0)
    return job.memo.get(("sweep", seed, most), lambda: _sweep(job.table, terms_of(job), seed, most, progress))


@one_thread()
def _sweep(table: Table, terms: Terms, seed: int, most: int, progress: Progress) -> Sweep:
    design = Design.sampled(table, terms, _SWEEP_LINES, seed)
    search, total = Search.of(design, MOST_CHOSEN, seed), design.table.total
    least = _LEAST_GAIN + _LEAST_GAIN_A_ROW * total
    single = search.quick(None, lambda: None)
    independent, one = single[0].evidence, max(candidate.evidence for candidate in single)
    fewer, has_pattern, is_clear = single[0], False, False
    leaders: dict[int, Candidate] = {}
    scores: dict[int, float] = {}
    counts = [count for count in range(2, MOST_CHOSEN + 1) if count <= len(design.table)]
    for count in counts + [most] * (MOST_CHOSEN < most <= len(design.table)):

        def tick(count: int = count) -> None:
            progress(min((count - 2) / MOST_CHOSEN, 0.9), f"Trying {count} clusters")

        found = search.quick(fewer, tick) if count in counts else [_afresh(design, count, seed, tick)]
        fewer = leaders[count] = search.most_credible(found)
        # The integrated completed likelihood of Biernacki, Celeux and Govaert (2000).
        separated = max(candidate.evidence - entropy(design, candidate.runs) for candidate in found) - one
        gain = max(candidate.evidence for candidate in found) - one
        has_pattern |= found[0].evidence - independent > least
        is_clear |= separated > least
        # Overlap counts against a number of clusters, but must not hide that overlapping clusters exist.
        scores[count] = max(separated, min(gain, gain / 2)) / total
    if not scores:
        return Sweep(Curve("n_clusters", "evidence", (1,), (0.0,)), 1, False, False, {})
    rising = len(counts) > 2 and scores[counts[-1]] > 1.01 * max(scores[count] for count in counts[:-2])
    thrift = _THRIFT_IF_RISING if rising else _THRIFT
    scores = {count: min(score, score / count**thrift) for count, score in scores.items()}
    best = max(counts, key=lambda count: (leaders[count].n_used == count, scores[count]))
    return Sweep(
        Curve("n_clusters", "evidence", tuple(scores), tuple(scores.values())),
        best,
        has_pattern or is_clear,
        is_clear,
        information(design, leaders[best].runs),
    )


def _afresh(design: Design, count: int, seed: int, tick: Callable[[], None]) -> Candidate:
    return Search.of(design, count, seed).thorough(count, 2, tick)
