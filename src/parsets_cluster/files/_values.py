"""From columns of text to numbers, dates, truth values and gaps, losing nothing that was written."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..utilities._messages import listing, quoted
from ._cells import FEW_VALUES, NO_NUMBER, none_is_a_count
from ._dates import ISO, MONTH_PATTERNS, date_patterns, has_zone, read_dates
from ._numbers import Reading, number_array, read_numbers
from ._options import Options
from ._text_column import TextColumn
from ._varied import (
    Typed,
    is_plainly_text,
    plain_quantities,
    plain_texts,
    texts_among,
    varied_sample,
)

#: Nobody gives these as an answer. "NA" and "None" are gaps only among numbers and dates.
_MARKERS = frozenset({"?", "#N/A", "NaN", "nan", "NULL", "null", "\\N", "<NA>"})
_DOUBTFUL = frozenset({"NA", "N/A", "n/a"})
#: In these columns "07" is just the seventh.
_CALENDAR = re.compile(r"day|month|week|hour|minute|second", re.IGNORECASE)
_PHONE = re.compile(r"\+[0-9]{7}")
_NOTICES = {
    "gaps": "Read {} as missing; na_values= in read_table changes that.",
    "kept": "Kept {} as an answer; na_values= in read_table makes it a gap.",
    "codes": "Kept {} as text, so that no digit is lost.",
    "comma": "Read decimal commas, as in {}; decimal= in read_table changes that.",
    "doubt": "The decimal mark is in doubt: read {}; decimal= in read_table changes that.",
    "dressed": "Read {} as plain numbers; text= in read_table keeps them as written.",
    "odd": "Found text among numbers, and kept it: {}; na_values= in read_table makes it a gap.",
    "dates": "Read dates such as {}; dayfirst= or text= in read_table changes that.",
    "order": "Kept {} as text, as the day or the month may come first; dayfirst= in read_table says which.",
}


def typed_frame(
    columns: list[TextColumn], separator: str, options: Options, notices: list[str]
) -> pd.DataFrame:
    typist = _Typist(columns, separator, options)
    frame = pd.DataFrame({column.name: typist.values(column) for column in columns}, copy=False)
    notices += typist.notices()
    return frame


class _Typist:
    """Types each column's distinct texts, and gathers what it guessed."""

    def __init__(self, columns: list[TextColumn], separator: str, options: Options) -> None:
        self.options, self.separator = options, separator
        self.guesses: dict[str, list[str]] = defaultdict(list)
        self.varied = {one.name: typed for one in columns if (typed := self._varied(one))}
        general = [one for one in columns if one.name not in self.varied and not self._is_text(one)]
        self.readings = {one.name: self._readings(one) for one in general}
        #: The decimal marks that some column leaves no doubt about.
        self.marks = {mark for readings in self.readings.values() if len(readings) == 1 for mark in readings}
        self.marks |= {typed.mark for typed in self.varied.values() if typed.mark}

    def notices(self) -> Iterator[str]:
        for kind, pattern in _NOTICES.items():
            if self.guesses[kind]:
                yield pattern.format(listing(self.guesses[kind], 3))

    def values(self, column: TextColumn) -> Any:
        """An array with the value of each of the column's rows."""
        if typed := self.varied.get(column.name):
            if typed.values.dtype.kind == "O":
                self._note_doubtful(column, texts_among(column.cells, _DOUBTFUL))
            self._note_gaps(column, typed.markers)
            return typed.values
        if not self._is_text(column):
            for attempt in (self._numbers, self._dates, self._truths):
                if (values := attempt(column)) is not None:
                    return values.take(column.found)
        values = self._texts(column, {})
        if isinstance(column.cells, np.ndarray) or not isinstance(values.dtype, pd.StringDtype):
            return values.take(column.found)
        # pandas keeps text in Arrow, where these cells already are.
        return plain_texts(column.cells, self._markers(column).intersection(column.texts)).values

    def _varied(self, column: TextColumn) -> Typed | None:
        """The quick reading of a long column of many different texts, if it has one."""
        if not (sample := varied_sample(column)):
            return None

        present = partial(self._present, column, True)
        if self._is_text(column) or is_plainly_text(sample := present(sample)):
            return plain_texts(column.cells, self._markers(column))
        return plain_quantities(
            column.cells, sample, present, self.options.na_values or (), self.options.decimal
        )

    def _is_text(self, column: TextColumn) -> bool:
        text = self.options.text
        return text if isinstance(text, bool) else column.name in text

    def _guesses_gaps(self, column: TextColumn) -> bool:
        return self.options.na_values is None and not self._is_text(column)

    def _markers(self, column: TextColumn) -> set[str]:
        """The texts that are gaps whatever else the column holds."""
        return {"", *(_MARKERS if self._guesses_gaps(column) else self.options.na_values or ())}

    def _present(
        self, column: TextColumn, among_quantities: bool, texts: list[str] | None = None
    ) -> list[str]:
        """Those of the column's texts, or of `texts`, that are not gaps."""
        texts = column.texts if texts is None else texts
        if among_quantities and self._guesses_gaps(column):
            return [text for text in texts if text[:1].isdigit() or not NO_NUMBER.fullmatch(text)]
        markers = self._markers(column)
        return [text for text in texts if text not in markers]

    def _cells(self, column: TextColumn, values: Mapping[str, Any], gap: Any = None) -> list[Any]:
        self._note_gaps(column, (text for text in column.texts if text not in values))
        return [values.get(text, gap) for text in column.texts]

    def _note_gaps(self, column: TextColumn, texts: Iterable[str]) -> None:
        if markers := sorted(quoted(text) for text in texts if text):
            self.guesses["gaps"].append(f"{', '.join(markers)} in {column.name}")

    def _note_doubtful(self, column: TextColumn, texts: Collection[str]) -> None:
        if self._guesses_gaps(column):
            self.guesses["kept"] += (f"{quoted(t)} in {column.name}" for t in sorted(_DOUBTFUL & set(texts)))

    def _readings(self, column: TextColumn) -> dict[str, Reading]:
        """By decimal mark, the readings that leave fewest texts unread."""
        texts = self._present(column, among_quantities=True)
        readings = {mark: one for mark in self.options.decimal or ".," if (one := read_numbers(texts, mark))}
        fewest = min((len(one.odd) for one in readings.values()), default=0)
        return {mark: one for mark, one in readings.items() if len(one.odd) == fewest}

    def _reading(self, column: TextColumn) -> Reading | None:
        readings = self.readings.pop(column.name)
        if len(readings) < 2:
            # Between commas, and beside decimal points, "1,2" is a list of choices.
            is_list = "," in readings and "." in self.marks and self.separator == ","
            mark = None if is_list else next(iter(readings), None)
        elif readings["."].plain == readings[","].plain:
            return readings["."]
        elif len(self.marks) == 1:
            (mark,) = self.marks
        else:
            text = next(t for t, plain in readings["."].plain.items() if readings[","].plain.get(t) != plain)
            mark = "," if self.separator == ";" and "," in text else "."
            if "," in text or self.separator == ";":
                self.guesses["doubt"].append(f"{column.example(text)}, as {readings[mark].plain.get(text)}")
        if mark == "," and self.options.decimal is None and not self.guesses["comma"]:
            texts = [text for text in readings[mark].plain if "," in text]
            self.guesses["comma"] += map(column.example, texts[:1])
        return readings[mark] if mark else None

    def _numbers(self, column: TextColumn) -> Any:
        reading = self._reading(column)
        if reading is None:
            return None
        plain = reading.plain
        is_whole = all(text.lstrip("+-").isdigit() for text in plain.values())
        is_long = is_whole and any(len(text) > 19 or abs(int(text)) >= 2**63 for text in plain.values())
        is_padded = is_whole and reading.is_padded and not _CALENDAR.fullmatch(column.name)
        if is_long or is_padded or (is_whole and any(map(_PHONE.match, plain))):
            self.guesses["codes"].append(column.name)
            return None
        numbers = np.array(list(plain.values()), dtype=object).astype(np.int64 if is_whole else np.float64)
        if none_is_a_count(self._present(column, among_quantities=False), numbers):
            return None
        dressed = (text for text, bare in plain.items() if text != bare and text.replace(",", ".") != bare)
        if text := next(dressed, None):
            self.guesses["dressed"].append(f"{column.name} ({quoted(text)})")
        if reading.odd:
            # Beside a few whole numbers, a word is an ordinary answer, as in 2, 4, "more".
            if not is_whole or len(plain) > FEW_VALUES:
                self.guesses["odd"].append(column.example(reading.odd[0]))
            return self._texts(column, plain)
        self._note_gaps(column, (text for text in column.texts if text not in plain))
        return number_array(numbers, np.array([text in plain for text in column.texts]))

    def _dates(self, column: TextColumn) -> Any:
        texts = self._present(column, among_quantities=True)
        patterns = date_patterns(texts)
        if len(patterns) > 1 and self.options.dayfirst is None:
            self.guesses["order"].append(column.example(texts[0]) + ",")
            return None
        if not patterns or patterns[0] in MONTH_PATTERNS:
            return None
        pattern = patterns[0 if self.options.dayfirst else -1]
        if self.options.dayfirst is False and pattern.startswith("%d.%m"):
            # Points nearly always mean that the day is first, so the other order has to be asked for.
            swapped = pattern.replace("%d.%m", "%m.%d")
            pattern = pattern if read_dates(texts, swapped).hasnans else swapped
        dates = read_dates(texts, pattern).as_unit("us")
        dates = dates if has_zone(texts) else dates.tz_localize(None)
        if pattern != ISO:
            self.guesses["dates"].append(f"{quoted(texts[0])} in {column.name} as {dates[0]:%Y-%m-%d}")
        places = self._cells(column, {text: place for place, text in enumerate(texts)}, -1)
        return dates.array.take(places, allow_fill=True)

    def _truths(self, column: TextColumn) -> Any:
        texts = self._present(column, among_quantities=False)
        if not texts or not all(text.lower() in ("true", "false") for text in texts):
            return None
        cells = self._cells(column, {text: text.lower() == "true" for text in texts})
        return np.array(cells) if len(texts) == len(cells) else pd.array(cells, dtype="boolean")

    def _texts(self, column: TextColumn, rewritten: Mapping[str, str]) -> Any:
        texts = self._present(column, among_quantities=False)
        self._note_doubtful(column, texts)
        return pd.Series(self._cells(column, {t: rewritten.get(t, t) for t in texts}, np.nan)).array
