"""An estimated year, from a few bills, a yearly total, a sum of dollars or a description."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from msgspec.structs import replace

from rates_db.base.bisection import first_where
from rates_db.base.dates import Span, add_months, next_month
from rates_db.base.errors import InputError, Problem
from rates_db.base.messages import Message, message
from rates_db.base.money import ONE, ZERO
from rates_db.base.records import read_month
from rates_db.model.bills import BILLS_A_YEAR, MOST_THERMS, USUAL_BTU_FACTOR, Bill
from rates_db.model.case import Case, Estimate
from rates_db.model.periods import all_bills
from rates_db.model.units import CCF_IN
from rates_db.model.weather import Climate
from rates_db.pricing.charges.notes import Assumption
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.estimate import fill
from rates_db.pricing.estimate.described import described_year
from rates_db.pricing.estimate.fill import YearEstimate
from rates_db.pricing.premise import climate_of, premise_of
from rates_db.pricing.rates.current import rate_now
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import RateResult


def estimate_year(case: Case, asked: Estimate, book: PriceBook) -> YearEstimate | None:
    """The estimated year, or None if the case's own bills already fill one."""
    climate = climate_of(case, book.catalog)
    step = _step(case, book)
    through = next_month(read_month(asked.through)) if asked.through else None
    bills, _ = all_bills(case)
    source: Message = message("estimate.from_bills", count=len(bills))
    if asked.dollars is not None and asked.month:
        start = read_month(asked.month)
        therms, source = _solve(case, asked, book, lambda t: [Bill(start, next_month(start), t)])
        bills = [Bill(start, next_month(start), therms, estimated=True)]
    end = through or (bills[-1].end if bills else case.priced_on.replace(day=1))
    if asked.building and not (through or bills):  # Its year is still to come.
        end = add_months(end, BILLS_A_YEAR)
    slots = fill.year_slots(bills, end)
    spans = [slot for slot in slots if not isinstance(slot, Bill)]
    if not spans:
        return None
    if asked.building:
        return described_year(asked.building, spans, climate)
    if bills:
        return _filled(slots, asked, climate, step, source)

    def year_of(therms: Decimal) -> list[Bill]:
        return fill.spread(therms, spans, asked.shape, climate, step)

    if asked.yearly_therms is None:
        therms, source = _solve(case, asked, book, year_of)
    else:
        therms, source = asked.yearly_therms, message("estimate.from_total")
    shape = message(f"shape.{asked.shape}")
    warning = message("estimate.spread", source=source, shape=shape, therms=therms)
    return YearEstimate(tuple(year_of(therms)), asked.shape, None, warning)


def _filled(
    slots: Sequence[Bill | Span], asked: Estimate, climate: Climate, step: Decimal, source: Message
) -> YearEstimate:
    """A year that has some bills, with its other months filled in."""
    known = sum(isinstance(slot, Bill) for slot in slots)
    if not known:
        text = "No bill falls in the twelve months to then. Give an earlier month."
        raise InputError([Problem(("estimate", "through"), text)])
    if not asked.has_total:
        source = message("estimate.from_bills", count=known)
    bills, covered = fill.fill(slots, asked.shape, climate, step)
    year = YearEstimate(tuple(bills), asked.shape, fill.likely_error(covered), source)
    low, high = year.therms_range
    shape = message(f"shape.{asked.shape}")
    values = {"count": BILLS_A_YEAR - known, "low": low, "high": high, "error": year.error}
    warning = message("estimate.filled", source=source, shape=shape, therms=year.therms, **values)
    return replace(year, warning=warning)


def _step(case: Case, book: PriceBook) -> Decimal:
    """The therms that an estimated month is rounded to: one CCF where bills are by volume."""
    utility = book.catalog.utilities.get(case.customer.utility)
    if utility and utility.bills_in in CCF_IN:
        return case.assumed_btu_factor or USUAL_BTU_FACTOR
    return ONE


def _solve(
    case: Case, asked: Estimate, book: PriceBook, bills_of: Callable[[Decimal], list[Bill]]
) -> tuple[Decimal, Message]:
    """The whole therms whose bills come nearest to the dollars, tax included."""
    code, dollars = asked.rate or rate_now(case, book), asked.dollars or ZERO
    if code is None:
        text = "Dollars give therms only on a rate on file. Say which rate, or give therms."
        raise InputError([Problem(("estimate", "rate"), text)])
    tariff = book.catalog.as_billed(code, book.day)
    as_metered = replace(case, terms=replace(case.terms, weather="actual", normal_therms=None))

    def cost(therms: Decimal) -> Decimal:
        premise = premise_of(as_metered, book.catalog, bills_of(therms))
        amount = price_rate(tariff, premise, book).total
        if amount is None and tariff.role == "base":
            text = f"The prices of {tariff.title} are not on file. Give therms, and not dollars."
            raise InputError([Problem(("estimate", "dollars"), text)])
        if amount is None:
            text = (
                f"{tariff.title} is priced by the year, on a base rate with prices. Give a year's "
                "dollars, or therms. A fixed amount has a field of its own."
            )
            raise InputError([Problem(("estimate", "month"), text)])
        return amount

    therms = first_where(lambda t: cost(t) >= dollars, MOST_THERMS, ONE)
    if therms is None or cost(ZERO) > dollars:
        text = (
            f"No usage gives ${dollars:,.2f} on {tariff.title}, which costs ${cost(ZERO):,.2f} "
            "with no gas at all. Check the amount, the rate and the period."
        )
        raise InputError([Problem(("estimate", "dollars"), text)])
    if therms and dollars - cost(therms - 1) < cost(therms) - dollars:
        therms -= 1
    return therms, message("estimate.from_dollars", dollars=dollars, rate=tariff.title)


def with_estimate(rate: RateResult, year: YearEstimate, case: Case, book: PriceBook) -> RateResult:
    """The rate with the estimate among its assumptions, and its total's range."""
    rate = replace(rate, assumptions=(Assumption("estimate", year.warning), *rate.assumptions))
    if year.error is None:
        return rate
    low, high = (
        price_rate(rate.tariff, premise_of(case, book.catalog, year.scaled(end)), book)
        for end in (-1, 1)
    )
    if low.total is None or high.total is None:
        return rate
    rate = replace(rate, spread=(low.total, high.total))
    if case.description:
        january = [bill.month.month for bill in year.bills].index(1)
        rate = replace(rate, winter_spread=(low.bills[january].total, high.bills[january].total))
    return rate
