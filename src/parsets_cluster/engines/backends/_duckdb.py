"""DuckDB relations. The only text of the user's that enters SQL is a quoted column name, on the way out."""

import secrets
from collections.abc import Hashable, Sequence
from typing import Any

import narwhals.stable.v2 as nw

from ._backend import Backend, Lookup, Step, plain, raw

_TICKETS = 1 << 40


class DuckDB(Backend):
    title = "DuckDB"

    def renamed(self, frame: Any, names: Sequence[Hashable]) -> Any:
        quoted = (str(name).replace('"', '""') for name in names)
        return frame.project(", ".join(f'#{place} AS "{name}"' for place, name in enumerate(quoted, 1)))

    def read(self, positions: Sequence[int], with_raw: bool = False) -> Any:
        columns = [f"{self._plain(position)} AS {plain(position)}" for position in positions]
        return self.frame.project(", ".join(["*"] * with_raw + columns))

    def _plain(self, position: int) -> str:
        column, form, dtype = raw(position), self.forms[position], self.dtypes[position]
        if form == "real":
            return f"nullif({column}, 'NaN')" if dtype.is_float() else f"{column}::DOUBLE"
        if form == "time":
            return f"epoch_us({column})"
        return f"{column}::VARCHAR" if form == "text" and dtype != nw.String else column

    def sampled(self, frame: Any, share: float) -> Any:
        numbered = frame.project("*, row_number() OVER () AS place")
        drawn = numbered.filter(f"hash(place) % {_TICKETS} < {round(share * _TICKETS)}")
        return drawn.project("* EXCLUDE (place)")

    def joined(self, frame: Any, lookup: Lookup) -> Any:
        added = _beside(self.frame, lookup.table.to_native()).set_alias("b")
        matches = " AND ".join(f"a.{key} IS NOT DISTINCT FROM b.{key}" for key in lookup.on)
        columns = ", ".join(f"b.{name}" for name in lookup.table.columns if name not in lookup.on)
        return frame.set_alias("a").join(added, matches, how="left").project(f"a.*, {columns}")

    def computed(self, frame: Any, steps: Sequence[Step], kept: Sequence[str]) -> Any:
        made = [name for name in kept if any(isinstance(step, dict) and name in step for step in steps)]
        # DuckDB pushes a filter or a GROUP BY down by writing out every shared column that it rests on, which
        # can take minutes to plan. It pushes nothing through a column that might be random.
        columns = (f"if(random() < 0, NULL, {name}) AS {name}" if name in made else name for name in kept)
        return super().computed(frame, steps, kept).project(", ".join(columns))


def _beside(relation: Any, parsets_cluster_lookup: Any) -> Any:
    """An Arrow table on the relation's connection, which only `query` leads to. DuckDB finds it by name."""
    view = f"parsets_cluster_{secrets.token_hex(8)}"
    try:
        return relation.query(view, "FROM parsets_cluster_lookup")
    finally:
        relation.query(view, f"DROP VIEW {view}")


BACKEND = DuckDB
