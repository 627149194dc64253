"""Quotes as a list, with what came of each."""

from collections.abc import Sequence
from datetime import date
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
from rates_db.storage.quotes.outcome_note import AcceptedChoice, OutcomeNote
from rates_db.storage.quotes.outcomes import outcomes_of
from rates_db.storage.quotes.record import Heading


class Listed(NamedTuple):
    heading: Heading
    outcomes: Sequence[OutcomeNote]
    """Oldest first."""
    replaced_by: str

    @property
    def outcome(self) -> OutcomeNote | None:
        """The newest outcome."""
        return self.outcomes[-1] if self.outcomes else None

    @property
    def read_out(self) -> bool:
        """Whether the conditions were read out in any call."""
        return any(note.read_out for note in self.outcomes)

    @property
    def choice(self) -> AcceptedChoice | None:
        """The choice that stands accepted. Accepting again without naming one leaves it."""
        for note in reversed(self.outcomes):
            if note.outcome != "accepted" or note.choice:
                return note.choice
        return None

    @property
    def rate(self) -> str:
        """The title of the accepted choice, or else of the rate that the letter advised."""
        return self.choice.title if self.choice else self.heading.rate

    @property
    def amount(self) -> str | None:
        """The total of `rate`, if it has one."""
        return self.choice.total if self.choice else self.heading.amount or None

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
        own = {"Date": self.heading.issued_at, "Amount": Decimal(self.amount or -1)}
        return own[column] if column in own else shown(self.cells()[column]).casefold()

    def cells(self) -> dict[str, Cell]:
        heading, outcome = self.heading, self.outcome
        read_out = "Yes" if self.read_out else "No"
        return {
            "Number": heading.number,
            "Date": _day(heading.issued_at.date()),
            "Name": heading.name,
            "Account": heading.account,
            "Representative": heading.representative,
            "Rate": self.rate,
            "Amount": money(Decimal(self.amount)) if self.amount else "",
            "Outcome": self.standing,
            "Prices overridden": heading.overridden,
            "Conditions read out": read_out if outcome else "",
            "Outcome note": outcome.note if outcome else "",
            "Outcome by": outcome.by if outcome else "",
            "Replaces": heading.replaces,
            "Replaced by": self.replaced_by,
            "Phone": heading.phone,
            "Address": heading.address,
            "Choice": self.choice.id if self.choice else "",
            "Call back on": _day(outcome.call_back_on) if outcome else "",
            "Referred to": outcome.referred_to if outcome else "",
            "Every outcome": " | ".join(map(_described, self.outcomes)),
        }

    @property
    def sequel(self) -> str:
        """What has happened since it was issued, in sentences."""
        lines = [f"Replaced by quote {self.replaced_by}."] if self.replaced_by else []
        lines += map(_described, self.outcomes)
        if self.outcomes and not self.read_out:
            lines.append("The conditions were not marked as read out.")
        return "".join(f"{line}\n" for line in lines)


def _day(day: date | None) -> Cell:
    return Figure(us_date(day), day.isoformat()) if day else ""


def _described(note: OutcomeNote) -> str:
    """One outcome, in sentences."""
    say, what = wording(), note.outcome.capitalize()
    if note.outcome == "accepted":
        what += f" {note.choice.title}" if note.choice else " (no choice named)"
    sentences = [f"{what}, as {note.by} recorded on {say.day(note.at.date())}."]
    if note.read_out:
        sentences.append("The conditions were read out.")
    if note.referred_to:
        sentences.append(f"Referred to {note.referred_to.rstrip('.')}.")
    if note.call_back_on:
        sentences.append(f"Call back on {say.day(note.call_back_on)}.")
    return " ".join((*sentences, note.note)).strip()


def listed(desk: Desk, headings: Sequence[Heading]) -> list[Listed]:
    outcomes, successors = outcomes_of(desk.quotes, headings), desk.quotes.successors(headings)
    return [Listed(h, outcomes[h.id], successors.get(h.number, "")) for h in headings]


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
