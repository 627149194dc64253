"""sync and restore."""

import click

from desktop.services import upkeep
from desktop.services.desk import Desk
from rates_db.base.errors import InputError

_PATIENT_SECONDS = 3600


@click.command()
def sync() -> None:
    """Take the share's catalog and trade quotes with it, however long that takes."""
    desk = Desk()
    if desk.share is None:
        raise InputError("This desk follows no share. Set RATEDESK_SHARE.")
    troubles = upkeep.keep_in_step(desk, _PATIENT_SECONDS)
    click.echo("\n".join((*desk.renew_catalog(), upkeep.catalog_age(desk))))
    if troubles:
        raise InputError("\n".join(troubles))


@click.command()
def restore() -> None:
    """Bring back quotes and catalog entries from backups and damaged files."""
    click.echo("\n".join(upkeep.restore(Desk())))
