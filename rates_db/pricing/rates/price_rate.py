"""One rate, priced for one premise."""

from collections.abc import Iterator, Sequence

from rates_db.base.lazy import Lazy
from rates_db.base.messages import message
from rates_db.base.money import exactly, total
from rates_db.model.case import OTHER_RATE
from rates_db.model.tariff import FixedBill, Tariff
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
from rates_db.pricing.rates.caveats import note_assumptions, plan_warnings
from rates_db.pricing.rates.eligibility import (
    Finding,
    borderline,
    findings_of,
    note_default_answers,
    unsure,
    worst_first,
)
from rates_db.pricing.rates.freshness import why_unconfirmed
from rates_db.pricing.rates.result import Clause, MinimumBill, RateResult


def price_rate(tariff: Tariff, premise: Premise, book: PriceBook) -> RateResult:
    """A tariff's bills for a premise, with who may take it and what its figures rest on."""
    notes = Notes(book.catalog.not_applying(tariff))
    plan = Plan(tariff, book, premise, notes)
    note_default_answers(plan)
    notes.take(plan.selection.condition_notes)
    exit_clauses: list[Clause] = []
    pricer: FixedPricer | None = None
    fixed: FixedResult | None = None
    ledger: Ledger | None = None
    bills: list[BillResult] = []
    columns: list[Column] = []
    if tariff.fixed_bill:
        pricer = FixedPricer(tariff.fixed_bill, plan)
        exit_clauses.append(_exit_clause(tariff.fixed_bill, pricer))
        if premise.is_year and pricer.base_has_prices:
            fixed, bills = pricer.price_year()
    elif tariff.role != "base" or has_prices(book.catalog.tariff(tariff.code, book.day), plan):
        bills, columns, ledger = _metered_bills(plan, premise)
    one_time = plan.one_time()
    noted = notes.copy()  # A fixed bill's pricer may add to its notes later.
    findings = Lazy(_findings, plan, pricer)
    return RateResult(
        tariff=tariff,
        utility=book.catalog.utilities[tariff.utility or ""],
        findings=findings,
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
        unconfirmed=why_unconfirmed(plan, pricer.base if pricer else None),
        minimum=None if tariff.fixed_bill else _minimum(plan, columns, len(bills)),
        borderline=borderline(tariff, premise, findings),
        fixed_bill=fixed,
        ledger=ledger,
    )


@exactly
def _findings(plan: Plan, pricer: FixedPricer | None) -> tuple[Finding, ...]:
    findings = list(findings_of(plan))
    if pricer:
        findings += _fixed_findings(pricer)
    return worst_first(findings)


@exactly
def _assumptions(plan: Plan, notes: Notes) -> tuple[Assumption, ...]:
    note_assumptions(plan, notes)
    return notes.assumptions()


def _conditions(plan: Plan, first: Sequence[Clause]) -> list[Clause]:
    return [*first, *map(Clause.of, plan.selection.conditions)]


def _metered_bills(
    plan: Plan, premise: Premise
) -> tuple[list[BillResult], list[Column], Ledger | None]:
    """The bills of a rate that goes by the meter, their columns, and any storage ledger."""
    storage = plan.tariff.storage
    if not (storage and premise.has_deliveries):
        columns = price_columns(plan)
        return bill_results(premise.bills, columns, plan), columns, None
    ledger = run_ledger(lambda day: plan, premise, storage)
    bills = [
        bill_result(bill, estimate_lines(plan, at, ledger.months[bill.start].settled), plan)
        for at, bill in enumerate(premise.bills)
    ]
    return bills, repeated(line for bill in bills for line in bill.lines), ledger


def _minimum(plan: Plan, columns: Sequence[Column], count: int) -> MinimumBill | None:
    """The minimum bill, if there is one, and what it adds to `count` bills."""
    if not plan.selection.has_minimum:
        return None
    months = plan.measures.months if plan.has_seasons else plan.measures.months[:1]
    for step in (step for month in months for step in plan.steps(month)):
        if isinstance(step, Minimum):
            own = [column for column in columns if column.kind.charge == step.charge.id]
            top_ups = [amount for column in own for amount in column.amounts if amount]
            is_usual = 2 * len(top_ups) > count
            return MinimumBill(step.least, len(top_ups), total(top_ups), is_usual)
    return None


def _fixed_findings(pricer: FixedPricer) -> Iterator[Finding]:
    """What is not yet known for a fixed bill: a full year, or the base rate and its prices."""
    fixed, premise = pricer.fixed, pricer.premise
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
