"""What must go with a choice reaches Read out and the letter, and what must not does not."""

import json

import pytest

from desktop.services.desk import Desk
from tests.helpers import DINER, HOME, ROOT, case, pages_of, run, run_json, said, year
from tests.test_docs import blocks

SCHOOL = {"class": "school", "utility": "sycamore"}
HOUSE = {"class": "residential", "utility": "nipsco"}
RENEWING = {"fixed_amount": 80, "renewal_amount": 90}


def letter(folder, customer, therms, **parts):
    """The case's file, and the pages of its letter."""
    given = {"customer": {"name": "Sample"} | customer, "usage": year(therms)} | parts
    (folder / "case.json").write_text(json.dumps(given))
    run("quote", folder / "case.json", "--pdf", folder / "letter.pdf")
    return folder / "case.json", pages_of((folder / "letter.pdf").read_bytes())


def test_sts_is_said_to_be_for_public_schools(desk, tmp_path):
    words = "STS is only for public K–12 schools."
    priced = desk.compare(case(DINER, customer=SCHOOL, terms={"paid": 30000}))
    assert words in said(priced.read_out("STS"))
    assert words in said(priced.advice.terms)
    assert words in letter(tmp_path, SCHOOL, DINER, terms={"paid": 30000})[1][0]


@pytest.mark.parametrize("factors", [{}, {"sycamore.metering": "1500"}])
@pytest.mark.parametrize("offers", [[], [{"price": "0.30", "months": 12}]])
def test_a_school_on_sts_hears_nothing_of_metering(tmp_path, factors, offers):
    on_it = SCHOOL | {"current_rate": "STS"}
    path, pages = letter(tmp_path, on_it, DINER, factors=factors, offers=offers)
    shown = [*pages, run("compare", path), json.dumps(run_json("compare", path))]
    assert [text for text in shown if "metering" in text.lower()] == []


def test_joining_and_switching_are_still_charged_to_those_who_do_them(desk):
    prices = {"sycamore.metering": "1500", "westfield.switching": "25"}

    def once(code, customer, **terms):
        rate = desk.compare(case(customer=customer, terms=terms, factors=prices)).rate(code)
        return sum(line.amount for line in rate.one_time)

    on_d40 = {"utility": "westfield", "current_rate": "D40"}
    assert once("STS", SCHOOL) == 1500
    assert once("D40", on_d40, supply="supplier") == 0
    assert once("D40", on_d40, supply="supplier", switches=2) == 50


@pytest.mark.parametrize(
    ("customer", "parts"),
    [
        (HOUSE, {"reason": "level_payments"}),
        (HOUSE | {"current_rate": "251"}, {"reason": "leave_or_renew", "terms": RENEWING}),
    ],
)
def test_the_manuals_caution_is_read_out_and_on_page_1(tmp_path, customer, parts):
    manual = blocks((ROOT / "docs/analyst.md").read_text("utf-8"))
    examples = {name: body for _, name, body in manual}
    run("catalog", "export", tmp_path / "out")
    added = {"tariffs/251-2022-09-01.toml": "caution.toml", "spanish.toml": "caution-spanish.toml"}
    for name, example in added.items():
        with (tmp_path / "out" / name).open("a", encoding="utf-8") as file:
            file.write(f"\n{examples[example]}")
    run("catalog", "import", tmp_path / "out")

    english = "You may cancel within three business days."
    assert english in said(Desk().compare(case(HOME, customer=customer, **parts)).read_out("251"))
    assert english in letter(tmp_path, customer, HOME, **parts)[1][0]
    spanish = letter(tmp_path, customer | {"language": "es"}, HOME, **parts)[1][0]
    assert "Puede cancelar en un plazo de tres días hábiles." in spanish
