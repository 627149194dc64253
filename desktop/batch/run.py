"""A batch from end to end: deal the rows out, price the buckets on every core, merge."""

import shutil
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from msgspec import Struct

from desktop.batch.accounts import Source, each_account
from desktop.batch.letters import is_one_file, issue_staged
from desktop.batch.output import write_results
from desktop.batch.task import Summary, Task
from desktop.services import upkeep
from desktop.services.desk import SHARE_SECONDS, Desk
from desktop.text.wording import counted
from rates_db.base.errors import InputError
from rates_db.base.files import check_writable, replacing
from rates_db.base.money import exactly
from rates_db.base.progress import Progress
from rates_db.storage.leftovers import work_folder

_SECONDS_A_QUOTE = 0.2
"""How much longer the share is waited for, for each quote to be sent."""


class BatchRequest(Struct, frozen=True):
    source: Source
    out: Path
    task: Task
    pdfs: Path | None = None
    """Where any letters go: a folder, or one PDF to print."""


@exactly
def run_batch(request: BatchRequest, desk: Desk, progress: Progress) -> Summary:
    """Run a task on every account and write the results. If `progress` raises, nothing is left."""
    _check(request)
    catalog = desk.shelf.in_use().catalog()  # An open call may still be on an earlier one.
    source, task, issued = request.source, request.task, 0
    columns = task.columns(catalog, source.priced_on)
    summary = task.summary(catalog, source.priced_on)
    with work_folder(desk.home) as folder:
        summary.unused, results = each_account(source, task, catalog, desk.home, folder, progress)

        def counted_rows() -> Iterator[list[str]]:
            for result in results:
                summary.add(result)
                yield [result.cells[heading] for heading in columns]

        written = folder / f"results{request.out.suffix.lower()}"
        write_results(written, columns, counted_rows(), summary)
        progress(1, 1)  # The last moment at which it can be canceled.
        if request.pdfs:
            issued = issue_staged(desk, folder, request.pdfs)
            told = f"{counted(issued, 'letter')} went to {request.pdfs}."
            summary.news.append(told if issued else "No account was due a letter.")
        _deliver(written, request.out, desk.home)
    if issued:
        troubles = upkeep.trade_quotes(desk, SHARE_SECONDS + issued * _SECONDS_A_QUOTE)
        summary.news += (trouble.text for trouble in troubles)
    return summary


def _check(request: BatchRequest) -> None:
    out, pdfs, extract = request.out, request.pdfs, request.source.extract
    if out.suffix.lower() not in (".csv", ".xlsx") or out.resolve() == extract.resolve():
        raise InputError(
            "Name a .csv or .xlsx file for the results, other than the extract.", str(out)
        )
    if pdfs and is_one_file(pdfs):
        check_writable(pdfs)
    elif pdfs and not pdfs.is_dir():
        raise InputError("There is no such folder for the PDFs. Create it first.", str(pdfs))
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
