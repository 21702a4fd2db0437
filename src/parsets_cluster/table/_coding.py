"""From a column summary to its kind, its categories and a code for every row."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..utilities._messages import quoted
from ._categories import code_categories, code_option, code_tick_box
from ._column import Coded, Kind
from ._identifiers import holds_codes
from ._non_answers import matching
from ._options import Option
from ._quantities import BinsSetting, code_quantities
from ._spellings import plain_spelling
from ._summary import ColumnSummary
from ._units import Unit

#: In fewer rows than this, any column with gaps may happen to hold one value.
_FEWEST_TICK_ROWS = 10


@dataclass(frozen=True)
class Recipe:
    """How to code one column. What is None is chosen from its values."""

    kind: Kind | None = None
    bins: BinsSetting = None
    merge_spellings: bool = True
    #: The values that are missing. If given, no others are taken as non-answers.
    na_values: Sequence[object] | None = None
    #: If given, the result is the tick box of this option of the column.
    option: Option | None = None
    #: Whether to take every value as it is written, with no reading of a questionnaire's habits.
    is_literal: bool = False
    #: How many rows the table has.
    n_rows: float = 0


def code_column(summary: ColumnSummary, kind: Kind | None, bins: BinsSetting, merge_spellings: bool) -> Coded:
    """Code a column in which no value is a non-answer."""
    return code_by_recipe(summary, Recipe(kind, bins, merge_spellings, na_values=()))


def code_by_recipe(summary: ColumnSummary, recipe: Recipe) -> Coded:
    if recipe.is_literal:
        summary = summary.literal()
    absent = list(recipe.na_values or ())
    if absent and (summary.unhashed is None or recipe.kind not in (None, "numeric")):
        summary = summary.hashed()
        dropped = matching(summary.values.tolist(), absent)
        absent += summary.values[dropped].tolist()
        summary = summary.without(dropped)
    coded = _code(summary, recipe)
    column = coded.column
    if not absent or column.bins:
        return coded
    if column.merges_spellings:
        absent += [plain_spelling(value) for value in absent if isinstance(value, str)]
    lookup = dict.fromkeys(absent, column.code_of(None)) | dict(column.codes_by_value)
    return replace(coded, column=replace(column, codes_by_value=lookup))


def _code(summary: ColumnSummary, recipe: Recipe) -> Coded:
    kind, bins = recipe.kind, recipe.bins
    guesses = recipe.na_values is None and not recipe.is_literal
    if recipe.option:
        return code_option(summary.hashed(), recipe.option)
    is_open = kind is None and bins is None and not recipe.is_literal
    if is_open and recipe.n_rows >= _FEWEST_TICK_ROWS and (box := code_tick_box(summary, guesses)):
        return box
    if kind == "numeric" or bins is not None:
        summary = _as_quantities(summary)
    elif kind is not None or summary.ranks is not None or summary.unit is None or holds_codes(summary):
        return code_categories(summary.hashed(), kind, recipe.merge_spellings, guesses)
    return code_quantities(summary, kind, bins, None if guesses else recipe.na_values or ())


def _as_quantities(summary: ColumnSummary) -> ColumnSummary:
    if summary.unit is not None:
        return summary
    unit = Unit().with_open_ends(summary.values)
    numbers = unit.numbers(summary.values)
    if len(numbers) and np.isnan(numbers).all():
        raise ValueError(
            f"Column {quoted(summary.name)} holds no numbers (it has {quoted(summary.values[0])}), so it "
            "cannot be numeric or binned. Convert it first, or make it 'nominal' or 'ordinal'."
        )
    return replace(summary, unit=unit, numbers=numbers)
