"""Opening a file as a DataFrame."""

import bz2
import gzip
import io
import lzma
import os
import warnings
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Unpack

import pandas as pd

from ..utilities._messages import listing, not_among, quoted
from ._blocks import Record
from ._body import text_columns
from ._decode import as_utf8
from ._delimited import cells_of_any_length, delimited_records
from ._labelled import LABELLED_FORMATS, labelled_frame
from ._options import Keywords, Options, from_extra
from ._values import typed_frame
from ._workbook import workbook_records

_UNPACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": gzip.decompress,
    ".bz2": bz2.decompress,
    ".xz": lzma.decompress,
}
_OTHER_FORMATS = {
    ".json": "pandas.read_json",
    ".jsonl": "pandas.read_json",
    ".html": "pandas.read_html",
    ".xml": "pandas.read_xml",
    ".feather": "pandas.read_feather",
}
#: How a zip archive begins, and the container of an xls file.
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class ReadNotice(UserWarning):
    """What `read_table` guessed about a file."""


def read_table(
    path: str | os.PathLike[str], *, quiet: bool = False, **options: Unpack[Keywords]
) -> pd.DataFrame:
    """Read a text file, a workbook, or a Parquet, SPSS, Stata or SAS file, however it was saved.

    Each guess is shown in a `ReadNotice` warning and kept in the result's `attrs["notices"]`, and a
    keyword overrides it. No row is dropped without a notice.

    Parameters
    ----------
    path : str or Path
        A local file: CSV or other delimited text; xlsx, xlsb, xls or ods; Parquet; sav, zsav, por, dta,
        sas7bdat or xpt. It may be packed as .gz, .bz2 or .xz.
    quiet : bool, default False
        Keep the notices, but give no warning.
    encoding, sep : str, optional
        The text's encoding, and the character between cells.
    quote : str, default '"'
        The character around cells that hold the separator, or "" for none.
    sheet : str or int, optional
        A workbook's sheet, by name or by position from 0. By default the first that holds a table.
    skip_lines, header_rows, footer_rows : int, optional
        How many lines lie above the table, how many rows name its columns, and how many follow it.
    names : list of str, optional
        Names for the columns, in place of the file's.
    bad_lines : "error", "skip" or "pad"
        What to do with a line that has the wrong number of cells. Only a short one can be padded.
    empty_rows : "skip" or "keep"
        Whether an empty line is a row of gaps.
    decimal : "." or ",", optional
        The decimal mark. The other one may part thousands.
    dayfirst : bool, optional
        How to read dates such as 01/02/2024, where no value in the column settles it.
    na_values : list of str, optional
        What marks a gap besides an empty cell, in place of the usual markers, or of the missing values
        that an SPSS, Stata or SAS file declares.
    text : list of str or bool
        The columns to keep as written; True for all. In a file with value labels, they keep their codes.

    Returns
    -------
    DataFrame
        Where the file gives the wording of a question beside its name, `attrs["titles"]` has it by column.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import mkdtemp
    >>> from parsets_cluster import read_table
    >>> path = Path(mkdtemp(), "shops.csv")
    >>> _ = path.write_text("code;sales\\n007;1,5\\n012;2,5\\n")
    >>> shops = read_table(path, quiet=True)
    >>> shops.to_dict("list")
    {'code': ['007', '012'], 'sales': [1.5, 2.5]}
    >>> shops.attrs["notices"][0]
    'Split the columns at semicolons; sep= in read_table changes that.'
    """
    frame = read_file(path, Options.checked(options))
    if frame.attrs["notices"] and not quiet:
        warnings.warn("\n".join(frame.attrs["notices"]), ReadNotice, stacklevel=2)
    return frame


def read_file(path: str | os.PathLike[str], options: Options | None = None) -> pd.DataFrame:
    """`read_table` for a caller that shows `attrs["notices"]` itself."""
    file = _existing(path)
    notices: list[str] = []
    try:
        frame = _read(file, options or Options(), notices)
    except ValueError as error:
        raise ValueError(f"read_table cannot open {file.name}: {error}") from error.__cause__
    frame.attrs["notices"] = notices
    return frame


def _existing(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a str or a Path; got {type(path).__name__}.")
    if "://" in str(path):
        raise ValueError(f"Only local files are read, and {quoted(path)} is an address. Download it first.")
    if "\n" in str(path):
        raise ValueError(f"{quoted(path)} is text, not the path of a file. Save it to a file first.")
    file = Path(path).expanduser()
    if file.is_dir():
        raise IsADirectoryError(f"{file} is a folder. Give the path of one file in it.")
    if not file.exists():
        beside = sorted(one.name for one in file.parent.iterdir()) if file.parent.is_dir() else []
        hint = not_among("file", file.name, beside).partition(" Valid: ")[0]
        raise FileNotFoundError(f"{hint} Looked in {file.parent.resolve()}.")
    return file


def _read(file: Path, options: Options, notices: list[str]) -> pd.DataFrame:
    raw, suffix = file.read_bytes(), file.suffix.lower()
    if suffix in _UNPACKERS:
        try:
            raw, suffix = _UNPACKERS[suffix](raw), Path(file.stem).suffix.lower()
        except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
            raise ValueError(f"it is not a whole {suffix} file. Fetch it again, or unpack it.") from error
    if suffix in _OTHER_FORMATS:
        raise ValueError(f"{suffix} is not among its formats. Open it with {_OTHER_FORMATS[suffix]}.")
    if suffix in LABELLED_FORMATS:
        allowed = ("na_values", "text") if suffix == ".por" else ("na_values", "text", "encoding")
        _refuse(options, tuple(name for name in vars(options) if name not in allowed), f"a {suffix} file")
        return labelled_frame(raw, suffix, file, options, notices)
    if suffix == ".parquet" or (raw.startswith(b"PAR1") and raw.endswith(b"PAR1")):
        return _parquet(raw, options)
    if raw.startswith(_WORKBOOK_MARKS):
        _refuse(options, ("encoding", "sep", "quote"), "a workbook")
        return _typed(workbook_records(raw, options, notices), "", options, notices)
    _refuse(options, ("sheet",), "a text file")
    with cells_of_any_length():
        records = delimited_records(as_utf8(raw, options.encoding, notices), suffix, options, notices)
        return _typed(records, records.separator, options, notices)


def _typed(records: Iterator[Record], separator: str, options: Options, notices: list[str]) -> pd.DataFrame:
    columns, titles = text_columns(records, options, notices)
    frame = typed_frame(columns, separator, options, notices)
    if titles:
        frame.attrs["titles"] = titles
    return frame


def _parquet(raw: bytes, options: Options) -> pd.DataFrame:
    _refuse(options, tuple(vars(options)), "Parquet, which records its own layout and types")
    arrow = from_extra("pyarrow", "Reading a Parquet file")
    try:
        return pd.read_parquet(io.BytesIO(raw), engine="pyarrow")
    except (arrow.ArrowException, OSError, ValueError, LookupError, TypeError, AttributeError) as error:
        # All but the first two come from damage to the description that pandas stores in the file.
        raise ValueError("it is not a whole Parquet file. Write it again.") from error


def _refuse(options: Options, names: tuple[str, ...], what: str) -> None:
    if given := [f"{name}=" for name in names if getattr(options, name) != getattr(Options(), name)]:
        raise ValueError(f"{listing(given)} cannot apply to {what}. Leave that out.")
