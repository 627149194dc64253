from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from rates_db import compare, parse_case
from rates_db.base.money import apportion, cents, total
from rates_db.pricing.rates.line_items import line_items
from tests.helpers import case


def decimals(low, high, places=2):
    return st.decimals(low, high, places=places)


years = st.lists(decimals(0, 2_000_000), min_size=12, max_size=12)
factors = st.fixed_dictionaries(
    {},
    optional={
        "gas_price": st.lists(decimals(0, 2, 4), min_size=12, max_size=12),
        "westfield.nta": decimals(-1, 1, 4),
        "sycamore.uaf": decimals(0, "0.2", 3),
        "nipsco.adjustments": decimals(-1, 1, 4),
        "nipsco.demand": decimals(0, 1, 4),
        "illinois.municipal_tax": decimals(0, "0.1", 4),
    },
)


@given(years, factors)
def test_lines_add_up_to_totals(catalog, therms, prices):
    for rate in compare(case(therms, factors=prices), catalog).rates:
        for bill in rate.bills:
            assert bill.total == total(line.amount for line in bill.lines)
            assert all(line.amount == cents(line.quantity * line.item.price) for line in bill.lines)
        assert (
            rate.total == total(bill.total for bill in rate.bills) == total(rate.subtotals.values())
        )
        assert rate.total == total(entry.amount for entry in line_items(rate))


@given(decimals(0, 20_000), decimals(0, 100))
def test_more_therms_never_lower_a_bill(catalog, therms, more):
    less, greater = (compare(case([t]), catalog) for t in (therms, therms + more))
    assert all(greater.rate(code).total >= less.rate(code).total for code in ("D40", "D50", "STS"))


@given(st.integers(46, 400), decimals(0, 5000))
def test_splitting_a_long_bill_keeps_its_days_and_therms(catalog, days, therms):
    start = parse_case({"usage": [{"month": "2023-01", "therms": 0}]}).usage[0].start
    end = start.fromordinal(start.toordinal() + min(days, 370))
    periods = compare(case(usage=[{"start": start, "end": end, "therms": therms}]), catalog).periods
    assert (periods[0].start, periods[-1].end, total(p.therms for p in periods)) == (
        start,
        end,
        therms,
    )
    assert min(p.therms for p in periods) >= 0


day = st.fixed_dictionaries(
    {"therms": st.integers(0, 9000), "delivered": st.integers(0, 9000), "critical": st.booleans()}
)


@given(st.lists(day, min_size=31, max_size=31), st.integers(9000, 300_000), decimals(0, "0.2"))
def test_the_ledger_conserves_gas(catalog, readings, capacity, kept):
    days = [reading | {"date": f"2024-01-{n:02}"} for n, reading in enumerate(readings, 1)]
    data = {"days": days, "terms": {"sbs_capacity": capacity}, "factors": {"nicor.uaf": kept}}
    ledger = compare(parse_case(data), catalog).rate("77").ledger
    balance = ledger.opening
    for each in ledger.days:
        came = sum(map(each.traded, ("daily_sold", "monthly_sold", "authorized", "unauthorized")))
        went = each.traded("daily_bought") + each.traded("monthly_bought")
        balance += each.reading.delivered * (1 - kept) + came - went - each.reading.therms
        assert each.balance == balance >= 0
    assert ledger.days[-1].least <= balance <= ledger.days[-1].most


@given(
    years,
    st.lists(decimals(0, 2_000_000), min_size=1, max_size=11),
    st.sampled_from(["customer", "company"]),
)
def test_leaving_never_costs_more_than_the_cap(catalog, therms, served, by):
    terms = {"termination": {"actual_therms": served, "by": by}}
    fixed = compare(case(therms, terms=terms), catalog).rate("251").fixed_bill
    assert fixed.termination.total <= cents(Decimal("0.4") * 12 * fixed.monthly)


@given(decimals(-100_000, 100_000), st.lists(decimals("0.01", 1000), min_size=1, max_size=30))
def test_shares_add_up_to_the_whole(amount, weights):
    parts = apportion(amount, weights)
    assert total(parts) == amount
    for part, weight in zip(parts, weights, strict=True):
        assert abs(part - amount * weight / total(weights)) < Decimal("0.01")
