"""Quotes as a list, with what came of each."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from desktop.exhibits.export import table_file
from desktop.exhibits.model import Cell, Figure, Table, money, shown
from desktop.services.desk import Desk
from desktop.text.call_note import note_of_quote, outcome_text
from desktop.text.wording import wording
from rates_db.base.dates import us_date, us_time
from rates_db.base.errors import InputError
from rates_db.base.files import write_bytes
from rates_db.storage.quotes.call_backs import due_call_backs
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
        """Whether the conditions were read out for the choice that stands accepted.

        With nothing accepted, it is whether they were read out in any call.
        """
        if self.outcome and self.outcome.outcome == "accepted":
            return self.was_read_out_for(self.choice)
        return any(note.read_out for note in self.outcomes)

    def was_read_out_for(self, choice: AcceptedChoice | None) -> bool:
        """Whether a choice was accepted with its conditions read out."""
        wanted = choice.id if choice else None
        standing = None
        for note in self.outcomes:
            if note.outcome != "accepted":
                standing = None
                continue
            if note.choice:
                standing = note.choice.id
            if note.read_out and standing == wanted:
                return True
        return False

    @property
    def call_back_on(self) -> date | None:
        """The day to call back that the newest outcome gives."""
        return self.outcome.call_back_on if self.outcome else None

    @property
    def call_note(self) -> str:
        """The three lines for the billing system."""
        return note_of_quote(self.heading, self.outcome)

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
        if self.choice and self.choice.is_to_stay:
            return "Stays"
        if self.outcome:
            return self.outcome.outcome.capitalize()
        return "Replaced" if self.replaced_by else ""

    @property
    def is_open(self) -> bool:
        """Whether the customer may yet decide on it, or is to be called back about it."""
        is_undecided = self.standing in ("", "Thinking", "Referred")
        return (is_undecided or self.call_back_on is not None) and not self.replaced_by

    def sort_key(self, column: str) -> Any:
        own = {"Date": self.heading.issued_at, "Amount": Decimal(self.amount or -1)}
        own["Call back on"] = self.call_back_on or date.max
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
        """A sentence for each thing that has happened since the quote was issued."""
        lines = [f"Replaced by quote {self.replaced_by}."] if self.replaced_by else []
        lines += map(_described, self.outcomes)
        if len(self.outcomes) > 1:
            lines[-1] = f"Newest: {lines[-1]}"
        return "".join(f"{line}\n" for line in lines)


def _day(day: date | None) -> Cell:
    return Figure(us_date(day), day.isoformat()) if day else ""


def _described(note: OutcomeNote) -> str:
    """One outcome, with who recorded it and when."""
    at = note.at.astimezone()
    when = f"{wording().day(at.date())} at {us_time(at)}"
    unnamed = " No choice was named." if note.outcome == "accepted" and not note.choice else ""
    return f"{outcome_text(note)}{unnamed} ({note.by}, {when})"


def listed(desk: Desk, headings: Sequence[Heading]) -> list[Listed]:
    outcomes, successors = outcomes_of(desk.quotes, headings), desk.quotes.successors(headings)
    return [Listed(h, outcomes[h.id], successors.get(h.number, "")) for h in headings]


def issued(
    headings: Sequence[Heading],
    by: str | None = None,
    first: date | None = None,
    last: date | None = None,
) -> list[Heading]:
    """The quotes that one representative issued from one day to another. None means any."""
    first, last = first or date.min, last or date.max
    found = [each for each in headings if first <= each.issued_at.date() <= last]
    if by is None:
        return found
    return [each for each in found if each.representative.casefold() == by.strip().casefold()]


def due_quotes(desk: Desk, words: str = "", by: str | None = None) -> list[Heading]:
    """The quotes with some words whose call-backs are due: all, or those that one person set."""
    due = [each.heading for each in due_call_backs(desk.quotes, date.today(), by)]
    if not words.strip():
        return due
    found = set(desk.quotes.search(words))
    return [heading for heading in due if heading in found]


def export_quotes(
    desk: Desk, headings: Sequence[Heading], out: Path, by: str = "Date", descending: bool = True
) -> int:
    """Write some quotes to a CSV file or a workbook, and count them."""
    found = listed(desk, headings)
    found.sort(key=lambda each: each.sort_key(by), reverse=descending)
    rows = [each.cells() for each in found]
    if not rows:
        raise InputError("No quotes were found, so there is nothing to export.")
    table = Table(list(rows[0]), [list(row.values()) for row in rows], "Quotes")
    write_bytes(out, table_file(table, out))
    return len(rows)
