"""One process's share of a batch: a bucket of accounts in, a file of results out."""

import gc
import multiprocessing
import os
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import NamedTuple

from msgspec import Struct, msgpack

from desktop.batch.task import AccountResult, Task
from desktop.services.desk import Desk
from desktop.text.wording import wording
from rates_db.base.delimited import Row
from rates_db.base.errors import InputError
from rates_db.base.files import remove_each
from rates_db.base.jobs import Job
from rates_db.base.money import exactly
from rates_db.batch.account import AccountReader
from rates_db.batch.extract import Extract, accounts_in
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.pricing.charges.notes import that_matter
from rates_db.storage.leftovers import remove_work
from rates_db.usage.cells.numbers import is_error

_NOT_ACCOUNTS = ("total", "totals", "grand total", "n/a", "null", "nan")


class Ranked(NamedTuple):
    """An account's result, as a worker hands it back. These sort in the order of the output."""

    rank: int
    place_in_extract: int
    result: AccountResult


class Setup(Struct, frozen=True):
    extract: Extract
    defaults: dict[str, str]
    priced_on: date
    contents: Contents
    """The catalog that the batch began with, whatever is published while it runs."""
    home: Path
    folder: Path
    """The batch's work folder. A worker writes nowhere else, and so issues no quote itself."""
    task: Task


class Worker:
    def __init__(self, setup: Setup) -> None:
        self.setup, self.desk = setup, Desk(setup.home)
        self.catalog = self.desk.catalog = Catalog(setup.contents)
        self.reader = AccountReader(setup.extract, setup.defaults, setup.priced_on, self.catalog)
        self.blank = dict.fromkeys(setup.task.columns(self.catalog, setup.priced_on), "")

    @exactly
    def run(self, bucket: Path) -> Path:
        """Price a bucket. Its results are sorted, so that those of all buckets can be merged."""
        out, stop = bucket.with_suffix(".results"), bucket.with_name("stop")
        task, results = self.setup.task, list[Ranked]()
        for order, rows in accounts_in(bucket, self.setup.extract.details):
            if task.is_slow and stop.exists():
                break
            result = self._result(rows)
            if result:
                results.append(Ranked(task.rank(result.cells), order, result))
        with out.open("wb") as file:
            for each in sorted(results):
                data = msgpack.encode(each)
                file.write(len(data).to_bytes(4) + data)
        remove_each([bucket])
        return out

    def _result(self, rows: list[Row]) -> AccountResult | None:
        """An account's result with a cell for every column, or None if the rows are no account."""
        if all(sum(map(bool, cells)) == 1 for _, cells in rows):
            return None  # A footer or a page heading, in the account's column.
        names = {key: self.reader.detail(rows, key) for key in ("account", "name")}
        if _is_no_account(names["account"]):
            return self._without_account(rows)
        row = self.blank | names
        try:
            case, warnings, who = self.reader.case(rows)
            row["name"] = case.customer.name
            if "left_out" in row:
                row["left_out"] = " ".join(who.left_out)
            # Drop the note of an assumed Btu factor. The task says it if a total rests on it.
            warnings = that_matter(warnings, ())
            notes = [*who.changes, *who.left_out, *map(wording(), warnings)]
            supplies = self.reader.supplies(rows, case)
            own = self.setup.task.result(case, supplies, notes, self.desk, self.setup.folder)
        except InputError as error:
            row["error"] = " ".join(str(problem) for problem in error.problems[:3])
            return AccountResult(row)
        return AccountResult(row | own.cells, own.tally)

    def _without_account(self, rows: list[Row]) -> AccountResult | None:
        """An error that lists the bills among rows that have no account, or None."""
        numbers = [str(row[0]) for row in rows if self.reader.is_bill(row)]
        if not numbers:
            return None
        error = f"{len(numbers):,} rows have no account: {', '.join(numbers[:10])}."
        return AccountResult(self.blank | {"error": error})


def _is_no_account(cell: str) -> bool:
    """Whether an account's cell is a total's label, or stands for a number that is missing."""
    return cell.lower() in _NOT_ACCOUNTS or is_error(cell) or not any(map(str.isalnum, cell))


def results_in(path: Path) -> Iterator[Ranked]:
    with path.open("rb") as file:
        while length := int.from_bytes(file.read(4)):
            yield msgpack.decode(file.read(length), type=Ranked)


_in_this_process: list[Worker] = []


def begin(setup: Setup) -> None:
    """Give this process its worker. The pool calls this once in each process."""
    Job(lambda _: _end_with_parent(setup.folder))  # It starts at once, on a thread of its own.
    _in_this_process[:] = [Worker(setup)]
    # Pricing makes many objects and hardly any cycles, so looking for those often is time lost.
    gc.freeze()
    gc.set_threshold(50_000)


def _end_with_parent(folder: Path) -> None:
    """If the batch is killed, remove its customers' rows and stop."""
    parent = multiprocessing.parent_process()
    if parent:
        parent.join()
        remove_work(folder)
        os._exit(1)


def work(bucket: Path) -> Path:
    return _in_this_process[0].run(bucket)
