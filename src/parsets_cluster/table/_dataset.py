"""The user's table, coded a column at a time as columns are asked for."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from ..utilities._arrays import Bools, Floats, Ints, tally
from ..utilities._memo import Memo
from ..utilities._messages import not_among, quoted
from ._coding import Recipe, code_by_recipe
from ._column import AskedKind, Coded, Column, column_at
from ._guesses import Guess
from ._identifiers import names_rows
from ._inputs import Source, open_source
from ._options import Choices, Option, find_choices, may_list_choices
from ._quantities import BinsSetting
from ._summary import ColumnSummary, summarize
from ._table import Table, build_table
from ._units import Unit

_MOST_CLASSES = 1000
#: The summary of a column with more distinct values than this can outweigh the column, so it is not kept.
_MOST_KEPT = 50_000

#: Values that count as missing: in every column, or by column.
NaValues = Sequence[object] | Mapping[Hashable, Sequence[object]] | None


class Facts(NamedTuple):
    distinct: int
    is_identifier: bool


class Dataset:
    """Everything here follows from the arguments, so each result is computed once and kept."""

    def __init__(
        self,
        data: object,
        weights: Hashable | None = None,
        kinds: Mapping[Hashable, AskedKind] | None = None,
        bins: Mapping[Hashable, BinsSetting] | None = None,
        merge_spellings: bool = True,
        na_values: NaValues = None,
        previous: "Dataset | None" = None,
        source: Source | None = None,
    ) -> None:
        """`previous` is a dataset of the same data, whose unchanged columns need no second coding."""
        self.data = data
        self._source: Source = previous._source if previous else source or open_source(data)
        self.frame: pd.DataFrame = self._source.frame
        if not len(self.frame.columns):
            raise ValueError("The table has no columns. Pass one with at least one column and one row.")
        if not len(self.frame):
            raise ValueError("The table has no rows. Pass one with at least one row.")
        self._positions = {name: position for position, name in enumerate(self._source.columns)}
        self.weights_name = weights
        self.kinds, self.bins, self.merge_spellings = dict(kinds or {}), dict(bins or {}), merge_spellings
        self.na_values = na_values
        by_column = na_values if isinstance(na_values, Mapping) else {}
        for setting, names in (("kinds", self.kinds), ("bins", self.bins), ("na_values", by_column)):
            for name in names:
                self.check_input(name, setting)
        #: Each row's weight as the user gave it, or None when every row counts once.
        self.weights = self._read_weights(weights)
        self._summaries: dict[Hashable, ColumnSummary] = {}
        self._facts: dict[Hashable, Facts] = {}
        self._coded: dict[Hashable, Coded] = {}
        self._choices: dict[tuple[Hashable, bool], Choices | None] = {}
        self._is_literal = False
        self._rebinned: dict[tuple[Column, int], tuple[Coded, Floats]] = {}
        self._saved: Mapping[Hashable, Coded] = {}
        if previous and previous.weights_name == weights:
            self._summaries, self._facts = previous._summaries, previous._facts
            self._choices = previous._choices
            self._coded = {
                name: coded
                for name, coded in previous._coded.items()
                if previous._settings(coded.column.source) == self._settings(coded.column.source)
            }
        #: For results that depend on nothing but this dataset and their key.
        self.memo = Memo(8)
        self._tables = Memo(2)

    def recoded(
        self,
        weights: Hashable | None,
        kinds: Mapping[Hashable, AskedKind],
        bins: Mapping[Hashable, BinsSetting],
        merge_spellings: bool,
        na_values: NaValues = None,
    ) -> Self:
        wanted = (weights, kinds, bins, merge_spellings, na_values)
        if wanted == (self.weights_name, self.kinds, self.bins, self.merge_spellings, self.na_values):
            return self
        if weights is not None:
            self.check_input(weights, "weights")
        return type(self)(self.data, *wanted, self)

    def coded_as(self, saved: Mapping[Hashable, Coded]) -> Self:
        """A copy in which some columns are coded as a saved state has them, and not as inferred."""
        other = copy(self)
        other._saved, other.memo, other._tables = saved, Memo(8), Memo(2)
        for outdated in ("options", "columns"):
            vars(other).pop(outdated, None)
        return other

    def coded_by(self, name: Hashable, code: Callable[[], Coded | None]) -> Coded | None:
        """A column as `code` reads it from the values in memory, provided that those are all its values."""
        return code()

    @cached_property
    def literal(self) -> Self:
        """A copy in which no value is taken as a tick, a non-answer or an open end."""
        other = self.coded_as({})
        other._is_literal, other._coded = True, {}
        return other

    @property
    def skips_header_rows(self) -> bool:
        """Whether the first rows were taken for the rest of a header, and hold no answers."""
        return self._source.blanked is not None

    def with_header_rows(self) -> "Dataset":
        """The data with those rows read as any others, as a saved state may have read them."""
        return Dataset(self.data, source=replace(self._source, blanked=None))

    def __len__(self) -> int:
        return len(self.frame)

    @cached_property
    def columns(self) -> list[Hashable]:
        """Every column of the input, then the `options`. `frame` lacks those, and any left in an engine."""
        return [*self._positions, *self.options]

    @cached_property
    def options(self) -> dict[Hashable, Option]:
        """By name, the tick box of each option of the columns that list several choices in a cell."""
        found: dict[Hashable, Option] = {}
        for name in self.loaded_names:
            if choices := self._choices_of(name):
                found |= {one.name: one for one in choices.options(name, {*self._positions, *found})}
        return found | {name: own for name, one in self._saved.items() if (own := one.column.option)}

    def options_of(self, name: Hashable) -> list[Option]:
        """The tick boxes that stand for a column in a clustering; none if it is taken whole."""
        if saved := [
            own for one in self._saved.values() if (own := one.column.option) and own.question == name
        ]:
            return saved
        if name in self._saved or self.kinds.get(name, "multiple") != "multiple" or name in self.bins:
            return []
        if name not in self._positions or not self._choices_of(name):
            return []
        return [option for option in self.options.values() if option.question == name]

    def first_column(self, name: Hashable) -> Column:
        """The coded column, or its first option: cells that are split are slow to code whole."""
        options = self.options_of(name)
        return self.coded(options[0].name if options else name).column

    def guesses(self, name: Hashable) -> tuple[Guess, ...]:
        """What was guessed in coding a column."""
        option = self.coded(name).column.option
        if option is None or option.question in self.kinds:
            return self.coded(name).guesses
        choices = self._choices_of(option.question)
        return (Guess("choices", option.question, rows=choices.n_rare if choices else 0),)

    @cached_property
    def names(self) -> list[Hashable]:
        """The input's columns that can be drawn or clustered on: all but the weights."""
        return [name for name in self._positions if self.weights is None or name != self.weights_name]

    @cached_property
    def loaded_names(self) -> list[Hashable]:
        """Those of `names` whose values are in memory."""
        return self.names

    @property
    def index(self) -> "pd.Index[Any] | None":
        """None where the input's rows have no order, and those here only stand for them."""
        return self.frame.index

    @property
    def n_rows(self) -> int:
        """The rows of the input, whatever they weigh."""
        return len(self)

    @cached_property
    def total(self) -> float:
        return float(len(self) if self.weights is None else self.weights.sum())

    @cached_property
    def row_counts(self) -> Floats | None:
        """Weights as numbers of rows. Survey weights have no such scale, so they are given a mean of one."""
        if (weights := self.survey_weights) is None:
            return self.weights
        return np.asarray(weights * (np.count_nonzero(weights) / weights.sum()))

    @property
    def observed_counts(self) -> Floats | None:
        """How many rows were seen for each row here. It is less than `row_counts` if these are a sample."""
        return self.row_counts

    @property
    def survey_weights(self) -> Floats | None:
        """The weight of each single row, if the weights are not counts of rows."""
        weights = self.weights
        return None if weights is None or np.all(weights == np.round(weights)) else weights

    @property
    def could_be_baskets(self) -> bool:
        """Whether a method that expects baskets would read the data as such."""
        return open_source(self.data, expects_baskets=True).baskets is not None

    @cached_property
    def notices(self) -> tuple[str, ...]:
        """What was guessed in reading the file, and any sign that the table was misread."""
        return self._source.notices

    def fit_notices(self, table: Table, primaries: Sequence[Hashable] = ()) -> list[str]:
        """What to say about clustering one of this dataset's tables, from the categories of `primaries`."""
        return []

    def view_notices(self, view: str) -> list[str]:
        """What to say while a linked view, or the "report", shows these rows."""
        return []

    @property
    def items(self) -> frozenset[Hashable]:
        """The columns that were made from the items of baskets."""
        return self._source.baskets.items if self._source.baskets else frozenset()

    def rows(self, mask: Bools | None = None) -> Any:
        """Those rows, or all: as Polars or Arrow if that is what came, and otherwise as pandas."""
        return self._source.rows(mask)

    def with_column(self, name: str, values: Any) -> Any:
        """A copy of the input with one more column, matched by position. A taken name becomes "name_2"."""
        return self._source.with_column(name, values)

    def check_name(self, name: object, setting: str) -> None:
        if not isinstance(name, Hashable) or (name not in self._positions and name not in self.options):
            raise ValueError(f"{setting}: {not_among('column', name, self.columns)}")

    def check_input(self, name: Hashable, setting: str) -> None:
        """As `check_name`, but the tick box of an option will not do."""
        if name not in self._positions:
            raise ValueError(f"{setting}: {not_among('column', name, self._positions)}")

    def source_of(self, name: Hashable) -> Hashable:
        """The column of the input that a column is read from."""
        return name if name in self._positions else self.options[name].question

    def series(self, name: Hashable) -> "pd.Series[Any]":
        """The input's values. For the tick box of an option, they are those of its question."""
        return column_at(self.frame, self._positions[self.source_of(name)])

    def is_identifier(self, name: Hashable) -> bool:
        return name in self._positions and self._facts_of(name).is_identifier

    def is_empty(self, name: Hashable) -> bool:
        return not self._facts_of(self.source_of(name)).distinct

    def coded(self, name: Hashable) -> Coded:
        if name in self._saved:
            return self._saved[name]
        if name not in self._coded:
            self._coded[name] = self._code(self.source_of(name), self._recipe(name))
        return self._coded[name]

    def rebinned(self, name: Hashable, count: int) -> tuple[Coded, Floats]:
        """A column of numbers in another number of quantile bins, and the weight of each category."""
        column = self.coded(name).column
        if (column, count) not in self._rebinned:
            found = self._binned(name, column, count)
            self._rebinned[column, count] = Coded(found.column, found.codes), self._frequencies_of(found)
        return self._rebinned[column, count]

    def _binned(self, name: Hashable, column: Column, count: int) -> Coded:
        if name not in self._saved or self._saved[name] is self._coded.get(name):
            return self._code(name, replace(self._recipe(name), kind=column.kind, bins=count))
        # A saved column reads its numbers as it did, whatever would be inferred from their present dtype.
        summary = summarize(name, pd.Series(self.numbers(name)), self.row_counts).hashed()
        summary = replace(summary, unit=column.unit)
        return code_by_recipe(summary, Recipe(column.kind, count, na_values=()))

    def numbers(self, name: Hashable) -> Floats:
        """Each row's own number, even in a binned column that is not treated as numeric."""
        coded = self.coded(name)
        if coded.exact is None and coded.column.bins and coded.column.unit:
            return coded.column.unit.numbers(self.series(name))
        return coded.numbers

    def classes(self, name: Hashable) -> Coded:
        """A column of known classes. Numbers name classes here, so they are binned only on request."""
        coded = self.coded(name)
        is_binned = coded.column.bins is not None and name not in self.bins
        if not coded.column.is_tick_box and (not is_binned or self._facts_of(name).distinct > _MOST_CLASSES):
            return coded
        return self._code(name, replace(self._recipe(name), kind="nominal"))

    def frequencies(self, name: Hashable) -> Floats:
        """The weight of each category of a column."""
        return self._frequencies_of(self.coded(name))

    def _frequencies_of(self, coded: Coded) -> Floats:
        return tally(coded.codes, coded.column.size, self.weights)

    def table(
        self, names: Sequence[Hashable], exact: bool = False, answers_only: bool = False
    ) -> tuple[Table, Ints]:
        """The distinct rows over some columns, and each row's pattern; see `build_table`.

        With `answers_only`, non-answers such as "Refused" are missing.
        """
        coded = [self.coded(name) for name in names]
        answers_only = answers_only and any(one.column.non_answers for one in coded)
        coded = [one.skipping_non_answers for one in coded] if answers_only else coded
        exact = exact and any(one.column.kind == "numeric" for one in coded)
        return self._tables.get((tuple(names), exact, answers_only), lambda: self._build(coded, exact))

    def _build(self, coded: Sequence[Coded], exact: bool) -> tuple[Table, Ints]:
        return build_table(coded, self.row_counts, exact)

    def _code(self, name: Hashable, recipe: Recipe) -> Coded:
        """`name` is that of a column of the input."""
        return code_by_recipe(self._summary(name), recipe)

    def _settings(
        self, name: Hashable
    ) -> tuple[AskedKind | None, BinsSetting, bool, Sequence[object] | None]:
        absent = self.na_values.get(name) if isinstance(self.na_values, Mapping) else self.na_values
        return self.kinds.get(name), self.bins.get(name), self.merge_spellings, absent

    def _recipe(self, name: Hashable) -> Recipe:
        kind, bins, merges, absent = self._settings(self.source_of(name))
        option = None if name in self._positions else self.options[name]
        return Recipe(
            "nominal" if kind == "multiple" else kind,
            bins,
            merges,
            absent,
            option,
            self._is_literal,
            max(len(self), self.total),
        )

    def _choices_of(self, name: Hashable) -> Choices | None:
        is_asked = self.kinds.get(name) == "multiple"
        if (name, is_asked) not in self._choices:
            choices = None
            if is_asked:
                found = self._summary(name).hashed()
                choices = find_choices(found.values, found.weights, insist=True)
            elif name not in self.items and may_list_choices(self.series(name)):
                choices = self._summary(name).choices
            self._choices[name, is_asked] = choices
        return self._choices[name, is_asked]

    def _summary(self, name: Hashable) -> ColumnSummary:
        if name in self._summaries:
            return self._summaries[name]
        found = summarize(name, self.series(name), self.row_counts)
        self._learn(found)
        # Each option is read from the summary in turn.
        if len(found.values) <= _MOST_KEPT or self._choices.get((name, False)):
            self._summaries[name] = found
        return found

    def _learn(self, found: ColumnSummary) -> None:
        """Keep what will be asked of a summary, which may itself be too large to keep."""
        self._facts[found.name] = Facts(len(found.values), names_rows(found))
        if len(found.values) > _MOST_KEPT:
            self._choices[found.name, False] = found.choices

    def _facts_of(self, name: Hashable) -> Facts:
        if name not in self._facts:
            found = self._summary(name)
            if name not in self._summaries and found.unit and not self._facts[name].is_identifier:
                # The codes are about to be asked for, and would need the summary again.
                self._coded[name] = code_by_recipe(found, self._recipe(name))
        return self._facts[name]

    def _read_weights(self, name: Hashable | None) -> Floats | None:
        if name is None:
            return None
        self.check_input(name, "weights")
        series = self.series(name)
        weights = Unit().numbers(series) if series.dtype.kind not in "Mm" else np.full(len(series), np.nan)
        bad = np.flatnonzero(~(weights >= 0))
        if len(bad):
            row, value = series.index[bad[:1]].tolist()[0], series.iloc[bad[:1]].tolist()[0]
            raise ValueError(
                f"weights: column {quoted(name)} must hold numbers of 0 or more, but row "
                f"{quoted(row)} has {quoted(value)}. "
                "Fill in or drop such rows."
            )
        if not weights.any():
            raise ValueError(f"weights: column {quoted(name)} is 0 in every row, so no rows are left.")
        return weights.copy()
