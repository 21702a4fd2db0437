"""Objects of the stored classes as plain data, and back. docs/saving.md has the format.

The objects stand in one flat list and refer to earlier ones by place, so one that is shared is saved once.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import fields
from inspect import ismethod
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin

import numpy as np
import pandas as pd

from ..utilities._notices import LEVELS, Notice
from ._types import STORED, Stored
from ._values import ValueText, array_bytes, read_array, read_value, write_array, write_value

MOST_ARRAY_BYTES = 1 << 30
_DEEPEST = 32
_PACKAGE = __name__.partition(".")[0]
#: By stored class, the field that holds the name of a column, or parameters that do.
_NAMING_COLUMNS = {
    "column": "name",
    "option": "question",
    "formula": "column",
    "fit": "used",
    "record": "params",
}
Rename = Callable[[Hashable], Hashable]
_COLLECTIONS = {"$tuple": tuple, "$set": frozenset}


class Damaged(Exception):
    """Saved data is not what was written. The reader of the file words this for the user."""


class Newer(Exception):
    """Saved data holds a class or field that only a later release knows."""


def pack(root: Any, as_json: bool = True) -> dict[str, Any]:
    """`root` as dicts and lists. Unless `as_json`, arrays and the user's values stay as they are."""
    writer = _Writer(as_json)
    return {"root": writer.write(root), "objects": writer.objects}


def unpack(packed: Mapping[str, Any], rename: Rename | None = None) -> Any:
    """What was packed. `rename` gives the name that each saved column has now."""
    reader = _Reader(rename)
    for saved in packed["objects"]:
        reader.add(saved["type"], saved["fields"])
    return reader.read(packed["root"])


def to_json(value: Any) -> Any:
    """Settings, which hold no stored objects, as JSON."""
    return pack(value)["root"]


def from_json(saved: Any) -> Any:
    return unpack({"objects": [], "root": saved})


def build(name: str, saved: Mapping[str, Any]) -> Any:
    """An object of a stored class, from its fields as files call them. Each is checked against its type."""
    if name not in STORED:
        raise Newer(f"a {name!r:.40}")
    kind = STORED[name]
    present = ((kind.renamed.get(field, field), value) for field, value in saved.items())
    own = {field: value for field, value in present if field is not None and field not in kind.without}
    if unknown := own.keys() - set(saved_fields(kind)):
        raise Newer(f"{min(unknown)!r:.40} in a {name}")
    if kind.build:
        return kind.build(**own)
    hints = {one.name: one.type for one in fields(kind.target)}
    # A class that holds another of its own kind has to name its type in quotes.
    optional_self = f"{kind.target.__name__} | None"
    hints |= {field: kind.target | None for field, hint in hints.items() if hint == optional_self}
    if wrong := [field for field, value in own.items() if not _is_a(value, hints[field])]:
        raise Damaged(f"{wrong[0]} of a {name} has the wrong type")
    return kind.target(**own)


def saved_fields(kind: Stored) -> list[str]:
    """The names of the fields that files hold."""
    names = kind.attributes or (one.name for one in fields(kind.target) if one.init)
    return [name for name in names if name not in kind.without and not name.startswith("_")]


class _Writer:
    def __init__(self, as_json: bool) -> None:
        self._as_json = as_json
        self._names = {kind.target: name for name, kind in STORED.items()}
        self.objects: list[dict[str, Any]] = []
        #: With the object itself, so that its `id` cannot pass to another.
        self._places: dict[int, tuple[int, object]] = {}

    def write(self, value: Any, field: str = "") -> Any:
        if value is None or type(value) in (str, int, bool):
            return value
        if type(value) in self._names:
            return {"$object": self._place(value, self._names[type(value)])}
        if isinstance(value, Notice):
            return {"$notice": [str(value), value.level]}
        if isinstance(value, ValueText):
            return write_value(value)
        if ismethod(value) and value.__name__ == field:
            return {"$method": self.write(value.__self__)}
        if isinstance(value, list):
            return list(map(self.write, value))
        if isinstance(value, Mapping):
            if all(type(key) is str and not key.startswith("$") for key in value):
                return {key: self.write(item) for key, item in value.items()}
            return {"$dict": [[self.write(key), self.write(item)] for key, item in value.items()]}
        if isinstance(value, pd.DataFrame):
            cells = [(name, value.iloc[:, place].to_numpy()) for place, name in enumerate(value.columns)]
            columns = [[name, one if one.dtype.kind in "biuf" else list(one)] for name, one in cells]
            return {"$frame": self.write([value.index.name, value.index.to_numpy(np.int64), columns])}
        if _is_ours(value):
            name = getattr(value, "__qualname__", type(value).__name__)
            raise TypeError(
                f"{field or 'A value'} holds {name}, which neither STORED nor a method's stores names."
            )
        if isinstance(value, tuple):
            return {"$tuple": list(map(self.write, value))}
        if isinstance(value, set | frozenset):
            return {"$set": list(map(self.write, sorted(value, key=repr)))}
        if not self._as_json:
            return value
        return write_array(value) if isinstance(value, np.ndarray) else write_value(value)

    def _place(self, value: Any, name: str) -> int:
        if id(value) not in self._places:
            own = {field: self.write(getattr(value, field), field) for field in saved_fields(STORED[name])}
            self._places[id(value)] = len(self.objects), value
            self.objects.append({"type": name, "fields": own})
        return self._places[id(value)][0]


def _is_ours(value: object) -> bool:
    module = getattr(value, "__module__", None)
    return isinstance(module, str) and module.startswith(_PACKAGE)


class _ByText(dict[Any, Any]):
    """A dict some of whose keys were saved as text, and which finds them by the values that they were."""

    def get(self, key: Any, default: Any = None) -> Any:
        return super().get(key if key in self else str(key), default)


class _Reader:
    def __init__(self, rename: Rename | None) -> None:
        self._rename = rename
        self._objects: list[Any] = []
        self._room = MOST_ARRAY_BYTES

    def add(self, name: str, saved: Mapping[str, Any]) -> None:
        own = {field: self.read(item, field) for field, item in saved.items()}
        if self._rename and (field := _NAMING_COLUMNS.get(name)):
            own[field] = _renamed(own[field], self._rename)
        self._objects.append(build(name, own))

    def read(self, saved: Any, field: str = "", depth: int = 0) -> Any:
        if not isinstance(saved, list | dict):
            return saved
        if depth > _DEEPEST:
            raise Damaged("it is nested too deeply")
        if isinstance(saved, list):
            return [self.read(item, "", depth + 1) for item in saved]
        tag = next(iter(saved), "")
        if not tag.startswith("$"):
            return {key: self.read(item, "", depth + 1) for key, item in saved.items()}
        content = saved[tag]
        if tag == "$object":
            return self._objects[content]
        if tag == "$method":
            # The file does not choose the method: it is the one that is named like the field.
            return getattr(self._objects[content["$object"]], field)
        if tag == "$dict":
            found = dict(self.read(content, "", depth + 1))
            return _ByText(found) if any(isinstance(key, ValueText) for key in found) else found
        if tag == "$notice":
            return Notice(content[0], LEVELS[LEVELS.index(content[1])])
        if tag == "$frame":
            return _frame(*self.read(content, "", depth + 1))
        if tag in _COLLECTIONS:
            return _COLLECTIONS[tag](self.read(content, "", depth + 1))
        if tag != "$array":
            return read_value(saved)
        self._room -= array_bytes(content)
        if self._room < 0:
            raise Damaged(f"its arrays are too large, at over {MOST_ARRAY_BYTES >> 20:,} MB")
        return read_array(content)


def _renamed(value: Any, rename: Rename) -> Any:
    if not isinstance(value, dict):
        return rename(value)
    settings = dict(value)
    for name, one in value.items():
        if name in ("columns", "primary", "weights", "truth", "clusters") and one is not None:
            settings[name] = list(map(rename, one)) if isinstance(one, list) else rename(one)
        elif isinstance(one, dict):
            settings[name] = {rename(column): item for column, item in one.items()}
    return settings


def _frame(index_name: Hashable, index: Any, columns: list[list[Any]]) -> pd.DataFrame:
    frame = pd.DataFrame(dict(enumerate(cells for _, cells in columns)), pd.Index(index, name=index_name))
    return frame.set_axis(pd.Index([name for name, _ in columns], tupleize_cols=False), axis=1)


def _is_a(value: Any, hint: Any) -> bool:
    """Whether a value has the type that its field declares. A type in quotes is not checked."""
    hint = getattr(hint, "__value__", hint)
    origin, parts = get_origin(hint) or hint, get_args(hint)
    origin = getattr(origin, "__value__", origin)
    origin = get_origin(origin) or origin
    if origin in (Union, UnionType):
        return any(_is_a(value, part) for part in parts)
    if origin is Literal:
        return value in parts
    if origin in (int, float):
        return isinstance(value, (int, np.number, origin))
    if origin is bool:
        return isinstance(value, bool | np.bool_)
    if origin is Any or not isinstance(origin, type):
        return True
    if getattr(origin, "_is_protocol", False):
        return any(type(value) is kind.target for kind in STORED.values())
    if not isinstance(value, origin):
        return False
    if isinstance(value, Mapping) and len(parts) == 2:
        return parts[1] is Any or all(_is_a(item, parts[1]) for item in value.values())
    if isinstance(value, tuple | list | frozenset) and (len(parts) == 1 or Ellipsis in parts):
        return parts[0] in (Any, object) or all(_is_a(item, parts[0]) for item in value)
    return True
