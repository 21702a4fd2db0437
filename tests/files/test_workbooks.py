"""Workbooks, written with openpyxl and xlwt or as the XML that the formats define."""

import datetime
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt

ROWS = [["town", "n", "share"], ["Zürich", 3, 2.125], ["Malmö", 40, 0.5]]
FRAME = pd.DataFrame(ROWS[1:], columns=ROWS[0])


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def xlsx(rows=ROWS, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    return saved(book)


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def rewritten(content, changes):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for old, new in changes.items():
        parts = {name: part.replace(old, new) for name, part in parts.items()}
    return zipped(parts)


def strict_xlsx():
    usual, strict = b"schemas.openxmlformats.org/", b"purl.oclc.org/ooxml/"
    spaces = (b"spreadsheetml/2006/main", b"officeDocument/2006/relationships")
    return rewritten(xlsx(), {usual + space: strict + space.replace(b"2006/", b"") for space in spaces})


def xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for line, row in enumerate(ROWS):
        for place, cell in enumerate(row):
            sheet.write(line, place, cell)
    return saved(book)


def ods():
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Data">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def far_format():
    return xlsx(change=lambda sheet: setattr(sheet["XFD1048576"], "font", openpyxl.styles.Font(bold=True)))


def wrong_size():
    return rewritten(xlsx(), {b'ref="A1:C3"': b'ref="A1"'})


@pytest.mark.parametrize("make", [xlsx, strict_xlsx, xls, ods, far_format, wrong_size])
def test_every_form_of_workbook_gives_the_same_table(read, make):
    frame = read(make(), "table.ods" if make is ods else "table.xlsx")
    pd.testing.assert_frame_equal(frame, FRAME)
    assert frame.attrs["notices"] == []


def test_a_cover_sheet_and_a_margin(read):
    with pd.ExcelWriter(file := io.BytesIO(), engine="openpyxl") as book:
        pd.DataFrame({"Read me": ["=1+1"]}).to_excel(book, sheet_name="Cover", index=False)
        pd.DataFrame().to_excel(book, sheet_name="Empty")
        FRAME.reindex([0, 9, 1]).to_excel(book, sheet_name="Data", index=False, startrow=2, startcol=1)
    frame = read(file.getvalue())
    pd.testing.assert_frame_equal(frame, FRAME)
    sheet, formulas, empty = frame.attrs["notices"]
    assert "Read sheet 'Data', not 'Cover'" in sheet
    assert "formulas" in formulas
    assert "empty line 5;" in empty
    assert list(read(file.getvalue(), sheet=0)) == ["Read me"]
    with pytest.raises(ValueError, match="Did you mean 'Data'"):
        read(file.getvalue(), sheet="data")


def test_cells_keep_their_meaning(read):
    day, noon = datetime.datetime(2024, 1, 31), datetime.datetime(2024, 2, 1, 12)
    rows = [["text", "when", "ok", "sum", day], ["one_x000D_\ntwo", day, True, "#DIV/0!", 1]]
    frame = read(xlsx([*rows, ["p", noon, False, 5, 2]]))
    assert frame.to_dict("list") == {
        "text": ["one\ntwo", "p"],
        "when": [day, noon],
        "ok": [True, False],
        "sum": [None, 5],
        "2024-01-31 00:00:00": [1, 2],
    }
    assert "#DIV/0!" in frame.attrs["notices"][0]


def test_digits_that_a_spreadsheet_cannot_keep_are_reported(read):
    frame = read(rewritten(xlsx(), {b"<v>40</v>": b"<v>123456789012345678</v>"}))
    assert "rounded" in frame.attrs["notices"][0]


def test_a_stray_cell_far_from_the_table(read):
    frame = read(xlsx(change=lambda sheet: sheet.cell(2, 16_000, "check")))
    assert list(frame) == [*FRAME, "column 4"]
    with pytest.raises(ValueError, match="very far from the others"):
        read(xlsx(change=lambda sheet: sheet.cell(1_000_000, 16_000, "check")))
