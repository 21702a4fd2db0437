"""PostgreSQL 14 and later, in a database whose encoding is UTF-8."""

from collections.abc import Sequence

from ._dialect import NUMBER_PATTERN, Dialect, for_each_row


class PostgreSQL(Dialect):
    title = "PostgreSQL"
    double = "float8"
    ignores_case = False
    checks_range = True

    def can_hold(self, literal: str) -> bool:
        return "\0" not in literal and super().can_hold(literal)

    def text(self, literal: str) -> str:
        doubled = literal.replace("'", "''")
        if literal.isprintable() and "\\" not in literal:
            return f"'{doubled}'"
        # Without the E, what a backslash means depends on a setting.
        return (
            "E'" + "".join(c if c.isprintable() and c != "\\" else f"\\U{ord(c):08x}" for c in doubled) + "'"
        )

    def number(self, literal: float) -> str:
        return super().number(literal).replace("e0", "") + "::float8"

    def as_text(self, value: str) -> str:
        return f'({value}::text COLLATE "C")'

    def _type(self, value: str) -> str:
        # COALESCE gives the base type of a domain.
        return f"pg_typeof(COALESCE({value}, NULL))"

    def is_number(self, value: str) -> str:
        return f"{self._type(value)} = ANY ('{{int2,int4,int8,float4,float8,numeric,bool}}'::regtype[])"

    def as_number(self, value: str, is_single: bool) -> str:
        # By way of text, since a cast that the column's type lacks is an error even where it is never run.
        kind, text = self._type(value), f"{value}::text"
        single = f"WHEN {kind} = 'float4'::regtype THEN {text}::float4::float8 " if is_single else ""
        return (
            f"CASE WHEN {kind} = 'bool'::regtype THEN ({text} = 'true')::int::float8 {single}"
            f"WHEN {kind} = 'numeric'::regtype THEN {self.read_number(text)} ELSE {text}::float8 END"
        )

    def read_number(self, text: str) -> str:
        size = f"abs({text}::numeric)"
        return (
            f"CASE WHEN {text} ~ '{NUMBER_PATTERN}' THEN CASE WHEN {size} < 3e-324 THEN 0 "
            f"WHEN {size} <= 1.7976931348623157e308 THEN {text}::float8 END END"
        )

    def instant(self, value: str) -> str:
        # JSON's form of a date depends on no setting.
        kind, text = self._type(value), f"(to_json({value}) #>> '{{}}')"
        return (
            f"(CASE WHEN {kind} = 'timestamptz'::regtype THEN extract(epoch FROM {text}::timestamptz) "
            f"WHEN {kind} = ANY ('{{date,timestamp}}'::regtype[]) "
            f"THEN extract(epoch FROM {text}::timestamp) END)::float8"
        )

    def duration(self, value: str) -> str:
        seconds = f"extract(epoch FROM {value}::text::interval)::float8"
        return f"CASE WHEN {self._type(value)} = 'interval'::regtype THEN {seconds} END"

    def contains(self, text: str, piece: str) -> str:
        return f"strpos({text}, {piece}) > 0"

    def tidy(self, text: str, old: str, new: str) -> str:
        return f"normalize({super().tidy(text, old, new)})"

    def select(self, table: str, steps: Sequence[Sequence[str]], label: str, name: str) -> str:
        return for_each_row(table, steps, "OFFSET 0", label, name)
