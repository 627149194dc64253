"""quotes: the history."""

from collections import Counter
from datetime import date
from pathlib import Path

import click
import msgspec

from desktop.cli import common
from desktop.exhibits.export import as_text
from desktop.exhibits.model import Exhibit, Table
from desktop.services import stored_quote
from desktop.services.desk import Desk
from desktop.services.email_draft import email_draft
from desktop.text.wording import counted
from rates_db.base.dates import DAY, us_date
from rates_db.base.files import write_bytes
from rates_db.storage.quotes.record import Heading

_yes = click.option("--yes", is_flag=True, help="Do not ask first.")


@click.group()
def quotes() -> None:
    """Find, reprint, requote and delete quotes."""


@quotes.command("list")
@click.argument("words", nargs=-1)
@common.json_flag
def list_(words: tuple[str, ...], as_json: bool) -> None:
    """List quotes, newest first: all, or those with WORDS in their number, name and so on."""
    found = common.open_desk(quotes=True).quotes.search(" ".join(words))
    if as_json:
        common.print_json(msgspec.to_builtins(found))
        return
    rows = [
        [
            q.number,
            us_date(q.issued_at),
            us_date(q.valid_until),
            q.name,
            q.account,
            q.representative,
        ]
        for q in found
    ]
    table = Table(["Number", "Date", "Ask again after", "Name", "Account", "Made by"], rows)
    twice = [number for number, count in Counter(q.number for q in found).items() if count > 1]
    notes = (f"Two quotes have the number {n}. The older is {n}/1, the newer {n}/2." for n in twice)
    click.echo(as_text(Exhibit("", [table if rows else "No quotes found.", *notes])))


@quotes.command()
@click.argument("number")
def show(number: str) -> None:
    """Show a quote's call note, who made it, and whether it still stands."""
    desk = common.open_desk(quotes=True)
    click.echo(stored_quote.describe(desk.quote(number), desk.catalog, date.today()))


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


def _delete(desk: Desk, found: list[Heading], yes: bool, by_age: bool = False) -> None:
    if found and not yes:
        click.confirm(f"Delete {counted(len(found), 'quote')} for good?", abort=True)
    click.echo(f"Deleted {counted(desk.delete_quotes(found, by_age), 'quote')}.")
    common.send_quotes(desk)


@quotes.command()
@click.argument("numbers", nargs=-1, required=True)
@_yes
def delete(numbers: tuple[str, ...], yes: bool) -> None:
    """Delete quotes for good."""
    desk = common.open_desk(quotes=True)
    _delete(desk, [desk.quotes.find(number) for number in numbers], yes)


@quotes.command()
@click.option("--older-than", type=click.IntRange(1, 36500), required=True, metavar="DAYS")
@_yes
def purge(older_than: int, yes: bool) -> None:
    """Delete every quote issued more than DAYS ago."""
    desk = common.open_desk(quotes=True)
    _delete(desk, desk.quotes.issued_before(date.today() - older_than * DAY), yes, by_age=True)
