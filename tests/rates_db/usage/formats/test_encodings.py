"""Text in each encoding that Windows programs save, read whole and a row at a time."""

import io

import pytest

from rates_db.base.files import decode
from rates_db.usage.formats.recognize import open_sources
from rates_db.usage.formats.text import SAMPLE, stream_text
from tests.helpers import refusal

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
HEADER, ROW = "Name,Month,Therms\n", "Smith,2024-01,120\n"


def streamed(data):
    return [cells for _, cells in stream_text(io.BytesIO(data), len(data)).rows]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_short_file_keeps_its_letters(encoding):
    for word in ("Smith", "José", "Peña", "ÁNGEL MUÑOZ", "O’Brien", "“Café”", "45¢", "60 °F"):
        table = f"{HEADER}{word},2024-01,120\n"
        for text in (f'{{"representative": "{word}"}}', f'company = "{word}"\n', table):
            assert decode(text.encode(encoding)) == text
        assert streamed(table.encode(encoding)) == [
            ["Name", "Month", "Therms"],
            [word, "2024-01", "120"],
        ]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_an_extract_keeps_an_accent_that_is_far_down(encoding):
    rows = streamed(f"{HEADER}{ROW * 2500}Peña,2024-01,120\n".encode(encoding))
    assert (len(rows), rows[0][0], rows[-1][0]) == (2502, "Name", "Peña")


def filled_to(size):
    """A table of so many bytes, which ends within the first cell of its last row."""
    return (HEADER + ROW * (size // len(ROW) - 2)).ljust(size, "x")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("before", [SAMPLE - 2, SAMPLE - 1, SAMPLE])
def test_a_letter_at_the_edge_of_a_block_is_kept(encoding, before):
    assert streamed(f"{filled_to(before)}”,1".encode(encoding))[-1][0].endswith("x”")


def test_a_letter_cut_by_the_first_glance_does_not_hide_the_format():
    [table] = open_sources(f"{filled_to(7999)}”,2024-01,120\n".encode())
    assert table.rows[-1][1][0].endswith("x”")


def test_an_extract_that_mixes_encodings_is_refused():
    data = f"{HEADER}Peña,2024-01,1\n{ROW * 2500}".encode() + "Peña,2024-01,1\n".encode("cp1252")
    assert "Save it again as UTF-8" in refusal(lambda: streamed(data))
