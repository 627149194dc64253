"""One process's share of a batch: a bucket of accounts in, a file of results out."""

import marshal
import multiprocessing
import os
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from msgspec import Struct

from desktop.batch.task import Task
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

Result = tuple[int, int, list[str]]
"""An account's rank, its place in the extract, and its cells."""

_NOT_ACCOUNTS = ("total", "totals", "grand total", "n/a", "null", "nan")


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
        task, results = self.setup.task, list[Result]()
        for order, rows in accounts_in(bucket, self.setup.extract.details):
            if task.is_slow and stop.exists():
                break
            if row := self._row(rows):
                row = self.blank | row
                results.append((task.rank(row), order, list(row.values())))
        with out.open("wb") as file:
            for data in map(marshal.dumps, sorted(results)):
                file.write(len(data).to_bytes(4) + data)
        remove_each([bucket])
        return out

    def _row(self, rows: list[Row]) -> dict[str, str]:
        row = {key: self.reader.detail(rows, key) for key in ("account", "name")}
        if all(sum(map(bool, cells)) == 1 for _, cells in rows):
            return {}  # A footer or a page heading, in the account's column.
        if _is_no_account(row["account"]):
            rows = [each for each in rows if self.reader.is_bill(each)]
            listed = ", ".join(str(number) for number, _ in rows[:10])
            return {"error": f"{len(rows):,} rows have no account: {listed}."} if rows else {}
        try:
            case, warnings, who = self.reader.case(rows)
            row["name"] = case.customer.name
            if "left_out" in self.blank:
                row["left_out"] = " ".join(who.left_out)
            warnings = that_matter(warnings, ())  # A result that rests on a Btu factor says so.
            notes = [*who.changes, *who.left_out, *map(wording(), warnings)]
            task, supplies = self.setup.task, self.reader.supplies(rows, case)
            row |= task.row_as_supplied(case, supplies, notes, self.desk, self.setup.folder)
        except InputError as error:
            row["error"] = " ".join(str(problem) for problem in error.problems[:3])
        return row


def _is_no_account(cell: str) -> bool:
    """Whether an account's cell is a total's label, or stands for a number that is missing."""
    return cell.lower() in _NOT_ACCOUNTS or is_error(cell) or not any(map(str.isalnum, cell))


def results_in(path: Path) -> Iterator[Result]:
    with path.open("rb") as file:
        while length := int.from_bytes(file.read(4)):
            yield marshal.loads(file.read(length))


_in_this_process: list[Worker] = []


def begin(setup: Setup) -> None:
    """Give this process its worker. The pool calls this once in each process."""
    Job(lambda _: _end_with_parent(setup.folder))
    _in_this_process[:] = [Worker(setup)]


def _end_with_parent(folder: Path) -> None:
    """If the batch is killed, remove its customers' rows and stop."""
    if parent := multiprocessing.parent_process():
        parent.join()
        remove_work(folder)
        os._exit(1)


def work(bucket: Path) -> Path:
    return _in_this_process[0].run(bucket)
