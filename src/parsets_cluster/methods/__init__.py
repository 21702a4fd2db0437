"""One clustering method a file: a `Table` and parameters in, an assignment out."""

from ._auto import AUTO
from ._ecclat import ECCLAT
from ._hierarchical import HIERARCHICAL
from ._method import Method
from ._mixture import MIXTURE
from ._parallelogram import PARALLELOGRAM
from ._prototypes import KMODES, KPROTOTYPES

METHODS: dict[str, Method] = {
    "auto": AUTO,
    "parallelogram": PARALLELOGRAM,
    "kmodes": KMODES,
    "kprototypes": KPROTOTYPES,
    "hierarchical": HIERARCHICAL,
    "mixture": MIXTURE,
    "ecclat": ECCLAT,
}
