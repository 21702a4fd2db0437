"""A widget whose traits are all read from one immutable state.

A change works out the whole next state first and only then swaps it in, so an error or an interrupt
leaves the last one whole, and the browser hears of each change in a single message. Changes take
turns, since some hosts handle the browser's messages on a thread of their own while a cell runs.
"""

import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from difflib import get_close_matches
from threading import RLock, get_ident
from typing import Any, Generic, TypeVar, cast

import anywidget
import ipywidgets
import traitlets

from ..explore._exploration import Exploration
from ..scenes._packing import as_text, in_one_buffer
from ..utilities._messages import not_among
from ..utilities._progress import Progress
from ..utilities._reporting import Report, reporting
from ._commands import answer, run_command
from ._wire import BULKY, PUBLIC, PYTHON_ONLY, WRITABLE, Describer, changes_from, setting
from .export._bundle import bundle_text

T = TypeVar("T")
Step = Callable[[Exploration, Progress], Exploration]
_OBSERVABLE = (*PUBLIC, "result", "notices")
_BY_IDENTITY = ("data", "clusters", "result")


class Setting(traitlets.TraitType[T, Any], Generic[T]):
    """A trait that has no value of its own."""

    def __set_name__(self, owner: type, name: str) -> None:
        if name in BULKY:
            self.tag(sync=True, to_json=lambda value, widget: in_one_buffer(widget._wire.get(name)))
        elif name not in PYTHON_ONLY:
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
    #: The layout that was made for this widget, as against one that it was given.
    _own_layout: Any = None

    def __init__(self, state: Exploration, progress: Progress, **widget_keywords: Any) -> None:
        self._turn = RLock()
        #: By thread, the assignments that wait to be made as one change.
        self._held: dict[int, dict[str, Any]] = {}
        self._describer = Describer()
        self._wire: dict[str, Any] = self._describer.describe(state, progress) | {
            "_progress": None,
            "_error": "",
            "_traceback": "",
            "_revision": 0,
        }
        self._current = state
        super().__init__(**widget_keywords)
        if not isinstance(widget_keywords.get("layout"), ipywidgets.Layout):
            self._own_layout = self.layout
        self.on_msg(self._receive)

    @property
    def _state(self) -> Exploration:
        if self._current is None:
            raise RuntimeError("This widget is closed and has let go of its table. Make a new one.")
        return self._current

    @property
    def _pending(self) -> dict[str, Any] | None:
        return self._held.get(get_ident()) if "_held" in vars(self) else None

    def __setattr__(self, name: str, value: Any) -> None:
        is_new = name[0] != "_" and not hasattr(type(self), name)
        # A user's subclass may call its own attributes what it likes.
        is_ours = type(self).__module__.startswith(f"{__package__}.")
        if is_new and is_ours and get_close_matches(name, PUBLIC, cutoff=0.8):
            raise AttributeError(not_among("trait", name, PUBLIC))
        super().__setattr__(name, value)

    def close(self) -> None:
        """Remove the widget from the page, and let go of the table.

        A widget stays in memory until it is closed. A layout that it shares with others stays open.

        Examples
        --------
        >>> from parsets_cluster import ParSetsCluster, datasets
        >>> w = ParSetsCluster(datasets.titanic())
        >>> w.close()
        >>> w
        <ParSetsCluster, closed>
        """
        if self._current is not None:
            with self._turn:
                self._current, self._wire, self._describer = None, {}, Describer()
        super().close()
        layout, self._own_layout = self._own_layout, None
        if layout is not None and not _is_in_use(layout):
            layout.close()

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> Any:
        """Return the synced traits as they are sent to the browser.

        Defaults are never dropped. The front end is one of them, and `embed_minimal_html` needs it.
        """
        return super().get_state(key)

    @contextmanager
    def hold_trait_notifications(self) -> Iterator[None]:
        """Make the assignments inside one change: the table is clustered once, and all apply or none."""
        if self._pending is not None:
            yield
            return
        with super().hold_trait_notifications(), self._collecting() as changes:
            yield
        self._write(changes)

    def set_state(self, sync_data: Any) -> None:
        """Take edits from the browser. What it may not write is sent back as it was."""
        if self._current is None or not isinstance(sync_data, dict):
            return
        claimed = {name: value for name, value in sync_data.items() if name in self._wire}
        # The traits of a subclass are ordinary ones.
        ordinary = {
            n: v
            for n, v in sync_data.items()
            if n not in claimed and n in self.keys and not hasattr(SyncedWidget, n)
        }
        if claimed or not ordinary:
            with self._collecting() as edits:
                super().set_state({name: value for name, value in claimed.items() if name in WRITABLE})
            self._serve(_editing(edits), claimed)
        if ordinary:
            super().set_state(ordinary)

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
        with self._turn:
            before = self._state
            with reporting(self._show_progress) as progress:
                after = step(before, progress)
                wire = self._describer.describe(after, progress)
            self._current = after
            self._publish(wire | {"_error": "", "_traceback": ""}, claimed)
        # Observers run after the turn, or two linked widgets could each wait for the other.
        changed = [(name, setting(before, name), setting(after, name)) for name in _OBSERVABLE]
        for name, old, new in changed:
            if old is not new and (name in _BY_IDENTITY or not _equal(old, new)):
                change = traitlets.Bunch(name=name, old=old, new=new, owner=self, type="change")
                # Through the class: traitlets holds notifications by replacing this method on the instance.
                type(self).notify_change(self, change)

    def _serve(self, step: Step, claimed: Mapping[str, Any]) -> bool:
        """Whether it worked. An exception would reach only the host's log, so it is shown in the widget."""
        try:
            self._apply(step, claimed)
            return True
        except KeyboardInterrupt:
            self._publish(
                {"_error": "Interrupted. The last result is still shown.", "_traceback": ""}, claimed
            )
        except Exception as error:
            trace = "" if isinstance(error, ValueError | TypeError) else traceback.format_exc()
            self._publish({"_error": _explained(error), "_traceback": trace}, claimed)
        return False

    def _publish(self, values: Mapping[str, Any], claimed: Mapping[str, Any] | None = None) -> None:
        with self._turn:
            if self._current is None:
                return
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
                with self._turn, reporting(self._show_progress):
                    found = answer(self._state, self._describer, message.get("request"), details)
                reply = {"result": as_text(found)}
            except Exception as error:
                reply = {"error": _explained(error)}
            self.send({"id": message["id"], **reply})

    def _should_send_property(self, key: str, value: Any) -> bool:
        return key not in self._wire and bool(super()._should_send_property(key, value))

    @contextmanager
    def _collecting(self) -> Iterator[dict[str, Any]]:
        outer, thread = self._pending, get_ident()
        self._held[thread] = {}
        try:
            yield self._held[thread]
        finally:
            if outer is None:
                del self._held[thread]
            else:
                self._held[thread] = outer


def _is_in_use(layout: Any) -> bool:
    """Whether any open widget has this layout."""
    opened = list(getattr(ipywidgets.widgets.widget, "_instances", {}).values())
    return any(widget._trait_values.get("layout") is layout for widget in opened)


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
