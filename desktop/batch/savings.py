"""Who would gain by changing rate, and by how much."""

import heapq
from collections import Counter
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from desktop.batch.task import LARGEST_SHOWN, AccountResult, Summary
from desktop.exhibits.model import Cell, ExhibitPart, Table, count, money
from desktop.text.wording import counted, dollars, wording
from rates_db.base.money import ZERO, total
from rates_db.model.catalog import Catalog
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.rates.freshness import is_confirmed


class Savings(Summary):
    def __init__(
        self, catalog: Catalog, priced_on: date, saving_over: Decimal | None = None
    ) -> None:
        super().__init__(catalog, priced_on)
        self.saving_over = saving_over
        self.part_years = self.with_billed = self.without_letter = 0
        self.movers: Counter[tuple[str, str]] = Counter()
        self.savings: dict[tuple[str, str], Decimal] = {}
        self.largest: list[tuple[Decimal, str, str, str, str]] = []

    def count(self, result: AccountResult) -> None:
        row = result.cells
        self.part_years += row["full_year"] == "no"
        self.without_letter += not row["quote"]
        self.with_billed += bool(row["billed"])
        if row["saving"] and row["full_year"] == "yes":
            saving, move = Decimal(row["saving"]), (row["current_rate"], row["saving_on"])
            self.movers[move] += 1
            self.savings[move] = self.savings.get(move, ZERO) + saving
            heapq.heappush(self.largest, (saving, row["account"], row["name"], *move))
            if len(self.largest) > LARGEST_SHOWN:
                heapq.heappop(self.largest)

    def findings(self) -> Iterator[ExhibitPart]:
        if self.saving_over is not None:
            yield (
                f"Left out of the letters: {counted(self.without_letter, 'account')} with no firm "
                f"saving of over ${self.saving_over:,}."
            )
        gaining, saved = self.movers.total(), total(self.savings.values())
        yield (
            f"At the prices of {wording().day(self.priced_on)}, {gaining:,} would save "
            f"{dollars(saved)} a year in all on another of their utility's rates."
        )
        if gaining:
            yield from self._tables()
        if self.part_years:
            yield f"{self.part_years:,} have less than a year of bills, and are not counted above."
        if self.with_billed:
            yield (
                f"{self.with_billed:,} give what was billed. A row's notes say if that is far from "
                "its current rate's total. An audit checks each bill."
            )
        yield (
            "A saving needs the account's utility and current rate. Totals rest on the catalog's "
            "assumed figures and leave out charges whose prices are not on file; each saving's "
            "conditions are in its row's notes."
        )
        book = PriceBook(self.catalog, self.priced_on, {})
        doubted = [r.title for r in self.catalog.rates(book.day) if not is_confirmed(r, book)]
        if doubted:
            yield f"Prices not confirmed: {', '.join(doubted)}."

    def _tables(self) -> Iterator[Table]:
        moves: list[list[Cell]] = [
            [*move, count(n), money(self.savings[move])] for move, n in self.movers.most_common()
        ]
        yield Table(["Now on", "Better on", "Accounts", "Saving a year"], moves)
        largest: list[list[Cell]] = [
            [*who, money(saving)] for saving, *who in sorted(self.largest, reverse=True)
        ]
        headings = ["Account", "Name", "Now on", "Better on", "Saving a year"]
        yield Table(headings, largest, "The largest")
