"""One clustering in a saved state: its parameters, and what the user did to its clusters."""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Hashable, Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from ...explore._clusters import Clusters
from ...explore._hand import Move
from ...explore._keys import Keys
from ...explore._styles import Style, UnmatchedStyle, center_items, checked_color, complete_styles
from ...fitting._parameters import Parameters
from ...fitting._prepare import open_dataset
from ...legacy._names import released_descriptions
from ...legacy._states import released_fit
from ...table._dataset import Dataset
from ...utilities._progress import Progress
from .._codec import decode, encode
from ._saved_formulas import read_formula, write_formula
from ._values import plain

#: On other rows the clusters differ a little, so a name goes to a centre that is only this like its own.
_LIKENESS = 0.6


def write_clusters(parameters: Parameters, clusters: Clusters, keys: Keys) -> dict[str, Any]:
    fitted, given = clusters.fitted, parameters.clusters
    settings = {name: encode(name, value, keys) for name, value in parameters.as_dict().items()}
    settings["clusters"] = keys.key(given) if given is not None and isinstance(given, Hashable) else None
    if isinstance(settings["bins"], Mapping):
        settings["bins"] = {
            k: b if isinstance(b, int) else list(map(plain, b)) for k, b in settings["bins"].items()
        }
    labels = None
    if not isinstance(given, Hashable):
        values = [name or label for name, label in zip(fitted.names, fitted.cluster_ids, strict=True)]
        labels = {"values": values, "codes": _squeezed(fitted.row_labels.astype(np.int8).tobytes())}
    present = [
        UnmatchedStyle(center, i, s)
        for i, (center, s) in enumerate(zip(center_items(fitted), clusters.styles, strict=True))
    ]

    def styles(waiting: list[UnmatchedStyle]) -> list[dict[str, Any]]:
        return [
            {"center": dict(sorted(one.center)), "label": one.label, **asdict(one.style)} for one in waiting
        ]

    def moves(made: tuple[Move, ...]) -> list[dict[str, Any]]:
        return [
            {"rows": _squeezed(move.bits), "target": move.target, "where": move.where}
            | ({"condition": write_formula(move.condition, keys)} if move.condition else {})
            for move in made
        ]

    return {
        "parameters": settings,
        "labels": labels,
        "styles": styles(present),
        "waiting": styles(list(clusters.waiting)),
        "hand_styles": [asdict(style) for style in clusters.hand_styles.values()],
        "moves": moves(clusters.moves),
        "undone": moves(clusters.undone),
    }


def holds_rows(saved: Mapping[str, Any]) -> bool:
    """Whether it refers to particular rows, and so fits only the table that it was made on."""
    return bool(saved["labels"] or saved["moves"] or saved["undone"])


def read_clusters(
    known: Dataset, saved: Mapping[str, Any], keys: Keys, progress: Progress, whole: Mapping[str, Any]
) -> tuple[Parameters, Clusters]:
    settings = {name: decode(name, value, keys) for name, value in saved["parameters"].items()}
    if saved["labels"]:
        codes = np.frombuffer(_expanded(saved["labels"]["codes"], len(known)), dtype=np.int8)
        values = saved["labels"]["values"]
        is_text = any(isinstance(value, str) for value in values)
        settings["clusters"] = np.array([*values, -1], dtype=object if is_text else np.int64)[codes]
    elif settings.get("clusters") is not None:
        settings["clusters"] = keys.name(settings["clusters"])
    parameters = Parameters().changed(settings)
    dataset = open_dataset(known.data, parameters, known)
    names = list(map(keys.name, whole["table"]["columns"]))
    if saved is not whole["clustering"] and saved["styles"]:
        asked = dict.fromkeys([*(parameters.columns or dataset.names), *parameters.primaries])
        names = [name for name in asked if str(name) in saved["styles"][0]["center"]]
    shown = decode("axes", whole["shown"]["axes"], keys)
    dataset, fitted = released_fit(dataset, parameters, names, shown, len(saved["styles"]), progress)

    def style(one: Mapping[str, Any]) -> Style:
        name = None if one["name"] is None else str(one["name"])
        return Style(int(one["slot"]), name, None if one["color"] is None else checked_color(one["color"]))

    def waiting(name: str) -> list[UnmatchedStyle]:
        return [
            UnmatchedStyle(frozenset(one["center"].items()), int(one["label"]), style(one))
            for one in saved[name]
        ]

    def moves(name: str) -> tuple[Move, ...]:
        size = (len(dataset) + 7) // 8
        return tuple(
            Move(
                _expanded(m["rows"], size),
                m["target"] and str(m["target"]),
                str(m["where"]),
                read_formula(m["condition"], keys) if "condition" in m else None,
            )
            for m in saved[name]
        )

    styles, left = complete_styles(fitted, {}, waiting("styles"), (), _LIKENESS)
    clusters = replace(
        Clusters.of(dataset, fitted),
        styles=styles,
        waiting=(*waiting("waiting"), *(one for one in left if one.style.is_users)),
        hand_styles={str(one["name"]): style(one) for one in saved["hand_styles"]},
        moves=moves("moves"),
        undone=moves("undone"),
    )
    clusters = clusters.replayed()
    edited = replace(
        clusters.outcome.result, saved_descriptions=released_descriptions(clusters.outcome.result)
    )
    return parameters, replace(clusters, outcome=replace(clusters.outcome, result=edited))


def _squeezed(raw: bytes) -> str:
    return b64encode(zlib.compress(raw)).decode()


def _expanded(text: str, size: int) -> bytes:
    try:
        raw = zlib.decompressobj().decompress(b64decode(text), size + 1)
    except (ValueError, zlib.error):
        raw = b""
    if len(raw) != size:
        raise TypeError("a list of rows cannot be read")
    return raw
