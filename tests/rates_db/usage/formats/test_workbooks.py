"""Workbooks of each kind: hidden sheets, cells with no value, and their limits."""

import io
import struct

import openpyxl
import pytest

from tests.helpers import DATA, refusal, said
from tests.rates_db.usage.reading import bills_of, read, workbook, zipped

ROWS = [["Month", "Therms"], ["2024-01", 120]]


def test_a_hidden_sheet_is_no_meter():
    book, out = openpyxl.load_workbook(io.BytesIO(workbook(ROWS, ROWS))), io.BytesIO()
    book["Sheet2"].sheet_state = "hidden"
    book.save(out)
    usage = read(out.getvalue())
    assert usage.chosen.therms == 120
    assert "The hidden sheet Sheet2 is not read." in said(usage.warnings)


@pytest.mark.parametrize(
    ("cell", "note", "error"),
    [("=B2*2", "a formula that was saved without", "formulas"), ("#N/A", "such as #N/A", "#N/A")],
)
def test_a_cell_with_no_value_is_named_as_that(cell, note, error):
    assert note in said(read(workbook([*ROWS, ["2024-02", cell]])).warnings)
    assert error in refusal(lambda: read(workbook([ROWS[0], ["2024-02", cell]])))


def ods(more=""):
    def cell(value):
        kind = f'"float" office:value="{value}"' if isinstance(value, int) else '"string"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS)
    sheet = f'<table:table table:name="Gas">{rows}{more}</table:table>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:spreadsheet>{sheet}</office:spreadsheet>",
        }
    )


def repeated(value):
    return (
        '<table:table-row table:number-rows-repeated="1000000">'
        f'<table:table-cell table:number-columns-repeated="1000" {value}/></table:table-row>'
    )


def test_an_ods_is_read_with_the_empty_rows_that_it_repeats():
    assert bills_of(ods(repeated(""))) == ["2024-01-01 2024-02-01 120"]


def far_flung_xls():
    data = bytearray((DATA / "usage-inputs" / "old-workbook.xls").read_bytes())
    last_label = data.rfind(b"\xfd\x00\x0a\x00")
    data[last_label + 4 : last_label + 8] = struct.pack("<HH", 65535, 255)
    return bytes(data)


@pytest.mark.parametrize(
    "make", [lambda: ods(repeated('office:value-type="float" office:value="1"')), far_flung_xls]
)
def test_a_small_file_cannot_stand_for_too_many_cells(make):
    assert "10,000,000 cells" in refusal(lambda: read(make()))
