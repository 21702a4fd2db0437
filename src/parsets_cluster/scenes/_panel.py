"""What is shown around the picture: the settings, the toolbar, the notices and the tabs."""

from typing import Literal, TypedDict

from ..explore._exploration import Exploration
from ..fitting._gaps import treatment_of
from ..fitting._run import method_for
from ..methods import METHODS
from ..methods._method import Control
from ..utilities._notices import Level, level_of
from ._panel_columns import PanelColumn, describe_columns
from .views import VIEWS


class PanelControl(TypedDict):
    parameter: str
    label: str
    kind: Literal["choice", "columns", "integer", "amount", "threshold"]
    hint: str
    choices: list[str]
    least: int
    most: int


class PanelMethod(TypedDict):
    name: str
    title: str
    summary: str
    controls: list[PanelControl]


class PanelNotice(TypedDict):
    level: Level
    text: str


class Tab(TypedDict):
    view: str
    title: str
    about: str
    #: Why the view cannot apply to this table or these clusters.
    obstacle: str | None


class Panel(TypedDict):
    methods: list[PanelMethod]
    #: The method whose controls apply, and the one that it ran.
    active: str | None
    ran: str | None
    #: Whether the user gave the labels.
    given: bool
    #: The values that the fit used, by parameter.
    chosen: dict[str, object]
    columns: list[PanelColumn]
    #: How gaps were treated, whether `missing` is set or not.
    missing: str
    #: Whether `spellings` makes a difference to this table.
    has_spellings: bool
    #: The rows unassigned at each hundredth of the threshold.
    unassigned: list[float] | None
    can_undo: bool
    can_redo: bool
    #: In reading order.
    notices: list[PanelNotice]
    tabs: list[Tab]


def describe_panel(state: Exploration) -> Panel:
    parameters, keys, fitted = state.parameters, state.keys, state.clusters.fitted
    active = method_for(parameters)
    chosen: dict[str, object] = dict(fitted.fit.used)
    if "primary" in chosen:
        chosen["primary"] = keys.keyed(fitted.fit.used["primary"])
    curve = fitted.fit.curve
    unassigned = None
    if curve and curve.parameter == "threshold":
        unassigned = [round(share * state.dataset.total, 6) for share in curve.figures]
    return {
        "methods": [
            {
                "name": name,
                "title": m.title,
                "summary": m.summary,
                "controls": list(map(_control, m.controls)),
            }
            for name, m in METHODS.items()
        ],
        "active": next((name for name, method in METHODS.items() if method is active), None),
        "ran": fitted.method,
        "given": parameters.clusters is not None,
        "chosen": chosen,
        "columns": describe_columns(state),
        "missing": treatment_of(parameters),
        "has_spellings": parameters.spellings == "keep"
        or any(state.dataset.coded(name).has_spellings for name in fitted.table.names),
        "unassigned": unassigned,
        "can_undo": bool(state.clusters.moves),
        "can_redo": bool(state.clusters.undone),
        "notices": [{"level": level_of(notice), "text": str(notice)} for notice in state.notices],
        "tabs": [
            {"view": name, "title": view.title, "about": view.about, "obstacle": view.obstacle(state)}
            for name, view in VIEWS.items()
        ],
    }


def _control(control: Control) -> PanelControl:
    return {
        "parameter": control.parameter,
        "label": control.label,
        "kind": control.kind,
        "hint": control.hint,
        "choices": list(control.choices),
        "least": control.least,
        "most": control.most,
    }
