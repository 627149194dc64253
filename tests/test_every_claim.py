"""For random callers and catalogs, no output claims what it may not."""

import csv
import re
from decimal import Decimal
from functools import partial

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.export import as_text
from desktop.exhibits.json_output import comparison_json
from desktop.exhibits.letter.model import QuoteOptions
from desktop.exhibits.terminal import side_by_side
from desktop.services.desk import Desk
from desktop.services.told import told
from desktop.text import phrases
from desktop.text.call_note import quote_summary
from desktop.text.wording import about, dollars
from rates_db import compare
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import GROUPS
from tests.callers import exhibit_or_lack
from tests.helpers import DINER, HOME, MONTHS, case, pages_of, run, said, say, year
from tests.rates_db.pricing.sample_rates import rate_of

RATES = {
    "westfield": ["D40", "D50"],
    "sycamore": ["STS"],
    "nicor": ["77"],
    "nipsco": ["211", "251"],
}
PRICES = ("gas_price", "supplier_price", "westfield.s1", "nipsco.gas", "nipsco.commodity")
SAVES = re.compile(r"would save you (about|at least)|and save ")
_OFFER_TERMS = {"monthly_fee": st.just("4.95"), "months": st.sampled_from([3, 12])}
HOME_AT_NIPSCO = {"utility": "nipsco", "class": "residential", "current_rate": "211"}


@st.composite
def callers(draw):
    utility = draw(st.sampled_from([*RATES, *RATES, "any"]))
    current = draw(st.sampled_from([*RATES.get(utility, ["D40"]), "X1", "X1", "other", None]))
    kind = draw(st.sampled_from(["residential", "commercial", "commercial", "school", None]))
    customer = {"utility": utility, "current_rate": current, "class": kind}
    customer["alternate_fuel"] = draw(st.sampled_from([True, True, False, None]))
    scale = draw(st.sampled_from([1, 13, 600, 9000]))
    therms = [each * scale for each in draw(st.sampled_from([HOME, HOME, [70] * 12]))]
    parts = {
        "customer": customer,
        "usage": year(therms[: draw(st.sampled_from([12, 12, 12, 8, 2]))]),
    }
    price = st.sampled_from(["0.2", "0.45", "0.9"])
    parts["factors"] = draw(st.dictionaries(st.sampled_from(PRICES), price, max_size=4))
    parts["offers"] = draw(
        st.lists(st.fixed_dictionaries({"price": price}, optional=_OFFER_TERMS), max_size=1)
    )
    paid = {"paid": sum(therms), "fixed_amount": 100}
    parts["terms"] = {key: paid[key] for key in draw(st.sets(st.sampled_from(sorted(paid))))}
    parts["reason"] = draw(
        st.sampled_from(["compare", "compare", "level_payments", "leave_or_renew"])
    )
    if draw(st.integers(0, 4)) == 0:
        parts["estimate"] = {"shape": "heating"}
    return parts


def with_x1(catalog, utility, delivery):
    """The catalog with one more rate, which anyone at the utility may take."""
    gas = {"per": "therms", "price": "gas_price", "group": "supply"}
    charges = ({"per": "month", "price": 20}, {"per": "therms", "price": delivery}, gas)
    rate = rate_of(*charges, utility="westfield" if utility == "any" else utility)
    return Catalog(replace(catalog.contents, tariffs=(*catalog.contents.tariffs, rate)))


def gas_lines(rate):
    lines = (line.item for bill in rate.bills for line in bill.lines)
    return [item for item in lines if item.group == "supply" and item.unit != "month"]


def check_savings(result):
    for choice in result.choices:
        rate, now = choice.rate, result.now
        assert rate.utility.code == result.case.customer.utility
        if choice.is_saving:
            assert (now.source, result.is_year, result.is_estimated) == ("rate", True, False)
            assert (rate.eligibility, rate.not_suited) == ("eligible", False)
            assert rate.tariff.fixed_bill is None
            assert choice.id != "budget"
            assert choice.difference < 0
            own, other = ({(i.price, i.basis) for i in gas_lines(r)} for r in (rate, now.rate))
            assert own == other or all(basis != "assumed" for _, basis in own | other)
            assert choice.verdict == "saves"
        if (price := choice.price_to_beat) is not None:
            cost = choice.range.at_supplier_price
            assert cost(price) <= now.total < cost(price + Decimal("0.0001"))
        if choice.difference is not None:
            assert choice.low <= choice.difference <= choice.high
    savings = [-choice.difference for choice in result.choices if choice.is_saving]
    assert result.saving == max(savings, default=None)


def check_advice(text, result):
    """What must hold of any text that gives advice."""
    assert "only eligible" not in text
    choices = [choice for each in (result, *result.buildings) for choice in each.choices]
    assert any(each.if_open[0] == "saves" for each in choices) or not SAVES.search(text)
    if result.now.is_guess:
        assert not re.search(r"[Yy]ou (now )?pay about|You were billed \S+ for", text)
    if result.knows_utility:
        others = [r for r in result.rates if r.utility.code != result.case.customer.utility]
        assert [r.title for r in others if re.search(rf"\b{r.title}\b", text)] == []


def check_answer(text, result):
    """What must be in the answer, wherever it is given."""
    check_advice(text, result)
    advice, estimate = result.advice, result.estimate
    if estimate and estimate.error and estimate.error > Decimal("0.5"):
        assert "a winter bill" in text
        assert not any(dollars(r.total) in text for r in result.own_rates if r.total)
        return
    assert result.knows_utility or "Which utility" in text
    choice = advice.choice
    if choice is None:
        assert advice.next_step != "nothing" or "not need to do anything" in text
        assert advice.next_step != "refer" or "specialist" in text
        return
    lead = choice.rate
    assert not lead.not_suited
    assert re.search("not (a bill or )?an offer", text)
    assert lead.minimum is None or "monthly minimum" in text
    assert not lead.omissions or re.search("could not price|back from your bills", text)
    if choice.verdict == "saves":
        assert dollars(choice.gain) in text or about(choice.gain) in text or advice.figures
    if choice.verdict == "depends" and choice.could_go_either_way:
        assert advice.figures is None
        assert lead.code not in [column.code for column in advice.printed]
    if lead.offer and lead.offer.monthly_fee:
        assert "fee of $4.95 a month" in text
    if lead.tariff.code == "D50":
        assert all(words in text for words in ("interrupted", "backup fuel"))
    if lead.fixed_bill:
        assert all(words in text for words in ("can renew", "exit charges of up to", "15%"))


def check_tables(result):
    for rate in (each for each in result.columns.values() if each.total and each.id != "agreement"):
        cells = (phrases.group_cell(say, rate, group, result) for group in GROUPS)
        shown = sum(int(re.sub(r"\D", "", cell) or 0) for cell in cells)
        assert f"${shown:,}" == phrases.total_cell(say, rate)
    for column in result.advice.board.columns[1:] if result.knows_utility else ():
        rate = column.rate
        kinds = {finding.kind for finding in rate.findings if finding.status == "ineligible"}
        assert kinds <= {"alternate_fuel"} and not rate.not_suited
    if figures := result.advice.figures:
        totals = [column.total for column in result.advice.printed]
        assert abs(figures.difference - (totals[1] - totals[0])) <= 1 + abs(figures.difference) / 20


CHEAP_FIXED_BILL = {
    "customer": HOME_AT_NIPSCO,
    "usage": year(HOME),
    "factors": {"nipsco.gas": "0.9", "nipsco.commodity": "0.2"},
}


@settings(max_examples=150)
@given(callers(), st.sampled_from(["0.05", "0.3", "0.9"]))
@example(CHEAP_FIXED_BILL, "0.9")
def test_the_answer_and_the_call_note(catalog, parts, delivery):
    result = compare(case(**parts), with_x1(catalog, parts["customer"]["utility"], delivery))
    check_savings(result)
    check_tables(result)
    check_answer(f"{phrases.script(say, result.advice)} {said(result.advice.read_out)}", result)
    assert len(said(result.advice.say).split()) <= 35
    check_answer(quote_summary(result, told(result), "1"), result)


@settings(max_examples=30)
@given(callers(), st.sampled_from(["0.05", "0.9"]))
@example(CHEAP_FIXED_BILL, "0.9")
def test_the_letter_and_each_analysis(catalog, parts, delivery):
    desk = Desk()
    desk.catalog = with_x1(catalog, parts["customer"]["utility"], delivery)
    result = desk.compare(case(**parts, analysis={"fuel_price": 2}))
    letter = " ".join(pages_of(desk.preview(result, QuoteOptions())))
    check_answer(letter, result)
    assert "Valid until" not in letter
    for analysis in (each for each in ANALYSES.values() if each.applies(result)):
        if page := exhibit_or_lack(analysis, result, partial(analysis.exhibit, say, result, None)):
            check_advice(as_text(page), result)


@settings(max_examples=25)
@given(callers(), st.lists(callers(), min_size=2, max_size=3), st.sampled_from(["0.05", "0.9"]))
def test_several_buildings_add_up(catalog, parts, others, delivery):
    own = ("usage", "terms", "estimate")
    buildings = [
        {"name": f"Sample {n}"} | {key: each[key] for key in own if key in each}
        for n, each in enumerate(others)
    ]
    parts = {key: part for key, part in parts.items() if key not in own}
    desk = Desk()
    desk.catalog = with_x1(catalog, parts["customer"]["utility"], delivery)
    result = desk.compare(case([], **parts, buildings=buildings))
    nows = [each.now.total for each in result.buildings]
    assert result.now.total == (None if None in nows else sum(nows))
    assert (result.saving or 0) == sum(each.saving or 0 for each in result.buildings)
    letter = " ".join(pages_of(desk.preview(result, QuoteOptions())))
    saving = as_text(ANALYSES["saving"].exhibit(say, result, None))
    for text in (quote_summary(result, told(result), "1"), letter, saving):
        check_advice(text, result)
    assert ("Read out" in as_text(side_by_side(say, result))) == bool(result.advice.read_out)
    assert len(comparison_json(result)["buildings"]) == len(buildings)


@pytest.mark.parametrize("months", [12, 3])
def test_a_batch_row(catalog, tmp_path, months):
    accounts = [
        (utility, rate, kind, scale)
        for utility, rates in RATES.items()
        for rate in (*rates, "other")
        for kind in ("residential", "commercial", "school")
        for scale in (1, 60)
    ]
    rows = [
        f"{n},{utility},{rate},{kind},yes,{month},{therms * scale},{therms * scale}"
        for n, (utility, rate, kind, scale) in enumerate(accounts)
        for month, therms in zip(MONTHS[-months:], DINER[-months:], strict=True)
    ]
    extract, out = tmp_path / "extract.csv", tmp_path / "out.csv"
    heading = "account,utility,current_rate,class,alternate_fuel,month,therms,billed"
    extract.write_text("\n".join([heading, *rows]))
    run("batch", extract, "--out", out, "--priced-on", "2024-06-01")
    results = list(csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines()))
    for row, (utility, rate, kind, scale) in zip(results, accounts, strict=True):
        usage = [b | {"billed": b["therms"]} for b in year([t * scale for t in DINER])[-months:]]
        customer = {"utility": utility, "current_rate": rate, "alternate_fuel": True}
        result = compare(case([], kind, customer, usage=usage), catalog)
        check_savings(result)
        check_advice(row["notes"], result)
        assert (row["saving"], row["now_source"]) == (str(result.saving or ""), result.now.source)
        assert row["saving_on"] != "D50" or "interrupted" in row["notes"]
        assert row["verdict"] == (result.advice.verdict or "")
    assert any(row["saving"] for row in results) == (months == 12)
    assert any(row["price_to_beat"] for row in results)
