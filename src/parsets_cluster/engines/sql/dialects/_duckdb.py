"""DuckDB 1.4 and later."""

from collections.abc import Sequence

from ._dialect import NUMBER_PATTERN, Dialect, beside_row, joined_text


class DuckDB(Dialect):
    title = "DuckDB"

    def text(self, literal: str) -> str:
        return joined_text(literal, "chr")

    def as_text(self, value: str) -> str:
        return f'(CAST({value} AS VARCHAR) COLLATE "C")'

    def is_number(self, value: str) -> str:
        return f"regexp_full_match(typeof({value}), '[A-Z]*INT(EGER)?|FLOAT|DOUBLE|DECIMAL[(0-9,)]*|BOOLEAN')"

    def as_number(self, value: str, is_single: bool) -> str:
        return f"TRY_CAST({value} AS DOUBLE)"

    def read_number(self, text: str) -> str:
        return f"CASE WHEN regexp_matches({text}, '{NUMBER_PATTERN}') THEN TRY_CAST({text} AS DOUBLE) END"

    def instant(self, value: str) -> str:
        return (
            f"CASE WHEN typeof({value}) LIKE 'TIMESTAMP%ZONE' "
            f"THEN epoch_us(TRY_CAST({value} AS TIMESTAMPTZ)) "
            f"WHEN typeof({value}) LIKE 'TIMESTAMP%' OR typeof({value}) = 'DATE' "
            f"THEN epoch_us(TRY_CAST({value} AS TIMESTAMP)) END / 1e6"
        )

    def duration(self, value: str) -> str:
        return (
            f"CASE WHEN typeof({value}) = 'INTERVAL' THEN epoch_us(TRY_CAST({value} AS INTERVAL)) END / 1e6"
        )

    def tidy(self, text: str, old: str, new: str) -> str:
        return f"nfc_normalize({super().tidy(text, old, new)})"

    def select(self, table: str, steps: Sequence[Sequence[str]], label: str, name: str) -> str:
        # A filter on the label would be pushed down by writing out every shared column that it rests on,
        # which can take minutes to plan. Nothing is pushed through a column that might be random.
        guarded = f"CASE WHEN random() >= 0 THEN {label} END"
        return beside_row("struct_pack(*COLUMNS(*))", table, steps, guarded, name)
