"""Named expressions, arranged in steps so that each is worked out once."""

import re

from .dialects._dialect import SOURCE, SPACES, Dialect

_NAME = re.compile(r"\b[a-z]+_[0-9]+\b")


class Query:
    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self._names: dict[str, str] = {}
        #: Each name's expression, its step, and the names that it reads.
        self._columns: dict[str, tuple[str, int, set[str]]] = {}
        #: Tests of a row that has a value which SQL cannot read as Python does.
        self.doubts: list[str] = []

    def value(self, literal: str) -> str:
        """The name that stands for a column of the user's table."""
        return self._named("value", f"{SOURCE}.{self.dialect.name(literal)}", set())

    def let(self, role: str, expression: str) -> str:
        """The name that stands for an expression. `role` is a word to help a reader."""
        return self._named(role, expression, self._read_by(expression))

    def characters(self, literal: str = SPACES) -> str:
        """The name that stands for a long constant."""
        return self._named("characters", self.dialect.text(literal), set())

    def stripped(self, text: str) -> str:
        return self.let("text", self.dialect.trim(text, self.characters()))

    def steps(self, result: str) -> list[list[str]]:
        """The columns of each step that the result needs: those passed on, and then the new ones."""
        wanted = self._read_by(result)
        steps = []
        for step in range(max((self._columns[name][1] for name in wanted), default=0), -1, -1):
            names = sorted(wanted, key=lambda name: int(name.partition("_")[2]))
            new = [name for name in names if self._columns[name][1] == step]
            passed = [name for name in names if self._columns[name][1] < step]
            made = [f"{self._columns[name][0]} AS {name}" for name in new]
            steps.append([*passed, *made] or ["1 AS one"])
            wanted = set(passed).union(*(self._columns[name][2] for name in new))
        return steps[::-1]

    def _named(self, role: str, expression: str, reads: set[str]) -> str:
        if expression not in self._names:
            name = self._names[expression] = f"{role}_{len(self._names) + 1}"
            step = max((self._columns[one][1] + 1 for one in reads), default=0)
            self._columns[name] = expression, step, reads
        return self._names[expression]

    def _read_by(self, expression: str) -> set[str]:
        # A user's value that looks like one of the names only passes that column on for longer.
        return {name for name in _NAME.findall(expression) if name in self._columns}
