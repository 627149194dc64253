"""The ranges of an estimated year and of next month's bill, against what homes really used."""

from datetime import date
from decimal import Decimal
from statistics import mean

import pytest

from build_scripts.measure_fill import bills_in, is_last_in_range, runs, trials
from rates_db.base.dates import add_months
from rates_db.base.money import total, whole
from rates_db.model.bills import Bill
from rates_db.pricing.estimate.fill import likely_error
from tests.helpers import ROOT

REAL = sorted((ROOT.parent / "shared" / "usage-files").glob("*-bills-*.csv"))


def home(heating_share, climate):
    """Two years of a sample home that uses 1,000 therms in a normal year."""
    starts = [add_months(date(2021, 1, 1), months) for months in range(24)]
    bills = []
    for start in starts:
        end = add_months(start, 1)
        cold = climate.between(start, end).actual / total(climate.normals.values())
        share = heating_share * cold + (1 - heating_share) / 12
        bills.append(Bill(start, end, whole(1000 * share)))
    return bills


@pytest.mark.parametrize("heating_share", ["0.6", "0.9"])
@pytest.mark.parametrize("kept", [1, 3, 6])
def test_a_year_is_in_range_for_a_home_that_heats_more_or_less(catalog, heating_share, kept):
    climate = catalog.climate("indiana")
    years = list(runs([home(Decimal(heating_share), climate)], 12))
    found = trials(years, kept, climate)
    assert mean(error <= likely_error(covered) for covered, error in found) >= 0.88


@pytest.mark.skipif(not REAL, reason="the real exports are not here")
def test_next_month_from_one_real_bill_is_in_range(catalog):
    pairs = runs([bills_in(path) for path in REAL], 2)
    assert mean(is_last_in_range(pair, catalog) for pair in pairs) >= 0.88
