"""SPSS, Stata and SAS files, whose columns hold codes with a label for each."""

import datetime
import io
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..utilities._messages import counted, listing, not_among, quoted
from ._cells import FEW_VALUES
from ._numbers import number_array
from ._options import Options, from_extra

#: By the ending of a file's name: the program that writes it, and pyreadstat's reader.
LABELLED_FORMATS = {
    ".sav": ("SPSS", "read_sav"),
    ".zsav": ("SPSS", "read_sav"),
    ".por": ("SPSS", "read_por"),
    ".dta": ("Stata", "read_dta"),
    ".sas7bdat": ("SAS", "read_sas7bdat"),
    ".xpt": ("SAS", "read_xport"),
}
_NOTICES = {
    "gaps": "Read {} as missing; na_values= in read_table changes that.",
    "numbers": "Kept the numbers in {}, as few of them have a label.",
}


def labelled_frame(raw: bytes, suffix: str, file: Path, options: Options, notices: list[str]) -> pd.DataFrame:
    """Read the file with labels in place of codes, and its variable labels in `attrs["titles"]`."""
    codes, meta = _parse(raw, suffix, file, options, notices)
    for name in () if isinstance(options.text, bool) else options.text:
        if name not in codes:
            raise ValueError(f"text: {not_among('column', name, codes)}")
    labeller = _Labeller(meta, options)
    frame = pd.DataFrame({name: labeller.values(str(name), codes[name]) for name in codes}, copy=False)
    notices += labeller.notices()
    wordings = {name: " ".join((label or "").split()) for name, label in meta.column_names_to_labels.items()}
    frame.attrs["titles"] = {name: text for name, text in wordings.items() if text not in ("", name)}
    return frame


def _parse(raw: bytes, suffix: str, file: Path, options: Options, notices: list[str]) -> tuple[Any, Any]:
    program, reader = LABELLED_FORMATS[suffix]
    pyreadstat = from_extra("pyreadstat", f"Reading a file from {program}")
    keywords: dict[str, Any] = {"encoding": options.encoding} if options.encoding else {}
    if suffix not in (".por", ".xpt"):
        keywords["user_missing"] = True
    try:
        codes, meta = getattr(pyreadstat, reader)(io.BytesIO(raw), **keywords)
        if suffix == ".sas7bdat" and (catalog := _catalog(file)):
            formats = pyreadstat.read_sas7bcat(catalog, encoding=options.encoding)[1].value_labels
            used = meta.variable_to_label.items()
            meta.variable_value_labels = {name: formats[one] for name, one in used if one in formats}
            notices.append(f"Took the value labels from {catalog.name}; text= in read_table keeps the codes.")
    except Exception as error:
        # Damage shows as nearly any error, from the C library or from converting what it read.
        raise ValueError(
            f"it is not a whole {program} file ({quoted(str(error))}). Save it again, or if its text is at "
            "fault, give encoding= in read_table."
        ) from error
    return codes, meta


def _catalog(file: Path) -> Path | None:
    """SAS keeps value labels in a file of their own, beside the table."""
    names = (f"{file.name.partition('.')[0]}.sas7bcat", "formats.sas7bcat")
    return next((path for path in map(file.with_name, names) if path.is_file()), None)


class _Labeller:
    """Turns each column's codes into its values, and gathers what a user should know of that."""

    def __init__(self, meta: Any, options: Options) -> None:
        self.meta, self.options = meta, options
        self.guesses: dict[str, list[str]] = defaultdict(list)
        #: The columns in which each label or code was read as a gap.
        self.gaps: dict[str, list[str]] = defaultdict(list)

    def notices(self) -> Iterator[str]:
        for text, names in self.gaps.items():
            where = listing(names) if len(names) < 3 else counted(len(names), "column")
            self.guesses["gaps"].append(f"{quoted(text)} in {where}")
        for kind, pattern in _NOTICES.items():
            if self.guesses[kind]:
                yield pattern.format(listing(self.guesses[kind], 4))

    def values(self, name: str, column: "pd.Series[Any]") -> Any:
        if column.dtype.kind == "M":
            return column.array
        found, distinct = pd.factorize(column)
        codes = distinct.tolist()
        given = self.meta.variable_value_labels.get(name, {})
        labels = {code: label.strip() for code, label in given.items() if label and label.strip()}
        gaps = self._gaps(name, codes, labels)
        for code in codes:
            if code in gaps and code != "":
                self.gaps[labels.get(code, self._written(name, code))].append(name)
        present = [code for code in codes if code not in gaps]
        unlabelled = [code for code in present if code not in labels]
        keeps_codes = self.options.text is True or name in (self.options.text or ())
        if not keeps_codes and len(unlabelled) < len(present):
            if len(unlabelled) <= FEW_VALUES or len(unlabelled) < len(present) / 2 or _has_text(present):
                answers = {code: label for code, label in labels.items() if code not in gaps}
                answers |= {code: self._written(name, code) for code in unlabelled}
                return self._categorical(name, answers, codes, found)
            self.guesses["numbers"].append(name)
        return _plain([None if code in gaps else code for code in codes], found)

    def _gaps(self, name: str, codes: list[Any], labels: Mapping[Any, str]) -> set[Any]:
        """The codes, whether in the column or only labelled, that stand for no answer."""
        every = {*codes, *labels}
        if (named := self.options.na_values) is not None:
            return {"", *(c for c in every if self._written(name, c) in named or labels.get(c) in named)}
        ranges = [(one["lo"], one["hi"]) for one in self.meta.missing_ranges.get(name, ())]
        gaps = {"", *(code for code in every if self._is_lettered(name, code))}
        for low, high in ranges:
            gaps |= {c for c in every if isinstance(c, str) == isinstance(low, str) and low <= c <= high}
        return gaps | _codes_beside_numbers([code for code in codes if code not in gaps], labels)

    def _is_lettered(self, name: str, code: Any) -> bool:
        """Stata and SAS write the kinds of missing number as .a to .z."""
        return isinstance(code, str) and self.meta.readstat_variable_types.get(name) != "string"

    def _written(self, name: str, code: Any) -> str:
        if isinstance(code, float) and code.is_integer():
            return str(int(code))
        return f".{code}" if self._is_lettered(name, code) else str(code)

    def _categorical(self, name: str, labels: Mapping[Any, str], codes: list[Any], found: Any) -> Any:
        order = sorted(labels, key=lambda code: (isinstance(code, str), code))
        uses = Counter(labels.values())
        texts = [
            labels[c] if uses[labels[c]] == 1 else f"{labels[c]} ({self._written(name, c)})" for c in order
        ]
        categories = pd.Index(texts).unique()
        place_of = dict(zip(order, categories.get_indexer(pd.Index(texts)).tolist(), strict=True))
        places = np.array([*(place_of.get(code, -1) for code in codes), -1])
        # Only SPSS records whether the order of the codes means anything.
        is_ordered = self.meta.variable_measure.get(name) != "nominal"
        return pd.Categorical.from_codes(places[found], categories, ordered=is_ordered)


def _has_text(codes: list[Any]) -> bool:
    return any(isinstance(code, str) for code in codes)


def _codes_beside_numbers(codes: list[Any], labels: Mapping[Any, str]) -> set[Any]:
    """Among measurements, the codes such as -1 or 99 that lie outside them and have a label in words."""
    numbers = [code for code in codes if code not in labels]
    if len(numbers) <= max(FEW_VALUES, len(codes) / 2) or not all(isinstance(c, int | float) for c in codes):
        return set()
    low, high = min(numbers), max(numbers)
    worded = [code for code in codes if code in labels and not any(map(str.isdigit, labels[code]))]
    nines = {10**digits - below for digits in range(2, 10) for below in (1, 2, 3, 4)}
    return {code for code in worded if code < 0 <= low or (code > high and code in nines)}


def _plain(values: list[Any], found: Any) -> Any:
    """The column without labels. `found` is each row's position in `values`, or -1 for a gap."""
    cells = np.array([*values, None], dtype=object)
    kinds = set(map(type, values)) - {type(None)}
    is_present = pd.notna(cells)[found]
    if kinds <= {int, float}:
        numbers = cells[found][is_present].astype(np.int64 if kinds == {int} else np.float64)
        return number_array(numbers, is_present)
    if kinds <= {datetime.date, datetime.datetime, pd.Timestamp}:
        return cells.astype("datetime64[us]")[found]
    return pd.Series(np.where(pd.isna(cells), np.nan, cells).tolist()).array.take(found)
