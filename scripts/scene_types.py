"""Write out the scenes' Python types as TypeScript, so that a misspelt field fails the build on either side.

Every TypedDict in the `scenes` package becomes an interface, with its docstring and its `#:` comments.
"""

import importlib
import inspect
import pkgutil
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

from parsets_cluster import scenes
from parsets_cluster.scenes._packing import Packed
from parsets_cluster.scenes.views import VIEWS

TARGET = Path(__file__).resolve().parent.parent / "js" / "src" / "model" / "scenes.ts"
_HEAD = """/** What Python sends. `make generate` writes this file from src/parsets_cluster/scenes. */

/** An array that travels as bytes. */
export type Numbers = Uint8Array | Uint16Array | Uint32Array | Float32Array | Float64Array;
"""
_PLAIN = {
    str: "string",
    int: "number",
    float: "number",
    bool: "boolean",
    NoneType: "null",
    None: "null",
    object: "unknown",
    Any: "unknown",
    Packed: "Numbers",
}
_COMMENTED_FIELD = re.compile(r"((?: *#: .*\n)+) *(\w+):")


def typescript(hint: Any) -> str:
    """The TypeScript for a Python type. Raises TypeError for one that JSON cannot carry."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Literal:
        return " | ".join(f'"{one}"' if isinstance(one, str) else str(one).lower() for one in arguments)
    if origin in (Union, UnionType):
        return " | ".join(dict.fromkeys(map(typescript, arguments)))
    if origin in (list, Sequence) or (origin is tuple and arguments[-1] is ...):
        item = typescript(arguments[0])
        return f"({item})[]" if " | " in item else f"{item}[]"
    if origin is tuple:
        return f"[{', '.join(map(typescript, arguments))}]"
    if origin in (dict, Mapping) and arguments[0] is str:
        return f"Record<string, {typescript(arguments[1])}>"
    if hint in _PLAIN:
        return _PLAIN[hint]
    if is_typeddict(hint):
        return hint.__name__
    raise TypeError(f"A scene cannot hold {hint}. Use a TypedDict, a list, a tuple, Packed or a plain value.")


def interface(kind: type) -> str:
    """The TypeScript interface for a TypedDict."""
    comments = {
        name: " ".join(line.strip().removeprefix("#: ") for line in lines.splitlines())
        for lines, name in _COMMENTED_FIELD.findall(inspect.getsource(kind))
    }
    lines = [f"/** {' '.join(kind.__doc__.split())} */"] if kind.__doc__ else []
    lines.append(f"export interface {kind.__name__} {{")
    for name, hint in get_type_hints(kind).items():
        lines += [f"  /** {comments[name]} */"] if name in comments else []
        lines.append(f"  {name}{'?' * (name in kind.__optional_keys__)}: {typescript(hint)};")
    return "\n".join([*lines, "}\n"])


def _declared() -> Iterator[type]:
    names = [found.name for found in pkgutil.walk_packages(scenes.__path__, f"{scenes.__name__}.")]
    for name in dict.fromkeys([*names, *(view.describe.__module__ for view in VIEWS.values())]):
        for value in vars(importlib.import_module(name)).values():
            if is_typeddict(value) and value.__module__ == name and value is not Packed:
                yield value


def source() -> str:
    """The text that the generated file should have."""
    kinds: dict[str, type] = {}
    for kind in _declared():
        if (other := kinds.setdefault(kind.__name__, kind)) is not kind:
            raise TypeError(
                f"{kind.__module__} and {other.__module__} both have a {kind.__name__}. Rename one."
            )
    views = ["/** What each linked view draws, and how it describes the selected rows. */"]
    views.append("export interface ViewScenes {")
    for name, view in VIEWS.items():
        content, highlight = map(typescript, get_args(get_type_hints(view.describe)["return"]))
        views.append(f"  {name}: {{ content: {content}; highlight: {highlight} }};")
    return "\n".join([_HEAD, *(interface(kinds[name]) for name in sorted(kinds)), *views, "}\n"])


if __name__ == "__main__":
    TARGET.write_text(source(), encoding="utf-8")
