"""What holds of page 2, for every sample and every caller."""

import re
from contextlib import suppress
from decimal import Decimal

import pytest
from msgspec.structs import replace

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.comparison import every_line
from desktop.exhibits.letter.focus import Focus
from desktop.exhibits.letter.model import QuoteOptions
from desktop.exhibits.letter.workings import workings
from desktop.exhibits.model import Bullets, Chart, Hint, Table, shown
from desktop.services.desk import Desk
from rates_db import InputError, load_case
from rates_db.model.analysis_inputs import AnalysisInputs
from tests.callers import caller
from tests.helpers import HOME, REAL_FILES, ROOT, case, pages_of

CASES = [
    *sorted((ROOT / "resources" / "samples").glob("*.json")),
    *sorted(p for p in (REAL_FILES.parent / "callers").glob("*.json") if p.stem != "expected"),
]
NOT_FOR_CUSTOMERS = re.compile(
    r"not on file|this caller|given to us|no tenemos su hoja|\b[a-z]+[._][a-z_]{2,}\d?\b|"
    r"\bGCA\b|\briders?\b|MDCQ|city.gate|nominat|cash(ed)?.outs?|profile|curtail|unaccounted|"
    r"peak day|dekatherm|\bDth\b|decatermia|\bperfil|no contabilizado|día pico|nominaci",
    re.IGNORECASE,
)


@pytest.fixture(scope="module")
def desk(filled_home):
    return Desk(filled_home)


def words_of(part):
    if isinstance(part, Table):
        return [part.title, *part.headings, *(shown(cell) for row in part.rows for cell in row)]
    if isinstance(part, Chart):
        return [part.title, part.x_title, *(series.name for series in part.series)]
    if isinstance(part, Bullets):
        return [part.title, *part.items]
    return [] if isinstance(part, Hint) else [part]


def added_pages(say, priced):
    for each in ANALYSES.values():
        if each.applies(priced):
            with suppress(InputError):  # It lacks an input, and so cannot be added.
                yield each.page(say, priced, None)
    if rate := Focus(priced, QuoteOptions()).itemized:
        yield every_line(say, priced, rate)


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("path", CASES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_letter_is_two_pages_in_one_unit_and_plain_words(desk, path, language):
    given = load_case(path)
    asked = replace(
        given.analysis or AnalysisInputs(), fuel_price=Decimal(2), usage_percent=Decimal(5)
    )
    given = replace(given, customer=replace(given.customer, language=language), analysis=asked)
    priced, say = desk.compare(given), desk.letter_wording(given.customer)
    pages = pages_of(desk.preview(priced, QuoteOptions()))
    assert len(pages) <= 2
    assert not re.search(r"•\s*(•|$)", " ".join(pages))
    parts = [part for page in added_pages(say, priced) for part in page.parts]
    text = " ".join([*pages, *(words for part in parts for words in words_of(part))])
    assert [found[0] for found in NOT_FOR_CUSTOMERS.finditer(text)] == []


def page_2(desk, given, said=()):
    focus = Focus(desk.compare(given), QuoteOptions())
    parts = workings(desk.letter_wording(given.customer), focus, said)
    return {part.title: part for part in parts if not isinstance(part, str)}


def test_each_price_has_its_source_once(desk):
    page = page_2(desk, caller("only_rate"))
    assert [row[-1] for row in page["D40, line by line"].rows] == [
        "D40, Customer Charge",
        "D40, Delivery Charge",
        "Same as above",
        "Same as above",
        "Assumed: Indiana's wholesale price, Sep 2023 to Aug 2024, from the EIA",
        "Published: state sales tax",
        "",
    ]
    assert "What we assumed" not in page


def test_a_price_that_no_line_gives_is_still_listed_as_assumed(desk):
    assumed = page_2(desk, caller("enrolled"))["What we assumed"].items
    assert "Rate 211, Delivery charge: $0.33 (from 2022 customer bills)." in assumed


def test_the_terms_are_those_that_page_1_has_not_said(desk):
    title = "Our terms for DependaBill"
    terms = page_2(desk, caller("fixed"))[title].items
    (risk,) = (term for term in terms if "Leaving early costs" in term)
    assert page_2(desk, caller("fixed"), [risk])[title].items == [t for t in terms if t != risk]


def test_a_choice_that_is_not_advised_has_one_line(desk):
    offers = [{"name": "Sample Energy", "price": "1.29"}]
    given = case(HOME, "residential", {"utility": "nipsco"}, offers=offers)
    lines = page_2(desk, given)["What else we checked"].items
    assert sum("DependaBill" in line for line in lines) == 1


def test_a_new_building_is_told_how_its_year_was_estimated(desk):
    given = load_case(ROOT / "resources" / "samples" / "new-service.json")
    second = pages_of(desk.preview(desk.compare(given), QuoteOptions()))[1]
    assert "from your description and federal surveys of buildings (EIA)" in second
