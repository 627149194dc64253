"""What a supervisor sees: the desks, the counts of quotes, and the deletions."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime
from functools import partial
from typing import NamedTuple

from desktop.exhibits.model import Bullets, Cell, Exhibit, ExhibitPart, Table, count
from desktop.services.desk import Desk
from desktop.services.desk_list import SeenDesk, desks_on
from desktop.services.quote_list import Listed
from rates_db.base.dates import us_date, us_time
from rates_db.base.errors import InputError
from rates_db.storage.catalog.publishing import Publication
from rates_db.storage.quotes.deletion_notes import EVERY_REASON, Deleted, Issue, deleted_quotes
from rates_db.storage.share import within

NOT_KNOWN = "Not known"
_SECONDS = 60
_PRICES = {"old": "OLD PRICES", "current": "Current", "unknown": NOT_KNOWN}
_STANDINGS = ("Accepted", "Stays", "Thinking", "Declined", "Referred")
_COUNTS = ("Quotes", *_STANDINGS, "None", "Deleted", "Read out")


def _moment(at: datetime) -> str:
    try:
        local = at.astimezone()
    except (OverflowError, OSError, ValueError):  # It is from a clock that was far out.
        return NOT_KNOWN
    return f"{us_date(local)} {us_time(local)}"


def find_desks(desk: Desk) -> tuple[list[SeenDesk], Publication | None]:
    """The share's desks, and its newest catalog."""
    if desk.share is None:
        raise InputError("This desk follows no share, so there are no other desks to list.")
    return within(_SECONDS, desk.share, partial(desks_on, desk, desk.share))


def desks_page(desks: Sequence[SeenDesk], newest: Publication | None) -> Exhibit:
    old = sum(each.prices == "old" for each in desks)
    unknown = sum(each.prices == "unknown" for each in desks)
    lead = "The share has no catalog, so no desk's prices can be compared with it."
    published = datetime.fromisoformat(newest.at) if newest else None
    if newest and published:
        lead = f"The newest catalog is number {newest.number}, published {_moment(published)}. "
        lead += f"Desks last seen on other prices: {old} of {len(desks)}."
        lead += f" Not known: {unknown}." if unknown else ""
    headings = ("Prices", "Representative", "Computer", "Release", "Catalog", "Last heard from")
    parts: list[ExhibitPart] = [
        lead,
        Table(headings, [_desk_row(each, published) for each in desks]),
    ]
    notes = [f"{_desk_name(each)}: {each.note}" for each in desks if each.note]
    if any(each.known_from != "report" for each in desks):
        notes.append(
            "A desk of an earlier release does not report. It is listed by its representative's "
            "last quote or outcome, and is missing if there is none."
        )
    return Exhibit("", [*parts, Bullets("Notes", notes)])


def _desk_name(seen: SeenDesk) -> str:
    where = seen.computer or f"release {seen.release or 'not known'}"
    return f"{seen.representative} ({where})" if seen.representative else "A desk"


def _desk_row(seen: SeenDesk, published: datetime | None) -> list[Cell]:
    catalog = NOT_KNOWN if seen.catalog is None else str(seen.catalog or "Its own")
    known = [each or NOT_KNOWN for each in (seen.representative, seen.computer, seen.release)]
    prices = _PRICES[seen.prices]
    if seen.prices == "old" and published:
        is_silent = seen.last_heard < published
        prices += ", silent since before publication" if is_silent else ", heard from since"
    return [prices, *known, catalog, _moment(seen.last_heard)]


class Mark(NamedTuple):
    """One more in a column of the counts, for a person and for the day of a quote's issue."""

    column: str
    person: str
    day: date


def marks_of(quotes: Sequence[Listed], deleted: Sequence[Issue]) -> list[Mark]:
    """The marks to count. A quote counts for its issuer, and an outcome for its recorder."""
    marks = [Mark(name, each.by, each.day) for each in deleted for name in ("Quotes", "Deleted")]
    for each in quotes:
        issuer, day = each.heading.representative, each.heading.issued_at.date()
        marks.append(Mark("Quotes", issuer, day))
        if each.outcome is None:
            marks.append(Mark("None", issuer, day))
            continue
        marks.append(Mark(each.standing, each.outcome.by, day))
        if each.read_out:
            marks.append(Mark("Read out", each.outcome.by, day))
    return marks


def deleted_issues(
    desk: Desk, by: str | None = None, first: date | None = None, last: date | None = None
) -> list[Issue]:
    """Who issued each deleted quote and when: all, or one person's from one day to another."""
    issues = {
        each.number: each.issue
        for each in find_deletions(desk)
        if each.issue and each.note and each.note.reason != "undelivered"
    }
    first, last = first or date.min, last or date.max
    found = [each for each in issues.values() if first <= each.day <= last]
    return [each for each in found if by is None or each.by.casefold() == by.strip().casefold()]


def tally(marks: Sequence[Mark]) -> dict[str, int]:
    """The count of each column."""
    counts = Counter(each.column for each in marks)
    return {name: counts[name] for name in _COUNTS}


def by_representative(marks: Sequence[Mark]) -> dict[str, list[Mark]]:
    """The marks of each representative. Names that differ only in case are one person's."""
    groups = _grouped(marks, lambda each: each.person.casefold())
    return {group[0].person: group for group in groups.values()}


def by_day(marks: Sequence[Mark]) -> dict[str, list[Mark]]:
    """The marks of each day, which is written as in JSON. The newest day is first."""
    return dict(reversed(_grouped(marks, lambda each: each.day.isoformat()).items()))


def _grouped(marks: Sequence[Mark], key: Callable[[Mark], str]) -> dict[str, list[Mark]]:
    groups: dict[str, list[Mark]] = {}
    for each in marks:
        groups.setdefault(key(each), []).append(each)
    return dict(sorted(groups.items()))


def counts_page(quotes: Sequence[Listed], deleted: Sequence[Issue]) -> Exhibit:
    marks = marks_of(quotes, deleted)
    if not marks:
        return Exhibit("", ["No quotes found."])

    def row(name: str, group: Sequence[Mark]) -> list[Cell]:
        return [name, *map(count, tally(group).values())]

    people = [row(name, group) for name, group in by_representative(marks).items()]
    people.append(row("All", marks))
    days = [row(us_date(date.fromisoformat(day)), group) for day, group in by_day(marks).items()]
    changes = [each for each in quotes if each.standing == "Accepted"]
    lead = (
        "A quote counts for whoever issued it, and its newest outcome for whoever recorded that. "
    )
    lead += 'An accepted quote is "Read out" only if the accepted choice\'s conditions were.'
    unread = sum(not each.read_out for each in changes)
    if unread:
        lead += f" Accepted with no record of that: {unread:,} of {len(changes):,}."
    by_person = Table(("Name", *_COUNTS), people, "By representative", has_total=True)
    return Exhibit("", [lead, by_person, Table(("Day", *_COUNTS), days, "By day")])


def find_deletions(desk: Desk) -> list[Deleted]:
    """Every deleted quote, the newest first."""
    read = partial(deleted_quotes, desk.quotes, desk.share)
    found = within(_SECONDS, desk.share, read) if desk.share else read()
    return sorted(found, key=_deleted_at, reverse=True)


def _deleted_at(deleted: Deleted) -> datetime:
    if deleted.note:
        return deleted.note.at
    return deleted.no_later_than or datetime.min.replace(tzinfo=UTC)


def deletions_page(deletions: Sequence[Deleted], most: int | None = None) -> Exhibit:
    if not deletions:
        return Exhibit("", ["No quote has been deleted."])
    listed = deletions[:most]
    parts: list[ExhibitPart] = [
        Table(("Quote", "Deleted", "By", "Reason"), [_deletion_row(each) for each in listed])
    ]
    if len(listed) < len(deletions):
        parts.append(
            f"These are the newest {most:,} of {len(deletions):,}. "
            "The command ratedesk quotes deleted lists them all."
        )
    if any(each.note is None for each in listed):
        parts.append(
            "Who deleted a quote is not known if an earlier release did it, or if the desk's "
            "note of it has not reached the share whole."
        )
    return Exhibit("", parts)


def _deletion_row(deleted: Deleted) -> list[Cell]:
    note = deleted.note
    if note:
        reason = EVERY_REASON.get(note.reason, note.reason) or "None given"
        return [deleted.number, _moment(note.at), note.by, reason]
    when = f"Before {_moment(deleted.no_later_than)}" if deleted.no_later_than else NOT_KNOWN
    return [deleted.number, when, NOT_KNOWN, NOT_KNOWN]
