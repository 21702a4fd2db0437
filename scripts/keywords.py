"""Write out the declared parameters as types, so that editors and type checkers see the real keywords."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent / "src" / "parsets_cluster"
_KEYWORDS = '''"""The keywords of `cluster`, for editors. `make generate` writes this file."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypedDict


class Keywords(TypedDict, total=False):
'''
_TRAITS = '''"""The types of the parameters' traits, for editors. `make generate` writes this file."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ._synced import Setting


class ParameterTraits:
'''


def sources() -> dict[Path, str]:
    """The text that each generated file should have."""
    from parsets_cluster.fitting._parameters import KEYWORDS

    types = {n: "Any" if k.annotation == "Any" else f"{k.annotation} | None" for n, k in KEYWORDS.items()}
    return {
        PACKAGE / "fitting" / "_keywords.py": _KEYWORDS
        + "".join(f"    {n}: {t}\n" for n, t in types.items()),
        PACKAGE / "widget" / "_parameter_traits.py": _TRAITS
        + "".join(f"    {n}: Setting[{t}]\n" for n, t in types.items()),
    }


if __name__ == "__main__":
    for path, text in sources().items():
        path.write_text(text, encoding="utf-8")
