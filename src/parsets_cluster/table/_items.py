"""A table read as transactions."""

from collections.abc import Callable

from ._table import Table


def holds_baskets(table: Table) -> bool:
    """Whether every column only says whether a row has something."""
    return all(column.gap <= 2 and set(column.values) <= {True, False, None} for column in table.columns)


def item_names(table: Table) -> Callable[[int, int], str | None]:
    """What a column's category is called as an item, or None if it is not one.

    In baskets only what is present is an item. In any other table each "column=value" is.
    """
    baskets = holds_baskets(table)

    def name(position: int, code: int) -> str | None:
        column = table.columns[position]
        if baskets:
            return str(column.name) if column.values[code] else None
        return None if table.ignores_gaps and code == column.gap else f"{column.name}={column.labels[code]}"

    return name
