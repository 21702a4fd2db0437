"""What a fit's clusters are: their rules and default names, how true these are, and their columns' counts."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from warnings import warn

import numpy as np

from ..analysis._column_counts import ColumnCounts, count_columns, count_each, count_table
from ..analysis._description import Contrast, contrasts_of
from ..analysis.rules import Clause, Rule, find_rules, rule_words, sample_by_cluster
from ..engines._scan import EngineError
from ..queries._conditions import Condition, InCategories, groups_meeting, in_column_range
from ..queries._groups import Labels
from ..queries._rows import rows_of
from ..table._dataset import Dataset
from ..table._table import Table
from ..table.titles import titles_of
from ..utilities._arrays import Floats, Ints, ratio, tally
from ._columns import left_out
from ._parameters import Parameters

#: Up to this share of the rows may have too few answers, and "overall" is still all the rows.
_FEW_SKIPPERS = 0.05


@dataclass(frozen=True, eq=False)
class LabelledRows:
    """The rows that a fit was made on, wherever they are."""

    dataset: Dataset
    labels: Labels
    #: Each row's pattern, where the labels are not a model's and so may part rows of one pattern.
    patterns: Ints | None
    #: Columns that are not described: that of given labels would only repeat them.
    skipped: tuple[Hashable, ...] = ()


@dataclass(frozen=True, eq=False)
class SavedExplanation:
    """What a pickle or a model's file keeps of an `Explanation`, so that it outlasts the rows."""

    rules: tuple[Rule, ...]
    matches: Floats
    column_counts: tuple[ColumnCounts, ...]
    has_too_few_answers: bool = False


@dataclass(frozen=True, eq=False)
class Explanation:
    """Each part is worked out when first asked for. Names need only `rules`, which counts no rows."""

    table: Table
    #: Each pattern's cluster, or -1.
    labels: Ints
    #: The rows in each cluster, after those that are unassigned.
    sizes: Floats
    #: None once the rows are gone. The patterns then stand for them.
    rows: LabelledRows | None
    saved: SavedExplanation | None = None

    @property
    def n_clusters(self) -> int:
        return len(self.sizes) - 1

    @cached_property
    def rules(self) -> Sequence[Rule]:
        if self.saved:
            return self.saved.rules
        rows, binned = self.rows, [at for at, column in enumerate(self.table.columns) if column.bins]
        if rows is None or rows.patterns is None or self.table.exact or not binned:
            return rules_of(self.table, self.labels, self.n_clusters)
        # Labels from elsewhere know nothing of our bins, so their thresholds are sought on the numbers.
        dataset, columns = rows.dataset, self.table.columns
        counts = np.ones(len(dataset)) if dataset.row_counts is None else dataset.row_counts
        taken, counts = sample_by_cluster(rows.labels.codes, counts, len(columns))
        exact = {at: dataset.numbers(columns[at].name)[taken] for at in binned}
        sample = replace(self.table.take(rows.patterns[taken]), counts=counts, exact=exact)
        return find_rules(sample, rows.labels.codes[taken], self.n_clusters)

    def words(self, titles: Mapping[Hashable, str]) -> list[str]:
        """Each rule as a phrase; empty for a cluster that no condition sets apart."""
        return rule_words(self.rules, self.table.columns, titles)

    @cached_property
    def matches(self) -> Floats:
        """By rule, and then by cluster with the unassigned first: the rows that it selects."""
        if self.saved:
            return self.saved.matches
        if self.rows is None:
            table, counts = self.table, self.table.counts * (self.sizes.sum() / self.table.total)
            meets = (np.prod([clause.holds(table) for clause in rule], axis=0) for rule in self.rules)
            found = [tally(self.labels + 1, len(self.sizes), counts * one) for one in meets]
        else:
            dataset, clusters = self.rows.dataset, self.rows.labels.groups(self.n_clusters)
            conditions = ([self._condition(dataset, clause) for clause in rule] for rule in self.rules)
            groups = [groups_meeting(one, len(dataset)) for one in conditions]
            try:
                found = [counts[:, 1] for counts in count_each(rows_of(dataset), clusters, groups)]
            except EngineError as error:
                return self._without_engine(error).matches
        return np.reshape(found, (self.n_clusters, len(self.sizes)))

    @property
    def precision(self) -> Floats:
        """Of the rows that each rule selects, the share that is in its cluster."""
        return ratio(self.matches.diagonal(1), self.matches.sum(axis=1))

    @property
    def recall(self) -> Floats:
        """Of each cluster's rows, the share that its rule selects."""
        return ratio(self.matches.diagonal(1), self.sizes[1:]).clip(max=1)

    @cached_property
    def names(self) -> list[Hashable]:
        """The columns clustered on, then every other but for identifiers and export metadata."""
        if self.rows is None:
            return self.table.names
        dataset, table = self.rows.dataset, self.table
        skipped = {*table.sources, *self.rows.skipped, *left_out(dataset, Parameters()), dataset.weights_name}
        names = dict.fromkeys(table.names)
        for name in dataset.loaded_names:
            if options := dataset.options_of(name):
                names |= dict.fromkeys(option.name for option in options)
            elif name not in skipped and not dataset.is_identifier(name) and not dataset.is_empty(name):
                names[name] = None
        return list(names)

    @cached_property
    def column_counts(self) -> Sequence[ColumnCounts]:
        if self.saved:
            return self.saved.column_counts
        if self.rows is None:
            return count_table(self.table, self.labels, self.n_clusters, float(self.sizes.sum()))
        groups = self.rows.labels.groups(self.n_clusters)
        try:
            return count_columns(self.rows.dataset, self.names, groups, set(self.table.names))
        except EngineError as error:
            return self._without_engine(error).column_counts

    @property
    def compared(self) -> slice:
        """The groups that make up "overall", where group 0 is the unassigned rows.

        Many rows that hardly answered would make every answer look commoner in every cluster than overall.
        """
        return slice(int(self.has_too_few_answers and self.sizes[0] > _FEW_SKIPPERS * self.sizes.sum()), None)

    @cached_property
    def has_too_few_answers(self) -> bool:
        """Whether rows are unassigned, and all for having too few answers."""
        if self.saved:
            return self.saved.has_too_few_answers
        table = self.table
        return bool(table.least_answers and self.sizes[0] and not table.take(self.labels < 0).answered.any())

    @cached_property
    def contrasts(self) -> list[Contrast]:
        return contrasts_of(self.column_counts, self.compared)

    @property
    def unassigned_name(self) -> str:
        return "Too few answers" if self.has_too_few_answers else "Unassigned"

    def to_save(self, other_columns: bool) -> SavedExplanation:
        """`other_columns` says whether to keep the counts of the columns that were not clustered on."""
        counts = tuple(one for one in self.column_counts if other_columns or one.is_clustered)
        return SavedExplanation(tuple(self.rules), self.matches, counts, self.has_too_few_answers)

    def _without_engine(self, error: EngineError) -> "Explanation":
        """A result outlives its connection, and can still be described from the patterns that it holds."""
        warn(
            f"These figures are estimated from a sample, as the rows could not be counted. {error}",
            stacklevel=2,
        )
        return replace(self, rows=None)

    def _condition(self, dataset: Dataset, clause: Clause) -> Condition:
        """What selecting the clause's value tests."""
        column = self.table.columns[clause.position]
        if clause.codes:
            return InCategories(dataset, column.name, np.isin(np.arange(column.size + 1), clause.codes))
        return in_column_range(dataset, column.name, *clause.bounds(column))


def rules_of(table: Table, labels: Ints, n_clusters: int) -> list[Rule]:
    """The rule of each cluster of a table's patterns, sought on a sample if they are many."""
    patterns, counts = sample_by_cluster(labels, table.counts, len(table.columns))
    return find_rules(replace(table.take(patterns), counts=counts), labels[patterns], n_clusters)


def distinct_names(
    given: Sequence[str | None], default: Callable[[int], str], ids: Sequence[int]
) -> list[str]:
    """Each cluster's given name, or else its default one, with its label if another reads the same."""
    names = [name or default(place) for place, name in enumerate(given)]
    while True:
        uses = Counter(name.casefold() for name in ["Unassigned", *names])
        clashes = [at for at, name in enumerate(names) if not given[at] and uses[name.casefold()] > 1]
        if not clashes:
            return names
        for place in clashes:
            names[place] += f" ({ids[place]})"


def short_titles_of(dataset: Dataset, names: Sequence[Hashable]) -> dict[Hashable, str]:
    """The titles of those columns whose title is not their name."""
    titles = titles_of(dataset)
    return {name: titles[name].short for name in names if name in titles and titles[name].short != name}
