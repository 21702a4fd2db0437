"""One clustering method a file: a `Table` and parameters in, an assignment out."""

from ._auto import AUTO
from ._method import Method
from ._parallelogram import PARALLELOGRAM

METHODS: dict[str, Method] = {
    "auto": AUTO,
    "parallelogram": PARALLELOGRAM,
}
