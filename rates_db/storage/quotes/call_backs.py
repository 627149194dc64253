"""The call-backs that are due. A later outcome, of the quote or of a revision, settles one."""

from datetime import date
from typing import NamedTuple

from rates_db.storage.quotes.outcome_note import OutcomeNote
from rates_db.storage.quotes.outcomes import outcomes_of
from rates_db.storage.quotes.record import Heading
from rates_db.storage.quotes.store import AMONG, QuoteStore, among, headings_where

_HAS_A_DAY = """id IN (
    SELECT quote_id FROM outcomes WHERE instr(CAST(content AS TEXT), '"call_back_on":"'))"""


class CallBack(NamedTuple):
    day: date
    heading: Heading
    outcome: OutcomeNote
    """The outcome that asked for it."""


def due_call_backs(store: QuoteStore, today: date, by: str | None = None) -> list[CallBack]:
    """The unsettled call-backs for today or earlier, oldest first: all, or those one person set."""
    with store.open() as db:
        headings = headings_where(db, _HAS_A_DAY, [])
    outcomes, found = outcomes_of(store, headings), []
    for heading in headings:
        newest = outcomes[heading.id][-1] if outcomes[heading.id] else None
        if newest and newest.call_back_on and newest.call_back_on <= today:
            found.append(CallBack(newest.call_back_on, heading, newest))
    if by is not None:
        found = [each for each in found if each.outcome.by.casefold() == by.strip().casefold()]
    due = _unsettled_by_revisions(store, found)
    return sorted(due, key=lambda each: (each.day, each.outcome.at))


def _unsettled_by_revisions(store: QuoteStore, call_backs: list[CallBack]) -> list[CallBack]:
    """The call-backs whose quote has no revision, at any remove, with a later outcome."""
    revisions: dict[str, list[Heading]] = {}
    numbers = {each.heading.number for each in call_backs}
    with store.open() as db:
        while numbers:
            found = headings_where(db, f"replaces {AMONG}", among(numbers))
            revisions |= {number: [] for number in numbers}
            for heading in found:
                revisions[heading.replaces].append(heading)
            numbers = {heading.number for heading in found} - revisions.keys()
    outcomes = outcomes_of(store, [heading for each in revisions.values() for heading in each])

    def is_settled(call_back: CallBack) -> bool:
        later = list(revisions[call_back.heading.number])
        for heading in later:  # The list grows as it is walked.
            if any(note.at > call_back.outcome.at for note in outcomes[heading.id]):
                return True
            later += [each for each in revisions[heading.number] if each not in later]
        return False

    return [each for each in call_backs if not is_settled(each)]
