"""The default command: open the window."""

import gc
import os
import sys
from pathlib import Path

import click

from desktop.services import display
from rates_db.base.errors import InputError
from rates_db.base.files import read_bytes


@click.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False), required=False)
@click.option(
    "--screenshot",
    type=click.Path(path_type=Path, readable=False),
    metavar="OUT.png",
    help="Save the painted window and exit.",
)
@click.option("--preview", is_flag=True, help="With --screenshot, save the quote's preview.")
@click.option("--account", metavar="NUMBER", help="Open this caller, in the running window if any.")
def window(file: Path | None, screenshot: Path | None, preview: bool, account: str | None) -> None:
    """Open the window, with a case or usage file if given. This is the default command."""
    if file and account:
        raise click.UsageError("Give a FILE or --account, and not both.")
    if account and not screenshot:
        from desktop.window import inbox
        from rates_db.storage.database import home_folder

        if inbox.send(home_folder(), account):
            return
    if file and (screenshot or sys.stderr):  # With no console, the window says it instead.
        read_bytes(file)
    if not display.has_display():
        if not screenshot:
            raise InputError(
                "There is no display to open the window on. Try `ratedesk compare FILE`."
            )
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    packages = display.missing_packages()
    if packages:
        raise InputError(display.advice(packages))
    gc.disable()  # Starting makes many objects and no garbage. The app turns this on again.
    from desktop.window import app  # No other command needs Qt.

    app.run(file, screenshot, preview, account)
