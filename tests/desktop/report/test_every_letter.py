"""What holds of each kind of letter, in each language and size."""

import re
from decimal import Decimal
from functools import partial

import pytest
from msgspec.structs import replace

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.letter.model import QuoteOptions
from desktop.services.desk import Desk
from rates_db.model.analysis_inputs import AnalysisInputs
from tests.callers import KINDS, caller, exhibit_or_lack
from tests.desktop.report.paper import letter_for, runs_of, structure_of, tables_of
from tests.helpers import pages_of

INCH = 72
FOR_STAFF = re.compile(
    r"caller|analyst|refer for|do not call|representative|does not name|catalog|checklist|"
    r"valid until|prices as of|to go ahead|stand-in|\bEnter |\broot\b",
    re.IGNORECASE,
)
ENGLISH = re.compile(r"\b(the|your?|with|and|year|month|charge|price|rate|bills?)\b", re.IGNORECASE)
UTILITIES = {"westfield": "Westfield", "sycamore": "Sycamore", "nicor": "Nicor", "nipsco": "NIPSCO"}
SIZES = [("en", False), ("es", False), ("en", True), ("es", True)]


@pytest.fixture(scope="module")
def desk(filled_home):
    return Desk(filled_home)


def amount(cell):
    """A cell's dollars. Words, such as "None", count for nothing."""
    digits = re.fullmatch(r"[†‡ ]*(−?)\$([\d,.]+)\*?", cell)
    return Decimal(digits[2].replace(",", "")) * (-1 if digits[1] else 1) if digits else 0


@pytest.mark.parametrize("all_rates", [False, True])
@pytest.mark.parametrize("kind", [k for k in KINDS if k not in ("nothing", "too_rough")])
def test_rows_add_up(desk, kind, all_rates):
    columns = [
        column
        for table in tables_of(letter_for(desk, kind, all_rates=all_rates))
        if table[-1][0] == "Total"
        for column in zip(*table[1:], strict=True)
        if amount(column[-1])
    ]
    assert len(columns) >= 2 or (kind, all_rates, len(columns)) == ("plant", False, 0)
    for *cells, total in columns:
        assert sum(map(amount, cells)) == amount(total)


def with_every_analysis(desk, kind, language):
    asked = AnalysisInputs(fuel_price=Decimal(2), usage_percent=Decimal(5))
    given = replace(caller(kind, language=language), analysis=asked)
    priced, say = desk.compare(given), desk.letter_wording(given.customer)
    applying = (each for each in ANALYSES.values() if each.applies(priced))
    made = (exhibit_or_lack(a, priced, partial(a.page, say, priced, None), True) for a in applying)
    pages = filter(None, made)
    return desk.preview(priced, QuoteOptions(exhibits=tuple(pages), every_line=kind == "fixed"))


@pytest.mark.parametrize("kind", KINDS)
def test_nothing_for_staff_or_of_another_utility_reaches_the_customer(desk, kind):
    text = " ".join(pages_of(with_every_analysis(desk, kind, "en")))
    assert FOR_STAFF.findall(text) == []
    if (own := caller(kind).customer.utility) in UTILITIES:
        assert [name for code, name in UTILITIES.items() if code != own and name in text] == []


@pytest.mark.parametrize("kind", ["saving", "fixed", "offer", "plant", "district", "five"])
def test_a_spanish_letter_and_its_added_pages_have_no_english(desk, kind):
    assert ENGLISH.findall(" ".join(pages_of(with_every_analysis(desk, kind, "es")))) == []


@pytest.mark.parametrize(("language", "large_print"), SIZES)
@pytest.mark.parametrize("kind", KINDS)
def test_the_pages_are_legible_and_the_first_has_the_answer(desk, kind, language, large_print):
    pdf = letter_for(desk, kind, language, large_print=large_print)
    pages = runs_of(pdf)
    in_window = [r for r in pages[0] if r.left < 5.38 * INCH and 2.04 < r.foot / INCH < 3.63]
    assert [r.text for r in in_window] == [
        "Sample Customer",
        "12 Sample Street",
        "Anytown, IN 46000",
    ]
    for run in (run for page in pages for run in page):
        assert round(run.size, 1) >= (16 if large_print and run not in in_window else 9), run
        assert len(run.text.strip()) <= 90, run
        assert INCH - 1 <= run.left < run.right <= 7.76 * INCH, run
    assert all(max(run.foot for run in page) > 2.3 * INCH for page in pages)
    answer = next(each.text for each in structure_of(pdf) if each.role == "H2")
    _, first, *rest = (run for run in pages[0] if run.top > 3.63 * INCH and run.left < 5.38 * INCH)
    assert answer.startswith(first.text.strip())
    larger = [run.text for run in rest if run.size > first.size]
    assert all(re.search(r"\d|Not known|No se sabe", text) for text in larger)
    assert re.search("call the number|llame al", pages_of(pdf)[0])


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("saving", ["D50 would save you at least $13,700", "$401,900", "can be interrupted"]),
        (
            "fixed",
            [
                "about $86 every month",
                "$967 a year $1,035 a year $68 more",
                "up to $387",
                "budget plan",
            ],
        ),
        ("enrolled", ["$104 a month", "only if our gas averages under 73.6¢", "owe up to $467"]),
        ("offer", ["would save you about $1,280", "45¢ a therm for 12 months", "before you sign"]),
        ("plant", ["Under 38.8¢ switching may save", "$5,900,000"]),
        ("best_already", ["You do not need to do anything", "$374,000 a year"]),
        ("only_rate", ["You do not need to do anything", "It needs over 500,000 therms a year"]),
        ("question", ["With a backup fuel you could qualify", "Do you have a backup fuel?"]),
        ("estimated", ["$764 to $1,030", "We estimated 9 of the 12 months", "an estimated year"]),
        ("buildings", ["Hospital: D50 would save you", "Clinic 1 should stay on D40"]),
        ("five", ["$8,300 $25,100 – $293,000 $9,700", "Which utility"]),
    ],
)
def test_page_1_tells_now_the_change_the_risk_and_the_step(desk, kind, words):
    first = pages_of(letter_for(desk, kind))[0]
    assert [each for each in ("Dear Sample Customer:", *words) if each not in first] == []


@pytest.mark.parametrize("kind", ["nothing", "too_rough"])
def test_with_nothing_to_offer_it_is_one_page_with_no_dollars(desk, kind):
    (page,) = pages_of(letter_for(desk, kind))
    assert "$" not in page


@pytest.mark.parametrize("kind", KINDS)
def test_no_sentence_is_said_twice(desk, kind):
    elements = structure_of(letter_for(desk, kind))
    items = [item.children[0] for each in elements if each.role == "L" for item in each.children]
    text = " ".join(each.text for each in (*elements, *items) if each.role in ("P", "H2", "LBody"))
    sentences = [
        each for each in re.split(r"(?<=[a-z\d)])\. ", text.replace("• ", "")) if len(each) > 40
    ]
    assert len(sentences) == len(set(sentences))


def test_the_structure_tree_gives_headings_and_tables_in_reading_order(desk):
    pdf = letter_for(desk, "fixed")
    elements = [each for each in structure_of(pdf) if each.role != "P"]
    assert [(each.role, each.text[:24]) for each in elements[:14]] == [
        ("H1", "Gas rate estimate"),
        ("H2", "At assumed prices, Depen"),
        ("Table", ""),
        ("Figure", "DependaBill stays level."),
        ("H3", "Before you decide"),
        ("L", ""),
        ("H3", "What to do"),
        ("H2", "How we worked this out"),
        ("H3", "DependaBill, line by lin"),
        ("Table", ""),
        ("H3", "Each month of a typical "),
        ("Table", ""),
        ("H3", "What we assumed"),
        ("L", ""),
    ]
    heading, figures = elements[2].children
    assert [cell.role for cell in heading.children] == ["TH"] * 3
    assert [cell.role for cell in figures.children] == ["TD"] * 3
    assert [cell.children[0].text for cell in figures.children] == ["$967", "$1,035", "$68 more"]
    assert [run for page in runs_of(pdf) for run in page if run.mark < 0] == []
    assert all(
        entry in pdf for entry in (b"/DisplayDocTitle true", b"/Marked true", b"/Lang (en-US)")
    )


def test_a_long_name_leaves_the_address_in_the_envelopes_window(desk):
    given = caller(
        "fixed", name="Very Long Name " * 8, mailing_address="1 Road, Suite 4, Anytown, IN 46000"
    )
    first = runs_of(desk.preview(desk.compare(given), QuoteOptions()))[0]
    lines = [r for r in first if r.left < 5.38 * INCH and 2.04 < r.foot / INCH < 3.63]
    assert [run.text[:9] for run in lines] == ["Very Long", "1 Road, S", "Anytown, "]
    assert 2.62 < lines[0].top / INCH < lines[-1].foot / INCH < 3.05
    assert max(run.right for run in lines) <= 4.255 * INCH
