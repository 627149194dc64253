"""Who would gain by changing rate, and by how much."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from desktop.exhibits.model import Cell, Exhibit, Part, Table, count, money
from desktop.text.wording import counted, dollars, wording
from rates_db.base.money import ZERO, total
from rates_db.model.catalog import Catalog

LARGEST_SHOWN = 10
_KEYS = ("account", "name", "saving", "error", "current_rate", "saving_on", "full_year")


class BatchSummary:
    """A batch's counts and largest savings, gathered a row at a time in constant memory."""

    def __init__(self, headings: Sequence[str], catalog: Catalog, priced_on: date) -> None:
        self.catalog, self.priced_on = catalog, priced_on
        self.places = [headings.index(key) for key in _KEYS]
        self.accounts = self.errors = self.part_years = 0
        self.movers: Counter[tuple[str, str]] = Counter()
        self.savings: dict[tuple[str, str], Decimal] = {}
        self.largest: list[tuple[Decimal, str, str, str, str]] = []
        self.unused: list[str] = []
        """The headings of the extract's columns that were not read."""
        self.troubles: list[str] = []
        """What went wrong in backing up the batch's quotes or sending them to the share."""

    def add(self, row: Sequence[str]) -> None:
        account, name, saving, error, current, better, full_year = (row[at] for at in self.places)
        self.accounts += 1
        self.errors += bool(error)
        self.part_years += full_year == "no"
        if saving and full_year == "yes":
            self.movers[current, better] += 1
            self.savings[current, better] = self.savings.get((current, better), ZERO) + Decimal(
                saving
            )
            heapq.heappush(self.largest, (Decimal(saving), account, name, current, better))
            if len(self.largest) > LARGEST_SHOWN:
                heapq.heappop(self.largest)


def summary_exhibit(summary: BatchSummary, out: Path | None = None) -> Exhibit:
    return Exhibit("", list(_parts(summary, out)))


def _parts(summary: BatchSummary, out: Path | None) -> Iterator[Part]:
    catalog, day = summary.catalog, summary.priced_on
    gaining, saved = summary.movers.total(), total(summary.savings.values())
    written = f", are in {out}" if out else ""
    yield (
        f"{counted(summary.accounts, 'account')}, at the prices of {wording().day(day)} "
        f"(catalog {catalog.version}){written}."
    )
    yield (
        f"{gaining:,} would save {dollars(saved)} a year in all "
        "on another of their utility's rates."
    )
    yield from summary.troubles
    if summary.unused:
        yield f"These columns were not understood, and were not used: {', '.join(summary.unused)}."
    if gaining:
        yield from _tables(summary)
    if summary.errors:
        yield f"{summary.errors:,} have an error, given in their rows."
    if summary.part_years:
        yield f"{summary.part_years:,} have less than a year of bills, and are not counted above."
    yield (
        "A saving needs the account's utility and current rate. Totals rest on the catalog's "
        "assumed figures and leave out charges whose prices are not on file; each saving's "
        "conditions are in its row's notes."
    )
    if unsigned := [rate.title for rate in catalog.rates(day) if not catalog.signed_on(rate)]:
        yield f"Prices not confirmed: {', '.join(unsigned)}."


def _tables(summary: BatchSummary) -> Iterator[Table]:
    moves: list[list[Cell]] = [
        [*move, count(n), money(summary.savings[move])] for move, n in summary.movers.most_common()
    ]
    yield Table(["Now on", "Better on", "Accounts", "Saving a year"], moves)
    largest: list[list[Cell]] = [
        [*who, money(saving)] for saving, *who in sorted(summary.largest, reverse=True)
    ]
    yield Table(["Account", "Name", "Now on", "Better on", "Saving a year"], largest, "The largest")
