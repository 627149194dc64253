"""What a rate's figures assume of the premise, and the warnings that go with them."""

from collections.abc import Iterator
from decimal import Decimal

from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import total
from rates_db.base.records import read_number
from rates_db.model.derived_rates import MATCH
from rates_db.model.tariff import IN_THERMS, USAGE_CLASS, needs_of
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.premise import Premise

_BTU_SPREAD = Decimal("0.06")
"""How far a true Btu factor may be from the assumed one, as a share. It is an assumption."""


def note_assumptions(plan: Plan, notes: Notes) -> None:
    """Note what is assumed of the premise: its peak days, storage, weather, Btu factor and tax."""
    premise, terms, assume = plan.premise, plan.premise.case.terms, notes.assume
    measured = {charge.per for charge in plan.charges}
    formula = premise.peak_formula
    guessed = sum(bill.peak_day is None for bill in premise.bills)
    if "peak_day" in measured and formula and guessed:
        text = message("assumed.peak_day", count=guessed, of=formula.of, days=formula.days)
        assume("peak_day", text)
    if "sbs_capacity" in measured and premise.sbs_capacity and terms.sbs_capacity is None:
        key = "assumed.capacity_is_peak" if terms.mdcq is None else "assumed.capacity_is_mdcq"
        assume("storage", message(key, therms=premise.sbs_capacity))
    if plan.tariff.fixed_bill or terms.weather == "normal" or "weather_therms" in measured:
        _note_weather(premise, notes)
    factor = premise.case.assumed_btu_factor
    if premise.has_volumes and not factor and {"ccf", "mcf"} & measured:
        factor = plan.measures.usual_btu_factor
    if factor and (not premise.has_volumes or _turns_on_therms(plan)):
        assume("btu_factor", message("assumed.btu_factor", factor=factor))
    if not premise.case.customer.pays_tax:
        _note_exemption(plan, notes)
    for sentence in plan.tariff.assumptions:
        assume("sheet", message("note.sheet", text=sentence))
    for sentence in plan.tariff.notes:
        assume("sheet", message("note.for_staff", text=sentence))


def _turns_on_therms(plan: Plan) -> bool:
    """Whether another Btu factor could change what a rate makes of the same volumes."""
    plans, year = plan.with_taxes, plan.premise.yearly_therms
    # What is worked back from the bills comes to the same dollars at any factor.
    charges = (charge for each in plans for charge in each.charges if charge.id != MATCH)
    if plan.tariff.fixed_bill or any(name in IN_THERMS for c in charges for name in c.quantities()):
        return True
    needs = (needs_of(charge.when) for each in plans for charge in each.tariff.charges)
    bounds = [read_number(each[name]) for each in needs for name in USAGE_CLASS if name in each]
    if not plan.is_check:
        bounds += [
            bound for test in plan.tariff.tests for bound in (test.over, test.up_to) if bound
        ]
    return year is not None and any(abs(year - bound) <= _BTU_SPREAD * year for bound in bounds)


def _note_exemption(plan: Plan, notes: Notes) -> None:
    """Note a school's assumed exemption from this rate's taxes, and what any exemption rests on."""
    taxes = plan.taxes.tariff if plan.taxes else None
    every = (charge for each in plan.with_taxes for charge in each.tariff.charges)
    has_exemption = any("taxable" in needs_of(charge.when) for charge in every)
    if has_exemption and plan.premise.case.customer.tax_exempt is None:
        due = (charge for each in plan.with_taxes for charge in each.charges)
        labels = distinct(charge.label for charge in due if charge.group == "tax")
        tax = taxes.title if taxes else message("assumed.tax_on", rate=plan.tariff.title)
        key = "assumed.school_partly_exempt" if labels else "assumed.school_exempt"
        notes.assume("tax", message(key, tax=tax, labels=labels))
    for text in taxes.assumptions if taxes else ():
        notes.assume("tax", message("note.sheet", text=text))


def _note_weather(premise: Premise, notes: Notes) -> None:
    therms, fit = total(premise.normal_therms), premise.fit
    if premise.case.terms.normal_therms:
        notes.assume("weather", message("entered.normal_therms", therms=therms), is_entered=True)
        return
    if fit and fit.follows_weather:
        place = message("place", name=premise.climate.place)
        notes.assume("weather_fit", message("assumed.weather_fit", therms=therms, place=place))
    elif not premise.climate.is_known and premise.is_year:
        notes.assume("weather", message("assumed.no_degree_days"))
    elif fit:
        notes.assume("weather", message("assumed.no_weather_fit"))
    if fit and fit.bills_without_data:
        notes.assume("weather", message("assumed.weather_missing", count=fit.bills_without_data))


def plan_warnings(plan: Plan) -> Iterator[Message]:
    """Warnings of a rate not yet begun, an MDCQ below the peak day, and unpriced company gas."""
    tariff, terms = plan.tariff, plan.premise.case.terms
    if tariff.effective and plan.book.day < tariff.effective:
        yield message("warning.before_first_version", rate=tariff.title, day=tariff.effective)
    if terms.mdcq is not None and any(charge.per == "sbs_capacity" for charge in plan.charges):
        peak = plan.premise.highest_peak
        if terms.mdcq < peak:
            yield message("warning.mdcq_below_peak", mdcq=terms.mdcq, peak=peak)
    for charge in plan.charges:
        if charge.per in tariff.company_supplied and charge.id in plan.unpriced:
            yield message("warning.gas_unpriced", rate=tariff.title, label=charge.label)
