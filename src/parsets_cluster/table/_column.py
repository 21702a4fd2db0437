"""What is known about one column once it is coded: its kind, categories and scale."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, cast, get_args

import numpy as np
import pandas as pd

from ..utilities._arrays import Floats, Ints, code_type
from ._bins import Bins
from ._guesses import Guess
from ._options import Option, SplitCells, split_cells
from ._spellings import plain_spelling
from ._units import Unit

Kind = Literal["nominal", "ordinal", "numeric"]
KINDS: tuple[Kind, ...] = get_args(Kind)
#: What `kinds` takes: also "multiple", for cells that list several choices.
AskedKind = Kind | Literal["multiple"]
MISSING_LABEL = "(missing)"
TICKED, NOT_TICKED = "ticked", "not ticked"


@dataclass(frozen=True, eq=False)
class Column:
    """Categories are numbered in their natural order: the scale, what stands beside it, the missing value.

    Code `size` is an unseen value.
    """

    name: Hashable
    kind: Kind
    labels: tuple[str, ...]
    #: The user's own value for each category: None for the missing value, and the label for a bin.
    values: tuple[object, ...]
    #: Where each category lies on the column's scale (a bin's mean); NaN for any that is not on it.
    positions: Floats
    has_missing: bool
    #: How values turn into numbers and back. None where the column holds no quantities.
    unit: Unit | None = None
    bins: Bins | None = None
    #: The code of every value seen, other spellings included. Empty for a binned column.
    codes_by_value: Mapping[object, int] = field(default_factory=dict)
    merges_spellings: bool = False
    #: How many categories, just before the missing value, are no part of the scale: "Other", "Don't know".
    off_scale: int = 0
    #: How many of those, the last, say that no answer was given.
    non_answers: int = 0
    #: Whether a non-answer is given the code of the missing value, and not its own.
    skips_non_answers: bool = False
    #: Whether the column holds one label (code 0) or a blank, which is "not ticked" (code 1).
    is_tick_box: bool = False
    #: For a tick box: the rows with one of these codes in that column were not asked. In a `Table`, their
    #: blank is missing.
    filter_column: "Column | None" = None
    filter_codes: tuple[int, ...] = ()
    #: If given, the column says whether the cells of another list this option.
    option: Option | None = None

    @property
    def size(self) -> int:
        return len(self.labels)

    @property
    def missing_code(self) -> int:
        """The code of a missing value: the unseen code, if the column had none."""
        return self.size - self.has_missing

    @property
    def scale_size(self) -> int:
        """The categories with lower codes than this are on the scale."""
        return self.missing_code - self.off_scale

    @property
    def non_answer_codes(self) -> range:
        return range(self.missing_code - self.non_answers, self.missing_code)

    @property
    def source(self) -> Hashable:
        """The column of the input that this one is read from."""
        return self.option.question if self.option else self.name

    @property
    def answer_counts(self) -> Floats:
        """By code, the unseen one included: how much of an answer it is. A question's options share one."""
        counts = np.full(self.size + 1, 1 / self.option.n_options if self.option else 1.0)
        counts[[self.code_of(None), self.missing_code, *self.non_answer_codes]] = 0
        return counts

    @cached_property
    def skipping_non_answers(self) -> "Column":
        """The same categories under the same codes, but with each non-answer read as missing."""
        if not self.non_answers:
            return self
        column = replace(self, skips_non_answers=True, has_missing=True)
        if self.has_missing:
            return column
        labels, values = (*self.labels, MISSING_LABEL), (*self.values, None)
        positions = np.append(self.positions, np.nan)
        return replace(column, labels=labels, values=values, positions=positions)

    def code_of(self, value: object) -> int:
        """The category of one of the user's values."""
        if is_missing(value):
            return 1 if self.is_tick_box else self.missing_code
        code = self.codes_by_value.get(value)
        if code is None and self.merges_spellings and isinstance(value, str):
            code = self.codes_by_value.get(plain_spelling(value))
        if code is None and self.unit and self.unit.absent and self.unit.number(value) in self.unit.absent:
            code = self.codes_by_value.get(self.unit.number(value), self.missing_code)
        if self.skips_non_answers and code in self.non_answer_codes:
            return self.missing_code
        return self.size if code is None else code

    def codes_of(self, cells: Sequence[object]) -> Ints:
        """The code of each of some cells of the source column."""
        if self.option is None:
            return np.array(list(map(self.code_of, cells)), dtype=np.intp)
        return self.option_codes(split_cells(tuple(map(str, cells)), self.option.separator))

    def option_codes(self, cells: SplitCells) -> Ints:
        """For the tick box of an option: the code of each cell of its question."""
        assert self.option is not None
        codes = np.where(self.option.is_in(cells), 0, 1)
        absent = {str(value) for value, code in self.codes_by_value.items() if code > 1}
        for text, places in cells.singles.items():
            if text in absent or not text.strip():
                codes[places] = self.missing_code
        for text in absent - cells.singles.keys():
            codes[[text == own for own in cells.texts]] = self.missing_code
        return codes

    def encode(self, series: "pd.Series[Any]") -> "Coded":
        """Code new rows with the categories and bins that this column already has."""
        numbers = self.unit.numbers(series) if self.unit else None
        if self.bins and numbers is not None:
            codes = self.bins.codes(numbers, self.missing_code, code_type(self.size))
        else:
            found, values = factorize(series)
            lookup = np.append(self.codes_of(values.tolist()), self.code_of(None)).astype(
                code_type(self.size)
            )
            codes = lookup[found]
            if numbers is not None:
                # The same quantity may come in another form, as "2" does for 2.
                for code, position in enumerate(self.positions if (codes == self.size).any() else ()):
                    codes[numbers == position] = code
        return Coded(self, codes, numbers if self.kind == "numeric" else None)


@dataclass(frozen=True, eq=False)
class Coded:
    """A column with the code of each row, and its exact numbers where the codes do not hold them."""

    column: Column
    codes: Ints
    exact: Floats | None = None
    #: What was guessed in coding it: ready worded, as older files have it, or to be told with other columns'.
    notices: tuple[str, ...] = ()
    guesses: tuple[Guess, ...] = ()
    #: Whether some values were taken for spellings of one another.
    has_spellings: bool = False

    @property
    def numbers(self) -> Floats:
        """Each row's place on the column's scale; NaN for missing values."""
        if self.exact is not None:
            return self.exact
        return np.append(self.column.positions, np.nan)[self.codes]

    @cached_property
    def skipping_non_answers(self) -> "Coded":
        """With each non-answer read as missing."""
        column = self.column.skipping_non_answers
        if column is self.column:
            return self
        lookup = np.arange(column.size, dtype=code_type(column.size))
        lookup[list(column.non_answer_codes)] = column.missing_code
        return replace(self, column=column, codes=lookup[self.codes])


def column_at(frame: pd.DataFrame, position: int) -> "pd.Series[Any]":
    """By position, since a name may be a tuple or an integer that pandas would read another way."""
    return cast("pd.Series[Any]", cast(Any, frame).iloc[:, position])


def is_missing(value: Any) -> bool:
    return value is None or (pd.api.types.is_scalar(value) and bool(pd.isna(value)))


def factorize(series: "pd.Series[Any]") -> "tuple[Ints, pd.Index[Any]]":
    """Number the distinct values as they come, with -1 for a missing value."""
    try:
        return pd.factorize(series)
    except (TypeError, NotImplementedError):
        # Lists, sets and dicts cannot be hashed; their text stands for them.
        return pd.factorize(series.astype(object).map(_hashable))


def _hashable(value: object) -> object:
    if isinstance(value, set | frozenset):
        return "{" + ", ".join(sorted(map(repr, value))) + "}"
    if isinstance(value, np.ndarray):
        return str(value.tolist())
    try:
        hash(value)
    except TypeError:
        return str(value)
    return value


def distinct_labels(texts: Iterable[str], reserved: Iterable[str] = ()) -> list[str]:
    """The texts, with any that repeats or is reserved put in quotes until it stands alone."""
    taken = set(reserved)
    labels = []
    for text in texts:
        label = text if text.strip() else f'"{text}"'
        while label in taken:
            label = f'"{label}"'
        taken.add(label)
        labels.append(label)
    return labels
