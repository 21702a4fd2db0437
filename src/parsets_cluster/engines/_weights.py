"""Checking the user's weights in the engine, and putting them on the scale that pandas rows would have."""

from dataclasses import dataclass

from ..queries._formula import Formula, where
from ..utilities._messages import counted, quoted
from ._scan import Scan

_BAD, _ZERO, _WHOLE, _FRACTION = range(4)


@dataclass(frozen=True)
class Totals:
    weight: float
    #: What turns weights into numbers of rows: 1 if they are whole, or else what gives them a mean of one.
    scale: float = 1.0
    whole: bool = True


def totals_of(scan: Scan) -> Totals:
    name = scan.weights_name
    if not scan.n_rows:
        raise ValueError("The table has no rows. Pass one with at least one row.")
    if name is None:
        return Totals(float(scan.n_rows))
    wanted = f"weights: column {quoted(name)} must hold numbers of 0 or more"
    if scan.form(name) in ("time", None):
        raise ValueError(f"{wanted}. Cast it to a number, or name another.")
    weight, known = Formula("number", column=name), Formula("known", column=name)
    positive = where(abs(weight - Formula("round", weight)) > 0, _FRACTION, _WHOLE)
    sort = where(known * (weight >= 0), where(weight > 0, positive, _ZERO), _BAD)
    found = scan.extents(sort, weight, "Checking the weights")
    rows, sums = (
        dict(zip(found["key"].tolist(), found[n].tolist(), strict=True)) for n in ("rows", "weight")
    )
    if _BAD in rows:
        raise ValueError(
            f"{wanted}, but it is negative or missing in {counted(rows[_BAD], 'row')}. "
            "Fill in or drop such rows."
        )
    total = sum(sums.values())
    if not total:
        raise ValueError(f"weights: column {quoted(name)} is 0 in every row, so no rows are left.")
    if _FRACTION not in rows:
        return Totals(total)
    return Totals(total, (scan.n_rows - rows.get(_ZERO, 0)) / total, whole=False)
