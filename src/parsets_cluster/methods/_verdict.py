"""Whether clusters are real groups of rows, and the sentence that says so."""

from typing import Literal, get_args

from ..utilities._notices import Notice

Verdict = Literal["distinct", "overlapping", "continuum", "none"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)


def verdict_notice(verdict: Verdict, n_clusters: int) -> Notice:
    """The verdict as the first words that a user reads about these clusters."""
    if n_clusters < 2:
        text = "No clear clusters were found, so all rows form one; n_clusters= splits them anyway."
        return Notice(text, "verdict")
    these = f"These {n_clusters} clusters"
    texts: dict[Verdict, str] = {
        "distinct": f"{these} are distinct: nearly every row clearly belongs to one.",
        "overlapping": f"{these} are overlapping: the table has groups, but many rows lie between these.",
        "continuum": f"No clear clusters were found: these {n_clusters} are slices of a continuum, "
        "so the rows differ by degree and the boundaries are arbitrary.",
        "none": f"No clear clusters were found: these {n_clusters} divide rows that show no groups.",
    }
    return Notice(texts[verdict], "verdict")
