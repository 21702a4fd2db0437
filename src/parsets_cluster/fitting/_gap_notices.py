"""What to tell the user about gaps: how they were treated, and whether the clusters follow them."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..table._gaps import MUCH_EXPLAINED, Gaps
from ..table._guesses import some_columns
from ..table._table import Table
from ..utilities._arrays import Ints
from ..utilities._messages import counted, percent, quoted
from ..utilities._notices import Notice
from ._record import FitRecord

#: Clusters that follow the gaps are worth a warning if one has this part of the columns more or less missing
#: than another.
_GOOD_PART = 0.15
#: Leaving this share of the rows unassigned is worth a warning.
_MANY = 0.1
_JUDGED_PATTERNS = 5_000
#: A value may stand for "not asked" if it fills this many questions, in this many different rows.
_FEWEST_IN_BLOCK, _FEWEST_BLOCK_PATTERNS = 4, 10
#: Those questions have from this many answers to that many.
_FEWEST_VALUES, _MOST_VALUES = 3, 12


def gap_notices(record: FitRecord) -> list[str]:
    """What was done about gaps, and any sign that they made the clusters."""
    table, labels, treatment = record.table, record.fit.labels, record.params["missing"]
    notices: list[str] = []
    patterns, counts = table.sample_patterns(_JUDGED_PATTERNS)
    sample = replace(table.take(patterns), counts=counts)
    coded = _coded_gap_notices(sample, labels[patterns])
    if not any(column.has_missing or column.non_answers for column in table.columns):
        return coded
    if treatment == "auto":
        notices.append("Took gaps as no evidence; missing='category' makes them a value of their own.")
    if rows_left := _rows_with_too_few(record):
        least = round(table.least_answers)
        few = "no answers" if least == 1 else f"fewer than {least} answers"
        is_many = _too_few_answers(table, labels) >= _MANY * table.total
        notices[0] = Notice(
            f"Left {counted(rows_left, 'row')} with {few} unassigned, and took other gaps as no evidence. "
            "missing='ignore' assigns every row.",
            "warning" if is_many else "info",
        )
    if boxes := [column.name for column in table.columns if column.filter_column]:
        notices.append(
            f"Took a blank in {some_columns(boxes)} as a gap for the rows that skipped the question; "
            "missing='ignore' takes every blank as 'not ticked'."
        )
    if treatment == "ignore" and (empty := _rows_without_answers(table, labels)):
        text = (
            f"No answer supports the cluster of {counted(empty, 'row')}. missing='auto' sets such rows apart."
        )
        notices.append(Notice(text, "warning"))
    if (share := _gaps_explained(sample, labels[patterns])) > MUCH_EXPLAINED:
        cure = {
            "category": "Pass missing='auto' to cluster on the answers alone.",
            "ignore": "Pass missing='auto' to set apart the rows with few answers.",
            "auto": "To avoid that, pass only the columns= that everyone was asked, or one group's rows.",
        }[treatment]
        how = "mostly" if share > 0.5 else "partly"
        said = f"The clusters {how} follow the gaps: they explain {percent(share)} of who left what blank."
        notices.append(Notice(f"{said} {cure}", "warning"))
    return notices + coded


def _coded_gap_notices(table: Table, labels: Ints) -> list[str]:
    """A warning if the clusters follow one value, such as 0, that fills a block of columns or none of it."""
    offered = defaultdict(list)
    for position, column in enumerate(table.columns):
        if not column.bins and _FEWEST_VALUES <= column.scale_size <= _MOST_VALUES:
            for code in range(column.missing_code - column.non_answers):
                offered[column.labels[code]].append((position, code))
    for cells in (cells for cells in offered.values() if len(cells) >= _FEWEST_IN_BLOCK):
        blocks = defaultdict(list)
        for position, code in cells:
            blocks[np.packbits(table.codes[position] == code).tobytes()].append((position, code))
        block = max(blocks.values(), key=len)
        position, code = block[0]
        holds = table.codes[position] == code
        if len(block) < _FEWEST_IN_BLOCK or min(holds.sum(), (~holds).sum()) < _FEWEST_BLOCK_PATTERNS:
            continue
        if Gaps(holds[None], np.ones(1), table.counts).explained_by_question(labels + 1) > MUCH_EXPLAINED:
            value = quoted(table.columns[position].values[code])
            text = (
                f"The clusters follow the value {value}, which a row has in all or none of "
                f"{some_columns(table.columns[p].name for p, _ in block)}. If it means that the row was not "
                f"asked, pass na_values=[{value}] and missing='auto'."
            )
            return [Notice(text, "warning")]
    return []


def _rows_with_too_few(record: FitRecord) -> float:
    """Whole weights are numbers of rows. With survey weights, each respondent counts once."""
    table, dataset = record.table, record.dataset
    if dataset is not None and dataset.survey_weights is not None:
        return float(np.count_nonzero(~table.answered[record.row_patterns[record.row_patterns >= 0]]))
    if record.explanation.has_too_few_answers:
        return float(np.ceil(record.sizes[0].round(6)))
    return float(round(_too_few_answers(table, record.fit.labels)))


def _too_few_answers(table: Table, labels: Ints) -> float:
    """The count of the patterns with too few answers, which are among the unassigned."""
    unassigned = table.take(labels < 0)
    return float(unassigned.counts[~unassigned.answered].sum())


def _rows_without_answers(table: Table, labels: Ints) -> float:
    if any(column.is_tick_box or not column.has_missing for column in table.columns):
        return 0.0
    return float(table.counts[(table.answers == 0) & (labels >= 0)].sum())


def _gaps_explained(table: Table, labels: Ints) -> float:
    """The share of the variance in the assigned rows' gaps, by column or in number, that clusters explain."""
    own = labels[labels >= 0]
    if not len(own) or not own.max():
        return 0.0
    gaps = Gaps.of(table.take(labels >= 0))
    if gaps.widest_difference(own) < _GOOD_PART:
        return 0.0
    return min(max(gaps.explained_by_question(own), gaps.explained_in_number(own)), 1)
