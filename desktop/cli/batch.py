"""batch, impact and audit: the commands that run over a billing extract."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any, get_args

import click

from desktop.batch.accounts import Source
from desktop.batch.audit import Audit
from desktop.batch.comparing import Comparing, read_least_saving
from desktop.batch.impact import Impact
from desktop.batch.run import BatchRequest, run_batch
from desktop.cli import common
from desktop.exhibits.export import as_text
from desktop.services.desk import Desk
from desktop.services.rate_case import read_proposal
from rates_db.base.errors import InputError, unknown
from rates_db.base.progress import Progress, no_progress
from rates_db.model.case import ANY_UTILITY, CustomerClass

extract_flags = common.together(
    click.option("--processes", type=click.IntRange(1), help="By default one for each core."),
    click.option(
        "--class", "kind", type=click.Choice(get_args(CustomerClass)), help="Where not given."
    ),
    click.option("--utility", help="The utility, where the rows do not give it."),
    common.usage_flags,
)


def _defaults_of(flags: common.Flags, desk: Desk) -> dict[str, str]:
    """The customer's details for accounts whose rows do not give them."""
    if not flags["utility"]:
        desk.check_utility(desk.catalog)
    utility = flags["utility"] or desk.utility
    known = [ANY_UTILITY, *desk.catalog.utilities]
    if utility not in known:
        raise InputError(f"--utility: {unknown(utility, 'utility', known)}")
    return {"utility": utility} | ({"class": flags["kind"]} if flags["kind"] else {})


@contextmanager
def progress_bar() -> Iterator[Progress]:
    if not (sys.stderr and sys.stderr.isatty()):  # ratedeskw.exe has no standard error at all.
        yield no_progress
        return
    with click.progressbar(length=100, file=sys.stderr) as bar:
        yield lambda done, of: bar.update(done * 100 // of - bar.pos)
        bar.update(100 - bar.pos)


def source_of(file: Path, day: date, flags: common.Flags, desk: Desk) -> Source:
    options, defaults = common.usage_options(flags), _defaults_of(flags, desk)
    return Source(file, options, defaults, day, flags["processes"])


def _run(request: BatchRequest, desk: Desk) -> None:
    with progress_bar() as progress:
        summary = run_batch(request, desk, progress)
    click.echo(as_text(summary.exhibit(request.out)))


_to_results = common.together(
    click.argument("file", metavar="EXTRACT", type=common.PATH),
    click.option("--out", type=common.PATH, required=True, help="The .csv or .xlsx file to write."),
    extract_flags,
)


@click.command()
@_to_results
@click.option(
    "--pdfs",
    type=common.PATH,
    metavar="DIR|OUT.pdf",
    help="Also issue a letter for each account: to a folder, or as one file to print.",
)
@click.option("--only-savers", is_flag=True, help="Write letters only for those who would save.")
@click.option(
    "--saving-over", metavar="DOLLARS", help="Write letters only for firm savings over this."
)
@click.option(
    "--priced-on", type=common.DATE, help="The day whose prices to use; by default today."
)
def batch(file: Path, out: Path, pdfs: Path | None, only_savers: bool, **flags: Any) -> None:
    """Compare every account in a billing extract. Ctrl+C cancels."""
    if only_savers and not pdfs:
        raise InputError("--only-savers is about letters. Say where they go, with --pdfs.")
    least = None
    if flags["saving_over"] is not None:
        least = read_least_saving(flags["saving_over"], "--saving-over")
        if not pdfs:
            raise InputError("--saving-over is about letters. Say where they go, with --pdfs.")
    desk = common.open_desk()
    source = source_of(file, flags["priced_on"] or date.today(), flags, desk)
    task = Comparing("all" if pdfs else "none", least)
    if only_savers:
        task = Comparing("savers", least)
    _run(BatchRequest(source, out, task, pdfs), desk)


@click.command()
@_to_results
@common.proposed_option
def impact(file: Path, out: Path, proposed: Path, **flags: Any) -> None:
    """Price every account on its current rate, at present and as proposed."""
    desk = common.open_desk()
    proposal = read_proposal(proposed, desk.catalog)
    source = source_of(file, proposal.first_day, flags, desk)
    _run(BatchRequest(source, out, Impact(proposal.proposed.contents)), desk)


@click.command()
@_to_results
def audit(file: Path, out: Path, **flags: Any) -> None:
    """Check every account's billed amounts, and list the largest differences first."""
    desk = common.open_desk()
    _run(BatchRequest(source_of(file, date.today(), flags, desk), out, Audit()), desk)
