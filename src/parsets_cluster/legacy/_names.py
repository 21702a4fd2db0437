"""The default names that version 0.1 gave to clusters."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ..fitting._record import FitRecord
from ..table._column import Column
from ..table._table import Table
from ..utilities._arrays import Ints, ratio
from ..utilities._messages import abridged

#: Words are chosen on at most this many patterns. Sizes and shares are always exact.
_DESCRIBED_PATTERNS = 20_000
_MOST_MARKS = 3
_LONGEST_NAME = 48
_LEAST_LEAD = 0.1
_ANSWERS = {"yes": "", "true": "", "no": "no ", "false": "no "}
_FEW_COLUMNS = 6
#: Answers that mean nothing without their question.
_VAGUE = re.compile(
    "yes|no|true|false|none|others?|unknown|high|low|medium|small|large|good|bad|normal|present|absent|"
    "member|never|always|often|sometimes|rarely|(strongly )?(dis)?agree|neutral",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Mark:
    """A category, or a run of ordered ones, that is commoner in a cluster than outside it."""

    position: int
    first: int
    last: int
    inside: float
    outside: float


def released_descriptions(record: FitRecord) -> tuple[str, ...]:
    """A few words for each cluster."""
    if record.n_clusters == 1 and not record.sizes[0]:
        return ("All rows",)
    table, labels = record.table, record.fit.labels
    words = describe(table, labels, marks_of(table, labels, record.n_clusters))
    for place, items in enumerate(record.fit.itemsets or ()):
        if items <= set(map(str, table.names)):
            words[place] = ", ".join(sorted(items))
    return tuple(text or f"Cluster {label}" for text, label in zip(words, record.cluster_ids, strict=True))


def marks_of(table: Table, labels: Ints, n_clusters: int) -> list[list[Mark]]:
    """For each cluster, the best mark of each column that has one, the most telling first."""
    table, labels = _sampled(table, labels)
    found: list[list[Mark]] = [[] for _ in range(n_clusters)]
    for position, column in enumerate(table.columns if n_clusters else ()):
        counts = table.frequencies_by(labels + 1, n_clusters + 1, position)
        firsts, lasts = _runs(column, with_missing=not table.ignores_missing)
        if not len(firsts):
            continue
        running = np.pad(np.cumsum(counts, axis=1), ((0, 0), (1, 0)))
        runs, sizes = running[:, lasts + 1] - running[:, firsts], running[:, -1:]
        inside = ratio(runs, sizes)[1:]
        outside = ratio(runs.sum(axis=0) - runs, sizes.sum() - sizes)[1:]
        merit = np.where(inside >= 0.5, inside - outside, -1) - 0.01 * (lasts - firsts)
        for label, run in enumerate(merit.argmax(axis=1)):
            if merit[label, run] >= _LEAST_LEAD:
                shares = float(inside[label, run]), float(outside[label, run])
                found[label].append(Mark(position, int(firsts[run]), int(lasts[run]), *shares))
    return [sorted(marks, key=lambda mark: round(mark.outside - mark.inside, 9)) for marks in found]


def describe(table: Table, labels: Ints, marks: list[list[Mark]]) -> list[str]:
    """A few words for each cluster, such as "Crew, Male, Perished"; empty where nothing stands out."""
    table, labels = _sampled(table, labels)
    uses = Counter(label.casefold() for column in table.columns for label in column.labels[:200])

    def words(mark: Mark) -> str:
        column = table.columns[mark.position]
        text = run_text(column, mark)
        is_brief = len(str(column.name).split()) <= 2 and "?" not in str(column.name)
        if is_brief and mark.first == mark.last and text.casefold() in _ANSWERS:
            return _ANSWERS[text.casefold()] + abridged(column.name)
        speaks_alone = (
            column.unit is None
            and mark.first == mark.last != column.missing_code
            and len(text) > 3
            and uses[text.casefold()] <= 1
            and not _VAGUE.fullmatch(text)
            and (text[0].isupper() or (text[0].isalpha() and len(table.columns) <= _FEW_COLUMNS))
        )
        return text if speaks_alone or str(column.name) in text.split() else f"{abridged(column.name)} {text}"

    found = [
        list(map(words, _held_together(table, np.flatnonzero(labels == label), own)))
        for label, own in enumerate(marks)
    ]
    briefs = [
        own[: 1 + sum(len(", ".join(own[:end])) <= _LONGEST_NAME for end in range(2, len(own) + 1))]
        for own in found
    ]
    return [
        ", ".join(brief if briefs.count(brief) == 1 else own)
        for brief, own in zip(briefs, found, strict=True)
    ]


def _held_together(table: Table, patterns: Ints, marks: list[Mark]) -> list[Mark]:
    """The first few marks that over half of a cluster's rows have all at once, as a name implies."""
    half = table.counts[patterns].sum() * (0.5 + 1e-9)
    taken: dict[tuple[float, float], Mark] = {}
    for mark in marks:
        # A mark with the very figures of an earlier one is, as a rule, the same rows under another name.
        figures = round(mark.inside, 9), round(mark.outside, 9)
        codes = table.codes[mark.position][patterns]
        left = patterns[(codes >= mark.first) & (codes <= mark.last)]
        if figures not in taken and (not taken or table.counts[left].sum() > half):
            taken[figures], patterns = mark, left
        if len(taken) == _MOST_MARKS:
            break
    return list(taken.values())


def _sampled(table: Table, labels: Ints) -> tuple[Table, Ints]:
    if len(table) <= _DESCRIBED_PATTERNS:
        return table, labels
    patterns, counts = table.sample_patterns(_DESCRIBED_PATTERNS)
    return replace(table.take(patterns), counts=counts), labels[patterns]


def _runs(column: Column, with_missing: bool) -> tuple[Ints, Ints]:
    """The first and last code of each category, and of each run of ordered ones short of all."""
    singles = np.arange(column.size if with_missing else column.missing_code)
    if column.kind == "nominal" or column.missing_code > 40:
        return singles, singles
    firsts, lasts = np.triu_indices(column.missing_code, 1)
    partial = lasts - firsts < column.missing_code - 1
    return np.concatenate([singles, firsts[partial]]), np.concatenate([singles, lasts[partial]])


def run_text(column: Column, mark: Mark) -> str:
    if mark.first == mark.last:
        return "missing" if mark.first == column.missing_code else column.labels[mark.first]
    low, high = column.labels[mark.first], column.labels[mark.last]
    if column.bins and column.unit:
        low, high = column.unit.texts(np.array([column.bins.lows[mark.first], column.bins.highs[mark.last]]))
    if column.unit and mark.first == 0:
        return f"≤ {high}"
    if column.unit and mark.last == column.missing_code - 1:
        return f"≥ {low}"
    if column.unit is None and mark.last == mark.first + 1:
        return f"{low} or {high}"
    return f"{low} … {high}" if " to " in low + high else f"{low} to {high}"
