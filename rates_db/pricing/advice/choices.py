"""The customer's choices, and which of them may be called a saving."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from rates_db.base.money import cents
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.model.case import ANY_UTILITY
from rates_db.pricing.rates.current import is_base_known, own_base
from rates_db.pricing.rates.eligibility import unsure
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import BUDGET, RateResult
from rates_db.pricing.result import Choice, Now
from rates_db.pricing.site import Site


def choices_of(site: Site, rates: Sequence[RateResult], now: Now) -> tuple[Choice, ...]:
    """The utility's other rates, then each offer on each rate, then the budget plan."""
    case = site.premise.case
    if case.customer.utility == ANY_UTILITY:
        return ()
    current = now.rate if now.source == "rate" else None
    own = [
        *_base_rate(site, current),
        *(r for r in rates if r.utility.code == case.customer.utility),
    ]
    if current and all(rate.code != current.code for rate in own):
        own.insert(0, current)
    others = [rate for rate in own if current is None or rate.code != current.code]
    for number, offer in enumerate(case.offers, start=1):
        for rate in own:
            if rate.eligibility != "ineligible" and not rate.tariff.fixed_bill:
                offered, name = site.price(rate.code, offer), f"{rate.code}+{number}"
                others.append(replace(offered, id=name, offer=offer, findings=rate.findings))
    choices = [
        Choice(rate, now.total, rate.mean_bill, _is_saving(rate, now, site), (site,))
        for rate in others
    ]
    return (*choices, *_budget_plan(site, current))


def _base_rate(site: Site, current: RateResult | None) -> Iterator[RateResult]:
    case = site.premise.case
    if (code := own_base(case, site.book)) is None:
        return
    rate = current if current and current.code == code else site.price(code)
    if not is_base_known(case) and case.customer.current_rate != code:
        rate = replace(rate, findings=(unsure("base_rate", "regular_by_class"),))
    if rate.total is not None:
        yield rate


def _budget_plan(site: Site, current: RateResult | None) -> Iterator[Choice]:
    premise = site.premise
    if current and current.tariff.budget_plan and premise.is_year and not premise.has_deliveries:
        normal = price_rate(current.tariff, premise.with_therms(premise.normal_therms), site.book)
        monthly = None if normal.total is None else cents(normal.total / BILLS_A_YEAR)
        yield Choice(replace(current, id=BUDGET), current.total, monthly, False, (site,))


def _is_saving(rate: RateResult, now: Now, site: Site) -> bool:
    if now.source != "rate" or now.rate is None or now.total is None or rate.total is None:
        return False
    if rate.tariff.fixed_bill or rate.eligibility != "eligible" or rate.not_suited:
        return False
    is_real_year = site.premise.is_year and not site.premise.estimated_bills
    return is_real_year and rate.total < now.total and is_gas_alike(rate, now.rate, site)


def is_gas_alike(one: RateResult, other: RateResult, site: Site) -> bool:
    """Whether the gap between two rates rests on no guess at the price of gas."""
    first, second = site.gas_of(one), site.gas_of(other)
    if not (first.prices and second.prices) and (one.omits("supply") or other.omits("supply")):
        return False  # One of them leaves out the gas itself.
    if first.prices == second.prices:
        return True
    is_mixed = one.uses_supplier != other.uses_supplier
    return not any(gas.is_guess if is_mixed else gas.is_assumed for gas in (first, second))
