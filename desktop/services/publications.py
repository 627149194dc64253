"""The share's history of catalogs: listing them, comparing two, and bringing one back."""

from datetime import date, datetime
from pathlib import Path

from msgspec import Struct

from desktop.exhibits.catalog import review
from desktop.exhibits.model import Exhibit, Table
from desktop.services.desk import Desk
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.base.progress import Progress, no_progress
from rates_db.model.catalog import Catalog
from rates_db.storage.catalog import publishing
from rates_db.storage.share import ShareDown


class Listed(Struct, frozen=True):
    """One of the share's catalogs. One that cannot be used has only its number and its error."""

    number: int
    published_at: str | None = None
    by: str | None = None
    catalog_version: str | None = None
    built_on: int | None = None
    in_use: bool = False
    error: str | None = None


def _share(desk: Desk) -> Path:
    if desk.share is None:
        raise InputError(
            "This desk follows no share, so it has no publications. Set RATEDESK_SHARE."
        )
    return desk.share


def list_publications(desk: Desk, progress: Progress = no_progress) -> list[Listed]:
    """The share's catalogs, newest first."""
    share = _share(desk)
    held = desk.shelf.published.state().get("published_at")
    listed = []
    numbers = publishing.numbers_on(share)
    for done, number in enumerate(numbers):
        progress(done, len(numbers))
        try:
            found = publishing.read_publication(share, number)
        except ShareDown:
            raise
        except InputError as error:
            listed.append(Listed(number, error=str(error)))
            continue
        parent, version = publishing.parent_of(share, number), Catalog(found.contents).version
        built_on = parent.number if parent else None
        listed.append(Listed(number, found.at, found.by, version, built_on, found.at == held))
    return listed


def cells_of(each: Listed) -> list[str]:
    """A publication's row, under HEADINGS."""
    when = datetime.fromisoformat(each.published_at).astimezone() if each.published_at else None
    return [
        str(each.number),
        f"{us_date(when)} {when:%I:%M %p}" if when else "",
        each.by or "",
        str(each.built_on or ""),
        each.error or ("In use at this desk" if each.in_use else ""),
    ]


HEADINGS = ("Number", "Published", "By", "Built on", "Note")


def publications_exhibit(listed: list[Listed]) -> Exhibit:
    table = Table(HEADINGS, [cells_of(each) for each in listed])
    return Exhibit("The share's catalogs", [table if listed else "Nothing has been published."])


def _catalog(desk: Desk, number: int) -> Catalog:
    return Catalog(publishing.read_publication(_share(desk), number).contents)


def difference(desk: Desk, first: int, second: int) -> Exhibit:
    found = review(_catalog(desk, first), _catalog(desk, second), date.today())
    return Exhibit(f"From catalog {first} to catalog {second}", found.parts)


def restore_publication(desk: Desk, number: int) -> Exhibit:
    """Make an earlier catalog the draft, and show how that differs from the catalog in use.

    The draft's own changes go. They stay in its log.
    """
    earlier = _catalog(desk, number)
    draft = desk.shelf.refresh_draft(keep=["theirs"])
    draft.become(earlier.contents, desk.user, f"Restored from catalog {number}")
    found = review(desk.shelf.in_use().catalog(), draft.catalog(), date.today())
    return Exhibit(f"The draft is now catalog {number}. Publish it to put it in use.", found.parts)
