"""Spark SQL."""

from collections.abc import Sequence

from ....utilities._messages import quoted
from ._dialect import NUMBER_PATTERN, Dialect, beside_row


class Spark(Dialect):
    title = "Spark"

    def name(self, literal: str) -> str:
        if "${" in literal:
            raise ValueError(
                f"Spark would take part of the name {quoted(literal)} for a variable. Rename it."
            )
        return "`" + literal.replace("`", "``") + "`"

    def text(self, literal: str) -> str:
        # What a backslash or a doubled quote means depends on settings, and ${...} is a variable.
        if literal.isprintable() and not any(mark in literal for mark in ("'", "\\", "${")):
            return f"'{literal}'"
        return f"CAST(X'{literal.encode().hex()}' AS STRING)"

    def as_text(self, value: str) -> str:
        return f"CAST(CAST(CAST({value} AS STRING) AS BINARY) AS STRING)"

    def is_number(self, value: str) -> str:
        return f"typeof({value}) RLIKE '^([a-z]*int|float|double|decimal.*|boolean)$'"

    def as_number(self, value: str, is_single: bool) -> str:
        return f"try_cast({value} AS DOUBLE)"

    def read_number(self, text: str) -> str:
        return f"CASE WHEN {text} RLIKE '{NUMBER_PATTERN}' THEN try_cast({text} AS DOUBLE) END"

    def instant(self, value: str) -> str:
        text = f"CAST({value} AS STRING)"
        return (
            f"CASE typeof({value}) WHEN 'timestamp' THEN unix_micros(try_cast({value} AS TIMESTAMP)) "
            f"WHEN 'timestamp_ntz' THEN unix_micros(try_cast({text} || 'Z' AS TIMESTAMP)) "
            f"WHEN 'date' THEN unix_date(try_cast({text} AS DATE)) * 86400000000 END / 1e6"
        )

    def duration(self, value: str) -> str:
        seconds = f"CAST(try_cast({value} AS INTERVAL SECOND) AS DECIMAL(25, 6))"
        return f"CASE WHEN typeof({value}) LIKE 'interval%' THEN CAST({seconds} AS DOUBLE) END"

    def first_day(self, year: str, month: str) -> str:
        return f"unix_date(make_date({year}, {month}, 1))"

    def _replace_all(self, text: str, pattern: str, literal: str) -> str:
        return f"regexp_replace({text}, {self.text(pattern)}, '{literal}')"

    def select(self, table: str, steps: Sequence[Sequence[str]], label: str, name: str) -> str:
        # As in DuckDB, this keeps a filter on the label from being pushed down.
        return beside_row("struct(*)", table, steps, f"if(spark_partition_id() < 0, NULL, {label})", name)
