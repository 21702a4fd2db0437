"""What sets the selected rows apart from the others."""

from collections.abc import Hashable, Sequence

import pandas as pd

from ..analysis._column_counts import count_columns
from ..analysis._description import Contrast, contrasts_of, description_frame
from ..analysis.rules import clause_of
from ..queries._conditions import groups_meeting
from ..utilities._messages import quoted
from ._exploration import Exploration
from ._selection import conditions_of


def selection_contrasts(state: Exploration) -> list[Contrast]:
    """Over the columns that the clusters are described on, with the selected rows as the one group."""
    dataset, result = state.dataset, state.clusters.result
    groups = groups_meeting(conditions_of(state.terms), len(dataset))
    return contrasts_of(count_columns(dataset, result.explanation.names, groups, set(result.table.names)))


def describe_selection(state: Exploration) -> pd.DataFrame:
    if not state.terms:
        return state.clusters.clustering.describe()
    return description_frame(selection_contrasts(state), ["selection"])


def select_values(
    state: Exploration, cluster: int | None, name: Hashable, codes: Sequence[int]
) -> Exploration:
    """Select some categories of a column within a cluster, or with None within the selection.

    If just that is selected already, the selection is cleared.
    """
    column = state.dataset.coded(name).column
    if not codes or not all(type(code) is int and 0 <= code < column.size for code in codes):
        raise ValueError(f"The categories of {quoted(name)} have changed. Click again.")
    within = state.selection if cluster is None else {state.keys.cluster: [cluster]}
    selection = {**within, name: clause_of(0, column, codes).value(column)}
    return state.changed({"selection": {} if selection == state.selection else selection})
