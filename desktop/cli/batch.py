"""batch."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any, get_args

import click

from desktop.batch.run import BatchRequest, run_batch
from desktop.batch.summary import summary_exhibit
from desktop.cli import common
from desktop.exhibits.export import as_text
from desktop.services.desk import Desk
from rates_db.base.errors import InputError, unknown
from rates_db.base.progress import Progress
from rates_db.model.case import ANY_UTILITY, CustomerClass

extract_flags = common.together(
    click.option("--processes", type=click.IntRange(1), help="By default one for each core."),
    click.option(
        "--class", "kind", type=click.Choice(get_args(CustomerClass)), help="Where not given."
    ),
    click.option("--utility", help="The utility, where the rows do not give it."),
    common.usage_flags,
)


def defaults_of(flags: common.Flags, desk: Desk) -> dict[str, str]:
    """The customer's details for accounts whose rows do not give them."""
    utility = flags["utility"] or desk.settings.utility
    if utility not in (known := [ANY_UTILITY, *desk.catalog.utilities]):
        raise InputError(f"--utility: {unknown(utility, 'utility', known)}")
    return {"utility": utility} | ({"class": flags["kind"]} if flags["kind"] else {})


@contextmanager
def progress_bar() -> Iterator[Progress]:
    with click.progressbar(length=100, file=sys.stderr, hidden=not sys.stderr.isatty()) as bar:
        yield lambda done, of: bar.update(done * 100 // of - bar.pos)
        bar.update(100 - bar.pos)


@click.command()
@click.argument("file", type=common.PATH)
@click.option("--out", type=common.PATH, required=True, help="The .csv or .xlsx file to write.")
@click.option(
    "--pdfs", type=common.PATH, metavar="DIR", help="Also issue a quote for each account."
)
@click.option(
    "--priced-on", type=common.DATE, help="The day whose prices to use; by default today."
)
@extract_flags
def batch(file: Path, out: Path, pdfs: Path | None, processes: int | None, **flags: Any) -> None:
    """Compare every account in a billing extract. Ctrl+C cancels."""
    desk, day = common.open_desk(), flags["priced_on"] or date.today()
    options, defaults = common.usage_options(flags), defaults_of(flags, desk)
    request = BatchRequest(file, out, options, defaults, day, pdfs, processes)
    with progress_bar() as progress:
        summary = run_batch(request, desk, progress)
    click.echo(as_text(summary_exhibit(summary, out)))
