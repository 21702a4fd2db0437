"""A clustering's profile: one row for each cluster, as a DataFrame and as a table in a notebook."""

from html import escape

import pandas as pd

from ..fitting._record import FitRecord
from ..utilities._messages import counted, number_text, percent

_MOST_SHOWN = 20
_LEFT = ' style="text-align: left"'


def profile_frame(record: FitRecord, sizes: "pd.Series[int]", centers: pd.DataFrame) -> pd.DataFrame:
    shares, explanation = sizes / record.sizes.sum(), record.explanation
    pairs = zip(record.descriptions, shares, strict=True)
    summary = pd.DataFrame(
        {
            "name": record.shown_names,
            "description": [f"{words}: {percent(share)} of rows" for words, share in pairs],
            "size": sizes,
            "share": shares,
            "precision": explanation.precision,
            "recall": explanation.recall,
        }
    )
    names = [f"{name} (centre)" if name in list(summary.columns) else name for name in centers.columns]
    return pd.concat([summary, centers.set_axis(pd.Index(names, tupleize_cols=False), axis=1)], axis=1)


def profile_html(record: FitRecord) -> str:
    """Each cluster's name, size and rule. The notebook's own style for tables applies."""
    sizes, explanation, total = record.sizes, record.explanation, record.sizes.sum()
    rules = record.rule_texts
    # A default name is its rule, so the rule needs a column only beside other names.
    has_rules = any(rule and rule != name for rule, name in zip(rules, record.shown_names, strict=True))

    def row(label: object, texts: list[str], figures: list[str], tag: str = "td") -> str:
        cells = [f"<{tag}{_LEFT}>{escape(text)}</{tag}>" for text in texts[: 1 + has_rules]]
        cells += [f"<{tag}>{escape(text)}</{tag}>" for text in figures]
        return f"<tr><th>{label}</th>{''.join(cells)}</tr>"

    def amounts(size: float) -> list[str]:
        return [number_text(size), percent(size / total)]

    rows = [
        row(label, [name, rule], [*amounts(size), percent(precision), percent(recall)])
        for label, name, rule, size, precision, recall in zip(
            record.cluster_ids[:_MOST_SHOWN],
            record.shown_names,
            rules,
            sizes[1:],
            explanation.precision,
            explanation.recall,
            strict=False,
        )
    ]
    if (more := record.n_clusters - _MOST_SHOWN) > 0:
        rows.append(row("…", [f"{more:,} more", ""], [*amounts(sizes[1 + _MOST_SHOWN :].sum()), "", ""]))
    if sizes[0]:
        rows.append(row(-1, [record.explanation.unassigned_name, ""], [*amounts(sizes[0]), "", ""]))
    head = row("cluster", ["name", "rule"], ["rows", "share", "precision", "recall"], "th")
    method = f", by {record.method}" if record.method else ""
    # MathJax would read a pair of dollar signs in the user's values as a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<p>{counted(record.n_clusters, 'cluster')} of {counted(total, 'row')}{escape(method)}</p>"
        f'<table class="dataframe"><thead>{head}</thead><tbody>{"".join(rows)}</tbody></table>'
        f"<p><small>Precision is the share of the rows that fit the {'rule' if has_rules else 'name'} that "
        "are in the cluster. Recall is the share of the cluster's rows that fit it.</small></p></div>"
    )
