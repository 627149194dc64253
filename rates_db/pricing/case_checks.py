"""Faults in a case that only show beside the catalog."""

from collections.abc import Iterator
from datetime import date

from rates_db.base.dates import us_date
from rates_db.base.errors import Problem, unknown
from rates_db.base.money import ZERO, total
from rates_db.model.case import ANY_UTILITY, COMPANY_SUPPLIED, OTHER_RATE, Case
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import Tariff
from rates_db.pricing.premise import Premise


def naming_faults(case: Case, catalog: Catalog) -> Iterator[Problem]:
    """Names that the catalog does not know, and factors outside their range."""
    rates = catalog.rates(case.priced_on)
    bases = [code for rate in rates if rate.fixed_bill for code in rate.fixed_bill.base_rates]
    codes = [*(rate.code for rate in rates), *bases, OTHER_RATE]
    customer, terms = case.customer, case.terms
    for place, name, what, known in (
        (("customer", "utility"), customer.utility, "utility", [ANY_UTILITY, *catalog.utilities]),
        (("customer", "current_rate"), customer.current_rate, "rate", codes),
        (("terms", "weather_place"), terms.weather_place, "place", catalog.places),
        (("estimate", "rate"), case.estimate and case.estimate.rate, "rate", codes[:-1]),
        (("terms", "base_rate"), terms.base_rate, "base rate", bases),
    ):
        if name is not None and name not in known:
            yield Problem(place, unknown(name, what, known))
    yield from _factor_faults(case, catalog)
    for row, bill in enumerate(case.usage):
        if bill.last_resort_days and terms.supply != "supplier":
            text = (
                "Supply of last resort replaces a supplier's gas. Choose supplier, or clear this."
            )
            yield Problem(("usage", row, "last_resort_days"), text)


def _factor_faults(case: Case, catalog: Catalog) -> Iterator[Problem]:
    for name, given in case.factors.items():
        place = ("factors", name)
        factor = catalog.factors.get(name)
        if factor is None:
            yield Problem(("factors",), unknown(name, "factor", catalog.factors))
        elif isinstance(given, tuple) and factor.unit != "$/therm":
            yield Problem(place, "Only a $/therm factor can differ by month. Give one number.")
        elif isinstance(given, tuple) and len(given) != 12:
            yield Problem(place, f"There are {len(given)} numbers. Give 12, January to December.")
        else:
            faults = map(factor.range_fault, given if isinstance(given, tuple) else [given])
            if fault := next(filter(None, faults), None):
                yield Problem(place, fault)


def contract_faults(premise: Premise, rates: list[Tariff]) -> Iterator[Problem]:
    """Contract terms that the priced bills or the pricing date rule out."""
    case = premise.case
    yield from storage_faults(premise)
    for rate in rates:
        for name, text in lapsed_quantities(rate, case.priced_on).items():
            if getattr(case.terms, name, None) is not None:
                yield Problem(("terms", name), text)
            for row, bill in enumerate(case.usage):
                if getattr(bill, name, None) is not None:
                    yield Problem(("usage", row, name), text)
        yield from ledger_faults(premise, rate, case.priced_on)


def storage_faults(premise: Premise) -> Iterator[Problem]:
    terms = premise.case.terms
    mdcq = premise.highest_peak if terms.mdcq is None else terms.mdcq
    if premise.sbs_capacity < mdcq:
        whence = " (the highest peak day)" if terms.mdcq is None else ""
        text = f"Storage capacity cannot be below the MDCQ of {mdcq:,} therms{whence}. Raise it."
        yield Problem(("terms", "sbs_capacity"), text)
    if (terms.storage_balance or 0) > premise.sbs_capacity:
        text = f"The balance cannot be above the capacity of {premise.sbs_capacity:,}. Lower it."
        yield Problem(("terms", "storage_balance"), text)
    if premise.measured.isdisjoint(COMPANY_SUPPLIED):
        return
    for bill in premise.bills:
        if total(getattr(bill, name) or ZERO for name in COMPANY_SUPPLIED) > bill.therms:
            text = (
                f"In a normal year the bill from {us_date(bill.start)} has fewer therms than its "
                "company-supplied gas. Choose actual weather."
            )
            yield Problem(("terms", "weather"), text)


def lapsed_quantities(rate: Tariff, day: date) -> dict[str, str]:
    """Quantities that only an ended or a future charge prices, each with the fault of giving it."""
    lapsed = [c for c in rate.charges if (c.starts or c.ends) and not c.in_force(day)]
    priced = {c.per for c in rate.charges if c.in_force(day)} if lapsed else set()
    faults: dict[str, str] = {}
    for charge in lapsed:
        if charge.per and charge.per not in (*priced, "therms", "peak_day"):
            ended = charge.ends and charge.ends <= day
            when = f"ended on {charge.ends}" if ended else f"began on {charge.starts}"
            faults[charge.per] = (
                f"{rate.title}'s {charge.label} {when}, so it has no price here. Remove it."
            )
    return faults


def ledger_faults(premise: Premise, rate: Tariff, day: date) -> Iterator[Problem]:
    case, storage = premise.case, rate.storage
    if storage is None:
        return
    if premise.has_deliveries and day < storage.starts:
        text = f"The daily ledger began on {storage.starts}. Leave out the deliveries."
        yield Problem(("days", 0, "delivered"), text)
    for row, reading in enumerate(case.days):
        if reading.critical and reading.day.month not in storage.critical_months:
            text = f"A Critical Day cannot fall in {reading.day:%B}. Check the date, or clear this."
            yield Problem(("days", row, "critical"), text)
