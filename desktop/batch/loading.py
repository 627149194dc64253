"""The batch that makes a billing extract the source for look-ups by account."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

import msgspec

from desktop.batch.accounts import Source, each_account
from desktop.batch.task import TEXT, Cells, Columns, Task
from desktop.services.desk import Desk
from rates_db.base.errors import InputError
from rates_db.base.money import exactly
from rates_db.base.progress import Progress
from rates_db.model.case import Case
from rates_db.model.case_file import case_data
from rates_db.model.catalog import Catalog
from rates_db.storage.accounts import Account, write_accounts
from rates_db.storage.leftovers import work_folder

_MOST_FAULTS = 10


class Loading(Task, frozen=True):
    def columns(self, catalog: Catalog, priced_on: date) -> Columns:
        return dict.fromkeys(("account", "name", "error", "case", "notes"), TEXT)

    def row(self, case: Case, notes: Sequence[str], desk: Desk, folder: Path) -> Cells:
        data = {key: part for key, part in case_data(case).items() if key != "priced_on"}
        return {"case": msgspec.json.encode(data).decode(), "notes": " ".join(notes)}


class Loaded(NamedTuple):
    accounts: int
    faulty: int
    faults: list[str]
    """The first few."""
    unused: list[str]


@exactly
def load_accounts(source: Source, desk: Desk, progress: Progress) -> Loaded:
    """Replace the accounts with an extract's. If it fails, the earlier ones stay in use."""
    sound, faulty, faults = 0, 0, list[str]()

    def accounts(rows: Iterator[list[str]]) -> Iterator[Account]:
        nonlocal sound, faulty
        for number, name, error, case, notes in rows:
            sound, faulty = sound + (not error), faulty + bool(error)
            if error and len(faults) < _MOST_FAULTS:
                faults.append(f"{number or 'No account'}: {error}")
            if number:
                yield Account(number, name, case, notes, error)
        if not sound:
            text = "\n".join(("No account in it could be read, so nothing was loaded.", *faults))
            raise InputError(text, str(source.extract))

    with work_folder(desk.home) as folder:
        unused, rows = each_account(source, Loading(), desk.catalog, desk.home, folder, progress)
        made_at = datetime.fromtimestamp(source.extract.stat().st_mtime).astimezone()
        write_accounts(desk.accounts_folder, accounts(rows), made_at)
    return Loaded(sound, faulty, faults, unused)
