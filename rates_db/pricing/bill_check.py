"""Past bills priced at the prices of their own days, split where a price changed."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from functools import cache, cached_property
from itertools import groupby

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.dates import DAY, add_months, us_date
from rates_db.base.errors import InputError, Problem, refuse, unknown
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import ZERO, exactly, total
from rates_db.base.records import read_month
from rates_db.model.bills import BILLS_A_YEAR, Bill
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.model.derived_rates import as_agreed
from rates_db.model.factors import SUPPLIER_PRICE
from rates_db.model.periods import all_bills, split
from rates_db.model.tariff import Tariff
from rates_db.pricing import case_checks
from rates_db.pricing.charges.billing import bill_result, bill_results, price_columns
from rates_db.pricing.charges.lines import BillResult, Omission
from rates_db.pricing.charges.notes import Assumption, Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.charges.stretches import (
    Stretch,
    bill_lines,
    has_seasons,
    on_read_date,
    stretches_of,
)
from rates_db.pricing.mechanisms.fixed_bill import has_prices
from rates_db.pricing.mechanisms.storage_ledger import Ledger, run_ledger
from rates_db.pricing.premise import Premise, Weather, premise_of
from rates_db.pricing.rates.caveats import note_assumptions, plan_warnings
from rates_db.pricing.rates.current import as_supplied

_LEAST_GAS_PRICE = Decimal("0.10")
"""Dollars a therm. A bill that is over the delivery charges by less has no supplier's gas on it."""


class CheckedBill(Struct, frozen=True):
    priced: BillResult
    billed: Decimal | None
    carries_gas: bool = False
    """Whether it is priced with the supplier's charges on it."""
    doubt: Message | None = None
    """Why its difference may be no error."""
    omissions: tuple[Omission, ...] = ()
    """The charges that could not be priced on this bill."""
    with_gas: BillResult | None = None
    """What it would come to with the supplier's charges, if its amount is nearer to none."""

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
        """Whether a difference from a real bill means something."""
        return self.has_prices and not any(bill.doubt for bill in self.bills)

    @property
    def has_prices(self) -> bool:
        """Whether every price is on file."""
        return not self.omissions and all(note.is_entered for note in self.assumptions)

    def totals(self) -> tuple[Decimal, Decimal, Decimal] | None:
        """Priced, billed and their difference, over the bills that give what was billed."""
        known = [(bill.priced.total, bill.billed) for bill in self.bills if bill.billed is not None]
        if not known:
            return None
        priced = total(ours for ours, _ in known)
        billed = total(theirs for _, theirs in known)
        return priced, billed, billed - priced


@exactly
def check_bills(case: Case, catalog: Catalog, code: str) -> BillCheck:
    """Every bill of the case as the utility would issue it."""
    return checker_of(case, catalog, code, takes_agreement=True).check()


def checker_of(case: Case, catalog: Catalog, code: str, takes_agreement: bool = False) -> "Checker":
    """The checker of a case's bills. Raises InputError if they cannot be checked.

    A fixed bill is refused, unless `takes_agreement` and the case gives the agreed amount.
    """
    refuse(case_checks.naming_faults(case, catalog))
    codes = [*catalog.codes("rate"), *catalog.codes("base")]
    if code not in codes:
        raise InputError(unknown(code, "rate", codes))
    tariff = catalog.as_billed(code, case.priced_on)
    if tariff.fixed_bill and not (takes_agreement and case.terms.fixed_amount):
        raise InputError(
            f"{tariff.title} bills the amount in the customer's agreement whatever the usage, so "
            "there is nothing to work out. Compare the bill with the agreement."
        )
    if case.buildings or not (case.usage or case.days):
        raise InputError("A bill check needs the real bills of one building. Give those.")
    case = replace(case, estimate=None, terms=replace(case.terms, weather="actual"))
    return Checker(case, catalog, tariff)


class Checker:
    """Prices one building's real bills on one rate, each at the prices of its own days."""

    def __init__(
        self, case: Case, catalog: Catalog, tariff: Tariff, carries_gas: bool = False
    ) -> None:
        self.case, self.catalog, self.tariff = case, catalog, tariff
        self.carries_gas = carries_gas
        parts, self.warnings = all_bills(case)
        self.premise = premise_of(case, catalog, parts)
        self.places = {part.start: at for at, part in enumerate(parts)}
        self.notes = Notes(catalog.not_applying(tariff))
        self.changes = catalog.change_dates
        self.plans: dict[date, Plan] = {}
        self.ledger: Ledger | None = None
        self._has_read_dates = any(v.priced_by != "days" for v in catalog.versions[tariff.code])

    def _is_by_read_date(self, bill: Bill) -> bool:
        if not self._has_read_dates:
            return False
        return self.catalog.tariff(self.tariff.code, bill.end).priced_by == "read_date"

    def _price_days(self, bill: Bill) -> tuple[date, date]:
        """The first and the last day whose prices a bill takes."""
        return (bill.end, bill.end) if self._is_by_read_date(bill) else (bill.start, bill.end - DAY)

    def _stretches(self, part: Bill, bill: Bill, plan_on: Callable[[date], Plan]) -> list[Stretch]:
        """The stretches of a bill, or of one month's part of a long one."""
        if self._is_by_read_date(bill):
            return on_read_date(bill.end, plan_on(bill.end))
        return stretches_of(part, self.changes, plan_on)

    def plan_on(self, day: date) -> Plan:
        """The plan in force on a day. Days between two price changes share one."""
        passed = bisect_right(self.changes, day)
        since = self.changes[passed - 1] if passed else date.min
        if since not in self.plans:
            self.plans[since] = self._plan(day, self.premise, self.notes)
        return self.plans[since]

    @property
    def _newest_plan(self) -> Plan:
        return self.plan_on(self._price_days(self.premise.bills[-1])[0])

    def _plan(self, day: date, premise: Premise, notes: Notes) -> Plan:
        book = PriceBook(self.catalog, day, self.case.factors)
        terms = self.case.terms
        tariff = as_supplied(self.catalog, self.tariff.code, day, terms.supply)
        if tariff.fixed_bill and terms.fixed_amount:
            tariff = as_agreed(tariff, terms.fixed_amount)
        return Plan(tariff, book, premise, notes, is_check=True, carries_gas=self.carries_gas)

    @property
    def given(self) -> list[Bill]:
        """The real bills, oldest first."""
        bills = sorted(self.case.usage, key=lambda bill: bill.start) or self.premise.metered
        return [bill for bill in bills if not bill.estimated]

    def total_as(self, bill: Bill, model: Bill, weather: Weather = "actual") -> Decimal:
        """What a bill that never was would come to, at the prices of the days of `model`."""
        if self._with_gas and self._carried_gas_by(model.start):
            return self._with_gas.total_as(bill, model, weather)
        parts, models = split(bill), split(model)
        before = [each for each in self.premise.bills if each.start <= model.start]
        premise = self.premise.with_bills([*before, *parts, *self.premise.bills[len(before) :]])
        premise = replace(premise, weather=weather)
        plan_on = cache(lambda day: self._plan(day, premise, Notes()))
        lines = []
        for at in range(len(parts)):
            days = models[min(at, len(models) - 1)]
            stretches = self._stretches(days, model, plan_on)
            lines += bill_lines(len(before) + at, stretches)
        return bill_result(bill, lines, stretches[-1].plan).total

    @cached_property
    def _with_gas(self) -> "Checker | None":
        """The checker for bills that carry the supplier's charges, if its price is known."""
        if self.carries_gas or SUPPLIER_PRICE not in self.case.factors:
            return None
        if not self._newest_plan.selection.has_supplier_charges:
            return None
        return Checker(self.case, self.catalog, self.tariff, carries_gas=True)

    def _carried_gas_by(self, day: date) -> bool:
        """Whether the newest bill with dollars that had begun by a day has the supplier's gas."""
        known = [b for b in self.check().bills if b.billed is not None and b.priced.start <= day]
        return bool(known) and known[-1].carries_gas

    def check(self) -> BillCheck:
        return self._checked

    @cached_property
    def _checked(self) -> BillCheck:
        """The bills, each with or without a supplier's charges as its own amount shows."""
        check = self._as_planned()
        plan = self._newest_plan
        if self.tariff.fixed_bill:
            check = _within_term(check, self.case.terms.term_start)
        elif self._with_gas:
            check = _nearer(check, self._with_gas._as_planned())
        elif plan.on_supplier_gas:
            check = _without_price(check)
        warnings = [*check.warnings, *(bill.doubt for bill in check.bills if bill.doubt)]
        carrying = sum(bill.carries_gas for bill in check.bills)
        if carrying:
            warnings.append(message("warning.supplier_carried", count=carrying))
        elif any(each.selection.has_supplier_charges for each in self.plans.values()):
            warnings.append(message("warning.supplier_left_out"))
        return replace(check, warnings=distinct(warnings))

    def _as_planned(self) -> BillCheck:
        """The check with every bill priced one way: all with a supplier's gas, or all without."""
        refuse(self._faults())
        if self.tariff.storage and self.premise.has_deliveries:
            self.ledger = run_ledger(self.plan_on, self.premise, self.tariff.storage)
        given = self.given
        priced = zip(self._price_all(given), given, strict=True)
        bills = [CheckedBill(result, bill.billed, self.carries_gas) for result, bill in priced]
        warnings = list(self.warnings)
        for plan in self.plans.values():
            warnings += plan_warnings(plan)
            note_assumptions(plan, self.notes)
        omissions, assumptions = self.notes.omissions(), self.notes.assumptions()
        if omissions:
            pairs = zip(bills, given, strict=True)
            bills = [replace(b, omissions=distinct(self._left_out(own))) for b, own in pairs]
        return BillCheck(self.tariff, tuple(bills), omissions, assumptions, distinct(warnings))

    def _left_out(self, bill: Bill) -> Iterator[Omission]:
        """The charges that could not be priced on one bill."""
        for part in split(bill):
            at = self.places[part.start]
            for stretch in self._stretches(part, bill, self.plan_on):
                for plan in stretch.plan.with_taxes:
                    yield from plan.left_out_of(at, stretch.month(at), stretch.start.month)

    def _faults(self) -> Iterator[Problem]:
        yield from case_checks.storage_faults(self.premise, self.tariff, self.catalog)
        yield from case_checks.company_gas_faults(self.premise)
        yield from case_checks.ledger_faults(self.premise, self.tariff, self.premise.bills[0].start)
        day, _ = self._price_days(self.premise.bills[-1])
        filed = self.catalog.tariff(self.tariff.code, day)
        if self.tariff.role == "base" and not has_prices(filed, self.plan_on(day)):
            yield Problem((), f"The prices of {self.tariff.title} are not on file to check by.")
        ends = self.catalog.versions[self.tariff.code][-1].ends
        for row, bill in enumerate(self.case.usage):
            if ends and bill.start >= ends:
                text = f"{self.tariff.title} had ended by then, on {us_date(ends)}. Check the rate."
                yield Problem(("usage", row, "start"), text)
            first, last = (
                case_checks.lapsed_quantities(self.plan_on(day).tariff, day)
                for day in self._price_days(bill)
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
        first, last = self._price_days(bill)
        plan = self.plan_on(first)
        if self.ledger or plan is not self.plan_on(last) or has_seasons(plan):
            return None
        return plan

    def _price(self, bill: Bill) -> BillResult:
        lines = []
        for part in split(bill):
            settled = self.ledger.months[part.start].settled if self.ledger else None
            stretches = self._stretches(part, bill, self.plan_on)
            lines += bill_lines(self.places[part.start], stretches, settled)
        return bill_result(bill, lines, stretches[-1].plan)


def _nearer(alone: BillCheck, with_gas: BillCheck) -> BillCheck:
    """Each bill without the supplier's charges or with them, whichever is nearer its amount."""
    bills = []
    for bare, whole in zip(alone.bills, with_gas.bills, strict=True):
        if abs(whole.difference or ZERO) >= abs(bare.difference or ZERO):
            bills.append(replace(bare, with_gas=whole.priced))
        elif whole.difference:
            bills.append(replace(whole, doubt=message("warning.supplier_price_then")))
        else:
            bills.append(whole)
    is_carried = any(bill.carries_gas for bill in bills)
    return replace(with_gas if is_carried else alone, bills=tuple(bills))


def _without_price(check: BillCheck) -> BillCheck:
    """The check, with a doubt on bills that seem to carry a supplier's gas, if half or more do."""
    used = [bill for bill in check.bills if bill.billed is not None and bill.priced.therms]
    over = [bill for bill in used if _has_room_for_gas(bill)]
    if 2 * len(over) < len(used):
        return check
    return _doubting(check, over, message("warning.supplier_price_unknown"))


def _has_room_for_gas(bill: CheckedBill) -> bool:
    excess = bill.difference or ZERO
    return excess >= bill.priced.therms * _LEAST_GAS_PRICE


def _within_term(check: BillCheck, term_start: str | None) -> BillCheck:
    """The check of a fixed bill, with a doubt on bills that differ and are outside its term."""
    if term_start is None:
        return check
    start = read_month(term_start)
    end = add_months(start, BILLS_A_YEAR)
    differing = [bill for bill in check.bills if bill.difference]
    outside = [bill for bill in differing if bill.priced.start < start or bill.priced.end > end]
    return _doubting(check, outside, message("warning.outside_term"))


def _doubting(check: BillCheck, doubted: list[CheckedBill], doubt: Message) -> BillCheck:
    starts = {bill.priced.start for bill in doubted}
    bills = (replace(b, doubt=doubt) if b.priced.start in starts else b for b in check.bills)
    return replace(check, bills=tuple(bills))
