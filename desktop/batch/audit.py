"""The batch that checks what each account was billed, the largest differences first."""

import re
from bisect import insort
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from msgspec.structs import replace

from desktop.batch.task import (
    LARGEST_SHOWN,
    NUMBER,
    PERCENT,
    TEXT,
    Cells,
    Columns,
    Summary,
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
from rates_db.base.messages import distinct, message
from rates_db.batch.supply import Supplied
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.pricing.bill_check import BillCheck, CheckedBill, check_bills
from rates_db.pricing.charges.lines import Omission
from rates_db.pricing.charges.prices import price_book
from rates_db.pricing.rates.current import known_rate

_BILL = re.compile(r"(\S+) to (\S+): billed (\S+), priced ([^;]+)")
"""One bill in the column `checked_differences`."""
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

    def row_as_supplied(
        self, case: Case, supplies: Sequence[Supplied], notes: list[str], desk: Desk, folder: Path
    ) -> Cells:
        if all(bill.billed is None for bill in case.usage):
            raise InputError("It has no billed amounts to check. Give them in a billed column.")
        code = known_rate(case, price_book(desk.catalog, case.priced_on, {}))
        check = _checked(case, supplies or [Supplied()] * len(case.usage), desk.catalog, code)
        if check.totals() is None:
            raise InputError("Only its estimated bills give what was billed.")
        by_bill = _by_bill(check, sum(not bill.estimated for bill in case.usage))
        check = replace(check, bills=tuple(bill for bill in check.bills if not bill.doubt))
        unchecked = sum(not bill.estimated for bill in case.usage) - len(check.bills)
        if unchecked:
            notes = [f"{counted(unchecked, 'bill')} could not be checked.", *notes]
        said = " ".join((*_unknowns(check), *notes))
        totals = check.totals()
        if totals is None:
            return {"rate": code, "bills": "0", "prices_on_file": "no", "notes": said} | by_bill
        differences = {
            b.priced.start: b.difference for b in check.bills if b.difference is not None
        }
        priced, billed, difference = totals
        worst = max(differences, key=lambda start: abs(differences[start]))
        return {
            "rate": code,
            "billed": amount(billed),
            "priced": amount(priced),
            "difference": amount(difference),
            "percent": percent_of(difference, priced),
            "bills": str(len(differences)),
            "bills_differing": str(sum(map(bool, differences.values()))),
            "worst_bill": worst.isoformat() if differences[worst] else "",
            "worst_difference": amount(differences[worst]),
            "prices_on_file": "yes" if check.is_sure else "no",
            "notes": said,
            **by_bill,
        }

    def rank(self, row: Cells) -> int:
        """The largest difference first. Bills whose differences cancel out follow, then errors."""
        if not row["difference"]:
            return 1
        return -int(abs(Decimal(row["difference"])) * 100) * 2 - (row["bills_differing"] != "0")

    def summary(self, catalog: Catalog, priced_on: date) -> Summary:
        return _Differences(catalog, priced_on)


def _checked(case: Case, supplies: Sequence[Supplied], catalog: Catalog, code: str) -> BillCheck:
    """The bills, each checked on the terms in its own row."""
    is_fixed = catalog.as_billed(code, case.priced_on).fixed_bill is not None
    if is_fixed and not all(each.fixed_amount for each in supplies):
        kept = [(b, s) for b, s in zip(case.usage, supplies, strict=True) if s.fixed_amount]
        if not kept:
            raise InputError("It is on a fixed bill. Give its fixed_amount, to check the bills by.")
        case, supplies = replace(case, usage=tuple(b for b, _ in kept)), [s for _, s in kept]
    terms_of = {bill.start: each for bill, each in zip(case.usage, supplies, strict=True)}
    checks = {each: check_bills(each.on(case), catalog, code) for each in dict.fromkeys(supplies)}
    bills: list[CheckedBill] = []
    for terms, check in checks.items():
        own = (bill for bill in check.bills if terms_of[bill.priced.start] == terms)
        # The row gives the supplier's price of that very bill, so it is not in doubt.
        bills += (replace(bill, doubt=None) if bill.carries_gas else bill for bill in own)
    bills.sort(key=lambda bill: bill.priced.start)
    every = checks.values()
    warnings = [each for c in every for each in c.warnings if each.key not in _SAID_BY_BILL]
    warnings += (bill.doubt for bill in bills if bill.doubt)
    carrying = sum(bill.carries_gas for bill in bills)
    if carrying:
        warnings = [each for each in warnings if each.key != "warning.supplier_left_out"]
        warnings.append(message("warning.supplier_carried", count=carrying))
    return BillCheck(
        checks[supplies[0]].tariff,
        tuple(bills),
        distinct(each for check in every for each in check.omissions),
        distinct(each for check in every for each in check.assumptions),
        distinct(warnings),
    )


def _unknowns(check: BillCheck) -> Iterator[str]:
    say = wording()
    guesses = (each for each in check.assumptions if not each.is_entered)
    if assumed := phrases.assumed(say, guesses, "brief"):
        yield f"Assumed: {'; '.join(assumed)}."
    if check.omissions:
        yield f"Not included: {', '.join(each.label for each in check.omissions)}."
    yield from map(say, check.warnings)


def _by_bill(check: BillCheck, count: int) -> Cells:
    """The cells that go by only those of `count` bills that have every charge priced."""
    checked = [b for b in check.bills if b.billed is not None and not (b.doubt or b.omissions)]
    differing = [
        f"{bill.priced.start} to {bill.priced.end}: "
        f"billed {amount(bill.billed)}, priced {amount(bill.priced.total)}"
        for bill in checked
        if bill.difference
    ]
    return {
        "checked": str(len(checked)),
        "checked_differing": str(len(differing)),
        "not_checked": str(count - len(checked)),
        "checked_differences": "; ".join(differing),
        "not_checked_why": "\n".join(_why_not_checked(check)),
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

    def count(self, row: Cells) -> None:
        self.bills += int(row["checked"])
        self.bills_differing += int(row["checked_differing"])
        self.bills_unchecked += int(row["not_checked"])
        reasons = (*self.reasons, *row["not_checked_why"].splitlines())
        self.reasons = list(dict.fromkeys(reasons))[:LARGEST_SHOWN]
        if row["checked"] == "0":
            self.unchecked += 1
        elif row["checked_differing"] == "0":
            self.matching += 1
        else:
            self.differing += 1
            self.unsure += row["notes"].startswith("Assumed:")
        for start, end, *amounts in _BILL.findall(row["checked_differences"]):
            billed, priced = map(Decimal, amounts)
            days = " – ".join(us_date(date.fromisoformat(day)) for day in (start, end))
            cells: list[Cell] = [row["account"], row["name"], days]
            cells += map(money, (billed, priced, billed - priced))
            insort(self.largest, (abs(billed - priced), cells), key=lambda each: -each[0])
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
