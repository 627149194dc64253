"""quotes: the history."""

from collections import Counter
from datetime import date
from pathlib import Path
from typing import get_args

import click
import msgspec

from desktop.cli import common
from desktop.exhibits.export import as_text
from desktop.exhibits.model import Exhibit, Table
from desktop.services import stored_quote, supervision
from desktop.services.desk import Desk
from desktop.services.email_draft import email_draft
from desktop.services.quote_choices import choices_of_quote
from desktop.services.quote_list import Listed, due_quotes, export_quotes, issued, listed
from desktop.text.wording import counted
from rates_db.base.dates import DAY
from rates_db.base.errors import InputError
from rates_db.base.files import write_bytes
from rates_db.storage.quotes.deletion_notes import REASONS, Deleted, Issue
from rates_db.storage.quotes.outcome_note import AcceptedChoice, Outcome, OutcomeNote
from rates_db.storage.quotes.record import Heading

_COLUMNS = (
    "Number",
    "Date",
    "Name",
    "Account",
    "Representative",
    "Rate",
    "Amount",
    "Outcome by",
    "Outcome",
    "Conditions read out",
)
_DUE_COLUMNS = ("Number", "Call back on", "Name", "Account", "Phone", "Outcome", "Outcome by")
_yes = click.option("--yes", is_flag=True, help="Do not ask first.")


@click.group()
def quotes() -> None:
    """Find, reprint, requote and delete quotes."""


@quotes.command("list")
@click.argument("words", nargs=-1)
@click.option("--by", metavar="NAME", help="Only this representative's.")
@click.option("--from", "first", type=common.DATE, help="Only those issued on or after this day.")
@click.option("--to", "last", type=common.DATE, help="Only those issued on or before this day.")
@click.option("--due", is_flag=True, help="Only those whose call-back is due, the oldest first.")
@click.option("--counts", is_flag=True, help="Count them by representative and by day.")
@common.json_flag
def list_(
    words: tuple[str, ...],
    by: str | None,
    first: date | None,
    last: date | None,
    due: bool,
    counts: bool,
    as_json: bool,
) -> None:
    """List quotes, newest first: all, or those with WORDS in their number, name and so on."""
    if first and last and first > last:
        raise click.UsageError("--from is after --to.")
    desk = common.open_desk(quotes=True)
    if due:  # Here `by` is who set the call-back, and not who issued the quote.
        found = issued(due_quotes(desk, " ".join(words), by), None, first, last)
    else:
        found = issued(desk.quotes.search(" ".join(words)), by, first, last)
    if counts:
        gone = [] if words or due else supervision.deleted_issues(desk, by, first, last)
        _print_counts(listed(desk, found), gone, as_json)
    elif as_json:
        common.print_json([_as_json(each) for each in listed(desk, found)])
    else:
        _print_table(listed(desk, found), _DUE_COLUMNS if due else _COLUMNS)


def _print_table(found: list[Listed], columns: tuple[str, ...]) -> None:
    rows = [[cells[name] for name in columns] for cells in map(Listed.cells, found)]
    table = Table(columns, rows)
    counts = Counter(each.heading.number for each in found)
    twice = [number for number, count in counts.items() if count > 1]
    notes = (f"Two quotes have the number {n}. The older is {n}/1, the newer {n}/2." for n in twice)
    click.echo(as_text(Exhibit("", [table if rows else "No quotes found.", *notes])))


def _print_counts(found: list[Listed], gone: list[Issue], as_json: bool) -> None:
    if not as_json:
        click.echo(as_text(supervision.counts_page(found, gone)))
        return

    def tally(group: list[supervision.Mark]) -> dict[str, int]:
        return {name.lower().replace(" ", "_"): n for name, n in supervision.tally(group).items()}

    marks = supervision.marks_of(found, gone)
    people, days = supervision.by_representative(marks), supervision.by_day(marks)
    common.print_json(
        {
            "all": tally(marks),
            "by_representative": {name: tally(group) for name, group in people.items()},
            "by_day": {day: tally(group) for day, group in days.items()},
        }
    )


def _as_json(each: Listed) -> dict[str, object]:
    newest = _outcome_json(each.outcome) if each.outcome else {}
    return {
        **msgspec.to_builtins(msgspec.structs.asdict(each.heading)),
        "rate": each.rate,
        "amount": each.amount,
        "outcome": newest.get("outcome"),
        "outcome_note": newest.get("note"),
        "read_out": each.read_out if each.outcomes else None,
        "replaced_by": each.replaced_by,
        "choice": each.choice.id if each.choice else None,
        "referred_to": newest.get("referred_to"),
        "call_back_on": newest.get("call_back_on"),
        "outcomes": [_outcome_json(note) for note in each.outcomes],
    }


def _outcome_json(note: OutcomeNote) -> dict[str, object]:
    return {
        "at": note.at.isoformat(),
        "by": note.by,
        "outcome": note.outcome,
        "note": note.note,
        "read_out": note.read_out,
        "choice": note.choice.id if note.choice else None,
        "referred_to": note.referred_to or None,
        "call_back_on": note.call_back_on.isoformat() if note.call_back_on else None,
    }


@quotes.command()
@click.argument("words", nargs=-1)
@click.option("--out", type=common.PATH, required=True, help="The .csv or .xlsx file to write.")
def export(words: tuple[str, ...], out: Path) -> None:
    """Write the list of quotes, with their outcomes: all, or those with WORDS."""
    desk = common.open_desk(quotes=True)
    count = export_quotes(desk, desk.quotes.search(" ".join(words)), out)
    click.echo(f"Wrote {counted(count, 'quote')} to {out}.")


@quotes.command()
@click.argument("number")
@click.argument("outcome", type=click.Choice(get_args(Outcome), case_sensitive=False))
@click.option("--note", default="", metavar="TEXT", help="Anything more to say of it.")
@click.option("--read-out", is_flag=True, help="The conditions were read out to the caller.")
@click.option("--choice", metavar="ID", help="The choice that was accepted, like 251 or budget.")
@click.option("--call-back", type=common.DATE, help="The day on which to call the customer back.")
@click.option("--referred-to", default="", metavar="TEXT", help="Who the caller was referred to.")
def outcome(
    number: str,
    outcome: Outcome,
    note: str,
    read_out: bool,
    choice: str | None,
    call_back: date | None,
    referred_to: str,
) -> None:
    """Record what came of a quote. Its earlier outcomes are kept."""
    if choice is not None and outcome != "accepted":
        raise click.UsageError("--choice goes only with the outcome accepted.")
    desk = common.open_desk(quotes=True)
    heading = desk.quotes.find(number)
    accepted = _accepted_choice(desk, heading, choice) if outcome == "accepted" else None
    desk.record_outcome(heading, outcome, note, read_out, accepted, call_back, referred_to)
    common.send_quotes(desk)
    which = f": {accepted.title}" if accepted else ""
    click.echo(f"Quote {heading.number} is recorded as {outcome}{which}.")


def _accepted_choice(desk: Desk, heading: Heading, typed: str | None) -> AcceptedChoice | None:
    """The choice that was typed, or else the quote's only one."""
    try:
        choices = choices_of_quote(desk.open_quote(heading), desk.catalog)
    except InputError as error:
        if typed is not None:
            raise
        desk.tell(f"No choice is recorded, since the quote cannot be opened. {error}")
        return None
    if typed is not None:
        return choices.named(typed)
    if choices.every and not choices.only:
        ids = ", ".join(each.id for each in choices.every)
        desk.tell(f"No choice is recorded. To say which it was, add --choice with one of: {ids}.")
    return choices.only


@quotes.command()
@click.argument("number")
def show(number: str) -> None:
    """Show a quote's summary and outcomes, who made it, and whether it still stands."""
    desk = common.open_desk(quotes=True)
    quote = desk.quote(number)
    (since,) = listed(desk, [quote.heading])
    click.echo(since.sequel + stored_quote.describe(quote, desk.catalog, date.today()))


@quotes.command()
@click.argument("number")
@click.option("--pdf", type=common.PATH, required=True, metavar="OUT", help="The PDF to write.")
def reprint(number: str, pdf: Path) -> None:
    """Write a quote's PDF exactly as it was issued."""
    write_bytes(pdf, common.open_desk(quotes=True).quote(number).pdf)


@quotes.command()
@click.argument("number")
def requote(number: str) -> None:
    """Show a quote beside the same case at today's prices."""
    desk = common.open_desk(quotes=True)
    click.echo(as_text(stored_quote.what_moved(desk.quote(number), desk.catalog, date.today())))


@quotes.command()
@click.argument("number")
@click.option("--out", type=common.PATH, required=True, help="The .eml file to write.")
def email(number: str, out: Path) -> None:
    """Write an e-mail draft with the quote attached."""
    desk = common.open_desk(quotes=True)
    write_bytes(out, email_draft(desk.quote(number), desk.settings))


def _delete(
    desk: Desk, found: list[Heading], yes: bool, by_age: bool = False, reason: str = ""
) -> None:
    if found and not yes:
        click.confirm(f"Delete {counted(len(found), 'quote')} for good?", abort=True)
    click.echo(f"Deleted {counted(desk.delete_quotes(found, by_age, reason), 'quote')}.")
    common.send_quotes(desk)


@quotes.command()
@click.argument("numbers", nargs=-1, required=True)
@click.option("--reason", type=click.Choice(list(REASONS), case_sensitive=False), help="Why.")
@_yes
def delete(numbers: tuple[str, ...], reason: str | None, yes: bool) -> None:
    """Delete quotes for good."""
    desk = common.open_desk(quotes=True)
    _delete(desk, [desk.quotes.find(number) for number in numbers], yes, reason=reason or "")


@quotes.command()
@common.json_flag
def deleted(as_json: bool) -> None:
    """List the deleted quotes, newest first, with who deleted each, when and why."""
    found = supervision.find_deletions(common.open_desk(quotes=True))
    if as_json:
        common.print_json([_deleted_json(each) for each in found])
    else:
        click.echo(as_text(supervision.deletions_page(found)))


def _deleted_json(each: Deleted) -> dict[str, object]:
    data = {"number": each.number, "at": None, "by": None, "reason": None}
    note = each.note
    if note:
        data |= {"at": note.at.isoformat(), "by": note.by, "reason": note.reason or None}
    return {**data, "no_later_than": msgspec.to_builtins(each.no_later_than)}


@quotes.command()
@click.option("--older-than", type=click.IntRange(1, 36500), required=True, metavar="DAYS")
@_yes
def purge(older_than: int, yes: bool) -> None:
    """Delete every quote issued more than DAYS ago."""
    desk = common.open_desk(quotes=True)
    _delete(desk, desk.quotes.issued_before(date.today() - older_than * DAY), yes, by_age=True)
