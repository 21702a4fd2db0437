"""Noting what a view reads from the state, so that its cache needs no key written by hand."""

from collections.abc import Mapping
from dataclasses import fields
from functools import reduce
from types import MethodType
from typing import Any, cast

from ...explore._display import DisplaySettings
from ...explore._exploration import Exploration
from ...explore._picture import Picture
from ...fitting._parameters import Parameters

#: These are made anew with each change, out of parts that mostly stay. So their parts are what is noted.
_CONTAINERS = (Exploration, Picture, DisplaySettings)
Path = tuple[str, ...]


class Reads:
    """The parts of a state that have been read through `state`, each with the value that it had."""

    def __init__(self, state: Exploration) -> None:
        self._current = state
        self._values: dict[Path, object] = {}

    @property
    def state(self) -> Exploration:
        """Stands in for the state, and notes each attribute that is read."""
        return cast(Exploration, _Reader(self, ()))

    def move_to(self, state: Exploration) -> bool:
        """Whether all that was read is the same in another state. If so, later reads go to that one."""
        # In the order of reading, so that a part is looked up only if what led to it still holds.
        if not all(_same(value, reduce(getattr, path, state)) for path, value in self._values.items()):
            return False
        self._current = state
        return True

    def read(self, path: Path) -> object:
        value = reduce(getattr, path, self._current)
        if isinstance(value, _CONTAINERS):
            return _Reader(self, path)
        self._values[path] = value
        return value


class _Reader:
    def __init__(self, reads: Reads, path: Path) -> None:
        self.__reads, self.__path = reads, path

    def __getattr__(self, name: str) -> object:
        return self.__reads.read((*self.__path, name))


def _same(old: Any, new: Any) -> bool:
    """Plain values are compared by what they hold, and all else by identity, as the state is immutable."""
    if old is new or type(old) is not type(new):
        return old is new
    if isinstance(old, MethodType):
        # A method can read any part of its owner.
        return _same(old.__self__, new.__self__)
    if isinstance(old, (*_CONTAINERS, Parameters)):
        return all(_same(getattr(old, one.name), getattr(new, one.name)) for one in fields(old))
    if isinstance(old, Mapping):
        return _same(list(old.items()), list(new.items()))
    if isinstance(old, list | tuple):
        return len(old) == len(new) and all(map(_same, old, new))
    return isinstance(old, str | int | float) and bool(old == new)
