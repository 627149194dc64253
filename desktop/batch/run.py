"""A batch from end to end: deal the rows out, price the buckets on every core, merge."""

import heapq
import multiprocessing
import os
import shutil
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, suppress
from datetime import date, datetime
from pathlib import Path

from msgspec import Struct

from desktop.batch import worker
from desktop.batch.letters import issue_staged
from desktop.batch.output import write_results
from desktop.batch.summary import BatchSummary
from desktop.services import upkeep
from desktop.services.desk import SHARE_SECONDS, Desk
from rates_db.base.errors import InputError
from rates_db.base.files import blaming, check_writable, replacing
from rates_db.base.money import exactly
from rates_db.base.progress import Progress
from rates_db.batch.extract import deal, lay_out
from rates_db.model.catalog import Catalog
from rates_db.storage.leftovers import work_folder
from rates_db.usage.formats.recognize import open_stream
from rates_db.usage.model import ReadingOptions

_STEPS = 1000
_DEALT, _PRICED = 80, 950
"""How far along the progress bar each stage ends."""

_SECONDS_A_QUOTE = 0.2
"""How much longer the share is waited for, for each quote to be sent."""
_MOST_PROCESSES = 60
"""The most worker processes that Windows can wait on."""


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
    headings = worker.headings(catalog, request.priced_on)
    summary = BatchSummary(headings, catalog, request.priced_on)
    with work_folder(desk.home) as folder:
        summary.unused, results = _price_all(request, desk, catalog, folder, progress)

        def merged() -> Iterator[list[str]]:
            for _, row in heapq.merge(*map(worker.results_in, results)):
                summary.add(row)
                if summary.accounts % 2000 == 0:
                    progress(_PRICED, _STEPS)
                yield row

        written = folder / f"results{request.out.suffix.lower()}"
        write_results(written, headings, merged(), summary)
        progress(_STEPS, _STEPS)  # The last moment at which it can be canceled.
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


def _price_all(
    request: BatchRequest, desk: Desk, catalog: Catalog, folder: Path, progress: Progress
) -> tuple[list[str], list[Path]]:
    """Price the extract in buckets. Returns its unused columns, and each bucket's results."""
    with blaming(request.extract), open_stream(request.extract) as stream:
        extract, rows = lay_out(stream, request.options, catalog.questions.values())
        # A PDF costs far more than pricing, so its buckets are smaller.
        size = stream.size * (50 if request.pdfs else 1)
        extract, buckets = deal(
            extract, rows, size, folder, lambda n, of: progress(n * _DEALT // of, _STEPS)
        )
    setup = worker.Setup(
        extract,
        request.defaults,
        request.priced_on,
        catalog.contents,
        desk.home,
        folder,
        with_quotes=request.pdfs is not None,
    )
    results: list[Path] = []
    with closing(_priced(setup, buckets, request.processes or os.cpu_count() or 1)) as priced:
        for result in priced:
            results += [result] if result else []
            progress(_DEALT + (_PRICED - _DEALT) * len(results) // len(buckets), _STEPS)
    return extract.unused, results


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


def _priced(
    setup: worker.Setup, buckets: Sequence[Path], processes: int
) -> Generator[Path | None, None, None]:
    """Each bucket's results as they come, and None now and then to show that it is alive."""
    if min(processes, len(buckets)) <= 1:
        yield from map(worker.Worker(setup).run, buckets)
        return
    # Spawned everywhere, as on Windows: forking a process that has Qt's threads is not safe.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(
        min(processes, len(buckets), _MOST_PROCESSES), context, worker.begin, (setup,)
    )
    try:
        waiting = {pool.submit(worker.work, bucket) for bucket in buckets}
        while waiting:
            done, waiting = wait(waiting, 0.3, FIRST_COMPLETED)
            yield from (future.result() for future in done)
            yield None
    except BrokenProcessPool:
        raise InputError("A worker process was stopped, perhaps for memory. Use fewer.") from None
    finally:
        buckets[0].with_name("stop").touch()
        pool.shutdown(cancel_futures=True)
