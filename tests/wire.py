"""Reading what a widget sends to the browser, and speaking to it as the browser does."""

import json
from collections import Counter

import numpy as np

from parsets_cluster import ParSetsCluster, datasets
from tests.support import TITANIC_PRIORITIES


def titanic(**settings):
    thesis = {"primary": "Class", "threshold": 0.2, "priorities": TITANIC_PRIORITIES}
    return ParSetsCluster(datasets.titanic(), **thesis | settings)


def unpacked(value, buffer=b""):
    if isinstance(value, dict):
        if set(value) == {"value", "buffer"}:
            return unpacked(value["value"], value["buffer"])
        if set(value) == {"dtype", "bytes"}:
            raw = value["bytes"]
            return np.frombuffer(raw if isinstance(raw, bytes) else buffer[slice(*raw)], value["dtype"])
        return {key: unpacked(item, buffer) for key, item in value.items()}
    return [unpacked(item, buffer) for item in value] if isinstance(value, list | tuple) else value


def synced(widget, name):
    return unpacked(widget.get_state(name)[name])


def payload_bytes(widget):
    """All that is synced but the bundle. This also proves that it is valid JSON."""
    buffers = []
    state = {name: value for name, value in widget.get_state().items() if name not in ("_esm", "_css")}
    text = json.dumps(state, allow_nan=False, default=lambda raw: buffers.append(memoryview(raw).nbytes))
    return len(text) + sum(buffers)


def categories(widget, key, figure="count"):
    axis = next(axis for axis in synced(widget, "_scene")["axes"] if axis["key"] == key)
    return {category["label"]: category[figure] for category in axis["categories"]}


def ribbons(widget, left, right):
    """Rows by the labels at both ends, whether paths or tables of pairs were sent."""
    scene = synced(widget, "_scene")
    keys = [axis["key"] for axis in scene["axes"]]
    lefts, rights = list(categories(widget, left)), list(categories(widget, right))
    found = Counter()
    if scene["paths"]:
        codes, counts = scene["paths"]["codes"], scene["paths"]["counts"].tolist()
        for a, b, count in zip(codes[keys.index(left)], codes[keys.index(right)], counts, strict=True):
            found[lefts[a], rights[b]] += count
    else:
        pair = next(one for one in scene["pairs"] if (one["left"], one["right"]) == (left, right))
        for (a, b), count in np.ndenumerate(pair["counts"].reshape(-1, len(lefts), len(rights)).sum(axis=0)):
            found[lefts[a], rights[b]] += int(count)
    return dict(+found)


def view(widget, name, **options):
    """What a linked view is sent to draw."""
    widget.set_state({"view": name, "_view_options": {name: options}})
    assert widget._error == "", widget._error
    scene = synced(widget, "_view_scene")
    return scene["message"] or scene["content"]


def view_highlight(widget):
    return synced(widget, "_view_highlight")["content"]


def listen(widget):
    """The list that will hold every message that the widget sends."""
    sent = []
    widget.comm.send = lambda data, buffers=None: sent.append(data)
    return sent


def tell(widget, message):
    widget._handle_msg({"content": {"data": {"method": "custom", "content": message}}, "buffers": []})


def command(widget, name, **details):
    tell(widget, {"command": name, "details": details})


def ask(widget, request, **details):
    sent = listen(widget)
    tell(widget, {"id": "1", "request": request, "details": details})
    return sent[-1]["content"]
