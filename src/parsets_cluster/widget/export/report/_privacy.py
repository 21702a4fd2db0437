"""Which counts are small enough to identify someone, and a picture from which no row can be read."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from ....explore._exploration import Exploration
from ....explore._picture import Picture
from ....queries._counts import Counted, count_pairs, joint_counts
from ....table._dataset import Dataset
from ....utilities._arrays import Bools, Floats

#: The usual threshold of statistical offices for a count that may be published.
LEAST_SAFE = 5


def is_small(rows: Floats | float) -> Bools:
    return np.asarray((rows > 1e-9) & (rows < LEAST_SAFE - 1e-9))


@dataclass(frozen=True)
class Headcount:
    """Turns the weighted counts that a report shows into numbers of rows, since a survey
    weight is no person.
    """

    dataset: Dataset

    @cached_property
    def scale(self) -> float:
        """How many rows a unit of weight is, on average."""
        weights, counts = self.dataset.weights, self.dataset.row_counts
        return 1.0 if weights is None or counts is None else float(counts.sum() / weights.sum())

    @cached_property
    def _rows(self) -> Bools | None:
        """The rows to count one by one; None where the weights count rows, or an engine has summed them."""
        weights = self.dataset.survey_weights
        return None if weights is None else weights > 0

    def of(self, counts: Floats, *axes: Counted) -> Floats:
        """The rows behind some counts, which are by the categories of those axes."""
        return counts * self.scale if self._rows is None else joint_counts(axes, None, self._rows)

    def of_ribbons(self, picture: Picture) -> list[Floats]:
        if self._rows is None:
            return [counts * self.scale for counts in picture.pair_counts]
        counted = count_pairs(picture.route, picture.color, None, self._rows)
        return [rows * (drawn > 0) for rows, drawn in zip(counted, picture.pair_counts, strict=True)]


@dataclass(frozen=True, eq=False)
class _PublicPicture(Picture):
    """Without the ribbons of a very small cluster, which would trace its rows from end to end."""

    @cached_property
    def pair_counts(self) -> list[Floats]:
        counted = self._count_pairs(())
        if self.color is None:
            return counted
        is_drawn = ~is_small(Headcount(self.dataset).of(self.color.counts, self.color))
        return [counts * is_drawn[:, None, None] for counts in counted]


def public_state(state: Exploration) -> Exploration:
    """The widget as a report shows it: nothing selected, coloured by cluster, and no axis that names rows."""
    clusters, dataset, result = state.clusters, state.dataset, state.clusters.result
    sizes = Headcount(dataset).of(result.sizes, result.labels.groups(result.n_clusters))
    for place in np.flatnonzero(is_small(sizes[1:])).tolist():
        # Its default name would tell the answers of its few rows.
        if result.shown_names[place].startswith(result.descriptions[place]):
            label = result.cluster_ids[place]
            clusters = clusters.restyled(label, f"Small cluster {label}")
    state = state.showing(clusters).changed(
        {"selection": {}, "view": None, "ribbons": "bundle", "color_by": None}
    )
    columns = tuple(axis for axis in state.picture.columns if not dataset.is_identifier(axis.name))
    picture = _PublicPicture(**{one.name: getattr(state.picture, one.name) for one in fields(Picture)})
    return replace(state, picture=replace(picture, columns=columns))
