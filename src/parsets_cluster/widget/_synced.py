"""A widget whose traits are all read from one immutable state.

A change works out the whole next state first and only then swaps it in, so an error or an interrupt
leaves the last one whole, and the browser hears of each change in a single message.
"""

import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from difflib import get_close_matches
from typing import Any, Generic, TypeVar, cast

import anywidget
import traitlets

from ..explore._exploration import Exploration
from ..scenes._packing import as_text
from ..utilities._messages import not_among
from ..utilities._progress import Progress
from ._commands import answer, run_command
from ._progress import Report, reporting
from ._wire import BULKY, PUBLIC, PYTHON_ONLY, WRITABLE, Describer, changes_from, setting
from .export._bundle import bundle_text

T = TypeVar("T")
Step = Callable[[Exploration, Progress], Exploration]
_OBSERVABLE = (*PUBLIC, "result", "notices")
_BY_IDENTITY = ("data", "clusters", "result")


class Setting(traitlets.TraitType[T, Any], Generic[T]):
    """A trait that has no value of its own."""

    def __set_name__(self, owner: type, name: str) -> None:
        if name not in PYTHON_ONLY:
            self.tag(sync=True, to_json=lambda value, widget: widget._wire.get(name))

    def get(self, obj: Any, cls: Any = None) -> T:
        return cast(T, obj._read(self.name))

    def set(self, obj: Any, value: Any) -> None:
        if self.name not in (*PUBLIC, *WRITABLE):
            raise traitlets.TraitError(f"{self.name} is read-only.")
        obj._write({self.name: value})


class SyncedWidget(anywidget.AnyWidget):
    # As text: given a path, anywidget watches the file and never frees a closed widget.
    _esm = bundle_text("widget.js")
    _css = bundle_text("widget.css")

    _cluster_order = Setting[Any]()
    _view_options = Setting[Any]()
    _panel = Setting[Any]()
    _scene = Setting[Any]()
    _highlight = Setting[Any]()
    _view_scene = Setting[Any]()
    _view_highlight = Setting[Any]()
    _progress = Setting[Any]()
    _error = Setting[Any]()
    _traceback = Setting[Any]()
    _revision = Setting[Any]()

    _current: Exploration | None = None
    _pending: dict[str, Any] | None = None

    def __init__(self, state: Exploration, progress: Progress, **widget_keywords: Any) -> None:
        self._describer = Describer()
        self._wire: dict[str, Any] = self._describer.describe(state, progress) | {
            "_progress": None,
            "_error": "",
            "_traceback": "",
            "_revision": 0,
        }
        self._current = state
        super().__init__(**widget_keywords)
        self.on_msg(self._receive)

    @property
    def _state(self) -> Exploration:
        if self._current is None:
            raise RuntimeError("This widget is closed and has let go of its table. Make a new one.")
        return self._current

    def __setattr__(self, name: str, value: Any) -> None:
        if name[0] != "_" and not hasattr(type(self), name) and get_close_matches(name, PUBLIC, cutoff=0.8):
            raise AttributeError(not_among("trait", name, PUBLIC))
        super().__setattr__(name, value)

    def close(self) -> None:
        """Remove the widget from the page, and let go of the table."""
        if self._current is not None and self._trait_values.get("layout") is not None:
            self.layout.close()
        self._current, self._wire, self._describer = None, {}, Describer()
        super().close()

    @contextmanager
    def hold_trait_notifications(self) -> Iterator[None]:
        """Make the assignments inside one change: the table is clustered once, and all apply or none."""
        if self._pending is not None:
            yield
            return
        with self._collecting() as changes, super().hold_trait_notifications():
            yield
        self._write(changes)

    def set_state(self, sync_data: Any) -> None:
        """Take edits from the browser. What it may not write is sent back as it was."""
        if self._current is None or not isinstance(sync_data, dict):
            return
        with self._collecting() as edits:
            super().set_state({name: value for name, value in sync_data.items() if name in WRITABLE})
        claimed = {name: value for name, value in sync_data.items() if name in self._wire}
        self._serve(_editing(edits), claimed)

    def _read(self, name: str) -> Any:
        if self._pending and name in self._pending:
            return self._pending[name]
        if name not in _OBSERVABLE:
            return self._wire.get(name)
        value = setting(self._state, name)
        # A copy, so that changing a list in place cannot put the state out of step with the picture.
        return value if name in _BY_IDENTITY else deepcopy(value)

    def _write(self, changes: Mapping[str, Any]) -> None:
        if self._pending is not None:
            self._pending.update(changes)
        elif changes:
            self._apply(lambda state, progress: state.changed(changes, progress))

    def _apply(self, step: Step, claimed: Mapping[str, Any] | None = None) -> None:
        """`claimed` is what the browser says that it shows already."""
        before = self._state
        with reporting(self._show_progress) as progress:
            after = step(before, progress)
            wire = self._describer.describe(after, progress)
        self._current = after
        self._publish(wire | {"_error": "", "_traceback": ""}, claimed)
        changed = [(name, setting(before, name), setting(after, name)) for name in _OBSERVABLE]
        for name, old, new in changed:
            if old is not new and (name in _BY_IDENTITY or not _equal(old, new)):
                self.notify_change(traitlets.Bunch(name=name, old=old, new=new, owner=self, type="change"))

    def _serve(self, step: Step, claimed: Mapping[str, Any]) -> bool:
        """Whether it worked. An exception would reach only the host's log, so it is shown in the widget."""
        try:
            self._apply(step, claimed)
        except KeyboardInterrupt:
            self._publish(
                {"_error": "Interrupted. The last result is still shown.", "_traceback": ""}, claimed
            )
        except Exception as error:
            trace = "" if isinstance(error, ValueError | TypeError) else traceback.format_exc()
            self._publish({"_error": _explained(error), "_traceback": trace}, claimed)
        return not self._wire.get("_error")

    def _publish(self, values: Mapping[str, Any], claimed: Mapping[str, Any] | None = None) -> None:
        shown = self._wire | dict(claimed or {})
        answered = {} if claimed is None else {"_revision": self._wire["_revision"] + 1}
        self._wire = self._wire | dict(values) | answered
        self.send_state(
            [n for n, v in self._wire.items() if v is not shown[n] and (n in BULKY or v != shown[n])]
        )

    def _show_progress(self, report: Report) -> None:
        self._publish({"_progress": report})

    def _receive(self, widget: object, message: Any, buffers: object) -> None:
        if self._current is None or not isinstance(message, dict):
            return
        details = message.get("details", {})
        if "command" in message:
            if isinstance(settings := message.get("settings"), dict):
                # These may not have arrived yet. Hosts hold changes back, but not commands.
                late = {n: v for n, v in settings.items() if n in WRITABLE and v != self._wire[n]}
                if late and not self._serve(_editing(late), late):
                    return
            self._serve(lambda state, progress: run_command(state, message["command"], details, progress), {})
        elif isinstance(message.get("id"), str):
            try:
                with reporting(self._show_progress):
                    found = answer(self._state, self._describer, message.get("request"), details)
                reply = {"result": as_text(found)}
            except Exception as error:
                reply = {"error": _explained(error)}
            self.send({"id": message["id"], **reply})

    def _should_send_property(self, key: str, value: Any) -> bool:
        return key not in self._wire and bool(super()._should_send_property(key, value))

    @contextmanager
    def _collecting(self) -> Iterator[dict[str, Any]]:
        outer, self._pending = self._pending, {}
        try:
            yield self._pending
        finally:
            self._pending = outer


def _editing(edits: Mapping[str, Any]) -> Step:
    return lambda state, progress: state.changed(changes_from(edits, state), progress)


def _equal(one: object, other: object) -> bool:
    try:
        return bool(one == other)
    except (TypeError, ValueError):
        # Comparing with pandas' NA has no truth value.
        return False


def _explained(error: Exception) -> str:
    return str(error) if isinstance(error, ValueError | TypeError) else f"{type(error).__name__}: {error}"
