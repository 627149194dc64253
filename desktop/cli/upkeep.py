"""sync and restore."""

import click

from desktop.cli import common
from desktop.services import upkeep
from desktop.services.desk import Desk
from rates_db.base.errors import InputError
from rates_db.storage.database import home_folder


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
