"""A widget's clusters, settings and hand edits as a JSON file, and back. docs/saving.md has the format."""

from collections.abc import Hashable, Mapping
from dataclasses import asdict, replace
from typing import Any

from ...explore._axis import Bars
from ...explore._bars import restore_bars
from ...explore._categories import checked_display, standing_orders
from ...explore._display import DISPLAY_NAMES, DisplaySettings
from ...explore._exploration import Exploration, KeptClustering
from ...explore._keys import Keys
from ...explore._layout import as_saved
from ...explore._new_data import carried_over
from ...explore._saved_clusters import Reopened, read_clusters, row_marks, write_clusters
from ...fitting._parameters import Parameters
from ...fitting._prepare import read_dataset
from ...legacy._states import as_released, upgraded
from ...saving._document import STATE, FilePath, document_text, read_document, reading, sealed, unsealed
from ...saving._graph import Damaged, from_json, to_json
from ...saving._row_keys import RowKeys, RowMatch
from ...table._dataset import Dataset
from ...utilities._messages import listing
from ...utilities._progress import Progress
from .._codec import decode, encode
from .._wire import setting
from ._values import plain_selection

#: The parameters that decide what the rows in memory are: baskets, or an engine's distinct rows.
_SHAPING = ("baskets", "weights", "columns", "primary", "priorities", "kinds", "bins", "truth", "clusters")


def state_text(state: Exploration) -> str:
    keys, dataset, picture = state.keys, state.dataset, state.picture
    display = replace(state.display, category_order=standing_orders(state.display, state.clusters))
    named = {*setting(state, "axes"), *state.selection, *display.category_order, *display.merges}
    named |= {display.color_by, state.parameters.truth}
    drawn = [name for name in dataset.columns if name in named]

    def clustering(one: Exploration | KeptClustering) -> dict[str, Any]:
        settings = {name: encode(name, value, keys) for name, value in one.parameters.as_dict().items()}
        given = one.parameters.clusters
        settings["clusters"] = keys.key(given) if given is not None and isinstance(given, Hashable) else None
        own = drawn if one is state else ()
        return {"parameters": to_json(settings), **write_clusters(one.parameters, one.clusters, keys, own)}

    parts = [clustering(state), *map(clustering, state.kept_clusterings)]
    marks = row_marks(parts, len(dataset))
    refers_to_rows = any(part["moves"] or part["undone"] or part["labels"] for part in parts)
    saved = {
        "table": {
            "rows": len(dataset),
            "columns": keys.keyed(list(dataset.columns)),
            "skips_header_rows": dataset.skips_header_rows,
        },
        "look": to_json({name: encode(name, getattr(display, name), keys) for name in DISPLAY_NAMES}),
        "shown": {
            "axes": keys.keyed(setting(state, "axes")),
            "orders": {axis.key: picture.ids_in_order(axis) for axis in picture.route},
            "bars": {
                axis.key: axis.bars and asdict(axis.bars)
                for axis in picture.columns
                if axis.key in picture.simplifiable
            },
        },
        "selection": {keys.key(name): value for name, value in plain_selection(state).items()},
        "clustering": parts[0],
        "pins": [
            {"number": k.number, **part} for k, part in zip(state.kept_clusterings, parts[1:], strict=True)
        ],
        "row_keys": sealed(RowKeys.of(dataset).following(marks > 0)) if refers_to_rows else None,
    }
    return document_text(STATE, saved)


def open_state(data: object, path: FilePath, overrides: Mapping[str, Any], progress: Progress) -> Exploration:
    saved = read_document(path, STATE)
    is_released = saved["version"] == 1
    with reading(path):
        settings = saved["clustering"]["parameters"]
        settings = settings if is_released else from_json(settings)
        shaping = Parameters().changed({name: settings.get(name) for name in _SHAPING})
    dataset = read_dataset(data, shaping)
    with reading(path, f"The state in {path} does not fit this table."):
        table = saved["table"]
        if dataset.skips_header_rows and not table.get("skips_header_rows") and table["rows"] == len(dataset):
            dataset = dataset.with_header_rows()
        if is_released:
            dataset = as_released(dataset)
            saved = upgraded(saved, dataset, decode, progress)
        state = _restored(dataset, saved, strict=is_released)
    if not overrides:
        return state
    changed = state.changed(overrides, progress)
    return replace(changed, remarks=(*state.remarks, *changed.remarks))


class _SavedKeys(Keys):
    """A column that the table lacks keeps its key as its name, so that it can be dropped with a notice."""

    def name(self, key: object) -> Hashable:
        return self._names.get(key, key) if isinstance(key, str) else super().name(key)


def _restored(dataset: Dataset, saved: Mapping[str, Any], strict: bool) -> Exploration:
    """Unless `strict`, a setting that no longer applies is dropped with a notice."""
    keys = _SavedKeys(dataset.columns)
    match = _matched_rows(dataset, saved, keys)
    look = {name: decode(name, value, keys) for name, value in from_json(saved["look"]).items()}
    lost: list[str] = []

    def clustering(part: Mapping[str, Any], known: Dataset) -> Reopened:
        settings = {name: decode(name, value, keys) for name, value in from_json(part["parameters"]).items()}
        if settings.get("clusters") is not None:
            settings["clusters"] = keys.name(settings["clusters"])
        parameters, _, dropped = carried_over(Parameters().changed(settings), DisplaySettings(), dataset)
        lost.extend(dropped)
        return read_clusters(known, parameters, part, keys, match)

    main = clustering(saved["clustering"], dataset)
    restore_bars(main.clusters, _saved_bars(saved["shown"], keys, main.clusters.dataset))
    kept = {int(part["number"]): clustering(part, dataset) for part in saved["pins"]}
    remarks = [*main.remarks, *(f"Kept {n}: {said}" for n, one in kept.items() for said in one.remarks)]
    _, display, dropped = carried_over(Parameters(), DisplaySettings().changed(look), main.clusters.dataset)
    if lost := [*lost, *dropped]:
        remarks.append(f"Dropped what the table lacks from {listing(dict.fromkeys(lost))}.")
    if main.parameters.columns is None and (added := _added_columns(dataset, saved, keys)):
        remarks.append(f"The saved clusters do not use {listing(added)}; refit() takes in new columns.")
    if not strict:
        display, undone = checked_display(display, main.clusters, ())
        display = replace(display, category_order=standing_orders(display, main.clusters))
        remarks += undone
    if display.cluster_order is not None:
        display = replace(
            display, cluster_order=[main.ids[i] for i in display.cluster_order if i in main.ids]
        )
    state = Exploration.of(main.parameters, main.clusters, {n: getattr(display, n) for n in DISPLAY_NAMES})
    state = replace(
        _as_shown(state, saved["shown"], keys, main.ids),
        kept_clusterings=tuple(KeptClustering(n, one.parameters, one.clusters) for n, one in kept.items()),
    )
    ids = {keys.cluster: main.ids} | {keys.kept_clusterings[n - 1]: one.ids for n, one in kept.items()}
    for key, value in saved["selection"].items():
        name = keys.name(key)
        if key in ids:
            value = [ids[key][label] for label in value if label in ids[key]]
        try:
            state = state.selecting({**state.selection, name: value})
        except ValueError:
            if strict:
                raise
            remarks.append(f"Cleared the selection on {name}, which does not apply to this table.")
    return replace(state, remarks=tuple(remarks))


def _matched_rows(dataset: Dataset, saved: Mapping[str, Any], keys: Keys) -> RowMatch | None:
    if saved["row_keys"] is None:
        return None
    rows = unsealed(saved["row_keys"])
    if not isinstance(rows, RowKeys):
        raise Damaged("it lacks the keys of its rows")
    marks = row_marks([saved["clustering"], *saved["pins"]], len(rows.keys))
    return rows.renamed(keys.present_name).match(dataset, marks)


def _added_columns(dataset: Dataset, saved: Mapping[str, Any], keys: Keys) -> list[Hashable]:
    known = set(saved["table"]["columns"])
    return [name for name in dataset.names if keys.key(name) not in known]


def _saved_bars(shown: Mapping[str, Any], keys: Keys, dataset: Dataset) -> dict[Hashable, Bars | None]:
    return {
        name: bars and Bars(tuple(map(tuple, bars["groups"])), tuple(map(float, bars["cuts"])))
        for key, bars in shown.get("bars", {}).items()
        if (name := keys.name(key)) in dataset.columns
    }


def _as_shown(
    state: Exploration, shown: Mapping[str, Any], keys: Keys, ids: Mapping[int, int]
) -> Exploration:
    """With the axes and orders that were on the screen, though the user had not fixed them."""
    axes = [name for name in decode("axes", shown["axes"], keys) if name in state.dataset.columns]
    wanted = dict(shown["orders"])
    labels = {str(before): str(after) for before, after in ids.items()}
    wanted[keys.cluster] = [labels[one] for one in wanted.get(keys.cluster, ()) if one in labels]
    names = axes or setting(state, "axes")
    picture = as_saved(state.clusters, state.keys, state.display, state.parameters, names, wanted)
    orders = dict(picture.orders)
    for axis in picture.columns:
        if axis.ordered and not set(axis.ids[: axis.size - axis.tail]) <= set(wanted.get(axis.key, ())):
            # Other rows have other bins, and a part of the saved order would only shuffle them.
            orders[axis.key] = axis.arranged(())
    return replace(state, picture=replace(picture, orders=orders))
