"""The batch that makes a billing extract the source for look-ups by account."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from pathlib import Path

import msgspec

from desktop.batch.accounts import Source, each_account
from desktop.batch.task import TEXT, AccountResult, Cells, Columns, Task
from desktop.services.desk import Desk
from desktop.text.wording import counted
from rates_db.base.errors import InputError
from rates_db.base.money import exactly
from rates_db.base.progress import Progress
from rates_db.batch.extract import is_rounded
from rates_db.model.case import Case
from rates_db.model.case_file import case_data
from rates_db.model.catalog import Catalog
from rates_db.storage.accounts import Account, count_readable, write_accounts
from rates_db.storage.leftovers import work_folder

_MOST_LISTED = 10


class Loading(Task, frozen=True):
    def columns(self, catalog: Catalog, priced_on: date) -> Columns:
        return dict.fromkeys(("account", "name", "error", "case", "notes", "left_out"), TEXT)

    def row(self, case: Case, notes: Sequence[str], desk: Desk, folder: Path) -> Cells:
        data = {key: part for key, part in case_data(case).items() if key != "priced_on"}
        return {"case": msgspec.json.encode(data).decode(), "notes": " ".join(notes)}


class LosesAccounts(InputError):
    """A load would lose over a fifth of the accounts, and has not been confirmed."""

    def __init__(self, reason: str, faults: Sequence[str], extract: Path) -> None:
        super().__init__("\n".join((reason, *faults)), str(extract))
        self.reason = reason


class _Listing:
    """A count of accounts, and what is said of the first few."""

    def __init__(self) -> None:
        self.count = 0
        self.lines: list[str] = []

    def add(self, number: str, text: str) -> None:
        self.count += 1
        if self.count <= _MOST_LISTED:
            self.lines.append(f"{number or 'No account'}: {text}")


class Loaded:
    """What came of a load."""

    def __init__(self, folder: Path, unused: list[str]) -> None:
        self.folder, self.unused = folder, unused
        self.accounts = 0
        self.faulty, self.left_out = _Listing(), _Listing()

    def report(self) -> Iterator[tuple[str, list[str]]]:
        """Each sentence for the user, with the lines to list under it."""
        yield f"Loaded {counted(self.accounts, 'account')} into {self.folder}.", []
        if self.faulty.count:
            faulty = counted(self.faulty.count, "account")
            yield f"{faulty} could not be read. A look-up says why.", self.faulty.lines
        if self.left_out.count:
            lacking = counted(self.left_out.count, "account")
            yield f"A cell was left out of {lacking}. A look-up says which.", self.left_out.lines
        if self.unused:
            yield f"These columns were not used: {', '.join(self.unused)}.", []


@exactly
def load_accounts(
    source: Source, desk: Desk, progress: Progress, is_confirmed: bool = False
) -> Loaded:
    """Replace the accounts with an extract's. If it fails, the earlier ones stay in use."""
    catalog = desk.shelf.in_use().catalog()  # An open call may still be on an earlier one.
    before = 0 if is_confirmed else count_readable(desk.accounts_folder)
    with work_folder(desk.home) as folder:
        unused, results = each_account(source, Loading(), catalog, desk.home, folder, progress)
        loaded = Loaded(desk.accounts_folder, unused)

        def checked() -> Iterator[Account]:
            yield from _accounts(results, loaded)
            _check_enough(loaded, before, source.extract)
            progress(1, 1)  # The last moment at which it can be canceled.

        made_at = datetime.fromtimestamp(source.extract.stat().st_mtime).astimezone()
        write_accounts(desk.accounts_folder, checked(), made_at)
    return loaded


def _accounts(results: Iterator[AccountResult], loaded: Loaded) -> Iterator[Account]:
    """The accounts to store, each counted in `loaded`."""
    rounded = set[str]()
    for result in results:
        row = result.cells
        number, error, left_out = row["account"], row["error"], row["left_out"]
        if error:
            loaded.faulty.add(number, error)
        else:
            loaded.accounts += 1
        if left_out:
            loaded.left_out.add(number, left_out)
        if is_rounded(number):
            if number not in rounded:  # It is stored once, and under none of its customers' names.
                yield Account(number, error=error)
            rounded.add(number)
        elif number:
            yield Account(number, row["name"], row["case"], row["notes"], error)


def _check_enough(loaded: Loaded, before: int, extract: Path) -> None:
    """Refuse a load with no account that can be read, or with over a fifth fewer than before."""
    if not loaded.accounts:
        text = "No account in it could be read, so nothing was loaded."
        raise InputError("\n".join((text, *loaded.faulty.lines)), str(extract))
    if (before - loaded.accounts) * 5 > before:
        text = (
            f"It has {counted(loaded.accounts, 'account')} that can be read, against {before:,} "
            "in use now. It may be cut short or damaged, so nothing was loaded."
        )
        raise LosesAccounts(text, loaded.faulty.lines, extract)
