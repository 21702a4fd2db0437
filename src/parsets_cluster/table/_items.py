"""A table read as transactions."""

from collections.abc import Callable

import numpy as np

from ._table import Table


def item_names(table: Table) -> Callable[[int, int], str | None]:
    """What a column's category is called as an item, or None if it is not one.

    A true/false column is one item, which a row has or lacks; so is each column of a table of only 0 and 1.
    Any other column gives a "column=value" item for each category.
    """
    values = [
        column.values[: column.missing_code] if column.missing_code <= 2 else ("many",)
        for column in table.columns
    ]
    all_binary = all(set(own) <= {0, 1} for own in values)
    is_flag = [all_binary or all(isinstance(one, bool | np.bool_) for one in own) for own in values]

    def name(position: int, code: int) -> str | None:
        column = table.columns[position]
        if is_flag[position]:
            return str(column.name) if column.values[code] else None
        return (
            None
            if table.ignores_missing and code == column.missing_code
            else f"{column.name}={column.labels[code]}"
        )

    return name
