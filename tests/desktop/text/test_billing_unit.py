"""A caller reads every quantity and price in the unit that their utility bills in."""

import json
import re
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import replace

import resources
from desktop.draft.from_case import draft_of
from desktop.draft.in_unit import as_shown, billed_in, marked, reopened_in
from desktop.draft.model import OfferDraft
from desktop.draft.operations import blank_draft
from desktop.draft.to_case import compare_draft
from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.export import as_text
from desktop.exhibits.letter.model import QuoteOptions
from desktop.exhibits.terminal import side_by_side
from desktop.services.desk import Desk
from desktop.services.email_draft import email_draft
from desktop.text.billing_unit import unit_named, unit_of
from desktop.text.wording import wording
from rates_db.base.errors import InputError
from rates_db.model.case_file import parse_case
from tests.billed_by_volume import add_utilities
from tests.helpers import case, pages_of

SAMPLES = ("home", "high-bill", "level-payments", "offer", "leave-or-renew", "new-service")
THERM = re.compile(r".{0,40}\b(?:deka|deca)?(?:therm|termia)s?\b.{0,20}", re.IGNORECASE)


@pytest.fixture
def desk(home, tmp_path):
    add_utilities(tmp_path / "made-up")
    return Desk()


def outputs(desk, priced):
    say, letter = wording().for_caller(priced), desk.letter_wording(priced.case.customer)
    quote = desk.issue(priced, QuoteOptions(), lambda quote: None)
    yield from pages_of(quote.pdf)
    yield quote.heading.note
    yield email_draft(quote, desk.settings).decode().partition("application/pdf")[0]
    yield as_text(side_by_side(say, priced))
    for name in ("explain", "what-if", "check", "certainty"):
        with suppress(InputError):
            yield as_text(ANALYSES[name].page(letter, priced, 0))


@pytest.mark.parametrize(("unit", "name", "language"), [("ccf", "CCF", "en"), ("mcf", "Mcf", "es")])
def test_no_caller_hears_of_therms(desk, unit, name, language):
    for sample in SAMPLES:
        data = json.loads((resources.FOLDER / "samples" / f"{sample}.json").read_bytes())
        data["customer"] |= {"utility": unit, "current_rate": f"V{unit}", "language": language}
        text = "\n".join(outputs(desk, desk.compare(parse_case(data | {"factors": {}}))))
        assert (THERM.findall(text), name in text) == ([], True), sample


def test_no_template_names_the_therm_but_as_a_unit_or_a_backup_fuel():
    for language in ("en", "es"):
        for key, entry in wording(language, letter=True).entries.items():
            forms = entry.values() if isinstance(entry, dict) else [entry]
            words = re.sub(r"\{.*?\}", "", " ".join(map(str, forms)))
            if not key.startswith(("bills_in.therms", "heat.therms", "input.fuel")):
                assert not THERM.search(words), key


def typed_call(btu_factor):
    """A year of 5.3 Mcf a month, with gas at $7.10 and an offer of $6.25."""
    draft = billed_in(blank_draft("mcf", date(2024, 6, 1)), "mcf")
    rows = tuple(replace(row, therms="5.3") for row in draft.building.rows)
    return replace(
        draft,
        buildings=(replace(draft.building, rows=rows, btu_factor=btu_factor),),
        customer=replace(draft.customer, current_rate="Vmcf", kind="residential"),
        factors={"gas_price": marked("7.10", "price", "mcf")},
        offers=(OfferDraft("6.25", "mcf"),),
        reason="offer",
    )


@pytest.mark.parametrize("btu_factor", ["", "1.021"])
def test_what_is_typed_in_mcf_comes_back_as_typed(desk, btu_factor):
    priced = compare_draft(typed_call(btu_factor), desk.compare, bills_in="mcf")
    letter = " ".join(pages_of(desk.preview(priced, QuoteOptions())))
    # Each month's gas is 5.3 × $6.25 = $33.125, which is billed as $33.13.
    assert "63.6 Mcf $6.25 $397.56" in letter
    assert "$6.25 an Mcf" in letter
    assert "$7.10 an Mcf" in letter
    assert priced.rate("Vmcf").total == 12 * (10 + Decimal("10.60") + Decimal("37.63"))
    again = reopened_in(draft_of(priced.case, keep_date=True), "mcf")
    assert (again.offers[0].price, again.offers[0].unit) == ("6.25", "mcf")
    assert (again.building.unit, again.building.rows[0].therms) == ("mcf", "5.3")
    factor = Decimal(btu_factor or "1.037")
    assert as_shown(again.factors["gas_price"], "price", "mcf", factor) == "7.1"


def test_each_bill_is_shown_by_its_own_btu_factor(desk):
    usage = [
        {"month": "2024-01", "therms": "102", "btu_factor": "1.02"},
        {"month": "2024-02", "therms": "210", "btu_factor": "1.05"},
    ]
    unit = unit_of(desk.compare(case(customer={"utility": "ccf"}, usage=usage)))
    assert [unit.rounded(therms) for therms in (102, 210, 312)] == [100, 200, 300]


@pytest.mark.parametrize(
    ("unit", "use", "ceiling"),
    [
        ("therms", "1,000 therms", "48.9¢ a therm"),
        ("dth", "100 Dth", "$4.89 a Dth"),
        ("ccf", "964 CCF", "50.8¢ a CCF"),
        ("mcf", "96.4 Mcf", "$5.08 an Mcf"),
    ],
)
def test_digits_and_articles(unit, use, ceiling):
    say = wording().in_unit(unit_named(unit))
    assert say.get("amount.use", therms=Decimal(1000)) == use
    assert say.get("amount.ceiling", price=Decimal("0.4899")) == ceiling


def test_spanish_agrees_with_the_unit():
    def opening(unit):
        return wording("es").in_unit(unit_named(unit)).get("say.opening.compare")

    assert "las termias (therms) de" in opening("therms")
    assert "los CCF de" in opening("ccf")


def test_a_yearly_total_by_volume_keeps_its_typed_btu_factor(desk):
    draft = billed_in(blank_draft("ccf", date(2024, 6, 1)), "ccf")
    draft = replace(
        draft,
        buildings=(replace(draft.building, total="900", btu_factor="1.08"),),
        customer=replace(draft.customer, current_rate="Vccf", kind="residential"),
    )
    priced = compare_draft(draft, desk.compare, bills_in="ccf")
    letter = " ".join(" ".join(pages_of(desk.preview(priced, QuoteOptions()))).split())
    assert (priced.therms, unit_of(priced).rounded(priced.therms)) == (972, 900)
    assert "900 CCF" in letter
    assert ("1,080 Btu" in letter, "1,037" in letter) == (True, False)
    again = reopened_in(draft_of(priced.case, keep_date=True), "ccf")
    building = again.building
    assert (building.total, building.unit, building.btu_factor) == ("900", "ccf", "1.08")
    assert compare_draft(again, desk.compare, bills_in="ccf").case == priced.case
