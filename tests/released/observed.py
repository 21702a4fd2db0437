"""What a user can see of a widget, a result and the package, as plain values."""

import inspect
import json

import numpy as np
import pandas as pd

import parsets_cluster

CLASSES = ("Clustering", "Comparison", "ParSetsCluster", "Projection")


def of_widget(w, case):
    seen = {
        "clusters": of_clusters(w.result, case),
        "rows": _label_of_each_row(w, case),
        "axes": w.axes,
        "category_order": list(w.category_order.items()),
        "look": [w.pinned, list(w.merges.items()), w.ribbons, w.orientation, w.color_by, w.view],
        "selection": list(w.selection),
        "selected": _selected(w, case),
        "predicted": of_predictions(w.result, case),
    }
    selection, seen["kept"] = w.selection, {}
    for number in range(1, 13):
        for label in range(-1, 12):
            try:
                w.selection = {f"kept {number}": [label]}
            except ValueError:
                continue
            seen["kept"][f"{number}: {label}"] = _selected(w, case)
    w.selection = selection
    w.redo()
    seen["redone"] = _label_of_each_row(w, case)
    for _ in range(4):
        w.undo()
    seen["undone"] = _label_of_each_row(w, case)
    return _plain(seen)


def of_result(result, case):
    seen = {"clusters": of_clusters(result, case), "predicted": of_predictions(result, case)}
    if case.form in ("frame", "sets"):
        seen["labels"] = result.labels.tolist()
        seen["memberships"] = result.memberships.iloc[::20].to_numpy().ravel().tolist()
    seen["itemsets"] = {label: sorted(items) for label, items in result.itemsets.items()}
    seen["centers"] = [[_cell(value) for value in row] for row in result.centers.to_numpy().tolist()]
    seen["scores"] = {**result.scores, "silhouette": np.nan_to_num(result.silhouette, nan=-9)}
    seen["notices"] = result.notices
    return _plain(seen)


def of_clusters(result, case):
    return {
        "method": result.method,
        "names": result.profile()["name"].to_dict(),
        "sizes": {label: round(size, 6) for label, size in result.sizes.items()},
        "columns": list(result.centers),
    }


def of_predictions(result, case):
    return result.predict(case.new_rows()).tolist() if result.n_clusters else None


def of_package():
    """Each public name, with the keywords and defaults of those that are called."""
    found = {name: getattr(parsets_cluster, name) for name in parsets_cluster.__all__}
    found |= {f"datasets.{name}": getattr(parsets_cluster.datasets, name) for name in ("titanic", "planted")}
    inherited = dir(__import__("anywidget").AnyWidget)
    for owner in CLASSES:
        members = [*dir(found[owner]), *getattr(found[owner], "__dataclass_fields__", ())]
        own = (name for name in members if name[0] != "_" and (name == "close" or name not in inherited))
        found |= {f"{owner}.{name}": getattr(found[owner], name, None) for name in own}
    return {name: _keywords(one, name) for name, one in sorted(found.items())}


def _keywords(one, name):
    if not (inspect.isfunction(one) or name == "ParSetsCluster"):
        return []
    parameters = inspect.signature(one.__init__ if name == "ParSetsCluster" else one).parameters.values()
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in parameters
        if p.name != "self"
    ]


def _in_memory(frame, case):
    if case.form == "duckdb":
        return frame.df()
    return pd.DataFrame(frame.collect().to_dict(as_series=False))


def _label_of_each_row(w, case):
    if case.form in ("frame", "sets"):
        return w.labels.tolist()
    # An engine's rows have no order, so they are put in that of their values.
    frame = _in_memory(w.to_frame(), case)
    return frame.sort_values(list(frame))["cluster"].tolist()


def _selected(w, case):
    if case.form in ("frame", "sets"):
        return w.selected.index.tolist()
    return len(_in_memory(w.selected, case))


def _cell(value):
    return None if pd.isna(value) else f"{value:.6g}" if isinstance(value, float) else str(value)


def _plain(seen):
    return json.loads(json.dumps(seen, default=lambda value: value.item()))
