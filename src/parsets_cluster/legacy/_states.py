"""Finding again the clusters of a state of format version 1, which holds only their settings."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from hashlib import sha256
from itertools import islice
from typing import Any
from zlib import crc32

import numpy as np
import pandas as pd

from ..explore._clusters import Clusters
from ..explore._keys import Keys
from ..explore._saved_clusters import read_labels, read_moves, read_style, read_waiting, write_clusters
from ..explore._styles import complete_styles
from ..fitting._parameters import Parameters
from ..fitting._prepare import open_dataset
from ..fitting._record import FitRecord
from ..saving._document import sealed
from ..saving._graph import to_json
from ..saving._row_keys import RowKeys
from ..table._column import factorize
from ..table._dataset import Dataset
from ..table._units import Unit
from ..utilities._messages import counted, listing, quoted
from ..utilities._notices import Notice
from ..utilities._progress import Progress
from ._fitting import released_fit
from ._names import released_descriptions

Decode = Callable[[str, Any, Keys], Any]
_DIGESTED_COLUMNS = 12
#: On other rows the clusters differ a little, so a name goes to a centre that is only this like its own.
_LIKENESS = 0.6
_FITTED_AGAIN = (
    "These are not the saved rows in their order, and a state of version 1 holds no model, so the clusters "
    "were found again. Check their names."
)


def as_released(dataset: Dataset) -> Dataset:
    """The dataset with any rows of header as rows of answers, which is how version 0.1 took them."""
    source = dataset._source
    return Dataset(dataset.data, source=replace(source, blanked=None)) if source.blanked else dataset


def upgraded(
    saved: Mapping[str, Any], dataset: Dataset, decode: Decode, progress: Progress
) -> dict[str, Any]:
    """A state of format version 1 as one of version 2, with the clusters that it has on a table."""
    keys, table = Keys(dataset.columns), saved["table"]
    present = set(keys.keyed(list(dataset.columns)))
    if lacking := [
        k for k in dict.fromkeys([*table["columns"], *saved["shown"]["axes"]]) if k not in present
    ]:
        raise ValueError(f"The table lacks {listing(map(quoted, lacking))}.")
    digests = {keys.name(k) if k in present else (k,): one for k, one in table["digests"].items()}
    same_rows, parts = _has_rows_of(dataset, table["rows"], digests), [saved["clustering"], *saved["pins"]]
    if not same_rows and any(part["labels"] or part["moves"] for part in parts):
        differs = "these differ in values or order"
        if len(dataset) != table["rows"]:
            differs = f"this one has {len(dataset):,}"
        raise ValueError(
            f"It has hand edits or labels for {counted(table['rows'], 'row')}, and {differs}. "
            "Open it with the table that it was saved from."
        )
    look = saved["look"]
    named = {*saved["shown"]["axes"], *saved["selection"], *look["category_order"], *look["merges"]}
    drawn = [name for name in dataset.names if keys.key(name) in {*named, look["color_by"]}]
    selection, upgraded_parts = dict(saved["selection"]), []
    for part in parts:
        parameters = _parameters(part, keys, decode, len(dataset))
        names = list(map(keys.name, table["columns"]))
        if part is not parts[0] and part["styles"]:
            asked = dict.fromkeys([*(parameters.columns or dataset.names), *parameters.primaries])
            names = [name for name in asked if str(name) in part["styles"][0]["center"]]
        opened = open_dataset(dataset.data, parameters, dataset)
        opened, fitted = released_fit(opened, parameters, names, drawn, len(part["styles"]), progress)
        if not same_rows:
            fitted = replace(fitted, notices=(Notice(_FITTED_AGAIN, "warning"), *fitted.notices))
        clusters, ids = _clusters(opened, fitted, part if same_rows else {**part, "undone": []}, keys)
        key = keys.cluster if part is parts[0] else keys.kept_clusterings[part["number"] - 1]
        if key in selection and fitted.method and not same_rows:
            selection[key] = [ids[label] for label in selection[key] if label in ids]
        written = write_clusters(parameters, clusters, keys, drawn)
        upgraded_parts.append({**part, **written, "parameters": to_json(part["parameters"])})
    refers_to_rows = any(part["moves"] or part["undone"] or part["labels"] for part in upgraded_parts)
    return {
        **saved,
        "table": {"rows": len(dataset), "columns": list(present)},
        # That version drew every axis in full.
        "look": to_json({**look, "detail": "full"}),
        "selection": selection,
        "clustering": upgraded_parts[0],
        "pins": upgraded_parts[1:],
        "row_keys": sealed(RowKeys.of(dataset)) if refers_to_rows else None,
    }


def _parameters(part: Mapping[str, Any], keys: Keys, decode: Decode, n_rows: int) -> Parameters:
    settings = {name: decode(name, value, keys) for name, value in part["parameters"].items()}
    if part["labels"]:
        values, codes = part["labels"]["values"], read_labels(part["labels"]["codes"], n_rows)
        is_text = any(isinstance(value, str) for value in values)
        settings["clusters"] = np.array([*values, -1], dtype=object if is_text else np.int64)[codes]
    elif settings.get("clusters") is not None:
        settings["clusters"] = keys.name(settings["clusters"])
    return Parameters().changed(settings)


def _clusters(
    dataset: Dataset, fitted: FitRecord, part: Mapping[str, Any], keys: Keys
) -> tuple[Clusters, dict[int, int]]:
    """The clusters with their names and hand edits, and the label that each saved one has now."""
    before = read_waiting(part["styles"])
    styles, left = complete_styles(fitted, {}, before, (), _LIKENESS)
    if lost := [one.style.name for one in left if one.style.name]:
        said = Notice(f"No cluster now matches {listing(map(quoted, lost))}.", "warning")
        fitted = replace(fitted, notices=(said, *fitted.notices))
    clusters = replace(
        Clusters.of(dataset, fitted),
        styles=styles,
        waiting=(*read_waiting(part["waiting"]), *(one for one in left if one.style.is_users)),
        hand_styles={str(one["name"]): read_style(one) for one in part["hand_styles"]},
        moves=read_moves(part["moves"], len(dataset), keys),
        undone=read_moves(part["undone"], len(dataset), keys),
    ).replayed()
    result = clusters.outcome.result
    ids = {one.label: styles.index(one.style) for one in before if one not in left and one.style in styles}
    words: dict[int | None, str] = dict(zip(result.cluster_ids, released_descriptions(result), strict=True))
    return clusters.described(words), ids | {-1: -1}


def _has_rows_of(dataset: Dataset, n_rows: int, known: Mapping[Any, str]) -> bool:
    """Whether the state's digests are of these rows in this order, though a few columns be edited."""
    if len(dataset) != n_rows:
        return False
    found = ((name, _digest(dataset, name)) for name in dataset.loaded_names)
    present = dict(islice(((name, one) for name, one in found if one), _DIGESTED_COLUMNS))
    others = (name for name in known if name in dataset.loaded_names and name not in present)
    present |= {name: one for name in others if (one := _digest(dataset, name))}
    changed = {name: one for name, one in known.items() if one not in present.values()}
    shuffled = {one[-16:] for one in changed.values()} & {
        one[-16:] for one in present.values() if one not in known.values()
    }
    edited = sum(name in dataset.loaded_names for name in changed)
    return not shuffled and (len(known) - len(changed) > edited or not (known or present))


def _digest(dataset: Dataset, name: Hashable) -> str | None:
    """Fingerprints of a column's values, in their order and in any; None if it is constant."""
    codes, values = factorize(dataset.series(name))
    if codes.min() == codes.max():
        return None
    if isinstance(values, pd.CategoricalIndex):
        values = values.astype(values.categories.dtype)
    if unit := Unit.of(values):
        with np.errstate(over="ignore"):
            marks = unit.numbers(values).astype("<f4" if unit.quantity == "number" else "<f8").astype("<f8")
    else:
        marks = np.array([crc32(str(value).encode("utf-8", "replace")) for value in values], dtype="<f8")
    rows = np.append(np.nan_to_num(marks, nan=np.inf), np.inf).astype("<f8")[codes]
    return ":".join(sha256(part.tobytes()).hexdigest()[:16] for part in (rows, np.sort(rows)))
