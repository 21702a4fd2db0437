"""Opening a table that is in an engine: as its distinct rows if they fit the cap, or else as a sample."""

from collections.abc import Hashable, Mapping
from typing import Any

from ..methods._parameters import SharedParameters
from ..table._dataset import Dataset
from ._collected import Collected
from ._columns import is_identifier, may_fit, may_name_rows
from ._grouped import EngineDataset, EngineSource, Grouped
from ._sampled import Sampled
from ._scan import Scan
from ._weights import totals_of


def _check(parameters: SharedParameters) -> None:
    if not isinstance(parameters.clusters, Hashable):
        raise ValueError(
            "clusters cannot be an array here, as the rows in an engine have no order. Join the labels to "
            "the table as a column, and pass its name."
        )
    if parameters.baskets:
        raise ValueError(
            "Baskets are not read from an engine. Pivot them there to a true/false column for each item, or "
            "collect them first."
        )


def open_engine(data: Any, parameters: SharedParameters, previous: Dataset | None = None) -> Dataset:
    """`previous` is returned if its rows still serve. Names that the table lacks are checked later."""
    _check(parameters)
    known = previous if isinstance(previous, EngineDataset) else None
    scan = known._source.scan if known else Scan(data)
    weights = parameters.weights if parameters.weights in scan.positions else None
    if weights != scan.weights_name:
        scan, known = Scan(data, weights), None
    totals = known._source.totals if known else totals_of(scan)
    if not scan.countable:
        raise ValueError("The table has no column of text, numbers, dates or booleans to count. Add one.")
    identifiers = (
        known._source.identifiers
        if known
        else {
            name: is_identifier(scan, name, totals.scale)
            for name in scan.countable
            if may_name_rows(scan, name)
        }
    )
    names = _grouped_by(scan, parameters, identifiers)
    if known and isinstance(known, Grouped) and known.loaded_names == names:
        return known
    groups = scan.groups(names) if may_fit(scan, names) else None
    if known and isinstance(known, Sampled) and groups is None:
        return known
    local = scan.sample if groups is None else groups
    frame = _shown(scan, local, counts=groups is not None)
    source = EngineSource(frame, scan=scan, totals=totals, local=local, identifiers=identifiers)
    return (Sampled if groups is None else Grouped)(data, weights, source=source)


def _grouped_by(
    scan: Scan, parameters: SharedParameters, identifiers: Mapping[Hashable, bool]
) -> list[Hashable]:
    """Every column but the identifiers that nothing asks for, so that any can be drawn or selected by."""
    bins = parameters.bins if isinstance(parameters.bins, Mapping) else ()
    roles = [one for one in (parameters.truth, parameters.clusters) if isinstance(one, Hashable)]
    named = (parameters.columns, parameters.primaries, parameters.priorities, parameters.kinds, bins, roles)
    asked = {name for names in named for name in names or ()}
    names = [name for name in scan.countable if name in asked or not identifiers.get(name)]
    # Identifiers are clustered on if there is nothing else.
    return names if set(names) - set(roles) else scan.countable


def _shown(scan: Scan, local: Collected, counts: bool) -> Any:
    frame, name = local.frame(), scan.weights_name
    if name is None and counts:
        name = "rows"
        while name in scan.positions:
            name = f"({name})"
    if name is not None:
        is_whole = not (local.weights % 1).any()
        frame.insert(len(frame.columns), name, local.weights.astype(int) if is_whole else local.weights)
    return frame
