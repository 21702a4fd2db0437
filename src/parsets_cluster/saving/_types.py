"""The classes that saved files and pickles hold, under names that do not change when the code moves."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..analysis._column_counts import ColumnCounts, Moments
from ..analysis.rules import Clause
from ..engines._steps import OPERATIONS
from ..fitting._explanation import SavedExplanation
from ..fitting._record import FitRecord
from ..measures._dice import Dice
from ..measures._gower import Gower
from ..measures._nominal import Nominal
from ..measures._scores import Shares
from ..methods import METHODS
from ..methods._answered import Answered
from ..methods._centers import NearestCenter
from ..methods._method import Curve, Fit
from ..methods._tree import Tree
from ..queries._formula import Formula
from ..table._bins import Bins
from ..table._column import Coded, Column
from ..table._guesses import Guess
from ..table._options import Option
from ..table._table import Table
from ..table._units import Unit
from ._row_keys import RowKeys
from ._saved_fit import SavedFit


@dataclass(frozen=True)
class Stored:
    """How one class is saved. A dataclass is saved with every field whose name does not start with "_"."""

    target: type
    #: Fields that are not saved, and take their defaults on loading.
    without: tuple[str, ...] = ()
    #: The name that older files give a field, to its present name; or to None if the field is gone.
    renamed: Mapping[str, str | None] = field(default_factory=dict)
    #: For a class that is no dataclass: the attributes to save, and what takes them as keywords.
    attributes: tuple[str, ...] = ()
    build: Callable[..., Any] | None = None


def _formula(operation: str, parts: tuple[Formula, ...], column: Hashable, table: Any) -> Formula:
    if operation not in OPERATIONS:
        raise TypeError("a formula has an unknown operation")
    return Formula(operation, *parts, column=column, table=table)


STORED = {
    **{name: Stored(kind) for method in METHODS.values() for name, kind in method.stores.items()},
    "record": Stored(FitRecord, without=("dataset",)),
    "fit": Stored(Fit, without=("k_curve", "job")),
    "curve": Stored(Curve),
    "tree": Stored(Tree),
    "saved fit": Stored(SavedFit),
    "row keys": Stored(RowKeys),
    "formula": Stored(Formula, attributes=("operation", "parts", "column", "table"), build=_formula),
    # Columns
    "table": Stored(Table),
    "column": Stored(Column),
    "coded column": Stored(Coded),
    "bins": Stored(Bins),
    "unit": Stored(Unit),
    "option": Stored(Option),
    "guess": Stored(Guess),
    # Rules, and the counts that describe clusters
    "explanation": Stored(SavedExplanation),
    "clause": Stored(Clause, attributes=Clause._fields, build=Clause),
    "column counts": Stored(ColumnCounts),
    "moments": Stored(Moments, attributes=Moments._fields, build=Moments),
    # Measures
    "dice": Stored(Dice),
    "gower": Stored(Gower),
    "nominal measure": Stored(Nominal),
    "category counts": Stored(Shares),
    # Models that no one method owns
    "enough answers": Stored(Answered),
    "nearest center": Stored(NearestCenter),
}
