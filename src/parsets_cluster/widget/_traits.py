"""The traits that follow from the declared parameters, and the help of every trait."""

import re
from inspect import cleandoc
from textwrap import dedent
from typing import Any

from ..explore._display import DisplaySettings
from ..fitting._parameters import KEYWORDS
from ..results._cluster import cluster
from ._synced import Setting, SyncedWidget
from ._wire import PUBLIC

_ENTRY = re.compile(r"^(\w+(?:, \w+)*) : (.*)\n((?:    .*\n?)+)", re.MULTILINE)
_READ_ONLY = {"result": "Clustering", "notices": "list of str"}
_ASSIGNING = "Assign it and the picture follows, or observe it. A bad value raises and changes nothing."
_HELP = """{meaning}

{use}

Returns
-------
{kind}

Examples
--------
>>> from parsets_cluster import ParSetsCluster, datasets
>>> w = ParSetsCluster(datasets.titanic())
>>> w.observe(lambda change: print(change.new), "{name}")
>>> value = w.{name}
"""


def add_parameter_traits(widget: type[SyncedWidget]) -> None:
    """Give the class a trait for each parameter of `cluster`."""
    traits = {name: Setting[Any]() for name in KEYWORDS}
    for name, trait in traits.items():
        setattr(widget, name, trait)
        trait.__set_name__(widget, name)
    # traitlets learns of a class's traits when the class is made, and again by this call.
    widget.setup_class(traits)


def default_of(name: str) -> Any:
    """The default that a keyword of the widget shows in its signature."""
    default = KEYWORDS[name].default if name in KEYWORDS else getattr(DisplaySettings(), name, None)
    return default if isinstance(default, str) else None


def explain_traits(widget: type[SyncedWidget]) -> None:
    """Give each public trait, as its help, what the help of `cluster` or of the widget says of it."""
    entries = {name: (keyword.annotation, keyword.help) for name, keyword in KEYWORDS.items()}
    for owner in (cluster, widget):
        for names, kind, meaning in _ENTRY.findall(cleandoc(owner.__doc__ or "")):
            entries |= dict.fromkeys(names.split(", "), (kind, dedent(meaning).strip()))
    for name in (*PUBLIC, *_READ_ONLY):
        trait = getattr(widget, name)
        kind, meaning = entries.get(name) or (_READ_ONLY.get(name, ""), trait.help)
        use = "It is read-only, and can be observed." if name in _READ_ONLY else _ASSIGNING
        trait.help = trait.metadata["help"] = meaning
        trait.__doc__ = _HELP.format(name=name, kind=kind, meaning=meaning, use=use)
