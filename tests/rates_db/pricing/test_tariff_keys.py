"""Keys of a tariff file, each on a made-up rate with figures worked by hand."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from desktop.services.catalog_change import Change
from desktop.text.wording import wording
from rates_db import compare
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.tariff_doubts import doubts_of_tariff
from rates_db.pricing.bill_check import check_bills
from tests.helpers import HOME, case, refusal, run, said
from tests.rates_db.pricing.sample_rates import faults, only, rate_of

MONTHLY = {"per": "month", "price": 30}
THERMS = {"per": "therms", "price": 1}


def bill(start, end, therms, **more):
    return {"start": start, "end": end, "therms": therms} | more


def priced(catalog, tariff, **parts):
    return compare(case(**parts), only(catalog, tariff)).rate("X1")


def checked(catalog, tariff, *bills):
    found = check_bills(case(usage=bills), only(catalog, tariff), "X1")
    return [str(line.amount) for line in found.bills[-1].priced.lines]


def test_a_check_shares_a_bill_across_a_seasons_edge_and_an_estimate_does_not(catalog):
    summer = {"per": "therms", "price": 2, "months": [4, 5, 6, 7, 8, 9, 10]}
    tariff = rate_of(THERMS | {"months": [11, 12, 1, 2, 3]}, summer)
    across = bill("2023-10-22", "2023-11-21", 300)
    assert checked(catalog, tariff, across) == ["200.00", "200.00"]
    assert priced(catalog, tariff, usage=[across]).total == 300


@pytest.mark.parametrize(("end", "total"), [("01-16", "65"), ("01-27", "130"), ("02-10", "173.33")])
def test_a_short_or_long_bill_prorates_its_monthly_charge_and_its_blocks(catalog, end, total):
    blocks = {"per": "therms", "blocks": [{"size": 100, "price": 1}, {"price": 0}]}
    tariff = rate_of(MONTHLY, blocks, prorate={"days": 30, "under": 26, "over": 35})
    found = priced(catalog, tariff, usage=[bill("2024-01-01", f"2024-{end}", 500)]).total
    assert found == Decimal(total)


def test_a_ratchet_in_a_check_looks_back_and_in_an_estimate_at_every_bill(catalog):
    tariff = rate_of(THERMS | {"ratchet": {"share": "0.5"}})
    usage = [{"month": "2024-01", "therms": 10}, {"month": "2024-02", "therms": 100}]
    assert priced(catalog, tariff, usage=usage).total == 150
    found = check_bills(case(usage=usage), only(catalog, tariff), "X1")
    assert [each.priced.total for each in found.bills] == [10, 100]


def test_a_weather_adjustment_is_normal_less_actual_therms(catalog):
    tariff = rate_of({"per": "weather_therms", "price": 1})
    normal = compare(case(HOME, terms={"weather": "normal"}), only(catalog, tariff)).therms
    assert priced(catalog, tariff, therms=HOME).total == normal - sum(HOME) != 0


def test_a_number_question_without_an_answer_is_not_included(catalog):
    tariff = rate_of(MONTHLY, {"per": "contract", "price": 2})
    assert priced(catalog, tariff, answers={"contract": 10}).total == 12 * 50
    unanswered = priced(catalog, tariff)
    assert (unanswered.total, len(unanswered.omissions)) == (12 * 30, 1)


def test_a_utility_with_no_peak_formula_guesses_no_peak_day(catalog):
    charges = (MONTHLY, {"per": "peak_day", "price": 1})
    usage = [{"month": "2024-04", "therms": 210}]
    assert priced(catalog, rate_of(*charges), usage=usage).total == 30 + 10
    elsewhere = priced(catalog, rate_of(*charges, utility="westfield"), usage=usage)
    assert (elsewhere.total, len(elsewhere.omissions)) == (30, 1)


@pytest.mark.parametrize(
    ("test", "parts", "expected"),
    [
        ({"test": "yearly_therms", "up_to": 1200}, {"therms": [100] * 12}, "eligible"),
        ({"test": "yearly_therms", "up_to": 1199}, {"therms": [100] * 12}, "ineligible"),
        ({"test": "yearly_therms", "up_to": 1200}, {"therms": [100] * 3}, "unconfirmed"),
        ({"test": "answer", "question": "member", "is": True}, {}, "unconfirmed"),
        *(
            ({"test": "answer", "question": "member", "is": True}, {"answers": {"member": a}}, e)
            for a, e in ((True, "eligible"), (False, "ineligible"))
        ),
    ],
)
def test_a_ceiling_and_an_answer_decide_eligibility(catalog, test, parts, expected):
    tariff = rate_of(MONTHLY, tests=[test | {"clause": "Availability"}])
    assert priced(catalog, tariff, **parts).eligibility == expected


def test_a_closed_rate_is_only_for_those_who_are_on_it(catalog):
    tariff = rate_of(MONTHLY, closed="2024-06-01")
    assert priced(catalog, tariff).eligibility == "ineligible"
    assert priced(catalog, tariff, priced_on="2024-05-31").eligibility == "eligible"
    assert priced(catalog, tariff, customer={"current_rate": "X1"}).eligibility == "eligible"


def test_a_rate_that_has_ended_has_no_column_and_its_past_bills_are_still_checked(catalog):
    book = only(catalog, rate_of(MONTHLY, ends="2024-06-01"), rate_of(THERMS, code="X2"))
    assert [rate.code for rate in compare(case(), book).rates] == ["X2"]
    assert check_bills(case(), book, "X1").bills[0].priced.total == 30
    late = case(usage=[{"month": "2024-06", "therms": 1}])
    assert "had ended by then" in refusal(lambda: check_bills(late, book, "X1"))


def test_a_rate_is_unconfirmed_before_its_first_version(catalog):
    rate = priced(catalog, rate_of(MONTHLY, effective="2024-09-01"))
    assert rate.eligibility == "unconfirmed"
    assert "Sep 1, 2024" in said(finding.reason for finding in rate.findings)


def test_a_fixed_bills_base_rate_may_have_seasons_and_a_daily_charge(catalog):
    charges = ({"per": "day", "price": 1}, THERMS | {"months": [1]})
    base = rate_of(*charges, code="211", role="base", utility="nipsco")
    others = (tariff for tariff in catalog.contents.tariffs if tariff.code != "211")
    book = Catalog(replace(catalog.contents, tariffs=(*others, base)))
    given = case(HOME, "residential", terms={"normal_therms": [100] * 12})
    assert compare(given, book).rate("251").fixed_bill.items[0].amount == 366 + 100


@pytest.mark.parametrize(
    ("unit", "english", "spanish"),
    [("day", "2 days", "2 días"), ("dth", "2 Dth", "2 Dth"), ("mcf", "2 Mcf", "2 Mcf")],
)
def test_a_quantity_is_worded_in_its_own_unit(unit, english, spanish):
    two = {"count": Decimal(2), "shown": Decimal(2)}
    assert [wording(each).get(f"quantity.{unit}", **two) for each in ("en", "es")] == [
        english,
        spanish,
    ]


@pytest.mark.parametrize(
    ("charge", "keys", "place"),
    [
        (THERMS | {"less": 5}, {}, "less"),
        (THERMS | {"grace": "0.1"}, {}, "grace"),
        (THERMS | {"blocks_per_day": True}, {}, "blocks_per_day"),
        (THERMS, {"prorate": {"days": 30, "under": 26}}, "prorate"),
        (THERMS, {"tests": [{"test": "one_meter", "clause": "A", "waivable": True}]}, "waivable"),
    ],
)
def test_a_key_that_pricing_would_ignore_is_a_fault(catalog, charge, keys, place):
    (fault,) = faults(catalog, rate_of(charge, **keys))
    assert f"{place}: Pricing would ignore this" in fault


def test_a_name_that_is_both_a_charge_and_a_group_is_a_fault(catalog):
    percent = {"percent_of": ["delivery"], "price": "0.1"}
    assert faults(catalog, rate_of(THERMS | {"id": "delivery"}, percent)) == []
    (fault,) = faults(catalog, rate_of(MONTHLY, THERMS | {"id": "delivery"}, percent))
    assert "would be taken for the whole group" in fault


def test_a_season_written_with_dates_is_refused_at_import(tmp_path):
    run("catalog", "export", tmp_path / "out")
    (path,) = (tmp_path / "out/tariffs").glob("[dD]40*")
    winter = "starts = 2023-11-01\nends = 2024-04-01\n"
    seasons = "".join(
        f'\n[[charges]]\nid = "{name}"\nlabel = "{name}"\ngroup = "riders"\nclause = "A"\n'
        f'basis = "filed"\nper = "therms"\nprice = 0.1\n{dates}'
        for name, dates in (("winter", winter), ("summer", "starts = 2024-04-01\n"))
    )
    path.write_text(path.read_text("utf-8") + seasons, "utf-8")
    assert "Write a season with months" in run("catalog", "import", path, code=2)


SUMMER = {"months": [4, 5, 6, 7, 8, 9, 10]}


@pytest.mark.parametrize(
    ("charges", "words"),
    [
        ([{"percent_of": ["delivery"], "price": -25}], "is -2,500%"),
        ([{"per": "ccf", "price": 25}], "35¢ is 0.35"),
        ([THERMS | {"months": [11, 3]}, THERMS | SUMMER], "repeat January, February, December."),
        ([THERMS | {"months": [10, 11, 12, 1, 2, 3]}, THERMS | SUMMER], "repeat October."),
        ([THERMS | {"starts": "2026-11-01", "ends": "2027-04-01"}, THERMS | SUMMER], "it months"),
        (
            [
                MONTHLY | {"when": {"yearly_up_to": 5000}},
                MONTHLY | {"when": {"yearly_over": 50000}},
            ],
            "gap or overlap near 50,000",
        ),
    ],
)
def test_a_likely_slip_is_saved_only_once_it_is_confirmed(desk, charges, words):
    change = Change(desk.shelf.editable(draft=False), Contents(tariffs=(rate_of(*charges),)))
    assert words in refusal(lambda: change.save("An analyst", "Filing", confirmed=False))
    change.save("An analyst", "Filing", confirmed=True)
    assert "X1" in desk.shelf.in_use().catalog().versions


def test_no_shipped_tariff_looks_like_a_slip(catalog):
    assert [
        doubt for tariff in catalog.contents.tariffs for doubt in doubts_of_tariff(tariff)
    ] == []
