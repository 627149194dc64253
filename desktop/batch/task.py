"""What a batch does with each account, and how it sums them up."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from msgspec import Struct

from desktop.exhibits.model import Exhibit, ExhibitPart
from desktop.services.desk import Desk
from desktop.text.wording import counted, wording
from rates_db.base.messages import distinct
from rates_db.base.money import cents
from rates_db.batch.supply import Supplied, as_supplied_now
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.pricing.rates.result import RateResult

Cells = dict[str, str]
"""An account's results, by heading."""
Columns = dict[str, str]
"""Each heading, with a spreadsheet's format for its numbers, or TEXT."""
TEXT, NUMBER, PERCENT = "", "General", '0.00"%"'
LARGEST_SHOWN = 10


class DifferingBill(Struct, frozen=True):
    start: date
    end: date
    billed: Decimal
    priced: Decimal


class Tally(Struct, frozen=True):
    """What an audit found of one account's bills."""

    checked: int
    """How many bills have every charge priced, and no doubt."""
    not_checked: int
    differing: list[DifferingBill]
    why_not_checked: list[str]
    has_assumed_prices: bool


class AccountResult(Struct, frozen=True):
    cells: Cells
    tally: Tally | None = None


class Summary:
    """A batch's totals, gathered a row at a time in constant memory."""

    def __init__(self, catalog: Catalog, priced_on: date) -> None:
        self.catalog, self.priced_on = catalog, priced_on
        self.accounts = self.errors = 0
        self.unused: list[str] = []
        """The headings of the extract's columns that were not read."""
        self.news: list[str] = []
        """What else came of the batch, such as its letters."""

    def add(self, result: AccountResult) -> None:
        self.accounts += 1
        if result.cells["error"]:
            self.errors += 1
        else:
            self.count(result)

    def count(self, result: AccountResult) -> None:
        """Take in an account that has no error."""

    def findings(self) -> Iterator[ExhibitPart]:
        raise NotImplementedError

    def exhibit(self, out: Path | None = None) -> Exhibit:
        read = f"{counted(self.accounts, 'account')}, on catalog {self.catalog.version}."
        if out:
            read += f" The results are in {out}."
        if self.errors:
            read += f" {self.errors:,} could not be priced. The error column says why."
        return Exhibit("", [read, *self.news, self._unused_note(), *self.findings()])

    def _unused_note(self) -> str:
        if not self.unused:
            return ""
        unused = f"These columns were not understood, and were not used: {', '.join(self.unused)}."
        if any(heading.strip().lower() in ("supplier", "marketer") for heading in self.unused):
            unused += ' To say whose gas a bill is for, head a column "supply",'
            unused += " and write company or supplier in it."
        return unused


class Task(Struct, frozen=True):
    """One kind of batch. It is sent to each worker process, so it holds only plain records."""

    @property
    def is_slow(self) -> bool:
        """Whether an account takes far longer than pricing it."""
        return False

    def columns(self, catalog: Catalog, priced_on: date) -> Columns:
        """The results' columns. "account", "name" and "error" are filled in by the worker."""
        raise NotImplementedError

    def row(self, case: Case, notes: Sequence[str], desk: Desk, folder: Path) -> Cells:
        """An account's results, or InputError. The `notes` are the reader's."""
        raise NotImplementedError

    def result(
        self, case: Case, supplies: Sequence[Supplied], notes: list[str], desk: Desk, folder: Path
    ) -> AccountResult:
        """An account's results, given how each bill was supplied. The newest bill's terms hold."""
        case, changes = as_supplied_now(case, supplies)
        return AccountResult(self.row(case, [*changes, *notes], desk, folder))

    def rank(self, row: Cells) -> int:
        """What the results are sorted by. Rows of the same rank keep the extract's order."""
        return 0

    def summary(self, catalog: Catalog, priced_on: date) -> Summary:
        return Summary(catalog, priced_on)


def btu_factor_notes(case: Case, rates: Iterable[RateResult]) -> tuple[str, ...]:
    """The note that an extract's Btu factor is assumed, if any of some rates rests on it."""
    if case.assumed_btu_factor is None:
        return ()
    assumed = (each for rate in rates for each in rate.assumptions)
    return distinct(wording()(each.text) for each in assumed if each.kind == "btu_factor")


def amount(value: Decimal | None) -> str:
    return "" if value is None else f"{value:.2f}"


def percent_of(part: Decimal, whole: Decimal) -> str:
    return amount(cents(100 * part / whole)) if whole else ""
