"""One clustering in a saved state: its model, and what the user did to its clusters."""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Collection, Hashable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from ..fitting._parameters import Parameters
from ..fitting._prepare import open_dataset
from ..fitting._record import FitRecord
from ..saving._document import sealed, unsealed
from ..saving._graph import Damaged
from ..saving._models import checked
from ..saving._reopening import assigned_rows
from ..saving._row_keys import RowMatch, refined
from ..saving._saved_fit import SavedFit
from ..table._dataset import Dataset
from ..utilities._arrays import Ints
from ..utilities._messages import counted
from ..utilities._notices import Notice
from ._clusters import Clusters
from ._hand import Move, moves_on
from ._keys import Keys
from ._new_data import given_labels
from ._reopened import on_dataset
from ._saved_formulas import read_formula, write_formula
from ._styles import Style, UnmatchedStyle, checked_color


@dataclass(frozen=True, eq=False)
class Reopened:
    parameters: Parameters
    clusters: Clusters
    #: The label that each saved cluster has now. One that has no rows here is absent.
    ids: Mapping[int, int]
    remarks: tuple[str, ...]


def write_clusters(
    parameters: Parameters, clusters: Clusters, keys: Keys, drawn: Collection[Hashable] = ()
) -> dict[str, Any]:
    """`drawn` are the columns whose coding is saved besides those clustered on."""
    saved, styles = clusters.as_saved(drawn)
    given = not isinstance(parameters.clusters, Hashable)
    result, titles = clusters.result, clusters.saved_titles if clusters.source else clusters.titles
    return {
        "styles": [asdict(style) for style in styles],
        "waiting": [
            {"center": dict(sorted(one.center)), "label": one.label, **asdict(one.style)}
            for one in clusters.waiting
            if one.style not in styles
        ],
        "hand_styles": [asdict(style) for style in clusters.hand_styles.values()],
        "made": dict(zip(clusters.outcome.made, clusters.ids[len(clusters.styles) :], strict=True)),
        "descriptions": dict(zip(map(str, result.cluster_ids), result.descriptions, strict=True)),
        "titles": {keys.key(name): title for name, title in titles.items() if name in keys},
        "moves": [_write_move(move, keys) for move in clusters.moves],
        "undone": [_write_move(move, keys) for move in clusters.undone],
        "labels": _squeezed(clusters.fitted.row_labels.astype(np.int8).tobytes()) if given else None,
        "model": sealed(saved),
    }


def read_clusters(
    known: Dataset, parameters: Parameters, saved: Mapping[str, Any], keys: Keys, match: RowMatch | None
) -> Reopened:
    """`match` finds the saved rows among the dataset's. It is None if nothing refers to them."""
    fit = unsealed(saved["model"], keys.present_name)
    if not isinstance(fit, SavedFit) or checked(fit.record).n_clusters != len(saved["styles"]):
        raise Damaged("its names do not fit its model")
    dataset = open_dataset(known.data, parameters, known)
    remarks: list[str] = []
    moves: tuple[Move, ...] = ()
    undone: tuple[Move, ...] = ()
    if match is not None:
        n_rows = len(match.ambiguous)
        moves, undone = (read_moves(saved[name], n_rows, keys) for name in ("moves", "undone"))
        moves, undone, remarks = moves_on(match, moves, undone)
        if saved["labels"]:
            labels = _labels_on(match, read_labels(saved["labels"], n_rows), fit.record, dataset, remarks)
            parameters = parameters.changed({"clusters": given_labels(fit.record, labels)})
    elif saved["moves"] or saved["labels"]:
        raise Damaged("it lacks the rows that its hand edits or labels are of")
    clusters, ids, lost = on_dataset(fit, tuple(map(read_style, saved["styles"])), dataset, parameters)
    titles = {keys.name(key): str(title) for key, title in saved["titles"].items()}
    titles = {name: title for name, title in titles.items() if name in clusters.dataset.columns}
    clusters = replace(
        clusters,
        titles=titles,
        saved_titles=titles,
        waiting=(*read_waiting(saved["waiting"]), *clusters.waiting),
        hand_styles={str(one["name"]): read_style(one) for one in saved["hand_styles"]},
        moves=moves,
        undone=undone,
    ).replayed()
    made = dict(zip(clusters.outcome.made, clusters.ids[len(clusters.styles) :], strict=True))
    ids |= {int(label): made[name] for name, label in saved["made"].items() if name in made}
    if moves and clusters.fitted.saved_descriptions:
        words = {ids.get(int(label)): str(text) for label, text in saved["descriptions"].items()}
        clusters = clusters.described(words)
    return Reopened(parameters, clusters, ids, (*remarks, *lost))


def _labels_on(match: RowMatch, labels: Ints, model: FitRecord, dataset: Dataset, remarks: list[str]) -> Ints:
    """Given labels follow their rows, and other rows take the nearest centre."""
    if not (others := int(np.count_nonzero(match.sources < 0))):
        return labels[match.sources]
    said = f"The saved labels are not of {counted(others, 'row')} here, so each took the nearest centre."
    remarks.append(Notice(said, "warning"))
    return np.asarray(
        match.carry(labels, assigned_rows(model, dataset).row_labels if model.fit.model else -1)
    )


def row_marks(parts: Collection[Mapping[str, Any]], n_rows: int) -> Ints:
    """A number for each saved row, which rows share if they have the same given labels and hand edits."""
    marks: Ints = np.zeros(n_rows, dtype=np.int64)
    for part in parts:
        bits = (_expanded(move["rows"], (n_rows + 7) // 8) for move in (*part["moves"], *part["undone"]))
        columns = [read_labels(part["labels"], n_rows) + 1] if part["labels"] else []
        marks = refined(marks, [*columns, *(Move(one, None, "").rows(n_rows) for one in bits)])
    return marks


def read_labels(text: str, n_rows: int) -> Ints:
    return np.frombuffer(_expanded(text, n_rows), dtype=np.int8)


def read_style(saved: Mapping[str, Any]) -> Style:
    slot, name, color = saved["slot"], saved["name"], saved["color"]
    if type(slot) is not int or not 0 <= slot < 10_000:
        raise Damaged("a cluster has no valid place in the palette")
    return Style(slot, None if name is None else str(name), None if color is None else checked_color(color))


def read_waiting(saved: list[Any]) -> list[UnmatchedStyle]:
    return [
        UnmatchedStyle(frozenset(one["center"].items()), int(one["label"]), read_style(one)) for one in saved
    ]


def read_moves(saved: list[Any], n_rows: int, keys: Keys) -> tuple[Move, ...]:
    return tuple(
        Move(
            _expanded(move["rows"], (n_rows + 7) // 8),
            move["target"] and str(move["target"]),
            str(move["where"]),
            read_formula(move["condition"], keys) if "condition" in move else None,
        )
        for move in saved
    )


def _write_move(move: Move, keys: Keys) -> dict[str, Any]:
    condition = {"condition": write_formula(move.condition, keys)} if move.condition else {}
    return {"rows": _squeezed(move.bits), "target": move.target, "where": move.where, **condition}


def _squeezed(raw: bytes) -> str:
    return b64encode(zlib.compress(raw)).decode()


def _expanded(text: str, size: int) -> bytes:
    try:
        raw = zlib.decompressobj().decompress(b64decode(text), size + 1)
    except (ValueError, zlib.error):
        raw = b""
    if len(raw) != size:
        raise Damaged("a list of rows cannot be read")
    return raw
