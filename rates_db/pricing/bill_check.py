"""Past bills priced at the prices of their own days, split where a price changed."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import groupby

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.dates import DAY, us_date
from rates_db.base.errors import InputError, Problem, refuse, unknown
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import exactly, total
from rates_db.model.bills import Bill
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.model.periods import all_bills, split
from rates_db.model.tariff import Tariff
from rates_db.pricing import case_checks
from rates_db.pricing.charges.billing import bill_result, bill_results, price_columns
from rates_db.pricing.charges.lines import BillResult, Omission
from rates_db.pricing.charges.notes import Assumption, Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.charges.stretches import bill_lines, has_seasons, stretches_of
from rates_db.pricing.mechanisms.fixed_bill import has_prices
from rates_db.pricing.mechanisms.storage_ledger import Ledger, run_ledger
from rates_db.pricing.premise import Premise, premise_of
from rates_db.pricing.rates.price_rate import note_assumptions, plan_warnings


class CheckedBill(Struct, frozen=True):
    priced: BillResult
    billed: Decimal | None

    @property
    def difference(self) -> Decimal | None:
        """What was billed beyond what RateDesk works out."""
        return None if self.billed is None else self.billed - self.priced.total


class BillCheck(Struct, frozen=True):
    tariff: Tariff
    bills: tuple[CheckedBill, ...]
    omissions: tuple[Omission, ...]
    assumptions: tuple[Assumption, ...]
    warnings: tuple[Message, ...]

    @property
    def is_sure(self) -> bool:
        """Whether every price is on file, so that a difference from a real bill means something."""
        return not self.omissions and all(note.is_entered for note in self.assumptions)

    def totals(self) -> tuple[Decimal, Decimal, Decimal] | None:
        """Priced, billed and their difference, over the bills that give what was billed."""
        known = [(bill.priced.total, bill.billed) for bill in self.bills if bill.billed is not None]
        priced, billed = total(pair[0] for pair in known), total(pair[1] for pair in known)
        return (priced, billed, billed - priced) if known else None


@exactly
def check_bills(case: Case, catalog: Catalog, code: str) -> BillCheck:
    """Every bill of the case as the utility would issue it: a supplier's gas is left out."""
    return checker_of(case, catalog, code).check()


def checker_of(case: Case, catalog: Catalog, code: str) -> "Checker":
    refuse(case_checks.naming_faults(case, catalog))
    codes = [*catalog.codes("rate"), *catalog.codes("base")]
    if code not in codes:
        raise InputError(unknown(code, "rate", codes))
    tariff = catalog.as_billed(code, case.priced_on)
    if tariff.fixed_bill:
        raise InputError(
            f"{tariff.title} bills the amount in the customer's agreement whatever the usage, so "
            "there is nothing to work out. Compare the bill with the agreement."
        )
    if case.buildings or not (case.usage or case.days):
        raise InputError("A bill check needs the real bills of one building. Give those.")
    case = replace(case, estimate=None, terms=replace(case.terms, weather="actual"))
    return Checker(case, catalog, tariff)


class Checker:
    def __init__(self, case: Case, catalog: Catalog, tariff: Tariff) -> None:
        self.case, self.catalog, self.tariff = case, catalog, tariff
        parts, self.warnings = all_bills(case)
        self.premise = premise_of(case, catalog, parts)
        self.places = {part.start: at for at, part in enumerate(parts)}
        self.notes = Notes(catalog.not_applying(tariff))
        self.changes = catalog.change_dates
        self.plans: dict[date, Plan] = {}
        self.ledger: Ledger | None = None

    def plan_on(self, day: date) -> Plan:
        passed = bisect_right(self.changes, day)
        since = self.changes[passed - 1] if passed else date.min
        if since not in self.plans:
            self.plans[since] = self._plan(day, self.premise, self.notes)
        return self.plans[since]

    def _plan(self, day: date, premise: Premise, notes: Notes) -> Plan:
        book = PriceBook(self.catalog, day, self.case.factors)
        tariff = self.catalog.as_billed(self.tariff.code, day)
        return Plan(tariff, book, premise, notes, is_check=True)

    @property
    def given(self) -> list[Bill]:
        """The real bills, oldest first."""
        bills = sorted(self.case.usage, key=lambda bill: bill.start) or self.premise.metered
        return [bill for bill in bills if not bill.estimated]

    def total_as(self, bill: Bill, model: Bill) -> Decimal:
        """What a bill that never was would come to, at the prices of the days of `model`."""
        parts, models = split(bill), split(model)
        before = [each for each in self.premise.bills if each.start <= model.start]
        premise = self.premise.with_bills([*before, *parts, *self.premise.bills[len(before) :]])
        plan_on = cache(lambda day: self._plan(day, premise, Notes()))
        lines = []
        for at in range(len(parts)):
            days = models[min(at, len(models) - 1)]
            stretches = stretches_of(days, self.changes, plan_on)
            lines += bill_lines(len(before) + at, stretches)
        return bill_result(bill, lines, stretches[-1].plan).total

    def check(self) -> BillCheck:
        refuse(self._faults())
        if self.tariff.storage and self.premise.has_deliveries:
            self.ledger = run_ledger(self.plan_on, self.premise, self.tariff.storage)
        given = self.given
        priced = zip(self._price_all(given), given, strict=True)
        bills = [CheckedBill(result, bill.billed) for result, bill in priced]
        warnings = list(self.warnings)
        for plan in self.plans.values():
            warnings += plan_warnings(plan)
            note_assumptions(plan, self.notes)
            if plan.selection.has_supplier_charges:
                warnings.append(message("warning.supplier_left_out"))
        omissions, assumptions = self.notes.omissions(), self.notes.assumptions()
        return BillCheck(self.tariff, tuple(bills), omissions, assumptions, distinct(warnings))

    def _faults(self) -> Iterator[Problem]:
        yield from case_checks.storage_faults(self.premise, self.tariff, self.catalog)
        yield from case_checks.company_gas_faults(self.premise)
        yield from case_checks.ledger_faults(self.premise, self.tariff, self.premise.bills[0].start)
        day = self.premise.bills[-1].start
        if self.tariff.role == "base" and not has_prices(
            self.catalog.tariff(self.tariff.code, day), self.plan_on(day)
        ):
            yield Problem((), f"The prices of {self.tariff.title} are not on file to check by.")
        ends = self.catalog.versions[self.tariff.code][-1].ends
        for row, bill in enumerate(self.case.usage):
            if ends and bill.start >= ends:
                text = f"{self.tariff.title} had ended by then, on {us_date(ends)}. Check the rate."
                yield Problem(("usage", row, "start"), text)
            first, last = (
                case_checks.lapsed_quantities(self.plan_on(day).tariff, day)
                for day in (bill.start, bill.end - DAY)
            )
            for name in first.keys() & last.keys():
                if getattr(bill, name, None) is not None:
                    yield Problem(("usage", row, name), first[name])

    def _price_all(self, bills: list[Bill]) -> Iterator[BillResult]:
        """Each bill, priced. Bills in a row that are wholly at one plan's prices go together."""
        for plan, alike in groupby(bills, self._only_plan):
            run = list(alike)
            first = self.places[run[0].start]
            places = slice(first, first + len(run))
            if plan and self.premise.bills[places] == tuple(run):
                yield from bill_results(run, price_columns(plan, places), plan)
            else:
                yield from map(self._price, run)

    def _only_plan(self, bill: Bill) -> Plan | None:
        """The plan of all a bill's days, or None if the bill may have to be priced in parts."""
        plan = self.plan_on(bill.start)
        if self.ledger or plan is not self.plan_on(bill.end - DAY) or has_seasons(plan):
            return None
        return plan

    def _price(self, bill: Bill) -> BillResult:
        lines = []
        for part in split(bill):
            settled = self.ledger.months[part.start].settled if self.ledger else None
            stretches = stretches_of(part, self.changes, self.plan_on)
            lines += bill_lines(self.places[part.start], stretches, settled)
        return bill_result(bill, lines, self.plan_on(bill.end - DAY))
