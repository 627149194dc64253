"""Quotes as a list, with what came of each."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from desktop.exhibits.export import table_file
from desktop.exhibits.model import Cell, Figure, Table, money, shown
from desktop.services.desk import Desk
from desktop.text.wording import wording
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.base.files import write_bytes
from rates_db.storage.quotes.outcome_note import OutcomeNote
from rates_db.storage.quotes.outcomes import outcomes_of
from rates_db.storage.quotes.record import Heading


class Listed(NamedTuple):
    heading: Heading
    outcome: OutcomeNote | None
    replaced_by: str

    @property
    def standing(self) -> str:
        """Its outcome in a word, or else that it was replaced."""
        if self.outcome:
            return self.outcome.outcome.capitalize()
        return "Replaced" if self.replaced_by else ""

    @property
    def is_open(self) -> bool:
        """Whether the customer may yet decide on it."""
        return self.standing in ("", "Thinking", "Referred") and not self.replaced_by

    def sort_key(self, column: str) -> Any:
        own = {"Date": self.heading.issued_at, "Amount": Decimal(self.heading.amount or -1)}
        return own[column] if column in own else shown(self.cells()[column]).casefold()

    def cells(self) -> dict[str, Cell]:
        heading, outcome = self.heading, self.outcome
        return {
            "Number": heading.number,
            "Date": Figure(us_date(heading.issued_at), heading.issued_at.date().isoformat()),
            "Name": heading.name,
            "Account": heading.account,
            "Representative": heading.representative,
            "Rate": heading.rate,
            "Amount": money(Decimal(heading.amount)) if heading.amount else "",
            "Outcome": self.standing,
            "Prices overridden": heading.overridden,
            "Conditions read out": ("Yes" if outcome.read_out else "No") if outcome else "",
            "Outcome note": outcome.note if outcome else "",
            "Outcome by": outcome.by if outcome else "",
            "Replaces": heading.replaces,
            "Replaced by": self.replaced_by,
            "Phone": heading.phone,
            "Address": heading.address,
        }

    @property
    def sequel(self) -> str:
        """What has happened since it was issued, in sentences."""
        lines = [f"Replaced by quote {self.replaced_by}."] if self.replaced_by else []
        if note := self.outcome:
            read = "were" if note.read_out else "were not marked as"
            lines.append(
                f"{self.standing}, as {note.by} recorded on {wording().day(note.at.date())}. "
                f"The conditions {read} read out. {note.note}".strip()
            )
        return "".join(f"{line}\n" for line in lines)


def listed(desk: Desk, headings: Sequence[Heading]) -> list[Listed]:
    outcomes, successors = outcomes_of(desk.quotes, headings), desk.quotes.successors(headings)
    return [Listed(h, outcomes.get(h.id), successors.get(h.number, "")) for h in headings]


def export_quotes(
    desk: Desk, words: str, out: Path, by: str = "Date", descending: bool = True
) -> int:
    """Write the quotes that have some words to a CSV file or a workbook, and count them."""
    found = listed(desk, desk.quotes.search(words))
    found.sort(key=lambda each: each.sort_key(by), reverse=descending)
    rows = [each.cells() for each in found]
    if not rows:
        raise InputError("No quotes were found, so there is nothing to export.")
    table = Table(list(rows[0]), [list(row.values()) for row in rows], "Quotes")
    write_bytes(out, table_file(table, out))
    return len(rows)
