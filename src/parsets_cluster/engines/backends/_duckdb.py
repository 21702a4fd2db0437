"""DuckDB relations. The user's names and values enter SQL only in quotes, or in hexadecimal."""

import secrets
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

import duckdb
import narwhals.stable.v2 as nw

from ..sql.dialects import DIALECTS
from ._backend import Backend, Lookup, Step, plain, raw

_TICKETS = 1 << 40
#: The most rows of a lookup that is made in place; that is searched from end to end; and that is put in SQL.
_MOST_IN_PLACE, _MOST_SEARCHED, _MOST_WRITTEN = 5000, 100, 5000


class DuckDB(Backend):
    title = "DuckDB"
    dialect = DIALECTS["duckdb"]

    def selected(self, frame: Any, columns: Sequence[str]) -> Any:
        return frame.project(", ".join(columns))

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
        # A column's own collation could group values that pandas keeps apart.
        return f'({column}::VARCHAR COLLATE "C")' if form == "text" else column

    def sampled(self, frame: Any, share: float) -> Any:
        numbered = frame.project("*, row_number() OVER () AS place")
        drawn = numbered.filter(f"hash(place) % {_TICKETS} < {round(share * _TICKETS)}")
        return drawn.project("* EXCLUDE (place)")

    def joined(self, frame: Any, lookup: Lookup) -> Any:
        added = _beside(self.frame, lookup.table).set_alias("b")
        matches = " AND ".join(f"a.{key} IS NOT DISTINCT FROM b.{key}" for key in lookup.on)
        columns = ", ".join(f"b.{name}" for name in lookup.table.columns if name not in lookup.on)
        return frame.set_alias("a").join(added, matches, how="left").project(f"a.*, {columns}")

    def computed(self, frame: Any, steps: Sequence[Step], kept: Sequence[str]) -> Any:
        # A join for each column of a wide table takes minutes to plan, so small lookups are made in place.
        placed = [(step, _place(step) if isinstance(step, Lookup) else None) for step in steps]
        small = [(step, place) for step, place in placed if place and isinstance(step, Lookup)]
        if small:
            frame, steps = _looked_up(frame, small), [step for step, place in placed if not place]
        made = [name for name in kept if any(isinstance(step, dict) and name in step for step in steps)]
        # DuckDB pushes a filter or a GROUP BY down by writing out every shared column that it rests on, which
        # can take minutes to plan. It pushes nothing through a column that might be random.
        columns = (f"if(random() < 0, NULL, {name}) AS {name}" if name in made else name for name in kept)
        return super().computed(frame, steps, kept).project(", ".join(columns))


def _place(lookup: Lookup) -> tuple[str, list[int]] | None:
    """SQL for a row's place in a small lookup, from 1 up, and the lookup's row at each place."""
    if len(lookup.on) > 1 or len(lookup.table) > _MOST_IN_PLACE:
        return None
    key, dtype = lookup.on[0], lookup.table.schema[lookup.on[0]]
    values = lookup.table[key].to_list()
    rows = sorted(range(len(values)), key=lambda row: values[row] is None)
    texts = [
        str(value).lower() if dtype == nw.Boolean else str(value) for value in values if value is not None
    ]
    if not texts or any("\0" in text for text in texts) or (dtype.is_float() and len(texts) > _MOST_SEARCHED):
        return None
    if dtype.is_float():
        place = f"list_position({_list_of(texts)}, {key}::DOUBLE)"
    else:
        listed = ", ".join("'" + text.replace("'", "''") + "'" for text in texts)
        place = f"enum_code(TRY_CAST({key}::VARCHAR AS ENUM({listed})))::INTEGER + 1"
    return f"if({key} IS NULL, {len(texts) + 1}, {place})", rows


def _looked_up(frame: Any, lookups: Sequence[tuple[Lookup, tuple[str, list[int]]]]) -> Any:
    places, results = [], []
    for lookup, (place, rows) in lookups:
        key = lookup.on[0]
        places.append(f"{place} AS place_{key}")
        for name in lookup.table.drop(key).columns:
            results.append(
                f"({_list_of(lookup.table[name].to_numpy()[rows].tolist())})[place_{key}] AS {name}"
            )
    return frame.project(", ".join(["*", *places])).project(", ".join(["*", *results]))


def _list_of(numbers: Sequence[object]) -> str:
    return f"'[{','.join(map(str, numbers))}]'::DOUBLE[]"


def _beside(relation: Any, table: "nw.DataFrame[Any]") -> Any:
    """The table on the relation's connection, which DuckDB does not hand out."""
    if len(table) > _MOST_WRITTEN:
        with suppress(duckdb.CatalogException):
            return _scanned(relation, table.to_native())
    return _written(relation, table)


def _scanned(relation: Any, parsets_cluster_lookup: Any) -> Any:
    """DuckDB finds the Arrow table by the name of its variable, unless the connection forbids that."""
    view = f"parsets_cluster_{secrets.token_hex(8)}"
    try:
        return relation.query(view, "FROM parsets_cluster_lookup")
    finally:
        relation.query(view, f"DROP VIEW {view}")


def _written(relation: Any, table: "nw.DataFrame[Any]") -> Any:
    """Each column as one text, which is far quicker to parse than a VALUES list."""
    columns = []
    for name, dtype in table.schema.items():
        is_text = dtype == nw.String
        values = table[name].to_list()
        cells = ("?" if one is None else one.encode().hex() if is_text else str(one) for one in values)
        cell = f"unnest(string_split('{','.join(cells)}', ','))"
        kind = "BOOLEAN" if dtype == nw.Boolean else "DOUBLE" if dtype.is_float() else "HUGEINT"
        text = f"nullif({name}, '?')"
        columns.append((name, cell, f"decode(unhex({text}))" if is_text else f"{text}::{kind}"))
    one_row = relation.limit(0).aggregate("count(*)")
    texts = one_row.project(", ".join(f"{cell} AS {name}" for name, cell, _ in columns)).limit(len(table))
    return texts.project(", ".join(f"{value} AS {name}" for name, _, value in columns))


BACKEND = DuckDB
