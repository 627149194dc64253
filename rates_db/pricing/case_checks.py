"""Faults in a case that only show beside the catalog."""

from collections.abc import Iterator, Mapping
from datetime import date
from functools import lru_cache

from rates_db.base.dates import us_date
from rates_db.base.errors import Problem, unknown
from rates_db.base.money import ZERO, total
from rates_db.base.records import Answer
from rates_db.model.bills import COMPANY_SUPPLIED
from rates_db.model.case import ANSWER_PLACES, ANY_UTILITY, OTHER_RATE, Case
from rates_db.model.catalog import Catalog
from rates_db.model.factors import THERMS_IN
from rates_db.model.tariff import OCCASIONAL, Tariff
from rates_db.pricing.premise import Premise


def naming_faults(case: Case, catalog: Catalog) -> Iterator[Problem]:
    """Names that the catalog does not know, and factors outside their range."""
    rates = catalog.rates(case.priced_on)
    bases = [code for rate in rates if rate.fixed_bill for code in rate.fixed_bill.base_rates]
    codes = [*catalog.codes("rate"), *catalog.codes("base")]
    customer, terms = case.customer, case.terms
    if customer.utility in catalog.whole.utilities.keys() - catalog.utilities.keys():
        retired = catalog.whole.utilities[customer.utility]
        text = f"{retired.name} is retired in this catalog. An analyst can bring it back."
        yield Problem(("customer", "utility"), text)
        return
    for place, name, what, known in (
        (("customer", "utility"), customer.utility, "utility", [ANY_UTILITY, *catalog.utilities]),
        (("customer", "current_rate"), customer.current_rate, "rate", [*codes, OTHER_RATE]),
        (("terms", "weather_place"), terms.weather_place, "place", catalog.places),
        (("estimate", "rate"), case.estimate and case.estimate.rate, "rate", codes),
        (("terms", "base_rate"), terms.base_rate, "base rate", bases),
    ):
        if name is not None and name not in known:
            yield Problem(place, unknown(name, what, known))
    yield from _factor_faults(case, catalog)
    yield from _answer_faults(case.answers, catalog, in_bill=False)
    for row, bill in enumerate(case.usage):
        if bill.answers:
            faults = _answer_faults(bill.answers, catalog, in_bill=True)
            yield from (fault.under("usage", row) for fault in faults)
        if bill.last_resort_days and terms.supply != "supplier":
            text = (
                "Supply of last resort replaces a supplier's gas. Choose supplier, or clear this."
            )
            yield Problem(("usage", row, "last_resort_days"), text)


def _answer_faults(
    answers: Mapping[str, Answer], catalog: Catalog, in_bill: bool
) -> Iterator[Problem]:
    for name, answer in answers.items():
        question = catalog.questions.get(name)
        if question is None:
            yield Problem(("answers",), unknown(name, "question", catalog.questions))
        elif name in ANSWER_PLACES or (in_bill and not question.per_bill):
            yield Problem(("answers", name), "This is answered once, for the whole case. Move it.")
        else:
            fault = question.answer_fault(answer)
            if fault:
                yield Problem(("answers", name), fault)


def _factor_faults(case: Case, catalog: Catalog) -> Iterator[Problem]:
    for name, given in case.factors.items():
        place = ("factors", name)
        factor = catalog.factors.get(name)
        if factor is None:
            yield Problem(("factors",), unknown(name, "factor", catalog.factors))
        elif isinstance(given, tuple) and factor.unit not in THERMS_IN:
            yield Problem(
                place,
                "Only a price by the therm or by volume can differ by month. Give one number.",
            )
        elif isinstance(given, tuple) and len(given) != 12:
            yield Problem(place, f"There are {len(given)} numbers. Give 12, January to December.")
        else:
            values = given if isinstance(given, tuple) else [given]
            fault = next(filter(None, map(factor.range_fault, values)), None)
            if fault:
                yield Problem(place, fault)


def contract_faults(premise: Premise, catalog: Catalog) -> Iterator[Problem]:
    """Contract terms that the priced bills or the pricing date rule out."""
    case = premise.case
    yield from company_gas_faults(premise)
    for rate, lapsed in _rates_with_lapsed(catalog, case.priced_on):
        yield from storage_faults(premise, rate, catalog)
        for name, text in lapsed.items():
            if getattr(case.terms, name, None) is not None:
                yield Problem(("terms", name), text)
            for row, bill in enumerate(case.usage):
                if getattr(bill, name, None) is not None:
                    yield Problem(("usage", row, name), text)
        yield from ledger_faults(premise, rate, case.priced_on)


@lru_cache(maxsize=16)
def _rates_with_lapsed(catalog: Catalog, day: date) -> list[tuple[Tariff, dict[str, str]]]:
    return [(rate, lapsed_quantities(rate, day)) for rate in catalog.rates(day)]


def storage_faults(premise: Premise, rate: Tariff, catalog: Catalog) -> Iterator[Problem]:
    """A storage capacity below the MDCQ, or a balance above the capacity."""
    terms = premise.case.terms
    given = terms.sbs_capacity is not None or terms.storage_balance is not None
    if not given or all(charge.per != "sbs_capacity" for charge in rate.charges):
        return
    premise = premise.at(catalog.utilities[rate.utility or ""])
    mdcq = premise.highest_peak if terms.mdcq is None else terms.mdcq
    if premise.sbs_capacity < mdcq:
        whence = " (the highest peak day)" if terms.mdcq is None else ""
        text = f"Storage capacity cannot be below the MDCQ of {mdcq:,} therms{whence}. Raise it."
        yield Problem(("terms", "sbs_capacity"), text)
    if (terms.storage_balance or 0) > premise.sbs_capacity:
        text = f"The balance cannot be above the capacity of {premise.sbs_capacity:,}. Lower it."
        yield Problem(("terms", "storage_balance"), text)


def company_gas_faults(premise: Premise) -> Iterator[Problem]:
    """Bills that, in a normal year, have fewer therms than the company supplied."""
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
        if charge.per in OCCASIONAL and charge.per not in priced:
            ended = charge.ends and charge.ends <= day
            when = f"ended on {charge.ends}" if ended else f"began on {charge.starts}"
            faults[charge.per] = (
                f"{rate.title}'s {charge.label} {when}, so it has no price here. Remove it."
            )
    return faults


def ledger_faults(premise: Premise, rate: Tariff, day: date) -> Iterator[Problem]:
    """Deliveries from before the daily ledger began, and Critical Days out of season."""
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
