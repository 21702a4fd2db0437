"""The view that is open: its scene, kept for as long as it holds, and its highlight."""

from collections.abc import Mapping
from typing import Any, TypedDict

from ...explore._exploration import Exploration
from ...utilities._memo import Memo
from ...utilities._progress import Progress
from ._reads import Reads
from ._view import NotApplicable, Remedy, RowCounter, View, ViewInput, ViewScene


class OpenScene(TypedDict):
    """What the open view draws, or else why it does not apply."""

    view: str
    scene_id: int
    content: object
    message: str | None
    remedy: Remedy | None


class OpenHighlight(TypedDict):
    """The selected rows in the open view's scene. Its content is null with no selection."""

    scene_id: int
    content: object


class OpenView:
    def __init__(self, name: str, view: View, state: Exploration, scene_id: int, progress: Progress) -> None:
        self._reads, self._options, self._highlights = Reads(state), _options_of(state, name), Memo(1)
        self.built: ViewScene[Any, Any] = ViewScene(None)
        self.scene = OpenScene(view=name, scene_id=scene_id, content=None, message=None, remedy=None)
        try:
            view.requires(self._reads.state)
            self.built = view.describe(ViewInput(self._reads.state, self._options, progress))
        except NotApplicable as reason:
            self.scene["message"], self.scene["remedy"] = str(reason), reason.remedy
        except Exception as error:
            # Left as a ValueError, a fault in the view would pass for a bad setting.
            raise RuntimeError(f"The {view.title} view failed: {error}") from error
        self.scene["content"] = self.built.content

    def holds_for(self, state: Exploration) -> bool:
        """Whether the view would be described just the same in another state."""
        name = self.scene["view"]
        is_same_view = state.display.view == name and _options_of(state, name) == self._options
        return is_same_view and self._reads.move_to(state)

    def highlight(self, state: Exploration) -> OpenHighlight:
        def describe() -> OpenHighlight:
            content = None
            if self.built.highlight and state.terms:
                content = self.built.highlight(RowCounter(state.dataset.weights, state.selected_rows))
            return {"scene_id": self.scene["scene_id"], "content": content}

        return self._highlights.get(state.terms, describe)


def _options_of(state: Exploration, name: str) -> Mapping[str, Any]:
    return state.display.view_options.get(name, {})
