"""accounts: the billing system's extract, as the source for look-ups."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from desktop.batch.loading import load_accounts
from desktop.cli import common
from desktop.cli.batch import extract_flags, progress_bar, source_of
from desktop.text.wording import counted
from rates_db.usage.model import ALL_METERS


@click.group()
def accounts() -> None:
    """Load the accounts that desks look up."""


@accounts.command()
@click.argument("file", type=common.PATH)
@extract_flags
def load(file: Path, **flags: Any) -> None:
    """Make a billing extract the source for look-ups, in place of the one before."""
    desk = common.open_desk()
    source = source_of(file, date.today(), flags | {"meter": flags["meter"] or ALL_METERS}, desk)
    with progress_bar() as progress:
        loaded = load_accounts(source, desk, progress)
    click.echo(f"Loaded {counted(loaded.accounts, 'account')} into {desk.accounts_folder}.")
    if loaded.faulty:
        click.echo(f"{counted(loaded.faulty, 'account')} could not be read. A look-up says why.")
        click.echo("\n".join(f"  {fault}" for fault in loaded.faults))
    if loaded.unused:
        click.echo(f"These columns were not used: {', '.join(loaded.unused)}.")
