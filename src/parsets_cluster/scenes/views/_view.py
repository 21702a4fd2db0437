"""What a linked view is given, and what it returns."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypedDict, TypeVar

import numpy as np

from ...explore._axis import Axis, column_axis
from ...explore._exploration import Exploration
from ...explore._selection import conditions_of
from ...queries._conditions import rows_meeting
from ...queries._counts import Codes, Counted, Paths, count_pairs, joint_counts
from ...utilities._arrays import Bools, Floats, Ints, tally
from ...utilities._progress import Progress
from .._parsets import SceneAxis, describe_axis

Content = TypeVar("Content")
Selected = TypeVar("Selected")


class Remedy(TypedDict):
    """A button that changes some settings, so that a view applies."""

    label: str
    settings: dict[str, Any]


class NotApplicable(Exception):
    """The view has nothing to show for this table or these clusters. The message is shown in its place."""

    def __init__(self, message: str, remedy: Remedy | None = None) -> None:
        super().__init__(message)
        self.remedy = remedy


@dataclass(frozen=True, eq=False)
class RowCounter:
    """Counts all the rows, or the selected ones, each for as many as it stands for.

    For a table that an engine has sampled, the counts are estimates for the whole table.
    """

    _weights: Floats | None
    #: Which of the dataset's rows are counted; None for all.
    mask: Bools | None = None

    def counts(self, *axes: Counted) -> Floats:
        """The rows by the categories of each axis, with one dimension an axis."""
        return joint_counts(axes, self._weights, self.mask)

    def pair_counts(self, axes: Sequence[Counted], shade: Counted) -> list[Floats]:
        """For each pair of neighbouring axes, the rows by shade, left category and right category."""
        return count_pairs(axes, shade, self._weights, self.mask)

    def path_counts(self, paths: Paths) -> Floats:
        """The rows on each path."""
        return self.tally(paths.inverse, len(paths.counts))

    def tally(self, codes: Ints, size: int) -> Floats:
        """The rows with each code below `size`, given a code for every row. There may be any number."""
        if self.mask is None:
            return tally(codes, size, self._weights)
        return tally(codes[self.mask], size, None if self._weights is None else self._weights[self.mask])


@dataclass(frozen=True, eq=False)
class ViewInput:
    """All that a view may read. It is described again when any part of `state` that it read has changed."""

    state: Exploration
    #: What the view's own controls are set to. The browser writes them, so any may be absent or stale.
    options: Mapping[str, Any]
    progress: Progress

    @property
    def rows(self) -> RowCounter:
        """Counts every row."""
        return RowCounter(self.state.dataset.weights)

    @property
    def selected(self) -> RowCounter:
        """Counts the selected rows. A view that reads this is described again with each brush."""
        # The terms stand for the rows, which are a new array each time.
        return RowCounter(self.state.dataset.weights, rows_meeting(conditions_of(self.state.terms)))

    @property
    def clusters(self) -> Axis:
        """The clusters, as they are drawn. Raises `NotApplicable` if there are none."""
        return needs_clusters(self.state)

    @property
    def shade(self) -> Counted:
        """The colouring of the parallel sets, to count by. With no colouring it has one category."""
        return self.state.picture.color or Codes(np.zeros(len(self.state.dataset), np.uint8), 1)

    def describe_shade(self) -> SceneAxis | None:
        color = self.state.picture.color
        return describe_axis(color) if color else None

    def axis(self, name: Hashable) -> Axis:
        """Any column as an axis, with the categories that the user has merged."""
        state = self.state
        axis = column_axis(state.dataset, name, state.keys.key(name), state.display.merges.get(name, ()))
        return axis.titled(state.picture.titles[name])

    def column_named(self, key: object) -> Hashable | None:
        """The column that an option names, if the table has it. Raises `NotApplicable` if it is unusable."""
        dataset, keys = self.state.dataset, self.state.keys
        name = next((name for name in (*dataset.names, *dataset.options) if keys.key(name) == key), None)
        if name is not None and name not in dataset.loaded_names:
            try:
                dataset.coded(name)
            except ValueError as refusal:
                # An engine says so of a column that it cannot count.
                raise NotApplicable(str(refusal)) from refusal
        return name

    def whole_option(self, name: str, default: int, least: int, most: int) -> int:
        """An option that is a whole number, kept within its bounds."""
        value = self.options.get(name)
        return min(max(value if type(value) is int else default, least), most)


@dataclass(frozen=True)
class ViewScene(Generic[Content, Selected]):
    """What a view draws. Its two type arguments become the types of the drawing in TypeScript."""

    content: Content
    #: Describes the selected rows. It is sent on its own with each brush, and not called without one.
    highlight: Callable[[RowCounter], Selected] | None = None
    #: Answers a question about one of the marks.
    details: Callable[[Any], object] | None = None


Describe = Callable[[ViewInput], ViewScene[Any, Any]]
#: A quick check that raises `NotApplicable`. It runs on every change, so that the view's tab can recede.
Requirement = Callable[[Exploration], object]


@dataclass(frozen=True)
class View:
    title: str
    about: str
    describe: Describe
    requires: Requirement

    def obstacle(self, state: Exploration) -> str | None:
        """Why the view cannot apply, if that is known without describing it."""
        try:
            self.requires(state)
        except NotApplicable as reason:
            return str(reason)
        return None


def linked_view(title: str, about: str, requires: Requirement = lambda _: None) -> Callable[[Describe], View]:
    """Make a function into a view, with the title and the tooltip of its tab."""
    return lambda describe: View(title, about, describe, requires)


def needs_clusters(state: Exploration) -> Axis:
    """The axis of the clusters. Raises `NotApplicable` if there are none."""
    if state.picture.cluster is None:
        raise NotApplicable(
            "There are no clusters yet. Choose a method in Settings, or select rows and assign them."
        )
    return state.picture.cluster
