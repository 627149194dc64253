from datetime import date
from decimal import Decimal

import pytest

from desktop.exhibits.letter.model import QuoteOptions
from rates_db import compare
from rates_db.analysis.summary_bill import summary_bill
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.pricing.bill_check import check_bills
from rates_db.storage.catalog import edits
from rates_db.storage.catalog.files import read_folder
from rates_db.storage.catalog.store import own_store
from tests.helpers import CASES, DATA, case, pages_of, refusal, run, run_json, worked


@pytest.fixture
def with_rate_4(home):
    return own_store(home).add(read_folder(DATA / "rate-4"), "test", "test")


def test_a_sixth_rate_is_on_the_quote(with_rate_4, desk):
    desk.renew_catalog()
    result = desk.compare(worked("diner"))
    first, second = pages_of(desk.preview(result, QuoteOptions()))
    assert [rate.code for rate in result.rates] == ["D40", "D50", "STS", "77", "251", "4"]
    assert "Rate 4" in first
    assert f"${result.rate('4').total:,}" in second


def test_billed_amounts_in_a_usage_file_are_checked(tmp_path):
    path = tmp_path / "bills.csv"
    path.write_text('Month,Therms,Amount\n2024-01,2400,"$1,600.00"\n2024-02,2100,\n')
    checked = run_json("check", path, "--rate", "D40")
    assert [(b["total"], b["difference"]) for b in checked["bills"]] == [
        ("1567.23", "32.77"),
        ("1380.44", None),
    ]
    assert "could explain" in run("check", path, "--rate", "D40")
    assert len(checked["not_included"]) == 3


def test_a_factor_that_starts_inside_a_bill_is_priced_from_then_and_listed_before(home, catalog):
    entry = edits.factor_value(
        catalog, "westfield.nta", Decimal("0.1"), date(2024, 4, 21), "test", None
    )
    changed = own_store(home).add(entry, "test", "test")
    check = check_bills(case(usage=[{"month": "2024-04", "therms": 300}]), changed, "D40")
    assert [
        (x.quantity, x.amount) for x in check.bills[0].priced.lines if x.item.charge == "nta"
    ] == [(100, 10)]
    assert "Normal Temperature Adjustment" in [omission.label for omission in check.omissions]


@pytest.mark.parametrize("name", ["plant-contract", "plant-daily-ledger"])
def test_with_no_price_change_a_check_is_the_estimate_less_the_suppliers_gas(catalog, name):
    exempt = worked(name, customer={"tax_exempt": True})
    estimate = compare(exempt, catalog).rate("77").bills
    expected = [
        sum(x.amount for x in bill.lines if not x.item.billed_by_supplier) for bill in estimate
    ]
    assert [bill.priced.total for bill in check_bills(exempt, catalog, "77").bills] == expected


def test_ended_charges_apply_to_the_bills_of_their_time(catalog):
    old = worked("plant-before-may-2023", priced_on="2024-06-01")
    assert "excess_storage" in [
        x.item.charge for x in check_bills(old, catalog, "77").bills[1].priced.lines
    ]
    late = case(usage=[{"month": "2023-05", "therms": 10, "ofo_over": 1}])
    assert "ended on 2023-05-01" in refusal(lambda: check_bills(late, catalog, "77"))


def test_a_fixed_bill_has_nothing_to_check(catalog):
    assert "agreement" in refusal(lambda: check_bills(case(), catalog, "251"))


def test_a_summary_bill_never_pools_blocks():
    schools = (CASES / "school.json", CASES / "school-three-meters.json")
    summary = run_json(
        "summary", *schools, "--shared-charge", "100.01", "--payment", "250", "--shares", "2,1"
    )
    first, second = summary["schools"]
    # 35.50 + 30.50 + 17.96 + 34.53 + 700 × 0.3762; then 10% of $3 and 3% of the rest.
    assert (first["net"], first["late_charge"], first["gross"]) == ("381.83", "11.66", "393.49")
    assert Decimal(summary["total"]["net"]) == Decimal(first["net"]) + Decimal(second["net"])
    assert (first["shared_charge"], second["shared_charge"]) == ("66.67", "33.34")
    assert (first["payment"], second["payment"]) == ("166.67", "83.33")
    assert (summary["bill_date"], summary["due_date"]) == ("2024-06-01", "2024-06-18")


def test_without_shares_a_charge_is_split_by_therms(catalog):
    schools = [case([therms], "school") for therms in (100, 300)]
    summary = summary_bill(schools, catalog, AnalysisInputs(shared_charge=Decimal(10)))
    assert [m.amounts.shared_charge for m in summary.members] == [Decimal("2.50"), Decimal("7.50")]
    assert "more than" in refusal(
        lambda: summary_bill(schools, catalog, AnalysisInputs(payment=Decimal(9999)))
    )
    assert "no bill for" in refusal(
        lambda: summary_bill(schools, catalog, AnalysisInputs(bill_month="2020-01"))
    )
