"""What a batch does with each account."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from msgspec import Struct

from desktop.services.desk import Desk
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog

Cells = dict[str, str]
"""An account's results, by heading."""


class Task(Struct, frozen=True):
    """One kind of batch. It is sent to each worker process, so it holds only plain records."""

    @property
    def is_slow(self) -> bool:
        """Whether an account takes far longer than pricing it."""
        return False

    def headings(self, catalog: Catalog, priced_on: date) -> list[str]:
        """The results' columns. "account", "name" and "error" are filled in by the worker."""
        raise NotImplementedError

    def row(self, case: Case, notes: Sequence[str], desk: Desk, folder: Path) -> Cells:
        """An account's results, or InputError. The `notes` are the reader's."""
        raise NotImplementedError


def amount(value: Decimal | None) -> str:
    return "" if value is None else f"{value:.2f}"
