"""Loading a saved model, and pickling a `Clustering` in the same stable format."""

import copyreg
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from os import PathLike
from typing import Any

from ..saving._document import VERSION, reading
from ..saving._graph import Newer, pack, unpack
from ..saving._models import FROM_THE_MODEL, load_model
from ._clustering import Clustering


@dataclass(frozen=True, eq=False, repr=False)
class LoadedClustering(Clustering):
    """A `Clustering` that has its model but not its rows."""

    #: What the saved one answered, by the name of the attribute or method.
    _answers: Mapping[str, Any]

    def __getattribute__(self, name: str) -> Any:
        if name.startswith("_") or name in FROM_THE_MODEL or not hasattr(Clustering, name):
            return super().__getattribute__(name)

        def answer(*arguments: Any, **keywords: Any) -> Any:
            if name not in self._answers or arguments or keywords:
                raise ValueError(
                    f"{name} needs the rows, and a saved model does not hold them. Label a table with "
                    "predict(table), or keep the rows' clusters with pickle or a widget's state."
                )
            return deepcopy(self._answers[name])

        return answer if callable(getattr(Clustering, name)) else answer()


def load(path: str | PathLike[str]) -> Clustering:
    """Read a model that `Clustering.save` wrote. No code is run from the file.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    Clustering
        It predicts as the saved one did, and has its names, sizes, centres and scores. It has no rows, so
        `labels` and `memberships` raise.

    Raises
    ------
    ValueError
        If the file is damaged, too large, nested too deeply, or from a newer release.

    Examples
    --------
    >>> import tempfile
    >>> from parsets_cluster import cluster, datasets, load
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     cluster(datasets.titanic(), primary="Class", threshold=1).save(f"{folder}/model.json")
    ...     load(f"{folder}/model.json").predict(datasets.titanic().tail(2)).tolist()
    [0, 0]
    """
    given: object = path
    return _unpickled(given) if isinstance(given, dict) else LoadedClustering(*load_model(path))


def _pickled(result: Clustering) -> tuple[Any, tuple[dict[str, Any]]]:
    """A call of `load` on plain data, so that a pickle names nothing that is private."""
    answers = result._answers if isinstance(result, LoadedClustering) else None
    record = result._record.explained(other_columns=True)
    return load, ({"version": VERSION, **pack([record, answers], as_json=False)},)


def _unpickled(saved: dict[str, Any]) -> Clustering:
    with reading("The pickle"):
        if saved["version"] > VERSION:
            raise Newer(f"format version {saved['version']}")
        record, answers = unpack(saved)
    return Clustering(record) if answers is None else LoadedClustering(record, answers)


load.__module__ = "parsets_cluster"
for _kind in (Clustering, LoadedClustering):
    copyreg.pickle(_kind, _pickled)
