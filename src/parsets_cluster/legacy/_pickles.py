"""Loading the pickles of version 0.1, which name modules, classes and fields that have since moved."""

import sys
from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from types import ModuleType
from typing import Any

from ..results._clustering import Clustering
from ..results._project import Projection
from ..saving._graph import build
from ._names import released_descriptions

_PACKAGE = __name__.partition(".")[0]
#: Each class that a pickled `Clustering` may name, with its name in the stable format and its fields.
#: "old:new" is a field that the format calls otherwise. A class with no name held only cached results.
_CLASSES = {
    "_given.NearestCenter": ("nearest center", "centers"),
    "analysis._comparison.Partition": ("", ""),
    "analysis._profiles.Mark": ("", ""),
    "analysis._silhouette.Silhouette": ("", ""),
    "engines._branches.NearestBranch": ("nearest branch", "centers measure labels"),
    "engines._census.Whole": ("", ""),
    "engines._formula.Formula": ("formula", "operation parts column table"),
    "measures._dice.dice": ("dice", ""),
    "measures._gower.Gower": ("gower", "ranges"),
    "measures._nominal.Nominal": ("nominal measure", "name shares examples"),
    "measures._scores.Shares": ("category counts", "counts"),
    "methods._ecclat.Itemsets": ("itemsets", "itemsets"),
    "methods._hierarchical.NearestLeaf": ("nearest leaf", "leaves measure labels"),
    "methods._lloyd.Centers": ("prototypes", "modes means"),
    "methods._lloyd.Space": ("column scaling", "matched scaled flagged origins factors"),
    "methods._method.Curve": ("curve", "parameter figure values figures"),
    "methods._method.Fit": (
        "fit",
        "labels centers model method used notices measure scores curve tree memberships itemsets",
    ),
    "methods._method.Tree": ("tree", "merges heights leaves"),
    "methods._mixture._model.Mixture": (
        "mixture",
        "labels log_weights log_probabilities scales means variances joint_means covariances",
    ),
    "methods._mixture._terms.Scale": ("mixture scale", "position priority low high origin mean spread grain"),
    "methods._parallelogram.Seeds": ("seeds", "lines:patterns primary"),
    "methods._parallelogram.WithinThreshold": ("within threshold", "seeds threshold"),
    "methods._prototypes.NearestPrototype": ("nearest prototype", "space centers labels"),
    "table._bins.Bins": ("bins", "cuts lows highs"),
    "table._column.Coded": ("coded column", "column codes exact notices"),
    "table._column.Column": (
        "column",
        "name kind labels values positions has_gap:has_missing unit bins codes_by_value merges_spellings",
    ),
    "table._table.Table": ("table", "columns codes counts priorities exact ignores_gaps:ignores_missing"),
    "table._units.Unit": ("unit", "quantity zone pattern:date_format period is_single"),
}
_RECORD = (
    "_table:table _fit:fit _lines:row_patterns _row_labels:row_labels _index:index _weights:weights "
    "_truth:truth _params:params _notices:notices _names:names _ids:ids _items:items"
)


class _Gone:
    """Stands for a class that no longer exists, and takes the attributes that the pickle gives it."""

    def memberships(self) -> None:
        """Pickles ask for this method of a model by name."""


class _ReleasedClustering:
    """Becomes a `Clustering` once the pickle has given it its attributes."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        upgrade = _Upgrade()
        fields = upgrade.fields(state, _RECORD)
        if whole := state["_whole"]:
            fields |= upgrade.fields(vars(whole), "rule counts")
        record = build("record", fields)
        record = replace(record, saved_descriptions=released_descriptions(record))
        self.__class__ = Clustering  # type: ignore[assignment]
        vars(self).update(vars(Clustering(record)))


class _Upgrade:
    """Rebuilds old objects through the stable format, keeping shared ones shared."""

    def __init__(self) -> None:
        self._formats = {id(_released_class(path)): how for path, how in _CLASSES.items()}
        self._done: dict[int, Any] = {}

    def fields(self, old: Mapping[str, Any], names: str) -> dict[str, Any]:
        pairs = (name.split(":") for name in names.split())
        return {pair[-1]: self.value(old[pair[0]]) for pair in pairs}

    def value(self, old: Any) -> Any:
        if type(old) is tuple:
            return tuple(map(self.value, old))
        if getattr(old, "__name__", None) == "memberships":
            return self.value(old.__self__).memberships
        how = self._formats.get(id(old)) or self._formats.get(id(type(old)))
        if how is None:
            return old
        if id(old) not in self._done:
            self._done[id(old)] = build(how[0], self.fields(vars(old), how[1]))
        return self._done[id(old)]


def _released_class(path: str) -> Any:
    """What now answers to a released name. One that is gone is given a stand-in."""
    module_name, _, name = f"{_PACKAGE}.{path}".rpartition(".")
    try:
        module = import_module(module_name)
    except ModuleNotFoundError:
        module = sys.modules[module_name] = ModuleType(module_name)
    if not hasattr(module, name):
        setattr(module, name, type(name, (_Gone,), {}))
    return getattr(module, name)


def _clustering_class(name: str) -> type:
    """A pickle asks for this class before any other, so the stand-ins are put in place only now."""
    if name != "Clustering":
        raise AttributeError(name)
    for path in _CLASSES:
        _released_class(path)
    return _ReleasedClustering


def answer_to_released_modules() -> None:
    """Let `pickle` import the modules in which version 0.1 had its results."""
    contents: dict[str, dict[str, Any]] = {
        "_clustering": {"__getattr__": _clustering_class},
        "_project": {"Projection": Projection},
    }
    for name, content in contents.items():
        module = sys.modules[f"{_PACKAGE}.{name}"] = ModuleType(f"{_PACKAGE}.{name}")
        vars(module).update(content)
