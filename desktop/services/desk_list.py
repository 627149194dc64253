"""The desks on the share: those that report, and those of earlier releases, from their work."""

import json
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from desktop.services.desk import Desk
from rates_db.base.errors import InputError
from rates_db.storage import desks
from rates_db.storage.catalog import publishing
from rates_db.storage.catalog.publishing import Publication
from rates_db.storage.quotes.outcomes import recorded_by_release_2
from rates_db.storage.quotes.record import Heading

Prices = Literal["old", "unknown", "current"]
SHIPPED_VERSIONS = ("aba31428ac49", "efade1d08cde")
"""The catalogs that releases 1.0.0 and 2.0.0 came with, as their quotes name them."""
_RECENT = timedelta(days=30)
_CLOCK_SLACK = timedelta(minutes=10)


class SeenDesk(Struct, frozen=True, kw_only=True):
    """A desk as far as it is known. What is not known is None."""

    computer: str | None = None
    representative: str | None = None
    release: str | None = None
    catalog: int | None = None
    """The number of its catalog, or 0 for one of its own."""
    prices: Prices = "unknown"
    last_heard: datetime
    known_from: Literal["report", "quotes", "outcomes"]
    file: str | None = None
    note: str = ""


def desks_on(desk: Desk, share: Path) -> tuple[list[SeenDesk], Publication | None]:
    """The desks, those on old prices first, and the share's newest catalog."""
    newest, _ = publishing.newer(share, publishing.Parent())
    reporting = [_reported(*each, newest) for each in desks.reports_on(share)]
    earlier = [_with_later_use(each, reporting) for each in _earlier_desks(desk, share, newest)]
    found = [_with_clock_checked(each) for each in (*reporting, *earlier)]
    found.sort(key=lambda each: (each.prices == "old", each.last_heard), reverse=True)
    return found, newest


def _reported(
    file: str, report: desks.DeskReport | None, written: datetime, newest: Publication | None
) -> SeenDesk:
    seen = SeenDesk(last_heard=written, known_from="report", file=file)
    if report is None:
        return replace(seen, note=f"Its file, {file}, cannot be read. The desk writes it again.")
    prices: Prices = "unknown"
    if newest:
        prices = "current" if report.published_at == newest.at else "old"
    return replace(
        seen,
        computer=report.computer,
        representative=report.representative,
        release=report.release,
        catalog=report.catalog,
        prices=prices,
    )


def _earlier_desks(desk: Desk, share: Path, newest: Publication | None) -> list[SeenDesk]:
    """One desk for each representative and earlier release. Such a desk does not name itself."""
    quotes = _last_quotes_of_earlier_releases(desk)
    wanted = {heading.catalog_version for heading in quotes.values()}
    numbers = dict.fromkeys(SHIPPED_VERSIONS, 0)
    numbers |= publishing.numbers_of_versions(share, wanted - numbers.keys())
    if newest:  # It may have been published again unchanged.
        numbers |= publishing.numbers_of_versions(share, wanted, among=[newest.number])
    found = {
        key: _quoted(heading, key[1], numbers.get(heading.catalog_version), newest)
        for key, heading in quotes.items()
    }
    for note in recorded_by_release_2(desk.quotes):
        key = (note.by, "2.0.0")
        seen = found.get(key) or SeenDesk(
            representative=note.by, release="2.0.0", last_heard=note.at, known_from="outcomes"
        )
        found[key] = replace(seen, last_heard=max(seen.last_heard, note.at))
    return list(found.values())


def _last_quotes_of_earlier_releases(desk: Desk) -> dict[tuple[str, str | None], Heading]:
    """The last quote of each representative and earlier release.

    Only a quote's file tells its release. So these are opened: each representative's last quote,
    and their last on each catalog that they have used lately.
    """
    found: dict[tuple[str, str | None], Heading] = {}
    seen: set[str] = set()
    for heading in desk.quotes.last_on_each_catalog():
        is_last = heading.representative not in seen
        seen.add(heading.representative)
        if is_last or datetime.now(UTC) - heading.issued_at < _RECENT:
            release = _release_of(desk, heading)
            if release != "later":
                found.setdefault((heading.representative, release), heading)
    return found


def _release_of(desk: Desk, heading: Heading) -> str | None:
    """The release that made a quote, by the keys that each added. None if it cannot be opened."""
    with suppress(InputError, ValueError):
        result = json.loads(desk.open_quote(heading).result)
        if "subject" in result:
            return "later"
        return "2.0.0" if "mail" in result else "1.0.0"
    return None


def _quoted(
    heading: Heading, release: str | None, catalog: int | None, newest: Publication | None
) -> SeenDesk:
    prices: Prices = "unknown"
    note = ""
    if catalog is None:
        note = f"Its last quote's catalog, {heading.catalog_version}, matches none on the share."
    elif newest and catalog == newest.number:
        prices = "current"
    elif newest:
        prices = "old"
        if heading.issued_at < datetime.fromisoformat(newest.at):
            note = f"Its last quote was before catalog {newest.number}, which it may have by now."
    return SeenDesk(
        representative=heading.representative,
        release=release,
        catalog=catalog,
        prices=prices,
        last_heard=heading.issued_at,
        known_from="quotes",
        note=note,
    )


def _with_later_use(seen: SeenDesk, reporting: list[SeenDesk]) -> SeenDesk:
    theirs = (each for each in reporting if each.representative == seen.representative)
    if any(each.last_heard > seen.last_heard for each in theirs):
        return _noting(seen, "They have since used a newer desk, which may be this one upgraded.")
    return seen


def _with_clock_checked(seen: SeenDesk) -> SeenDesk:
    if seen.last_heard > datetime.now(UTC) + _CLOCK_SLACK:
        return _noting(seen, "Its last contact is dated in the future, so a clock is wrong.")
    return seen


def _noting(seen: SeenDesk, sentence: str) -> SeenDesk:
    return replace(seen, note=f"{seen.note} {sentence}".strip())
