"""The linked views, one a file. Each has a drawing of the same name under js/src/views."""

from ._compare import compare
from ._components import components
from ._dendrogram import dendrogram
from ._histograms import histograms
from ._nominal import nominal
from ._profiles import profiles
from ._projection import projection
from ._quality import quality
from ._rows import rows
from ._view import View

VIEWS: dict[str, View] = {
    "profiles": profiles,
    "quality": quality,
    "nominal": nominal,
    "dendrogram": dendrogram,
    "histograms": histograms,
    "components": components,
    "projection": projection,
    "compare": compare,
    "rows": rows,
}
