"""Every parameter of `cluster`: the shared ones, and those that the methods declare."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from inspect import Parameter, Signature, signature
from typing import Any, Self

from ..methods import METHODS
from ..methods._parameters import SHARED, Keyword, SharedParameters
from ..utilities._messages import not_among

#: Each control of a method is a keyword and a trait, with nothing more to declare.
OWN: dict[str, Keyword] = {
    control.parameter: control.keyword()
    for method in METHODS.values()
    for control in method.controls
    if control.parameter not in SHARED
}
KEYWORDS = SHARED | OWN
PARAMETER_NAMES = tuple(KEYWORDS)


@dataclass(frozen=True, eq=False)
class Parameters(SharedParameters):
    def changed(self, changes: Mapping[str, Any]) -> Self:
        """A copy with the changes, once they are checked. None puts a parameter back to its default."""
        shared: dict[str, Any] = {}
        own = dict(self.own)
        for name, value in changes.items():
            if name not in KEYWORDS:
                raise TypeError(not_among("keyword", name, KEYWORDS))
            unset = None if name == "method" else KEYWORDS[name].default
            checked = unset if value is None else KEYWORDS[name].check(name, value)
            (shared if name in SHARED else own)[name] = checked
        return replace(self, **shared, own=own)

    def as_dict(self) -> dict[str, Any]:
        return {name: self.get(name) for name in PARAMETER_NAMES}


def signature_with(function: Callable[..., Any], defaults: Mapping[str, Any]) -> Signature:
    """The function's signature with its `**keywords` spelt out, so that `?` and completion show them."""
    *named, _ = signature(function).parameters.values()
    keywords = [Parameter(name, Parameter.KEYWORD_ONLY, default=value) for name, value in defaults.items()]
    return signature(function).replace(parameters=[*named, *keywords])
