"""Running a task on every account of an extract, on several processes."""

import heapq
import multiprocessing
import os
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from datetime import date
from pathlib import Path

from msgspec import Struct

from desktop.batch import worker
from desktop.batch.task import AccountResult, Task
from rates_db.base.errors import InputError
from rates_db.base.files import blaming
from rates_db.base.progress import Progress
from rates_db.batch.extract import deal, lay_out
from rates_db.model.catalog import Catalog
from rates_db.usage.formats.recognize import open_stream
from rates_db.usage.model import ReadingOptions

_STEPS = 1000
_DEALT, _PRICED = 80, 950
"""How far along the progress bar each stage ends."""

_MOST_PROCESSES = 60
"""The most worker processes that Windows can wait on."""


class Source(Struct, frozen=True):
    """An extract, and how to read it."""

    extract: Path
    options: ReadingOptions
    defaults: dict[str, str]
    """Customer details for accounts whose rows do not give them."""
    priced_on: date
    processes: int | None = None


def each_account(
    source: Source, task: Task, catalog: Catalog, home: Path, folder: Path, progress: Progress
) -> tuple[list[str], Iterator[AccountResult]]:
    """The extract's unused columns, and each account's results in order."""
    with blaming(source.extract), open_stream(source.extract) as stream:
        extract, rows = lay_out(stream, source.options, catalog.questions.values())
        size = stream.size * (50 if task.is_slow else 1)  # A slow task has smaller buckets.
        extract, buckets = deal(
            extract, rows, size, folder, lambda n, of: progress(n * _DEALT // of, _STEPS)
        )
    setup = worker.Setup(
        extract, source.defaults, source.priced_on, catalog.contents, home, folder, task
    )
    results: list[Path] = []
    with closing(_worked(setup, buckets, source.processes or os.cpu_count() or 1)) as worked:
        for result in worked:
            if result:
                results.append(result)
            progress(_DEALT + (_PRICED - _DEALT) * len(results) // len(buckets), _STEPS)

    def merged() -> Iterator[AccountResult]:
        for done, ranked in enumerate(heapq.merge(*map(worker.results_in, results)), start=1):
            if done % 2000 == 0:
                progress(_PRICED, _STEPS)
            yield ranked.result

    return extract.unused, merged()


def _worked(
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
