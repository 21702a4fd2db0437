"""What every engine must do. Columns go by position, so no name of the user's is ever parsed."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, tzinfo
from typing import Any, ClassVar, Literal

import narwhals.stable.v2 as nw
import pandas as pd

from ..sql.dialects._dialect import Dialect
from ._zones import zone_named

#: How a column is counted. Dates and durations are whole microseconds, which every engine compares alike.
Form = Literal["text", "flag", "whole", "real", "time"]
SEED = 0
#: A float holds any whole number of this many digits.
_FLOAT_DIGITS = 15


@dataclass(frozen=True, eq=False)
class Lookup:
    """A small table to add to the rows that match it `on` some columns. A null matches a null."""

    table: "nw.DataFrame[Any]"
    on: tuple[str, ...]


#: New columns by name, as narwhals expressions or in the backend's `dialect`; or a lookup.
Step = dict[str, Any] | Lookup
#: Each result's column and what is taken of it; None for the number of rows.
Figures = Mapping[str, tuple[str, Literal["sum", "min", "max", "mean"]] | None]


def raw(position: int) -> str:
    """A column as the user has it."""
    return f"r{position}"


def plain(position: int) -> str:
    """A column in its `Form`, with null for NaN."""
    return f"v{position}"


def form_of(dtype: Any) -> Form | None:
    """None for what cannot be counted: lists, structs and bytes."""
    if dtype.is_nested() or dtype in (nw.Binary, nw.Object):
        return None
    if dtype in (nw.Date, nw.Datetime, nw.Duration):
        return "time"
    if dtype == nw.Boolean:
        return "flag"
    if isinstance(dtype, nw.Decimal):
        return "real" if dtype.scale or dtype.precision <= _FLOAT_DIGITS else "text"
    if dtype.is_integer() and dtype not in (nw.Int128, nw.UInt128):
        return "whole"
    return "real" if dtype.is_float() else "text"


class Backend(ABC):
    """Frames are the engine's own. Only `count`, `first` and `fetched` run anything."""

    title: ClassVar[str]
    #: For an engine that takes its expressions as SQL.
    dialect: ClassVar[Dialect | None] = None

    def __init__(self, data: Any) -> None:
        self.names: list[Hashable] = self._names_of(data)
        self.frame = self.renamed(data, [raw(position) for position in range(len(self.names))])
        self.dtypes: list[Any] = self._dtypes_of(self.frame)
        self.forms = [form_of(dtype) for dtype in self.dtypes]

    def categories(self, position: int) -> pd.CategoricalDtype | None:
        """Those that the column's type declares."""
        dtype = self.dtypes[position]
        return (
            pd.CategoricalDtype(list(dtype.categories), ordered=True) if isinstance(dtype, nw.Enum) else None
        )

    def zone(self, position: int) -> tzinfo | None:
        """The time zone that a column's instants are shown in, if it has one."""
        name = getattr(self.dtypes[position], "time_zone", None)
        return (zone_named(name) or UTC) if name else None

    def is_cast_to_text(self, position: int) -> bool:
        """Whether the column's text may stand for values of another type, such as UUIDs."""
        return self.forms[position] == "text" and self.dtypes[position] not in (
            nw.String,
            nw.Categorical,
            nw.Enum,
        )

    def computed(self, frame: Any, steps: Sequence[Step], kept: Sequence[str]) -> Any:
        """The `kept` columns, after steps that each work row by row."""
        for step in steps:
            if isinstance(step, Lookup):
                frame = self.joined(frame, step)
            elif all(isinstance(one, str) for one in step.values()):
                frame = self.selected(frame, ["*", *(f"{sql} AS {name}" for name, sql in step.items())])
            else:
                frame = nw.from_native(frame).with_columns(**step).to_native()
        return self.selected(frame, kept)

    def selected(self, frame: Any, columns: Sequence[str]) -> Any:
        """Some columns by name; or if there is a `dialect`, any items of a SELECT."""
        return nw.from_native(frame).select(*columns).to_native()

    def filtered(self, frame: Any, flag: str) -> Any:
        """The rows where a column is true, without that column."""
        return nw.from_native(frame).filter(nw.col(flag)).drop(flag).to_native()

    def grouped(self, frame: Any, keys: Sequence[str], figures: Figures) -> Any:
        """A row for each combination of the keys, nulls included."""
        named = {
            name: nw.len() if figure is None else getattr(nw.col(figure[0]), figure[1])()
            for name, figure in figures.items()
        }
        return nw.from_native(frame).group_by(*keys).agg(**named).to_native()

    def count(self) -> int:
        return int(self.fetched(nw.from_native(self.frame).select(nw.len()).to_native(), 1).item())

    def first(self, frame: Any, most: int) -> "nw.DataFrame[Any]":
        """Whatever rows are quickest to get."""
        return self.fetched(frame, most)

    def fetched(self, frame: Any, most: int) -> "nw.DataFrame[Any]":
        """The only way that rows leave the engine: all of them, or `most` if there are more."""
        found: nw.DataFrame[Any] = nw.from_native(frame).head(most).collect("pyarrow")
        return found

    def _dtypes_of(self, frame: Any) -> list[Any]:
        return list(nw.from_native(frame).collect_schema().values())

    def _names_of(self, data: Any) -> list[Hashable]:
        return list(data.columns)

    @abstractmethod
    def renamed(self, frame: Any, names: Sequence[Hashable]) -> Any:
        """With every column renamed, by position."""

    @abstractmethod
    def read(self, positions: Sequence[int], with_raw: bool = False) -> Any:
        """The `plain` columns at some positions, after every `raw` one if those are wanted."""

    @abstractmethod
    def sampled(self, frame: Any, share: float) -> Any:
        """Each row with that chance, and the same rows every time."""

    @abstractmethod
    def joined(self, frame: Any, lookup: Lookup) -> Any:
        """A left join."""
