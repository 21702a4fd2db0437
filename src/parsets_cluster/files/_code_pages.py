"""Guessing the code page of a file that is not in UTF-8."""

import re

from ._options import from_extra

#: What spreadsheets save in, the commoner first, which settles a tie.
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949", "cp950", "cp1254", "cp1253", "cp1257"),
    *("cp1255", "cp1256", "cp874", "iso8859_2", "koi8_r", "mac_roman", "cp850"),
)
#: The letters beyond ASCII in each language that a code page serves.
_WESTERN = ("äöüßé", "àâæçéèêëîïôœùûü", "áéíóúüñ", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "æøåé", "áðéíóúýþæö")
_OTHER_LATIN = {
    "cp1250": ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıöşüâî\u0307",),
    "cp1257": ("āčēģīķļņšūžąęėįų", "äöõüšž"),
}
#: What other languages look like when they are read as Western ones.
_NOT_WESTERN = re.compile(
    r"\ufffd|[^\x00-\x7f]{3}|[a-z][¡-³µ-¿][a-z]|[a-z][¹¾¼¥]|[£¥¾][a-zó]|è[aiouí]|õ(?!e)|\bð", re.IGNORECASE
)
_HALF_WIDTH = re.compile("[\uff61-\uff9f]")
_SAMPLE_CELLS = 100_000
_ENOUGH_BYTES = 512


def code_page(raw: bytes) -> str:
    detector = from_extra("charset_normalizer", "Without encoding=, a file that is not in UTF-8")
    # The detector looks at a few stretches only, and in a table most of those would be plain ASCII.
    lines = b"\n".join(line for line in raw.splitlines() if not line.isascii())
    cells = re.split(rb"[\n\t,;]+", lines, maxsplit=_SAMPLE_CELLS)[:_SAMPLE_CELLS]
    sample = b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii())) + b" "
    if latin := _latin_page(sample):
        return latin
    # It does not judge the language of a short text at all.
    sample *= 1 + _ENOUGH_BYTES // len(sample)
    found = detector.from_bytes(sample, cp_isolation=list(_CODE_PAGES), threshold=0.5)
    # Nearly any bytes pass for half-width katakana, which real Japanese seldom consists of.
    matches = [one for one in found if len(_HALF_WIDTH.findall(str(one))) < len(str(one)) / 2]
    if not matches:
        raise ValueError("it is not UTF-8, and no usual code page fits it. Give its encoding=.")
    best = matches[0]
    tied = [one for one in matches if (one.chaos, one.coherence) == (best.chaos, best.coherence)]
    names: list[str] = [name for one in tied for name in one.could_be_from_charset]
    return min(names, key=_CODE_PAGES.index)


def _latin_page(sample: bytes) -> str | None:
    """A few accents are too little for a detector, but they can be seen to fit one language's alphabet."""
    text = sample.decode("cp1252", "replace").lower()
    is_turkish = re.search("[ýþð]", text) and not re.search("[áéíóúæ]", text)
    # Word by word, since a Western table often mixes the names of several countries.
    accents = (set(re.findall("[ß-öø-ÿœ]", word)) for word in text.split())
    fits = all(any(letters <= set(language) for language in _WESTERN) for letters in accents)
    if fits and not is_turkish and not _NOT_WESTERN.search(text):
        return "cp1252"
    if len(re.findall(rb"[A-Za-z]", sample)) < len(re.findall(rb"[\x80-\xff]", sample)):
        return None
    for page, languages in _OTHER_LATIN.items():
        letters = set(re.findall("[^\x00-\x7f\xa0€°–—„“”’…]", sample.decode(page, "replace").lower()))
        if any(letters <= set(language) for language in languages):
            return page
    return None if _NOT_WESTERN.search(text) else "cp1252"
