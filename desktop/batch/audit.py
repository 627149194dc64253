"""The batch that checks what each account was billed, the largest differences first."""

from bisect import insort
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path

from msgspec.structs import replace

from desktop.batch.task import (
    LARGEST_SHOWN,
    NUMBER,
    PERCENT,
    TEXT,
    AccountResult,
    Cells,
    Columns,
    DifferingBill,
    Summary,
    Tally,
    Task,
    amount,
    percent_of,
)
from desktop.exhibits.model import MONEY, Bullets, Cell, ExhibitPart, Table, money
from desktop.services.desk import Desk
from desktop.text import phrases
from desktop.text.wording import counted, wording
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.base.messages import Message, distinct, message
from rates_db.batch.supply import Supplied
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.pricing.bill_check import BillCheck, CheckedBill, check_bills
from rates_db.pricing.charges.lines import Omission
from rates_db.pricing.charges.notes import Assumption
from rates_db.pricing.charges.prices import price_book
from rates_db.pricing.rates.current import known_rate

_SAID_BY_BILL = (
    "warning.supplier_carried",
    "warning.supplier_price_then",
    "warning.supplier_price_unknown",
    "warning.outside_term",
)
"""Warnings that a check gives for all the bills, and that hold here only for some."""


class Audit(Task, frozen=True):
    def columns(self, catalog: Catalog, priced_on: date) -> Columns:
        return {
            **dict.fromkeys(("account", "name", "rate"), TEXT),
            **dict.fromkeys(("billed", "priced", "difference"), MONEY),
            "percent": PERCENT,
            **dict.fromkeys(("bills", "bills_differing"), NUMBER),
            "worst_bill": TEXT,
            "worst_difference": MONEY,
            **dict.fromkeys(("prices_on_file", "error", "notes"), TEXT),
            **dict.fromkeys(("checked", "checked_differing", "not_checked"), NUMBER),
            **dict.fromkeys(("checked_differences", "not_checked_why"), TEXT),
        }

    def result(
        self, case: Case, supplies: Sequence[Supplied], notes: list[str], desk: Desk, folder: Path
    ) -> AccountResult:
        if all(bill.billed is None for bill in case.usage):
            raise InputError("It has no billed amounts to check. Give them in a billed column.")
        code = known_rate(case, price_book(desk.catalog, case.priced_on, {}))
        check = _checked(case, supplies or [Supplied()] * len(case.usage), desk.catalog, code)
        if check.totals() is None:
            raise InputError("Only its estimated bills give what was billed.")
        real_bills = sum(not bill.estimated for bill in case.usage)
        tally = _tally(check, real_bills)
        undoubted = replace(check, bills=tuple(bill for bill in check.bills if not bill.doubt))
        said = (*_notes(undoubted, real_bills), *notes)
        cells = {"rate": code, "notes": " ".join(said)}
        return AccountResult(cells | _total_cells(undoubted) | _tally_cells(tally), tally)

    def rank(self, row: Cells) -> int:
        """The largest difference first. Bills whose differences cancel out follow, then errors."""
        if not row["difference"]:
            return 1
        cents_apart = int(abs(Decimal(row["difference"])) * 100)
        some_bill_differs = row["bills_differing"] != "0"
        return -(2 * cents_apart + some_bill_differs)

    def summary(self, catalog: Catalog, priced_on: date) -> Summary:
        return _Differences(catalog, priced_on)


def _checked(case: Case, supplies: Sequence[Supplied], catalog: Catalog, code: str) -> BillCheck:
    """The bills, each checked on the terms in its own row."""
    if catalog.as_billed(code, case.priced_on).fixed_bill is not None:
        case, supplies = _with_fixed_amounts(case, supplies)
    terms_of = {bill.start: each for bill, each in zip(case.usage, supplies, strict=True)}
    checks = {each: check_bills(each.on(case), catalog, code) for each in dict.fromkeys(supplies)}
    bills: list[CheckedBill] = []
    for terms, check in checks.items():
        own = (bill for bill in check.bills if terms_of[bill.priced.start] == terms)
        # The row gives the supplier's price of that very bill, so it is not in doubt.
        bills += (replace(bill, doubt=None) if bill.carries_gas else bill for bill in own)
    bills.sort(key=lambda bill: bill.priced.start)
    bills = _with_dropped_charges(bills)
    every = checks.values()
    return BillCheck(
        checks[supplies[0]].tariff,
        tuple(bills),
        distinct(each for check in every for each in check.omissions),
        distinct(_assumed(case, checks, catalog)),
        distinct(_warnings(every, bills)),
    )


def _with_dropped_charges(bills: Sequence[CheckedBill]) -> list[CheckedBill]:
    """The bills, where one between two that carry the supplier's charge must carry it too."""
    carrying = [at for at, bill in enumerate(bills) if bill.carries_gas]
    mended = list(bills)
    for at in range(carrying[0], carrying[-1]) if carrying else ():
        if with_gas := bills[at].with_gas:
            mended[at] = replace(bills[at], priced=with_gas, carries_gas=True)
    return mended


def _assumed(
    case: Case, checks: dict[Supplied, BillCheck], catalog: Catalog
) -> Iterator[Assumption]:
    """What the checks assume. A price by volume goes to therms and back by the same Btu factor."""

    @cache  # It is the same whatever the price, and an account may have a new one each month.
    def delivery_needs_factor(terms: Supplied, code: str) -> bool:
        notes = check_bills(terms.on(case), catalog, code).assumptions
        return any(note.kind == "btu_factor" for note in notes)

    for terms, check in checks.items():
        for note in check.assumptions:
            may_cancel = note.kind == "btu_factor" and terms.is_by_volume
            if not may_cancel or delivery_needs_factor(
                terms._replace(price=None), check.tariff.code
            ):
                yield note


def _with_fixed_amounts(case: Case, supplies: Sequence[Supplied]) -> tuple[Case, list[Supplied]]:
    """The case and its supplies, with only the bills whose rows give a fixed amount."""
    kept = [at for at, each in enumerate(supplies) if each.fixed_amount]
    if not kept:
        raise InputError("It is on a fixed bill. Give its fixed_amount, to check the bills by.")
    return replace(case, usage=tuple(case.usage[at] for at in kept)), [supplies[at] for at in kept]


def _warnings(checks: Iterable[BillCheck], bills: Sequence[CheckedBill]) -> list[Message]:
    """The warnings of several checks that hold for the bills that were taken from them."""
    every = (each for check in checks for each in check.warnings)
    warnings = [each for each in every if each.key not in _SAID_BY_BILL]
    warnings += (bill.doubt for bill in bills if bill.doubt)
    carrying = sum(bill.carries_gas for bill in bills)
    if carrying:
        warnings = [each for each in warnings if each.key != "warning.supplier_left_out"]
        warnings.append(message("warning.supplier_carried", count=carrying))
    return warnings


def _assumed_prices(check: BillCheck) -> list[str]:
    guesses = (each for each in check.assumptions if not each.is_entered)
    return list(phrases.assumed(wording(), guesses, "brief"))


def _notes(check: BillCheck, real_bills: int) -> Iterator[str]:
    """What a check assumes, leaves out and warns of."""
    assumed = _assumed_prices(check)
    if assumed:
        yield f"Assumed: {'; '.join(assumed)}."
    if check.omissions:
        yield f"Not included: {', '.join(each.label for each in check.omissions)}."
    yield from map(wording(), check.warnings)
    unchecked = real_bills - len(check.bills)
    if unchecked:
        yield f"{counted(unchecked, 'bill')} could not be checked."


def _total_cells(check: BillCheck) -> Cells:
    """The cells for the sums of a check's bills, and for the one that differs most."""
    totals = check.totals()
    if totals is None:
        return {"bills": "0", "prices_on_file": "no"}
    priced, billed, difference = totals
    differences = {b.priced.start: b.difference for b in check.bills if b.difference is not None}
    worst = max(differences, key=lambda start: abs(differences[start]))
    return {
        "billed": amount(billed),
        "priced": amount(priced),
        "difference": amount(difference),
        "percent": percent_of(difference, priced),
        "bills": str(len(differences)),
        "bills_differing": str(sum(map(bool, differences.values()))),
        "worst_bill": worst.isoformat() if differences[worst] else "",
        "worst_difference": amount(differences[worst]),
        "prices_on_file": "yes" if check.is_sure else "no",
    }


def _tally(check: BillCheck, real_bills: int) -> Tally:
    checked = [b for b in check.bills if b.billed is not None and not (b.doubt or b.omissions)]
    differing = [
        DifferingBill(bill.priced.start, bill.priced.end, round(bill.billed, 2), bill.priced.total)
        for bill in checked
        if bill.billed is not None and bill.difference
    ]
    return Tally(
        checked=len(checked),
        not_checked=real_bills - len(checked),
        differing=differing,
        why_not_checked=list(_why_not_checked(check)),
        has_assumed_prices=bool(_assumed_prices(check)),
    )


def _tally_cells(tally: Tally) -> Cells:
    differences = (
        f"{bill.start} to {bill.end}: billed {amount(bill.billed)}, priced {amount(bill.priced)}"
        for bill in tally.differing
    )
    return {
        "checked": str(tally.checked),
        "checked_differing": str(len(tally.differing)),
        "not_checked": str(tally.not_checked),
        "checked_differences": "; ".join(differences),
        "not_checked_why": "\n".join(tally.why_not_checked),
    }


def _why_not_checked(check: BillCheck) -> Iterator[str]:
    """A line for each charge that could not be priced, with its months and the remedy."""
    say = wording()
    months: dict[Omission, list[date]] = {}
    for bill in check.bills:
        for missing in bill.omissions:
            months.setdefault(replace(missing, months=()), []).append(bill.priced.month)
    for missing, own in months.items():
        lacks = f"{missing.label} cannot be priced for {', '.join(phrases.months_of(say, own))}."
        if missing.lacks == "fact":
            yield f"{lacks} Enter what it needs: {missing.document}."
        elif missing.group == "supply":
            yield f"{lacks} Enter its price for those dates in the tariff catalog."
        else:
            yield f"{lacks} In the tariff catalog, enter its price or mark it as not billed."
    yield from distinct(say(bill.doubt) for bill in check.bills if bill.doubt)


class _Differences(Summary):
    def __init__(self, catalog: Catalog, priced_on: date) -> None:
        super().__init__(catalog, priced_on)
        self.matching = self.differing = self.unsure = self.unchecked = 0
        self.bills = self.bills_differing = self.bills_unchecked = 0
        self.reasons: list[str] = []
        self.largest: list[tuple[Decimal, list[Cell]]] = []

    def count(self, result: AccountResult) -> None:
        tally, row = result.tally, result.cells
        assert tally is not None
        self.bills += tally.checked
        self.bills_differing += len(tally.differing)
        self.bills_unchecked += tally.not_checked
        self.reasons = list(distinct((*self.reasons, *tally.why_not_checked)))[:LARGEST_SHOWN]
        if not tally.checked:
            self.unchecked += 1
        elif not tally.differing:
            self.matching += 1
        else:
            self.differing += 1
            self.unsure += tally.has_assumed_prices
        for bill in tally.differing:
            difference = bill.billed - bill.priced
            days = f"{us_date(bill.start)} – {us_date(bill.end)}"
            cells: list[Cell] = [row["account"], row["name"], days]
            cells += map(money, (bill.billed, bill.priced, difference))
            insort(self.largest, (abs(difference), cells), key=lambda each: -each[0])
            del self.largest[LARGEST_SHOWN:]

    def findings(self) -> Iterator[ExhibitPart]:
        if self.unsure:
            yield (
                f"For {self.unsure:,}, some prices are assumed, so a difference does "
                "not show a billing error. Their rows' notes say which prices."
            )
        if self.unchecked:
            yield f"{counted(self.unchecked, 'account')} could not be checked at all."
        if self.bills:
            yield (
                f"{counted(self.bills, 'bill')} could be checked. Of their accounts, "
                f"{self.matching:,} match to the cent, and {self.differing:,} differ."
            )
        if self.bills_unchecked:
            title = f"{counted(self.bills_unchecked, 'bill')} could not be checked"
            yield Bullets(title, self.reasons) if self.reasons else f"{title}."
        if self.largest:
            headings = ["Account", "Name", "Bill", "Billed", "Worked out", "Difference"]
            title = "The bills that differ"
            if self.bills_differing > len(self.largest):
                title = f"The largest of {self.bills_differing:,} differences. The results list all"
            yield Table(headings, [cells for _, cells in self.largest], title)
