"""Projections of a table's patterns onto a few components, one method a file."""

from collections.abc import Callable
from dataclasses import replace

from ...table._table import Table
from ...utilities._messages import listing, not_among
from ._components import Components, decompose
from ._famd import famd
from ._features import CannotProject, Features, holds_numbers, varies
from ._mca import mca
from ._pca import pca
from ._suggest import suggest_columns
from ._svd import svd

__all__ = ["PROJECTIONS", "CannotProject", "Components", "project_table", "suggest_columns"]

#: Each is given the table and the positions of the columns that vary.
PROJECTIONS: dict[str, Callable[[Table, list[int]], Features]] = {
    "pca": pca,
    "svd": svd,
    "mca": mca,
    "famd": famd,
}


def project_table(table: Table, method: str = "auto", n_components: int | None = None) -> Components:
    """Project a table built with exact numbers. Raises ValueError, in plain words, if that cannot be done."""
    if not isinstance(method, str) or (method != "auto" and method not in PROJECTIONS):
        raise CannotProject(not_among("projection method", method, ["auto", *PROJECTIONS]))
    varying = {position: varies(table, position) for position in range(len(table.columns))}
    positions = [position for position in varying if varying[position]]
    if not positions:
        raise CannotProject(
            "No column varies, so there is nothing to project. Add rows or columns that differ."
        )
    if method == "auto":
        numbers = [holds_numbers(table.columns[position]) for position in positions]
        method = "pca" if all(numbers) else "famd" if any(numbers) else "mca"
    if n_components is not None and n_components > len(table):
        raise CannotProject(
            f"The table has only {len(table):,} different rows, fewer than the {n_components:,} components "
            "asked for. Ask for fewer, or add rows."
        )
    features = PROJECTIONS[method](table, positions)
    if constant := [table.columns[position].name for position in varying if not varying[position]]:
        notice = f"Left {listing(constant)} out of the projection (no variation)."
        features = replace(features, notices=(notice, *features.notices))
    return decompose(table, method, features, n_components)
