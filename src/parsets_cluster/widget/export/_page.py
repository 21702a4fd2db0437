"""One HTML file that needs neither a kernel nor a network."""

import json
from base64 import b64encode

from ...explore._exploration import Exploration
from ...scenes._packing import as_text
from ...utilities._progress import no_progress
from .._wire import Describer
from ._bundle import bundle_text

MOST_SAVED_PATHS = 1_000_000

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Parallel sets</title>
<style>
:root {{ color-scheme: light dark; background: #fff; }}
@media (prefers-color-scheme: dark) {{ :root {{ background: #111; }} }}
body {{ margin: 16px; }}
{css}
</style>
</head>
<body>
<main></main>
<script type="application/json" id="state">{state}</script>
<script type="module">
import {{ showSaved }} from "data:text/javascript;base64,{script}";
showSaved(JSON.parse(document.getElementById("state").textContent), document.querySelector("main"));
</script>
<!--
{notices}
-->
</body>
</html>
"""


def page_text(state: Exploration) -> str:
    # With no kernel to answer brushes, the page needs every path, however many.
    paths = state.picture.all_paths()
    if len(paths.counts) > MOST_SAVED_PATHS:
        raise ValueError(
            f"The page would hold {len(paths.counts):,} paths, and the limit is {MOST_SAVED_PATHS:,}. "
            "Show fewer axes, or save an .svg."
        )
    traits = Describer(lambda _: paths).describe(state, no_progress) | {"_error": "", "_progress": None}
    return _PAGE.format(
        css=bundle_text("widget.css"),
        # With no "<" in it, nothing from the data can end the script element.
        state=json.dumps(as_text(traits), allow_nan=False).replace("<", "\\u003c"),
        script=b64encode(bundle_text("widget.js").encode()).decode(),
        notices=bundle_text("NOTICES.txt").replace("--", ""),
    )
