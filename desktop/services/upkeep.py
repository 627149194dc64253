"""A desk's chores: keeping in step with the share, checking what it stores, and restoring it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import Literal

from msgspec import Struct

from desktop.services import error_log
from desktop.services.desk import Desk
from desktop.services.logo import keep_logo
from desktop.text.wording import counted, wording
from rates_db.base.errors import InputError
from rates_db.storage import leftovers
from rates_db.storage.catalog import backup as catalog_backup
from rates_db.storage.catalog.shelf import Shelf
from rates_db.storage.database import NeedsRestore
from rates_db.storage.layouts import layouts_file
from rates_db.storage.quotes import mail_drafts, outcomes, recovery
from rates_db.storage.quotes.exchange import Exchange
from rates_db.storage.quotes.store import QuoteStore
from rates_db.storage.settings import settings_file
from rates_db.storage.share import ShareDown, within

PATIENT_SECONDS = 3600
"""How long work that nobody is waiting for may take on the share."""
REPORT_SECONDS = 1
QUOTES_CHECKED = 20
"""How many of a desk's quotes, and of its outcomes, have all their copies read in one round."""


class Trouble(Struct, frozen=True):
    kind: Literal["share", "prices", "loss", "chore"]
    """The share does not answer; the desk may not have its newest prices; something needs to be
    restored; or some other chore, such as a backup, has failed."""
    text: str


@contextmanager
def _noting(troubles: list[Trouble]) -> Iterator[None]:
    """Turn any failure of one chore into a trouble, so that it holds up no other."""
    try:
        yield
    except ShareDown as error:
        troubles.append(Trouble("share", error.problems[0].text))
    except NeedsRestore as error:
        troubles.append(Trouble("loss", error.news))
    except OSError as error:
        troubles.append(Trouble("chore", f"{error.filename} cannot be used ({error.strerror})."))
    except Exception as error:
        troubles.append(Trouble("chore", str(error_log.for_the_user(error))))


def take_catalog(desk: Desk, seconds: float) -> list[Trouble]:
    """Take the share's newest catalog. It is priced from after `Desk.renew_catalog`."""
    troubles: list[Trouble] = []
    share = desk.share
    if share:
        with _noting(troubles):
            troubles += [Trouble("prices", why) for why in within(seconds, share, desk.shelf.take)]
            report(desk)
    return troubles


def report(desk: Desk) -> None:
    """Tell the share of this desk. Nothing depends on it, so a failure waits for the next time."""
    share = desk.share
    if share:
        with suppress(InputError, UnicodeError):
            within(REPORT_SECONDS, share, lambda: desk.report_to(share))


def trade_quotes(desk: Desk, seconds: float, thorough: bool = False) -> list[Trouble]:
    """Check the desk's quotes and their backup, and bring them into step with the share.

    A `thorough` round reads every copy of every quote and outcome.
    """
    troubles, store = list[Trouble](), desk.quotes
    due, due_outcomes = list[str](), list[str]()
    most = None if thorough else QUOTES_CHECKED
    with _noting(troubles):
        recovery.require_whole(store, every_page=thorough)
    with _noting(troubles):
        due, due_outcomes = store.due_for_a_check(most), outcomes.due_for_a_check(store, most)
        recovery.complete_backup(store)
        recovery.compare_copies(store, due, desk.tell)
        recovery.compare_outcomes(store, due_outcomes, desk.tell)
    share = desk.share
    if share:
        exchange = Exchange(store, share, desk.tell)
        with _noting(troubles):
            within(seconds, share, lambda: exchange.synchronize(due, thorough, due_outcomes))
    return list(dict.fromkeys(troubles))


def unsent(desk: Desk) -> int:
    """How many of the desk's quotes and outcomes have yet to reach its share."""
    if desk.share:
        with suppress(InputError):  # The chores report a damaged file.
            return desk.quotes.waiting() + len(Exchange(desk.quotes, desk.share).unsent_outcomes())
    return 0


def _check_utility(desk: Desk) -> None:
    try:
        desk.check_utility(desk.catalog)
    except InputError:  # A catalog that was just taken, and is not yet priced from, may have it.
        desk.check_utility(desk.shelf.in_use().catalog())


def check_files(desk: Desk, quote_pages: bool = False) -> list[Trouble]:
    """Check and back up the catalogs, settings and layouts; remove what killed processes left."""
    troubles: list[Trouble] = []
    for path in desk.shelf.paths:
        with _noting(troubles):
            catalog_backup.require_whole(path)
            if path.exists():
                catalog_backup.keep_current(path)
    for file in (settings_file(desk.home), layouts_file(desk.home)):
        with _noting(troubles):
            file.check()
    with _noting(troubles):
        _check_utility(desk)
    with suppress(InputError):  # A letter says so, if there is no copy to use.
        keep_logo(desk.home, desk.settings.logo)
    with _noting(troubles):
        leftovers.sweep(desk.home)
        mail_drafts.sweep(desk.home)
    if quote_pages:
        with _noting(troubles):
            recovery.require_whole(desk.quotes, every_page=True)
    return troubles


def do_everything(desk: Desk, seconds: float) -> list[Trouble]:
    """Do every chore thoroughly, and return the troubles."""
    troubles = (
        *take_catalog(desk, seconds),
        *trade_quotes(desk, seconds, thorough=True),
        *check_files(desk),
    )
    return list(dict.fromkeys(troubles))


def restore(home: Path) -> list[str]:
    """Bring back whatever is damaged or lost in a data folder, and say what was done."""
    try:
        done = recovery.restore_quotes(QuoteStore(home))
        for path in Shelf(home, None).paths:
            done += catalog_backup.restore_catalog(path)
        done += settings_file(home).restore("The settings")
        done += layouts_file(home).restore("The remembered layouts")
        return done or ["Nothing is damaged or missing, so there is nothing to restore."]
    except OSError as error:
        text = f"It cannot be restored ({error.strerror}). Close any other copy of RateDesk."
        raise InputError(text, str(error.filename)) from None


def catalog_age(desk: Desk) -> str:
    """A line on which catalog the desk has and how old it is."""
    number, published, checked = desk.shelf.standing()
    if desk.share is None:
        return f"Catalog {desk.catalog.version}"
    seen = "share not reached yet"
    if checked:
        seen = f"share checked {wording().day(checked.date())} {checked:%I:%M %p}"
    if published is None:
        return f"This desk's own catalog (none from the share yet); {seen}"
    days = (date.today() - published.date()).days
    age = "today" if days <= 0 else f"{counted(days, 'day')} ago"
    return f"Catalog {number}, published {age}; {seen}"
