"""The keywords of `read_table`, each of which overrides one guess."""

import codecs
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, fields
from importlib import import_module
from typing import Any, Literal, Self, TypedDict

from ..utilities._messages import not_among, quoted


class Keywords(TypedDict, total=False):
    """The keywords as users write them. `read_table` documents each."""

    encoding: str | None
    sep: str | None
    quote: str
    sheet: str | int | None
    skip_lines: int | None
    header_rows: int | None
    footer_rows: int | None
    names: Sequence[str] | None
    bad_lines: Literal["error", "skip", "pad"]
    empty_rows: Literal["skip", "keep"]
    decimal: Literal[".", ","] | None
    dayfirst: bool | None
    na_values: Collection[str] | None
    text: Collection[str] | bool


@dataclass(frozen=True)
class Options:
    encoding: str | None = None
    sep: str | None = None
    quote: str = '"'
    sheet: str | int | None = None
    skip_lines: int | None = None
    header_rows: int | None = None
    footer_rows: int | None = None
    names: Sequence[str] | None = None
    bad_lines: str = "error"
    empty_rows: str = "skip"
    decimal: str | None = None
    dayfirst: bool | None = None
    na_values: Collection[str] | None = None
    text: Collection[str] | bool = False

    @classmethod
    def checked(cls, keywords: Mapping[str, Any]) -> Self:
        known = [one.name for one in fields(cls)]
        for name, value in keywords.items():
            if name not in known:
                raise TypeError(not_among("keyword", name, known))
            if value is not None:
                _check(name, value)
        return cls(**{name: value for name, value in keywords.items() if value is not None})


_CHOICES: dict[str, tuple[object, ...]] = {
    "bad_lines": ("error", "skip", "pad"),
    "empty_rows": ("skip", "keep"),
    "decimal": (".", ","),
    "dayfirst": (True, False),
}


def _check(name: str, value: Any) -> None:
    if name in _CHOICES:
        if value not in _CHOICES[name]:
            raise ValueError(not_among(name, value, _CHOICES[name]))
        return
    is_count = isinstance(value, int) and not isinstance(value, bool) and 0 <= value < 10**12
    if name == "encoding":
        wanted, holds = "the name of an encoding, such as 'cp1252'", _is_encoding(value)
    elif name in ("sep", "quote"):
        wanted = "one character" if name == "sep" else "one character, or '' for none"
        holds = isinstance(value, str) and (name == "sep") <= len(value) <= 1 and value not in ("\n", "\r")
    elif name == "sheet":
        wanted, holds = "a name, or a position from 0", is_count or isinstance(value, str)
    elif name in ("names", "na_values", "text"):
        wanted = "a list of strings"
        holds = isinstance(value, Collection) and not isinstance(value, str | Mapping)
        holds = (holds and all(isinstance(item, str) for item in value)) or (name, type(value)) == (
            "text",
            bool,
        )
    else:
        wanted, holds = "a whole number of 0 or more, and of at most 12 digits", is_count
    if not holds:
        raise ValueError(f"{name} must be {wanted}; got {quoted(value)}.")


def _is_encoding(name: Any) -> bool:
    try:
        "".encode(codecs.lookup(name).name)
    except (LookupError, TypeError):
        return False
    return True


def from_extra(module: str, purpose: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(
            f'{purpose} needs {module.split(".")[0]}. Install it with: pip install "parsets-cluster[files]"'
        ) from error
