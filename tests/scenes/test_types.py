from pathlib import Path
from typing import Literal, NotRequired, TypedDict

import pytest

from parsets_cluster.scenes._packing import Packed
from parsets_cluster.scenes._traits import Scenes, Settings, Status
from parsets_cluster.widget._wire import WRITABLE
from scripts import scene_types
from tests.wire import titanic


def test_the_typescript_types_are_current():
    assert scene_types.TARGET.read_text(encoding="utf-8") == scene_types.source(), "Run `make generate`."


def test_the_declared_traits_are_those_that_are_synced():
    assert set(Settings.__annotations__) <= set(WRITABLE)
    assert {*Scenes.__annotations__, *Status.__annotations__} <= set(titanic().get_state())


class Example(TypedDict):
    """One of each."""

    #: In two
    #: lines.
    cells: list[str | None]
    pairs: dict[str, tuple[int, Packed]]
    side: NotRequired[Literal["left", "right"]]


def test_python_types_become_typescript():
    assert scene_types.interface(Example).splitlines() == [
        "/** One of each. */",
        "export interface Example {",
        "  /** In two lines. */",
        "  cells: (string | null)[];",
        "  pairs: Record<string, [number, Numbers]>;",
        '  side?: "left" | "right";',
        "}",
    ]


@pytest.mark.parametrize("hint", [Path, set[str], dict[int, str]])
def test_a_type_that_json_cannot_carry_is_refused(hint):
    with pytest.raises(TypeError, match="A scene cannot hold"):
        scene_types.typescript(hint)
