"""Bills that utilities really issued, priced from data files alone."""

from decimal import Decimal

from rates_db import parse_case
from rates_db.pricing.bill_check import check_bills
from tests.helpers import catalog_with


def last_bill(catalog, code, *bills, **parts):
    check = check_bills(parse_case({"usage": list(bills)} | parts), catalog, code)
    assert check.omissions == ()
    return check.bills[-1].priced


def amounts(bill):
    return " ".join(str(line.amount) for line in bill.lines)


def test_nicor_rate_4_across_a_change_of_prices(home):
    given = {"start": "2017-12-19", "end": "2018-01-19", "therms": "3967.03"}
    bill = last_bill(catalog_with(home, "rate-4"), "4", given)
    assert amounts(bill) == (
        "73.87 18.02 209.55 7.82 11.75 7.65 14.28 0.18 15.75 19.84 548.98 737.10 85.74 1.66 83.24"
    )
    assert [str(line.quantity) for line in bill.lines[3:5]] == ["1663.59", "2303.44"]
    assert [str(line.quantity) for line in bill.lines[8:10]] == ["124.19", "171.95"]
    assert bill.total == Decimal("1835.43")


def test_peoples_gas_rate_2_with_the_shipped_illinois_taxes(home):
    answers = {"peoples.storage": "4117.6", "peoples.tax_cost": "-9.11"}
    given = {"start": "2019-04-09", "end": "2019-05-08", "therms": "899.1", "answers": answers}
    chicago = {"illinois.municipal_tax": "0.0824", "illinois.municipal_use_tax": "0.063"}
    bill = last_bill(catalog_with(home, "peoples-2"), "P2", given, factors=chicago)
    assert amounts(bill) == (
        "131.54 146.45 25.12 16.48 2.09 7.55 16.27 -16.63 -9.11 57.15 21.58 0.38 31.06 56.64"
    )
    assert bill.total == Decimal("486.57")


def test_pge_g_nr1_by_the_day_with_therms_shared_to_six_places(home):
    given = {"start": "2022-10-29", "end": "2022-12-01", "therms": 354}
    bill = last_bill(catalog_with(home, "pge-gnr1"), "G-NR1", given)
    assert amounts(bill) == "17.19 58.24 647.98 22.08"
    assert [str(line.quantity) for line in bill.lines[1:3]] == ["32.181818", "321.818182"]
    assert bill.total == Decimal("745.49")


def test_pseg_large_volume_with_a_demand_set_by_an_earlier_bill(home):
    # The earlier bill is made up, to give the demand that the real one shows.
    earlier = {"start": "2023-01-07", "end": "2023-02-07", "therms": "5387.211"}
    given = {"start": "2023-02-07", "end": "2023-03-08", "therms": "4718.902"}
    given["answers"], earlier["answers"] = {"pseg.balancing": "1549.770"}, {"pseg.balancing": 0}
    bill = last_bill(catalog_with(home, "pseg-lvg"), "LVG", earlier, given)
    assert amounts(bill) == "175.92 21.93 136.91 801.23 156.05 227.43"
    assert bill.total == Decimal("1519.47")
