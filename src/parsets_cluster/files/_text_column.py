"""A file's columns as text, before any cell is taken for a number or a date."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice
from typing import Any

import numpy as np
import pandas as pd

from ..utilities._arrays import Ints, code_type
from ..utilities._messages import quoted
from ._blocks import Block, Record

_BATCH_CELLS = 20_000


@dataclass(frozen=True, eq=False)
class TextColumn:
    name: str
    #: Each row's text without padding: an Arrow array if Arrow parsed any of the file, else a numpy one.
    cells: Any
    #: The line that each row is on.
    lines: Ints

    @property
    def texts(self) -> list[str]:
        """The distinct cells, in the order in which they first come."""
        return self._factorized[0]

    @property
    def found(self) -> Ints:
        """Each row's position in `texts`."""
        return self._factorized[1]

    def example(self, text: str) -> str:
        line = self.lines[np.argmax(self.found == self.texts.index(text))]
        return f"{quoted(text)} in {self.name}, line {line}"

    @cached_property
    def _factorized(self) -> tuple[list[str], Ints]:
        if isinstance(self.cells, np.ndarray):
            found, distinct = pd.factorize(self.cells)
        else:
            encoded = self.cells.dictionary_encode().combine_chunks()
            found, distinct = encoded.indices.to_numpy(), encoded.dictionary
        return distinct.tolist(), found.astype(code_type(len(distinct)))


def gather(rows: Iterable[Record | Block], width: int) -> tuple[Ints, list[Any]]:
    """Turn rows into the line of each, and the cells of each column."""
    batches = [(np.empty(0, dtype=np.intp), [np.empty(0, dtype=object)] * width), *_batches(rows, width)]
    join = np.concatenate if all(isinstance(cells[0], np.ndarray) for _, cells in batches) else _in_arrow
    columns = [join([cells[place] for _, cells in batches]) for place in range(width)]
    return np.concatenate([lines for lines, _ in batches]), columns


def _batches(rows: Iterable[Any], width: int) -> Iterator[tuple[Any, list[Any]]]:
    for kind, run in groupby(rows, type):
        if kind is Block:
            yield from ((block.lines, block.columns) for block in run)
            continue
        while records := list(islice(run, max(_BATCH_CELLS // width, 500))):
            grid = np.array([cells for _, cells in records], dtype=object)
            yield np.array([line for line, _ in records]), list(map(_stripped, grid.T))


def _stripped(cells: Any) -> Any:
    """Equal cells come to share one string, which frees the others."""
    found, texts = pd.factorize(cells)
    return np.array([text.strip() for text in texts], dtype=object)[found]


def _in_arrow(parts: list[Any]) -> Any:
    import pyarrow as pa

    chunks = [
        [pa.array(part, pa.large_string())] if isinstance(part, np.ndarray) else part.chunks for part in parts
    ]
    return pa.chunked_array([chunk for some in chunks for chunk in some if len(chunk)], pa.large_string())
