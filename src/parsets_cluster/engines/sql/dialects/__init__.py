"""What each database spells in its own way, one a file."""

from typing import Literal

from ._dialect import Dialect
from ._duckdb import DuckDB
from ._postgresql import PostgreSQL
from ._spark import Spark
from ._sqlite import SQLite

DialectName = Literal["duckdb", "postgresql", "sqlite", "spark"]
DIALECTS: dict[str, Dialect] = {
    "duckdb": DuckDB(),
    "postgresql": PostgreSQL(),
    "sqlite": SQLite(),
    "spark": Spark(),
}
