"""Write out the declared parameters as code, so that editors and scikit-learn see the real keywords."""

import json
from pathlib import Path

from parsets_cluster.fitting._parameters import KEYWORDS

PACKAGE = Path(__file__).resolve().parent.parent / "src" / "parsets_cluster"
_HEADER = '''"""{purpose} `make generate` writes this file."""

from collections.abc import Hashable, Iterable, Mapping
from typing import {imports}


'''


def sources() -> dict[Path, str]:
    """The text that each generated file should have."""
    types = {n: "Any" if k.annotation == "Any" else f"{k.annotation} | None" for n, k in KEYWORDS.items()}
    defaults = {n: json.dumps(k.default) if isinstance(k.default, str) else None for n, k in KEYWORDS.items()}
    keywords = [
        _HEADER.format(purpose="The keywords of `cluster`, for editors.", imports="Any, TypedDict"),
        "class Keywords(TypedDict, total=False):\n",
        *(f"    {name}: {kind}\n" for name, kind in types.items()),
    ]
    traits = [
        _HEADER.format(
            purpose="The types of the parameters' traits, for editors.",
            imports="Any\n\nfrom ._synced import Setting",
        ),
        "class ParameterTraits:\n",
        *(f"    {name}: Setting[{kind}]\n" for name, kind in types.items()),
    ]
    estimator = [
        _HEADER.format(purpose="The parameters of `Clusterer`, in scikit-learn's form.", imports="Any"),
        "class EstimatorParameters:\n    def __init__(\n        self,\n        *,\n",
        *(f"        {n}: {'Any' if n == 'random_state' else t} = {defaults[n]},\n" for n, t in types.items()),
        "    ) -> None:\n",
        *(f"        self.{name} = {name}\n" for name in types),
    ]
    return {
        PACKAGE / "fitting" / "_keywords.py": "".join(keywords),
        PACKAGE / "widget" / "_parameter_traits.py": "".join(traits),
        PACKAGE / "results" / "_estimator_parameters.py": "".join(estimator),
    }


if __name__ == "__main__":
    for path, text in sources().items():
        path.write_text(text, encoding="utf-8")
