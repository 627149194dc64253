"""A change to the catalog, looked at and then saved. The window and the command line share this."""

from datetime import date

from desktop.exhibits.catalog import review
from desktop.exhibits.model import Exhibit, Table
from desktop.services import stored_quote
from desktop.services.desk import Desk
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.base.progress import Progress, no_progress
from rates_db.model.catalog import Catalog, Contents
from rates_db.storage.catalog.changes import doubts
from rates_db.storage.catalog.store import CatalogStore
from rates_db.storage.catalog.tables import Entry, entries_of
from rates_db.storage.quotes.record import Heading


class Change:
    """Contents to add, or an entry to withdraw. Making one checks it and saves nothing."""

    def __init__(self, store: CatalogStore, what: Contents | Entry) -> None:
        self.store, self.what = store, what
        self.before = store.catalog()
        self.after = self._apply("", "", dry_run=True)
        self.doubts = doubts(self.before, self.after)

    def _apply(self, who: str, why: str, dry_run: bool) -> Catalog:
        if isinstance(self.what, Entry):
            return self.store.withdraw(self.what, who, why, dry_run)
        return self.store.add(self.what, who, why, dry_run)

    @property
    def is_empty(self) -> bool:
        return self.before.version == self.after.version

    def review(self) -> Exhibit:
        """The change and its effect, priced on the day that it starts, or today if later."""
        had = {entry.checksum for entry in entries_of(self.before.contents)}
        new = [entry for entry in entries_of(self.after.contents) if entry.checksum not in had]
        entries = [self.what] if isinstance(self.what, Entry) else new
        dates = [date.fromisoformat(e.row["effective"]) for e in entries if "effective" in e.row]
        return review(self.before, self.after, max([date.today(), *dates]))

    def save(self, who: str, why: str, confirmed: bool) -> None:
        if self.doubts and not confirmed:
            raise InputError(
                f"A price is ten times the last one, or a tenth of it. {' '.join(self.doubts)} "
                "Prices are in dollars (35¢ is 0.35). Correct it, or confirm that it is right."
            )
        self._apply(who, why, dry_run=False)


def touched_quotes(desk: Desk, catalog: Catalog, progress: Progress = no_progress) -> Exhibit:
    """The quotes still valid whose own totals come out otherwise from a catalog."""
    today, touched, unread = date.today(), list[Heading](), 0
    valid = desk.quotes.valid_on(today)
    for done, heading in enumerate(valid):
        progress(done, len(valid))
        if heading.catalog_version != catalog.version:
            try:
                if (
                    stored_quote.status_of(desk.quote(heading.number), catalog, today)
                    == "corrected"
                ):
                    touched.append(heading)
            except InputError:
                unread += 1
    rows = [
        [q.number, q.name, q.account, q.phone, us_date(q.valid_until), q.representative]
        for q in touched
    ]
    table = Table(["Number", "Name", "Account", "Phone", "Valid until", "Made by"], rows)
    return Exhibit(
        "Valid quotes that a correction touches",
        [
            table if rows else "There are none.",
            f"{unread:,} quotes on the share could not be read." if unread else "",
        ],
    )
