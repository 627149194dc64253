import json
from contextlib import closing

import pypdfium2
import pytest
from msgspec.structs import replace
from PIL import Image

from desktop.exhibits.letter.model import QuoteOptions
from desktop.exhibits.samples import SAMPLES, sample_path
from desktop.services.upkeep import check_files
from rates_db import load_case
from tests.helpers import CASES, DINER, case, issue, pages_of, refusal, run, worked, year

EVERY_CASE = [
    *(sample_path(name) for name in SAMPLES),
    *(p for p in sorted(CASES.iterdir()) if "expected" not in p.name),
]


def preview(desk, given, language="en", **options):
    given = replace(given, customer=replace(given.customer, language=language))
    return desk.preview(desk.compare(given), QuoteOptions(**options))


@pytest.mark.parametrize("path", EVERY_CASE, ids=lambda path: path.stem)
@pytest.mark.parametrize("language", ["en", "es"])
def test_the_letter_is_one_page_and_its_workings_at_most_two(desk, path, language):
    pdf = preview(desk, load_case(path), language)
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        assert {page.get_size() for page in document} == {(612, 792)}
    first, *rest = pages_of(pdf)
    where = {"en": "call the number on", "es": "llame al teléfono de"}
    if load_case(path).description:  # There is no bill to find a number on.
        where = {"en": "the number on our website", "es": "nuestro sitio web"}
    assert where[language] in first
    assert len(rest) <= 2


def test_the_first_page_answers_and_the_second_shows_the_work(desk):
    desk.change_settings(
        replace(desk.settings, company="Sample Gas", phone="555-0100", representative="Sample Rep")
    )
    quote = issue(desk, current_rate="D40")
    first, second = pages_of(quote.pdf)
    for words in (
        "Sample Gas",
        "Estimate, not a bill",
        "Sample Rep",
        "$8,300 ",
        "some charges left out",
        "For larger users",
        "call 555-0100",
        "Page 1 of 2",
    ):
        assert words in first
    for words in (
        "ask us for a new estimate",
        "exit charges of up to $3,638",
        "Our prices may be out of date",
        "$8,290.34",
        "$1,567.23",
        "$0.3376",
        "cut back or stopped",
        "effective April 14, 2023",
        "Page 2 of 2",
    ):
        assert words in second
    assert all(quote.heading.number in page for page in (first, second))


def test_no_other_utilitys_rate_is_on_the_letter_unless_all_are_asked_for(desk):
    given = case(customer={"utility": "westfield"})
    assert "STS" not in " ".join(pages_of(preview(desk, given)))
    first, second = pages_of(preview(desk, given, all_rates=True))
    assert ("$25,100" in first, "$25,128.60" in second) == (True, True)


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


def test_spanish(desk):
    text = " ".join(pages_of(preview(desk, load_case(sample_path("hospital")), language="es")))
    assert all(
        words in text for words in ("Página 1 de 2", "combustible de respaldo", "Cargo por cliente")
    )
    assert not any(f" {word} " in text for word in ("the", "your", "year", "month"))


def test_more_pages_only_on_request(desk):
    pages = pages_of(preview(desk, worked("diner"), every_line=True, rate="STS"))
    assert "STS: every line of every bill" in " ".join(pages[2:])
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
    (tmp_path / "logo.png").unlink()  # As when the share is down.
    check_files(desk)
    assert b"/Subtype /Image" in preview(desk, case())
    (tmp_path / "logo.png").write_text("not a picture")
    check_files(desk)
    assert "Choose another in Settings" in refusal(lambda: preview(desk, case()))


def test_a_logo_that_was_never_read_stops_no_letter(desk, tmp_path):
    desk.change_settings(replace(desk.settings, logo=str(tmp_path / "down" / "logo.png")))
    assert b"/Subtype /Image" not in preview(desk, case())
    assert desk.take_news()[0].startswith("Letters have no logo")


def test_usage_is_printed_in_the_unit_that_the_customer_gave(tmp_path):
    (bills := tmp_path / "bills.csv").write_text("Month,CCF\n2024-01,805\n2024-02,700\n")
    run(
        "quote",
        bills,
        "--class",
        "commercial",
        "--utility",
        "westfield",
        "--pdf",
        tmp_path / "a.pdf",
    )
    second = pages_of((tmp_path / "a.pdf").read_bytes())[1]
    assert all(words in second for words in ("Bill CCF Therms", "Jan 2024 805 834.785"))


def test_a_summary_bill_says_first_that_it_is_not_to_be_paid(tmp_path):
    run("summary", sample_path("district"), "--pdf", tmp_path / "a.pdf")
    first = pages_of((tmp_path / "a.pdf").read_bytes())[0]
    assert "This is an estimate, not a bill. Do not pay it." in first[:80]


def test_an_added_page_states_its_inputs_in_the_letters_language(tmp_path):
    given = json.loads(sample_path("diner").read_text()) | {"analysis": {"usage_percent": -10}}
    (path := tmp_path / "case.json").write_text(json.dumps(given))
    run("quote", path, "--with", "what-if", "--lang", "es", "--pdf", tmp_path / "a.pdf")
    assert "−10%" in " ".join(pages_of((tmp_path / "a.pdf").read_bytes())[2:])
