"""One rate, priced for one premise."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from rates_db.base.lazy import Lazy
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import exactly, total
from rates_db.base.records import read_number
from rates_db.model.case import OTHER_RATE
from rates_db.model.derived_rates import MATCH
from rates_db.model.tariff import IN_THERMS, USAGE_CLASS, FixedBill, Tariff, needs_of
from rates_db.pricing.charges.billing import (
    bill_result,
    bill_results,
    estimate_lines,
    price_columns,
)
from rates_db.pricing.charges.columns import Column, repeated
from rates_db.pricing.charges.lines import BillResult
from rates_db.pricing.charges.notes import Assumption, Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.charges.steps import Minimum
from rates_db.pricing.mechanisms.fixed_bill import (
    FixedPricer,
    FixedResult,
    given_base_rate,
    has_prices,
)
from rates_db.pricing.mechanisms.storage_ledger import Ledger, run_ledger
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.eligibility import Finding, borderline, findings_of, unsure, worst_first
from rates_db.pricing.rates.freshness import why_unconfirmed
from rates_db.pricing.rates.result import Clause, MinimumBill, RateResult

_BTU_SPREAD = Decimal("0.06")
"""How far a true Btu factor may be from the assumed one, as a share. It is an assumption."""


def price_rate(tariff: Tariff, premise: Premise, book: PriceBook) -> RateResult:
    notes = Notes(book.catalog.not_applying(tariff))
    plan = Plan(tariff, book, premise, notes)
    findings = list(findings_of(plan))
    notes.take(plan.selection.condition_notes)
    exit_clauses: list[Clause] = []
    fixed: FixedResult | None = None
    ledger: Ledger | None = None
    bills: list[BillResult] = []
    columns: list[Column] = []
    if tariff.fixed_bill:
        pricer = FixedPricer(tariff.fixed_bill, plan)
        findings += _fixed_findings(tariff.fixed_bill, pricer, premise)
        exit_clauses.append(_exit_clause(tariff.fixed_bill, pricer))
        if premise.is_year and pricer.base_has_prices:
            fixed, bills = pricer.price_year()
    elif tariff.role != "base" or has_prices(book.catalog.tariff(tariff.code, book.day), plan):
        if tariff.storage and premise.has_deliveries:
            ledger = run_ledger(lambda day: plan, premise, tariff.storage)
            bills = _ledger_bills(plan, ledger)
            columns = repeated(line for bill in bills for line in bill.lines)
        else:
            columns = price_columns(plan)
            bills = bill_results(premise.bills, columns, plan)
    one_time = plan.one_time()
    noted = notes.copy()  # A fixed bill's pricer may add to its notes later.
    return RateResult(
        tariff=tariff,
        utility=book.catalog.utilities[tariff.utility or ""],
        findings=worst_first(findings),
        total=total([bill.total for bill in bills]) if bills else None,
        bills=tuple(bills),
        months=len(premise.bills),
        one_time=one_time,
        omissions=Lazy(noted.omissions),
        unanswered=Lazy(noted.unanswered),
        turns_on=book.catalog.names_used(tariff.code),
        assumptions=Lazy(_assumptions, plan, noted),
        conditions=Lazy(_conditions, plan, exit_clauses),
        warnings=tuple(plan_warnings(plan)),
        unconfirmed=why_unconfirmed(plan, pricer.base if tariff.fixed_bill else None),
        minimum=None if tariff.fixed_bill else _minimum(plan, columns, len(bills)),
        borderline=borderline(tariff, premise, findings),
        fixed_bill=fixed,
        ledger=ledger,
    )


@exactly
def _assumptions(plan: Plan, notes: Notes) -> tuple[Assumption, ...]:
    note_assumptions(plan, notes)
    return notes.assumptions()


def _conditions(plan: Plan, first: Sequence[Clause]) -> list[Clause]:
    return [*first, *map(Clause.of, plan.selection.conditions)]


def _ledger_bills(plan: Plan, ledger: Ledger) -> list[BillResult]:
    return [
        bill_result(bill, estimate_lines(plan, at, ledger.months[bill.start].settled), plan)
        for at, bill in enumerate(plan.premise.bills)
    ]


def _minimum(plan: Plan, columns: Sequence[Column], count: int) -> MinimumBill | None:
    """The minimum bill, if there is one, and what it adds to `count` bills."""
    if not plan.selection.has_minimum:
        return None
    months = plan.measures.months if plan.has_seasons else plan.measures.months[:1]
    for step in (step for month in months for step in plan.steps(month)):
        if isinstance(step, Minimum):
            own = [column for column in columns if column.kind.charge == step.charge.id]
            top_ups = [amount for column in own for amount in column.amounts if amount]
            return MinimumBill(step.least, len(top_ups), total(top_ups), 2 * len(top_ups) > count)
    return None


def _fixed_findings(fixed: FixedBill, pricer: FixedPricer, premise: Premise) -> Iterator[Finding]:
    if not premise.is_year:
        yield unsure("full_year", "no_year")
    if not pricer.base_has_prices:
        yield unsure("base_rate", "base_not_set", rate=pricer.base.title)
    if given_base_rate(fixed, premise.case):
        return
    customer = premise.case.customer
    if premise.metered_therms > fixed.confirm_base_over:
        yield unsure(
            "base_rate", "base_unknown", over=fixed.confirm_base_over, rate=pricer.base.title
        )
    elif customer.kind is None:
        yield unsure("base_rate", "base_by_class", rate=pricer.base.title)
    elif customer.current_rate == OTHER_RATE:
        yield unsure("base_rate", "base_other", rate=pricer.base.title)


def _exit_clause(fixed: FixedBill, pricer: FixedPricer) -> Clause:
    fee, settlement = pricer.exit_price(fixed.exit_fee), pricer.exit_price(fixed.settlement)
    text = message("condition.exit_unset", cap=fixed.exit_cap)
    if fee and settlement:
        pricer.notes.use((*fee.factor_values, *settlement.factor_values))
        text = message("condition.exit", fee=fee.value, each=settlement.value, cap=fixed.exit_cap)
    return Clause(text, fixed.exit_clause, "exit")


def note_assumptions(plan: Plan, notes: Notes) -> None:
    """Add to the notes what is assumed of the premise, as against the prices."""
    premise, terms, assume = plan.premise, plan.premise.case.terms, notes.assume
    measured = {charge.per for charge in plan.charges}
    formula, count = premise.peak_formula, sum(bill.peak_day is None for bill in premise.bills)
    if "peak_day" in measured and formula and count:
        assume(
            "peak_day", message("assumed.peak_day", count=count, of=formula.of, days=formula.days)
        )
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
    for text in plan.tariff.assumptions:
        assume("sheet", message("note.sheet", text=text))
    for text in plan.tariff.notes:
        assume("sheet", message("note.for_staff", text=text))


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
