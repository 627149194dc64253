"""The catalog commands that concern the share: draft, publish, publications, diff and restore."""

from datetime import date
from pathlib import Path
from typing import cast, get_args

import click
import msgspec

from desktop.cli import common
from desktop.exhibits.catalog import review
from desktop.exhibits.export import as_text
from desktop.services import publications as history
from desktop.services import upkeep
from rates_db.base.errors import InputError, unknown
from rates_db.storage.catalog.merging import Side


def _sides(text: object) -> list[Side]:
    sides = [side.strip() for side in str(text).split(",")]
    for side in sides:
        if side not in get_args(Side):
            raise InputError(unknown(side, "side", get_args(Side)))
    return cast(list[Side], sides)


@click.command()
@click.option(
    "--keep",
    type=common.Checked("mine|theirs,...", _sides),
    help="Whose figure to keep where both changed it: one word for each, or one for all.",
)
def draft(keep: list[Side] | None) -> None:
    """Bring the newest published catalog into the draft, and show its changes."""
    desk = common.open_desk()
    if desk.share is None:
        raise InputError("Only a desk that follows a share has a draft. Set RATEDESK_SHARE.")
    drafted = desk.shelf.refresh_draft(keep or ()).catalog()
    click.echo(f"{upkeep.catalog_age(desk)}\n")
    click.echo(as_text(review(desk.catalog, drafted, date.today())))


@click.command()
@click.argument("folder", metavar="[DIR]", type=common.PATH, required=False)
def publish(folder: Path | None) -> None:
    """Publish the draft to this desk's share. A desk with no share publishes its catalog to DIR."""
    desk = common.open_desk()
    folder = folder or desk.share
    if folder is None:
        raise InputError("This desk follows no share. Name the shared folder to publish to.")
    publication = desk.shelf.publish(folder, desk.user)
    upkeep.report(desk)
    click.echo(f"Published catalog {publication.number} to {folder}")
    for change in desk.renew_catalog():
        click.echo(f"  - {change}")


@click.command()
@common.json_flag
def publications(as_json: bool) -> None:
    """List the catalogs on the share, newest first."""
    listed = history.list_publications(common.open_desk())
    if as_json:
        common.print_json(msgspec.to_builtins(listed))
    else:
        click.echo(as_text(history.publications_exhibit(listed)))


@click.command()
@click.argument("first", metavar="A", type=int)
@click.argument("second", metavar="B", type=int)
def diff(first: int, second: int) -> None:
    """Show what changes from published catalog A to published catalog B."""
    click.echo(as_text(history.difference(common.open_desk(), first, second)))


@click.command()
@click.argument("number", type=int)
def restore(number: int) -> None:
    """Make an earlier published catalog the draft, in place of the draft's own changes."""
    click.echo(as_text(history.restore_publication(common.open_desk(), number)))


COMMANDS = (draft, publish, publications, diff, restore)
