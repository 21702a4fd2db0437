"""k-modes and k-prototypes: several starts on a sample, and the best of them refined on every pattern."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..measures import MEASURES, default_measure, distance_matrix
from ..measures._silhouette import affordable_patterns, mean_silhouette, resample
from ..queries._coder import Coder
from ..queries._formula import Formula, cheapest, total, where
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, tally
from ..utilities._messages import counted, listing
from ..utilities._progress import Progress, stage
from ..utilities._threads import one_thread
from . import _count
from ._centers import centers_of
from ._lloyd import Centers, ColumnScaling, Points, Solution, lloyd
from ._method import Control, Curve, Fit, Job, Method
from ._parallelogram import primary_groups
from ._starts import STARTS, one_of_each

_DEFAULT_STARTS = 10
#: Starts are compared on this many patterns, and numbers of clusters on fewer, as silhouettes are quadratic.
_START_PATTERNS = 15_000
_SWEEP_PATTERNS = 2_000
_MOST_COLUMNS_TRIED = 30
#: In standard deviations. Farther out, rounding would make a number equally far from every centre.
_FARTHEST = 1e7
#: The thesis's starts that give one cluster to each category of a column (Okruhlica 2021, section 2.6.6).
_BY_CATEGORY = ("column", "occurrence")


@dataclass(frozen=True, eq=False)
class NearestPrototype:
    space: ColumnScaling
    #: In the order that settles ties.
    centers: Centers
    #: The label of each centre.
    labels: Ints

    def assign(self, table: Table) -> Ints:
        limits = self._limits(table)
        exact = {
            p: numbers.clip(*limits[p]) if p in limits else numbers for p, numbers in table.exact.items()
        }
        return self.labels[self.space.points(replace(table, exact=exact)).nearest(self.centers)[0]]

    def formula(self, table: Table, coder: Coder) -> Formula:
        space, costs = self.space, []
        numbers = {position: coder.numbers_in(table, position) for position in space.scaled}
        limits = self._limits(table)
        for modes, means in zip(self.centers.modes, self.centers.means, strict=True):
            terms = []
            for position, mode in zip(space.matched, modes, strict=False):
                column = table.columns[position]
                codes = np.arange(column.size + 1)
                differs = (codes != mode) & ~((codes == column.missing_code) & table.ignores_missing)
                terms.append(coder.by_code(column, table.priorities[position] * differs))
            for position, is_missing in zip(space.flagged, modes[len(space.matched) :], strict=True):
                known = numbers[position][1]
                terms.append((known if is_missing else 1 - known) * table.priorities[position])
            for position, origin, factor, mean in zip(
                space.scaled, space.origins, space.factors, means, strict=True
            ):
                number, known = numbers[position]
                apart = (number.clip(*limits[position]) - origin) * factor - mean
                terms.append(where(known, apart * apart, 0))
            costs.append(total(terms))
        # Priorities may be of any size, so ties have no fixed margin.
        return cheapest(costs, margin=0).pick(self.labels)

    def _limits(self, table: Table) -> dict[int, tuple[float, float]]:
        """The least and greatest number that each scaled column is taken to hold."""
        space = self.space
        reaches = _FARTHEST * table.priorities[list(space.scaled)] ** 0.5 / space.factors
        ends = zip(space.origins - reaches, space.origins + reaches, strict=True)
        return dict(zip(space.scaled, ends, strict=True))


@dataclass(frozen=True, eq=False)
class _Search:
    table: Table
    space: ColumnScaling
    measure: str
    init: str
    n_init: int
    seed: int

    @cached_property
    def points(self) -> Points:
        return self.space.points(self.table)

    def with_count(self, n_clusters: int, progress: Progress) -> Solution:
        table = self.table.sample(affordable_patterns(self.table, _START_PATTERNS), self.seed)
        points = self.points if table is self.table else self.space.points(table)
        random = np.random.default_rng(self.seed)

        def start() -> Centers:
            patterns = STARTS[self.init](table, points, min(n_clusters, len(table)), random)
            # A sample may have too few patterns. The repeats are left empty, and then given patterns of their
            # own.
            return points.centers_at(np.resize(patterns, n_clusters))

        return self._best(points, start, 1 if self.init == "cao" else self.n_init, progress)

    def with_primary(self, primary: tuple[int, ...], progress: Progress) -> Solution:
        groups, count = primary_groups(self.table, primary)
        points = self.points
        if self.init == "occurrence":
            grouped, labels = self.space.points(self.table.take(groups >= 0)), groups[groups >= 0]
            return self._best(
                points, lambda: grouped.centers(labels, grouped.frequencies(labels, count)), 1, progress
            )
        random = np.random.default_rng(self.seed)
        sample = self.table.sample(affordable_patterns(self.table, _START_PATTERNS), self.seed)
        return self._best(
            points if sample is self.table else self.space.points(sample),
            lambda: points.centers_at(one_of_each(groups, count, points.counts, random)),
            self.n_init,
            progress,
        )

    def _best(self, points: Points, start: Callable[[], Centers], tries: int, progress: Progress) -> Solution:
        def run(done: int) -> Solution:
            return lloyd(points, start(), lambda step: progress(0.7 * done / tries, "Trying starts"))

        best = min(map(run, range(tries)), key=lambda partition: float(f"{partition.cost:.12g}"))
        if points is self.points:
            return best
        return lloyd(self.points, best.centers, lambda step: progress(1 - 3 / (step + 10), "Assigning rows"))

    def on_sample(self) -> tuple["_Search", Callable[[Solution], float]]:
        """The same search on a few patterns, and the silhouette of a partition of them."""
        sample = resample(self.table, affordable_patterns(self.table, _SWEEP_PATTERNS), self.seed)[1]
        matrix = distance_matrix(MEASURES[self.measure](self.table), sample)
        return replace(self, table=sample), lambda found: mean_silhouette(matrix, sample.counts, found.labels)

    @one_thread()
    def curve(self, counts: list[int], progress: Progress) -> Curve:
        small, score = self.on_sample()

        def figure(count: int) -> float:
            share = counts.index(count) / len(counts)
            return score(small.with_count(count, lambda *_: progress(share, f"Trying {count} clusters")))

        return _count.silhouette_curve(counts, figure)

    def choose_primary(self, wanted: int | None, progress: Progress) -> int:
        """The column of best silhouette, among those with the right or a readable number of categories."""
        small, score = self.on_sample()
        table = small.table
        sizes = [len(np.unique(table.codes[p][table.present(p)])) for p in range(len(table.columns))]
        misfits = [
            np.inf if size < 2 else abs(size - wanted) if wanted else max(size - _count.MOST_CHOSEN, 0)
            for size in sizes
        ]
        fitting = [position for position, misfit in enumerate(misfits) if misfit == min(misfits)]
        tried = sorted(fitting, key=lambda position: -table.priorities[position])[:_MOST_COLUMNS_TRIED]

        def figure(position: int) -> float:
            share = tried.index(position) / len(tried)
            return score(small.with_primary((position,), lambda *_: progress(share, "Trying each column")))

        return max(tried, key=lambda position: round(figure(position), 9))


def _fit(name: str, job: Job) -> Fit:
    table, parameters = job.table, job.parameters
    space = job.memo.get((name, "space"), lambda: ColumnScaling.of(table, with_numbers=name == "kprototypes"))
    init, n_init = parameters.get("init"), parameters.n_init or _DEFAULT_STARTS
    if init not in (*STARTS, *_BY_CATEGORY):
        # It is unset, or left over from another method.
        init = "k-means++"
    measure = default_measure(table) if name == "kprototypes" else "dice"
    search = _Search(table, space, measure, init, n_init, parameters.random_state)
    key = (name, init, n_init, search.seed)
    used: dict[str, Any] = {"init": init, "n_init": n_init, "random_state": search.seed}
    wanted, progress = parameters.n_clusters, job.progress
    notices = []

    def k_curve(progress: Progress) -> Curve:
        counts = _count.counts_to_try(len(table), wanted)
        return job.memo.get((*key, "curve", counts[-1]), lambda: search.curve(counts, progress))

    first, last = stage(progress, 0, 0.7), stage(progress, 0.7, 1)
    if init in _BY_CATEGORY:
        primary = tuple(table.names.index(column) for column in parameters.primaries)
        if not primary:
            primary = (job.memo.get((*key, "primary", wanted), lambda: search.choose_primary(wanted, first)),)
            notices.append(f"Chose {table.names[primary[0]]} as the primary column, by silhouette.")
            progress = last
        found = job.memo.get((*key, primary), lambda: search.with_primary(primary, progress))
        names = [table.names[position] for position in primary]
        used["primary"] = names if len(names) > 1 else names[0]
        order: Ints = np.flatnonzero(np.bincount(found.labels))
        if wanted not in (None, len(found.centers)):
            notices.append(
                f"Made {counted(len(order), 'cluster')}, not {wanted}: the {init} start makes one for each "
                f"category of {listing(names)}."
            )
        wanted = len(found.centers)
    else:
        if wanted is None:
            wanted, progress = _count.best_count(k_curve(first)), last
            notices += _count.chosen_notices(wanted, "silhouette")
        count = min(wanted, len(table))
        found = job.memo.get((*key, count), lambda: search.with_count(count, progress))
        order = _count.by_size(found.labels, count, table.counts)
    notices += _count.shortfall(len(order), wanted, len(table))
    places, kept = _count.places(order, len(found.centers)), np.sort(order)
    labels = places[found.labels]
    return Fit(
        labels,
        _centers(table, space, found.centers.take(order), labels),
        NearestPrototype(space, found.centers.take(kept), places[kept]),
        name,
        {"n_clusters": wanted, **used},
        tuple(notices),
        measure,
        {"cost": found.cost},
        k_curve=None if init in _BY_CATEGORY else k_curve,
    )


def _centers(table: Table, space: ColumnScaling, centers: Centers, labels: Ints) -> Table:
    if not space.scaled and not table.exact:
        return replace(table, codes=centers.modes.T, counts=tally(labels, len(centers), table.counts))
    # Few-valued numbers are averaged like any others, so their centres are means too.
    means: dict[int, Floats] = {
        position: table.numbers(position) for position in space.scaled if table.columns[position].unit
    }
    return centers_of(replace(table, exact={**table.exact, **means}), labels, len(centers))


_CONTROLS = (
    _count.N_CLUSTERS,
    Control("init", "Start", "choice", "How the first centres are picked.", (*STARTS, *_BY_CATEGORY)),
    Control("primary", "Primary column", "columns", "For the column and occurrence starts.", most=2),
    _count.N_INIT,
    _count.SEED,
)
_STORES = {"nearest prototype": NearestPrototype, "column scaling": ColumnScaling, "prototypes": Centers}
KMODES = Method(
    "k-modes",
    "Each row joins the nearest of k modes. Numbers are compared by their bins.",
    _CONTROLS,
    partial(_fit, "kmodes"),
    stores=_STORES,
)
KPROTOTYPES = Method(
    "k-prototypes",
    "Modes for categories and means for numbers, each column scaled on its own.",
    _CONTROLS,
    partial(_fit, "kprototypes"),
    needs_numbers=lambda parameters: True,
    stores=_STORES,
)
