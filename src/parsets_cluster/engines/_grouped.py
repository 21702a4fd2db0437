"""A table in an engine whose distinct rows are all in memory, with their counts."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import pandas as pd

from ..table._column import Column
from ..table._dataset import Dataset
from ..table._inputs import Source
from ..utilities._arrays import Bools, Floats
from ..utilities._messages import counted, listing, quoted
from ._collected import Collected
from ._scan import Scan
from ._weights import Totals
from .backends._zones import zone_named


@dataclass(frozen=True, eq=False, kw_only=True)
class EngineSource(Source):
    """`given` mirrors `local`: the distinct rows, or a sample. Rows go back as the engine's lazy frames."""

    scan: Scan
    totals: Totals
    local: Collected
    #: Whether each column that was looked into names rows.
    identifiers: Mapping[Hashable, bool] = field(default_factory=dict)
    #: Where `local` is a sample: the weight in the engine of each category of the columns coded so far.
    frequencies: WeakKeyDictionary[Column, Floats] = field(default_factory=WeakKeyDictionary)

    @property
    def columns(self) -> list[Hashable]:
        return self.scan.names

    @property
    def notices(self) -> tuple[str, ...]:
        nested = [name for name in self.scan.names if self.scan.form(name) is None]
        said = f"Left out {listing(nested)}: lists, structs and bytes are not counted in an engine."
        zones = {getattr(dtype, "time_zone", None) for dtype in self.scan.backend.dtypes}
        unknown = [zone for zone in zones if zone and zone_named(zone) is None]
        in_utc = (f"Times are shown in UTC, as Python does not know the zone {quoted(z)}." for z in unknown)
        return (*[said] * bool(nested), *in_utc)

    def rows(self, mask: Bools | None) -> Any:
        return (
            self.scan.data if mask is None else self.scan.rows_where(self.local.lookup({"out": mask}, mask))
        )

    def with_column(self, name: str, values: Any) -> Any:
        texts = None
        if values.dtype == object:
            values, found = pd.factorize(values)
            texts = [*found, ""]
        return self.scan.with_labels(name, self.local.lookup({"out": values}), texts)


class EngineDataset(Dataset):
    _source: EngineSource

    @property
    def survey_weights(self) -> None:
        """The engine has summed them over equal rows."""
        return None

    @property
    def could_be_baskets(self) -> bool:
        return False

    @property
    def index(self) -> None:
        return None

    @cached_property
    def names(self) -> list[Hashable]:
        return self._source.scan.countable

    @cached_property
    def loaded_names(self) -> list[Hashable]:
        return list(self._source.local.columns)

    @property
    def n_rows(self) -> int:
        return self._source.scan.n_rows

    @cached_property
    def total(self) -> float:
        return self._source.totals.weight

    def series(self, name: Hashable) -> "pd.Series[Any]":
        scan, name = self._source.scan, self.source_of(name)
        if name in self._source.local.columns:
            return self._source.local.series(name)
        why = "is an identifier or free text, so it was not counted in {}. Name it in columns= first"
        if name == self.weights_name:
            why = (
                "holds the weights, which are summed in {}. Copy it to another column to draw or select by it"
            )
        elif scan.form(name) is None:
            why = "holds lists, structs or bytes, which are not counted in {}. Cast it to text there"
        raise ValueError(f"Column {quoted(name)} {why.format(scan.backend.title)}.")


class Grouped(EngineDataset):
    """Each row here is a group, so whatever is worked out from these rows and weights is exact."""

    @cached_property
    def row_counts(self) -> Floats:
        return self._source.local.weights * self._source.totals.scale

    def view_notices(self, view: str) -> list[str]:
        listed = f"The {counted(len(self), 'distinct row')} are listed once each, with their counts."
        return [listed] if view == "rows" else []

    def is_identifier(self, name: Hashable) -> bool:
        return self._source.identifiers.get(name) or super().is_identifier(name)

    def is_empty(self, name: Hashable) -> bool:
        return not self._source.identifiers.get(name) and super().is_empty(name)

    def _read_weights(self, name: Hashable | None) -> Floats:
        return self._source.local.weights
