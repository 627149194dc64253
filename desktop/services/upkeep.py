"""A desk's chores: keeping in step with the share, and the day's backup."""

from datetime import date

from desktop.services.desk import Desk
from desktop.text.wording import counted, wording
from rates_db.base.errors import InputError
from rates_db.storage.database import BACKUPS, back_up
from rates_db.storage.quotes import exchange
from rates_db.storage.restore import restore_catalog, restore_quotes
from rates_db.storage.share import ShareDown, within


def keep_in_step(
    desk: Desk, seconds: float, catalog: bool = True, quotes: bool = True
) -> list[str]:
    """Take the newest catalog and trade quotes. Returns what went wrong, in words; never raises."""
    if (share := desk.share) is None:
        return []
    troubles: list[str] = []
    try:
        if catalog:
            troubles += within(seconds, share, desk.shelf.take)
        if quotes:
            within(seconds, share, lambda: exchange.synchronize(desk.quotes, share))
    except ShareDown as error:
        troubles.append(error.problems[0].text)
    except InputError as error:
        troubles.append(str(error))
    return troubles


def catalog_age(desk: Desk) -> str:
    """Which catalog the desk has and how old it is."""
    number, published, checked = desk.shelf.standing()
    if desk.share is None:
        return f"Catalog {desk.catalog.version}"
    say = wording()
    seen = (
        f"share checked {say.day(checked.date())} {checked:%I:%M %p}"
        if checked
        else "share not reached yet"
    )
    if published is None:
        return f"This desk's own catalog; {seen}"
    days = (date.today() - published.date()).days
    age = "today" if days <= 0 else f"{counted(days, 'day')} ago"
    return f"Catalog {number}, published {age}; {seen}"


def back_up_daily(desk: Desk) -> None:
    path = desk.quotes.path
    copy = path.parent / BACKUPS / f"{path.stem}.latest.sqlite"
    if path.exists() and not (
        copy.exists() and date.fromtimestamp(copy.stat().st_mtime) == date.today()
    ):
        back_up(path, "latest")


def restore(desk: Desk) -> list[str]:
    report = [
        *restore_quotes(desk.quotes),
        *restore_catalog(desk.shelf.editable(draft=True), desk.user),
    ]
    desk.renew_catalog()
    return report or ["There are no backups or damaged files to restore from."]
