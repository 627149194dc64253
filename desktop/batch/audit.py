"""The batch that checks what each account was billed, the largest differences first."""

from bisect import insort
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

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
from desktop.exhibits.model import MONEY, Cell, Part, Table, money
from desktop.services.desk import Desk
from desktop.text import phrases
from desktop.text.wording import to_the_cent, wording
from rates_db.base.errors import InputError
from rates_db.base.money import ZERO
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.pricing.bill_check import BillCheck, check_bills
from rates_db.pricing.charges.prices import price_book
from rates_db.pricing.rates.current import known_rate

_SHOWN = {
    "billed": "Billed",
    "priced": "Worked out",
    "difference": "Difference",
    "worst_difference": "On its worst bill",
}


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
        }

    def row(self, case: Case, notes: Sequence[str], desk: Desk, folder: Path) -> Cells:
        if all(bill.billed is None for bill in case.usage):
            raise InputError("It has no billed amounts to check. Give them in a billed column.")
        code = known_rate(case, price_book(desk.catalog, case.priced_on, {}))
        check = check_bills(case, desk.catalog, code)
        differences = {
            b.priced.start: b.difference for b in check.bills if b.difference is not None
        }
        if (totals := check.totals()) is None:
            raise InputError("Only its estimated bills give what was billed.")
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
            "notes": " ".join((*_unknowns(check), *notes)),
        }

    def rank(self, row: Cells) -> int:
        """The largest difference first. Bills whose differences cancel out follow, then errors."""
        if row["error"]:
            return 1
        return -int(abs(Decimal(row["difference"])) * 100) * 2 - (row["bills_differing"] != "0")

    def summary(self, catalog: Catalog, priced_on: date) -> Summary:
        return _Differences(catalog, priced_on)


def _unknowns(check: BillCheck) -> Iterator[str]:
    say = wording()
    guesses = (each for each in check.assumptions if not each.is_entered)
    if assumed := phrases.assumed(say, guesses, "brief"):
        yield f"Assumed: {'; '.join(assumed)}."
    if check.omissions:
        yield f"Not included: {', '.join(each.label for each in check.omissions)}."
    yield from map(say, check.warnings)


def _size(row: Cells) -> Decimal:
    """How far out an account is. One bad bill counts even if another cancels it."""
    return max(abs(Decimal(row[key])) for key in ("difference", "worst_difference"))


class _Differences(Summary):
    def __init__(self, catalog: Catalog, priced_on: date) -> None:
        super().__init__(catalog, priced_on)
        self.differing = self.unsure = 0
        self.billed = self.priced = ZERO
        self.largest: list[Cells] = []

    def count(self, row: Cells) -> None:
        self.unsure += row["prices_on_file"] == "no"
        self.billed += Decimal(row["billed"])
        self.priced += Decimal(row["priced"])
        if row["bills_differing"] != "0":
            self.differing += 1
            insort(self.largest, row, key=lambda each: -_size(each))
            del self.largest[LARGEST_SHOWN:]

    def findings(self) -> Iterator[Part]:
        if self.unsure:
            yield (
                f"For {self.unsure:,}, some prices are assumed or missing, so a difference does "
                "not show a billing error. Their rows' notes say which prices."
            )
        matching = self.accounts - self.errors - self.differing
        yield (
            f"{matching:,} match to the cent, and {self.differing:,} differ. They were billed "
            f"{to_the_cent(self.billed)} in all, against {to_the_cent(self.priced)} at the "
            "catalog's prices for each bill's own days."
        )
        if self.largest:
            rows: list[list[Cell]] = [
                [
                    row["account"],
                    row["name"],
                    row["rate"],
                    *(money(Decimal(row[k])) for k in _SHOWN),
                ]
                for row in self.largest
            ]
            headings = ["Account", "Name", "Rate", *_SHOWN.values()]
            yield Table(headings, rows, "The largest differences, in all or on one bill")
