"""Settings and hand edits as a JSON file, and back. docs/saving.md has the format."""

import json
from collections.abc import Hashable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from ...explore._categories import standing_orders
from ...explore._display import DISPLAY_NAMES
from ...explore._exploration import Exploration, KeptClustering
from ...explore._keys import Keys
from ...explore._new_data import digests, has_rows_of
from ...fitting._parameters import Parameters
from ...fitting._prepare import read_dataset
from ...table._dataset import Dataset
from ...utilities._messages import counted, listing, quoted
from ...utilities._progress import Progress
from .._codec import decode, encode
from .._wire import setting
from ._saved_clusters import holds_rows, read_clusters, write_clusters
from ._values import plain_selection

FORMAT = "parsets-cluster state"
VERSION = 1
#: The parameters that decide what the rows in memory are: baskets, or an engine's distinct rows.
_SHAPING = ("baskets", "weights", "columns", "primary", "priorities", "kinds", "bins", "truth", "clusters")


def state_text(state: Exploration) -> str:
    keys, dataset, picture = state.keys, state.dataset, state.picture
    display = replace(state.display, category_order=standing_orders(state.display, dataset))
    saved = {
        "format": FORMAT,
        "version": VERSION,
        "table": {
            "rows": len(dataset),
            "columns": keys.keyed(state.clusters.fitted.table.names),
            "digests": {keys.key(name): digest for name, digest in digests(dataset).items()},
        },
        "look": {name: encode(name, getattr(display, name), keys) for name in DISPLAY_NAMES},
        "shown": {
            "axes": keys.keyed(setting(state, "axes")),
            "orders": {axis.key: picture.ids_in_order(axis) for axis in picture.route},
        },
        "selection": {keys.key(name): value for name, value in plain_selection(state).items()},
        "clustering": write_clusters(state.parameters, state.clusters, keys),
        "pins": [
            {"number": p.number, **write_clusters(p.parameters, p.clusters, keys)}
            for p in state.kept_clusterings
        ],
    }
    return json.dumps(saved, indent=1, allow_nan=False) + "\n"


def open_state(
    data: object, path: str | PathLike[str], overrides: Mapping[str, Any], progress: Progress
) -> Exploration:
    saved = _read(path)
    try:
        settings = saved["clustering"]["parameters"]
        dataset = read_dataset(data, Parameters().changed({name: settings.get(name) for name in _SHAPING}))
        state = _restored(dataset, saved, progress)
    except ValueError as error:
        raise ValueError(f"The state in {path} does not fit this table. {error}") from error
    except (KeyError, TypeError, AttributeError, IndexError) as error:
        raise ValueError(
            f"The state in {path} is damaged ({type(error).__name__}: {error}). Save it again."
        ) from error
    return state.changed(overrides, progress) if overrides else state


def _read(path: str | PathLike[str]) -> dict[str, Any]:
    if not isinstance(path, str | PathLike):
        raise TypeError(f"state must be the path of a file written by save('x.json'); got {quoted(path)}.")
    try:
        saved = json.loads(Path(path).expanduser().read_bytes())
    except ValueError as error:
        raise ValueError(f"{path} is not JSON ({error}). Give a file written by save('x.json').") from error
    if not isinstance(saved, dict) or saved.get("format") != FORMAT or type(saved.get("version")) is not int:
        raise ValueError(
            f"{path} is not a saved state of this widget. Give a file written by save('x.json')."
        )
    if saved["version"] > VERSION:
        raise ValueError(
            f"{path} has format version {saved['version']}, which is newer than version {VERSION} that this "
            "release reads. Upgrade parsets-cluster."
        )
    return saved


def _restored(dataset: Dataset, saved: dict[str, Any], progress: Progress) -> Exploration:
    keys, table = Keys(dataset.columns), saved["table"]
    present = set(keys.keyed(dataset.columns))
    if lacking := [
        key for key in dict.fromkeys([*table["columns"], *saved["shown"]["axes"]]) if key not in present
    ]:
        raise ValueError(f"The table lacks {listing(map(quoted, lacking))}.")
    known: dict[Hashable, str] = {
        keys.name(k) if k in present else (k,): one for k, one in table["digests"].items()
    }
    same_rows = has_rows_of(dataset, table["rows"], known)
    if not same_rows and any(map(holds_rows, [saved["clustering"], *saved["pins"]])):
        differs = (
            f"this one has {len(dataset):,}"
            if len(dataset) != table["rows"]
            else "these differ in values or order"
        )
        raise ValueError(
            f"It has hand edits or labels for {counted(table['rows'], 'row')}, and {differs}. "
            "Open it with the table that it was saved from."
        )
    parameters, clusters = read_clusters(dataset, saved["clustering"], keys, progress, saved)
    display = {name: decode(name, value, keys) for name, value in saved["look"].items()}
    shown = saved["shown"]
    state = Exploration.of(parameters, clusters, display)
    picture = state.changed({"axes": decode("axes", shown["axes"], keys)}).picture
    orders = {axis.key: axis.arranged(shown["orders"].get(axis.key, ())) for axis in picture.route}
    kept_clusterings = tuple(
        KeptClustering(int(kept["number"]), *read_clusters(clusters.dataset, kept, keys, progress, saved))
        for kept in saved["pins"]
    )
    state = replace(state, picture=replace(picture, orders=orders), kept_clusterings=kept_clusterings)
    return state.selecting({keys.name(key): value for key, value in saved["selection"].items()})
