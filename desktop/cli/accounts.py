"""accounts: the billing system's extract, as the source for look-ups."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from desktop.batch.loading import LosesAccounts, load_accounts
from desktop.cli import common
from desktop.cli.batch import extract_flags, progress_bar, source_of
from desktop.exhibits.export import as_text
from desktop.exhibits.model import Exhibit, Table
from desktop.services import look_up
from desktop.services.desk import SHARE_SECONDS
from rates_db.base.errors import InputError
from rates_db.usage.model import ALL_METERS

_MOST_FOUND = 100


@click.group()
def accounts() -> None:
    """Load and search the accounts that desks look up."""


@accounts.command()
@click.argument("file", type=common.PATH)
@click.option("--confirm", is_flag=True, help="Load it even if over a fifth of the accounts go.")
@extract_flags
def load(file: Path, confirm: bool, **flags: Any) -> None:
    """Make a billing extract the source for look-ups, in place of the one before."""
    desk = common.open_desk()
    source = source_of(file, date.today(), flags | {"meter": flags["meter"] or ALL_METERS}, desk)
    try:
        with progress_bar() as progress:
            loaded = load_accounts(source, desk, progress, confirm)
    except LosesAccounts as error:
        raise InputError(f"{error}\nTo load it all the same, add --confirm.") from None
    for sentence, lines in loaded.report():
        click.echo("\n  ".join((sentence, *lines)))


@accounts.command()
@click.argument("words", nargs=-1, required=True)
@common.json_flag
def find(words: tuple[str, ...], as_json: bool) -> None:
    """List the loaded accounts whose name, address or phone has all the WORDS."""
    found = look_up.find(common.open_desk(), " ".join(words), _MOST_FOUND, SHARE_SECONDS)
    if found is None:
        raise InputError(look_up.NOT_SET_UP)
    if as_json:
        common.print_json([each._asdict() for each in found.matches])
    elif found.matches:
        rows = [[each.account, each.name, each.address, each.phone] for each in found.matches]
        click.echo(as_text(Exhibit("", [Table(("Account", "Name", "Address", "Phone"), rows)])))
    if found.advice:
        click.echo(found.advice, err=as_json)
