"""Accepting the user's table, and handing rows back."""

from collections import Counter

import pandas as pd

from .._messages import listing, quoted


def as_frame(data: object) -> pd.DataFrame:
    """The input as a DataFrame that later edits to the original do not rearrange."""
    if isinstance(data, pd.Series):
        data = data.to_frame()
    if not isinstance(data, pd.DataFrame):
        raise TypeError(f"data must be a pandas DataFrame, not {type(data).__name__}.")
    repeated = [name for name, count in Counter(data.columns).items() if count > 1]
    if repeated:
        raise ValueError(
            f"Column names must be unique, but the table repeats {listing(map(quoted, repeated))}. "
            "Rename or drop the extra ones."
        )
    return data.copy(deep=False)
