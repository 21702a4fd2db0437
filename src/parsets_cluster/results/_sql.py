"""A fit's model as SQL."""

from collections.abc import Hashable, Sequence

from ..engines.sql import select_labelled
from ..fitting._record import FitRecord


def sql_of(record: FitRecord, table: str | Sequence[str], dialect: str, name: str | None) -> str:
    """See `Clustering.to_sql`."""
    own = record.model_record
    if own.fit.model is None:
        raise ValueError("These rows were not clustered, so there is no model to write as SQL. Set a method.")
    if own.items:
        raise ValueError(
            "A model of baskets cannot be written as SQL. Pivot them in the database to a true/false column "
            "for each item, and cluster that table."
        )
    roles = (own.params.get(role) for role in ("clusters", "truth", "weights"))
    others = [column for column in roles if isinstance(column, Hashable)]
    return select_labelled(
        own.fit.model, own.table, own.cluster_ids, source=table, dialect=dialect, name=name, others=others
    )
