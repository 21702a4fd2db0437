"""From a file's bytes to its text in UTF-8."""

import codecs
import re
import unicodedata

import numpy as np

from ..utilities._messages import counted, quoted
from ._code_pages import code_page

#: UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY = re.compile("[\udc80-\udcff]")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19]")


def as_utf8(raw: bytes, encoding: str | None, notices: list[str]) -> bytes:
    """The file's text in UTF-8, with a line feed alone at the end of each line."""
    is_plain = encoding is None and raw.isascii() and b"\0" not in raw and not raw.endswith(b"\x1a")
    data = raw if is_plain else _decoded(raw, encoding, notices).encode(errors="replace")
    start = data[:16_000].decode(errors="ignore")[:4000]
    if len(_CONTROL.findall(start)) > 0.02 * len(start):
        raise ValueError("it is not text. Save it as CSV, xlsx or Parquet, or give its encoding=.")
    if b"\r" not in data:
        return data
    # Searching for one byte is several times as fast as for two.
    codes = np.frombuffer(data, np.uint8)
    if np.all(codes.take(np.flatnonzero(codes == ord("\r")) + 1, mode="clip") == ord("\n")):
        return data.replace(b"\r", b"")
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _decoded(raw: bytes, encoding: str | None, notices: list[str]) -> str:
    encoding = encoding or next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    if encoding is None and (encoding := _unmarked_utf16(raw)):
        notices.append(f"Read the file as {encoding}; encoding= in read_table changes that.")
    text = _strictly(raw, encoding) if encoding else _guessed(raw, notices)
    # Fixed-width exports pad with NUL, DOS ends a file with Ctrl-Z, and macOS keeps accents apart.
    return unicodedata.normalize("NFC", text.replace("\ufeff", "").replace("\0", "").rstrip("\x1a"))


def _unmarked_utf16(raw: bytes) -> str | None:
    even, odd = raw[:2000:2], raw[1:2000:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > max(len(high) / 3, 10 * low.count(0)):
            return name
    return None


def _strictly(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError as error:
        before = raw[: error.start].decode(encoding, "replace")
        raise ValueError(
            f"line {_line_of(before, len(before))} is not valid {encoding} (byte {raw[error.start]:#04x}). "
            "Give the right encoding=, or save the file as UTF-8."
        ) from None


def _guessed(raw: bytes, notices: list[str]) -> str:
    try:
        return raw.decode()
    except UnicodeDecodeError:
        text = raw.decode(errors="surrogateescape")
    strays = len(_STRAY.findall(text))
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays and (first := _STRAY.search(text)):
        text = _STRAY.sub(lambda stray: bytes([ord(stray[0]) & 255]).decode("cp1252", "replace"), text)
        notices.append(
            f"Read the file as UTF-8, but for {counted(strays, 'byte')} of cp1252, as in "
            f"{_example(text, first.start())}; encoding= in read_table changes that."
        )
        return text
    encoding = code_page(raw)
    text = _strictly(raw, encoding)
    place = next((match.start() for match in re.finditer(r"[^\x00-\x7f]", text)), 0)
    notices.append(
        f"Read the file as {encoding}, as in {_example(text, place)}; encoding= in read_table changes that."
    )
    return text


def _example(text: str, place: int) -> str:
    before = re.split(r'[\s,;"|]', text[max(place - 20, 0) : place])[-1]
    after = re.split(r'[\r\n\t ,;"|]', text[place : place + 20])[0]
    return f"{quoted(before + after)} on line {_line_of(text, place)}"


def _line_of(text: str, place: int) -> int:
    return 1 + text.count("\n", 0, place) + text.count("\r", 0, place) - text.count("\r\n", 0, place)
