"""The queries that are put to an engine. Every one that brings rows back has a limit."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import narwhals.stable.v2 as nw
import numpy as np
import pandas as pd

from ..queries._formula import Formula, in_order
from ..table._inputs import check_columns
from ..utilities._arrays import Floats, Ints
from ..utilities._memo import Memo
from ..utilities._messages import counted, quoted
from ..utilities._progress import announce
from . import _limits
from ._collected import Collected, collected
from ._steps import Reader, steps_for
from .backends import backend_of
from .backends._backend import Figures, Lookup, Step, plain, raw

_LONGEST_ERROR = 400
CHANGED = "The table in the engine has changed since it was read. Assign it to data again."


class EngineError(RuntimeError):
    """A query failed. The engine's own exception is its cause."""


@dataclass(frozen=True, eq=False)
class Cells:
    """The combinations that some formulas take, in no order."""

    #: Shape (formulas, cells).
    keys: Ints
    weights: Floats


class Scan:
    """One lazy frame, with the column that weighs its rows. What it reads of single columns is kept."""

    def __init__(self, data: Any, weights: Hashable | None = None) -> None:
        self.data, self.weights_name = data, weights
        self.backend = backend_of(data)
        self.names = self.backend.names
        check_columns(self.names)
        self.positions = {name: position for position, name in enumerate(self.names)}
        self._values: dict[Hashable, Collected | None] = {}
        self._over_cap: set[frozenset[Hashable]] = set()
        self._cells = Memo(8)

    def form(self, name: Hashable) -> str | None:
        return self.backend.forms[self.positions[name]]

    def holds_numbers(self, name: Hashable) -> bool:
        return self.form(name) in ("whole", "real", "time")

    @cached_property
    def countable(self) -> list[Hashable]:
        return [name for name in self.names if self.form(name) and name != self.weights_name]

    @cached_property
    def n_rows(self) -> int:
        with self._running("Counting rows"):
            return self.backend.count()

    @cached_property
    def probe(self) -> Collected:
        with self._running("Reading the first rows"):
            return self._local(self.backend.first(self._weighed(self.countable), _limits.PROBE_ROWS))

    @cached_property
    def sample(self) -> Collected:
        """About `SAMPLE_ROWS` rows, in order of content."""
        size = min(_limits.SAMPLE_ROWS, _limits.cap(len(self.countable)))
        share = min(size / self.n_rows, 1.0)
        with self._running("Sampling rows"):
            drawn = self.backend.sampled(self._weighed(self.countable), share)
            return self._local(self.backend.fetched(drawn, 2 * size)).sorted()

    def groups(self, names: Sequence[Hashable]) -> Collected | None:
        """The distinct rows over some columns, in order of content, unless they are over the cap."""
        keys, most = [plain(self.positions[name]) for name in names], _limits.cap(len(names))
        if frozenset(names) in self._over_cap:
            return None
        with self._running("Counting distinct rows" if len(names) > 1 else f"Counting {names[0]}"):
            found = self._grouped(self._weighed(names), keys, most)
        if found is None:
            self._over_cap.add(frozenset(names))
        return None if found is None else self._local(found).sorted()

    def values(self, name: Hashable) -> Collected | None:
        """A column's distinct values, the missing value included, unless they are over the cap."""
        if name not in self._values:
            self._values[name] = self.groups([name])
        return self._values[name]

    def cells(self, formulas: Sequence[Formula], most: int, purpose: str) -> Cells | None:
        """The weight of each combination of whole numbers, unless there are more than `most`."""

        def count() -> Cells | None:
            outputs = {f"k{place}": formula for place, formula in enumerate(formulas)}
            with self._running(purpose):
                found = self._grouped(self._weighed([], outputs), list(outputs), most)
            if found is None:
                return None
            if any(found[key].null_count() for key in outputs):
                raise EngineError(CHANGED)
            keys = np.array([found[key].to_numpy() for key in outputs], dtype=np.int32)
            return Cells(keys, found["w"].to_numpy().astype(np.float64))

        return self._cells.get((most, *(formula.key for formula in formulas)), count)

    def extents(self, key: Formula, number: Formula, purpose: str) -> dict[str, Floats]:
        """For each value of `key`, rising: its rows and weight, and the low, high and mean of `number`."""
        with self._running(purpose):
            frame = self._weighed([], {"key": key, "x": number})
            figures: Figures = {"low": ("x", "min"), "high": ("x", "max"), "mean": ("x", "mean")}
            grouped = self.backend.grouped(frame, ["key"], {"rows": None, "weight": self._weight, **figures})
            found = self.backend.fetched(grouped, _limits.cap()).sort("key")
        return {name: found[name].to_numpy().astype(np.float64) for name in found.columns}

    def rows_where(self, test: Formula | Lookup) -> Any:
        """A lazy frame of the user's columns. A lookup holds its results in a column "out"."""
        frame = self._with_output(test, nw.col("out").fill_null(0) > 0)
        return self.backend.renamed(self.backend.filtered(frame, "out"), self.names)

    def with_labels(self, name: str, labels: Formula | Lookup, texts: Sequence[str] | None = None) -> Any:
        """A lazy frame with one more column: the labels, or their `texts`, of which -1 has the last."""
        # DuckDB and Spark take names that differ only in case to be the same.
        taken = {str(one).casefold() for one in self.names}
        free = next(n for n in (name, *(f"{name}_{i + 2}" for i in range(len(taken)))) if n not in taken)
        label = nw.col("out").fill_null(-1).cast(nw.Int64)
        frame = self._with_output(
            labels, label if texts is None else _text_of(label, texts, -1, len(texts) - 1)
        )
        return self.backend.renamed(frame, [*self.names, free])

    def _with_output(self, source: Formula | Lookup, finish: nw.Expr) -> Any:
        steps: list[Step]
        if isinstance(source, Lookup):
            steps, positions = [source], [p for p in self.positions.values() if plain(p) in source.on]
        else:
            steps, positions = steps_for({"out": source}, self._reader), self._read_by([source], [])
        kept = [*map(raw, self.positions.values()), "out"]
        with self._explained():
            frame = self.backend.computed(self.backend.read(positions, True), steps, kept)
            return self.backend.computed(frame, [{"out": finish}], kept)

    def _weighed(self, names: Sequence[Hashable], outputs: Mapping[str, Formula] | None = None) -> Any:
        """Some columns and some formulas, and each row's weight if there is one."""
        outputs, weights = outputs or {}, [] if self.weights_name is None else [self.weights_name]
        frame = self.backend.read(self._read_by(list(outputs.values()), [*names, *weights]))
        steps: list[Step] = [{"w": nw.col(plain(self.positions[name])).cast(nw.Float64)} for name in weights]
        steps += steps_for(outputs, self._reader)
        kept = [*(plain(self.positions[name]) for name in names), *outputs, *["w"] * len(weights)]
        return self.backend.computed(frame, steps, kept) if steps else frame

    def _read_by(self, formulas: Sequence[Formula], names: Sequence[Hashable]) -> list[int]:
        read = {*names, *(one.column for one in in_order(formulas) if one.column is not None)}
        return sorted(self.positions[name] for name in read or self.countable[:1])

    @property
    def _weight(self) -> tuple[str, Literal["sum"]] | None:
        return None if self.weights_name is None else ("w", "sum")

    def _grouped(self, frame: Any, keys: list[str], most: int) -> "nw.DataFrame[Any] | None":
        found = self.backend.fetched(self.backend.grouped(frame, keys, {"w": self._weight}), most + 1)
        return found if len(found) <= most else None

    def _local(self, table: "nw.DataFrame[Any]") -> Collected:
        return collected(table, self.backend)

    @property
    def _reader(self) -> Reader:
        return Reader(self._numbers, self._lookup, self.backend.dialect)

    def _numbers(self, name: Hashable) -> tuple[str, float]:
        return plain(self.positions[name]), 1e6 if self.form(name) == "time" else 1.0

    def _lookup(self, name: Hashable, results: Mapping[str, Floats]) -> Lookup:
        values = self.values(name)
        if values is None or any(len(result) != len(values) for result in results.values()):
            raise EngineError(CHANGED)
        return values.lookup(results)

    def distinct(self, name: Hashable) -> "pd.Series[Any]":
        values = self.values(name)
        if values is None:
            raise self.too_many_values(name)
        return values.series(name)

    def too_many_values(self, name: Hashable) -> ValueError:
        return ValueError(
            f"Column {quoted(name)} has over {counted(_limits.cap(), 'different value')}, too many to take "
            f"as categories from {self.backend.title}. Leave it out, or shorten it or cast it there."
        )

    @contextmanager
    def _running(self, purpose: str) -> Iterator[None]:
        announce(f"{purpose} in {self.backend.title}")
        with self._explained():
            yield

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except EngineError:
            raise
        except Exception as error:
            # Spark appends the whole of a Java stack.
            lines = (line for line in str(error).splitlines() if not line.startswith("\t"))
            said = " ".join(" ".join(lines).split())[:_LONGEST_ERROR]
            raise EngineError(
                f"{self.backend.title} could not read the table ({type(error).__name__}: {said}). "
                "Check that the frame runs by itself, then try again."
            ) from error


def _text_of(label: nw.Expr, texts: Sequence[str], first: int, end: int) -> nw.Expr:
    """The text of a label from `first` up to `end`. Halving keeps the expression shallow."""
    if end - first == 1:
        return nw.lit(texts[first], nw.String())
    middle = (first + end) // 2
    lower, upper = _text_of(label, texts, first, middle), _text_of(label, texts, middle, end)
    return nw.when(label < middle).then(lower).otherwise(upper)
