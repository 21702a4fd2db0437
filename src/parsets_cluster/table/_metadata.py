"""Telling what a survey tool recorded about a response from the answers."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import pairwise

import numpy as np

from ._column import Column
from ._dataset import Dataset

#: Names, in lower case and without punctuation, that only a survey tool gives to a column.
_TOOL_NAME = re.compile(
    r"duration in seconds|(first|last) click|page submit|click count|ip ?addr(ess)?|recorded ?date|"
    r"response id|recipient (email|(first|last) name)|external (data )?reference|distribution channel|"
    r"user language|location (latitude|longitude|accuracy)|collector id|custom data( \d+)?|submitdate|"
    r"lastpage|last page|start ?language|datestamp|refurl|interviewtime|(group|question) ?time( \d+)?|"
    r"date (submitted|started|last action)|network id|recaptcha score|relevant id \w+( score)?|"
    r"(start|submit|stage) date utc|submission (id|time)|user ?agent|\w+ complete timestamp|survey length|"
    r"collector type|q (ballot box stuffing|relevant id ?\w+( \w+)*|total duration|url|terminate flag)|"
    r"maxpage|lastdata|time (sum|rsi)|quiz feedback|loi|length of interview|"
    r"(survey|interview) (duration|length)|"
    # LimeSurvey's, in German, French, Spanish and Portuguese.
    r"datum (abgeschickt|gestartet|letzte aktivität)|letzte seite|start sprache|zufallsgeneratorstartwert|"
    r"date de (soumission|lancement|la dernière action)|dernière page|langue de départ|tête de série|"
    r"fecha de (envío|la última acción)|última página|lenguaje inicial|data de envio|idioma inicial"
)
#: What Qualtrics adds to a question's code for the order it was shown in and for the device, and the
#: timers of LimeSurvey and SoSci.
_TOOL_ENDING = re.compile(
    r"_DO(_\w+)?$|Display Order|[_ ](Browser|Version|Operating System|Resolution)$|Q\d+Time$|^TIME\d{3}$"
)
#: Names that a tool gives too, but so might anyone. They count beside others, or among questions.
_COMMON_NAME = re.compile(
    r"status|progress|finished|completed?|seed|token|(response|distribution) (type|status)|response ?set|"
    r"(respondent|session|survey|contact) id|e ?mail( address)?|(first|last) name|referr?er( url)?|"
    r"browser|operating system|resolution|(screen ?(w|h|width|height|size))|uuid|validation status|"
    r"latitude|longitude|total (time|points)|gesamtzeit|temps total|tiempo total|tempo total|semilla|semente"
)
_MOMENT_NAME = re.compile(
    r"(start|started|end|ended|submit|submitted|submission|completion|created|modified|recorded)"
    r"( ?(date|time|at|on))?|time ?stamp|date ?time|date ?load|horodateur|zeitstempel|marca temporal|"
    r"carimbo de data hora|(interview|survey|response|last modified) ?(date|time|start|end)|date of interview"
)
_TIMER_NAME = re.compile(
    r"\b(timing|time (taken|spent|to complete)|latency|^rt|^\w+ rt$|duration|\w*elapsed?)\b"
)
_TIME_WORD = re.compile(r"\b(t|time|ms)\b")
_SECONDS_NAME = re.compile(
    r"\b(timer\d*|secs|seconds|msec|milliseconds|(time|duration)\b.* (s|sec|ms)|^duration (in )?min\w*)\b"
)
_PROGRESS_NAME = re.compile(r"((pct|percent|percentage|survey) )?(progress|complete|completed|completion)")
_QUESTION_NAME = re.compile(r"\?|^q(uestion)?[ _]?\d", re.IGNORECASE)
_ADDRESS = re.compile(
    r"(\d{1,3}\.){3}\d{1,3}|([0-9a-f]{0,4}:){3,7}[0-9a-f]{1,4}|[^@\s]+@[^@\s]+\.\w+|https?://\S+|mozilla/\d.*"
)
#: This many questions make a table a questionnaire.
_FEWEST_QUESTIONS = 4
_FEWEST_TIMERS = 3


def export_metadata(dataset: Dataset, names: Sequence[Hashable], is_survey: bool = False) -> list[Hashable]:
    """Those of the columns that describe the response, not the respondent: timers, timestamps, addresses.

    Only a survey has any. `is_survey` says that the table is already known to be one.
    """
    words = {name: name_words(name) for name in names}
    certain = {name for name in names if _is_tool_name(words[name])}
    common = {name for name in names if _COMMON_NAME.fullmatch(words[name])}
    columns = coded_columns(dataset, names)
    stamps = {name for name, column in columns.items() if _holds_timestamps(column)}
    moments = {name for name in names if _MOMENT_NAME.fullmatch(words[name])}
    moments = {name for name in moments if name not in columns or _holds_dates(columns[name])}
    is_export = len(certain) >= 2
    if not (is_survey or is_export or is_questionnaire(list(columns.values()))):
        return []
    found = {name for name in names if is_export and _TOOL_ENDING.search(str(name))}
    found |= certain | stamps | moments | _timers(columns, words)
    found |= {name for name, column in columns.items() if _holds_addresses(column)}
    if is_export or len(found) + len(common) > 2:
        # A tool puts its own columns together. "Status" among the questions is one of them.
        for order in (names, names[::-1]):
            for before, name in zip([None, *order], order, strict=False):
                if name in common and (before in found or (before not in columns and len(found) > 0)):
                    found.add(name)
    if {"start time", "completion time"} <= set(words.values()):
        # Microsoft Forms puts the language that the form was shown in after the respondent's name.
        found |= {
            name for last, name in pairwise(names) if (words[last], words[name]) == ("name", "language")
        }
    found |= {name for name in columns if _is_progress(columns[name], words[name])}
    return [name for name in names if name in found]


def is_questionnaire(columns: Sequence[Column]) -> bool:
    """Whether several columns are named as questions, or offer the same answers, or are worded scales."""
    answers = Counter(
        column.labels[: column.scale_size]
        for column in columns
        if not column.bins and column.scale_size <= 11 and (column.scale_size > 2 or column.unit is None)
    )
    evidence = (
        max(answers.values(), default=0),
        sum(bool(_QUESTION_NAME.search(str(column.source))) for column in columns),
        sum(
            column.is_tick_box or bool(column.option) or (column.kind == "ordinal" and column.unit is None)
            for column in columns
        ),
    )
    return max(evidence) >= max(_FEWEST_QUESTIONS, len(columns) / 10)


def coded_columns(dataset: Dataset, names: Sequence[Hashable]) -> dict[Hashable, Column]:
    """All but the identifiers and the empty, which are left out anyway."""
    kept = (name for name in names if not dataset.is_identifier(name) and not dataset.is_empty(name))
    return {name: dataset.first_column(name) for name in kept}


def name_words(name: Hashable) -> str:
    """A column's name as words in lower case, with no punctuation."""
    text = " ".join(map(str, name)) if isinstance(name, tuple) else str(name)
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]", " ", text).lower().split())


def _is_tool_name(words: str) -> bool:
    """Also where a question's code comes before the name, or the tool's description of it after."""
    parts = words.split()
    if len(parts) > 10:
        return False
    ends = (" ".join(parts[start:]) for start in range(len(parts)))
    if _TOOL_NAME.fullmatch(words) or re.match(r"(group|question) time ?\w", words):
        return True
    return any(
        re.fullmatch(r"(first|last) click|page submit|click count|recaptcha score", end) for end in ends
    )


def _holds_dates(column: Column) -> bool:
    """As dates, or as text in which day and month cannot be told apart."""
    if column.unit:
        return column.unit.quantity == "date"
    return all(re.match(r"\d+[-/.]\d+[-/.]\d+", label) for label in column.labels[: column.scale_size][:20])


def _holds_timestamps(column: Column) -> bool:
    """Whether it has dates with a time of day, to the minute or finer; or their seconds since 1970."""
    if not (column.bins and column.unit):
        return False
    if column.unit.quantity != "date":
        low, high = column.bins.lows[0], column.bins.highs[-1]
        return any(1e9 * unit < low and high < min(2.2e9 * unit, low + 1e8 * unit) for unit in (1, 1000))
    return bool(np.mean(np.append(column.bins.lows, column.bins.highs) % 900 > 0) > 0.5)


def _holds_addresses(column: Column) -> bool:
    labels = column.labels[: column.scale_size][:50]
    matches = sum(bool(_ADDRESS.fullmatch(label.strip().lower())) for label in labels)
    return column.unit is None and matches > 0.8 * len(labels)


def _is_progress(column: Column, words: str) -> bool:
    """Whether it is a percentage that most rows have all of."""
    if not _PROGRESS_NAME.fullmatch(words) or column.unit is None or not column.scale_size:
        return False
    return bool((column.bins.highs if column.bins else column.positions)[column.scale_size - 1] == 100)


def _timers(columns: dict[Hashable, Column], words: dict[Hashable, str]) -> set[Hashable]:
    """Waiting times, which are never negative and mostly have a long tail: named so, or several alike."""
    named, alike = set(), set()
    questions = {words[name] for name, column in columns.items() if not column.bins}
    for name, column in columns.items():
        text = words[name]
        if not (column.bins and column.unit) or column.unit.quantity == "date" or column.bins.lows[0] < 0:
            continue
        if len(text.split()) > 5 or "?" in str(name):
            continue
        highs, ends = column.bins.highs, np.append(column.bins.lows, column.bins.highs)
        has_tail = highs[-1] > 3 * highs[len(highs) // 2 - 1] and highs[-1] > 20
        in_milliseconds = np.allclose(ends.round(3), ends, 0, 1e-9) and np.mean(ends.round(2) != ends) > 0.5
        is_called_so, says_time = bool(_TIMER_NAME.search(text)), bool(_TIME_WORD.search(text))
        is_long = highs[-1] > (300 if is_called_so else 1000)
        if _SECONDS_NAME.search(text) or (has_tail and is_long and (is_called_so or says_time)):
            named.add(name)
        elif (in_milliseconds and (has_tail or is_called_so or says_time)) or (
            _names_a_question(text, questions)
            and (is_called_so or says_time or (has_tail and highs[0] > 300))
        ):
            alike.add(name)
    return named | (alike if len(alike) >= _FEWEST_TIMERS else set())


def _names_a_question(text: str, questions: set[str]) -> bool:
    """Whether it is a question's name with a word added, as "q1 time" is, or as "q1e" is to "q1a"."""
    parts, stem = text.split(), re.sub(r"(?<=\d)[a-z]$", "", text)
    return bool({" ".join(parts[1:]), " ".join(parts[:-1]), stem, f"{stem}a"} & questions)
