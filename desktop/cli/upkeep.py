"""desks, sync and restore."""

import click
import msgspec

from desktop.cli import common
from desktop.exhibits.export import as_text
from desktop.services import supervision, upkeep
from desktop.services.desk import Desk
from rates_db.base.errors import InputError
from rates_db.storage.database import home_folder


@click.command()
@common.json_flag
def desks(as_json: bool) -> None:
    """List the desks on the share, with their release, catalog and last contact."""
    found, newest = supervision.find_desks(common.open_desk(quotes=True))
    if as_json:
        common.print_json(msgspec.to_builtins(found))
    else:
        click.echo(as_text(supervision.desks_page(found, newest)))


@click.command()
def sync() -> None:
    """Take the share's catalog and trade quotes with it, checking every copy of each."""
    desk = Desk()
    if desk.share is None:
        raise InputError("This desk follows no share. Set RATEDESK_SHARE.")
    troubles = upkeep.do_everything(desk, upkeep.PATIENT_SECONDS)
    click.echo("\n".join((*desk.renew_catalog(), *desk.take_news(), upkeep.catalog_age(desk))))
    if troubles:
        raise InputError("\n".join(map(common.worded, troubles)))


@click.command()
def restore() -> None:
    """Bring back quotes, catalogs, settings and layouts that are damaged or lost."""
    click.echo("\n".join(upkeep.restore(home_folder())))
