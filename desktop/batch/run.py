"""A batch from end to end: deal the rows out, price the buckets on every core, merge."""

import shutil
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path

from msgspec import Struct

from desktop.batch.accounts import Source, each_account
from desktop.batch.comparing import Comparing
from desktop.batch.letters import issue_staged
from desktop.batch.output import write_results
from desktop.batch.summary import BatchSummary
from desktop.services import upkeep
from desktop.services.desk import SHARE_SECONDS, Desk
from rates_db.base.errors import InputError
from rates_db.base.files import check_writable, replacing
from rates_db.base.money import exactly
from rates_db.base.progress import Progress
from rates_db.storage.leftovers import work_folder
from rates_db.usage.model import ReadingOptions

_SECONDS_A_QUOTE = 0.2
"""How much longer the share is waited for, for each quote to be sent."""


class BatchRequest(Struct, frozen=True):
    extract: Path
    out: Path
    options: ReadingOptions
    defaults: dict[str, str]
    """Customer details for accounts whose rows do not give them."""
    priced_on: date
    pdfs: Path | None = None
    processes: int | None = None


@exactly
def run_batch(request: BatchRequest, desk: Desk, progress: Progress) -> BatchSummary:
    """Price every account and write the results. If `progress` raises, nothing is left."""
    _check(request)
    catalog = desk.shelf.in_use().catalog()  # An open call may still be on an earlier one.
    task = Comparing(with_quotes=request.pdfs is not None)
    headings = task.headings(catalog, request.priced_on)
    summary = BatchSummary(headings, catalog, request.priced_on)
    source = Source(
        request.extract, request.options, request.defaults, request.priced_on, request.processes
    )
    with work_folder(desk.home) as folder:
        summary.unused, rows = each_account(source, task, catalog, desk.home, folder, progress)

        def counted() -> Iterator[list[str]]:
            for row in rows:
                summary.add(row)
                yield row

        written = folder / f"results{request.out.suffix.lower()}"
        write_results(written, headings, counted(), summary)
        progress(1, 1)  # The last moment at which it can be canceled.
        issued = issue_staged(desk, folder, request.pdfs) if request.pdfs else 0
        _deliver(written, request.out, desk.home)
    if issued:
        troubles = upkeep.trade_quotes(desk, SHARE_SECONDS + issued * _SECONDS_A_QUOTE)
        summary.troubles = [trouble.text for trouble in troubles]
    return summary


def _check(request: BatchRequest) -> None:
    out = request.out
    if out.suffix.lower() not in (".csv", ".xlsx") or out.resolve() == request.extract.resolve():
        raise InputError(
            "Name a .csv or .xlsx file for the results, other than the extract.", str(out)
        )
    if request.pdfs and not request.pdfs.is_dir():
        raise InputError(
            "There is no such folder for the PDFs. Create it first.", str(request.pdfs)
        )
    check_writable(out)


def _deliver(written: Path, out: Path, home: Path) -> None:
    """Put the results in `out`. If that fails, they are kept under another name."""

    def copy_to(path: Path) -> None:
        with written.open("rb") as source, replacing(path) as file:
            shutil.copyfileobj(source, file)

    try:
        copy_to(out)
    except InputError as error:
        name = f"{out.stem} {datetime.now():%Y-%m-%d %H%M%S}{out.suffix}"
        for spare in (out.with_name(name), home / name):
            with suppress(InputError):
                copy_to(spare)
                break
        else:
            raise
        text = f"{error.problems[0].text} The batch is done, and its results are in {spare}."
        raise InputError(text, str(out)) from None
