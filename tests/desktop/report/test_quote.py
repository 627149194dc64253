import ctypes
from contextlib import closing

import pypdfium2
import pytest
from msgspec.structs import replace
from PIL import Image

from desktop.exhibits.samples import SAMPLES, sample_path
from desktop.report.options import QuoteOptions
from rates_db import load_case
from tests.helpers import CASES, DINER, case, issue, pages_of, refusal, worked, year

EVERY_CASE = [
    *(sample_path(name) for name in SAMPLES),
    *(p for p in sorted(CASES.iterdir()) if "expected" not in p.name),
]


def preview(desk, given, **options):
    return desk.preview(desk.compare(given), QuoteOptions(**options))


@pytest.mark.parametrize("path", EVERY_CASE, ids=lambda path: path.stem)
@pytest.mark.parametrize("language", ["en", "es"])
def test_a_quote_is_two_letter_pages(desk, path, language):
    with closing(pypdfium2.PdfDocument(preview(desk, load_case(path), language=language))) as pdf:
        assert [page.get_size() for page in pdf] == [(612, 792)] * 2


def test_the_first_page_answers_and_the_second_shows_the_work(desk):
    desk.change_settings(
        replace(desk.settings, company="Sample Gas", phone="555-0100", representative="Sample Rep")
    )
    quote = issue(desk, current_rate="D40")
    first, second = pages_of(quote.pdf)
    for words in (
        "Sample Gas",
        "Estimate, not a bill",
        "Ask again after",
        "Sample Rep",
        "$8,290 ",
        "Not included",
        "Not suited",
        "call 555-0100",
        "Leaving early costs $30.00",
        "Prices not confirmed",
        "Page 1 of 2",
    ):
        assert words in first
    for words in (
        "$8,290.34",
        "$1,567.23",
        "$0.3376",
        "curtailed",
        "effective Apr 14, 2023",
        "Page 2 of 2",
    ):
        assert words in second
    assert all(quote.heading.number in page for page in (first, second))


def test_no_other_utilitys_rate_is_on_the_letter_unless_all_are_asked_for(desk):
    given = case(customer={"utility": "westfield"})
    assert "STS" not in " ".join(pages_of(preview(desk, given)))
    first, second = pages_of(preview(desk, given, all_rates=True))
    assert ("$10,031" in first, "$10,030.60" in second) == (True, True)


def test_names_print_as_they_are_typed(desk):
    name = "<b>Nguye\u0302\u0303n & Łukasz Peña</b>"
    assert (
        "<b>Nguyễn & Łukasz Peña</b>" in pages_of(preview(desk, case(customer={"name": name})))[0]
    )


def test_a_character_that_the_font_lacks_is_reported(desk):
    message = refusal(lambda: issue(desk, "金 Diner"))
    assert "customer's name" in message
    assert "金 (U+91D1)" in message
    assert desk.quotes.search() == []


@pytest.mark.parametrize("large_print", [False, True])
def test_a_long_address_stays_in_the_envelopes_window(desk, large_print):
    customer = {
        "name": "Zq " + "Very Long Name " * 8,
        "mailing_address": "1 Long Road, Suite 4, Anytown, IN 4600Zx",
    }
    with closing(
        pypdfium2.PdfDocument(preview(desk, case(customer=customer), large_print=large_print))
    ) as pdf:
        window = (
            pdf[0]
            .get_textpage()
            .get_text_bounded(0.875 * 72, 792 - 3.17 * 72, 4.375 * 72, 792 - 2.04 * 72)
        )
    assert " ".join(window.split()).startswith("Zq Very")
    assert window.strip().endswith("4600Zx")


def test_spanish(desk):
    text = " ".join(pages_of(preview(desk, load_case(sample_path("hospital")), language="es")))
    assert all(
        words in text for words in ("Página 1 de 2", "combustible de respaldo", "Cargo por cliente")
    )
    assert not any(f" {word} " in text for word in ("the", "your", "year", "month"))


def test_large_print_is_sixteen_points_and_stays_on_the_page(desk):
    pdf = preview(desk, worked("diner"), large_print=True)
    assert "$292,771.65" in " ".join(pages_of(pdf))
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        for number, page in enumerate(document):
            for text in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT], max_depth=1):
                size = ctypes.c_float()
                pypdfium2.raw.FPDFTextObj_GetFontSize(text, size)
                assert size.value * text.get_matrix().a >= 15.9, number
                assert text.get_bounds()[2] < 612 - 45


def test_more_pages_only_on_request(desk):
    pages = pages_of(preview(desk, worked("diner"), every_line=True, rate="STS"))
    assert "STS: every line of every bill" in pages[2]
    assert f"Page {len(pages)} of {len(pages)}" in pages[-1]


@pytest.mark.parametrize("count", [4, 30])
def test_every_building_has_its_row(desk, count):
    buildings = [{"name": f"Shop {n}.", "usage": year(DINER)} for n in range(count)]
    text = " ".join(pages_of(preview(desk, case(usage=None, buildings=buildings))))
    assert all(f"Shop {n}. 11,955" in text for n in range(count))


def test_a_logo(desk, tmp_path):
    Image.new("RGB", (300, 60), "navy").save(tmp_path / "logo.png")
    desk.change_settings(replace(desk.settings, logo=str(tmp_path / "logo.png")))
    assert b"/Subtype /Image" in preview(desk, case())
    (tmp_path / "logo.png").write_text("not a picture")
    assert "Choose another in Settings" in refusal(lambda: preview(desk, case()))
