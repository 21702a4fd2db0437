"""Selecting rows by how sure a mixture is of their cluster."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..fitting._record import FitRecord
from ..methods._answered import Answered, answered_formula
from ..methods._mixture._model import Mixture
from ..queries._coder import Coder
from ..queries._conditions import InRange
from ..queries._formula import Formula, constant
from ..utilities._arrays import Floats
from ..utilities._checks import share
from ..utilities._messages import percent, quoted
from ._selection import Term


def mixture_of(record: FitRecord) -> Mixture | None:
    """The mixture that labelled the rows, if one did."""
    model = record.model_record.fit.model
    model = model.model if isinstance(model, Answered) else model
    return model if isinstance(model, Mixture) else None


@dataclass(frozen=True, eq=False)
class Certainty:
    """The probability of each row's likeliest cluster. A row with too few answers has none."""

    record: FitRecord
    mixture: Mixture

    def places(self) -> Floats:
        record = self.record
        if record.fit.memberships is None or (record.row_patterns < 0).any():
            highest = record.memberships().max(axis=1)
        else:
            highest = record.fit.memberships(record.table).max(axis=1)[record.row_patterns]
        return np.where(highest > 0, highest, np.nan)

    def formulas(self, coder: Coder) -> tuple[Formula, Formula]:
        table = self.record.model_record.table
        known = answered_formula(table, coder) if table.least_answers else constant(1)
        return self.mixture.certainty_formula(table, coder), known


def membership_term(record: FitRecord, key: str, value: Any) -> Term:
    """`value` has a "min", a "max" or both, for the probability of a row's likeliest cluster."""
    mixture = mixture_of(record)
    if mixture is None:
        raise ValueError("Only a mixture gives probabilities of membership. Use method='auto' or 'mixture'.")
    if not isinstance(value, Mapping) or not value or not set(value) <= {"min", "max"}:
        raise ValueError(
            f"selection[{quoted(key)}] must be a range such as {{'max': 0.8}}; got {quoted(value)}."
        )
    bounds = {end: float(share(f"The {end} of {key}", bound)) for end, bound in value.items()}
    low, high = bounds.get("min", 0.0), bounds.get("max", 1.0)
    if low > high:
        raise ValueError(f"selection[{quoted(key)}] has its min above its max: {quoted(value)}. Swap them.")
    # Rounding may put a sure row just above 1.
    condition = InRange(Certainty(record, mixture), low, high if high < 1 else np.inf)
    # With a basis, the rows are found again whenever the clusters change.
    return Term(key, bounds, f"{key}: {percent(low)} to {percent(high)} sure", None, condition, basis=key)
