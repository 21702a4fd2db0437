"""The SELECT that labels a table's rows by a model."""

from collections.abc import Hashable, Sequence
from itertools import count

from ...methods._method import Model, NoFormula
from ...table._table import Table
from ...utilities._messages import not_among, quoted
from ._coder import SqlCoder, written
from ._query import Query
from .dialects import DIALECTS
from .dialects._dialect import Dialect

#: The limit that many builds of SQLite have. Any database is slow to plan a longer query.
MOST_CHARACTERS = 1_000_000
#: PostgreSQL allows 1,664 columns in a SELECT, and SQLite 2,000.
MOST_COLUMNS = 1_600
_SMALLER = (
    "Use fewer clusters, columns or categories, or another method; or call predict, which takes a DuckDB, "
    "Polars, Dask or Spark frame."
)


def select_labelled(
    model: Model,
    table: Table,
    ids: Sequence[int],
    *,
    source: str | Sequence[str],
    dialect: str,
    name: str | None,
    others: Sequence[Hashable] = (),
) -> str:
    """`table` has the model's columns, and `ids` its labels.

    `others` are more columns that `source` may have.
    """
    if not isinstance(dialect, str) or dialect not in DIALECTS:
        raise ValueError(not_among("dialect", dialect, DIALECTS))
    query = Query(DIALECTS[dialect])
    qualified, label_name = _qualified(source, query.dialect), _label_name(name, table, others, query.dialect)
    try:
        formula = model.formula(table, SqlCoder(query)).pick([-1, *ids], first=-1)
    except NoFormula as error:
        raise ValueError(f"The model is too large to write as SQL. {error} {_SMALLER}") from None
    label = f"CAST({written(formula, query)} AS BIGINT)"
    if doubts := " OR ".join(f"({doubt})" for doubt in dict.fromkeys(query.doubts)):
        label = f"CASE WHEN {doubts} THEN NULL ELSE {label} END"
    steps = query.steps(label)
    sql = query.dialect.select(qualified, steps, label, label_name)
    for size, most, unit in (
        (len(sql), MOST_CHARACTERS, "characters"),
        (max(map(len, steps)), MOST_COLUMNS, "columns"),
    ):
        if size > most:
            raise ValueError(
                f"The model is too large to write as SQL: it takes {size:,} {unit}, and the limit is "
                f"{most:,}. {_SMALLER}"
            )
    return sql


def _qualified(source: object, dialect: Dialect) -> str:
    parts = [source] if isinstance(source, str) else source
    if not isinstance(parts, list | tuple) or not parts or not all(isinstance(p, str) and p for p in parts):
        raise TypeError(
            "table must be the name of a table or view, or a tuple such as ('schema', 'table'); "
            f"got {quoted(source)}."
        )
    return ".".join(map(dialect.name, parts))


def _label_name(name: str | None, table: Table, others: Sequence[Hashable], dialect: Dialect) -> str:
    def folded(one: Hashable) -> str:
        return str(one).lower() if dialect.ignores_case else str(one)

    read: dict[str, Hashable] = {}
    for source in table.sources:
        if (twin := read.setdefault(folded(source), source)) != source:
            raise ValueError(
                f"{dialect.title} cannot tell column {quoted(twin)} from {quoted(source)}. "
                "Rename one, and cluster again."
            )
    if name is None:
        taken = {str(one).lower() for one in (*table.sources, *others)}
        names = ("cluster" if number == 1 else f"cluster_{number}" for number in count(1))
        name = next(one for one in names if one not in taken)
    elif not isinstance(name, str) or not name or folded(name) in read:
        raise ValueError(f"name must be a text that no column of the table has; got {quoted(name)}.")
    return dialect.name(name)
