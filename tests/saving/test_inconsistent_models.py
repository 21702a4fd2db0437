"""Files whose checksum holds but whose parts contradict one another.

They must fail on opening, not in use.
"""

import json

import numpy as np
import pandas as pd
import pytest

from parsets_cluster import cluster, load
from parsets_cluster.saving._document import _checksum

TABLE = pd.DataFrame({"a": list("xy") * 20, "n": np.arange(40) * 1.5})


def last_item(array, value):
    array["$array"]["values"][-1] = value


@pytest.mark.parametrize(
    ("kind", "change", "message"),
    [
        ("nearest leaf", lambda fields: last_item(fields["labels"], 20), "do not fit"),
        ("table", lambda fields: last_item(fields["priorities"], -0.1), "priority below 0"),
        ("column", lambda fields: fields.update(unit=None), "no unit"),
        ("column", lambda fields: fields.update(filter_column=1e308), "filter_column of a column"),
    ],
)
def test_an_inconsistent_model_is_refused(tmp_path, kind, change, message):
    cluster(TABLE, method="hierarchical", n_clusters=2).save(path := tmp_path / "model.json")
    saved = json.loads(path.read_text())
    for one in saved["model"]["objects"]:
        if one["type"] == kind:
            change(one["fields"])
    saved["model"]["sha256"] = _checksum(saved["model"])
    path.write_text(json.dumps(saved))
    with pytest.raises(ValueError, match=f"model.json is damaged.*{message}"):
        load(path)
