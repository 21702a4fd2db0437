"""Describing rows to the user: what sets the selection apart, and each row's cluster by name."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..analysis._column_counts import count_columns
from ..analysis._description import Contrast, contrasts_of, description_frame
from ..analysis.rules import clause_of
from ..fitting._record import FitRecord
from ..queries._conditions import groups_meeting
from ..queries._formula import where
from ..queries._groups import Groups
from ..queries._rows import rows_of
from ..table._dataset import Dataset
from ..table.titles import titles_of
from ..utilities._messages import quoted
from ._exploration import Exploration
from ._selection import conditions_of

#: A question of up to this many characters is written out where there is room for whole sentences.
_LONGEST_IN_FULL = 110


def readable_titles(dataset: Dataset, result: FitRecord) -> dict[Hashable, str]:
    """A title for each column that is never cut: the user's own, the whole question, or a grid's item."""
    titles = {}
    for name, title in titles_of(dataset).items():
        is_item = len(title.full) > _LONGEST_IN_FULL and title.opening and "…" not in title.short
        own = result.titles.get(name, title.short)
        titles[name] = own if is_item or own != title.short else title.full
    return titles


def against_the_rest(selected: Groups, result: FitRecord) -> Groups:
    """The other rows, the selected ones, and last those others that hardly answered, which are left out."""
    if not result.explanation.compared.start:
        return replace(selected, size=3)
    labels = result.labels
    codes = np.where(selected.codes, 1, 2 * (labels.codes < 0)).astype(np.uint8)
    return Groups(codes, 3, lambda coder: where(selected.formula(coder), 1, (labels.formula(coder) < 0) * 2))


def selection_contrasts(
    dataset: Dataset, result: FitRecord, groups: Groups, exactly: bool = True
) -> list[Contrast]:
    """For the groups of `against_the_rest`, over the columns that the clusters are described on."""
    counts = count_columns(dataset, result.explanation.names, groups, set(result.table.names), exactly)
    return contrasts_of([one.without_last_group() for one in counts])


def describe_selection(state: Exploration) -> pd.DataFrame:
    if not state.terms:
        return state.clusters.clustering.describe()
    dataset, result = state.dataset, state.clusters.result
    groups = against_the_rest(groups_meeting(conditions_of(state.terms), len(dataset)), result)
    return description_frame(selection_contrasts(dataset, result, groups), ["selection"])


def named_frame(state: Exploration) -> Any:
    """The user's frame with each row's cluster by name."""
    clusters = state.clusters
    names = [*clusters.names, clusters.result.explanation.unassigned_name]
    return rows_of(state.dataset).labelled(state.keys.cluster, clusters.outcome.labelling, names)


def select_values(
    state: Exploration, cluster: int | None, name: Hashable, codes: Sequence[int]
) -> Exploration:
    """Select some categories of a column within a cluster, or with None within the selection.

    If just that is selected already, the selection is cleared.
    """
    column = state.dataset.coded(name).column
    if not codes or not all(type(code) is int and 0 <= code < column.size for code in codes):
        raise ValueError(f"The categories of {quoted(name)} have changed. Click again.")
    within: dict[Hashable, Any] = state.selection if cluster is None else {state.keys.cluster: [cluster]}
    selection = {**within, name: clause_of(0, column, codes).value(column)}
    return state.changed({"selection": {} if selection == state.selection else selection})
